"""Two currents joined by a propagator.

Integrating out a field with canonical kinetic term leaves -J J'/P², -J P̸ J'/P² or, in Feynman gauge, +J·J'/P². The
factor -i on each off-shell potential turns the last sign too. Every diagram is multiplied by s t u.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...kernel.spinors import brackets
from ...kernel.spinors.brackets import Poly
from ...kernel.waves.identical import reordered_poly
from ...support.progress import report
from ...support.scalars import accumulate, combine
from ..gauge.groups import symmetry_factor
from ..lorentz import contract
from ..states import Legs, Multiplet, colours, isospins
from ..tensors import Structure, Tensor, by_gauge_parts, helicities, outer_product
from ..vertex import Vector, Vertex
from .charges import LineEnd, joined
from .on_shell import on_shell
from .parts import REFERENCE, off_shell_position

_ENDS = REFERENCE + 1, REFERENCE + 2  # the labels of the line's two ends
_OTHER_POLES = brackets.multiply(brackets.mandelstam([1, 3]), brackets.mandelstam([1, 4]))


class Current(NamedTuple):
    """`scale` times `unit` times a tensor, which is frozen so that all flavours and values share their diagrams."""

    unit: sp.Expr
    scale: fmpq
    legs: Legs
    tensor: tuple[tuple[Structure, fmpq], ...]

    @property
    def line(self) -> Multiplet:
        return self.legs[off_shell_position(self.legs)]

    @property
    def external(self) -> Legs:
        return tuple(leg for leg in self.legs if leg != self.line)


Currents = dict[Multiplet, list[Current]]  # by their off-shell leg


def currents_of(vertex: Vertex) -> Currents:
    currents: Currents = {}
    for unit, vector in vertex.items():
        tensors: dict[Legs, Tensor] = defaultdict(dict)
        for (legs, structure), value in vector.items():
            tensors[legs][structure] = value
        for legs, tensor in tensors.items():
            scale = tensor[min(tensor)]
            current = Current(unit, scale, legs, tuple((key, tensor[key] / scale) for key in sorted(tensor)))
            currents.setdefault(current.line, []).append(current)
    return currents


def diagrams(pairs: Iterable[tuple[Current, Current]]) -> Vertex:
    """The sum of the diagrams of some pairs, whose off-shell legs are each other's antiparticles."""
    vectors: dict[sp.Expr, Vector] = defaultdict(dict)
    for a, b in pairs:
        report("Joining three-field vertices", 0)
        process, tensor = _diagram(a, b)
        vector = {(process, structure): value for structure, value in tensor.items()}
        accumulate(vectors[a.unit * b.unit], vector, a.scale * b.scale)
    return combine(vectors.items())


def _diagram(a: Current, b: Current) -> tuple[Legs, Tensor]:
    """Its sorted legs, and its tensor without the currents' scales and units."""
    legs = a.external + b.external
    ranks = sorted(set(legs))

    def nameless(current: Current) -> Legs:
        """Legs that sort and coincide as these do."""
        names = {leg: f"{ranks.index(leg):02}" for leg in current.external} | {current.line: "*"}
        return tuple(Multiplet(leg.twice, names[leg], None, 0, leg.su2, leg.su3) for leg in current.legs)

    return tuple(sorted(legs)), _shared_diagram(nameless(a), a.tensor, nameless(b), b.tensor)


@lru_cache(maxsize=16384)
def _shared_diagram(
    left: Legs, first: tuple[tuple[Structure, fmpq], ...], right: Legs, second: tuple[tuple[Structure, fmpq], ...]
) -> Tensor:
    here, there = off_shell_position(left), off_shell_position(right)
    ours, theirs = (tuple(k for k in range(3) if k != line) for line in (here, there))
    legs = (*(left[k] for k in ours), *(right[k] for k in theirs))
    # A current is summed over its identical legs already, and `on_shell` sums over them again.
    weight = fmpq(-1, symmetry_factor(legs[:2]) * symmetry_factor(legs[2:]))
    tensor: Tensor = {}
    for ((i, c), x), ((j, d), y) in product(by_gauge_parts(dict(first)).items(), by_gauge_parts(dict(second)).items()):
        # The line's two ends stand side by side, so joining them passes no fermion.
        x = brackets.relabel(reordered_poly(x, helicities(left), (*ours, here)), {3: _ENDS[0]})
        y = brackets.relabel(reordered_poly(y, helicities(right), (there, *theirs)), {1: _ENDS[1], 2: 3, 3: 4})
        poly = brackets.multiply(_propagated(brackets.multiply(x, y), left[here]), _OTHER_POLES)
        weak = joined(LineEnd(isospins(left), i, here), LineEnd(isospins(right), j, there))
        strong = joined(LineEnd(colours(left), c, here), LineEnd(colours(right), d, there))
        accumulate(tensor, outer_product(weak, strong, poly), weight)
    return on_shell(legs, tensor)


def _propagated(poly: Poly, line: Multiplet) -> Poly:
    """Sum over the spin of the line, which carries the momentum of legs 3 and 4."""
    if line.twice:
        return brackets.total(brackets.relabel(poly, dict.fromkeys(_ENDS, label)) for label in (3, 4))
    is_vector = any(_ENDS[0] in pair for angles, _ in poly for pair in angles)
    return contract(poly, *_ENDS) if is_vector else poly
