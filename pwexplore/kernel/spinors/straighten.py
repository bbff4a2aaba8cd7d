"""Reduction to the Y-basis, modulo the Schouten identity and momentum conservation.

A monomial is in the Y-basis when every two of its brackets can stand side by side in a semistandard tableau.
Any other pair is rewritten. Each rewriting moves a monomial later in the order of `_rank`, so one pass over a
heap is enough.
"""

import heapq
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from flint import fmpq_mat, fmpq_poly

from ...support.limits import check
from ...support.progress import report
from .brackets import Monomial, Pair, Poly, mandelstam, term, times, total


def clash(angle: Pair, square: Pair) -> bool:
    """Whether the column of <angle> cannot stand to the right of the column of [square]."""
    first, second = [label for label in (1, 2, 3, 4) if label not in square][:2]
    return first > angle[0] or second > angle[1]


@lru_cache(maxsize=4096)
def _conserve(angle: Pair, square: Pair, n: int) -> Poly:
    """A clashing <angle>[square], rewritten by momentum conservation."""
    if angle == square == (2, 3):
        relation = mandelstam(range(2, n + 1))
    else:
        shared = min(set(angle) & set(square))
        i, j = sum(angle) - shared, sum(square) - shared
        relation = total(term([(i, k)], [(k, j)]) for k in range(1, n + 1))
    lead = relation.pop(((angle,), (square,)))
    return {monomial: -value / lead for monomial, value in relation.items()}


def _rewrite(monomial: Monomial, n: int) -> list[tuple[Monomial, Any]] | None:
    angles, squares = monomial
    if angles and squares:
        for angle, square in ((a, b) for a in angles if a[0] < 3 for b in squares if b[0] < 3):
            if clash(angle, square):
                rest = _without(angles, angle), _without(squares, square)
                return [(times(rest, new), value) for new, value in _conserve(angle, square, n).items()]
    for side, pairs in enumerate(monomial):
        for outer, inner in pairwise(pairs):
            if inner[1] < outer[1]:
                (a, d), (b, c) = outer, inner
                others = _without(_without(pairs, outer), inner)
                crossed = tuple(sorted((*others, (a, c), (b, d))))
                apart = tuple(sorted((*others, (a, b), (c, d))))
                if side:
                    return [((angles, crossed), 1), ((angles, apart), -1)]
                return [((crossed, squares), 1), ((apart, squares), -1)]
    return None


def _without(pairs: tuple[Pair, ...], pair: Pair) -> tuple[Pair, ...]:
    at = pairs.index(pair)
    return pairs[:at] + pairs[at + 1 :]


def _rank(monomial: Monomial) -> tuple[int, int, Monomial]:
    labels = spread = 0
    for i, j in monomial[0] + monomial[1]:
        labels += i + j
        spread -= (j - i) ** 2
    return labels, spread, monomial


def straighten(poly: dict[Monomial, Any], n: int) -> dict[Monomial, Any]:
    """The same amplitude of n particles in Y-basis monomials. Coefficients may be vectors."""
    pending = dict(poly)
    heap = sorted(map(_rank, pending))
    done: dict[Monomial, Any] = {}
    steps = 0
    while heap:
        monomial = heapq.heappop(heap)[2]
        value = pending.pop(monomial)
        if value == 0:
            continue
        rewritten = _rewrite(monomial, n)
        if rewritten is None:
            done[monomial] = value
            continue
        for new, factor in rewritten:
            if new in pending:
                pending[new] = pending[new] + factor * value
            else:
                pending[new] = factor * value
                heapq.heappush(heap, _rank(new))
        steps += 1
        if steps % 256 == 0:
            check("terms", len(pending) + len(done), "The number of terms on the way to the Y-basis")
            report("Reducing to the Y-basis", steps / (steps + len(pending)))
    return done


def straighten_all(polys: Sequence[Poly], n: int) -> tuple[list[Monomial], fmpq_mat]:
    """The Y-basis monomials that occur in `polys`, and a row of coordinates for each polynomial."""
    # A FLINT polynomial serves as a fast vector: its k-th coefficient belongs to polys[k].
    stacked: dict[Monomial, fmpq_poly] = {}
    for k, poly in enumerate(polys):
        for monomial, value in poly.items():
            if monomial not in stacked:
                stacked[monomial] = fmpq_poly()
            stacked[monomial][k] = value
    done = straighten(stacked, n)
    flat = []
    for vector in done.values():
        flat += vector.coeffs() + [0] * (len(polys) - vector.length())
    return list(done), fmpq_mat(len(done), len(polys), flat).transpose()
