"""Probabilistic models, as objects and as their libraries save them, are moralised and keep their domain sizes.

pgmpy takes seconds to import, so only the process that runs these tests does it.
"""

import random
from itertools import combinations

import pyagrum
import pyagrum.markov_random_field
import pytest
from formats.samples import label_pairs, pairs

from anywidth.errors import InputError
from anywidth.formats import load

NAMES = ["v{}", "wet road {}", "property {} (kg)", "größe-{}", "{}"]


def network(seed, name):
    """Domain sizes, arcs and the moral graph."""
    rng = random.Random(seed)
    sizes = {name.format(v): rng.randint(2, 3) for v in range(rng.randint(3, 8))}
    arcs = [arc for arc in combinations(sizes, 2) if rng.random() < 0.35]
    married = [(u, v) for (u, child), (v, same) in combinations(arcs, 2) if child == same]
    return sizes, arcs, pairs(*arcs, *married)


def contents(graph):
    return dict(zip(graph.labels, graph.domain_sizes, strict=True)), label_pairs(graph)


def outline(sizes, edges):
    """What is left without the names, which UAI drops."""
    return sorted((size, sorted(sizes[u] for edge in edges if v in edge for u in edge)) for v, size in sizes.items())


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(3))
def test_pgmpy(seed, name, tmp_path):
    from pgmpy import models, readwrite

    sizes, arcs, moral = network(seed, name)
    model = models.DiscreteBayesianNetwork(arcs)
    model.add_nodes_from(sizes)
    assert (label_pairs(load(model)), load(model).domain_sizes) == (moral, None)
    model.get_random_cpds(n_states=sizes, inplace=True, seed=seed)
    assert (load(model).format, contents(load(model))) == ("pgmpy", (sizes, moral))
    for writer, format in (("BIF", "bif"), ("XMLBIF", "xmlbif"), ("NET", "hugin"), ("XDSL", "xdsl"), ("UAI", "uai")):
        getattr(readwrite, writer + "Writer")(model).write(str(tmp_path / "model"))
        graph = load(tmp_path / "model")
        assert graph.format == format
        assert outline(*contents(graph)) == outline(sizes, moral)
        assert format == "uai" or contents(graph) == (sizes, moral)


@pytest.mark.parametrize("seed", range(3))
def test_pyagrum(seed, tmp_path):
    sizes, arcs, moral = network(seed, "v{}")
    model = pyagrum.BayesNet()
    for name, size in sizes.items():
        model.add(name, size)
    model.addArcs(arcs)
    model.generateCPTs()
    assert (load(model).format, contents(load(model))) == ("pyagrum", (sizes, moral))
    assert load(model.moralGraph()).edge_count == load(model.dag()).edge_count == len(moral)
    for extension in ("bif", "bifxml", "net", "xdsl", "uai"):
        pyagrum.saveBN(model, str(path := tmp_path / f"model.{extension}"))
        assert outline(*contents(load(path))) == outline(sizes, moral)
        assert extension == "uai" or contents(load(path)) == (sizes, moral)


def test_undirected_models():
    from pgmpy import models
    from pgmpy.factors.discrete import DiscreteFactor

    expected = ({"a": 2, "b": 2, "c": 2, "d": 3}, pairs("ab", "ac", "bc", "cd"))
    factors = [DiscreteFactor(list("abc"), [2, 2, 2], range(8)), DiscreteFactor(list("cd"), [2, 3], range(6))]
    markov, bipartite, tree = (
        models.DiscreteMarkovNetwork(["ab", "ac", "bc", "cd"]),
        models.FactorGraph(),
        models.JunctionTree(),
    )
    bipartite.add_edges_from((v, factor) for factor in factors for v in factor.scope())
    tree.add_edge(tuple("abc"), tuple("cd"))
    for model in (markov, bipartite, tree):
        model.add_factors(*factors)
        assert contents(load(model)) == expected
    assert contents(load(pyagrum.markov_random_field.fastMRF("a--b--c;c--d[3]"))) == expected


def test_what_is_no_graph_or_model_is_refused_by_its_type():
    from pgmpy.factors.discrete import DiscreteFactor

    for source in (pyagrum.LazyPropagation(pyagrum.fastBN("a->b")), DiscreteFactor(["a"], [2], [1, 1])):
        with pytest.raises(InputError, match=f"{type(source).__name__} cannot be read"):
            load(source)
