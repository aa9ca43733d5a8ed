"""What the real writers write is read as exactly the graph that they were given, or refused; never as another."""

import io
import json
import os
import random
import re

import igraph
import networkx as nx
import numpy
import pandas
import pytest
import rustworkx
import scipy.io
from formats.samples import advised_graphs

from anywidth.errors import InputError
from anywidth.formats import load, read

ROUNDS = int(os.environ.get("ROUND_TRIPS", 2))
WORDS = re.findall(r"\w+", "ash box elm fir oak yew bay fig gum lime pine plum pear teak palm birch cedar ivy rue sal")
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "sparse": lambda v: 1000 + 37 * v,
    "negative": lambda v: v - 3,
    "v0": "v{}".format,
    "node1": lambda v: f"node{v + 1}",
    "letters": lambda v: chr(97 + v),
    "words": WORDS.__getitem__,
    "accents": lambda v: WORDS[v].title() + "é中"[v % 2],
    "codes": "{:03}".format,
    "addresses": "10.0.0.{}".format,
    "tuples": lambda v: divmod(v, 3),
    "spaces": lambda v: f"{WORDS[v]} {WORDS[-v].title()}",
    "commas": lambda v: f"{WORDS[v]},{WORDS[-v].title()}",
}
# Written without quotes, these cannot be told from what parts the fields.
UNQUOTED = {"spaces", "commas"}


def original(rng, kind):
    count = rng.choice([2, 3, 3, 4, 4, 5, 6, 8, 12, 20])
    graph = rng.choice(
        [
            nx.gnp_random_graph(count, rng.choice([0.3, 0.6, 1]), rng.randrange(10**6)),
            nx.gnp_random_graph(count, 0.5, rng.randrange(10**6)),
            rng.choice([nx.path_graph, nx.cycle_graph, nx.wheel_graph])(count),
            nx.star_graph(count - 1),
            nx.random_labeled_tree(count, seed=rng.randrange(10**6)),
        ]
    )
    if not graph.edges:
        graph.add_edge(0, 1)
    weight = rng.choice([lambda: rng.randint(1, 9), lambda: round(rng.uniform(0.1, 9), 3)])
    for _, _, data in graph.edges(data=True):
        data["weight"] = weight()
    return nx.relabel_nodes(graph, {v: LABELS[kind](v) for v in graph})


def named(graph):
    labels = list(map(str, graph.labels))
    return set(labels), {frozenset((labels[u], labels[v])) for u, v in zip(*[iter(graph.edges)] * 2, strict=True)}


def expected(graph, keeps):
    if "labels" not in keeps:
        graph = nx.convert_node_labels_to_integers(graph, 1 if "from 1" in keeps else 0)
    vertices = {str(v) for v in graph if "isolated" in keeps or graph.degree(v)}
    return vertices, {frozenset(map(str, edge)) for edge in graph.edges}


def through(write, **options):
    def written(graph):
        write(graph, file := io.BytesIO(), **options)
        return file.getvalue()

    return written


def texts(graph):
    return nx.relabel_nodes(graph, str)


def frame(graph, *names):
    rows = [(u, v, weight)[: len(names)] for u, v, weight in graph.edges(data="weight")]
    return pandas.DataFrame(rows, columns=list(names))


def matrix_frame(graph):
    return nx.to_pandas_adjacency(texts(graph))


def savetxt(values, **options):
    return through(lambda values, file: numpy.savetxt(file, values, **options))(values)


def by_igraph(method, tmp_path, **options):
    def written(graph):
        converted = igraph.Graph.from_networkx(texts(graph), vertex_attr_hashable="name")
        getattr(converted, method)(str(tmp_path / "graph"), **options)
        return (tmp_path / "graph").read_bytes()

    return written


