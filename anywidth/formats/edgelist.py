"""Edge lists, CSV and TSV. Naming one of them as the format settles that every row after the header is an edge."""

from __future__ import annotations

import re
from array import array
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..errors import InputError, shown
from ..solver.scan import Syntax, scan_pairs
from .labels import PLAIN, settle_labels
from .reading import CUT_SHORT
from .rows import NUMBER, Layout, Row, Table, layout_of

if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from ..graph import Graph
    from .reading import Reading

_SAMPLE = 200
_SETTLE = "pass format=edgelist"
_IGNORED = "the first two columns were read as the edge, and the rest ignored"
_CELL_ERROR = re.compile(rb"\n(#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!))")
_EDGE_IN_COMMENT = re.compile(rb"\n#(?=[^\s#,;]++[ \t,;][^\s,;]++(?:[ \t,;][\d.,]++)?$)", re.MULTILINE)
_SNAP_COUNT = re.compile(rb"^#[ \t]*nodes:[ \t]*\d+[ \t,]+edges:[ \t]*(\d{1,18})", re.IGNORECASE | re.MULTILINE)


def read(reading: Reading) -> Graph:
    table = Table(reading)
    sample = list(islice(table.rows(), _SAMPLE))
    if not sample:
        raise InputError("the file has only comments, and no edges")
    layout = layout_of(sample)
    body = sample[layout.skipped :]
    if reading.format is None:
        _refuse_other_tables(sample, layout)
    for row in sample[: layout.skipped]:
        if layout.has_header and row is sample[layout.skipped - 1]:
            reading.warnings.append(f"line {row.number} was skipped as a header: {shown(', '.join(row.cells))}")
        else:
            reading.skip_title(row.number, " ".join(row.cells))
    header = sample[layout.skipped - 1].cells if layout.has_header else None
    labels, pairs = _scan_numbers(reading, table, layout, body) or _read_rows(
        reading, table, layout, (row for row in islice(table.rows(), layout.skipped, None) if row.cells != header)
    )
    if body:
        _doubt_comments(reading, table, body[0])
    if body and not layout.has_header:
        _doubt_first_row(reading, body[0], labels, pairs)
    rows = len(pairs) // 2
    graph = reading.graph(labels, pairs)
    declared = _SNAP_COUNT.search(reading.text, 0, 4096)
    if declared and reading.format is None and rows < int(declared[1]) != 2 * graph.edge_count:
        cause = f"{int(declared[1])} edges declared, but {rows} found; {CUT_SHORT} (if it is whole, {_SETTLE})"
        raise reading.line_at(declared.start()).error(cause)
    return graph


def _scan_numbers(
    reading: Reading, table: Table, layout: Layout, body: list[Row]
) -> tuple[Sequence[Any], array[int]] | None:
    """The fast way, for rows of one shape that start with two plain numbers. None if any row is otherwise."""
    if not body or (layout.source, layout.target) != (0, 1):
        return None
    for row in body:
        if len(row.cells) < 2 or not all(map(PLAIN, row.cells[:2])):
            return None
    first = next(line for line in reading.lines() if line.number >= body[0].number)
    blanks = b' \t"' + table.separator.encode()
    columns = len(first.text.partition(b" #")[0].translate(bytes.maketrans(blanks, b" " * len(blanks))).split())
    scan = scan_pairs(reading.text, first.start, Syntax(blanks, b"#%"), None, columns, reading.limits)
    if scan.stop is not None:
        return None
    if not layout.has_header and len(body[0].cells) > 2:
        reading.warnings.append(_IGNORED)
    return scan.marks, scan.items


