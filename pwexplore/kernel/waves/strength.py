"""The master formula for one amplitude at one J (arXiv:2511.15524, section 2), term by term:

    strength = Σ_ab conj(C_a) g_ab C_b / (8π (2J + 1) l!)

An identical incoming pair brings a further 1/2. On orthogonal waves only the terms with a = b are left.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import inf

import sympy as sp
from flint import fmpq_mat

from ...support.printing import Typeset, lines
from ...support.scalars import s, to_sympy
from ...support.sheet import Sheet
from ..spinors.amplitude import Amplitude

_SHOWN = 12  # terms that are printed


@dataclass(frozen=True, eq=False, repr=False)
class StrengthSum(Typeset):
    """How the waves of one J add up to an amplitude's strength. Make one with `Subspace.strength_sum`."""

    J: sp.Rational
    amplitude: Amplitude  # summed over the permutations of identical particles
    coordinates: tuple[sp.Expr, ...]  # C, on each wave
    final_orders: int  # l!
    incoming_orders: int  # 2 for an identical pair, and else 1
    scaling: sp.Expr  # the powers of s and π that all terms share
    _rows: Mapping[sp.Expr, fmpq_mat]  # for each unit, the coordinates on the rational waves behind `_gram`
    _gram: fmpq_mat
    _orthogonal: bool
    _exact: bool

    @cached_property
    def squares(self) -> tuple[sp.Expr, ...]:
        """g |C|² of each wave."""
        return tuple(self._term(k, k) for k in range(len(self.coordinates)))

    @cached_property
    def cross_terms(self) -> dict[tuple[int, int], sp.Expr]:
        """2 Re conj(C_a) g_ab C_b where it is not zero, by the positions a < b, from 0. Orthogonal waves have none."""
        present = [] if self._orthogonal else [k for k, each in enumerate(self.coordinates) if each]
        terms = {(a, b): self._term(a, b) for a, b in combinations(present, 2)}
        return {pair: term for pair, term in terms.items() if term}

    @cached_property
    def cross(self) -> sp.Expr:
        """The sum of the cross terms."""
        if self._orthogonal:
            return sp.S.Zero
        return self._scaled(self._integral - sp.Add(*(self._product(k, k) for k in range(len(self.coordinates)))))

    @cached_property
    def total(self) -> sp.Expr:
        """The integral of |M^J|² over the final state. It is the same on every basis."""
        return (self._integral if self.amplitude.exact else self._integral.evalf(12)) * self.scaling

    @cached_property
    def shares(self) -> tuple[float, ...]:
        """Each square over the total. With cross terms they do not add up to 1."""
        if not self._integral:
            return (0.0,) * len(self.coordinates)
        return tuple(float(self._product(k, k) / self._integral) for k in range(len(self.coordinates)))

    @cached_property
    def strength(self) -> sp.Expr:
        """In `pwexplore.s`. Unitarity asks that it be at most 1."""
        return self.total / (8 * sp.pi * (2 * self.J + 1) * self.final_orders * self.incoming_orders)

    @cached_property
    def sqrt_s_max(self) -> float:
        """The first energy at which the strength reaches 1, in units of Λ. So Λ >= sqrt(s) / sqrt_s_max."""
        size, power = float(self.strength.subs(s, 1)), float(self.scaling.as_coeff_exponent(s)[1])
        if not size or not power:
            return inf if size <= 1 else 0.0
        return size ** (-0.5 / power)

    @cached_property
    def _integral(self) -> sp.Expr:
        units = self._rows.items()
        terms = (
            left.conjugate() * right * to_sympy((x * self._gram * y.transpose())[0, 0])
            for left, x in units
            for right, y in units
        )
        return sp.expand(sp.Add(*terms))

    def _product(self, a: int, b: int) -> sp.Expr:
        """The terms (a, b) and (b, a) of the sum, in units of `scaling`."""
        units, total = self._rows.items(), sp.S.Zero
        for left, x in units:
            for right, y in units:
                both = x[0, a] * y[0, a] if a == b else x[0, a] * y[0, b] + x[0, b] * y[0, a]
                total += left.conjugate() * right * to_sympy(both * self._gram[a, b])
        return total if total.is_Rational else sp.expand(total)

    def _term(self, a: int, b: int) -> sp.Expr:
        return self._scaled(self._product(a, b))

    def _scaled(self, number: sp.Expr) -> sp.Expr:
        return (number if self._exact else number.evalf(12)) * self.scaling

    def export(self, form: str) -> str:
        """The terms of the sum as "text", "latex", "csv", "json" or "mathematica". Waves count from 1."""
        rows = [[k, k, c, c, term] for k, (c, term) in enumerate(zip(self.coordinates, self.squares, strict=True), 1)]
        for (a, b), term in self.cross_terms.items():
            rows.append([a + 1, b + 1, self.coordinates[a], self.coordinates[b], term])
        columns = {"a": "a", "b": "b", "C_a": "C_a", "C_b": "C_b", "term": r"\text{term}"}
        notes = [f"J = {self.J}. A term is g |C|^2 where a = b, and else 2 Re conj(C_a) g_ab C_b.", *self._conclusion()]
        summary = {
            "J": self.J,
            "total": self.total,
            "final_orders": self.final_orders,
            "incoming_orders": self.incoming_orders,
            "strength": self.strength,
        }
        return Sheet(columns, rows).export(form, notes, summary)

    def _conclusion(self) -> list[str]:
        divisor = f"8 pi (2J + 1){' l!' if self.final_orders > 1 else ''}{' 2' if self.incoming_orders > 1 else ''}"
        orders = f", with l! = {self.final_orders}" if self.final_orders > 1 else ""
        return [f"total = {self.total}", f"strength = total / ({divisor}) = {self.strength}{orders}"]

    def latex(self) -> str:
        rows = [rf"J = {sp.latex(self.J)}"]
        for k, (c, square) in enumerate(zip(self.coordinates[:_SHOWN], self.squares, strict=False), 1):
            rows.append(rf"\quad C_{{{k}}} = {sp.latex(c)},\quad g\,|C_{{{k}}}|^2 = {sp.latex(square)}")
        if len(self.coordinates) > _SHOWN:
            rows.append(rf"\quad\text{{and {len(self.coordinates) - _SHOWN} more}}")
        if self.cross:
            rows.append(rf"\quad\text{{cross terms}} = {sp.latex(self.cross)}")
        rows.append(rf"\quad\text{{total}} = {sp.latex(self.total)}")
        divisor = r"8\pi\,(2J+1)" + (r"\,l!" if self.final_orders > 1 else "")
        divisor += r"\cdot 2" if self.incoming_orders > 1 else ""
        orders = rf",\quad l! = {self.final_orders}" if self.final_orders > 1 else ""
        rows.append(
            rf"\quad\text{{strength}} = \frac{{\text{{total}}}}{{{divisor}}} = {sp.latex(self.strength)}{orders}"
        )
        return lines(rows)

    def __str__(self) -> str:
        terms = enumerate(zip(self.coordinates[:_SHOWN], self.squares, strict=False), 1)
        rows = [f"C{k} = {c}    g |C|^2 = {square}" for k, (c, square) in terms]
        if len(self.coordinates) > _SHOWN:
            rows.append(f"and {len(self.coordinates) - _SHOWN} more")
        if self.cross:
            rows.append(f"cross terms = {self.cross}")
        return "\n  ".join([f"J = {self.J}", *rows, *self._conclusion()])
