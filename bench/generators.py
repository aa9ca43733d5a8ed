"""Seeded random graphs, after the two models of Gogate and Dechter. Vertices are 0..n-1."""

import itertools
import random

Edges = list[tuple[int, int]]


def random_graph(n: int, m: int, seed: int) -> Edges:
    """G(n, m): m of the possible edges, chosen uniformly."""
    return random.Random(seed).sample(list(itertools.combinations(range(n), 2)), m)


def partial_k_tree(n: int, k: int, percent_removed: int, seed: int) -> Edges:
    """A k-tree, each vertex joined to a uniformly chosen k-clique, less a share of its edges."""
    rng = random.Random(seed)
    edges = list(itertools.combinations(range(k + 1), 2))
    cliques = list(itertools.combinations(range(k + 1), k))
    for vertex in range(k + 1, n):
        clique = rng.choice(cliques)
        edges += [(member, vertex) for member in clique]
        cliques += [(*rest, vertex) for rest in itertools.combinations(clique, k - 1)]
    # The order of construction is an optimal order backwards: the labels must not give it away.
    label = rng.sample(range(n), n)
    kept = rng.sample(edges, len(edges) - len(edges) * percent_removed // 100)
    return [(label[u], label[v]) for u, v in kept]
