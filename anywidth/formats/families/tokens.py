"""A file read as one stream of numbers, whatever its lines, as UAI and WCSP are."""

from __future__ import annotations

import re
from itertools import islice
from typing import TYPE_CHECKING

from ...errors import InputError, shown
from ..reading import CUT_SHORT

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..reading import Reading

_TOKEN = rb'(?:#|//|(?<![^\n])[cC][ \t]).*|([^\s,;"|#]+)'


class Tokens:
    def __init__(self, reading: Reading, start: int) -> None:
        self.reading = reading
        self.seek(start)

    def seek(self, offset: int, pattern: bytes = _TOKEN) -> None:
        self.offset = offset
        found = re.compile(pattern).finditer(self.reading.text, offset)
        self.rest: Iterator[re.Match[bytes]] = (token for token in found if token[1])

    def error(self, cause: str) -> InputError:
        return self.reading.line_at(self.offset).error(cause)

    def word(self, what: str) -> bytes:
        if (token := next(self.rest, None)) is None:
            raise self.error(f"{what} is missing; {CUT_SHORT}")
        self.offset = token.end()
        return token[1]

    def number(self, what: str, least: int = 0, most: int = 10**18, word: bytes | None = None) -> int:
        word = word or self.word(what)
        if not (word.removeprefix(b"-").isdigit() and len(word) < 20 and least <= int(word) <= most):
            bounds = f"from {least}" + (f" to {most}" if most < 10**18 else " up")
            raise self.error(f"{what} must be a whole number {bounds}, not {shown(word)}")
        return int(word)

    def skip(self, count: int) -> bool:
        """False if the file ends first."""
        return not count or (
            count < len(self.reading.text) and next(islice(self.rest, count - 1, None), None) is not None
        )
