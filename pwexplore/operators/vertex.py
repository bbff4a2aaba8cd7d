"""A vertex: the contact amplitude of every process, summed over the permutations of identical particles.

A process is a sorted tuple of multiplets, and its amplitude is a `Tensor`.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from ..kernel.spinors import brackets
from ..kernel.waves.identical import Order
from ..support.scalars import Parts, accumulate, combine
from .gauge_forms import Singlets, form_of
from .states import Legs, Multiplet
from .tensors import Structure, Tensor, helicities, sorting_order

Vector = dict[tuple[Legs, Structure], fmpq]
Vertex = Parts[tuple[Legs, Structure]]


def symmetrized(legs: Legs, tensor: Tensor) -> tuple[Legs, Tensor]:
    """An amplitude on singlets with its legs sorted, and summed over the permutations of identical ones."""
    return tuple(sorted(legs)), Singlets(legs).symmetrized(tensor)


def _pattern(legs: Sequence[Multiplet]) -> Legs:
    """Nameless legs that sort and coincide as these do. Flavours with one pattern share their work."""
    ranks = sorted(set(legs))
    return tuple(Multiplet(leg.twice, f"{ranks.index(leg):02}", su2=leg.su2, su3=leg.su3) for leg in legs)


def rule_vector(legs: Sequence[Multiplet], tensor: Tensor) -> Vector:
    """The part of a vertex that one Feynman rule gives, in the Y-basis."""
    process, terms = tuple(sorted(legs)), tuple((key, x.p, x.q) for key, x in tensor.items())
    return {(process, structure): value for structure, value in _rule(_pattern(legs), terms).items()}


@lru_cache(maxsize=8192)
def _rule(legs: Legs, terms: tuple[tuple[Structure, int, int], ...]) -> Tensor:
    return form_of(legs).rule({key: fmpq(p, q) for key, p, q in terms})


def conjugate(vertex: Vertex) -> Vertex:
    """The vertex of the Hermitian conjugate operator."""
    images = []
    for unit, vector in vertex.items():
        image: Vector = {}
        for (legs, structure), value in vector.items():
            process, pattern, order = _antiprocess(legs)
            mirrored = _mirrored(pattern, order, structure)
            accumulate(image, {(process, new): x for new, x in mirrored.items()}, value)
        images.append((unit.conjugate(), image))
    return combine(images)


@lru_cache(maxsize=8192)
def _antiprocess(legs: Legs) -> tuple[Legs, Legs, Order]:
    """The sorted antiparticles, the legs without their names, and the order that sorts their antiparticles."""
    opposite = [leg.conjugate for leg in legs]
    return tuple(sorted(opposite)), _pattern(legs), sorting_order(opposite)


@lru_cache(maxsize=16384)
def _mirrored(legs: Legs, order: Order, structure: Structure) -> Tensor:
    fermions = [twice for twice in helicities(legs) if twice % 2]
    # The fermions reverse their order, and each derivative changes sign. By Lorentz invariance the number of
    # derivatives has the parity of the number of left-handed fermions.
    sign = (-1) ** (len(fermions) // 2 + fermions.count(-1))
    poly = brackets.conjugate({structure.monomial: fmpq(sign)})
    return form_of(legs).conjugate(structure.isospin, structure.colour, poly, order)


class Process(NamedTuple):
    legs: Legs
    degree: int  # the mass dimension of the amplitude


def by_process(vector: Vector) -> dict[Process, Tensor]:
    result: dict[Process, Tensor] = defaultdict(dict)
    for (legs, structure), value in vector.items():
        result[Process(legs, brackets.degree(structure.monomial))][structure] = value
    return result


def processes(vertex: Vertex) -> set[Legs]:
    return {legs for vector in vertex.values() for legs, _ in vector}
