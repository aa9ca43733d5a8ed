"""PACE .gr and DIMACS .col: a problem line, then an edge a line."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import InputError, shown
from ..solver.scan import Syntax, scan_pairs
from .detection import PROBLEM_KINDS, TITLE_LINES
from .reading import BLANKS

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Line, Reading

_COMMENTS = (b"c", b"C", b"#", b"%")
_GR = Syntax(BLANKS, b"cC#%", b"eE")
_COL = Syntax(BLANKS, b"cC#%nNdDvVxX", b"eEaA")  # n, d, v and x describe vertices and how the graph was made


def problem_line(reading: Reading, example: str) -> tuple[Line, list[bytes]]:
    """The 'p' line and its fields. With format=gr, a first line of two numbers stands for it."""
    for count, line in enumerate(reading.lines(_COMMENTS)):
        fields = line.fields()
        if reading.format == "gr" and len(fields) == 2 and b"".join(fields).isdigit():
            return line, [b"p", b"tw", *fields]
        if fields[:1] == [b"p"]:
            if len(fields) < 4 or fields[1] not in PROBLEM_KINDS:
                raise line.error(f"expected a header like '{example}', not {shown(line.text)}")
            if (PROBLEM_KINDS[fields[1]] == "cnf") != ("cnf" in example):
                raise line.error(f"format={reading.format} does not fit the header {shown(line.text)}")
            return line, fields
        if count >= TITLE_LINES or b"".join(fields).lstrip(b"ea").replace(b"-", b"").isdigit():
            raise line.error(f"a header like '{example}' must come before the data")
        reading.skip_title(line.number, line.text)
    raise InputError(f"the file has no header like '{example}'")


def read(reading: Reading) -> Graph:
    header, fields = problem_line(reading, "p tw VERTICES EDGES")
    vertex_count, declared = reading.vertex_count(header, fields[2]), reading.edge_count(header, fields[3])
    is_col = PROBLEM_KINDS[fields[1]] == "col"
    scan = scan_pairs(
        reading.text, header.end, _COL if is_col else _GR, vertex_count, 0 if is_col else 2, reading.limits
    )
    if scan.stop is not None:
        raise reading.bad_vertex(scan.stop, vertex_count, "an edge as two vertex numbers")
    found = len(scan.items) // 2
    graph = reading.graph(range(1, vertex_count + 1), scan.items)
    # Some published files count each edge twice. Half of a file would mostly repeat edges or miss the last vertex.
    if is_col and declared == 2 * found == 2 * graph.edge_count and vertex_count - 1 in graph.edges:
        reading.warnings.append(f"line {header.number} declares {declared} edges: taken as counting the {found} twice")
    elif declared != graph.edge_count:
        reading.check_count(header, declared, found, "edges")
    return graph
