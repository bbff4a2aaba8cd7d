"""The forward cone of a model, in the user's symbols: a test for points, and inequalities."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Given, Term
from ...coefficients.lagrangian import Lagrangian
from ...coefficients.models.model import Model, read_model
from ...coefficients.models.points import read_points
from ...coefficients.models.symbolic import holds_symbols, listed
from ...coefficients.options import Options
from ...cone.formulas.conditions import ConeCondition, primitive, without_redundant
from ...cone.forward_cone import ForwardCone
from ...cone.programme import SpeciesPairs
from ...operators.states import Multiplet
from ...operators.vertex import Vertex, processes
from ...support.errors import InputError, quote
from ...support.linear import Floats
from ...support.notes import Remark
from ...support.printing import Typeset
from ...support.scalars import to_complex
from ...support.sheet import Formula, Sheet, Tabulated, headings
from ..formulas.cone_code import cone_code
from ..formulas.printers import Notation
from ..formulas.program import LANGUAGES, Program, read_form

ASSUMED = Remark(
    "Positivity counts four-leg terms of dimension 8 at tree level, with no loops or exchange.", "positivity"
)
OTHERS_ZERO = Remark("All other terms are zero. With more of them, the inequalities can be weaker.", "positivity")
_SHOWN = 48
_LONGEST_NUMBER = 10**9  # in print. Beyond it, an inequality is shown with decimals.


@dataclass(frozen=True, repr=False)
class PositivityBound(Typeset):
    """Every causal, unitary completion has `expression` >= 0. The forward scattering of some pairs shows it."""

    expression: sp.Expr
    _pairs: SpeciesPairs
    _notation: Notation
    _is_equation: bool = False  # whether it holds with the other sign too

    @property
    def particles(self) -> tuple[str, ...]:
        """Those pairs, such as "H W". Each name stands for all helicities, and for the antiparticle too."""
        return tuple(" ".join(map(str, pair)) for pair in self._multiplets)

    @property
    def _multiplets(self) -> list[list[Multiplet]]:
        return [[Multiplet(0, name, None, flavour) for name, flavour in pair] for pair in sorted(self._pairs)]

    @property
    def scattering(self) -> Formula:
        latex = (r"\,".join(each.latex() for each in pair) for pair in self._multiplets)
        return Formula(", ".join(self.particles), r",\ ".join(latex))

    @cached_property
    def inequality(self) -> Formula:
        shown = self._notation.show(_readable(self.expression))
        return Formula(f"{shown.text} ≥ 0", rf"{shown.latex} \ge 0")

    @cached_property
    def condition(self) -> Formula:
        """What to show where it stands alone: the `inequality`, or the equation of which it is one half."""
        if not self._is_equation:
            return self.inequality
        plain = -self.expression if self.expression.could_extract_minus_sign() else self.expression
        shown = self._notation.show(_readable(plain))
        return Formula(f"{shown.text} = 0", f"{shown.latex} = 0")

    def latex(self) -> str:
        return rf"{self.scattering.latex}:\quad {self.inequality.latex}"

    def __str__(self) -> str:
        return f"{self.scattering.text}: {self.inequality.text}"


def _readable(value: sp.Expr) -> sp.Expr:
    """Factors such as a code's couplings leave very long whole numbers."""
    largest = max(abs(term.as_coeff_Mul()[0]) for term in sp.Add.make_args(value))
    if largest > _LONGEST_NUMBER:
        value = sp.Add(*(term / largest for term in sp.Add.make_args(value)))
    long = (each for each in value.atoms(sp.Rational) if max(abs(each.p), each.q) > _LONGEST_NUMBER)
    return value.xreplace({each: sp.Float(each, 10) for each in long})


