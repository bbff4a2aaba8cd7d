"""The Standard Model's gauge and Yukawa couplings, as named terms. They are no part of the catalogue's list."""

import re
from dataclasses import replace

from ...operators.exchange.parts import GAUGE_COUPLINGS
from ...operators.operator import Operator
from ...support.errors import Ambiguous, InputError, quote
from .spellings import plain

# With the sign and the order of the flavours that the Warsaw basis has, so m = y v/√2.
_YUKAWAS = {
    "Yu": "-(qbar[i,a,p] u[a,r]) eps[i,j] Hbar[j] + h.c.",
    "Yd": "-(qbar[i,a,p] d[a,r]) H[i] + h.c.",
    "Ye": "-(lbar[i,p] e[r]) H[i] + h.c.",
}
_BY_PARTICLE = {"yt": ("Yu", 3), "yc": ("Yu", 2), "yb": ("Yd", 3), "ys": ("Yd", 2), "ytau": ("Ye", 3), "ymu": ("Ye", 2)}
GAUGE_VALUES = {"g1": "0.36", "g2": "0.63", "g3": "1.06"}  # at about 1 TeV

# As papers write them, once `_bare` has taken the TeX away.
_OTHER_NAMES = {
    **dict.fromkeys(["g'", "g_Y", "gY", "gp"], "g1"),
    **dict.fromkeys(["g_W", "gW", "g_w", "gw", "g_L", "gL"], "g2"),
    **dict.fromkeys(["g_s", "gs", "g_S", "gS"], "g3"),
    **dict.fromkeys(["ytop", "y_top"], "yt"),
    **{f"g_{name[1]}": name for name in GAUGE_COUPLINGS},
    **{f"{letter}{name[1:]}": name for name in _BY_PARTICLE for letter in ("y_", "Y_", "Y")},
}
_MATRIX = re.compile(r"([Yy])[_^]?([ude])(?:[_^,]?([0-9]+))?")
_LONGEST = 60  # characters in a name


def _bare(text: str) -> str:
    """y_tau for $y_{\\tau}$, and Y_u_33 for (Y_u)_{33}."""
    text = re.sub(r"\^\s*\{?\s*\\prime|[′’]", "'", plain(text)) if len(text) <= _LONGEST else ""
    text = re.sub(r"(?<=[_^])\s+|\s+(?=[_^}])|(?<=[{,])\s+", "", text)
    return re.sub(r"[\\{}()\[\]]", "", text.replace("τ", "tau").replace("μ", "mu"))


def standard_name(text: str) -> str:
    """Our name for a spelling such as y_t, g' or Y_u^{33}, and nothing for any other text."""
    bare = _bare(text)
    if bare in GAUGE_COUPLINGS or bare in _BY_PARTICLE:
        return bare
    match = _MATRIX.fullmatch(bare)
    if match and (match[1] == "Y" or match[3]):
        return f"Y{match[2]}" + (f"_{match[3]}" if match[3] else "")
    return _OTHER_NAMES.get(bare, "")


def standard_term(text: str) -> Operator | None:
    """g1, g2, g3, a Yukawa matrix such as Yu, an entry such as Yu_33, or a particle's such as yt."""
    name = standard_name(text)
    if not name:
        return None
    return replace(_term(name), name=name, notes=() if name == text else (f"{text} was read as {name}.",))


def _term(name: str) -> Operator:
    if name in GAUGE_COUPLINGS:
        return Operator(name)
    if name in _BY_PARTICLE:
        matrix, generation = _BY_PARTICLE[name]
        return Operator(re.sub(r"[pr]\]", f"{generation}]", _YUKAWAS[matrix]))
    matrix, _, flavours = name.partition("_")
    whole = Operator(_YUKAWAS[matrix], name=matrix)
    return whole[tuple(map(int, flavours))] if flavours else whole


def check_not_in_doubt(text: str) -> None:
    """Refuse a name that papers give to more than one of these terms."""
    bare = _bare(text)
    if bare == "g":
        raise Ambiguous.between("Papers write g for the coupling of SU(2), and for that of SU(3).", ["g2", "g3"])
    if (match := _MATRIX.fullmatch(bare)) and not standard_name(text):
        cause = f"{quote(text)} may be the coupling of the first generation, or the whole matrix."
        raise Ambiguous.between(cause, [f"Y{match[2]}_11", f"Y{match[2]}"])
    if re.fullmatch("(alpha|α|a)_?[sS]", bare):
        raise InputError(f"{quote(text)} is no term. Give the gauge coupling g3, which is the root of 4π times it.")


def standard_names(search: str) -> list[str]:
    """Those that a search asks for, by a name or by what they are."""
    words = " ".join(search.lower().split()).removesuffix("s")
    if words in ("yukawa", "yukawa coupling"):
        return ["yt", "yb", "ytau", *_YUKAWAS]
    if words == "gauge coupling":
        return list(GAUGE_COUPLINGS)
    name = standard_name(search.strip())
    return [name] if standard_latex(name) else []


def standard_latex(name: str) -> str:
    """The symbol of one of those terms, and nothing for any other name."""
    if name in GAUGE_COUPLINGS:
        return f"g_{{{name[1]}}}"
    if name in _BY_PARTICLE:
        return "y_{" + {"ytau": r"\tau", "ymu": r"\mu"}.get(name, name[1:]) + "}"
    match = re.fullmatch(r"Y([ude])(?:_([1-3]{2}))?", name)
    return f"Y_{{{match[1]}}}" + (f"^{{{match[2]}}}" if match[2] else "") if match else ""
