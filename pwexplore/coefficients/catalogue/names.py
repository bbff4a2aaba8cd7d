"""The catalogue entry that a name stands for, in our spelling or in that of papers and SMEFTsim."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

import sympy as sp

from .codes.definitions import entry_factors
from .codes.dictionaries import SMEFTSIM, CodeParameter, namesakes
from .entries import entries
from .spellings import Spelling, code_spelling, indices, plain, spellings, with_h, without_scale

THREE_FIELD = ("G", "Gtilde", "W", "Wtilde")  # the entries that a bound without exchange leaves out
_LONGEST = 80  # characters in a name
_WITHOUT_DERIVATIVES = {"H6": "H6D2", "H4": "H4D4"}  # Murphy prints these as Q_{H^6}^{(1)} and Q_{H^4}^{(1)}
_QUARTIC = re.compile(r"(?:[fF]|[OLC](?=_\{[SMT],))_?\{*([SMTsmt])\}?[,_]?\{?([0-9]+)\}*(?:[,^_]?\{*(odd)\}*)?")


class Name(NamedTuple):
    family: str  # an entry of the catalogue
    flavours: str = ""  # digits
    part: str = ""  # "Re" or "Im", in a name of SMEFTsim

    def __str__(self) -> str:
        return f"{self.family}_{self.flavours}" if self.flavours else self.family


def read_name(text: str) -> Name | None:
    """The entry that a name such as phie_12, cHeRe12 or C_{\\varphi e}^{12} stands for, if it has one reading."""
    found = readings(text)
    return found[0] if len(found) == 1 and not code_dependent(text) else None


def is_ours(text: str) -> bool:
    """Whether it is spelled as the catalogue spells its names."""
    family, mark, digits = text.partition("_")
    return family in entries() and (not mark or bool(re.fullmatch("[0-9]+", digits)))


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[Name, ...]:
    """Every entry that the text can be a spelling of."""
    text = text.strip()
    if is_ours(text):
        return (Name(*text.split("_")),)
    if len(text) > _LONGEST:
        return ()
    bare, power = without_scale(plain(text))
    if power is not None and bare in entries():
        found = {Name(bare)}
    elif quartic := quartic_name(text):
        found = {Name(quartic)} if quartic in entries() else set()
    else:
        found = {name for each in spellings(bare) for name in _names(each)}
    return tuple(sorted(name for name in found if power in (None, dimension_of(name.family) - 4)))


def quartic_name(text: str) -> str | None:
    """FT0 for fT0 or f_{T,0}/Λ^4, whether or not the catalogue has that number."""
    bare, power = without_scale(plain(text[:_LONGEST]))
    match = _QUARTIC.fullmatch(re.sub(r"(?<![0-9])\s+|\s+(?![0-9])", "", bare))
    return f"F{match[1].upper()}{match[2]}{match[3] or ''}" if match and power in (None, 4) else None


def dimension_of(family: str) -> int:
    return entries()[family].dimension


def _names(spelling: Spelling) -> list[Name]:
    has_superscript = any(each.bracketed for each in spelling.digits)
    stem = _WITHOUT_DERIVATIVES.get(spelling.stem, spelling.stem) if has_superscript else spelling.stem
    families = _stems().get(stem, {})
    if not families:
        return []
    first = next(iter(families.values()))
    count = len(entries()[first].fermions)
    found = indices(spelling, list(families), count)
    # A real or an imaginary part belongs to one entry.
    whole = [each for each in found if each.flavours or not spelling.part]
    return [Name(families[each.superscript], each.flavours, spelling.part) for each in whole]


def families_with_stem(text: str) -> list[str]:
    """The entries that a name could be, whatever its digits are."""
    if len(text) > _LONGEST:
        return []
    cuts = spellings(without_scale(plain(text))[0])
    found = [list(_stems()[each.stem].values()) for each in cuts if each.stem in _stems()]
    return found[-1] if found else []


def stem_and_superscript(family: str) -> tuple[str, str]:
    """phiq and 3 for phiq3, and H6D2 and 1 for H6D2.1. In Murphy's names any other digit is a power."""
    if family in entries() and entries()[family].murphy:
        stem, _, superscript = family.partition(".")
        return stem, superscript
    stem = family.rstrip("0123456789")
    return stem, family[len(stem) :]


@cache
def _stems() -> dict[str, dict[str, str]]:
    """For each stem, with H for the Higgs field, the family that each superscript gives."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for family in entries():
        if not family.startswith("F"):
            stem, superscript = stem_and_superscript(family)
            found[with_h(stem)][superscript] = family
    return {**found, "HDD": {"": "phiD"}, "HWBtilde": {"": "phiWtildeB"}}


def code_dependent(text: str) -> list[CodeParameter]:
    """The parameters of other codes that the text names, unless it means one catalogue entry in them all."""
    text = text.strip()
    if text.partition("_")[0] in entries() or len(text) > _LONGEST:
        return []
    bare = without_scale(plain(text))[0]
    found = readings(text) or readings(bare)
    if found and not found[0].part:
        theirs = namesakes(bare)  # with scripts, as in O_{ee}^{1122}, it is a paper's notation and no code's
    else:
        smeftsim, other = (namesakes(code_spelling(bare, smeftsim=each)) for each in (True, False))
        theirs = [each for each in smeftsim if each.code in SMEFTSIM] + [e for e in other if e.code not in SMEFTSIM]
    if len(found) == 1 and all(_agrees(found[0], each) for each in theirs):
        return []
    return theirs


def _agrees(name: Name, parameter: CodeParameter) -> bool:
    if name.family.startswith("F"):
        return True  # the catalogue has this name itself
    if not name.flavours and name.family in entries() and entries()[name.family].fermions:
        return parameter.code in SMEFTSIM  # cHl3 is the whole flavour array, for which the user states the flavours
    factor = sp.I if name.part == "Im" else 1
    sign = -1 if name.family == "phiud" else 1  # SMEFTsim's WCxf basis has the plus that its UFO models lack
    return entry_factors(parameter.definition) == {str(name): sign * factor}


def is_known(text: str) -> bool:
    return read_name(text) is not None
