"""The output formats, each streamed from an elimination order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING

from ..decomposition import Decomposition
from ..errors import InputError

if TYPE_CHECKING:
    from array import array

    from ..graph import Graph

# Each name is also a module of this package, whose `pieces(decomposition)` yields the text.
MEDIA_TYPES = {
    "json": "application/json",
    "td": "text/plain; charset=utf-8",
    "order": "text/plain; charset=utf-8",
    "nice": "application/json",
    "dot": "text/vnd.graphviz; charset=utf-8",
    "graphml": "application/graphml+xml",
}
_CHUNK_CHARACTERS = 1 << 16


def write(graph: Graph, order: array[int], to: str, keep: int = 0) -> Iterator[bytes]:
    """The order's decomposition in the format `to`. The last `keep` vertices share the root bag."""
    if to not in MEDIA_TYPES:
        raise InputError(f"to must be one of {', '.join(MEDIA_TYPES)}, not {to!r}")
    return _chunks(import_module(f"{__name__}.{to}").pieces(Decomposition(graph, order, keep)))


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    waiting: list[str] = []
    size = 0
    for piece in pieces:
        waiting.append(piece)
        size += len(piece)
        if size >= _CHUNK_CHARACTERS:
            yield _encoded(waiting)
            waiting, size = [], 0
    if size:
        yield _encoded(waiting)


def _encoded(pieces: list[str]) -> bytes:
    # A lone surrogate in a label becomes \udXXX, which is also its JSON spelling.
    return "".join(pieces).encode("utf-8", "backslashreplace")
