"""Polynomials in angle and square brackets, with rational coefficients and no identities applied."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise

from flint import fmpq

from ...support.limits import check
from ...support.scalars import accumulate

Pair = tuple[int, int]
Monomial = tuple[tuple[Pair, ...], tuple[Pair, ...]]  # angles and squares; sorted, each with i < j
Poly = dict[Monomial, fmpq]

UNIT: Monomial = ((), ())


def term(angles: Iterable[Pair] = (), squares: Iterable[Pair] = (), factor: fmpq | int = 1) -> Poly:
    """A product of brackets whose labels come in any order."""
    sides = []
    for pairs in (angles, squares):
        side = []
        for i, j in pairs:
            if i == j:
                return {}
            if i > j:
                i, j, factor = j, i, -factor
            side.append((i, j))
        sides.append(tuple(sorted(side)))
    return {(sides[0], sides[1]): fmpq(factor)}


def chain(angle: bool, path: Sequence[int], factor: fmpq | int = 1) -> Poly:
    """Brackets along a path of labels, by turns angle and square, such as <12>[23]<34>."""
    steps = list(pairwise(path))
    return term(steps[::2], steps[1::2], factor) if angle else term(steps[1::2], steps[::2], factor)


def total(polys: Iterable[Poly]) -> Poly:
    result: Poly = {}
    for poly in polys:
        accumulate(result, poly)
    return result


def times(a: Monomial, b: Monomial) -> Monomial:
    return tuple(sorted(a[0] + b[0])), tuple(sorted(a[1] + b[1]))


def multiply(a: Poly, b: Poly) -> Poly:
    result: Poly = {}
    for left, factor in a.items():
        accumulate(result, {times(left, right): value for right, value in b.items()}, factor)
        check("terms", len(result), "The number of expanded terms")
    return result


def mandelstam(labels: Iterable[int]) -> Poly:
    """The squared sum of momenta, with s_ij = <ij>[ji]."""
    return total(term([(i, j)], [(j, i)]) for i, j in combinations(labels, 2))


def relabel(poly: Poly, new: Mapping[int, int]) -> Poly:
    def moved(pairs: Iterable[Pair]) -> list[Pair]:
        return [(new.get(i, i), new.get(j, j)) for i, j in pairs]

    return total(term(moved(angles), moved(squares), value) for (angles, squares), value in poly.items())


def reorder(poly: Poly, order: Sequence[int]) -> Poly:
    """Relabel so that the leg now called `order[k]` is called k + 1."""
    return relabel(poly, {old: new for new, old in enumerate(order, 1)})


def conjugate(poly: Poly) -> Poly:
    """Turn every <ij> into [ji], and back."""
    return {(sq, an): -value if (len(an) + len(sq)) % 2 else value for (an, sq), value in poly.items()}


def shift(poly: Poly, source: int, target: int) -> Poly:
    """The U(n) generator |target> d/d|source> - |source] d/d|target], which keeps the total momentum."""
    result: Poly = {}
    for (angles, squares), value in poly.items():
        for changed in _replacements(angles, source, target):
            accumulate(result, term(changed, squares, value))
        for changed in _replacements(squares, target, source):
            accumulate(result, term(angles, changed, -value))
    return result


def _replacements(pairs: tuple[Pair, ...], old: int, new: int) -> Iterable[tuple[Pair, ...]]:
    for at, (i, j) in enumerate(pairs):
        if old in (i, j):
            yield (*pairs[:at], (new, j) if i == old else (i, new), *pairs[at + 1 :])


def spins(monomial: Monomial) -> dict[int, int]:
    """Twice the helicity of each leg that is no scalar."""
    count = Counter(label for pair in monomial[1] for label in pair)
    count.subtract(label for pair in monomial[0] for label in pair)
    return {label: twice for label, twice in count.items() if twice}


def degree(monomial: Monomial) -> int:
    """The mass dimension."""
    return len(monomial[0]) + len(monomial[1])
