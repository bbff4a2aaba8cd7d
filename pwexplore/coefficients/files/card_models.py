"""The model that a param card belongs to, and the parameter that each of its entries is."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from ...support.errors import InputError, quote
from ..catalogue.codes.dictionaries import CODES, QUARTIC, SMEFTSIM, CodeParameter, parameters_of
from ..catalogue.codes.naming import WHERE_TO_NAME
from .les_houches import CardLine

Place = tuple[str, tuple[int, ...]]  # a block and the indices in it
# They hold the Standard Model's inputs and the generator's settings, and no coefficient.
_STANDARD_BLOCKS = ("mass", "sminputs", "yukawa", "ckmblock", "wolfenstein", "loop", "renor", "switches")
_MERGED = re.compile(r"set of param\s*:(.*)", re.I)


def scale_place(code: str) -> Place | None:
    """Where Λ stands. The quartic models have none, and give their coefficients in GeV^-4."""
    if code in QUARTIC:
        return None
    return ("smeftcutoff", (1,)) if code in SMEFTSIM else ("dim6", (1,))


@cache
def _places(code: str) -> dict[Place, CodeParameter]:
    return {(each.block, (each.number,)): each for each in parameters_of(code).values() if each.block}


def fitting_codes(lines: Sequence[CardLine], given: str | None) -> list[str]:
    """The codes that the card can belong to. If there are several, they all read it alike."""
    lines = [each for each in lines if each.block not in _STANDARD_BLOCKS]
    blocks = {each.block for each in lines}
    related = [code for code in CODES if blocks & {block for block, _ in _places(code)}]
    if not related:
        raise _unknown_model(blocks)
    if given and given not in related:
        raise InputError(f"The card is none of {given}. Its blocks are those of {' or '.join(related)}.")
    conflicts = {code: _conflicts(lines, code) for code in ([given] if given else related)}
    if all(conflicts.values()):
        others = [code for code in related if not _conflicts(lines, code)]
        advice = f"Its comments fit {' or '.join(others)}." if others else "Mend the index or the comment."
        nearest = min(conflicts, key=lambda code: (len(conflicts[code]), len(_strays(lines, code))))
        raise InputError(f"{conflicts[nearest][0]} {advice}")
    # A restriction drops entries and adds none, so only an entry that a model lacks speaks against it.
    strays = {code: len(_strays(lines, code)) for code in conflicts if not conflicts[code]}
    codes = [code for code in strays if strays[code] == min(strays.values())]
    if len(codes) > 1 and not _read_alike(lines, codes):
        raise InputError(
            f"The card fits {' and '.join(codes)}, and its comments do not tell which it is. "
            f"Name its model {WHERE_TO_NAME}."
        )
    return codes


def _unknown_model(blocks: set[str]) -> InputError:
    seen = f"Its other blocks are {quote(', '.join(sorted(blocks)).upper(), 80)}. " if blocks else ""
    older = "The block FRBlock is that of SMEFTsim 2, among others. " if "frblock" in blocks else ""
    return InputError(
        f"This Les Houches card holds no coefficients of a model that we know. {seen}{older}"
        "Cards of SMEFTsim 3, SMEFT@NLO, dim6top and the quartic gauge models are read; give any others by name."
    )


def _strays(lines: Sequence[CardLine], code: str) -> list[CardLine]:
    known = _places(code).keys() | {scale_place(code)}
    return [each for each in lines if (each.block, each.indices) not in known]


def _read_alike(lines: Sequence[CardLine], codes: Sequence[str]) -> bool:
    def meaning(code: str) -> list[tuple[str, str] | None]:
        used = [each for each in lines if each.value and (each.block, each.indices) != scale_place(code)]
        found = (_places(code).get((each.block, each.indices)) for each in used)
        return [(each.name, each.definition) if each else None for each in found]

    # With no coefficient in it, a block DIM6 can as well be that of EWdim6, whose first entry is one.
    return all(meaning(code) == meaning(codes[0]) for code in codes) and bool(meaning(codes[0]) or codes[0] in SMEFTSIM)


def _conflicts(lines: Sequence[CardLine], code: str) -> list[str]:
    found = []
    for each in lines:
        place, called = (each.block, each.indices), _called(each)
        if place == scale_place(code):
            name, fits = "the scale Λ", not called or called.lower().startswith("lambda")
        elif place in _places(code):
            name = _places(code)[place].name
            fits = called.lower() in ("", name.lower())
        else:
            continue
        if not fits:
            found.append(
                f"Line {each.line} of the card calls {each.place} {quote(called)}, and in {code} it is {name}."
            )
    return found


def _called(line: CardLine) -> str:
    """The name that a comment opens with, or nothing where it is a remark."""
    if merged := _merged_names(line):
        return next(iter(merged))
    # MadGraph may put mdl_ before a name, and __2 after one that differs from another in letter case alone.
    match = re.match(r"(?:mdl_)?([A-Za-z]\w*?)(?:__[0-9]+)?\b\s*(.?)", line.comment[:200], re.I)
    if not match:
        return ""
    looks_like_one = match[2] in ("", ":") and re.match("c|f[smt][0-9]|delta|lambda", match[1], re.I)
    return match[1] if looks_like_one or match[1].lower() in _all_names() else ""


@cache
def _all_names() -> frozenset[str]:
    return frozenset(name.lower() for code in CODES for name in parameters_of(code))


def _merged_names(line: CardLine) -> dict[str, int]:
    """MadGraph merges parameters that a restriction gave one size, and writes `set of param :1*cHW, -1*cHB`."""
    merged = _MERGED.match(line.comment)
    return {name: int(sign) for sign, name in re.findall(r"(-?1)\*(?:mdl_)?(\w+)", merged[1])} if merged else {}


def parameter_values(lines: Sequence[CardLine], code: str) -> dict[str, Decimal]:
    """Each parameter's value as the card writes it, zeros included."""
    lines = [each for each in lines if each.block not in _STANDARD_BLOCKS]
    if lost := [each for each in _strays(lines, code) if each.value]:
        listed = [f"{quote(_called(each))} ({each.place})" if _called(each) else each.place for each in lost[:8]]
        more = f" and {len(lost) - 8} more" if len(lost) > 8 else ""
        raise InputError(
            f"The card sets {', '.join(listed)}{more}, for which we have no operator in {code}. "
            "Set that to zero to bound the rest, or give its operator as a term of its own."
        )
    placed = [(each, _places(code)[place]) for each in lines if (place := (each.block, each.indices)) in _places(code)]
    values = {parameter.name: line.value for line, parameter in placed}
    by_lower_case = {name.lower(): name for name in parameters_of(code)}
    for line, _ in placed:
        merged = list(_merged_names(line).items())
        for name, sign in merged[1:]:
            value = line.value * sign * merged[0][1]
            if name.lower() not in by_lower_case or values.setdefault(by_lower_case[name.lower()], value) != value:
                raise InputError(
                    f"Line {line.line} of the card ties {quote(name)} to its value, and in {code} that is no "
                    "parameter, or the card gives it another value. Mend the comment."
                )
    return values
