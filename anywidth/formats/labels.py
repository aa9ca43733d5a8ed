"""The labels of an edge list, which programs and spreadsheets may have spelled in their own ways."""

from __future__ import annotations

import re
from array import array
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ..errors import shown
from .rows import NUMBER

if TYPE_CHECKING:
    from .reading import Reading

PLAIN = re.compile(r"0|-?[1-9][0-9]{0,99}").fullmatch
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,' ]\d{3}){1,6}").fullmatch
# Not 007, which is a code, and not 1.000, which may be one or a thousand.
_DECIMAL = re.compile(r"\+?(?!0\d)\d{1,18}(?:\.(?!000$)0+)?|\d(?:\.\d{1,30})?[eE]\+[01]\d").fullmatch


def settle_labels(reading: Reading, names: list[str], pairs: array[int]) -> tuple[list[Any], array[int]]:
    """Labels become integers if all of them are whole numbers, however written. Otherwise they stay as they are."""
    if all(map(PLAIN, names)):
        return list(map(int, names)), pairs
    numbers = list(map(_whole_number, names))
    if None not in numbers:
        if rounded := [n for n, number in zip(names, numbers, strict=True) if "E" in n and len(str(number)) > len(n)]:
            reading.warnings.append(f"{shown(rounded[0])} looks rounded by a spreadsheet, which may merge vertices")
        index: dict[int | None, int] = {}
        merged = [index.setdefault(number, len(index)) for number in numbers]
        return list(index), array("i", map(merged.__getitem__, pairs))
    _warn_of_strays(reading, names)
    return list(names), pairs


def _whole_number(name: str) -> int | None:
    if _GROUPED(name):
        return int(re.sub(r"\D", "", name))
    return int(Decimal(name)) if (PLAIN(name) or _DECIMAL(name)) and Decimal(name) == int(Decimal(name)) else None


def _warn_of_strays(reading: Reading, names: list[str]) -> None:
    words = [name for name in names if not NUMBER(name)]
    if 0 < 2 * len(words) < len(names):
        reading.warnings.append(f"most labels are numbers, but {shown(words[0])} was read as a vertex too")
    seen: dict[str, str] = {}
    for name in names:
        key = name.casefold().removesuffix(".000")
        if (twin := seen.setdefault(key.lstrip("0") if key.isdigit() else key, name)) != name:
            reading.warnings.append(f"{shown(twin)} and {shown(name)} were read as different vertices")
            break
