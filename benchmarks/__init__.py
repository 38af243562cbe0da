"""Timings against peers, and the paper's experiments. docs/benchmarks.md has the method."""
