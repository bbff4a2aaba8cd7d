"""The unitarity bound as inequalities in the coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.models.symbolic import Symbolic, symbolic
from ...coefficients.options import Options
from ...coefficients.three_field import dimensions_of, is_exchange_term
from ...coefficients.units import unit_note
from ...operators.vertex import Vertex
from ...support.printing import Typeset
from ...support.progress import track
from ...support.scalars import ONE
from ...support.sheet import Formula, Sheet, Tabulated, headings
from ..exchange.tree import tree_of
from ..formulas.checks import Probe, check_all, check_formula
from ..formulas.code import Step, source_code
from ..formulas.conditions import Condition, conditions, sample, typical_sizes
from ..formulas.pieces import Multiplier
from ..formulas.printers import Notation
from ..formulas.program import LANGUAGES, Program, read_form
from ..formulas.redundant import ranked
from ..formulas.writing import Written, normalised, written
from ..matrix.blocks import blocks
from ..matrix.incoming import Incoming
from ..matrix.scope import more_states_matter, scope_note, transitions_of
from ..matrix.transitions import Transitions

_SHOWN = 24


class WaveName(NamedTuple):
    J: sp.Rational
    incoming: Incoming


@dataclass(frozen=True, eq=False, repr=False)
class Inequality(Typeset):
    """`strength <= 1`. `binding` is False only where it has been shown to follow from the binding ones."""

    _conditions: list[Condition]
    _notation: Notation
    binding: bool

    @property
    def J(self) -> sp.Rational:
        return self._conditions[0].J

    @cached_property
    def incoming(self) -> Incoming:
        return _incoming(self._conditions[0])

    @cached_property
    def channels(self) -> list[WaveName]:
        """The J and the incoming state of every wave that gives this same inequality."""
        return [WaveName(each.J, _incoming(each)) for each in self._conditions]

    @property
    def strength(self) -> sp.Expr | None:
        """A formula in the symbols and `pwexplore.s`, or None where there is no short one."""
        return self._written.strength

    @cached_property
    def matrix(self) -> sp.Matrix:
        """A Hermitian matrix whose largest eigenvalue is the strength. It is 1 x 1 where there is a formula."""
        value, power = self._step
        return value**power if isinstance(value, sp.MatrixBase) else sp.Matrix([value])

    @cached_property
    def _step(self) -> Step:
        if self.strength is not None:
            return Step(self.strength)
        matrix = self._conditions[0].matrix
        step = Step(normalised(matrix), 2 if matrix.signed else 1)
        check_formula(self._conditions[0], *step)
        return step

    @cached_property
    def _written(self) -> Written:
        return written(self._conditions[0], self._notation)

    def latex(self) -> str:
        return rf"{self.incoming.latex()},\ J = {self.J}:\quad {self._written.inequality.latex}"

    def __str__(self) -> str:
        return f"{self.incoming}, J = {self.J}: {self._written.inequality.text}"


def _incoming(condition: Condition) -> Incoming:
    return condition.incoming(sample(typical_sizes([condition]), 3, 3))


@dataclass(frozen=True, eq=False, repr=False)
class Inequalities(Tabulated, Sequence[Inequality]):
    """A sequence of inequalities, the binding ones first. `real` holds those of the `symbols` that are real."""

    _items: tuple[Inequality, ...]
    _probe: Probe | None
    symbols: tuple[sp.Symbol, ...]
    real: frozenset[sp.Symbol]
    states: str
    unit: str
    notes: list[str]

    def __getitem__(self, position: Any) -> Any:
        return self._items[position]

    def __len__(self) -> int:
        return len(self._items)

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica", or a function as "numpy" or "c"."""
        form = read_form(form)
        if form in LANGUAGES:
            steps = [each._step for each in track("Writing the code", self) if each.binding]
            return source_code(form, Program(self.symbols, self.real), steps, self.notes, self._probe)
        symbols = [{"name": each.name, "real": each in self.real} for each in self.symbols]
        return inequality_table(self).export(
            form, self.notes, {"symbols": symbols, "unit": self.unit, "states": self.states}
        )

    def _printed(self) -> tuple[list[str], Sheet]:
        more = [f"These are the first {_SHOWN}; export gives them all."] if len(self) > _SHOWN else []
        return [*self.notes, *more], inequality_table(self[:_SHOWN])


def inequalities(
    coefficients: Any,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
    exchange: bool = False,
) -> Inequalities:
    """The unitarity bound as formulas.

    `coefficients` lists catalogue names, operators or contacts. Each becomes a symbol or, if it has free flavour
    indices and no `flavour` assumption is given, one for each entry. Or it maps them to SymPy expressions that are
    linear in your own symbols. The options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange)
    source = symbolic(coefficients, options)
    vertices, t, counted = _amplitudes(source, options)
    found = conditions(blocks(t, list(vertices.values())), list(vertices))
    groups, notation = ranked(found), Notation(source.labels, source.matrices, source.real)
    binding = [each.members[0] for each in groups if each.binding]
    notes = [
        f"Inequalities: {len(groups)}, of which {len(binding)} binding."
        if found
        else "The amplitudes are zero: no bound.",
        scope_note(options.states, more_states_matter(list(vertices.values()))),
        *counted,
        unit_note(dimensions_of(source.terms), options.unit),
        *source.notes,
    ]
    items = tuple(Inequality(each.members, notation, each.binding) for each in groups)
    probe = check_all(binding, found) if found else None
    return Inequalities(items, probe, source.symbols, source.real, options.states, options.unit, notes)


def _amplitudes(source: Symbolic, options: Options) -> tuple[dict[Multiplier, Vertex], Transitions, list[str]]:
    """The vertex of each symbol, or product of two, their T, and any notes on what that counts."""
    factors, vertices = list(source.vertices), list(source.vertices.values())
    if not any(map(is_exchange_term, source.terms)):
        return {(each,): source.vertices[each] for each in factors}, transitions_of(vertices, options.states), []
    varying = [k for k, each in enumerate(factors) if each.symbol != ONE]
    tree = tree_of(vertices, varying, source.terms, options.states)
    return {tuple(factors[k] for k in own): vertex for own, vertex in tree.amplitudes.items()}, tree.t, tree.notes


def inequality_table(items: Sequence[Inequality]) -> Sheet:
    rows = []
    for each in track("Writing the table", items):
        incoming = Formula(str(each.incoming), each.incoming.latex())
        rows.append(["yes" if each.binding else "no", each.J, incoming, each._written.inequality])
    return Sheet(headings("binding", "J", "incoming", "inequality"), rows, lambda k: _full_data(items[k]))


def _full_data(item: Inequality) -> dict[str, Any]:
    """docs/formulas.md describes the keys."""

    cell = item._notation.plain
    value, power = item._step
    is_matrix = isinstance(value, sp.MatrixBase)
    return {
        "binding": item.binding,
        "strength": None if is_matrix else cell(value),
        "matrix": [[cell(each) for each in row] for row in value.tolist()] if is_matrix else None,
        "matrix_power": power if is_matrix else None,
        "channels": [{"J": each.J, "incoming": str(each.incoming)} for each in item.channels],
    }
