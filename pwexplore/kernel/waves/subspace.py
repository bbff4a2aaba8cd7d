"""The waves of one J."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import sympy as sp
from flint import fmpq_mat
from numpy.typing import NDArray

from ...support import linear
from ...support.errors import InputError, quote
from ...support.printing import Typeset, lines
from ...support.scalars import ONE, combine, to_sympy
from ...support.sheet import Sheet
from ..phase_space import integrals
from ..spinors.amplitude import Amplitude, Amplitudes, amplitude
from . import orthogonal
from .channel import ChannelBasis
from .strength import StrengthSum

FLOAT_NOTE = "The metric has an irrational eigenvalue, so these eigenvectors are floating-point numbers."
_SHOWN = 12  # waves that a notebook typesets


@dataclass(frozen=True, eq=False, repr=False)
class Subspace(Typeset):
    """The degenerate waves of one J in one channel, with their metric."""

    J: sp.Rational
    _channel: ChannelBasis
    _rows: fmpq_mat
    _scales: tuple[sp.Expr, ...] = ()
    method: str | None = None  # how it was orthogonalized
    pair_spins: tuple[orthogonal.PairSpin, ...] = ()  # of each wave, after the method "subchannel"
    exact: bool = True

    def __len__(self) -> int:
        return self._rows.nrows()

    @property
    def incoming(self) -> tuple[int, ...]:
        return self._channel.incoming

    @property
    def species(self) -> tuple[str, ...] | None:
        return self._channel.species or None

    @property
    def particles(self) -> int:
        return self._channel.particles

    @cached_property
    def amplitudes(self) -> Amplitudes:
        signs = [item for each in self._channel.basis for item in each.items()]
        polys = (
            {monomial: sign * x for (monomial, sign), x in zip(signs, row, strict=True) if x}
            for row in self._rows.tolist()
        )
        return Amplitudes(Amplitude(combine([(self._scale(k), poly)]), self.exact) for k, poly in enumerate(polys))

    @cached_property
    def transfer(self) -> sp.Matrix:
        """The Y-basis coordinates of the waves, one wave in each row."""
        rows = enumerate(self._rows.tolist())
        return sp.ImmutableMatrix([[self._round(to_sympy(x) * self._scale(k)) for x in row] for k, row in rows])

    @cached_property
    def metric(self) -> sp.Matrix:
        """The phase-space integrals of conj(B_a) B_b, in `pwexplore.s`."""
        if self.method:
            return sp.ImmutableMatrix(sp.diag(*self.norms))
        powers = self._scaling.args

        # SymPy's own product takes ten times as long, which a large metric feels.
        @cache
        def entry(value: sp.Rational) -> sp.Expr:
            return value * self._scaling if value in (0, 1) else sp.Mul(value, *powers, evaluate=False)

        product = entry if self._scaling.is_Mul else self._scaling.__mul__
        return sp.ImmutableMatrix(len(self), len(self), [product(to_sympy(x)) for x in self._gram.entries()])

    @cached_property
    def norms(self) -> tuple[sp.Expr, ...]:
        """The normalisation g of each wave: the diagonal of the metric."""
        diagonal = (to_sympy(self._gram[k, k]) * self._scale(k) ** 2 for k in range(len(self)))
        return tuple(self._round(value) * self._scaling for value in diagonal)

    @cached_property
    def overlaps(self) -> NDArray[np.float64]:
        """The metric of the normalised waves: g_ab / sqrt(g_aa g_bb)."""
        gram = linear.to_floats(self._gram)
        return np.eye(len(self)) if self.method else gram / np.sqrt(np.outer(gram.diagonal(), gram.diagonal()))

    def export(self, form: str) -> str:
        """The waves and their metric as "text", "latex", "csv", "json" or "mathematica"."""
        return export_waves([self], form)

    def orthogonalize(
        self, method: str = "gram-schmidt", *, order: Sequence[int] | None = None, pair: Sequence[int] | None = None
    ) -> Subspace:
        """The same subspace, with a diagonal metric.

        - "gram-schmidt" takes the waves in `order`, a list of their positions from 0.
        - "eigen" takes unit eigenvectors of the metric. An irrational eigenvalue forces floats, and then
          `exact` is False.
        - "subchannel" gives a `pair` of final particles a definite spin, and uses Gram–Schmidt on the rest.
          Where identical particles forbid that, a wave's entry in `pair_spins` is a tuple of the spins that it mixes.
        """
        if method not in orthogonal.METHODS:
            raise InputError(f"The method {quote(method)} is unknown. Use {', '.join(orthogonal.METHODS)}.")
        if (order is not None and method != "gram-schmidt") or (pair is not None and method != "subchannel"):
            raise InputError('`order` belongs to the method "gram-schmidt", and `pair` to "subchannel".')
        if self.method == "eigen" == method:
            return self
        if not self.exact:
            return Subspace(self.J, self._channel, self._channel.waves[self.J]).orthogonalize(
                method, order=order, pair=pair
            )
        if method == "eigen":
            new = orthogonal.eigen(self._gram)
        elif method == "subchannel":
            new = orthogonal.subchannel(self._gram, self._rows, self._channel, pair)
        else:
            new = orthogonal.gram_schmidt(self._gram, order)
        rows = new.rows * self._rows
        if method != "gram-schmidt":
            rows = self._channel.with_positive_lead(rows)
        return Subspace(self.J, self._channel, rows, new.scales, method, new.spins, new.exact)

    def decompose(self, value: Amplitude | str) -> list[sp.Expr]:
        """The coordinates, on these waves, of the part of an amplitude that has this J."""
        value = amplitude(value)
        return self._numbers(self._solve(value), value.exact)

    def strength_sum(self, value: Amplitude | str) -> StrengthSum:
        """How these waves add up to an amplitude's strength at this J: each g |C|², the cross terms and the total.

        The amplitude is summed over the permutations of identical particles, as `pwexplore.contact` takes it.
        """
        channel, legs = self._channel, self._channel.legs
        value = channel.summed(amplitude(value))
        rows = self._solve(value)
        return StrengthSum(
            self.J,
            value,
            tuple(self._numbers(rows, value.exact)),
            final_orders=legs.orders(channel.finals),
            incoming_orders=legs.orders(channel.incoming),
            scaling=self._scaling,
            _rows=rows,
            _gram=self._gram,
            _orthogonal=self.method is not None,
            _exact=self.exact and value.exact,
        )

    def _solve(self, value: Amplitude) -> dict[sp.Expr, fmpq_mat]:
        """For each unit, the coordinates on `_rows` of the part of an amplitude that has this J."""
        solved = {}
        for unit, row in self._channel.coordinates(value).items():
            part = self._channel.part(row, self.J) * self._pivots
            solved[unit] = (self._rows * self._pivots).transpose().solve(part.transpose()).transpose()
        return solved

    def _numbers(self, rows: dict[sp.Expr, fmpq_mat], exact: bool) -> list[sp.Expr]:
        total = [sp.S.Zero] * len(self)
        for unit, row in rows.items():
            for k, x in enumerate(row.entries()):
                total[k] += unit * to_sympy(x) / self._scale(k)
        return total if self.exact and exact else [x.evalf(12, chop=True) for x in total]

    @cached_property
    def _pivots(self) -> fmpq_mat:
        """Picks as many Y-basis coordinates as there are waves, which are enough to tell all their sums apart."""
        columns = linear.echelon(self._channel.waves[self.J])
        return linear.from_rows([{k: 1} for k in columns], range(self._rows.ncols())).transpose()

    @cached_property
    def _gram(self) -> fmpq_mat:
        return self._rows * self._channel.metric * self._rows.transpose()

    @property
    def _scaling(self) -> sp.Expr:
        return integrals.scaling(self.particles - 2, 2 * self._channel.dimension)

    def _scale(self, k: int) -> sp.Expr:
        return self._scales[k] if self._scales else ONE

    def _round(self, value: sp.Expr) -> sp.Expr:
        return value if self.exact else value.evalf(12)

    def latex(self) -> str:
        rows = [rf"J = {sp.latex(self.J)}"]
        rows += [rf"\quad B_{{{k}}} = {wave.latex()}" for k, wave in enumerate(self.amplitudes[:_SHOWN], 1)]
        if len(self) > _SHOWN:
            rows.append(rf"\quad\text{{and {len(self) - _SHOWN} more}}")
        elif len(self.incoming) == 2:
            rows.append(rf"\quad g = {sp.latex(self._scaling)} {sp.latex(self.metric / self._scaling)}")
        return lines(rows if self.exact else [*rows, rf"\text{{{FLOAT_NOTE}}}"])

    def __str__(self) -> str:
        rows = [f"J = {self.J}: {len(self)} wave{'s' if len(self) > 1 else ''}"]
        for k, wave in enumerate(self.amplitudes[:_SHOWN]):
            rows.append(f"  B{k + 1} = {wave}" + (f"    g = {self.norms[k]}" if self.method else ""))
        if len(self) > _SHOWN:
            rows.append(f"  and {len(self) - _SHOWN} more")
        return "\n".join(rows if self.exact else [*rows, FLOAT_NOTE])


def identical_note(channel: ChannelBasis) -> str:
    names = " ".join(channel.species)
    if not channel.waves:
        return f"The identical particles of {names} admit no wave in this channel."
    return f"These are the waves that the identical particles of {names} admit. The metric has no 1/l!."


def export_waves(spaces: Collection[Subspace], form: str) -> str:
    """One row for each wave, with its row of the metric or, once orthogonal, its normalisation."""
    rows = [
        [space.J, wave, space.norms[k] if space.method else list(space.metric.row(k))]
        for space in spaces
        for k, wave in enumerate(space.amplitudes)
    ]
    notes = [] if all(space.exact for space in spaces) else [FLOAT_NOTE]
    notes += [identical_note(space._channel) for space in list(spaces)[:1] if space._channel.asymmetries]
    return Sheet({"J": "J", "amplitude": "B", "metric": "g"}, rows).export(form, notes)
