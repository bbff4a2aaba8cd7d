"""An operator, or one flavour component of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import permutations, product
from math import prod
from typing import Any

import sympy as sp

from ..kernel.spinors.amplitude import Amplitude
from ..support import tex
from ..support.errors import InputError, quote
from ..support.limits import check
from ..support.printing import Typeset, lines
from ..support.scalars import ONE, weighted, whole
from .exchange.parts import GAUGE_COUPLINGS, parts_of
from .fields import Field, by_name
from .gauge_forms import form_of
from .rules import Rules, compile_rules
from .rules_latex import amplitude_latex
from .text.writing import as_latex, as_text, latex_index
from .vertex import Vertex, by_process, conjugate, processes


@dataclass(frozen=True, repr=False)
class Operator(Typeset):
    """A gauge- and Lorentz-invariant operator. Make one with `pwexplore.operator`; `op[1, 2]` fixes flavours."""

    text: str
    fields: tuple[Field, ...] = ()
    flavours: tuple[int, ...] = ()
    name: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(
        default=(), compare=False
    )  # how a name was read, or an entry differs from its source
    real: bool = field(default=False, compare=False)  # set where a name stands for a real or an imaginary part

    @cached_property
    def _rules(self) -> Rules:
        return compile_rules(self.text, self.fields)

    @property
    def dimension(self) -> int:
        return self._rules.dimension

    @property
    def shape(self) -> tuple[int, ...]:
        """The range of each flavour index that is still free."""
        return () if self.flavours else self._rules.shape

    def __getitem__(self, flavours: Any) -> Operator:
        values = tuple(whole(each, "A flavour") for each in (flavours if isinstance(flavours, tuple) else [flavours]))
        if len(values) != len(self.shape) or not values:
            raise InputError(f"{self.label} has {len(self.shape)} free flavour indices, not {len(values)}.")
        for value, count in zip(values, self.shape, strict=True):
            if not 1 <= value <= count:
                raise InputError(f"{self.label} has no flavour {quote(value)}: they run from 1 to {count}.")
        return replace(self, flavours=values)

    def __iter__(self) -> Iterator[Operator]:
        """The flavour components, vanishing ones included."""
        if not self.shape:
            return iter([self])
        check("terms", 20 * prod(self.shape), "The work for all flavour components")
        return (self[values] for values in product(*(range(1, count + 1) for count in self.shape)))

    @property
    def label(self) -> str:
        unnamed = self.flavours and "_" not in self.name
        return (self.name or quote(" ".join(self.text.split()), 60)) + (str(list(self.flavours)) if unnamed else "")

    @property
    def hermitian(self) -> bool:
        """Whether it enters as C O alone: with C real or, while flavours are free, a Hermitian array."""
        return not self._rules.written.plus_conjugate and self._reality == 1

    @property
    def amplitudes(self) -> dict[tuple[str, ...], Amplitude]:
        """The contact amplitude of each set of incoming states, in the Y-basis and with no conjugate added."""
        if self.shape:
            raise InputError(f"{self.label} has free flavours. Choose a component first, as in op[1, 2].")
        found: dict[tuple[str, ...], Amplitude] = {}
        for unit, vector in parts_of(vertex_of(self)).contact.items():
            for process, tensor in sorted(by_process(vector).items()):
                for states, poly in form_of(process.legs).components(tensor).items():
                    key, norm = tuple(map(str, states)), sp.sqrt(prod(each.norm for each in states))
                    found[key] = found.get(key, Amplitude()) + Amplitude({unit: poly}) / norm
        return found

    @property
    def _reality(self) -> int:
        """+1 or -1 if the conjugate is this operator times that sign, with free flavours permuted; else 0."""
        generic = tuple(range(10, 10 + len(self.shape)))  # all different, and unlike any digit in the text
        return _reality(self._rules, self.flavours or generic, bool(generic))

    def latex(self) -> str:
        return lines([*formulas(self), *map(tex.text, self.notes)])

    def __str__(self) -> str:
        chosen = "".join(f", {i} = {value}" for i, value in zip(self._rules.free, self.flavours, strict=False))
        rows = [f"{self.name or 'Operator'} (dimension {self.dimension}): {' '.join(self.text.split())}{chosen}"]
        if explicit := explicit_text(self):
            rows.append(f"Read as {explicit}")
        return "\n".join([*rows, *self.notes])


@lru_cache(maxsize=8192)
def _vertex(rules: Rules, flavours: tuple[int, ...]) -> Vertex:
    return rules.vertex(flavours)


@lru_cache(maxsize=8192)
def _reality(rules: Rules, flavours: tuple[int, ...], permute: bool) -> int:
    vertex = _vertex(rules, flavours)
    if not vertex:
        return 0
    mirror = conjugate(vertex)
    if _species(vertex) != _species(mirror):
        return 0
    for order in permutations(flavours) if permute else [flavours]:
        for sign in (1, -1):
            if not weighted([(ONE, mirror), (sp.Integer(-sign), _vertex(rules, order))]):
                return sign
    return 0


def _species(vertex: Vertex) -> set[tuple[Any, ...]]:
    """The particles of each process, whatever their flavours."""
    return {tuple(sorted((leg.twice, leg.name, bool(leg.bar)) for leg in legs)) for legs in processes(vertex)}


def vertex_of(component: Operator) -> Vertex:
    return _vertex(component._rules, component.flavours)


def typeset(operator: Operator) -> str:
    """The operator as it was written, in LaTeX."""
    return as_latex(operator._rules.written, by_name(operator.fields))


def formulas(operator: Operator) -> list[str]:
    """In LaTeX: the operator, how short text was read, and its amplitude."""
    if coupling := operator._rules.coupling:
        return [coupling.derivative_latex]
    chosen = zip(operator._rules.free, operator.flavours, strict=False)
    rows = [
        r"\mathcal{O} = "
        + typeset(operator)
        + "".join(rf",\quad {latex_index(index)} = {value}" for index, value in chosen)
    ]
    if explicit_text(operator):
        rows.append(r"\text{read as }" + as_latex(operator._rules.spelled, by_name(operator.fields)))
    if operator._rules.rules:
        rows.append(amplitude_latex(operator._rules, operator.flavours))
    if operator._rules.three_field:
        rows.append(tex.text("With three fields it scatters by exchange."))
    return rows


def explicit_text(operator: Operator) -> str:
    """How short text was read, or nothing where every index was written."""
    spelled = operator._rules.spelled
    return "" if as_latex(spelled, by_name(operator.fields)) == typeset(operator) else as_text(spelled)


def has_written_conjugate(operator: Operator) -> bool:
    return operator._rules.written.plus_conjugate


def takes_imaginary(operator: Operator) -> bool:
    """Whether it is anti-Hermitian text with a + h.c., from which a real coefficient drops out."""
    return not operator.shape and has_written_conjugate(operator) and operator._reality == -1


def needs_exchange(operator: Operator) -> bool:
    """Whether it has a term with three fields, or is a gauge coupling."""
    return bool(operator._rules.three_field) or is_gauge_coupling(operator)


def is_gauge_coupling(operator: Operator) -> bool:
    return operator.text in GAUGE_COUPLINGS


def fields_of(operator: Operator) -> frozenset[Field]:
    return operator._rules.fields


def checked(operator: Operator) -> Operator:
    """The operator, once it is known not to be zero, nor anti-Hermitian without a + h.c."""
    if not any(vertex_of(component) for component in operator):
        if operator._rules.three_field and not operator._rules.rules:  # whose line is off shell
            raise InputError(f"The operator {operator.label} vanishes: it is zero by symmetry, or a total derivative.")
        raise InputError(
            f"The operator {operator.label} vanishes on shell: its contact amplitude is zero by symmetry, "
            "by the equations of motion, or as a total derivative."
        )
    if operator._reality == -1 and not operator._rules.written.plus_conjugate:
        raise InputError(
            f"The operator {operator.label} is anti-Hermitian. Multiply it by the factor I, "
            "or add + h.c. and give it an imaginary coefficient."
        )
    return operator
