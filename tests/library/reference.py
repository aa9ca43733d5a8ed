"""Textbook definitions, written for clarity and not speed, and the small graphs that they judge."""

import random
from functools import cache
from itertools import combinations

import networkx as nx

AWKWARD_LABELS = [
    "<b>x</b>",
    'say "hi"',
    "a\\",
    "a&amp;b",
    "two\nlines",
    " pad ",
    "é☃",
    "c",
    "s td",
    "{",
    "\x01",
    7,
    "x,y",
]


def random_graph(seed, most=9):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randint(1, most), rng.choice([0.15, 0.35, 0.6]), seed)
    return nx.relabel_nodes(graph, lambda vertex: vertex + 1)


def with_clique(graph, vertices):
    joined = graph.copy()
    joined.add_edges_from(combinations(vertices, 2))
    return joined


def is_decomposition(graph, bags, edges):
    tree = nx.MultiGraph(list(map(tuple, edges)))
    tree.add_nodes_from(range(len(bags)))
    holding = {vertex: {at for at, bag in enumerate(bags) if vertex in bag} for vertex in graph}
    return (
        nx.is_tree(tree)
        and all(set(bag) <= set(graph) for bag in bags)
        and all(places and nx.is_connected(tree.subgraph(places)) for places in holding.values())
        and all(holding[u] & holding[v] for u, v in graph.edges)
    )


def width_of_order(graph, order):
    graph, width = graph.copy(), 0
    for vertex in order:
        width = max(width, graph.degree(vertex))
        graph.add_edges_from(combinations(graph[vertex], 2))
        graph.remove_node(vertex)
    assert not graph
    return width


def treewidth(graph):
    def reach(gone, vertex):
        seen, pending = {vertex}, [vertex]
        while pending:
            found = set(graph[pending.pop()]) - seen
            seen |= found
            pending += found & gone
        return len(seen - gone) - 1

    @cache
    def best(gone):
        return min((max(best(gone - {last}), reach(gone - {last}, last)) for last in gone), default=0)

    return best(frozenset(graph))


def as_gr(graph):
    graph = nx.convert_node_labels_to_integers(graph, 1)
    return f"p tw {len(graph)} {len(graph.edges)}\n" + "".join(f"{u} {v}\n" for u, v in graph.edges)
