"""Vertex cuts."""
