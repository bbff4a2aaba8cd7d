"""What a chart of a bound says that it shows."""

import sympy as sp

from ...coefficients.labels import term_coefficient, term_latex
from ...coefficients.lagrangian import Entry
from ...coefficients.units import in_tev
from ...operators.contact import Contact
from ...support.sheet import Formula, latex
from ...unitarity.results.bound.bounds import Bounds
from ..chart import with_unit, words


def title(result: Bounds, view: str) -> Formula:
    """What is bounded."""
    entries = result.lagrangian.entries

    def value(entry: Entry) -> str:
        power = entry.term.dimension - 4
        if entry.value is None or not power:
            return "" if entry.value is None else f" = {_number(entry.value)}"
        if view != "scale":
            return rf" = {_number(entry.value)}\ \mathrm{{{result.unit}}}^{{{-power}}}"
        scale = rf"\Lambda^{{{power}}}" if power > 1 else r"\Lambda"
        return rf" = {_number(entry.value * in_tev(entry.term.dimension, result.unit))}/{scale}"

    if len(entries) == 1 and not term_coefficient(entries[0].term, ""):
        term = entries[0].term
        factor = "" if entries[0].value is None or view == "coefficient" else rf",\ C{value(entries[0])}"
        text = f"An amplitude of dimension {term.dimension}" if isinstance(term, Contact) else term.label
        more = r" + \text{permutations}" if isinstance(term, Contact) and term.has_identical else ""
        name = r"\mathcal{M}/C" if isinstance(term, Contact) else r"\mathcal{O}"
        formula = f"{name} = {term_latex(term)}{more}{factor}"
        return Formula(text, formula if len(formula) < 300 else "")
    if len(entries) == 1 and view == "coefficient":
        return words("")
    if len(result.lagrangian.bounded) == 1 and view == "coefficient":
        entries = [entry for entry in entries if entry not in result.lagrangian.bounded]  # the gauge couplings
    if len(result.lagrangian.bounded) > 3:
        return words(f"{len(entries):,} coefficients")
    formulas = (term_coefficient(entry.term, f"C_{k}") + value(entry) for k, entry in enumerate(entries, 1))
    return Formula(", ".join(entry.term.label for entry in entries), r",\ ".join(formulas))


def _number(value: sp.Expr) -> str:
    real, imaginary = complex(value).real, complex(value).imag
    parts = ([latex(real)] if real or not imaginary else []) + ([f"{latex(imaginary)}i"] if imaginary else [])
    return parts[0] if len(parts) == 1 else f"({' + '.join(parts)})".replace("+ -", "- ")


def size_label(result: Bounds) -> Formula:
    if result.coefficient is None:
        return words("largest common factor")
    term = result.lagrangian.bounded[0].term
    return with_unit(Formula(f"|C| of {term.label}", f"|{term_coefficient(term)}|"), term.dimension, result.unit)
