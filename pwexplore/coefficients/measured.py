"""A measured limit on a coefficient: one size, or an interval."""

import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np

from ..kernel.spinors.notation import number
from ..support.errors import Ambiguous, InputError, quote
from ..support.input.reading import clean
from ..support.limits import check
from ..support.scalars import RANGE

Limit = float | str | tuple[float, float]
_NO_LIMIT = "The limit must be a positive number, from 1e-60 to 1e60, or an interval such as [-0.5, 1.2]."
_BELOW = r"(?:<=?|≤|\\leq?(?![a-z]))"
_DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_SCALE = r"(?:Λ|\\?Lambda)"
# Such as f_{T,0}/Λ^4 or C_{Hq}^{(3)}. A limit on Λ or on a power is none on the coefficient.
_NAME = rf"(?!{_SCALE})\\?[A-Za-zΑ-ω](?:[_^]\{{[^{{}}0-9][^{{}}]*\}}|_\{{[0-9]+\}}|(?![²³⁴])[\w.])*"
_NAME += rf"(?:\s*/\s*{_SCALE}[\w{{}}^]*)?"
_INTERVALS = (
    r"[\[(](.+?)\s*(?:;|,\s)\s*(.+)[\])]",  # first, since the ends may have decimal commas
    r"[\[(](.+?)\s*,(.+)[\])]",
    rf"(.+?)\s*{_BELOW}\s*{_NAME}\s*{_BELOW}\s*(.+)",
    r"(.+?)\s*(?:;|,\s|,(?=[+-])|\sto\s|\.\.\.?|…)\s*(.+)",
    r"(-?[0-9]*\.[0-9]+),([0-9.]+)",  # beside a decimal point, the comma is no decimal one
    rf"(-{_DIGITS})(?:\s*&\s*|\s*\+|\s+)({_DIGITS})",  # a size is never negative, so these are two ends
)
_SIZE = re.compile(rf"(?:±|\\pm|\+/?-|(?:\|{_NAME}\|)?\s*{_BELOW})\s*(.+)")
_COMMON_FACTOR = re.compile(r"([\[(].+[\])])\s*(?:[*x]|\\times|\\cdot)\s*(10\s*(?:\^.+|[⁻⁰¹²³⁴-⁹]+))")
_UNIT = re.compile(
    r"(?:\\[,;: ]|\s)*(?P<per>/\s*)?(?:\\(?:mathrm|text)\{\s*)?(?P<name>[GT]eV)\}?"
    r"\s*(?:\^|\*\*)?\s*[{(]?(?P<power>[-⁻]?[0-9⁰¹²³⁴-⁹]{1,2})?[})]?\s*$"
)


class Interval(NamedTuple):
    low: float
    high: float

    @property
    def far(self) -> float:
        """The end that is larger in size."""
        return self.low if abs(self.low) > abs(self.high) else self.high


def read_interval(limit: Any) -> Interval:
    """Its ends with their signs. One size x stands for the interval from -x to x."""
    if isinstance(limit, str):
        ends = split_ends(limit)
    elif isinstance(limit, list | tuple) or getattr(limit, "ndim", 0) == 1:
        ends = list(limit)
    else:
        ends = [limit]
    values = [number(each) for each in ends]
    if len(values) == 1 and values[0].is_positive:
        values = [-values[0], values[0]]
    elif len(values) == 1:
        raise InputError(_NO_LIMIT)
    if len(values) != 2 or not all(each.is_real for each in values) or not values[0] < values[1]:
        raise InputError("An interval is two real numbers, the lower first, as in [-0.5, 1.2].")
    if not all(1 / RANGE < abs(each) < RANGE for each in values if each):
        raise InputError(_NO_LIMIT)
    return Interval(float(values[0]), float(values[1]))


def read_limit(limit: Any) -> tuple[float, ...]:
    """The sizes of its ends, the larger first. A contact bound does not depend on the sign of a single coefficient."""
    return tuple(sorted({abs(each) for each in read_interval(limit) if each}, reverse=True))


def signed_factors(limit: Any, value: complex) -> list[float]:
    """The factors that take a value to the ends of an interval. One size, or a complex value, keeps its phase."""
    one_size = len(split_ends(limit)) == 1 if isinstance(limit, str) else np.size(limit) == 1
    if one_size or value.imag:
        return [read_limit(limit)[0] / abs(value)]
    return [end / value.real for end in read_interval(limit) if end]


def split_ends(text: str) -> list[str]:
    """The two ends of an interval, or else the one size."""
    plain = clean(text, "The limit").strip()
    check("digits", len(plain), "The length of the limit")
    if re.search("[GT]eV", plain):
        raise InputError("Give this limit without its unit, in the unit that is set for the coefficients.")
    if (scaled := _COMMON_FACTOR.fullmatch(plain)) and len(bare := split_ends(scaled[1])) == 2:
        return [f"{end} * {scaled[2]}" for end in bare]
    if (ends := re.fullmatch("([1-9][0-9]*),([1-9][0-9]*)", plain)) and int(ends[1]) < int(ends[2]):
        raise Ambiguous.between(
            f"The limit {plain} is one size or two ends", [ends.expand(r"\1.\2"), f"[{ends[1]}, {ends[2]}]"]
        )
    for pattern in _INTERVALS:
        if (match := re.fullmatch(pattern, plain)) and not re.fullmatch(r"\([0-9]+,[0-9]+\)", plain):
            return [match[1], match[2]]
    size = _SIZE.fullmatch(plain)
    if re.search(r"[0-9.](?:\s*[-+±&]|\s*\\pm|\s+[0-9.]|\^\{\+)", size[1] if size else plain):
        # Read as arithmetic, a range or a value with errors would pass for one size.
        raise InputError(
            f"{quote(text.strip())} is no single size. For a range, or a value with errors, give the two ends of "
            "the interval that you mean, as in [-0.5, 1.2]."
        )
    return [text.strip()[size.start(1) :] if size else text]


def split_unit(limit: Any) -> tuple[Any, str]:
    """The limit without the unit that ends its text, and that unit, spelled as TeV^-4. With no unit, that is empty."""
    if not isinstance(limit, str):
        return limit, ""
    plain = clean(limit, "The limit")
    check("digits", len(plain.strip()), "The length of the limit")
    if not (match := _UNIT.search(plain.rstrip())):
        return limit, ""
    power = int(unicodedata.normalize("NFKC", match["power"] or "1").replace("−", "-"))
    return limit[: match.start()].strip("$ "), f"{match['name']}^{-power if match['per'] else power}"
