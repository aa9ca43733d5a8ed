"""Graphs that are already Python objects: parsed JSON, edge pairs and networkx graphs."""

from __future__ import annotations

import json
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import TYPE_CHECKING, Any

from ..errors import InputError, shown
from ..graph import Cliques

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Reading

_MEMBERS = ("edges", "vertices", "cliques", "domain_sizes", "options")
_NOTES = ("name", "comment", "description", "directed")


class _Vertices:
    """Numbers labels as they come. From JSON they are text or whole numbers; in Python, anything hashable."""

    def __init__(self, from_text: bool) -> None:
        self.from_text = from_text
        self.index: defaultdict[Any, int] = defaultdict(count().__next__)

    def number(self, labels: Iterable[Any], where: str) -> array[int]:
        labels = list(labels)
        if not set(map(type, labels)) <= {int, str}:
            labels = [self.plain(label, where) for label in labels]
        try:
            return array("i", map(self.index.__getitem__, labels))
        except TypeError as error:
            raise InputError(f"{where}: a vertex label must be hashable ({error})") from None

    def plain(self, label: Any, where: str) -> Any:
        if isinstance(label, str):
            return str(label)
        if not isinstance(label, bool) and (
            hasattr(label, "__index__") or (type(label) is float and label.is_integer())
        ):
            return int(label)
        if self.from_text or label is None or label != label:
            raise InputError(f"{where}: a vertex label is text or a whole number, not {shown(label)}")
        return label

    def labels(self) -> list[Any]:
        try:
            "".join(label for label in self.index if type(label) is str).encode()
        except UnicodeEncodeError:
            raise InputError("a vertex label has half of a surrogate pair, which is no character") from None
        return list(self.index)


def from_object(source: Any, reading: Reading) -> Graph:
    if hasattr(source, "nodes") and callable(getattr(source, "edges", None)):
        source = {"vertices": source.nodes, "edges": source.edges()}
    return from_document(source, reading, from_text=False)


def from_document(document: Any, reading: Reading, *, from_text: bool) -> Graph:
    if not isinstance(document, Mapping):
        document = {"edges": document}
    if {"nodes", "links"} & {str(name).lower() for name in document}:
        document = _from_node_link(_by_lower_name(document), from_text)
    members = {name: value for name, value in _by_lower_name(document).items() if value is not None}
    if unknown := [name for name in members if name not in _MEMBERS + _NOTES]:
        raise InputError(f"unknown member {shown(unknown[0])}: a graph has {', '.join(_MEMBERS)}")
    if not members.keys() & {"edges", "vertices", "cliques"}:
        raise InputError('a graph needs "edges", "cliques" or "vertices"')
    if not isinstance(options := members.get("options", {}), Mapping):
        raise InputError(f'"options" must be an object, not {shown(options)}')
    reading.options = dict(options)

    vertices = _Vertices(from_text)
    vertices.number(_listed(members.get("vertices", ()), "vertices"), "vertices")
    pairs = vertices.number(chain.from_iterable(_ends(_listed(members.get("edges", ()), "edges"))), "edges")
    cliques = Cliques() if "cliques" in members else None
    if cliques is not None:
        for number, clique in enumerate(_listed(members["cliques"], "cliques")):
            cliques.append(vertices.number(_listed(clique, f"cliques[{number}]"), f"cliques[{number}]"))
    labels = vertices.labels()
    if twins := [label for label in labels if type(label) is int and str(label) in vertices.index]:
        reading.warnings.append(f'the number {twins[0]} and the text "{twins[0]}" were read as different vertices')
    graph = reading.graph(labels, pairs, cliques)
    if "domain_sizes" in members:
        graph.domain_sizes = _domain_sizes(members["domain_sizes"], graph)
    return graph


def _by_lower_name(members: Mapping[Any, Any]) -> dict[str, Any]:
    lowered = {str(name).lower(): value for name, value in members.items()}
    if len(lowered) < len(members):
        raise InputError("two members of one object differ only in letter case")
    return lowered


def _listed(value: Any, where: str) -> list[Any]:
    if isinstance(value, str | bytes | dict) or not isinstance(value, Iterable):
        raise InputError(f"{where} must be a list, not {shown(value)}")
    return value if isinstance(value, list) else list(value)


def _ends(edges: list[Any]) -> list[Any]:
    if set(map(type, edges)) <= {list, tuple} and set(map(len, edges)) <= {2}:
        return edges
    pairs = []
    for number, edge in enumerate(edges):
        if isinstance(edge, dict):
            edge = _by_lower_name(edge)
            edge = [edge[end] for end in ("source", "target", "from", "to") if end in edge]
        ends = _listed(edge, f"edges[{number}]")
        # A third whole number could be a weight or a vertex.
        if len(ends) != 2 and not (len(ends) == 3 and isinstance(ends[2], dict | float)):
            raise InputError(f'edges[{number}] must be two vertices, not {shown(ends)}; larger sets go in "cliques"')
        pairs.append(ends[:2])
    return pairs


def _from_node_link(document: dict[str, Any], from_text: bool) -> dict[str, Any]:
    """networkx and d3. Links name their ends by id or, where ids are no numbers, by position."""

    def label(value: Any) -> Any:
        return json.dumps(value) if from_text and isinstance(value, list) else value  # a tuple, to networkx

    if "adjacency" in document or ("links" in document) == ("edges" in document):
        raise InputError('node-link data needs either "links" or "edges"')
    nodes = [
        _by_lower_name(n) if isinstance(n, dict) else {"id": n} for n in _listed(document.get("nodes", ()), "nodes")
    ]
    ids = [label(node.get("id", node.get("name", position))) for position, node in enumerate(nodes)]
    ends = [
        label(end) for edge in _ends(_listed(document.get("links", document.get("edges")), "links")) for end in edge
    ]
    if all(type(name) is str for name in ids) and ids and all(type(end) is int for end in ends):
        spelled = set(ids)
        if all(str(end) in spelled for end in ends):
            ends = list(map(str, ends))
        elif all(0 <= end < len(ids) for end in ends):
            ends = [ids[end] for end in ends]
    rest = {name: document.get(name) for name in ("cliques", "domain_sizes", "options")}
    return {"vertices": ids, "edges": list(zip(ends[::2], ends[1::2], strict=True)), **rest}


def _domain_sizes(given: Any, graph: Graph) -> list[int]:
    if not isinstance(given, Mapping):
        raise InputError(f'"domain_sizes" must map each vertex to its size, not be {shown(given)}')
    try:
        vertices = graph.indices(given)
    except InputError as error:
        raise InputError(f'domain_sizes: {error}; list isolated ones in "vertices"') from None
    sizes = [0] * graph.vertex_count
    for vertex, size in zip(vertices, given.values(), strict=True):
        whole = hasattr(size, "__index__") or (isinstance(size, float) and size.is_integer())
        if isinstance(size, bool) or not whole or not 1 <= size <= 10**18:
            label = shown(graph.labels[vertex])
            raise InputError(f"the domain size of {label} must be a whole number from 1 to 10^18, not {shown(size)}")
        sizes[vertex] = int(size)
    if 0 in sizes:
        raise InputError(f"domain_sizes has no size for vertex {shown(graph.labels[sizes.index(0)])}")
    return sizes
