"""Tells the format from the content."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import InputError

if TYPE_CHECKING:
    from .reading import Line, Reading

PROBLEM_KINDS = {b"tw": "gr", b"td": "gr", b"edge": "col", b"edges": "col", b"col": "col", b"sp": "col", b"cnf": "cnf"}
TITLE_LINES = 10
_XML_STARTS = (b"<?xml", b"<graphml", b"<!", b"<html")


def detect(reading: Reading) -> str:
    start = reading.text[:4096].lstrip().lower()
    if start.startswith((b"{", b"[")):
        return "json"
    if start.startswith(_XML_STARTS) or (start.startswith(b"<") and b":graphml" in start[:40]):
        return "graphml"
    lines = []
    for line in reading.lines():
        fields = line.fields()
        if name := _announced(line, fields, reading):
            return name
        if fields and fields[0] != b"c" and not fields[0].startswith((b"#", b"%", b"//")):
            lines.append(line)
        if len(lines) > TITLE_LINES or line.number > 1_000_000:
            break
    if lines and all(_is_graph6(line.text.strip()) for line in lines):
        return "graph6"
    if start.startswith(b"/*") and b"variable" in reading.text[: 1 << 16].lower():
        return "bif"
    from .metis import looks_like_metis

    return "metis" if looks_like_metis(reading) else "edgelist"


def _announced(line: Line, fields: list[bytes], reading: Reading) -> str | None:
    """The format that this line is the header of."""
    first, second = [*fields, b"", b""][:2]
    if first == b"p" and second in PROBLEM_KINDS:
        return PROBLEM_KINDS[second]
    if first.startswith(b"%") and b"matrixmarket" in (first.lstrip(b"%"), second):
        return "mtx"
    if first in (b"markov", b"bayes") and (not second or (second.isdigit() and len(fields) > 3)):
        return "uai"
    if first.startswith((b">>graph6<<", b">>sparse6<<")):
        return "graph6"
    if first in (b"network", b"variable", b"network{") and _opens_block(line, reading):
        return "bif"
    if first == b"p" and len(fields) >= 4 and second.isalpha() and b"".join(fields[2:]).isdigit():
        raise line.error(
            f"a 'p {second.decode()}' file is not a graph that can be read; the kinds are tw, edge and cnf"
        )
    if (first, second) == (b"s", b"td") and len(fields) == 5:
        raise line.error("this is a tree decomposition, not a graph")
    if first == b"*vertices" or (first in (b"graph", b"digraph", b"strict") and _opens_block(line, reading, b"{[")):
        raise InputError("DOT, GML and Pajek files cannot be read; export GraphML or an edge list")
    return None


def _opens_block(line: Line, reading: Reading, brackets: bytes = b"{") -> bool:
    """Whether a bracket ends this line, starts the next or follows a name; networkx's edge data does not count."""
    text = line.text.strip()
    following = reading.text[line.end : line.end + 100].lstrip()[:1]
    if b"{'" in text or (text.endswith(b"{}") and b"{}" in reading.text[line.end : line.end + 100]):
        return False
    return any(bracket in text or bracket in following for bracket in brackets)


def _is_graph6(text: bytes) -> bool:
    return not text.removeprefix(b":").translate(None, bytes(range(63, 127))) and not _piped(text)


def _piped(text: bytes) -> bool:
    """Whether it is rather two names with a bar between them."""
    names = text.split(b"|")
    size = text[0] - 63 if text else 0
    return len(names) > 1 and all(map(bytes.isalpha, names)) and len(text) != 1 + (size * (size - 1) // 2 + 5) // 6
