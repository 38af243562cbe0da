"""Certificates of lower bounds: making the minor small, and confirming its treewidth afresh."""
