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

Labels = Mapping[sp.Symbol, Formula]
_GREEK = {name: letter for letter, name in tex.GREEK.items()} | {"lamda": "λ"}
_CONSTANTS = ("i", "I", "E", "pi", "π")


def symbol_labels(symbols: Iterable[sp.Symbol], terms: Mapping[sp.Symbol, Term]) -> dict[sp.Symbol, Formula]:
    """`terms` has the symbols that this package made for listed terms. Those alone are typeset as coefficients."""
    typeset = {}
    for symbol in symbols:
        known = term_coefficient(terms[symbol], "") if symbol in terms else ""
        typeset[symbol] = known or _letter(symbol.name)
    counts = Counter(typeset.values())
    labels = {}
    for symbol, latex in typeset.items():
        text = symbol.name if symbol in terms else _as_word(symbol.name)
        labels[symbol] = Formula(text, latex if latex and counts[latex] == 1 else "{" + tex.text(text) + "}")
    return labels


def _as_word(name: str) -> str:
    """In quotes, if it would read as a constant, a number or several things."""
    if re.fullmatch(r"[^\W\d][\w.']*", name) and name not in _CONSTANTS:
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable()).replace("  ", r" \u0020")  # pages merge spaces


def _letter(name: str) -> str:
    """l3 or lambda_3 as a letter with a subscript, and nothing for a name of any other form."""
    match = re.fullmatch(r"\\?([^\W\d_]+)(?:_?([0-9]+)|_([A-Za-z0-9]+)|_\{([A-Za-z0-9]+)\})?", name)
    if not match or name in ("i", "pi", "π"):
        return ""
    letter, index = _GREEK.get(match[1], match[1]), match[2] or match[3] or match[4]
    if len(letter) > 1 or not (letter.isascii() or letter in tex.GREEK):
        return ""
    return (letter if letter.isascii() else tex.text(letter)) + (f"_{{{index}}}" if index else "")
