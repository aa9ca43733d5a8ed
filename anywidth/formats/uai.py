"""UAI models. Each factor's scope is a clique, which moralises a Bayesian network."""

from __future__ import annotations

import re
from array import array
from itertools import islice
from typing import TYPE_CHECKING

from ..errors import InputError, shown
from ..graph import Cliques
from .reading import CUT_SHORT

if TYPE_CHECKING:
    from ..graph import Graph
    from .reading import Reading

_START = re.compile(rb'^[ \t"]*+(?:markov|bayes)\b', re.IGNORECASE | re.MULTILINE)
_TOKEN = re.compile(rb'(?:#|//|(?<![^\n])[cC][ \t]).*|([^\s,;"|#]+)')
_DECIMAL_COMMA = re.compile(rb"\d,\d+[ \t;]+\d")


class _Numbers:
    def __init__(self, reading: Reading, start: int) -> None:
        self.reading = reading
        self.tokens = (token for token in _TOKEN.finditer(reading.text, start) if token[1])
        self.offset = start

    def error(self, cause: str) -> InputError:
        return self.reading.line_at(self.offset).error(cause)

    def take(self, what: str, least: int = 0, most: int = 10**18) -> int:
        token = next(self.tokens, None)
        if token is None:
            raise self.error(f"{what} is missing; {CUT_SHORT}")
        self.offset = token.start()
        if not (token[1].isdigit() and len(token[1]) < 20 and least <= int(token[1]) <= most):
            bounds = f"from {least}" + (f" to {most}" if most < 10**18 else " up")
            raise self.error(f"{what} must be a whole number {bounds}, not {shown(token[1])}")
        return int(token[1])


def read(reading: Reading) -> Graph:
    if not (start := _START.search(reading.text)):
        raise InputError("a UAI file starts with MARKOV or BAYES")
    numbers = _Numbers(reading, start.end())
    count = numbers.take("the number of variables")
    reading.limits.check("max_vertices", count, f"{count} variables")
    sizes = [numbers.take(f"the domain size of variable {variable}", 1) for variable in range(count)]
    factor_count, scopes = numbers.take("the number of factors"), Cliques()
    reading.limits.check("max_edges", factor_count, f"{factor_count} factors")
    for factor in range(factor_count):
        arity = numbers.take(f"the size of scope {factor}", 0, count)
        scopes.append(numbers.take(f"a variable of scope {factor}", 0, count - 1) for _ in range(arity))
    _check_tables(numbers, scopes, sizes)
    return reading.graph(range(count), array("i"), scopes, sizes)


def _check_tables(numbers: _Numbers, scopes: Cliques, sizes: list[int]) -> None:
    """The values do not matter, but their number shows whether the scopes were read whole and in step."""
    reading = numbers.reading
    rest = reading.text[numbers.offset :].split(None, 1)
    if scopes and len(rest) == 1 and reading.text.endswith(b"\n"):
        reading.warnings.append("the file has no tables; only its scopes were read")
        return
    if _DECIMAL_COMMA.search(rest[-1] if rest else b""):
        tokens = re.compile(rb"([^\s;]+)").finditer(reading.text, numbers.offset)
        numbers.tokens = (token for token in islice(tokens, 1, None))
    for factor, scope in enumerate(scopes):
        length, expected = numbers.take(f"the size of table {factor}"), 1
        for variable in scope:
            expected = min(expected * sizes[variable], 10**19)
        if length != expected:
            raise numbers.error(f"table {factor} has {length} entries, but its scope has {expected}")
        if next(islice(numbers.tokens, length - 1, None), None) is None:
            raise numbers.error(f"table {factor} has fewer than its {length} entries; {CUT_SHORT}")
    if (extra := next(numbers.tokens, None)) is not None:
        raise reading.line_at(extra.start()).error(f"{shown(extra[1])} follows the last table")
