"""Closing the gap between the bounds.

A strategy (`strategy.py`) is one file in `exact/`, `upper/` or `lower/`. The plan gives each its
share of the work, and the scheduler runs them.
"""
