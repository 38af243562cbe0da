"""The steps that shrink and split a graph without changing its treewidth."""
