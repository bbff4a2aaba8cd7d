"""M[kl, ij], the coefficient of s² in the forward amplitude i j → k l. Here i and k move one way, j and l the other.

With all legs incoming, a *cell* of M is the four multiplets (k̄, l̄, i, j), in that order. Its value is a few
coordinates on the gauge singlets of those legs. An elastic element is +L.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ..kernel.phase_space import frame
from ..kernel.spinors import brackets
from ..kernel.spinors.brackets import Monomial
from ..kernel.waves.identical import Order
from ..operators.gauge import coupling
from ..operators.gauge.groups import picked
from ..operators.states import Legs, colours, isospins
from ..operators.tensors import Split, crossed, helicities
from ..operators.vertex import Vector, Vertex, conjugate, processes
from ..support.scalars import ONE, accumulate, weighted

_ORDERS = list(permutations(range(4)))


class ForwardElement(NamedTuple):
    cell: Legs
    isospin: int  # the number of a singlet
    colour: int


Forward = dict[ForwardElement, fmpq]


class ForwardPart(NamedTuple):
    """A rational part of one vertex, which the real number `unit` multiplies.

    A Hermitian M is held as the real tensor Re M + Im M, whose symmetric and antisymmetric parts give it back.
    """

    vertex: int
    unit: sp.Expr
    hermitian: Forward
    rest: Forward  # the same for the anti-Hermitian part over i, which only an amplitude given by hand can have
    completed: bool  # whether the reverse of a process was added

    @property
    def is_rounded(self) -> bool:
        """Whether a value has ten or more significant decimals, and so came from floating point."""
        return any(min(value.p.bit_length(), value.q.bit_length()) > 30 for value in self.hermitian.values())


def forward_parts(vertices: Sequence[Vertex]) -> list[ForwardPart]:
    """M of each vertex. A process whose reverse is in none of them is given it, as every Lagrangian has both."""
    entering = [{unit: _entering(vector) for unit, vector in vertex.items()} for vertex in vertices]
    present = set().union(*map(processes, entering))
    found = []
    for position, vertex in enumerate(entering):
        missing = {
            unit: {key: x for key, x in vector.items() if key[0] not in present}
            for unit, vector in conjugate(vertex).items()
        }
        whole = weighted([(ONE, vertex), (ONE, missing)])
        mirror = conjugate(whole)
        hermitian = _by_real_unit(weighted([(ONE / 2, whole), (ONE / 2, mirror)]))
        rest = _by_real_unit(weighted([(-sp.I / 2, whole), (sp.I / 2, mirror)]))
        for unit in {**hermitian, **rest}:
            found.append(
                ForwardPart(position, unit, hermitian.get(unit, {}), rest.get(unit, {}), any(missing.values()))
            )
    return found


def _entering(vector: Vector) -> Vector:
    """Four legs at dimension 8 are what grows as s²."""
    return {key: x for key, x in vector.items() if len(key[0]) == 4 and brackets.degree(key[1].monomial) == 4}


def _by_real_unit(vertex: Vertex) -> dict[sp.Expr, Forward]:
    found: dict[sp.Expr, Forward] = {}
    for unit, vector in vertex.items():
        for part in unit.as_real_imag():
            if part:
                factor, real_unit = part.as_coeff_Mul(rational=True)
                accumulate(found.setdefault(real_unit, {}), forward(vector), fmpq(factor.p, factor.q))
    return {unit: tensor for unit, tensor in found.items() if tensor}


def forward(vector: Vector) -> Forward:
    """M of a rational vertex that has four legs and dimension 8."""
    found: Forward = {}
    for (legs, structure), value in vector.items():
        for cell, order in _cells(legs):
            if x := _at_zero_angle(structure.monomial, helicities(legs), order):
                weak = coupling.reordered(isospins(legs), order)[structure.isospin]
                strong = coupling.reordered(colours(legs), order)[structure.colour]
                parts = product(weak.items(), strong.items())
                accumulate(found, {ForwardElement(cell, i, c): y * z for (i, y), (c, z) in parts}, x * value)
    return found


def _cells(legs: Legs) -> Iterator[tuple[Legs, Order]]:
    """Each different order of the legs. The amplitude already has the symmetry of identical ones."""
    yield from {picked(legs, order): order for order in _ORDERS}.items()


@lru_cache(maxsize=16384)
def _at_zero_angle(monomial: Monomial, twice: tuple[int, ...], order: Order) -> fmpq:
    poly = crossed({monomial: fmpq(1)}, twice, Split(order[:2], order[2:]))
    # T may give all states with one fermion a common sign, since only its size counts. Here the sign is everything.
    sign = (-1) ** sum(twice[k] % 2 for k in order[:2])
    return sign * frame.substitute(poly, (1, 0), (0, 1), (1, 0), (0, 1), fmpq)