def writers(tmp_path):
    """Each with what it keeps, and "plain" if nothing in its output is ambiguous, whatever the graph."""
    whole, edges, bare = "labels isolated plain", "labels plain", "isolated plain"
    return {
        "edgelist": (through(nx.write_edgelist), "labels plain unquoted"),
        "edgelist, no data": (through(nx.write_edgelist, data=False), "labels unquoted"),
        "edgelist, commas": (through(nx.write_edgelist, delimiter=","), "labels plain unquoted"),
        "edgelist, tabs": (through(nx.write_edgelist, delimiter="\t", data=False), "labels"),
        "weighted edgelist": (through(nx.write_weighted_edgelist), "labels unquoted"),
        "adjlist": (through(nx.write_adjlist), whole + " unquoted"),
        "adjlist lines": (lambda g: "\n".join(nx.generate_adjlist(g)), "labels isolated unquoted"),
        "multiline adjlist": (through(nx.write_multiline_adjlist), whole + " unquoted"),
        "gml": (lambda g: through(nx.write_gml)(texts(g)), whole),
        "gexf": (through(nx.write_gexf), whole),
        "graphml": (through(nx.write_graphml), whole),
        "pajek": (lambda g: through(nx.write_pajek)(texts(g)), whole),
        "graph6": (lambda g: nx.to_graph6_bytes(nx.convert_node_labels_to_integers(g), header=False), bare),
        "sparse6": (lambda g: nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(g)), bare),
        "node-link": (lambda g: json.dumps(nx.node_link_data(texts(g))), whole),
        "adjacency JSON": (lambda g: json.dumps(nx.adjacency_data(texts(g))), whole),
        "JSON of lists": (lambda g: json.dumps(nx.to_dict_of_lists(texts(g))), whole),
        "printed lists": (lambda g: str(nx.to_dict_of_lists(g)), whole),
        "printed edges": (lambda g: str(g.edges), edges),
        "printed data": (lambda g: str(g.edges(data=True)), edges),
        "printed pairs": (lambda g: "".join(f"{edge}\n" for edge in g.edges), edges),
        "csv": (lambda g: frame(g, "source", "target", "weight").to_csv(), edges),
        "csv, no index": (lambda g: frame(g, "from_bus", "to_bus").to_csv(index=False), edges),
        "csv, id": (lambda g: frame(g, "u", "v", "length").to_csv(index_label="id", sep=";"), edges),
        "csv, own names": (lambda g: frame(g, "pump", "valve").to_csv(index=False), "labels"),
        "csv, own names and index": (lambda g: frame(g, "pump", "valve", "wear").to_csv(), "labels"),
        "csv, default names": (lambda g: frame(g, 0, 1).to_csv(), "labels"),
        "csv, no header": (lambda g: frame(g, 0, 1).to_csv(header=False), "labels"),
        "tsv": (lambda g: frame(g, "src", "dst", "cost")[["cost", "dst", "src"]].to_csv(sep="\t"), edges),
        "as R": (lambda g: frame(g, "V1", "V2").to_csv(sep=" ", quoting=1, index_label=False), edges),
        "to_string": (lambda g: frame(g, "from", "to").to_string(), "labels plain unquoted"),
        "labelled matrix": (lambda g: matrix_frame(g).to_csv(), "labels isolated"),
        "matrix, no index": (lambda g: matrix_frame(g).to_csv(index=False), "labels isolated"),
        "matrix, to_string": (lambda g: matrix_frame(g).to_string(), "labels isolated unquoted"),
        "savetxt": (lambda g: savetxt(nx.to_numpy_array(g)), "isolated"),
        "savetxt, 0 and 1": (lambda g: savetxt(nx.to_numpy_array(g, weight=None), fmt="%d", delimiter=","), bare),
        "savetxt, triangle": (lambda g: savetxt(numpy.triu(nx.to_numpy_array(g)), fmt="%g"), "isolated"),
        "savetxt, edges": (lambda g: savetxt(list(nx.convert_node_labels_to_integers(g).edges)), "plain"),
        "printed matrix": (lambda g: str(nx.to_numpy_array(g, weight=None)), bare),
        "mmwrite": (
            lambda g: through(lambda m, f: scipy.io.mmwrite(f, m))(nx.to_scipy_sparse_array(g)),
            bare + " from 1",
        ),
        "igraph dot": (by_igraph("write_dot", tmp_path), bare),
        "igraph gml": (by_igraph("write_gml", tmp_path), whole),
        "igraph pajek": (by_igraph("write_pajek", tmp_path), whole),
        "igraph edgelist": (by_igraph("write_edgelist", tmp_path), "plain"),
        "igraph adjacency": (by_igraph("write_adjacency", tmp_path), bare),
        "igraph ncol": (by_igraph("write_ncol", tmp_path), "labels unquoted"),
        "igraph lgl": (by_igraph("write_lgl", tmp_path, weights=None), whole + " unquoted"),
    }


