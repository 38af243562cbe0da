"""The one runner for many graphs, behind `batch`, `make validate` and the benchmarks."""
