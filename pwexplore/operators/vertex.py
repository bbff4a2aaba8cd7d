"""A vertex: the contact amplitude of every process, summed over the permutations of identical particles.

A process is a sorted tuple of multiplets. Its amplitude is a sum of *structures*, each an SU(2) singlet times an
SU(3) singlet times a monomial of brackets, so no list of gauge components is held. Only a crowded process (see
`coupling`) has components in place of singlets. Each then counts as a process of its own, whose particles are states.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import combinations, islice, product
from math import prod
from typing import Any, NamedTuple, cast

from flint import fmpq

from ..kernel.spinors import brackets
from ..kernel.spinors.brackets import Monomial, Poly
from ..kernel.spinors.straighten import straighten
from ..support.limits import check
from ..support.scalars import Parts, accumulate, combine
from .gauge import coupling
from .gauge.coupling import GaugePart
from .gauge.groups import partners
from .states import Legs, Multiplet, State, colours, has_no_derivatives, isospins, runs


class Structure(NamedTuple):
    isospin: GaugePart
    colour: GaugePart
    monomial: Monomial


Tensor = dict[Structure, fmpq]  # the amplitude of one process
Key = tuple[Legs, Structure]
Vector = dict[Key, fmpq]
Vertex = Parts[Key]


@lru_cache(maxsize=65536)
def fermi_sign(twice: tuple[int, ...], order: tuple[int, ...]) -> int:
    """The sign of a new order of the legs, which lists their old positions from 0."""
    return (-1) ** sum(a > b for a, b in combinations([k for k in order if twice[k] % 2], 2))


def states_of(legs: Legs, isospin: GaugePart, colour: GaugePart) -> tuple[State, ...]:
    """The states of one component of a crowded process, and none for singlets."""
    if isinstance(isospin, int) or isinstance(colour, int):
        return ()
    return tuple(map(State, legs, isospin, colour))


def _component(states: Sequence[State], monomial: Monomial) -> Structure:
    return Structure(tuple(each.isospin for each in states), tuple(each.colour for each in states), monomial)


def _as_particles(states: Sequence[State]) -> Legs:
    """Nameless particles without gauge indices, which sort and coincide as these states do."""
    ranks = sorted(set(states))
    return tuple(Multiplet(each.multiplet.twice, f"{ranks.index(each):02}") for each in states)


def sorting_order(items: Sequence[Multiplet] | Sequence[State]) -> tuple[int, ...]:
    return tuple(sorted(range(len(items)), key=items.__getitem__))


def helicities(legs: Sequence[Multiplet]) -> tuple[int, ...]:
    return tuple(leg.twice for leg in legs)


def reordered_poly(poly: Poly, twice: tuple[int, ...], order: tuple[int, ...]) -> Poly:
    """An amplitude with its legs in a new order, and the Fermi sign of that."""
    sign = fermi_sign(twice, order)
    return {monomial: sign * x for monomial, x in brackets.reorder(poly, [k + 1 for k in order]).items()}


def singlet_reps(legs: Legs, structures: Iterable[Structure]) -> tuple[coupling.Reps, coupling.Reps]:
    """The isospins and the colours whose singlets these structures count."""
    tied = all(has_no_derivatives(legs, brackets.degree(each.monomial)) for each in islice(structures, 1))
    return isospins(legs, tied), colours(legs, tied)


def _reordered(legs: Legs, tensor: Tensor, order: tuple[int, ...]) -> Tensor:
    weak, strong = (coupling.reordered(reps, order) for reps in singlet_reps(legs, tensor))
    result: Tensor = {}
    for (isospin, colour), poly in by_singlets(tensor).items():
        moved = reordered_poly(poly, helicities(legs), order)
        for (i, x), (c, y) in product(weak[isospin].items(), strong[colour].items()):
            accumulate(result, {Structure(i, c, monomial): value for monomial, value in moved.items()}, x * y)
    return result


def symmetrized(legs: Legs, tensor: Tensor) -> tuple[Legs, Tensor]:
    """A Feynman rule with its legs sorted, and summed over the permutations of identical ones."""
    tensor = _reordered(legs, tensor, sorting_order(legs))
    legs, first = tuple(sorted(legs)), 0
    for length in runs(legs):
        # The permutations of k legs are those of k - 1, followed by no exchange or one with the last leg.
        for last in range(first + 1, first + length):
            total = dict(tensor)
            for other in range(first, last):
                order = list(range(len(legs)))
                order[other], order[last] = last, other
                accumulate(total, _reordered(legs, tensor, tuple(order)))
                check("terms", len(total), "The number of terms from identical particles")
            tensor = total
        first += length
    return legs, tensor


def _straightened(tensor: Tensor, particles: int) -> Tensor:
    return {
        Structure(*singlets, monomial): value
        for singlets, poly in by_singlets(tensor).items()
        for monomial, value in straighten(poly, particles).items()
    }


def _pattern(legs: Sequence[Multiplet]) -> Legs:
    """Nameless legs that sort and coincide as these do. Flavours with one pattern share their work."""
    ranks = sorted(set(legs))
    return tuple(
        Multiplet(leg.twice, f"{ranks.index(leg):02}", None, min(leg.flavour, 1), leg.su2, leg.su3) for leg in legs
    )


def rule_vector(legs: Sequence[Multiplet], tensor: Tensor) -> Vector:
    """The part of a vertex that one Feynman rule gives, in the Y-basis."""
    process, terms = tuple(sorted(legs)), tuple((key, x.p, x.q) for key, x in tensor.items())
    return {(process, structure): value for structure, value in _rule(_pattern(legs), terms).items()}


@lru_cache(maxsize=8192)
def _rule(legs: Legs, terms: tuple[tuple[Structure, int, int], ...]) -> Tensor:
    tensor = {key: fmpq(p, q) for key, p, q in terms}
    if any(states_of(legs, key.isospin, key.colour) for key in islice(tensor, 1)):
        return _crowded_rule(legs, tensor)
    return _straightened(symmetrized(legs, tensor)[1], len(legs))


def _crowded_rule(legs: Legs, tensor: Tensor) -> Tensor:
    """The same, for each sorted choice of states. The other orders follow from those."""
    polys: dict[tuple[State, ...], Poly] = defaultdict(dict)
    for parts, poly in by_singlets(tensor).items():
        states = states_of(legs, *parts)
        accumulate(polys[tuple(sorted(states))], reordered_poly(poly, helicities(legs), sorting_order(states)))
    result: Tensor = {}
    for states, poly in polys.items():
        vector = rule_vector(_as_particles(states), {Structure(0, 0, monomial): x for monomial, x in poly.items()})
        result |= {_component(states, key.monomial): x for (_, key), x in vector.items()}
    return result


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
def _antiprocess(legs: Legs) -> tuple[Legs, Legs, tuple[int, ...]]:
    """The sorted antiparticles, the legs without their names, and the order that sorts their antiparticles."""
    opposite = [leg.conjugate for leg in legs]
    return tuple(sorted(opposite)), _pattern(legs), sorting_order(opposite)


@lru_cache(maxsize=16384)
def _mirrored(legs: Legs, order: tuple[int, ...], structure: Structure) -> Tensor:
    if states := states_of(legs, structure.isospin, structure.colour):
        return _crowded_mirror(states, order, structure.monomial)
    fermions = [leg.twice for leg in legs if leg.twice % 2]
    # The fermions reverse their order, and each derivative changes sign. By Lorentz invariance the number of
    # derivatives has the parity of the number of left-handed fermions.
    sign = (-1) ** (len(fermions) // 2 + fermions.count(-1))
    weak, strong = map(coupling.conjugated, singlet_reps(legs, [structure]))
    tensor = {
        Structure(i, c, monomial): x * y * value
        for i, x in weak[cast(int, structure.isospin)].items()
        for c, y in strong[cast(int, structure.colour)].items()
        for monomial, value in brackets.conjugate({structure.monomial: fmpq(sign)}).items()
    }
    return _straightened(_reordered(tuple(leg.conjugate for leg in legs), tensor, order), len(legs))


def _crowded_mirror(states: tuple[State, ...], order: tuple[int, ...], monomial: Monomial) -> Tensor:
    opposite = [each.conjugate for each in states]
    sign = prod(partners(each.multiplet.su2)[each.isospin][1] for each in states)  # no colour state has one
    multiplets = [opposite[k].multiplet for k in order]
    keys = [(multiplets.index(each.multiplet), each.isospin, each.colour) for each in opposite]
    order = tuple(sorted(range(len(keys)), key=keys.__getitem__))
    mirrored = _mirrored(_as_particles(states), order, Structure(0, 0, monomial))
    return {_component([opposite[k] for k in order], key.monomial): sign * x for key, x in mirrored.items()}


def by_singlets(tensor: Mapping[Structure, fmpq]) -> dict[tuple[Any, Any], Poly]:
    """The polynomial of each isospin part and colour part."""
    result: dict[tuple[GaugePart, GaugePart], Poly] = defaultdict(dict)
    for (isospin, colour, monomial), value in tensor.items():
        result[isospin, colour][monomial] = value
    return result


class Process(NamedTuple):
    legs: Legs
    degree: int  # the mass dimension of the amplitude


def by_process(vector: Mapping[Key, fmpq]) -> dict[Process, Tensor]:
    result: dict[Process, Tensor] = defaultdict(dict)
    for (legs, structure), value in vector.items():
        result[Process(legs, brackets.degree(structure.monomial))][structure] = value
    return result


def processes(vertex: Vertex) -> set[Legs]:
    return {legs for vector in vertex.values() for legs, _ in vector}
