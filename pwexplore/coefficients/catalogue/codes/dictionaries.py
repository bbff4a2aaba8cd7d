"""The codes, and the tables of their parameters.

A table's row names the codes that share it, the block and index in a MadGraph card, the parameter, and its definition
as `definitions.py` reads it. A row with `flavours` is a family: each of them takes the place of `{}` in the name and in
the definition, and the index counts up. `as ceHRe` repeats the flavours of that earlier row.
"""

import re
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ....support.errors import InputError, quote

SMEFTSIM = tuple(f"SMEFTsim {scheme}" for scheme in ("general", "U35", "MFV", "top", "topU3l"))
QUARTIC = ("Eboli20", "Eboli21", "aqgc")
CODES = (*SMEFTSIM, "SMEFT@NLO", "dim6top", "SMEFiT", *QUARTIC)
_TABLES = {"smeftsim.tsv": "SMEFTsim ", "top_fits.tsv": "", "quartic.tsv": ""}  # with what its codes' names leave out


class CodeParameter(NamedTuple):
    code: str
    name: str
    block: str  # in lower case, or empty for a code with no card
    number: int  # its index in the block
    definition: str


def read_code(text: Any) -> str:
    """A code's name in any letter case, or the name of its UFO model, such as SMEFTsim_top_MwScheme_UFO."""
    folded = _folded(text) if isinstance(text, str) else ""
    for code in CODES:
        if folded == _folded(code):
            return code
    if kinds := [code for code in CODES if folded in ("smeftsim", "eboli") and _folded(code).startswith(folded)]:
        raise InputError(f"{quote(text)} is several models, whose names differ. Choose one: {', '.join(kinds)}.")
    raise InputError(f"The code {quote(text)} is unknown. The names can be those of {', '.join(CODES)}.")


def _folded(text: str) -> str:
    model = re.sub(r"(?<=ufo)-.*|(?<=scheme)-.*|(?<=nlo)-.*", "", text[:100].lower())  # without its restriction
    plain = re.sub(r"[\s_-]", "", model).replace("@", "at").replace("é", "e")
    return re.sub(r"((mw|alpha)scheme|(?<=top)lo)?(ufo)?$", "", plain)


def parameters_of(code: str) -> dict[str, CodeParameter]:
    return _tables()[code]


def namesakes(name: str) -> list[CodeParameter]:
    """The parameter with exactly this name in each code that has one."""
    return [_tables()[code][name] for code in CODES if name in _tables()[code]]


@cache
def _tables() -> dict[str, dict[str, CodeParameter]]:
    found: dict[str, dict[str, CodeParameter]] = defaultdict(dict)
    for file, opening in _TABLES.items():
        lines = Path(__file__).with_name(file).read_text(encoding="utf-8").splitlines()
        orders: dict[str, list[str]] = {}
        for line in [line for line in lines if not line.startswith("#")][1:]:
            codes, block, index, name, definition, *more = line.split("\t")
            flavours = more[0].split() if more else [""]
            if flavours[0] == "as":
                flavours = orders[flavours[1]]
            orders[name.format("")] = flavours
            place, first = ("", 0) if block == "-" else (block.lower(), int(index))
            for code in (opening + each for each in codes.split()):
                for step, each in enumerate(flavours):
                    parameter = CodeParameter(code, name.format(each), place, first + step, definition.format(each))
                    found[code][parameter.name] = parameter
    return dict(found)
