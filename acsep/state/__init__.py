"""What is known so far: the pieces of the graph, both bounds, and how the run is going."""
