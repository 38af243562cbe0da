#!/usr/bin/env python3
"""Exact treewidth: python solver.py < in.gr > out.td. See --help."""

import os
import sys

# `make` installs the libraries, and builds the kernel, for the Python in `.venv`.
VENV = os.path.join(os.path.dirname(os.path.realpath(__file__)), ".venv")
PACKAGES = os.path.join(VENV, "lib", "python{}.{}".format(*sys.version_info), "site-packages")

if __name__ == "__main__":
    if os.path.isdir(PACKAGES):
        sys.path.append(PACKAGES)
    elif os.path.exists(python := os.path.join(VENV, "bin", "python")) and sys.prefix != VENV:
        os.execv(python, [python, *sys.argv])

    from acsep.cli import run

    run()
