"""Strategies that look for narrower orders, and prove nothing."""
