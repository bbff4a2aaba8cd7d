"""The units that a table states in its title, its headings or its rows."""

import re
from decimal import Decimal
from typing import NamedTuple

from ....support.errors import InputError, quote

_POWER = r"(?:\^|\*\*)?\s*[{(]?\s*(?P<power>[-+]?[0-9])\s*(?:\}|(?<=\(..)\))?"
_TEN = r"(?:[×x*]|\\times)?\s*(?<![0-9.])(?:10\s*\^\s*\{?|10(?=-)|1[eE])(?P<ten>[-+]?[0-9]{1,2})\}?"
_UNIT = re.compile(
    rf"(?:{_TEN}\s*)?(?P<per>(?:(?<![0-9.])1\s*)?/\s*)?(?<![A-Za-z])(?P<name>[MGT]eV)(?![A-Za-z])\}}?(?:{_POWER}(?![0-9]))?",
    re.I,
)
_SCALE = re.compile(r"(?<![A-Za-z])(?:Λ|Lambda)\s*=\s*(?P<size>[0-9.]+|\w+)\s*(?P<name>[GT]eV)?", re.I)
_OVER_SCALE = re.compile(r"\s*/\s*\{?(?:Λ|(?i:Lambda)|L(?=\^|[0-9]))\}?(?:\s*(?:\^|\*\*)?\s*\{?([0-9])\}?)?")
_FACTOR = (
    rf"{_TEN}|[×*]\s*10+\b|(?<!\w)[×x] ?[0-9][0-9.]*|(?<![0-9])/ ?10+(?![0-9.])|\bG_?\{{?F\b|\|[cC]\|\^|"
    r"\bv\s*\^?\s*\{?[24]\}?\s*/|[\[(](?:in )?%[\])]"
    r"|(?i:\bin (?:%|per ?cent|per ?mille?)|\b(?:multiplied|divided|(?:re)?scaled) by|\bunits of [0-9.]+)"
)
# A scale other than 1 TeV within the unit, as in (10 TeV)^-2 or (3 TeV/Λ)^2, and units that nothing here converts.
_OTHER_SCALE = r"\((?!1 ?TeV)[0-9.]+ ?[MGT]eV ?(?:\)\^\{?-?[0-9]|\)-[0-9]|/ ?Λ)|\b[kP]?eV ?\^?\{?-[0-9]"
_ENERGY = (
    r"(?i)(?<![a-z])(?:Λ|lambda|mass\b|1 ?/ ?\\?(?:sqrt|√)|u_?\{?bound|cut-?off)|^unitarity|unitarity (?:bound|limit)"
)
_IN_TEV = {"mev": -6, "gev": -3, "tev": 0}  # as powers of ten


class StatedUnit(NamedTuple):
    """10^ten name^power."""

    name: str  # in lower case
    power: int
    ten: int

    @property
    def in_tev(self) -> Decimal:
        return Decimal(1).scaleb(self.ten + _IN_TEV[self.name] * self.power)

    def __str__(self) -> str:
        return (f"10^{self.ten} " if self.ten else "") + f"{self.name[0].upper()}eV^{self.power}"


def _stated(match: re.Match[str]) -> StatedUnit:
    power = int(match["power"] or 1) * (-1 if match["per"] else 1)
    return StatedUnit(match["name"].lower(), power, int(match["ten"] or 0))


def stated_units(text: str) -> set[StatedUnit]:
    """Each unit in some text. An energy, as in "13 TeV", is no unit of a column."""
    found = set()
    for match in _UNIT.finditer(text):
        unit = _stated(match)
        if unit.power != 1 or not re.search(r"[0-9]\s*$", text[: match.start()]):
            found.add(unit)
    return found


def without_units(text: str) -> str:
    return " ".join(re.sub(r"[\[({]\s*(?:in\s*)?[\])}]|\sin\s*$", "", _UNIT.sub("", text)).split()).strip(" ,")


def names_an_energy(heading: str) -> bool:
    """As the heading of a bound on Λ does, or that of a paper's own unitarity bound."""
    rest = _SCALE.sub("", without_scale(heading))
    powers = {unit.power for unit in stated_units(heading)}
    return 1 in powers or bool(re.search(_ENERGY, rest) and not powers)


def scale_power(name: str) -> int | None:
    """The 4 of f/Λ⁴."""
    match = _OVER_SCALE.search(name)
    return int(match[1] or 1) if match else None


def without_scale(name: str) -> str:
    return _OVER_SCALE.sub("", name).strip()


def column_as_remarks(heading: str, cells: list[str]) -> list[str]:
    """What a column of factors, or one with the same Λ in each row, says of the unit."""
    if re.fullmatch(r"(?i)(?:scale |scaling )?factor|scale|scaling|multiplier", heading):
        return [
            f"scaled by {cell}" for cell in cells if re.search("[0-9]", cell) and not re.fullmatch(r"1(\.0*)?", cell)
        ]
    if re.fullmatch("Λ|(?i:Lambda)", without_units(heading)) and len(set(cells)) == 1:
        unit = _UNIT.search(heading)
        return [f"Λ = {cells[0]} {unit[0] if unit else ''}"]
    return []


def refuse_factors(text: str, has_unit: bool) -> None:
    """A factor apart from the unit may have been applied to the values, or be still to apply."""
    rest = _UNIT.sub("", text)
    if match := re.search(_FACTOR, rest) or re.search(_OTHER_SCALE, text):
        raise InputError(
            f"The unit of the limits is in doubt: the table has the factor {quote(match[0].strip())}, in "
            f"{quote(text, 60)}. Write a power of ten beside the unit, as in [10^-3 TeV^-2], or convert the values."
        )
    for match in _SCALE.finditer(text):
        is_one_tev = (match["size"].rstrip(".").removesuffix(".0"), (match["name"] or "").lower())
        if not has_unit and is_one_tev not in (("1", "tev"), ("1000", "gev")):
            raise InputError(
                f"The unit of the limits is in doubt: the table has {quote(match[0].strip())}, and a value is read as "
                "c/Λ^(d-4). Divide the values by that power of Λ, and state their unit, as in [TeV^-2]."
            )
