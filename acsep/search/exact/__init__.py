"""Strategies that settle "is the width of this atom at most k?", one way or the other."""
