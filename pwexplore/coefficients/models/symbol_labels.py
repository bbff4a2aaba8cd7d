"""How the symbols of a formula are shown. A user's symbols stay the user's, and no two read alike."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping

import sympy as sp

from ...support import tex
from ...support.sheet import Formula
from ..given import Term
from ..labels import term_coefficient
from .symbol_names import NAME, name_latex

Labels = Mapping[sp.Symbol, Formula]
_CONSTANTS = ("i", "I", "E", "pi", "π")


def symbol_labels(symbols: Iterable[sp.Symbol], terms: Mapping[sp.Symbol, Term]) -> dict[sp.Symbol, Formula]:
    """`terms` has the symbols that this package made for listed terms. Those alone are typeset as coefficients."""
    typeset = {}
    for symbol in symbols:
        known = term_coefficient(terms[symbol], "") if symbol in terms else ""
        typeset[symbol] = known or name_latex(symbol.name)
    counts = Counter(typeset.values())
    labels = {}
    for symbol, latex in typeset.items():
        text = symbol.name if symbol in terms else _as_word(symbol.name)
        labels[symbol] = Formula(text, latex if latex and counts[latex] == 1 else "{" + tex.text(text) + "}")
    return labels


def _as_word(name: str) -> str:
    """In quotes, if it would read as a constant, a number or several things."""
    if (NAME.fullmatch(name) or re.fullmatch(r"[^\W\d][\w.']*", name)) and name not in _CONSTANTS:
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable()).replace("  ", r" \u0020")  # pages merge spaces
