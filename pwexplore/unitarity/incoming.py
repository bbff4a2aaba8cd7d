"""Two-particle states: the columns of the transition matrix."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..operators import groups
from ..operators.groups import Top
from ..operators.states import Multiplet, State
from ..support.printing import Typeset

VISIBLE = 1e-7  # smaller amplitudes in an eigenvector are round-off


class Column(NamedTuple):
    """Two multiplets, coupled to the highest weight of one gauge multiplet, or in one pair of basis states."""

    first: Multiplet
    second: Multiplet
    isospin: Top
    colour: Top

    @property
    def norm(self) -> int:
        """The squared norm, with the 2 of an identical pair."""
        return self.isospin.norm * self.colour.norm * (2 if self.first == self.second else 1)


@lru_cache(maxsize=32768)
def coupled(a: State, b: State) -> list[tuple[Column, int]]:
    """The highest-weight states that hold |a, b>, each with its coefficient."""
    first, second = a.multiplet, b.multiplet
    isospins, colours = (
        [(top, x) for top in groups.tops(*reps) for i, j, x in top.terms if (i, j) == indices]
        for reps, indices in (
            ((first.su2, second.su2), (a.isospin, b.isospin)),
            ((first.su3, second.su3), (a.colour, b.colour)),
        )
    )
    return [(Column(first, second, weak, strong), x * y) for (weak, x), (strong, y) in product(isospins, colours)]


def uncoupled(a: State, b: State) -> list[tuple[Column, int]]:
    """|a, b> as a column of its own, which has no definite representation."""
    if b < a:
        return []
    # Two different states of one multiplet make the sum of both orders, which doubles the amplitude.
    orders = 2 if a.multiplet == b.multiplet and a != b else 1
    isospin = Top((), 0, a.norm * b.norm * orders, ((a.isospin, b.isospin, 1),))
    return [(Column(a.multiplet, b.multiplet, isospin, Top((), 0, 1, ((a.colour, b.colour, 1),))), orders)]


@dataclass(frozen=True, repr=False)
class Incoming(Typeset):
    """The normalised two-particle state that saturates a wave."""

    _terms: tuple[tuple[complex, Column], ...]  # the largest first

    @property
    def pairs(self) -> list[tuple[complex, tuple[str, str]]]:
        """Each pair of particles in the state with its amplitude, the largest first."""
        return [(weight, _names(column)) for weight, column in self._terms]

    @property
    def isospin(self) -> sp.Rational | None:
        """None for a basis state, which mixes representations."""
        dynkin = self._terms[0][1].isospin.dynkin
        return sp.Rational(dynkin[0], 2) if dynkin else None

    @property
    def colour(self) -> str | None:
        """The SU(3) representation, such as "1", "8" or "3bar"."""
        dynkin = self._terms[0][1].colour.dynkin
        return f"{groups.dimension(dynkin)}{'bar' * (dynkin[1] > dynkin[0])}" if dynkin else None

    @property
    def multiplicity(self) -> int:
        """The number of states in its gauge multiplet."""
        column = self._terms[0][1]
        if not column.isospin.dynkin:
            return 1
        return groups.dimension(column.isospin.dynkin) * groups.dimension(column.colour.dynkin)

    def leading(self, style: str = "text") -> str:
        """The largest pair of particles, as "text", "latex" or "unicode"."""
        return _pair(self._terms[0][1], style)

    def describe(self, style: str = "text") -> str:
        """The particles with their amplitudes. A long superposition shows its two largest terms."""
        if len(self._terms) == 1:
            return self.leading(style)
        shown = ""
        for weight, column in self._terms[: 3 if len(self._terms) == 3 else 2]:
            if min(abs(weight.real), abs(weight.imag)) < VISIBLE:
                sign = "-" if weight.real + weight.imag < 0 else "+"
                factor = f"{sign} {abs(weight):.2f}" + "i" * (abs(weight.imag) > abs(weight.real))
            else:
                factor = f"+ ({weight.real:.2f}{weight.imag:+.2f}i)"
            shown += " " + factor + (r"\," if style == "latex" else " ") + _pair(column, style)
        return shown.removeprefix(" + ") + (r" + \dots" if style == "latex" else " + …") * (len(self._terms) > 3)

    def representation(self) -> str:
        """The isospin and colour, each where the particles carry any."""
        multiplets = [each for _, column in self._terms for each in column[:2]]
        labels = []
        if self.isospin is not None:
            labels += [f"isospin {self.isospin}"] * any(each.su2.size > 1 for each in multiplets)
            labels += [f"colour {self.colour}"] * any(each.su3.size > 1 for each in multiplets)
        return ", ".join(labels)

    def latex(self) -> str:
        return self.describe("latex") + rf"\ \text{{({self.representation()})}}" * bool(self.representation())

    def __str__(self) -> str:
        return self.describe() + f" ({self.representation()})" * bool(self.representation())


def superposition(vector: NDArray[np.complex128], columns: list[Column]) -> Incoming:
    """The state with these amplitudes, the largest of them made real and positive."""
    order = np.argsort(-abs(vector).round(9), kind="stable")
    phased = vector * abs(vector[order[0]]) / vector[order[0]]
    return Incoming(tuple((complex(phased[k]), columns[k]) for k in order if abs(vector[k]) > VISIBLE))


def _pair(column: Column, style: str) -> str:
    if style != "text" and column.first.name.isdigit() and column.second.name.isdigit():
        return f"({column.first.name}, {column.second.name})"
    return (r"\," if style == "latex" else " ").join(_names(column, style))


def _names(column: Column, style: str = "text") -> tuple[str, str]:
    """The two particles, with their gauge indices where the column is one pair of basis states."""
    (i, j, _), (a, b, _) = column.isospin.terms[0], column.colour.terms[0]
    first, second = (
        (str(state.multiplet) if style == "text" else getattr(state.multiplet, style)())
        + f"[{state.indices}]" * bool(state.indices and not column.isospin.dynkin)
        for state in (State(column.first, i, a), State(column.second, j, b))
    )
    return first, second
