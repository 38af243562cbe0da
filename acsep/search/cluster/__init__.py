"""Running the plan's jobs on the workers of a Dask cluster.

The client plans, and checks all that comes back. A worker keeps its jobs between short rounds, each
of which brings it the latest bounds. So no work outlasts the client by more than a second.
"""
