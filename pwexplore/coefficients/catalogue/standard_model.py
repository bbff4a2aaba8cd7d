"""The Standard Model's gauge and Yukawa couplings, as named terms. They are no part of the catalogue's list."""

import re
from dataclasses import replace

from ...operators.exchange.parts import GAUGE_COUPLINGS
from ...operators.operator import Operator

# With the sign and the order of the flavours that the Warsaw basis has, so m = y v/√2.
_YUKAWAS = {
    "Yu": "-(qbar[i,a,p] u[a,r]) eps[i,j] Hbar[j] + h.c.",
    "Yd": "-(qbar[i,a,p] d[a,r]) H[i] + h.c.",
    "Ye": "-(lbar[i,p] e[r]) H[i] + h.c.",
}
_BY_PARTICLE = {"yt": ("Yu", 3), "yc": ("Yu", 2), "yb": ("Yd", 3), "ys": ("Yd", 2), "ytau": ("Ye", 3), "ymu": ("Ye", 2)}
GAUGE_VALUES = {"g1": "0.36", "g2": "0.63", "g3": "1.06"}  # at about 1 TeV


def standard_term(name: str) -> Operator | None:
    """g1, g2, g3, a Yukawa matrix such as Yu, an entry such as Yu_33, or a particle's such as yt."""
    if name in GAUGE_COUPLINGS:
        return Operator(name, name=name)
    if name in _BY_PARTICLE:
        matrix, generation = _BY_PARTICLE[name]
        return Operator(re.sub(r"[pr]\]", f"{generation}]", _YUKAWAS[matrix]), name=name)
    match = re.fullmatch(r"(Y[ude])(?:_([0-9]+))?", name)
    if not match:
        return None
    whole = Operator(_YUKAWAS[match[1]], name=match[1])
    return replace(whole[tuple(map(int, match[2]))], name=name) if match[2] else whole


def standard_names(search: str) -> list[str]:
    """Those that a search asks for, by a name or by what they are."""
    words = " ".join(search.lower().split()).removesuffix("s")
    if words in ("yukawa", "yukawa coupling"):
        return ["yt", "yb", "ytau", *_YUKAWAS]
    if words == "gauge coupling":
        return list(GAUGE_COUPLINGS)
    return [search.strip()] if standard_latex(search.strip()) else []


def standard_latex(name: str) -> str:
    """The symbol of one of those terms, and nothing for any other name."""
    if name in GAUGE_COUPLINGS:
        return f"g_{{{name[1]}}}"
    if name in _BY_PARTICLE:
        return "y_{" + {"ytau": r"\tau", "ymu": r"\mu"}.get(name, name[1:]) + "}"
    match = re.fullmatch(r"Y([ude])(?:_([1-3]{2}))?", name)
    return f"Y_{{{match[1]}}}" + (f"^{{{match[2]}}}" if match[2] else "") if match else ""
