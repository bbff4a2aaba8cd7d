"""Products of representations, split into irreducible parts.

Two things follow from that. A gauge-invariant tensor is a few coordinates on the singlets of its legs, however
many components it has. And T commutes with the group, so one state of highest weight stands for each multiplet.

That fails to pay for a *crowded* product, such as six octets with their 145 singlets of 15,184 components each.
An operator fills few of those components, so there they are kept one by one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations_with_replacement, product
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat
from sympy.utilities.iterables import multiset_permutations

from ...support import linear
from ...support.limits import check
from ...support.progress import report
from ...support.scalars import accumulate
from . import groups
from .groups import Rep, Table, Weight

Reps = tuple[Rep, ...]
GaugePart = int | tuple[int, ...]  # the number of a singlet or, in a crowded process, one state for each leg
Coordinates = dict[int, fmpq]  # on the singlets


class Top(NamedTuple):
    """The state of highest weight in one irreducible part."""

    vector: Table
    norm: fmpq


class Label(NamedTuple):
    """The gauge state of several particles: a top or, with no `highest` weight, one product of basis states."""

    highest: Weight
    number: int  # among the tops of that weight
    states: tuple[int, ...] = ()


def is_crowded(reps: Reps) -> bool:
    """The two sizes are where finding the singlets takes about a second. No result depends on them."""
    tied_orders = groups.symmetry_factor(rep.tie for rep in reps if rep.tie)
    return groups.neutral_states(reps) > min(800 * tied_orders, 40_000)


@lru_cache(maxsize=4096)
def tops(reps: Reps, highest: Weight) -> list[Top]:
    """Orthogonal tops of one weight, built by adding one representation at a time."""
    if not reps:
        return [] if any(highest) else [Top({(): fmpq(1)}, fmpq(1))]
    report("Coupling gauge multiplets", 0)
    if any(rep.tie for rep in reps):
        return _tied_tops(reps, highest)
    earlier, last = reps[:-1], reps[-1]
    needed = [_minus(highest, weight) for weight in groups.weights(last)]
    found = []
    for parent_weight in sorted({each for each in needed if min(each) >= 0}, reverse=True):
        factors = None  # of Clebsch and Gordan: they are the same for every parent of one weight
        for parent in tops(earlier, parent_weight):
            report("Coupling gauge multiplets", 0)
            known: dict[Weight, list[Table]] = {}
            candidates = [
                {(*states, state): value for states, value in lowered.items()}
                for state, weight in enumerate(needed)
                for lowered in _lowered(earlier, parent.vector, _minus(parent_weight, weight), known)
            ]
            factors = _not_raised(reps, candidates) if factors is None else factors
            vectors = _combined(factors, candidates)
            if len(reps) == 2 and reps[0] == reps[1]:
                # Statistics picks the symmetric or the antisymmetric octet of two gluons, so those are kept apart.
                vectors = [_symmetrized(vector, sign) for sign in (1, -1) for vector in vectors]
            found += _orthogonal(reps, vectors)
    return found


def _tied_tops(reps: Reps, highest: Weight) -> list[Top]:
    """Those that are symmetric in tied factors. They are few, where all tops would be thousands."""
    ties: dict[int, list[int]] = defaultdict(list)
    for k, rep in enumerate(reps):
        ties[rep.tie or -1 - k].append(k)
    back = sorted(range(len(reps)), key=list(chain(*ties.values())).__getitem__)
    choices = [combinations_with_replacement(range(reps[own[0]].size), len(own)) for own in ties.values()]
    candidates, count = [], 0
    for choice in product(*choices):
        if _weight(reps, _picked(tuple(chain(*choice)), back)) == highest:
            count += prod(factorial(len(own)) // groups.symmetry_factor(own) for own in choice)
            check("terms", count / 10, "The number of gauge components")
            orders = product(*map(multiset_permutations, choice))
            candidates.append({_picked(tuple(chain(*each)), back): fmpq(1) for each in orders})
    return _orthogonal(reps, _combined(_not_raised(reps, candidates), candidates))


def _minus(a: Weight, b: Weight) -> Weight:
    return tuple(x - y for x, y in zip(a, b, strict=True))


def _lowered(reps: Reps, vector: Table, drop: Weight, known: dict[Weight, list[Table]]) -> list[Table]:
    """What the lowering operators make of a vector, in every order that lowers its weight by `drop`."""
    if sum(drop) <= 0:
        return [] if any(drop) else [vector]
    if drop not in known:
        roots = [(2,)] if len(drop) == 1 else [(2, -1), (-1, 2)]
        steps = (
            (k, each) for k, root in enumerate(roots) for each in _lowered(reps, vector, _minus(drop, root), known)
        )
        known[drop] = [image for k, each in steps if (image := groups.act(reps, each, k + 1, k))]
    return known[drop]


def _not_raised(reps: Reps, candidates: list[Table]) -> list[list[fmpq]]:
    """The factors of the combinations that every raising operator sends to zero."""
    raised = [
        {(k, states): x for k in range(reps[0].n - 1) for states, x in groups.act(reps, each, k, k + 1).items()}
        for each in candidates
    ]
    matrix = linear.from_rows(raised, linear.keys_of(raised))
    return list(linear.kernel(matrix * matrix.transpose()).tolist())


def _combined(factors: list[list[fmpq]], candidates: list[Table]) -> list[Table]:
    vectors = []
    for row in factors:
        vector: Table = {}
        for factor, candidate in zip(row, candidates, strict=True):
            if factor:
                accumulate(vector, candidate, factor)
        check("terms", len(vector) / 10, "The number of gauge components")
        vectors.append(vector)
    return vectors


def _symmetrized(vector: Table, sign: int) -> Table:
    result = dict(vector)
    accumulate(result, {states[::-1]: value for states, value in vector.items()}, sign)
    return result


def _orthogonal(reps: Reps, vectors: list[Table]) -> list[Top]:
    def inner(a: Table, b: Table) -> fmpq:
        return sum((x * b[states] * groups.norm(reps, states) for states, x in a.items() if states in b), fmpq(0))

    found: list[Top] = []
    for vector in vectors:
        for top in found:
            accumulate(vector, top.vector, -inner(vector, top.vector) / top.norm)
        if vector:
            order = sorted(vector)
            whole = linear.primitive([vector[states] / vector[order[0]] for states in order])
            short = dict(zip(order, map(fmpq, whole), strict=True))
            found.append(Top(short, inner(short, short)))
    return found


def _singlet_states(reps: Reps) -> list[Top]:
    return tops(reps, (0,) * (reps[0].n - 1))


@lru_cache(maxsize=1024)
def singlets(reps: Reps) -> list[Table]:
    """A basis of the invariant multilinear functions."""
    return [{key: x * groups.norm(reps, key) for key, x in top.vector.items()} for top in _singlet_states(reps)]


@lru_cache(maxsize=1024)
def _duals(reps: Reps) -> tuple[list[tuple[int, ...]], fmpq_mat]:
    duals = [{states: x / top.norm for states, x in top.vector.items()} for top in _singlet_states(reps)]
    keys = linear.keys_of(duals)
    return keys, linear.from_rows(duals, keys).transpose()


def coordinates(reps: Reps, functions: Sequence[Table]) -> list[Coordinates]:
    """The coordinates of invariant functions on the singlets."""
    keys, duals = _duals(reps)
    if any(rep.tie for rep in reps):  # the rest of a function cancels in the sum over identical particles
        functions = [{key: each[key] for key in keys if key in each} for each in functions]
    return [{k: x for k, x in enumerate(row) if x} for row in (linear.from_rows(functions, keys) * duals).tolist()]


@lru_cache(maxsize=8192)
def reordered(reps: Reps, order: tuple[int, ...]) -> list[Coordinates]:
    """Each singlet, once the leg at position `order[k]` has moved to position k."""
    if all(old == new or reps[old].tie == reps[new].tie != 0 for new, old in enumerate(order)):
        return [{k: fmpq(1)} for k in range(len(singlets(reps)))]
    report("Coupling gauge multiplets", 0)
    moved = [{_picked(states, order): x for states, x in each.items()} for each in singlets(reps)]
    return coordinates(tuple(reps[k] for k in order), moved)


@lru_cache(maxsize=1024)
def conjugated(reps: Reps) -> list[Coordinates]:
    """Each singlet, as a function of the antiparticles."""
    images = []
    for function in singlets(reps):
        pairs = ((_antiparticles(reps, states), x) for states, x in function.items())
        images.append({states: sign * x for (states, sign), x in pairs})
    return coordinates(tuple(rep.conjugate for rep in reps), images)


def _picked(states: tuple[int, ...], positions: Iterable[int]) -> tuple[int, ...]:
    return tuple([states[k] for k in positions])


def _antiparticles(reps: Reps, states: tuple[int, ...]) -> tuple[tuple[int, ...], int]:
    """The antiparticle of each state, and the product of their signs."""
    pairs = [groups.partners(rep)[state] for rep, state in zip(reps, states, strict=True)]
    return tuple(state for state, _ in pairs), prod(sign for _, sign in pairs)


class Side(NamedTuple):
    positions: tuple[int, ...]
    reps: Reps  # of the particles in its state, so conjugated on the side that leaves
    coupled: bool  # whether its states are tops, or else products of basis states


class Element(NamedTuple):
    outgoing: Label
    incoming: Label
    value: fmpq


@lru_cache(maxsize=16384)
def matrix(reps: Reps, part: GaugePart, leaving: Side, coming: Side) -> list[Element]:
    """A gauge tensor as a matrix from the legs that are `coming` to the antiparticles of those that are `leaving`."""
    function = singlets(reps)[part] if isinstance(part, int) else {part: fmpq(1)}
    legs_out = tuple(reps[k] for k in leaving.positions)
    columns: dict[tuple[int, ...], Table] = defaultdict(dict)
    for states, value in function.items():
        final, sign = _antiparticles(legs_out, _picked(states, leaving.positions))
        columns[_picked(states, coming.positions)][final] = sign * value
    return [
        Element(end, start, value)
        for start, image in _images(columns, coming)
        for end, value in _components(image, leaving, start.highest)
    ]


def _images(columns: dict[tuple[int, ...], Table], coming: Side) -> Iterator[tuple[Label, Table]]:
    """What a matrix makes of each incoming state."""
    if not coming.coupled:
        yield from ((Label((), 0, initial), column) for initial, column in columns.items())
        return
    for highest in sorted({weight for initial in columns if min(weight := _weight(coming.reps, initial)) >= 0}):
        for number, top in enumerate(tops(coming.reps, highest)):
            image: Table = {}
            for initial, factor in top.vector.items():
                if initial in columns:
                    accumulate(image, columns[initial], factor)
            if image:
                yield Label(highest, number), image


def _components(image: Table, leaving: Side, highest: Weight) -> Iterator[tuple[Label, fmpq]]:
    """An image on each outgoing state."""
    if not leaving.coupled:
        yield from ((Label((), 0, final), value) for final, value in image.items())
        return
    for number, top in enumerate(tops(leaving.reps, highest)):
        if value := sum((x * image[final] for final, x in top.vector.items() if final in image), fmpq(0)):
            yield Label(highest, number), value


def _weight(reps: Reps, states: tuple[int, ...]) -> Weight:
    each = (groups.weights(rep)[state] for rep, state in zip(reps, states, strict=True))
    return tuple(map(sum, zip(*each, strict=True)))


def squared_norm(reps: Reps, label: Label) -> fmpq:
    return tops(reps, label.highest)[label.number].norm if label.highest else fmpq(groups.norm(reps, label.states))
