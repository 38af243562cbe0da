"""`python -m acsep`, and the entry point of the frozen binary."""

from acsep.cli import run

run()
