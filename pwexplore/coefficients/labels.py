"""Terms and their coefficients in mathematics, as papers print them."""

import re

from ..operators.contact import Contact
from ..operators.operator import typeset
from ..support import tex
from .catalogue.entries import entries
from .catalogue.lookup import component_name
from .catalogue.names import read_name
from .given import Term


def coefficient_latex(name: str, letter: str = "C") -> str:
    """The symbol for a catalogue name, such as C with the subscript φ□ for phiBox. Nothing for any other text."""
    found = read_name(name)
    if found is None or found.family not in entries():
        return ""
    entry, stem, number = entries()[found.family], *found.family.partition(".")[::2]
    if entry.wcxf:
        stem, number = stem.rstrip("138"), stem[len(stem.rstrip("138")) :]
        stem = re.sub(r"([GWB])tilde", r"\\tilde{\1}", stem).replace("phi", r"\varphi ").replace("Box", tex.BOX)
    elif entry.words.startswith("Murphy"):
        stem = re.sub(r"([0-9])", r"^{\1}", stem)
    elif re.fullmatch(r"F[SMT][0-9](odd)?", stem):
        stem = f"{stem[1]},{stem[2]}" + (r",\mathrm{odd}" if stem.endswith("odd") else "")
    above = (f"({number})" if number else "") + found.flavours
    symbol = f"{letter}_{{{stem.strip()}}}" + (f"^{{{above}}}" if above else "")
    return rf"\mathrm{{{found.part}}}\,{symbol}" if found.part else symbol


def term_coefficient(term: Term, otherwise: str = "C") -> str:
    """The symbol for the coefficient of a catalogue entry or a component of it."""
    if isinstance(term, Contact) or not term.name:
        return otherwise
    name = term.name.removeprefix("Im ")
    symbol = coefficient_latex(name if "_" in name else component_name(term))
    if term.real:
        return rf"\mathrm{{{'Im' if name != term.name else 'Re'}}}\,{symbol}"
    return symbol


def term_latex(term: Term) -> str:
    """The operator or the amplitude itself."""
    if isinstance(term, Contact):
        return term.amplitude.latex()
    return typeset(term) + (rf"\ \text{{(flavours {''.join(map(str, term.flavours))})}}" if term.flavours else "")


def short_latex(term: Term) -> str:
    """A catalogue entry by its coefficient, and any other term as it was written."""
    return term_coefficient(term, "") or term_latex(term)