class Positivity(Tabulated):
    """`cone(point)` is True where a causal, unitary completion can give the point. Points are given as to a prior.

    `inequalities` are expressions in `symbols` that must be >= 0, and `complete` says whether they alone give the cone.
    `free` has the keys that positivity does not constrain.
    """

    def __init__(self, model: Model, cone: ForwardCone | None = None, numbers: Sequence[Given] = ()) -> None:
        """`numbers` were given in place of symbols. The notes say whether they pass."""
        self._numbers = numbers
        self._model, self._cone = model, cone or ForwardCone([*model.vertices, model.fixed])
        self.keys = model.keys
        self.symbols = tuple(each.variable or sp.Symbol(f"c{k}") for k, each in enumerate(model.unknowns, 1))
        self.real = frozenset(symbol for symbol, each in zip(self.symbols, model.unknowns, strict=True) if each.real)
        self.free = tuple(model.keys[k] for k in _free(model, self._cone))
        labels = (each.symbol or Formula(f"c{k}", f"c_{{{k}}}") for k, each in enumerate(model.unknowns, 1))
        self._notation = Notation(dict(zip(self.symbols, labels, strict=True)), [], self.real)

    def __call__(self, point: Any) -> Any:
        points = with_weight(read_points(point, self._model))
        inside = self._cone.contains(points.reshape(-1, points.shape[-1])).reshape(points.shape[:-1])
        return inside if inside.ndim else bool(inside)

    def certificate(self, point: Any) -> PositivityBound | None:
        """A linear inequality that the point breaks, with the particles that scatter. None inside the cone."""
        points = read_points(point, self._model)
        if points.ndim > 1:
            raise InputError("Give one point here. To test many at once, call the cone itself on them.")
        return self._lone_bound(self._cone.violated(with_weight(points)))

    def violated(self, point: Any) -> sp.Expr | None:
        """A linear expression that must be >= 0, and is not at this point. None inside the cone."""
        found = self.certificate(point)
        return None if found is None else found.expression

    def tight(self, parameters: Floats, sizes: Floats) -> PositivityBound | None:
        """A listed inequality on whose boundary some real parameters lie. `sizes` are typical ones."""
        return self._lone_bound(self._cone.tight(with_weight(parameters), with_weight(sizes)))

    def _lone_bound(self, found: ConeCondition | None) -> PositivityBound | None:
        if found is None:
            return None
        bound = self._bound(self._in_symbols(found))
        return replace(bound, _is_equation=self._cone.is_equation(found) and not bound.expression.is_number)

    @property
    def complete(self) -> bool:
        return self._cone.complete

    @cached_property
    def bounds(self) -> list[PositivityBound]:
        """The `inequalities`, each with the particles that scatter. An equation is listed with both signs."""
        conditions = [self._in_symbols(each) for each in self._cone.conditions]
        return [self._bound(each) for each in (without_redundant(conditions) if self._model.fixed else conditions)]

    @property
    def inequalities(self) -> list[sp.Expr]:
        return [each.expression for each in self.bounds]

    def _in_symbols(self, condition: ConeCondition) -> ConeCondition:
        """With the weight of the fixed part at 1."""
        return primitive(condition._replace(value=condition.value.xreplace({self._cone.symbols[-1]: sp.S.One})))

    def _bound(self, condition: ConeCondition) -> PositivityBound:
        parts = {}
        for parameter, own in zip(self._model.parameters, self._cone.symbols, strict=False):
            symbol = self.symbols[parameter.unknown]
            parts[own] = symbol if symbol in self.real else sp.im(symbol) if parameter.imaginary else sp.re(symbol)
        value = condition.value.xreplace(parts)
        for part in sorted(value.atoms(sp.im), key=str):
            size = sp.Abs(part.args[0], evaluate=False)
            value = min(value, value.xreplace({part**2: size**2 - sp.re(part.args[0]) ** 2}), key=sp.count_ops)
        return PositivityBound(value, condition.pairs, self._notation)

    @cached_property
    def notes(self) -> list[str]:
        count = len(self.bounds)
        if any(each.is_negative for each in self.inequalities):
            first = "Positivity allows no point: the numbers that are held fixed break it, whatever the symbols are."
        elif not self.complete:
            first = (
                f"Positivity: these {count} inequalities are needed, and may not suffice. A point is tested in full."
            )
        elif count:
            first = f"Positivity: {count} inequalit{'ies give' if count > 1 else 'y gives'} the whole cone."
        else:
            first = "Positivity puts no condition on these terms."
        scope = [*positivity_notes(self._model, self._cone), *([OTHERS_ZERO] if count else [])]
        return [first, *self._verdict(), *scope, *self.legend, *self._model.notes]

    def _verdict(self) -> list[str]:
        if not self._numbers or not self.bounds:
            return []
        try:
            broken = self.certificate({each.key: each.value for each in self._numbers if each.key in self.keys})
        except InputError:  # the numbers play no other part, so any will do
            return []
        if broken is None:
            return ["The given numbers lie in the cone."]
        return [f"The given numbers lie outside the cone: they break {broken.condition.text}."]

    @property
    def legend(self) -> list[str]:
        """What the symbols of terms that have no name stand for."""
        unknowns = enumerate(self._model.unknowns, 1)
        return [f"c{k} multiplies {each.label.text}." for k, each in unknowns if not each.symbol]

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica", or a function as "numpy" or "c"."""
        form = read_form(form)
        if form in LANGUAGES:
            return cone_code(form, Program(self.symbols, self.real), self.inequalities, self.notes)
        symbols = [{"name": each.name, "real": each in self.real} for each in self.symbols]
        free = [each.label.text for each in self._model.unknowns if each.key in self.free]
        summary = {"symbols": symbols, "complete": self.complete, "free": free}
        return positivity_table(self.bounds).export(form, self.notes, summary)

    def _printed(self) -> tuple[list[str], Sheet | None]:
        more = [f"These are the first {_SHOWN}; export gives them all."] if len(self.bounds) > _SHOWN else []
        return [*self.notes, *more], positivity_table(self.bounds[:_SHOWN]) if self.bounds else None


