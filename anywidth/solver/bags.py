"""What follows from an elimination order: its bags and its cost."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ._core import ffi, lib
from .marshal import Input, array_from_c, order_to_c, tables_from_c

if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence

    from ..graph import Graph

_REFUSED = "the order is not a permutation of the vertices, or its bags do not fit in memory"


class Bags(NamedTuple):
    """The maximal bags as one tree. Bag i is `members[offsets[i]:offsets[i + 1]]`, in rising order. Children come
    before their parents, and the root, whose parent is -1, comes last."""

    offsets: array[int]
    members: array[int]
    parents: array[int]


def bags_of(graph: Graph, order: Sequence[int], keep: int = 0) -> Bags:
    """The last `keep` vertices of the order share the root bag."""
    source, bags = Input(graph), ffi.new("aw_bags *")
    if not lib.aw_bags_of(source.pointer, order_to_c(order, graph.vertex_count), keep, bags):
        raise ValueError(_REFUSED)
    try:
        offsets = array_from_c(bags.offsets, bags.count + 1, "q")
        return Bags(offsets, array_from_c(bags.members, offsets[-1]), array_from_c(bags.parents, bags.count))
    finally:
        lib.aw_bags_release(bags)


def measure(graph: Graph, order: Sequence[int], keep: int = 0) -> tuple[int, float | None, float | None]:
    """The width of an order and, with domain sizes, log2 of its largest and of its total table."""
    source, cost = Input(graph), ffi.new("aw_cost *")
    if not lib.aw_cost_of(source.pointer, order_to_c(order, graph.vertex_count), keep, cost):
        raise ValueError(_REFUSED)
    return cost.width, *tables_from_c(cost, graph)
