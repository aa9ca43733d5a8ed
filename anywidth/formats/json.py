"""JSON: our own shape, a bare list of edges, or node-link data."""

from __future__ import annotations

import json
import re
from typing import TYPE_CHECKING, Any

from ..errors import InputError, shown
from .objects import from_document
from .reading import CUT_SHORT

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Reading

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read(reading: Reading) -> Graph:
    _check_shape(reading)
    try:
        document = json.loads(reading.text.decode(), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        hint = f"; {CUT_SHORT}" if error.pos >= len(error.doc.rstrip()) or "Unterminated" in error.msg else ""
        raise InputError(f"line {error.lineno}, column {error.colno}: bad JSON ({error.msg}){hint}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("bad JSON: a number is too long, or brackets are never closed") from None
    return from_document(document, reading, from_text=True)


def _check_shape(reading: Reading) -> None:
    """Applies the limits before any object is built. Each round takes away the innermost brackets."""
    limits, brackets = reading.limits, _STRING.sub(b"", reading.text).translate(_AS_SQUARE, _NOT_BRACKETS)
    limits.check("max_edges", len(brackets) // 2 - limits.max_vertices - limits.max_nesting, "too many edges")
    depth = 0
    while b"[]" in brackets:
        brackets, depth = brackets.replace(b"[]", b""), depth + 1
        limits.check("max_nesting", depth, "the JSON is nested too deeply")
    limits.check("max_nesting", brackets.count(b"["), "the JSON is nested too deeply")


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for name, value in members:
        if name in result:
            raise InputError(f"the JSON member {shown(name)} is given twice")
        result[name] = value
    return result
