"""Splits an edge list, CSV or TSV file into rows of cells, and finds its title and header."""

from __future__ import annotations

import csv
import io
import re
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError
from .detection import TITLE_LINES

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .reading import Reading

NUMBER = re.compile(r"[-+]?(?:\d++(?:[.,' ]\d{3}\b)*+(?:[.,]\d*+)?|\.\d++)(?:[eE][-+]?\d++)?").fullmatch
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_DATA = re.compile(r"""[\s,;|]\{(?:\}|['"]).*""")  # networkx writes a dict after each edge
_WEIGHT_WITH_COMMA = re.compile(r"[^\s,]+\s+[^\s,]+\s+-?\d+,\d+").fullmatch
_GROUPED = re.compile(r"\t\d{1,3} \d{3}\b|^\d{1,3} \d{3}\t").search
_ARROWS = ("-", "--", "->", "<->", "<-", "=>", "\u2013", "\u2192")
_NOUN = r"(?:node|vertex|id|name|label|nodeid|vertexid)?"
_ENDS = [
    re.compile(rf"{_NOUN}(?:{words}){_NOUN}|(?:node|vertex|id|v|n|end|endpoint)(?:{ordinal})").fullmatch
    for words, ordinal in (
        ("source|src|from|start|origin|parent|tail", "1|a"),
        ("target|tgt|dst|dest|destination|to|end|child|head|sink", "2|b"),
    )
]


class Row(NamedTuple):
    number: int
    cells: list[str]


class Layout(NamedTuple):
    """How many rows come before the edges, whether the last of those is a header, and the columns of the two ends."""

    skipped: int
    has_header: bool
    source: int = 0
    target: int = 1


class Table:
    def __init__(self, reading: Reading) -> None:
        self.text = reading.text
        sample = [line.text.decode(errors="replace").strip() for line in islice(reading.lines((b"# ", b"% ")), 200)]
        # Where the second column has tags such as #python, the first may too.
        tagged = any(re.match(r'(?!#)[^,;\t ]+[,;\t ]"?#\w|#\w+[,;\t ]"?#\w', line) for line in sample)
        self.comments = ("# ", "#\t", "##", "% ", "%%", "// ") if tagged else ("#", "%", "//")
        self.separator = _separator([line for line in sample if not line.startswith(self.comments)], reading.format)
        self._unused: list[int] = []
        filled = [row.cells for row in islice(self.rows(), 200) if sum(map(bool, row.cells)) > 1]
        columns = range(max(map(len, filled), default=0))
        used = {column for cells in filled for column, cell in enumerate(cells) if cell}
        self._unused = [column for column in reversed(columns) if column not in used]

    def rows(self) -> Iterator[Row]:
        lines = io.TextIOWrapper(io.BytesIO(self.text), "utf-8", newline="\n")
        kept = ("" if line.lstrip().startswith(self.comments) else line for line in lines)
        for row in self._delimited(kept) if self.separator else map(_spaced, enumerate(kept, 1)):
            for column in self._unused:
                if row.cells[column : column + 1] == [""]:
                    del row.cells[column]
            while row.cells and not row.cells[-1]:
                row.cells.pop()
            if row.cells:
                yield row

    def _delimited(self, lines: Iterator[str]) -> Iterator[Row]:
        padding = re.compile(rf'(?<=")[ ]++(?=[{self.separator}\n])')
        reader = csv.reader(
            (padding.sub("", line) for line in lines), delimiter=self.separator, skipinitialspace=True, strict=True
        )
        try:
            for cells in reader:
                if len(cells) == 1 and len(typed := _spaced((0, cells[0])).cells) > 1 and all(map(NUMBER, typed)):
                    cells = typed
                yield Row(reader.line_num, [cell.strip() for cell in cells])
        except csv.Error as error:
            raise InputError(f"line {reader.line_num}: a quoted cell is not closed properly ({error})") from None


def _separator(sample: list[str], format: str | None) -> str:
    """The first of the usual separators that most lines have; empty for white space."""
    if sample and (declared := re.match(r'"?sep=([,;|\t])', sample[0], re.IGNORECASE)):
        return declared[1]
    bare = [re.sub(r'"[^"]*"', "x", _EDGE_DATA.sub("", line)).rstrip(",;") for line in sample]
    if format == "tsv":
        return "\t"
    for separator in "\t;,|":
        if 2 * sum(separator in line for line in bare) >= len(bare) > 0:
            if separator == "," and all(_WEIGHT_WITH_COMMA(line) for line in bare if "," in line):
                continue
            if separator == "\t" and all(map(NUMBER, bare[-1].split())) and not any(map(_GROUPED, bare)):
                return ""
            return separator
    return "," if format == "csv" else ""


def _spaced(numbered: tuple[int, str]) -> Row:
    number, line = numbered
    line = (_EDGE_DATA.sub("", line) if "{" in line else line).partition(" # ")[0]
    cells = [quoted or plain for quoted, plain in _WORD.findall(line)] if '"' in line else line.split()
    if "," in line or ";" in line:
        cells = re.split("[,;]", cells[0]) if len(cells) == 1 else [part for c in cells if (part := c.strip(",;"))]
    if len(cells) > 2 and cells[1] in _ARROWS:
        del cells[1]
    return Row(number, cells)


def layout_of(rows: list[Row]) -> Layout:
    """A header has well-known names, or words where the rows below have numbers."""
    for position, row in enumerate(rows[: TITLE_LINES + 1]):
        names = [re.sub(r"[\W_]", "", cell.lower()) for cell in row.cells]
        source, target = (next((i for i, name in enumerate(names) if end(name)), None) for end in _ENDS)
        if source is not None and target is not None and not _are_vertices(row, source, target, rows):
            return Layout(position + 1, True, source, target)
    first = next((position for position, row in enumerate(rows) if _numeric(row, 0, 1)), len(rows))
    titles = rows[:first]
    if 0 < first <= TITLE_LINES and rows[first:] and all(_numeric(row, 0, 1) for row in rows[first:]):
        heads = [cell for row in titles for cell in row.cells[:2]]
        if not any(map(NUMBER, heads)) and (first <= 2 or len(set(heads)) == len(heads) < len(rows) - first):
            return _with_index_column(first, titles[-1], rows[first])
    first = next((position for position, row in enumerate(rows[: TITLE_LINES + 1]) if len(row.cells) > 1), 0)
    if rows[first + 1 :]:
        header, body = rows[first], rows[first + 1 :]
        named_weight = header.cells[2:] and not _numeric(header, 2) and all(_numeric(row, 2) for row in body)
        if named_weight or not header.cells[0]:
            return _with_index_column(first + 1, header, body[0])
    return Layout(first, False)


def _numeric(row: Row, *columns: int) -> bool:
    return all(column < len(row.cells) and NUMBER(row.cells[column]) for column in columns)


def _are_vertices(header: Row, source: int, target: int, rows: list[Row]) -> bool:
    """A flow network may really have vertices called source and target."""
    names = {header.cells[source], header.cells[target]}
    return any(row.cells != header.cells and names & set(row.cells[:2]) for row in rows if row.number > header.number)


def _with_index_column(skipped: int, header: Row, first: Row) -> Layout:
    """pandas and R write row numbers in a first column without a name."""
    is_header = len(header.cells) == len(first.cells)
    return Layout(skipped, True, 1, 2) if not header.cells[0] else Layout(skipped, is_header)
