"""A strength and some particles, as a table or a line of text shows them."""

from collections.abc import Sequence

import sympy as sp

from ....operators.states import Legs
from ....support.printing import mathematica
from ....support.sheet import Formula
from ...matrix.closed_form import Eigenvalue


def strength_cell(strength: sp.Expr) -> Formula:
    """Floats and the roots of long polynomials are cut to six digits."""
    if isinstance(strength, Eigenvalue):
        return Formula("(numerical)", r"\text{(numerical)}")
    if strength.has(sp.CRootOf):
        strength = strength.evalf()
    short = strength.xreplace({x: sp.Float(x, 6) for x in strength.atoms(sp.Float)})
    return Formula(str(short), sp.latex(short), mathematica(strength))


def particles_cell(sets: Sequence[Legs], most: int = 4, mark: str = ",") -> Formula:
    """The first few sets of particles, with a mark between them."""
    texts = [" ".join(map(str, legs)) for legs in sets[:most]]
    formulas = [r"\,".join(leg.latex() for leg in legs) for legs in sets[:most]]
    if len(sets) > most:
        texts, formulas = [*texts, "…"], [*formulas, r"\dots"]
    return Formula(f"{mark} ".join(texts), rf"{mark}\ ".join(formulas))
