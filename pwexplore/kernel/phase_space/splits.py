"""An amplitude between two phase spaces, split into waves of definite J.

Each side has its own (u, v), the columns of a Haar-random matrix. Rotations act on both sides at once and leave the
amplitude alone, so it is a finite sum over J of

    Σ_m  ψ_m(outgoing) conj(φ_m(incoming)),

in which ψ and φ are multiplets of spin J. Their members with m = J stand for them.
"""

from collections import Counter, defaultdict
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...support import linear
from ..spinors import brackets
from ..spinors.brackets import Poly
from . import frame


class Product(NamedTuple):
    """One term ψ conj(φ), at m = J."""

    twice_j: int
    outgoing: fmpq_mpoly
    incoming: fmpq_mpoly


def split(poly: Poly, twice: tuple[int, ...], leaving: int) -> list[Product]:
    """The waves of an amplitude whose first `leaving` legs go out, and whose other legs come in."""
    if len(twice) - leaving == 2:
        return _from_a_pair(poly, twice)
    if leaving == 2:
        # The reverse process is the complex conjugate, up to a sign for an odd number of fermions on each side.
        reverse = brackets.reorder(brackets.conjugate(poly), [*range(3, len(twice) + 1), 1, 2])
        found = _from_a_pair(reverse, tuple(-each for each in twice[2:] + twice[:2]))
        return [Product(twice_j, pair * (-1) ** (twice_j % 2), many) for twice_j, many, pair in found]
    return in_general(poly, twice, leaving)


def _from_a_pair(poly: Poly, twice: tuple[int, ...]) -> list[Product]:
    """A pair has one wave for each J, so its direction can be fixed. That leaves far fewer terms."""
    first, second = twice[-2:]
    waves = frame.highest_waves(frame.expand(poly, len(twice) - 2), first - second)
    # An outgoing pair has no wave below the difference of its helicities: those vanish on phase space.
    lowest = abs(twice[0] - twice[1]) if len(twice) == 4 else 0
    return [Product(j, wave, pair_wave(first, second, j)) for j, wave in waves.items() if j >= lowest]


def pair_wave(first: int, second: int, twice_j: int) -> fmpq_mpoly:
    """The wave of two particles with twice these helicities: Wigner's D, with its forward member equal to 1."""
    _, (u, v, ubar, vbar) = frame.variables_of(2)
    power = (first + second - twice_j) // 2
    determinant = u[0] * v[1] - u[1] * v[0] if power > 0 else ubar[0] * vbar[1] - ubar[1] * vbar[0]
    steps = (twice_j - first + second) // 2
    wave = forward = u[0] ** (twice_j - steps) * u[1] ** steps * determinant ** abs(power)
    for _ in range(steps):
        forward = frame.ladder(forward, up=False)
    return wave / forward(*map(fmpq, (1, 0, 0, 1, 1, 0, 0, 1)))


def in_general(poly: Poly, twice: tuple[int, ...], leaving: int) -> list[Product]:
    """As `split`, with both sides in any direction."""
    count = len(twice)
    ring, (u, v, ubar, vbar) = frame.variables_of(count)
    angle = [(-u[k], -v[k]) if k < leaving else (u[k], v[k]) for k in range(count)]
    function = frame.evaluate(poly, angle, list(zip(ubar, vbar, strict=True)), ring.constant)

    # Every multiplet has a member with the lowest |J_z|, so those terms hold all the waves.
    twice_m = sum(twice[:leaving]) % 2
    table: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for exponents, value in function.terms():
        a, b, c, d = (exponents[k * count : (k + 1) * count] for k in range(4))
        if sum(a[:leaving]) - sum(b[:leaving]) - sum(c[:leaving]) + sum(d[:leaving]) == twice_m:
            conjugated = c[leaving:] + d[leaving:] + a[leaving:] + b[leaving:]
            table[a[:leaving] + b[:leaving] + c[:leaving] + d[:leaving]][conjugated] = value

    products = []
    outgoing_ring, incoming_ring = frame.variables_of(leaving)[0], frame.variables_of(count - leaving)[0]
    for column, row in linear.factorized(table):
        incoming = frame.highest_waves(incoming_ring.from_dict(row), twice_m)
        for twice_j, wave in frame.highest_waves(outgoing_ring.from_dict(column), twice_m).items():
            if twice_j in incoming:
                products.append(Product(twice_j, wave / frame.ladder_norm(twice_j, twice_m), incoming[twice_j]))
    return products


def general_size(poly: Poly) -> int:
    """At least as many terms as `in_general` meets, counted without expanding."""
    return sum(prod(count + 1 for side in monomial for count in Counter(side).values()) for monomial in poly)