def positivity(keys: Any, *, flavour: str | None = None, unit: str = "TeV", names: Names = None) -> Positivity:
    """The cone of coefficients that a causal, unitary completion can give, from the s² term of forward scattering.

    `keys` lists catalogue names, operators or contacts. Or it is a model, such as {"FS0": "a", "FS2": "a", "FS1": 2}:
    a point then gives its symbols, and its numbers are held fixed. With numbers alone it is the cone of their terms,
    and a note says whether they lie in it. The options are those of `pwexplore.bounds`.
    """
    # With exchange a three-field term is read like any other, and then turns out to be free.
    model = read_model(keys, Options(flavour=flavour, unit=unit, names=names, exchange=True))
    items = listed(keys, names) if hasattr(keys, "items") else []
    has_numbers_alone = all(isinstance(each, Given) and not holds_symbols(each.value) for each in items)
    return Positivity(model, numbers=items if has_numbers_alone else ())


def read_switch(positivity: Any) -> bool:
    if not isinstance(positivity, bool | np.bool_):
        raise InputError(f"positivity is True or False, and {quote(positivity)} is neither.")
    return bool(positivity)


def with_weight(points: Floats) -> Floats:
    """A model's parameters along the last axis, followed by the weight 1 of its fixed part."""
    return np.concatenate([points, np.ones((*points.shape[:-1], 1))], axis=-1)


def cone_and_point(values: Lagrangian) -> tuple[Positivity, list[complex]] | None:
    """The cone of those terms that have dimension 8, if there are any, and their values as a point for it."""
    point: dict[Term, complex] = defaultdict(complex)
    for entry in values.entries:
        if entry.term.dimension == 8:
            point[entry.term] += to_complex(entry.value)
    return (_cone_of_terms(tuple(point), values.options), list(point.values())) if point else None


@lru_cache(maxsize=4)  # a page asks again for each new value
def _cone_of_terms(terms: tuple[Term, ...], options: Options) -> Positivity:
    return Positivity(read_model(terms, options))


def positivity_table(bounds: Sequence[PositivityBound]) -> Sheet:
    columns = headings("particles", "inequality")
    rows = [[each.scattering, each.inequality] for each in bounds]
    return Sheet(columns, rows, lambda k: {"expression": bounds[k]._notation.plain(bounds[k].expression)})


def _free(model: Model, cone: ForwardCone | None) -> list[int]:
    bound = {each.unknown for k, each in enumerate(model.parameters) if cone and k not in cone.free}
    return [k for k in range(len(model.unknowns)) if k not in bound]


def free_note(labels: Sequence[str]) -> Remark:
    shown = ", ".join(labels[:12]) + (f" and {len(labels) - 12} more" if len(labels) > 12 else "")
    return Remark(
        f"Free under positivity, with no contact that grows as s² in forward scattering: {shown}.", "positivity"
    )


def positivity_notes(model: Model, cone: ForwardCone | None) -> list[Remark]:
    """What the cone of a model's parameters and its fixed part counts, and what it leaves alone."""
    notes = [ASSUMED]
    if free := [model.unknowns[k].label.text for k in _free(model, cone)]:
        notes.append(free_note(free))
    if any(map(_has_three_fields, (*model.vertices, model.fixed))) or not all(
        each.dimensions for each in model.unknowns
    ):
        notes.append(
            Remark("Positivity leaves out three-field terms, although their squares can grow as s².", "positivity")
        )
    if cone and cone.adds_reverse:
        notes.append(
            Remark("For positivity, each amplitude that was given without its conjugate has it added.", "positivity")
        )
    return notes


def _has_three_fields(vertex: Vertex) -> bool:
    return any(len(legs) == 3 for legs in processes(vertex))
