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


class Tree(NamedTuple):
    amplitudes: dict[Positions, Vertex]
    t: TreeTransitions
    notes: list[str]


def tree_of(
    vertices: Sequence[Vertex], fixed: Vertex, terms: Collection[Term], states: str, *, coupled: bool = True
) -> Tree:
    """`fixed` is the part of the vertices whose coefficients are numbers, and `terms` are all that were given."""
    amplitudes = tree_amplitudes(vertices, fields_in(terms))
    t = tree_transitions(amplitudes.values(), states, coupled=coupled)
    if all(is_gauge_term(term) for term in terms if is_exchange_term(term)):
        return Tree(amplitudes, t, [_COULOMB])
    tower = Remark(f"No wave above J = {sp.Rational(t.twice_j_max, 2)} can be the strongest.", "tower")
    return Tree(amplitudes, t, [_COUNTED, tower, _couplings_note(vertices, fixed)])


def _couplings_note(vertices: Sequence[Vertex], fixed: Vertex) -> Remark:
    total = parts_of(weighted((ONE, each) for each in vertices)).couplings
    if not total:
        return _NO_COUPLINGS
    values, words = parts_of(fixed).couplings, []
    for coupling in GAUGE_COUPLINGS.values():
        varies = total.get(coupling) != values.get(coupling)
        words.append(
            f"{coupling.name} a variable" if varies else f"{coupling.name} = {float(values.get(coupling, 0)):.6g}"
        )
    return Remark(f"The gauge couplings are {', '.join(words)}.", "couplings")
