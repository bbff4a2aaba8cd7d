"""Amplitudes in the centre-of-mass frame, as polynomials in u, v and their conjugates.

Legs 1 to N are final, with |i> = -(u_i |a> + v_i |b>) and |i] = ū_i |a] + v̄_i |b]. The last two legs are the
incoming a and b, with <ab> = [ba] = 1 in units of √s.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import prod
from random import Random
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from ...support.limits import check
from ...support.progress import report
from ..spinors.brackets import Poly


def substitute(
    poly: Poly, u: Sequence[Any], v: Sequence[Any], ubar: Sequence[Any], vbar: Sequence[Any], convert: Any
) -> Any:
    """The value of a polynomial at (u, v), in whatever ring they belong to; `convert` takes rationals there."""
    angle = [*((-x, -y) for x, y in zip(u, v, strict=True)), (1, 0), (0, 1)]
    square = [*zip(ubar, vbar, strict=True), (1, 0), (0, 1)]
    return evaluate(poly, angle, square, convert)


def evaluate(poly: Poly, angle: Sequence[tuple[Any, Any]], square: Sequence[tuple[Any, Any]], convert: Any) -> Any:
    """The value of a polynomial, given the two components of each leg's angle and square spinor."""
    total = convert(fmpq(0))
    for (angles, squares), coefficient in poly.items():
        value = convert(coefficient)
        for i, j in angles:
            value = value * (angle[i - 1][0] * angle[j - 1][1] - angle[i - 1][1] * angle[j - 1][0])
        for i, j in squares:
            value = value * (square[i - 1][1] * square[j - 1][0] - square[i - 1][0] * square[j - 1][1])
        total = total + value
    return total


@lru_cache(maxsize=32)
def variables_of(finals: int) -> tuple[fmpq_mpoly_ctx, list[tuple[fmpq_mpoly, ...]]]:
    """The ring whose variables are all u, then all v, all ū and all v̄."""
    ring = fmpq_mpoly_ctx.get(("x", 4 * finals))
    variables = ring.gens()
    return ring, [variables[k * finals : (k + 1) * finals] for k in range(4)]


def expand(poly: Poly, finals: int) -> fmpq_mpoly:
    ring, (u, v, ubar, vbar) = variables_of(finals)
    total = ring.constant(0)
    for monomial, value in poly.items():
        powers = (count for side in monomial for pair, count in Counter(side).items() if pair[1] <= finals)
        check_size(prod(count + 1 for count in powers))
        total += substitute({monomial: value}, u, v, ubar, vbar, ring.constant)
        check_size(len(total))
    return total


def check_size(monomials: int) -> None:
    check("frame_terms", monomials, "The number of terms in the centre-of-mass frame")


def vanishes(poly: Poly, finals: int) -> bool:
    """Whether a polynomial is zero for all momenta, by its exact value at one generic complex point.

    The entries have 64 bits, so the chance of meeting a zero by accident is below 1e-15.
    """
    random = Random(0)
    matrix = fmpq_mat(finals, finals, [random.getrandbits(64) for _ in range(finals**2)])
    (u, v, *_), (ubar, vbar, *_) = matrix.transpose().tolist(), matrix.inv().tolist()
    return not substitute(poly, u, v, ubar, vbar, fmpq)


def ladder(function: fmpq_mpoly, up: bool) -> fmpq_mpoly:
    """J_+ or J_-. Here 2 J_z counts u and v̄, less v and ū."""
    finals = function.context().nvars() // 4
    ring, variables = variables_of(finals)
    source, target = (1, 0) if up else (0, 1)
    total = ring.constant(0)
    for k in range(finals):
        total += variables[target][k] * function.derivative(source * finals + k)
        total -= variables[2 + source][k] * function.derivative((2 + target) * finals + k)
    return total


def ladder_norm(twice_j: int, twice_m: int) -> int:
    """The factor by which raising |J, m> to |J, J> multiplies its squared norm."""
    return prod((twice_j - m) * (twice_j + m + 2) // 4 for m in range(twice_m, twice_j, 2))


def highest_waves(function: fmpq_mpoly, twice_m: int) -> dict[int, fmpq_mpoly]:
    """The part of each 2J in a function with J_z = m, raised to J_z = J. Here m = h_a - h_b."""
    waves = {}
    while not function.is_zero():
        check_size(len(function))
        report("Projecting on J", 0)
        wave, steps = function, 0
        while not (higher := ladder(wave, up=True)).is_zero():
            wave, steps = higher, steps + 1
        twice_j = twice_m + 2 * steps
        waves[twice_j] = wave
        for _ in range(steps):
            wave = ladder(wave, up=False)
        function = function - wave / ladder_norm(twice_j, twice_m)
    return waves
