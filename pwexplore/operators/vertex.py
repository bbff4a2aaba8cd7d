"""A vertex: the contact amplitude of every set of states, with the states in sorted order."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import combinations

from flint import fmpq

from ..kernel.spinors import brackets
from ..kernel.spinors.brackets import Monomial, Poly
from ..kernel.spinors.straighten import straighten
from ..support.limits import check
from ..support.scalars import Parts, accumulate, combine
from .states import State, antiparticle, runs

Key = tuple[tuple[State, ...], Monomial]
Vector = dict[Key, fmpq]
Vertex = Parts[Key]


@lru_cache(maxsize=65536)
def fermi_sign(twice: tuple[int, ...], order: tuple[int, ...]) -> int:
    """The sign of putting legs, labelled from 1, into this order."""
    return (-1) ** sum(a > b for a, b in combinations([label for label in order if twice[label - 1] % 2], 2))


def sort(states: Sequence[State]) -> tuple[tuple[State, ...], tuple[int, ...], tuple[int, ...]]:
    """The states in order, their old labels in that order, and twice their helicities before sorting."""
    order = sorted(range(len(states)), key=states.__getitem__)
    return (tuple(states[k] for k in order), tuple(k + 1 for k in order), tuple(s.multiplet.twice for s in states))


def symmetrize(poly: Poly, twice: Sequence[int], lengths: Iterable[int]) -> Poly:
    """The sum over the permutations within each run of identical legs, with Fermi signs."""
    first = 1
    for length in lengths:
        # The permutations of k legs are those of k - 1, followed by no exchange or one with the last leg.
        for last in range(first + 1, first + length):
            total = dict(poly)
            for other in range(first, last):
                exchanged = brackets.relabel(poly, {other: last, last: other})
                accumulate(total, exchanged, -1 if twice[last - 1] % 2 else 1)
                check("terms", len(total), "The number of terms from identical particles")
            poly = total
        first += length
    return poly


@lru_cache(maxsize=65536)
def _placed(monomial: Monomial, twice: tuple[int, ...], order: tuple[int, ...], lengths: tuple[int, ...]) -> Poly:
    moved = brackets.reorder({monomial: fmpq(fermi_sign(twice, order))}, order)
    return straighten(symmetrize(moved, [twice[label - 1] for label in order], lengths), len(order))


def add_rule(vector: Vector, states: Sequence[State], poly: Poly, factor: fmpq, *, permute: bool = True) -> None:
    """Add a Feynman rule whose k-th leg takes `states[k]`, and its permutations among identical states."""
    ordered, order, twice = sort(states)
    lengths = runs(ordered) if permute else ()
    for monomial, value in poly.items():
        image = _placed(monomial, twice, order, lengths)
        accumulate(vector, {(ordered, new): x for new, x in image.items()}, factor * value)


def by_states(vector: Mapping[Key, fmpq]) -> dict[tuple[tuple[State, ...], int], Poly]:
    """The amplitude of each set of states and each mass dimension."""
    result: dict[tuple[tuple[State, ...], int], Poly] = {}
    for (states, monomial), value in vector.items():
        result.setdefault((states, brackets.degree(monomial)), {})[monomial] = value
    return result


def conjugate(vertex: Vertex) -> Vertex:
    """The vertex of the Hermitian conjugate operator."""
    images = []
    for unit, vector in vertex.items():
        image: Vector = {}
        for (states, _), poly in by_states(vector).items():
            fermions = [each.multiplet.twice for each in states if each.multiplet.twice % 2]
            # The fermions reverse their order, and each derivative changes sign. By Lorentz invariance the
            # number of derivatives has the parity of the number of left-handed fermions.
            sign = (-1) ** (len(fermions) // 2 + fermions.count(-1))
            add_rule(
                image, [antiparticle(each) for each in states], brackets.conjugate(poly), fmpq(sign), permute=False
            )
        images.append((unit.conjugate(), image))
    return combine(images)
