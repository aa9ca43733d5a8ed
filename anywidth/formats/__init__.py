"""The graph readers. Each format's module is loaded when it is first needed."""

from __future__ import annotations

import os
from importlib import import_module
from typing import Any

from ..errors import InputError, shown
from ..graph import Graph
from ..limits import Limits
from .decoding import decode
from .detection import detect
from .reading import Reading

_MODULES = {
    "gr": "dimacs",
    "col": "dimacs",
    "cnf": "cnf",
    "uai": "uai",
    "bif": "bif",
    "edgelist": "edgelist",
    "csv": "edgelist",
    "tsv": "edgelist",
    "mtx": "matrix_market",
    "metis": "metis",
    "graphml": "graphml",
    "graph6": "graph6",
    "json": "json",
}
FORMATS = tuple(_MODULES)


def read_request(data: bytes, format: str | None = None, limits: Limits | None = None) -> tuple[Graph, dict[str, Any]]:
    """The graph in a file's bytes, and the "options" member if it is JSON that has one. Raises InputError."""
    if format is not None and format not in _MODULES:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {shown(format)}")
    reading = Reading(limits or Limits.from_environment(), format)
    reading.text = decode(data, reading)
    graph: Graph = import_module(f"{__name__}.{_MODULES[format or detect(reading)]}").read(reading)
    graph.warnings = reading.warnings
    return graph, reading.options


def read(data: bytes, format: str | None = None, limits: Limits | None = None) -> Graph:
    return read_request(data, format, limits)[0]


def load(source: Any, format: str | None = None, limits: Limits | None = None) -> Graph:
    """A graph from a path, bytes, an open file, edge pairs, a networkx graph or a dict in the shape of our JSON."""
    if isinstance(source, Graph):
        return source
    limits = limits or Limits.from_environment()
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check("max_bytes", size, f"the file has {size} bytes")
            return read(limits.read(file), format, limits)
    if hasattr(source, "read"):
        return read(limits.read(source), format, limits)
    if isinstance(source, bytes | bytearray | memoryview):
        return read(bytes(source), format, limits)
    from .objects import from_object

    reading = Reading(limits, None)
    graph = from_object(source, reading)
    graph.warnings = reading.warnings
    return graph
