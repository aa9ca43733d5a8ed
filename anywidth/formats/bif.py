"""Bayesian networks in BIF, moralised: each variable forms a clique with its parents."""

from __future__ import annotations

import re
from array import array
from typing import TYPE_CHECKING

from ..errors import InputError, shown
from ..graph import Cliques
from .reading import CUT_SHORT

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..graph import Graph
    from .reading import Reading

# Each of these takes all that it can even when it is not closed, so no text is scanned twice.
_STRUCTURE = re.compile(
    rb'(?P<remark>//.*|/\*(?s:.*?)(?:\*/|\Z)|(?<=[\s;{])property\s(?![ \t]*[{|),])(?:"[^"\n]*"|[^;\n])*+)'
    rb'|"[^"\n]*"?|[{}]',
    re.IGNORECASE,
)
_KEYWORD = re.compile(rb"^[ \t]*+(network|variable|probability)\b", re.IGNORECASE | re.MULTILINE)
_NAME = re.compile(rb'"([^"]*)"|([^\s,|()"]+)')
_DOMAIN = re.compile(rb"discrete\s*+\[\s*+(\d{1,18})\s*+\]", re.IGNORECASE)


def _blocks(reading: Reading) -> Iterator[tuple[int, bytes, bytes]]:
    """Each outermost pair of braces: its offset, what stands before it and what stands in it, without remarks."""
    text, parts, head, depth, done, opened = reading.text, [], b"", 0, 0, 0
    for token in _STRUCTURE.finditer(text):
        parts.append(text[done : token.start()])
        done = token.end()
        depth += (token[0] == b"{") - (token[0] == b"}")
        reading.limits.check("max_nesting", depth, "the braces are nested too deeply")
        if depth < 0:
            raise reading.line_at(token.start()).error("this } closes nothing")
        if token[0] == b"{" and depth == 1:
            head, parts, opened = b"".join(parts), [], token.start()
        elif token[0] == b"}" and depth == 0:
            yield opened, head, b"".join(parts)
            parts = []
        else:
            parts.append(b" " if token["remark"] else token[0])
    if depth or b"".join([*parts, text[done:]]).strip(b" \t\n;"):
        raise reading.line_at(len(text.rstrip())).error(f"the last block is not closed; {CUT_SHORT}")


def read(reading: Reading) -> Graph:
    sizes: dict[str, int] = {}
    families: list[tuple[int, list[str]]] = []
    for offset, head, body in _blocks(reading):
        if not (keyword := _KEYWORD.search(head.lstrip(b";"))):
            raise reading.line_at(offset).error(f"expected network, variable or probability, not {shown(head.strip())}")
        names = [(quoted or plain).decode() for quoted, plain in _NAME.findall(keyword.string, keyword.end())]
        if keyword[1].lower() == b"variable":
            domain = _DOMAIN.search(body)
            if len(names) != 1 or not domain or not int(domain[1]):
                raise reading.line_at(offset).error("expected 'variable NAME { type discrete [ SIZE ] ... }'")
            if names[0] in sizes:
                raise reading.line_at(offset).error(f"variable {shown(names[0])} is declared twice")
            sizes[names[0]] = int(domain[1])
        elif keyword[1].lower() == b"probability":
            families.append((offset, names))
    if not sizes:
        raise InputError(f"the network has no variables; {CUT_SHORT}")
    index, cliques = {name: vertex for vertex, name in enumerate(sizes)}, Cliques()
    for offset, names in families:
        if unknown := [name for name in names or [""] if name not in index]:
            raise reading.line_at(offset).error(f"variable {shown(unknown[0])} is not declared")
        cliques.append(map(index.__getitem__, names))
    children = {names[0] for _, names in families}
    if orphans := [name for name in sizes if name not in children]:
        raise InputError(f"variable {shown(orphans[0])} has no probability block; {CUT_SHORT}")
    return reading.graph(list(sizes), array("i"), cliques, list(sizes.values()))
