"""A sum of diagrams, times s t u, written in the Y-basis.

One diagram depends on the reference spinors, and only the sum is a polynomial. So each monomial is evaluated, exactly,
at as many points as the basis has members, and solved for. One more point, with other reference spinors, leaves a
remainder. The remainders of a gauge-invariant sum cancel, and every sum is checked for that.
"""

from functools import lru_cache
from random import Random
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from ...kernel.phase_space.frame import evaluate
from ...kernel.spinors import brackets
from ...kernel.spinors.brackets import UNIT, Monomial, Poly
from ...kernel.spinors.process import bracket_count
from ...kernel.spinors.ybasis import y_polys
from ...support.scalars import accumulate
from ..states import Legs
from ..tensors import Structure, Tensor, by_gauge_parts, helicities
from ..vertex import Vertex, symmetrized
from .parts import REFERENCE

_REMAINDER = UNIT  # no numerator is without brackets, so this monomial is free to hold it
Spinor = tuple[fmpq, fmpq]


class _Kinematics(NamedTuple):
    angle: list[Spinor]
    square: list[Spinor]

    def value(self, poly: Poly) -> fmpq:
        return evaluate(poly, self.angle, self.square, fmpq)


def on_shell(legs: Legs, tensor: Tensor) -> Tensor:
    """A diagram with its legs sorted, summed over the permutations of identical ones, and in the Y-basis."""
    legs, tensor = symmetrized(legs, tensor)
    twice = helicities(legs)
    result: Tensor = {}
    for singlets, poly in by_gauge_parts(tensor).items():
        total: Poly = {}
        for monomial, value in poly.items():
            accumulate(total, _solved(twice, monomial), value)
        result |= {Structure(*singlets, monomial): value for monomial, value in total.items()}
    return result


def check_gauge_invariance(vertex: Vertex) -> None:
    for vector in vertex.values():
        for legs, structure in vector:
            if structure.monomial == _REMAINDER:
                raise ArithmeticError(f"The amplitude of {' '.join(map(str, legs))} depends on a reference spinor.")


@lru_cache(maxsize=65536)
def _solved(twice: tuple[int, ...], monomial: Monomial) -> Poly:
    denominators = sum(REFERENCE in pair for side in monomial for pair in side)
    basis, points, inverse = _basis(twice, brackets.degree(monomial) - denominators)
    values = fmpq_mat(len(points), 1, [point.value({monomial: fmpq(1)}) for point in points])
    return {member: x for member, x in zip([*basis, _REMAINDER], (inverse * values).entries(), strict=True) if x}


@lru_cache(maxsize=1024)
def _basis(twice: tuple[int, ...], degree: int) -> tuple[list[Monomial], list[_Kinematics], fmpq_mat]:
    """The Y-basis, the points, and the matrix that takes values at the points to coordinates and a remainder."""
    basis = [next(iter(poly)) for poly in y_polys(twice, degree - bracket_count(twice, 0))]
    chance = Random(0)
    points = [_kinematics(twice, chance) for _ in range(len(basis) + 1)]
    rows = [[*(point.value({member: fmpq(1)}) for member in basis), int(point is points[-1])] for point in points]
    return basis, points, fmpq_mat(rows).inv()


def _kinematics(twice: tuple[int, ...], chance: Random) -> _Kinematics:
    """Four complex momenta that add up to zero, and reference spinors. Each polarisation's denominator is 1."""

    def spinors(count: int) -> list[Spinor]:
        return [(fmpq(1), fmpq(x)) for x in chance.sample(range(1, 10**5), count)]

    angle, (first, second, reference) = spinors(REFERENCE), spinors(3)
    flowing = fmpq_mat(angle[:2]).transpose() * fmpq_mat([first, second])
    third, fourth = fmpq_mat(angle[2:4]).transpose().solve(-flowing).tolist()
    point = _Kinematics(angle, [first, second, tuple(third), tuple(fourth), reference])
    for k, helicity in enumerate(twice):
        if helicity == 2:
            scale = 1 / point.value(brackets.term(angles=[(REFERENCE, k + 1)]))
        elif helicity == -2:
            scale = point.value(brackets.term(squares=[(k + 1, REFERENCE)]))
        else:
            continue
        point.angle[k] = point.angle[k][0] * scale, point.angle[k][1] * scale
        point.square[k] = point.square[k][0] / scale, point.square[k][1] / scale
    return point