@pytest.mark.parametrize("writer", writers(None))
def test_writers(writer, tmp_path):
    (write, keeps), rng = writers(tmp_path)[writer], random.Random(writer)
    for kind in list(LABELS) * ROUNDS:
        graph = original(rng, kind)
        if (writer, kind) == ("igraph lgl", "commas") or (writer == "csv, no header" and graph.size() == 1):
            continue  # these are, byte for byte, ordinary edge lists of other graphs
        try:
            data = write(graph)
        except igraph.InternalError:  # it will not write names with spaces
            continue
        data = data.encode() if isinstance(data, str) else data
        try:
            assert named(read(data)) == expected(graph, keeps), data.decode()
        except InputError as error:
            if not (kind in UNQUOTED and "unquoted" in keeps):
                assert "plain" not in keeps, (data.decode(), error)
                assert expected(graph, keeps) in map(named, advised_graphs(data)), (data.decode(), error)


@pytest.fixture(scope="module")
def graphs():
    return [graph for graph in nx.graph_atlas_g()[2:209] if nx.is_connected(graph)]


@pytest.mark.parametrize("label", ["v{}", "n{}", "node{}", "{}", "letter"])
@pytest.mark.parametrize("separator", [" ", ","])
def test_every_small_connected_graph_as_an_edge_list(label, separator, graphs):
    assert len(graphs) == 142
    for graph in graphs:
        for first in (0, 1):
            name = {v: chr(97 + v + 20 * first) if label == "letter" else label.format(v + first) for v in graph}
            data = "".join(f"{name[u]}{separator}{name[v]}\n" for u, v in graph.edges)
            assert named(read(data.encode())) == expected(nx.relabel_nodes(graph, name), "labels"), data


OBJECTS = {
    "networkx": (lambda g: g, "labels isolated"),
    "edge view": (lambda g: g.edges, "labels"),
    "dict of lists": (nx.to_dict_of_lists, "labels isolated"),
    "dict of dicts": (nx.to_dict_of_dicts, "labels isolated"),
    "dict of sets": (lambda g: {v: set(g[v]) for v in g}, "labels isolated"),
    "set of frozensets": (lambda g: set(map(frozenset, g.edges)), "labels"),
    "frame": (nx.to_pandas_edgelist, "labels"),
    "frame with id": (lambda g: frame(g, "u", "v").reset_index(), "labels"),
    "frame without names": (lambda g: pandas.DataFrame(list(texts(g).edges)), "labels"),
    "frame of adjacency": (matrix_frame, "labels isolated"),
    "dict of that frame": (lambda g: matrix_frame(g).to_dict(), "labels isolated"),
    "array": (lambda g: nx.to_numpy_array(g, weight=None), "isolated"),
    "array of edges": (lambda g: numpy.array(list(texts(g).edges)), "labels"),
    "sparse": (nx.to_scipy_sparse_array, "isolated"),
    "igraph": (igraph.Graph.from_networkx, "labels isolated"),
    "rustworkx": (rustworkx.networkx_converter, "isolated"),
}


@pytest.mark.parametrize("converter", OBJECTS)
def test_objects(converter):
    (convert, keeps), rng = OBJECTS[converter], random.Random(converter)
    for kind in list(LABELS) * ROUNDS:
        graph = original(rng, kind)
        assert named(load(convert(graph))) == expected(graph, keeps), graph.edges
