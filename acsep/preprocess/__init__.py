"""Shrinking and splitting a graph without changing its treewidth.

`almost_clique.py` is Algorithm 1 of the paper, and `splitting.py` applies it within a solve.
"""
