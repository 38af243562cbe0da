"""Contracting edges: to reduce a graph, to bound its width, and to search it."""
