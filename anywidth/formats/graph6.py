"""graph6: the upper triangle of the adjacency matrix, six bits a character. Vertices are 0..n-1."""

from __future__ import annotations

import re
from array import array
from math import isqrt
from typing import TYPE_CHECKING

from ..errors import InputError
from .reading import CUT_SHORT

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Reading

_ONES = bytes((byte - 63).bit_count() if 63 <= byte < 127 else 0 for byte in range(256))
_LINE = re.compile(rb"^[ \t]*+([^#\s].*)", re.MULTILINE)


def read(reading: Reading) -> Graph:
    graphs = _LINE.finditer(re.sub(rb"(?i)>>graph6<<", b"", reading.text))
    first = next(graphs, None)
    if first is None:
        raise InputError("the file holds no graph")
    if next(graphs, None):
        raise InputError("expected two vertices a line, or a single graph6 line; a job takes one graph")
    code = first[1].rstrip()
    if code.startswith((b":", b">>sparse6<<")):
        raise InputError("sparse6 cannot be read; convert it to graph6 (nauty's copyg -g) or to an edge list")
    if code.translate(None, bytes(range(63, 127))):
        raise InputError("graph6 has only the characters from ? to ~")
    start, end = (0, 1) if code[0] != 126 else (1, 4) if code[1:2] != b"~" else (2, 8)
    count = sum((byte - 63) << 6 * place for place, byte in enumerate(reversed(code[start:end])))
    reading.limits.check("max_vertices", count, f"{count} vertices")
    cells = count * (count - 1) // 2
    if len(code) != (length := end + (cells + 5) // 6):
        hint = f"; {CUT_SHORT}" if len(code) < length else ""
        raise InputError(f"line 1: as graph6, {count} vertices take {length} characters, not {len(code)}{hint}")
    ones = code[end:].translate(_ONES)
    reading.limits.check("max_edges", sum(bits * ones.count(bits) for bits in range(1, 7)), "too many edges")
    pairs = array("i")
    for character in re.compile(rb"[^?]").finditer(code, end):
        for bit in range(6):
            if (character[0][0] - 63) >> (5 - bit) & 1 and (cell := 6 * (character.start() - end) + bit) < cells:
                column = (1 + isqrt(1 + 8 * cell)) // 2
                pairs.extend((cell - column * (column - 1) // 2, column))
    return reading.graph(range(count), pairs)
