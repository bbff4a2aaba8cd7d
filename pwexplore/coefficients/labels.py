"""Terms and their coefficients in mathematics, as papers print them."""

from ..operators.combination import Combination
from ..operators.contact import Contact
from ..operators.operator import typeset
from .catalogue.lookup import component_name
from .catalogue.symbols import coefficient_latex
from .given import Term


def term_coefficient(term: Term, otherwise: str = "C") -> str:
    """The symbol for the coefficient of a catalogue entry or a component of it."""
    if isinstance(term, Combination):
        return term.symbol_latex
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
    if isinstance(term, Combination):
        return term.meaning_latex
    return typeset(term) + (rf"\ \text{{(flavours {''.join(map(str, term.flavours))})}}" if term.flavours else "")


def short_latex(term: Term) -> str:
    """A catalogue entry by its coefficient, and any other term as it was written."""
    return term_coefficient(term, "") or term_latex(term)
