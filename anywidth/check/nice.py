"""Reads a nice decomposition and holds each node to its type."""

from __future__ import annotations

from typing import Any

from .claim import Claim, Invalid, Vertices, as_list, as_position

_CHILD_COUNTS = {"leaf": 0, "introduce": 1, "forget": 1, "join": 2}


def read_nice(vertices: Vertices, listed: object) -> Claim:
    nodes: list[Any] = as_list(listed, "nodes")
    for at, node in enumerate(nodes):
        if not isinstance(node, dict) or str(node.get("type")) not in _CHILD_COUNTS or node.get("id", at) != at:
            raise Invalid(f"node {at} needs the id {at} and one of the types {', '.join(_CHILD_COUNTS)}")
    bags = [vertices.of(node.get("bag"), f"the bag of node {at}") for at, node in enumerate(nodes)]
    parents: dict[int, int] = {}
    for at, node in enumerate(nodes):
        listed_children = as_list(node.get("children"), f"the children of node {at}")
        children = [as_position(child, len(nodes), f"a child of node {at}") for child in listed_children]
        for child in children:
            if child in parents:
                raise Invalid(f"node {child} is a child of both node {parents[child]} and node {at}")
            parents[child] = at
        below = [set(bags[child]) for child in children]
        if fault := _fault(node["type"], vertices.find(node.get("vertex")), set(bags[at]), below):
            raise Invalid(f"{node['type']} node {at} {fault}")
    root = next((at for at in range(len(nodes)) if at not in parents), None)
    return Claim(bags=bags, tree=list(parents.items()), bag_names=range(len(nodes)), root=root)


def _fault(kind: str, vertex: int | None, bag: set[int], below: list[set[int]]) -> str | None:
    if len(below) != _CHILD_COUNTS[kind]:
        return f"has {len(below)} children, not {_CHILD_COUNTS[kind]}"
    if kind == "leaf":
        return "is not empty" if bag else None
    if kind == "join":
        return None if bag == below[0] == below[1] else "differs from one of its children"
    larger, smaller = (bag, below[0]) if kind == "introduce" else (below[0], bag)
    return None if smaller < larger and larger - smaller == {vertex} else "does not differ from its child by its vertex"
