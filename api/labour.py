"""The API's heavy work, as functions from bytes to chunks of bytes, and the program that runs one of them.

No web or Redis code is imported here, so that the program starts quickly.
"""

from __future__ import annotations

import hashlib
import json
import sys
from array import array
from collections.abc import Iterator
from typing import Any

from anywidth import certificate, formats, outputs
from anywidth.errors import InputError, LimitError
from anywidth.graph import Graph
from anywidth.limits import Limits
from anywidth.options import Options
from anywidth.solver import Minor

_ENDS_PER_CHUNK = 1 << 14


def parse(task: dict[str, Any], data: bytes) -> Iterator[bytes]:
    """A line of JSON with the facts or the error, then the initial order, then the graph."""
    limits = Limits(**task["limits"])
    try:
        graph, asked = formats.read_request(data, Options.parse(task["options"]).format, limits)
        Options.parse(asked)
        asked = {name: value for name, value in (asked | task["options"]).items() if value is not None}
        options = Options.parse(task["defaults"] | asked)
        options.validate_for(graph, limits)
    except InputError as error:
        yield _line({"error": str(error), "past_limit": isinstance(error, LimitError)})
        return
    shown = options.to_json()
    order = graph.indices(shown.pop("initial_order", ())).tobytes()
    if options.keep_last:
        shown["keep_last"] = [graph.labels[vertex] for vertex in graph.indices(options.keep_last)]
    stored = graph.to_bytes()
    fingerprint = hashlib.sha256(_line(shown) + order)
    fingerprint.update(stored)
    facts = {"vertices": graph.vertex_count, "edges": graph.edge_count, "warnings": graph.warnings, "options": shown}
    yield _line(facts | {"fingerprint": fingerprint.hexdigest(), "order_bytes": len(order)}) + order
    yield stored


def decomposition(task: dict[str, Any], data: bytes) -> Iterator[bytes]:
    order, graph = _vertices_and_graph(task, data)
    yield from outputs.write(graph, order, task["to"], keep=len(task["keep_last"]))


def evidence(task: dict[str, Any], data: bytes) -> Iterator[bytes]:
    branch, graph = _vertices_and_graph(task, data)
    minor = Minor(task["minor_bound"], branch) if branch else None
    yield _line(certificate.describe(graph, minor, task["keep_last"]))


def edge_list(task: dict[str, Any], data: bytes) -> Iterator[bytes]:
    graph = Graph.from_bytes(data)
    yield b'{"vertices": %s, "edges": [' % json.dumps(list(graph.labels)).encode()
    for start in range(0, len(graph.edges), _ENDS_PER_CHUNK):
        ends = map(graph.labels.__getitem__, graph.edges[start : start + _ENDS_PER_CHUNK])
        yield (", " * bool(start) + json.dumps(list(zip(ends, ends, strict=True)))[1:-1]).encode()
    yield b"]}\n"


def _vertices_and_graph(task: dict[str, Any], data: bytes) -> tuple[array[int], Graph]:
    return array("i", data[: task["vertex_bytes"]]), Graph.from_bytes(data[task["vertex_bytes"] :])


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


if __name__ == "__main__":
    function = {function.__name__: function for function in (parse, decomposition, evidence, edge_list)}[sys.argv[1]]
    sys.stdout.buffer.writelines(function(json.loads(sys.stdin.buffer.readline()), sys.stdin.buffer.read()))
