"""Strategies that only raise the lower bound."""
