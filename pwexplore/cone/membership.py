"""Whether one point lies in a cone that has no complete formulas, and the proof where it does not."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat

from ..operators.states import Legs
from ..support import linear
from ..support.errors import InputError
from ..support.linear import Floats
from .crossing import species
from .faces import equations, on_face, rationals, supporting
from .formulas.evaluation import ROUND_OFF
from .programme import ConeProgramme, SpeciesPairs, joined
from .solver import FloatProgramme, Margin

_SURE = 1e-11  # a margin that no round-off in the point explains
_SLIGHT = 1e-9  # the largest change that may undo round-off, beside the terms of the largest amplitude
_SOLVED = 1e-6  # the widest gap between the two ends of a margin


class Breach(NamedTuple):
    """Every c in the cone has `factors`·c ≥ 0, as the scattering of `pairs` shows."""

    factors: list[fmpq]
    pairs: SpeciesPairs


class Membership:
    def __init__(self, programme: ConeProgramme, cells: Sequence[Legs]) -> None:
        self.programme = programme
        self.numeric = FloatProgramme(programme)
        self._amplitudes = linear.to_floats(programme.amplitudes)
        self._equations = linear.to_floats(equations(programme))
        names: dict[object, int] = {}
        legs = [[names.setdefault(species(leg), len(names)) for leg in cell] for cell in cells]
        self._legs = np.array(legs, dtype=int).reshape(-1, 4)
        self._touches = (self._legs[None] == np.arange(len(names))[:, None, None]).any(axis=2)

    def holds(self, point: Floats) -> bool:
        if (abs(self._equations @ point) > ROUND_OFF * (abs(self._equations) @ abs(point))).any():
            return False
        powers, target = self._balanced(point)
        if not target.any():
            return True
        margin = self.numeric.margin(_unit(self.numeric.in_units(target)))
        if margin.low > _SURE or margin.high < -_SURE:
            return margin.low > 0
        y = _separating(self.numeric, _times_powers(self._exact(point), powers), margin)
        if y is None:
            return True
        # On a face each step is exact, so it can prove that the point is outside by its last digits alone.
        factors = fmpq_mat([y]) * _times_powers(self.programme.amplitudes, powers)
        return not _value(factors.entries(), fmpq_mat([[x] for x in _decimals(point)]))

    def breach(self, point: Floats) -> Breach | None:
        """None for a point in the cone."""
        powers = self._balanced(point)[0]
        exact = _times_powers(self._exact(point), powers)
        y = _separating(self.numeric, exact)
        if y is None:
            return None
        balanced = ConeProgramme(self.programme.blocks, _times_powers(self.programme.amplitudes, powers))
        y = next(_tidier(y, balanced, self.numeric, exact), y)
        return Breach((fmpq_mat([y]) * balanced.amplitudes).entries(), _pairs(balanced, y))

    def _balanced(self, point: Floats) -> tuple[list[int], Floats]:
        """The amplitudes times powers of two, which bring those of all species to one size.

        A factor on each field takes the cone into itself. So a small amplitude counts as much as a large one.
        """
        target = linear.to_floats(self._exact(point))[:, 0] if self._cancelled(point) else self._amplitudes @ point
        with np.errstate(divide="ignore"):
            sizes = np.log2(abs(target))
        scales = np.zeros(len(self._touches))
        for _ in range(40):
            largest = np.where(self._touches, sizes + scales[self._legs].sum(axis=1), -np.inf).max(
                axis=1, initial=-np.inf
            )
            step = np.where(np.isfinite(largest), largest, 0) / 4
            scales -= step
            if (abs(step) < 0.1).all():
                break
        powers = scales.round().astype(int)[self._legs].sum(axis=1)
        return powers.tolist(), np.ldexp(target, powers)

    def _cancelled(self, point: Floats) -> list[int]:
        """The amplitudes whose terms cancel up to round-off."""
        sizes = abs(self._amplitudes) @ abs(point)
        return [int(n) for n in np.flatnonzero((abs(self._amplitudes @ point) <= ROUND_OFF * sizes) & (sizes > 0))]

    def _exact(self, point: Floats) -> fmpq_mat:
        """The amplitudes as a column of fractions. A float counts as the decimal that it prints as.

        Those that cancel are made zero by the least relative change of the point. To strike them out would break their
        relations with the others, which a cone with no inside does not forgive.
        """
        decimals, amplitudes = _decimals(point), self.programme.amplitudes
        exact = amplitudes * fmpq_mat(len(decimals), 1, decimals)
        cancelled = self._cancelled(point)
        if not any(exact[n, 0] for n in cancelled):
            return exact
        terms = fmpq_mat([[amplitudes[n, k] * x for k, x in enumerate(decimals)] for n in cancelled])
        rows = fmpq_mat(list(linear.echelon(terms).values()))
        sums = fmpq_mat([[sum(row)] for row in rows.tolist()])
        shares = (rows.transpose() * (rows * rows.transpose()).solve(sums)).entries()
        change = amplitudes * fmpq_mat([[x * share] for x, share in zip(decimals, shares, strict=True)])
        is_slight = abs(linear.to_floats(change)).max() < _SLIGHT * (abs(self._amplitudes) @ abs(point)).max()
        return exact - change if is_slight else exact


def _decimals(point: Floats) -> list[fmpq]:
    return [fmpq(*Decimal(repr(value)).as_integer_ratio()) for value in point.tolist()]


def _times_powers(matrix: fmpq_mat, powers: list[int]) -> fmpq_mat:
    return fmpq_mat([[x * fmpq(2) ** power for x in row] for row, power in zip(matrix.tolist(), powers, strict=True)])


def _unit(target: Floats) -> Floats:
    return target / abs(target).max()


def _value(y: Sequence[fmpq], target: fmpq_mat) -> fmpq:
    """y·target, or zero where round-off in the target explains it."""
    terms = [a * b for a, b in zip(y, target.entries(), strict=True) if a]
    total = sum(terms, fmpq(0))
    return total if abs(total) * round(1 / _SURE) > sum(map(abs, terms)) else fmpq(0)


def _separating(numeric: FloatProgramme, target: fmpq_mat, margin: Margin | None = None) -> list[fmpq] | None:
    """An exact y with Q ≥ 0 on which the target is negative, if there is one.

    On a face the question moves to that face, exactly, until the solver's answer is clear.
    """
    programme = numeric.programme
    for y in programme.idle.tolist():
        if value := _value(y, target):
            return [-x / value for x in y]
    goal = numeric.in_units(linear.to_floats(target)[:, 0])
    if not goal.any():
        return None
    margin = margin or numeric.margin(_unit(goal))
    if margin.low > _SURE:
        return None
    if margin.high < -_SURE:
        y = _inward(numeric, rationals(numeric.plain(margin.y)), target)
        if programme.admits(y) and _value(y, target) < 0:
            return y
    for edge in supporting(numeric, target):
        if _value(edge, target) < 0:
            return edge
        if not (fmpq_mat([edge]) * target):
            found = _separating(FloatProgramme(on_face(programme, edge)), target)
            return found and _lifted(numeric, _inward(numeric, found, target), edge)
    if not margin.high - margin.low < _SOLVED:
        raise InputError(
            "The solver cannot place this point in the cone. Leave out the terms that are far the smallest."
        )
    return None


def _inward(numeric: FloatProgramme, y: list[fmpq], target: fmpq_mat) -> list[fmpq]:
    """With so much of the unit matrix added to Q that half of its negative value on the target is left."""
    inside = rationals(numeric.plain(numeric.inside))
    value, gain = ((fmpq_mat([each]) * target)[0, 0] for each in (y, inside))
    share = -value / max(gain, -value) / 2
    return [a + share * b for a, b in zip(y, inside, strict=True)]


def _lifted(numeric: FloatProgramme, y: list[fmpq], edge: list[fmpq]) -> list[fmpq]:
    """A Q that is positive on the kernel of the edge's Q becomes so everywhere, with enough of that one."""
    weight = fmpq(1)
    while not numeric.programme.admits(lifted := [a + weight * b for a, b in zip(y, edge, strict=True)]):
        weight *= 16
    return lifted


