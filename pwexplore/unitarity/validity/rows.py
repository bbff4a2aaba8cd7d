"""One measured limit, and the energy at which each of its ends breaks unitarity."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ...coefficients.given import Given, Term
from ...coefficients.labels import short_latex
from ...coefficients.lagrangian import lagrangian
from ...coefficients.measured import Interval
from ...coefficients.options import Options
from ...cone.signs import SignAlone, sign_alone
from ...kernel.spinors.notation import number
from ...support import tex
from ...support.errors import InputError, quote
from ...support.printing import Typeset, lines
from ...support.sheet import Formula
from ..matrix.incoming import Incoming
from ..results.bound.bounds import Bounds, Failure, bounds_of, first_failure
from ..results.bound.wave_table import finals_cell

USUAL_A_MAX = (0.5, 1.0)  # ours, and the one that ATLAS and CMS often ask


def read_a_max(a_max: Any) -> float:
    value = number(a_max)
    if not (value.is_real and 1e-3 <= value <= 1e3):
        raise InputError(f"a_max is the largest allowed |a_J|, such as 0.5 or 1, and {quote(a_max)} cannot be one.")
    return float(value)


class Criterion(NamedTuple):
    """The energies, in TeV, at which the largest |a_J| reaches `a_max`, at the lower and at the upper end."""

    a_max: float
    ends: tuple[float, float]

    @property
    def sqrt_s(self) -> float:
        return min(self.ends)


@dataclass(frozen=True, repr=False)
class ValidityRow(Typeset):
    """Energies are in TeV. One is infinite where unitarity never fails, and zero where it always does."""

    term: Term
    limit: Interval  # in powers of `unit`
    _options: Options
    criteria: tuple[Criterion, ...]  # the one that was asked for, and then the usual ones
    J: sp.Rational | None  # of the wave that fails first. None where the amplitudes are zero
    incoming: Incoming | None
    outgoing: Formula | None

    @property
    def unit(self) -> str:
        return self._options.unit

    @cached_property
    def sign(self) -> SignAlone:
        """The sign that positivity leaves to the coefficient while all other terms are zero."""
        return sign_alone(lagrangian([Given(self.term, 1)], self._options).contact)

    @property
    def ends(self) -> tuple[float, float]:
        """The energy at which the lower end fails, and that for the upper end."""
        return self.criteria[0].ends

    @property
    def sqrt_s(self) -> float:
        """The lower of `ends`, which for a contact term is that of the far end."""
        return self.criteria[0].sqrt_s

    @property
    def failing_end(self) -> float:
        """The value of the coefficient that fails at `sqrt_s`."""
        if self.ends[0] == self.ends[1]:
            return self.limit.far
        return self.limit[self.ends.index(self.sqrt_s)]

    @property
    def channel(self) -> Formula:
        """The particles that scatter in the wave that fails first."""
        if self.incoming is None or self.outgoing is None:
            return Formula("", "")
        return Formula(
            f"{self.incoming.summary()} -> {self.outgoing.text}",
            rf"{self.incoming.summary('latex')} \to {self.outgoing.latex}",
        )

    def _verdict(self) -> str:
        if self.sqrt_s == np.inf:
            return "unitarity holds at every energy"
        power = 4 - self.term.dimension
        value = f"{self.failing_end:g} {self.unit}^{power}" if power else f"{self.failing_end:g}"
        energy = f"above sqrt(s) = {self.sqrt_s:.4g} TeV" if self.sqrt_s else "at every energy"
        return f"unitarity fails {energy}, at C = {value}"

    def latex(self) -> str:
        verdict = rf"{short_latex(self.term)}:\ {tex.sentence(self._verdict())}"
        return verdict if self.J is None else lines([verdict, rf"{self.channel.latex},\ J = {self.J}"])

    def __str__(self) -> str:
        where = "" if self.J is None else f", in {self.channel.text}, J = {self.J}"
        sign = "" if self.sign is SignAlone.FREE else f"; positivity: {self.sign}"
        return f"{self.term.label}: {self._verdict()}{where}{sign}"


class _ScaledEnd(NamedTuple):
    """One end of an interval: its T is that of `result`, times `factor`."""

    result: Bounds
    factor: float

    def failure(self, a_max: float) -> Failure:
        return first_failure(self.result, self.factor / (2 * a_max))


def validity_row(
    term: Term, limit: Interval, fixed: Sequence[Given], a_max: float, options: Options
) -> tuple[ValidityRow, Sequence[str]]:
    """The row, and the notes on how its term was read."""
    far = bounds_of([Given(term, limit.far, options.unit), *fixed], options)
    is_linear = not fixed and not far.lagrangian.exchanges  # so that one T serves both ends
    ends = []
    for value in limit:
        if is_linear or value == limit.far:
            ends.append(_ScaledEnd(far, abs(value / limit.far)))
        else:
            ends.append(_ScaledEnd(bounds_of([Given(term, value, options.unit), *fixed], options), 1.0))

    failures = {level: [end.failure(level) for end in ends] for level in (a_max, *USUAL_A_MAX)}
    criteria = tuple(Criterion(level, (low.sqrt_s, high.sqrt_s)) for level, (low, high) in failures.items())
    wave = min(failures[a_max], key=lambda each: each.sqrt_s).wave
    if wave is None:
        return ValidityRow(term, limit, options, criteria, None, None, None), far.lagrangian.notes
    row = ValidityRow(term, limit, options, criteria, wave.J, wave.incoming, finals_cell(wave))
    return row, far.lagrangian.notes
