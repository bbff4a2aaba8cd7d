"""From vertices that may have three fields to their amplitudes and their T, with a word on what those count."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import sympy as sp

from ...coefficients.given import Term
from ...coefficients.three_field import fields_in, is_exchange_term, is_gauge_term
from ...operators.exchange.amplitudes import Positions, tree_amplitudes
from ...operators.exchange.parts import GAUGE_COUPLINGS, parts_of
from ...operators.vertex import Vertex
from ...support.notes import Remark
from ...support.scalars import ONE, weighted
from .elements import TreeTransitions, tree_transitions

_COUNTED = Remark("It counts exchange: every 2-to-2 tree diagram but those with two gauge vertices.", "exchange")
_COULOMB = Remark(
    "A gauge coupling alone gives no bound here: a gauge boson between two gauge vertices leaves a Coulomb pole, "
    "which has no partial waves. It counts beside a term with three fields.",
    "couplings",
)
_NO_COUPLINGS = Remark("The gauge couplings are zero.", "couplings", "To count them, give g1, g2 or g3 a value.")
_OFF_SHELL = Remark(
    "A three-field term that a redefinition of the fields removes, such as a derivative coupling to a conserved "
    "current, scatters only beside a term that the redefinition changes, such as a Yukawa coupling.",
    "off shell",
)


class Tree(NamedTuple):
    amplitudes: dict[Positions, Vertex]
    t: TreeTransitions
    notes: list[str]


def tree_of(
    vertices: Sequence[Vertex],
    varying: Collection[int],
    terms: Collection[Term],
    states: str,
    *,
    coupled: bool = True,
) -> Tree:
    """The vertices at the positions `varying` have symbols as coefficients, and `terms` are all that were given."""
    amplitudes = tree_amplitudes(vertices, fields_in(terms))
    t = tree_transitions(amplitudes.values(), states, coupled=coupled)
    couplings = couplings_note(vertices, varying, terms)
    if couplings is _COULOMB:
        return Tree(amplitudes, t, [couplings])
    tower = Remark(f"No wave above J = {sp.Rational(t.twice_j_max, 2)} can be the strongest.", "tower")
    notes: list[str] = [_COUNTED, tower, couplings]
    if not amplitudes and any(parts_of(each).currents for each in vertices):
        notes.append(_OFF_SHELL)
    return Tree(amplitudes, t, notes)


def couplings_note(vertices: Sequence[Vertex], varying: Collection[int], terms: Collection[Term]) -> Remark:
    if all(is_gauge_term(term) for term in terms if is_exchange_term(term)):
        return _COULOMB
    varied = {coupling.name for k in varying for coupling in parts_of(vertices[k]).couplings}
    values = parts_of(weighted((ONE, each) for k, each in enumerate(vertices) if k not in varying)).couplings
    if not varied and not values:
        return _NO_COUPLINGS
    held = [
        f"{name} = {float(values.get(each, 0)):.6g}" for name, each in GAUGE_COUPLINGS.items() if name not in varied
    ]
    if not varied:
        return Remark(f"The gauge couplings are {', '.join(held)}.", "couplings")
    which = f"coupling {min(varied)} varies" if len(varied) == 1 else f"couplings {', '.join(sorted(varied))} vary"
    return Remark(f"The gauge {which}{', with ' if held else ''}{' and '.join(held)}.", "couplings")
