"""A real parameter that stands for a sum of operators, as those of other codes do."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from ..support import tex
from ..support.printing import Typeset, lines
from .operator import Operator


class WeightedOperator(NamedTuple):
    operator: Operator  # with no free flavours
    factor: sp.Expr  # its coefficient, when the parameter is 1


@dataclass(frozen=True, repr=False)
class Combination(Typeset):
    """A parameter of another code. Make one with `pwexplore.operator("ctW", names="SMEFT@NLO")`.

    Each operator enters by the usual rule: as C O if it is Hermitian, and as C O + h.c. if it is not.
    """

    name: str
    summands: tuple[WeightedOperator, ...]  # none, where the code has no vertex for the parameter
    dimension: int
    meaning: str = field(compare=False)  # the sum as text, with its couplings by name
    meaning_latex: str = field(compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def label(self) -> str:
        return self.name

    @property
    def symbol_latex(self) -> str:
        """The name as the code spells it, since papers disagree on the scripts of these parameters."""
        return rf"\mathrm{{{self.name}}}" if re.fullmatch("[A-Za-z0-9]+", self.name) else tex.text(self.name)

    def latex(self) -> str:
        return lines([rf"{self.symbol_latex}:\quad {self.meaning_latex}", *map(tex.text, self.notes)])

    def __str__(self) -> str:
        return "\n".join([f"{self.name} (dimension {self.dimension}): {self.meaning}", *self.notes])
