"""A catalogue name in mathematics, as papers print it."""

import re

from ...support import tex
from .entries import entries
from .names import read_name, stem_and_superscript
from .standard_model import standard_latex


def coefficient_latex(name: str, letter: str = "C") -> str:
    """The symbol for a catalogue name, such as C with the subscript φ□ for phiBox. Nothing for any other text."""
    found = read_name(name)
    if found is None:
        return standard_latex(name)
    stem, number = found.family, ""
    if entries()[found.family].wcxf:
        stem, number = stem_and_superscript(found.family)
        stem = re.sub(r"([GWB])tilde", r"\\tilde{\1}", stem).replace("phi", r"\varphi ").replace("Box", tex.BOX)
    elif entries()[found.family].murphy:
        stem, number = stem_and_superscript(found.family)
        stem = re.sub(r"([0-9])", r"^{\1}", stem)
    elif re.fullmatch(r"F[SMT][0-9](odd)?", stem):
        stem = f"{stem[1]},{stem[2]}" + (r",\mathrm{odd}" if stem.endswith("odd") else "")
    above = (f"({number})" if number else "") + found.flavours
    symbol = f"{letter}_{{{stem.strip()}}}" + (f"^{{{above}}}" if above else "")
    return rf"\mathrm{{{found.part}}}\,{symbol}" if found.part else symbol
