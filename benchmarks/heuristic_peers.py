"""Python's heuristics as commands: `goatd SECONDS` or `networkx`. They read a .gr on stdin."""

import sys


def main() -> None:
    text = sys.stdin.read()
    if sys.argv[1] == "goatd":
        import goatd

        # goatd's budget is soft, and it stops for certain at twice that.
        budget = int(500 * float(sys.argv[2]))
        print(goatd.decompose(goatd.Graph.from_gr(text), budget_ms=budget).to_td())
    else:
        import networkx as nx

        graph = nx.parse_edgelist(line for line in text.splitlines() if line[:1].isdigit())
        print("c width", nx.approximation.treewidth_min_fill_in(graph)[0])


if __name__ == "__main__":
    main()
