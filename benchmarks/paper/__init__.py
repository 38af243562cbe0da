"""The experiments of Tamaki, arXiv 2108.07551. docs/paper.md has the results."""
