"""The elimination order: one label a line, first eliminated first."""

from collections.abc import Iterator

from ..decomposition import Decomposition
from ..spelling import order_lines

_LINES_AT_ONCE = 16384


def pieces(decomposition: Decomposition) -> Iterator[str]:
    labels, order = decomposition.graph.labels, decomposition.order
    line_of = labels.start.__add__ if isinstance(labels, range) else order_lines(labels).__getitem__
    for start in range(0, len(order), _LINES_AT_ONCE):
        lines = tuple(map(line_of, order[start : start + _LINES_AT_ONCE]))
        yield "%s\n" * len(lines) % lines