def _tidier(y: list[fmpq], programme: ConeProgramme, numeric: FloatProgramme, target: fmpq_mat) -> Iterator[list[fmpq]]:
    """Nearby y that prove the same with whole factors, the smallest first."""
    columns = list(linear.echelon(programme.amplitudes))
    rows = programme.amplitudes.transpose().tolist()
    chosen = fmpq_mat([rows[k] for k in columns])
    back = (chosen * chosen.transpose()).solve(chosen)  # from a change of the factors to a change of y
    start = fmpq_mat([y])
    factors = start * chosen.transpose()
    # A factor is rounded to a power of ten that follows the size of its amplitudes.
    sizes = [max(map(abs, rows[k])) for k in columns]
    tens = [fmpq(10) ** (int(np.log10(float(size / min(sizes)))) // 2 * 2) for size in sizes]
    largest = max(abs(x / ten) for x, ten in zip(factors.entries(), tens, strict=True))
    for size in (*range(1, 13), *(digit * 10**power for power in range(1, 30) for digit in (2, 5, 10))):
        steps = [ten * largest / size for ten in tens]
        whole = fmpq_mat([[(x / step).round() * step for x, step in zip(factors.entries(), steps, strict=True)]])
        moved = (start + (whole - factors) * back).entries()
        entries = numeric.entries_of(np.array([float(x) for x in moved]))
        is_close = numeric.lowest(entries) > -1e-9 * abs(entries).max()  # which spares most of the exact tests
        if is_close and (fmpq_mat([moved]) * target)[0, 0] < 0 and programme.admits(moved):
            yield moved


def _pairs(programme: ConeProgramme, y: list[fmpq]) -> SpeciesPairs:
    diagonals = ((block, block.at(y)) for block in programme.blocks)
    return joined(block.pairs[k] for block, q in diagonals for k in range(block.size) if q[k, k])
