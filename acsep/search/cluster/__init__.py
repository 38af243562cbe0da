"""Running the plan's tasks on the workers of a Dask cluster.

The client makes the plan. It sends each worker a request about twice a second, which is called a
*round*, with the latest bounds and the worker's tasks. A worker keeps its tasks' state between
rounds, and stops working when no round follows. If the client is killed, its workers therefore
stop within a second, or else at the end of a strategy's present step.

The client checks every order, contraction and minor that comes back, and works out a bound by
degree, routing or eigenvalues again from its evidence. It does not repeat a worker's exhaustive
search, or the proof of a lower bound on a cost. Those are trusted like its own, unless they exceed
the upper bound.
"""
