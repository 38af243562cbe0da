"""The ways in which other libraries save a graph. Each takes a networkx graph and a path."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io


def frame(graph):
    return nx.to_pandas_edgelist(graph)


def unnamed(graph):
    return pd.DataFrame(list(graph.edges))


def weighted(graph):
    return pd.DataFrame(list(graph.edges(data="weight")))


def lettered(graph):
    return weighted(graph).set_axis(["p", "q", "r"], axis=1)


def dated(graph):
    table = unnamed(graph)
    table.insert(0, "day", [f"2020-01-{1 + i // 3:02}" for i in range(len(table))])
    return table


def as_igraph(graph):
    result = igraph.Graph.from_networkx(graph)
    result.vs["name"] = list(map(str, result.vs["_nx_name"]))
    del result.vs["_nx_name"]
    return result


def by_igraph(kind):
    return lambda graph, path: as_igraph(graph).write(str(path), kind)


def saved(table, **options):
    return lambda graph, path: table(graph).to_csv(path, **options)


def numpy_text(matrix, **options):
    return lambda graph, path: np.savetxt(path, matrix(graph), **options)


def positions(graph):
    return np.array(nx.convert_node_labels_to_integers(graph).edges)


def matrix_market(matrix):
    def write(graph, path):
        with open(path, "wb") as file:
            scipy.io.mmwrite(file, matrix(graph))

    return write


READ = {
    "edgelist": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "edgelist with data": nx.write_edgelist,
    "edgelist with commas": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "weighted edgelist": nx.write_weighted_edgelist,
    "adjlist": nx.write_adjlist,
    "multiline adjlist": nx.write_multiline_adjlist,
    "pandas": saved(frame),
    "pandas without index": saved(frame, index=False),
    "pandas with tabs": saved(frame, sep="\t"),
    "pandas with quotes": saved(frame, quoting=1, sep=";"),
    "pandas with spaces": saved(frame, sep=" "),
    "pandas unnamed": saved(unnamed),
    "pandas adjacency": saved(nx.to_pandas_adjacency),
    "numpy matrix": numpy_text(nx.to_numpy_array),
    "numpy matrix with commas": numpy_text(nx.to_numpy_array, delimiter=",", fmt="%g"),
    "numpy edges": numpy_text(positions),
    "scipy": matrix_market(nx.to_scipy_sparse_array),
    "scipy dense": matrix_market(nx.to_numpy_array),
    "igraph edgelist": by_igraph("edgelist"),
    "igraph ncol": by_igraph("ncol"),
    "igraph adjacency": by_igraph("adjacency"),
}
"""These are read, but for the rare file that could as well be another graph."""

READ_OR_REFUSED = {
    "pandas without header": saved(frame, header=False),
    "pandas unnamed without header": saved(unnamed, header=False),
    "pandas weighted": saved(weighted),
    "pandas lettered": saved(lettered),
    "pandas with a named index": saved(lettered, index_label="no"),
    "pandas as R saves": saved(frame, index_label=False),
    "pandas shuffled": saved(lambda graph: lettered(graph).sample(frac=1, random_state=1)),
    "pandas dated": saved(dated, index=False, header=False),
    "pandas printed": lambda graph, path: path.write_text(frame(graph).to_string()),
    "pandas adjacency without index": saved(nx.to_pandas_adjacency, index=False),
    "pandas adjacency without header": saved(nx.to_pandas_adjacency, header=False),
    "numpy with nan": numpy_text(lambda graph: nx.to_numpy_array(graph, nonedge=np.nan)),
    "numpy with inf": numpy_text(lambda graph: nx.to_numpy_array(graph, nonedge=np.inf)),
    "numpy triangle": numpy_text(lambda graph: np.triu(nx.to_numpy_array(graph)), fmt="%g"),
    "numpy edges in rows": numpy_text(lambda graph: positions(graph).T, fmt="%d"),
    "numpy incidence": numpy_text(lambda graph: nx.incidence_matrix(graph).toarray(), fmt="%d"),
    "numpy printed": lambda graph, path: path.write_text(str(nx.to_numpy_array(graph))),
    "scipy printed": lambda graph, path: path.write_text(str(nx.to_scipy_sparse_array(graph))),
    "bare adjlist": lambda graph, path: path.write_text("\n".join(nx.generate_adjlist(graph))),
    "network text": lambda graph, path: nx.write_network_text(graph, str(path)),
    "igraph lgl": by_igraph("lgl"),
    "igraph leda": by_igraph("leda"),
    "igraph svg": by_igraph("svg"),
}