def _read_rows(reading: Reading, table: Table, layout: Layout, rows: Iterable[Row]) -> tuple[list[Any], array[int]]:
    index: dict[str, int] = {}
    widths: set[int] = set()
    pairs, limits = array("i"), reading.limits
    for row in rows:
        ends = [cell for column in (layout.source, layout.target) for cell in row.cells[column : column + 1] if cell]
        if len(ends) < 2:
            is_last = reading.text.rstrip().count(b"\n") < row.number
            hint = f"; {CUT_SHORT}" if is_last else ""
            raise InputError(f"line {row.number}: an edge needs two vertices, not {shown(' '.join(row.cells))}{hint}")
        if reading.format is None and not layout.has_header:
            _check_extra_cells(row, widths, table)
        pairs.extend([index.setdefault(end, len(index)) for end in ends])
        limits.check("max_vertices", len(index), "too many vertices")
        limits.check("max_edges", len(pairs) // 2, "too many edges")
    if widths - {2}:
        reading.warnings.append(_IGNORED)
    return settle_labels(reading, list(index), pairs)


def _check_extra_cells(row: Row, widths: set[int], table: Table) -> None:
    """Without a header, further cells might be weights, more neighbours, or the rest of a name with spaces."""
    extra = row.cells[2:]
    if not any(NUMBER(cell) and not cell.isdigit() for cell in extra):
        widths.add(len(row.cells))
    if len(widths) > 1 or (not table.separator and not all(map(NUMBER, extra))):
        raise InputError(
            f"line {row.number}: {len(row.cells)} fields, so this may be no edge list. If the first two of each line"
            f" are the edge, {_SETTLE}; for lists of neighbours, format=metis; put names with spaces in quotes"
        )


def _doubt_comments(reading: Reading, table: Table, first: Row) -> None:
    """A comment among the edges that has the shape of one may be a label that starts with #, or a cell's error."""
    start = next(line.start for line in reading.lines() if line.number >= first.number)
    end = reading.text.rfind(b"#") + 1000  # spares a large file two slow searches
    if found := _CELL_ERROR.search(b"\n" + reading.text[:10]) or _CELL_ERROR.search(reading.text, 0, end):
        raise InputError(f"a row starts with {shown(found[1])}, which is a spreadsheet's error and no vertex")
    if "#" in table.comments and (found := _EDGE_IN_COMMENT.search(reading.text, start, end)):
        line = reading.line_at(found.end())
        reading.warnings.append(f"line {line.number} was skipped as a comment: {shown(line.text)}")


def _refuse_other_tables(sample: list[Row], layout: Layout) -> None:
    body = sample[layout.skipped :]
    tagged = [row for row in sample if row.cells[0] != "c"]
    if tagged and all(row.cells[0] == "e" and len(row.cells) > 2 and row.cells[1].isdigit() for row in tagged):
        raise InputError(
            f"line {tagged[0].number}: DIMACS edges need a header like 'p edge VERTICES EDGES' before them"
        )
    sizes = {len(row.cells) - layout.source for row in body}
    values = {cell for row in body for cell in row.cells[layout.source :]}
    if len(body) > 2 and (sizes == {len(body)} or min(sizes) >= len(body) == _SAMPLE - layout.skipped):
        named = layout.source == 1 and sample[layout.skipped - 1].cells[1:] == [row.cells[0] for row in body]
        if named or values <= {"0", "1", "0.0", "1.0"}:
            raise InputError(f"this looks like an adjacency matrix: list the edges instead or, if these are, {_SETTLE}")


def _doubt_first_row(reading: Reading, row: Row, labels: Sequence[Any], pairs: array[int]) -> None:
    """The first row was read as an edge, but might be counts, a title or a header with names that we do not know."""
    text, rest = shown(" ".join(row.cells)), len(pairs) // 2 - 1
    if reading.format is not None or not rest:
        return
    if type(labels[0]) is int:
        count, declared = labels[pairs[0]], labels[pairs[1]]
        fits = len(row.cells) == 2 and declared == rest and min(labels) >= 0
        if fits and max(map(labels.__getitem__, pairs[2:])) <= count:
            raise InputError(
                f"line {row.number}: {text} may be an edge or a header of counts. If an edge, {_SETTLE}; if a"
                " header, format=gr when edges follow and format=metis when lists of neighbours do"
            )
    elif pairs.count(0) == 1 and rest > 1:
        if all(map(PLAIN, labels[1:])):
            raise InputError(f"line {row.number}: {text} may be a title or an edge. Start a title with #, or {_SETTLE}")
        if pairs.count(1) == 1:
            reading.warnings.append(f"line {row.number} was read as an edge; if {text} is a header, start it with #")
