"""Closing the gap between the bounds: strategies, and the scheduler that shares the work."""
