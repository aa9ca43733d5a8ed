"""The decomposition as one JSON object."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..decomposition import Decomposition


def json_labels(labels: Sequence[int | str]) -> list[str]:
    """Each label as JSON text."""
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    return [str(label) if type(label) is int else encode(label) for label in labels]


def array_of(items: Iterable[str], separator: str = ", ", at_once: int = 1024) -> Iterator[str]:
    """A JSON array of items that are JSON text already."""
    rest = iter(items)
    yield "[" + separator.join(islice(rest, at_once))
    while batch := separator.join(islice(rest, at_once)):
        yield separator + batch
    yield "]"


def pieces(decomposition: Decomposition) -> Iterator[str]:
    text_of = json_labels(decomposition.graph.labels).__getitem__
    yield f'{{"width": {decomposition.width}, "root": {decomposition.root},\n"order": '
    yield from array_of(map(text_of, decomposition.order))
    yield ',\n"bags": '
    yield from array_of((f"[{', '.join(map(text_of, bag))}]" for bag in decomposition.bags()), at_once=64)
    yield ',\n"tree": '
    yield from array_of(f"[{child}, {parent}]" for child, parent in decomposition.tree())
    if (clique_bags := decomposition.clique_bags()) is not None:
        yield ',\n"clique_bags": '
        yield from array_of(map(str, clique_bags))
    yield "}\n"
