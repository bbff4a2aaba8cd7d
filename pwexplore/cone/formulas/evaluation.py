"""Formulas at many points."""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...support.linear import Floats

ROUND_OFF = 1e-12  # of a sum, beside the sizes of its terms
_CHUNK = 4096  # points, so that their values stay in the processor's cache


def is_linear(value: sp.Expr) -> bool:
    return all(term.as_independent(*term.free_symbols, as_Add=False)[1].is_Atom for term in sp.Add.make_args(value))


class Evaluator:
    """Some conditions at many points. A value that round-off can explain counts as zero."""

    def __init__(self, values: Sequence[sp.Expr], symbols: Sequence[sp.Symbol]) -> None:
        self._values, self._places = values, {symbol: k for k, symbol in enumerate(symbols)}
        self._rows = np.zeros((len(values), len(symbols)))
        self._curved = [k for k, value in enumerate(values) if not is_linear(value)]
        for k in set(range(len(values))).difference(self._curved):
            for term in sp.Add.make_args(values[k]):
                number, symbol = term.as_independent(*term.free_symbols, as_Add=False)
                self._rows[k, self._places[symbol]] += float(number)

    def all_hold(self, points: Floats) -> NDArray[np.bool_]:
        chunks = (points[k : k + _CHUNK] for k in range(0, len(points), _CHUNK))
        return np.concatenate([np.zeros(0, dtype=bool), *(self.hold(each).all(axis=0) for each in chunks)])

    def hold(self, points: Floats) -> NDArray[np.bool_]:
        """A row for each condition."""
        # With the sizes of its terms in the same product, each sum is pushed up by its round-off.
        holds = np.hstack([self._rows, ROUND_OFF * abs(self._rows)]) @ np.hstack([points, abs(points)]).T >= 0
        for k in self._curved:
            value, size = self._with_size(self._values[k], points)
            holds[k] = value >= -ROUND_OFF * size
        return holds

    def nearest(self, point: Floats, sizes: Floats, tolerance: float) -> int | None:
        """The condition nearest to zero at a point, if that is within a share of what it reaches at typical sizes."""
        shares = [
            abs(self._with_size(each, point[None])[0][0]) / self._with_size(each, sizes[None])[1][0]
            for each in self._values
        ]
        # Of those that round-off alone keeps apart, the first is the simplest.
        return int(np.round(shares, 6).argmin()) if min(shares, default=1) <= tolerance else None

    def _with_size(self, value: sp.Expr, points: Floats) -> tuple[Floats, Floats]:
        if value.is_number or value.is_Symbol:
            number = np.full(len(points), float(value)) if value.is_number else points[:, self._places[value]]
            return number, abs(number)
        if value.is_Pow:
            base, size = self._with_size(value.base, points)
            if not value.exp.is_Integer:
                base = np.maximum(base + ROUND_OFF * size, 0)
            return base ** float(value.exp), size ** float(value.exp)
        numbers, sizes = zip(*(self._with_size(each, points) for each in value.args), strict=True)
        join = np.sum if value.is_Add else np.prod
        return join(numbers, axis=0), join(sizes, axis=0)
