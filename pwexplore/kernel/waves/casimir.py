"""The Pauli–Lubanski operator: W² = -s J(J+1) on the particles of one side of a channel."""

from collections.abc import Sequence
from itertools import combinations, product

from flint import fmpq, fmpq_mat

from ...support.errors import InputError
from ...support.linear import echelon, from_rows
from ...support.scalars import accumulate
from ..spinors import brackets
from ..spinors.brackets import Monomial, Pair, Poly
from ..spinors.straighten import straighten_all


def coordinates(polys: Sequence[Poly], basis: Sequence[Poly], n: int) -> fmpq_mat:
    """One row of Y-basis coordinates for each polynomial."""
    monomials, rows = straighten_all(polys, n)
    place = {monomial: {k: sign} for k, each in enumerate(basis) for monomial, sign in each.items()}
    return rows * from_rows([place[monomial] for monomial in monomials], range(len(basis)))


def spin_matrix(basis: Sequence[Poly], side: Sequence[int], n: int) -> fmpq_mat:
    """J² of a channel on a Y-basis. Column k holds the image of the k-th amplitude."""
    smaller = min(side, [label for label in range(1, n + 1) if label not in side], key=len)
    if len(smaller) == 2:
        return coordinates([pair_spin(each, *smaller) for each in basis], basis, n).transpose()
    return spin_matrix_by_division(basis, side, n)


def pair_spin(poly: Poly, a: int, b: int) -> Poly:
    """J² of two particles: the Casimir of the SU(2) that mixes their spinors and keeps their momentum."""
    spins = brackets.spins(next(iter(poly)))
    m = fmpq(spins.get(a, 0) - spins.get(b, 0), 2)
    result = brackets.shift(brackets.shift(poly, a, b), b, a)
    accumulate(result, poly, m * (m + 1))
    return result


def spin_matrix_by_division(basis: Sequence[Poly], side: Sequence[int], n: int) -> fmpq_mat:
    """J² for any number of particles: apply s J², and divide by s if the basis is closed under it."""
    s = brackets.mandelstam(side)
    multiples = [brackets.multiply(s, each) for each in basis]
    images = [
        {image: sign * value for image, value in _s_times_spin(monomial, side).items()}
        for each in basis
        for monomial, sign in each.items()
    ]
    rows = echelon(straighten_all(multiples + images, n)[1].transpose())
    if len(rows) > len(basis):
        raise InputError(
            f"W²/s is not closed on this basis for the {len(side)}|{n - len(side)} split {tuple(side)}: "
            "its partial waves have a pole in s. Choose a channel with two particles on one side."
        )
    return fmpq_mat([row[len(basis) :] for row in rows.values()])


def _s_times_spin(monomial: Monomial, side: Sequence[int]) -> Poly:
    """s J² of a monomial. Each spinor of the side is a spin 1/2, so J² = Σ 3/4 + Σ_pairs (exchange - 1/2)."""
    angles, squares = monomial
    left, right = (
        [(k, end) for k, pair in enumerate(pairs) for end in (0, 1) if pair[end] in side] for pairs in monomial
    )
    count = len(left) + len(right)
    # An angle and a square spinor exchange through the total momentum P:
    # <xi>[jy] turns into itself minus <x|P|y]<i|P|j]/s.
    diagonal = fmpq(3 * count - count * (count - 1), 4) + len(left) * len(right)
    plain = brackets.total(
        [brackets.term(angles, squares, diagonal)]
        + [brackets.term(_exchanged(angles, *slots), squares) for slots in combinations(left, 2)]
        + [brackets.term(angles, _exchanged(squares, *slots)) for slots in combinations(right, 2)]
    )
    result = brackets.multiply(plain, brackets.mandelstam(side))
    for (k, end), (m, other_end), p, q in product(left, right, side, side):
        i, x, j, y = angles[k][end], angles[k][1 - end], squares[m][other_end], squares[m][1 - other_end]
        changed = brackets.term(
            [*angles[:k], *angles[k + 1 :], (x, p), (i, q)],
            [*squares[:m], *squares[m + 1 :], (p, y), (q, j)],
            (-1) ** (end + other_end),
        )
        accumulate(result, changed)
    return result


def _exchanged(pairs: Sequence[Pair], first: Pair, second: Pair) -> list[Pair]:
    rows = [list(pair) for pair in pairs]
    (k, end), (m, other_end) = first, second
    rows[k][end], rows[m][other_end] = rows[m][other_end], rows[k][end]
    return [(i, j) for i, j in rows]
