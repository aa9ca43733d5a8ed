"""GraphML. Node ids are the labels, direction is dropped, and a hyperedge is a clique. Entities are refused."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING
from xml.parsers import expat

from ..errors import InputError, shown
from ..graph import Cliques
from .reading import CUT_SHORT

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Reading


class _Document:
    def __init__(self, reading: Reading) -> None:
        self.limits = reading.limits
        self.index: dict[str, int] = {}
        self.pairs, self.cliques = array("i"), Cliques()
        self.path: list[str] = []
        self.graphs = 0
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.EntityDeclHandler = self.refuse_entity
        self.parser.SkippedEntityHandler = self.refuse_entity

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.parser.CurrentLineNumber}: {cause}")

    def refuse_entity(self, name: str, *details: object) -> None:
        raise self.error(f"XML entities such as {shown(name)} are not expanded")

    def vertex(self, attributes: dict[str, str], name: str) -> int:
        if name not in attributes:
            raise self.error(f"<{self.path[-1]}> has no {name}")
        self.limits.check("max_vertices", len(self.index) - (attributes[name] in self.index) + 1, "too many vertices")
        return self.index.setdefault(attributes[name], len(self.index))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2].lower()
        self.path.append(name)
        self.limits.check("max_nesting", len(self.path), "the elements are nested too deeply")
        if self.path[0] != "graphml":
            raise self.error(f"this XML is not GraphML: it starts with {shown(tag)}")
        if "data" in self.path:
            return
        attributes = {key.lower(): value for key, value in attributes.items()}
        if name == "graph" and len(self.path) == 2:
            self.graphs += 1
            if self.graphs > 1:
                raise self.error("a second graph starts here; a job takes one graph")
        elif name == "node":
            self.vertex(attributes, "id")
        elif name == "edge":
            self.pairs.extend((self.vertex(attributes, "source"), self.vertex(attributes, "target")))
        elif name == "endpoint" and self.path[-2] == "hyperedge":
            self.cliques.members.append(self.vertex(attributes, "node"))

    def end(self, tag: str) -> None:
        if self.path.pop() == "hyperedge":
            self.cliques.append(())


def read(reading: Reading) -> Graph:
    document, text = _Document(reading), reading.text.lstrip()
    try:
        document.parser.Parse(text, True)
    except expat.ExpatError as error:
        line = error.lineno + reading.text.count(b"\n", 0, len(reading.text) - len(text))
        hint = "" if text.rstrip().lower().endswith(b"graphml>") else f"; {CUT_SHORT}"
        raise InputError(f"line {line}: the XML is not well formed ({expat.ErrorString(error.code)}){hint}") from None
    if not document.graphs:
        raise InputError("the GraphML file has no <graph>")
    return reading.graph(list(document.index), document.pairs, document.cliques or None)
