"""The Y-basis: one amplitude for each semistandard Young tableau (arXiv:2511.15524, section 3)."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from ...support.errors import InputError
from ...support.limits import check, limit
from ...support.scalars import whole
from . import brackets
from .amplitude import Amplitudes, from_poly
from .brackets import Monomial, Pair, Poly
from .process import GivenHelicities, bracket_count, read_helicities
from .straighten import clash


def y_basis(helicities: GivenHelicities, derivatives: int = 0) -> Amplitudes:
    """The independent contact amplitudes with these helicities and this many derivatives."""
    return Amplitudes(map(from_poly, y_polys(read_helicities(helicities), derivatives)))


def y_polys(twice: tuple[int, ...], derivatives: int) -> list[Poly]:
    if whole(derivatives, "The number of derivatives") < 0:
        raise InputError("The number of derivatives cannot be negative.")
    check("power", bracket_count(twice, derivatives), "The number of brackets in a term")
    monomials = _basis(twice, int(derivatives), limit("basis_size"))
    check("basis_size", len(monomials), "The number of amplitudes in this basis")
    if not monomials:
        if sum(twice) % 2:
            raise InputError("No amplitude has an odd number of fermions. Add or remove a half-integer helicity.")
        allowed = ", ".join(map(str, allowed_derivatives(twice, 3)))
        raise InputError(
            f"These helicities admit no amplitude with {derivatives} derivative{'' if derivatives == 1 else 's'}. "
            f"Use {allowed}, … derivatives."
        )
    # A square bracket carries the sign of the permutation (column, i, j).
    return [brackets.term(*each, (-1) ** sum(i + j + 1 for i, j in each[1])) for each in monomials]


def allowed_derivatives(twice: tuple[int, ...], count: int) -> list[int]:
    """The lowest numbers of derivatives that admit an amplitude."""
    return list(islice((d for d in range(limit("power")) if _basis(twice, d, 0)), count))


@lru_cache(maxsize=256)
def _basis(twice: tuple[int, ...], derivatives: int, most: int) -> tuple[Monomial, ...]:
    """The monomials in the order of their tableaux, column by column. It stops at one more than `most`."""
    found = islice(_monomials(twice, derivatives), most + 1)
    return tuple(sorted(found, key=lambda each: ([(-i, -j) for i, j in reversed(each[1])], each[0])))


def _monomials(twice: tuple[int, ...], derivatives: int) -> Iterator[Monomial]:
    left = [max(0, -h) for h in twice]
    right = [max(0, h) for h in twice]
    (angles, odd), (squares, other_odd) = (divmod(sum(side) + derivatives, 2) for side in (left, right))
    room = [min(angles - a, squares - b) for a, b in zip(left, right, strict=True)]
    if odd or other_odd or min(room) < 0:
        return
    # Momentum conservation takes every derivative off the first leg.
    for shares in _shares(derivatives, [0, *room[1:]]):
        for angle in _two_rows([a + d for a, d in zip(left, shares, strict=True)], angles):
            for square in _two_rows([b + d for b, d in zip(right, shares, strict=True)], squares):
                if not (angle and square and clash(angle[0], square[0])):
                    yield angle, square


def _shares(count: int, room: list[int]) -> Iterator[tuple[int, ...]]:
    if not room:
        yield ()
        return
    for here in range(max(0, count - sum(room[1:])), min(count, room[0]) + 1):
        for rest in _shares(count - here, room[1:]):
            yield (here, *rest)


def _two_rows(
    counts: list[int], columns: int, top: tuple[int, ...] = (), bottom: tuple[int, ...] = (), label: int = 1
) -> Iterator[tuple[Pair, ...]]:
    """The columns of each semistandard tableau of two equal rows that holds label k `counts[k - 1]` times."""
    if label > len(counts):
        yield tuple(zip(top, bottom, strict=True))
        return
    count = counts[label - 1]
    fewest = max(0, count - (columns - len(top)))
    most = min(count, len(top) - len(bottom), columns - len(bottom) - max(counts[label:], default=0))
    for below in range(fewest, most + 1):
        yield from _two_rows(counts, columns, top + (label,) * (count - below), bottom + (label,) * below, label + 1)
