"""A measured limit on a coefficient: one size, or an interval."""

import re
from typing import Any

from ..kernel.spinors.notation import number
from ..support.errors import InputError
from ..support.reading import clean
from ..support.scalars import RANGE

Limit = float | str | tuple[float, float]
_INTERVALS = (
    r"[\[(](.+?)\s*[;,]\s*(.+)[\])]",
    r"(.+?)\s*(?:<=?|≤)\s*[A-Za-z][\w.]*\s*(?:<=?|≤)\s*(.+)",
    r"(.+?)\s*(?:;|,\s|,(?=[+-])|\sto\s|\.\.\.?|…)\s*(.+)",
)


def read_limit(limit: Any) -> tuple[float, ...]:
    """The sizes of its ends, the larger first. Unitarity does not depend on the sign of a single coefficient."""
    ends = _ends(limit) if isinstance(limit, str) else limit if isinstance(limit, list | tuple) else [limit]
    values = [number(each) for each in ends]
    if len(values) == 2 and all(each.is_real for each in values) and values[0] < values[1]:
        values = [abs(each) for each in values if each]
    elif len(values) != 1:
        raise InputError("An interval is two real numbers, the lower first, as in [-0.5, 1.2].")
    if not all(each.is_positive and 1 / RANGE < each < RANGE for each in values):
        raise InputError("The limit must be a positive number, from 1e-60 to 1e60, or an interval such as [-0.5, 1.2].")
    return tuple(sorted({float(each) for each in values}, reverse=True))


def _ends(text: str) -> list[str]:
    plain = clean(text, "The limit").strip()[:400]
    for pattern in _INTERVALS:
        if (match := re.fullmatch(pattern, plain)) and not re.fullmatch(r"\([0-9]+,[0-9]+\)", plain):
            return [match[1], match[2]]
    return [text.strip().removeprefix("±").removeprefix("<")]
