"""Minimal triangulations, and the elimination orders beneath them."""
