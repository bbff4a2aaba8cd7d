"""The vertex of a three-field term, and the gauge vertices, from their text.

The gauge vertices are the kinetic terms at first order in a coupling. The same expansion gives a three-field term its
four-field parts: D = ∂ + i g A, and a field strength holds i g [A, A].
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...kernel.spinors import brackets
from ...support.errors import InputError
from ...support.progress import report
from ...support.scalars import ONE, accumulate, combine, split, weighted
from ..fields import Field
from ..gauge.groups import Reps
from ..gauge_factor import GaugeFactor, gauge_factor
from ..states import Legs, colours, flavoured, isospins
from ..tensors import Tensor, helicities, outer_product
from ..text import syntax
from ..text.expansion import expand
from ..text.indices import FLAVOUR, LORENTZ, ResolvedTerm, resolve, slots
from ..text.readings import only_reading
from ..vertex import Vector, Vertex, symmetrized
from . import charges
from .diagrams import Current, Currents, currents_of, diagrams
from .on_shell import check_gauge_invariance, on_shell
from .parts import GAUGE_COUPLINGS, GaugeCoupling, field_name, off_shell
from .spinors import emissions, spinor_structure

_ALL_POLES = brackets.multiply(
    brackets.mandelstam([1, 2]), brackets.multiply(brackets.mandelstam([1, 3]), brackets.mandelstam([1, 4]))
)


class _WrittenRule(NamedTuple):
    """A Feynman rule with its legs in the order written, and without flavours."""

    legs: Legs
    number: sp.Expr
    tensor: Tensor


@dataclass(frozen=True, eq=False)
class ThreeFieldTerm:
    term: ResolvedTerm
    gauge: GaugeFactor

    @cached_property
    def currents(self) -> list[_WrittenRule]:
        rules = []
        for label in (1, 2, 3):
            for legs in _choices(self.term, label):
                number, poly = spinor_structure(self.term, helicities(legs), label)
                number *= self.term.summand.coefficient * self.gauge.phase
                rules.append(_WrittenRule(legs, number, outer_product(self.gauge.isospin, self.gauge.colour, poly)))
        return rules

    @cached_property
    def four_field_parts(self) -> dict[GaugeCoupling, list[_WrittenRule]]:
        """Times s t u, as the diagrams are."""
        return {
            coupling: [
                rule._replace(tensor=_times(rule.tensor, _ALL_POLES))
                for rule in _merged(_with_boson(self.term, self.gauge, coupling, None))
            ]
            for coupling in GAUGE_COUPLINGS.values()
        }


def check_scatters(term: ResolvedTerm) -> None:
    """Refuse the terms of up to three fields that have no finite partial waves."""
    names = " ".join(leg.factor.name for leg in term.legs)
    plain = not any(leg.factor.derivatives or leg.indices(LORENTZ) for leg in term.legs)
    if len(term.legs) == 3 and plain and all("scalar" in leg.field.kind for leg in term.legs):
        raise InputError(
            f"{names} is a cubic scalar term. It exchanges a massless scalar, whose pole 1/t has no partial waves, and "
            "it fades at high energy beside the quartic couplings. Leave it out."
        )
    if len(term.legs) == 2 and plain:
        raise InputError(
            f"{names} is a mass term. All particles are massless here, as the bound is for energies far above every "
            "mass, and a mass has no such limit. Leave it out."
        )
    if len(term.legs) < 3:
        raise InputError(
            f"A term with {len(term.legs)} fields does not scatter: a contact needs at least four, and exchange three. "
            "Remove it by a field redefinition."
        )


def three_field_vertex(terms: Sequence[tuple[ThreeFieldTerm, Sequence[int]]], fields: Iterable[Field]) -> Vertex:
    """The currents and the radiation of a sum of terms, each with the flavours of its legs."""
    named = {each.name: each for each in fields}
    vertex = _currents((rule, flavours) for term, flavours in terms for rule in term.currents)
    currents, parts = currents_of(vertex), [(ONE, vertex)]
    for coupling in GAUGE_COUPLINGS.values():
        if any(coupling.is_broken_by(leg.field) for term, _ in terms for leg in term.term.legs):
            continue  # `amplitudes` refuses this coupling
        vectors: dict[sp.Expr, Vector] = defaultdict(dict)
        for term, flavours in terms:
            for rule in term.four_field_parts[coupling]:
                legs = flavoured(rule.legs, [*flavours, 0])
                process = tuple(sorted(legs))
                accumulate(vectors[rule.number], {(process, key): x for key, x in on_shell(legs, rule.tensor).items()})
        pairs: list[tuple[Current, Current]] = []
        for line, own in currents.items():
            emitting = gauge_currents(named[field_name(line)], line.flavour, coupling)
            pairs += product(own, emitting.get(line.conjugate, []))
        radiation = weighted([(ONE, combine(vectors.items())), (ONE, diagrams(pairs))])
        check_gauge_invariance(radiation)
        parts.append((coupling.symbol, radiation))
    return weighted(parts)


@lru_cache(maxsize=1024)
def gauge_currents(field: Field, flavour: int, coupling: GaugeCoupling) -> Currents:
    """The gauge vertex of one flavour of a field, with each of its legs off shell."""
    return currents_of(_currents((rule, (flavour, flavour, 0)) for rule in _gauge_rules(field, coupling)))


@lru_cache(maxsize=256)
def _gauge_rules(field: Field, coupling: GaugeCoupling) -> list[_WrittenRule]:
    if not coupling.acts_on(field):
        return []
    fields = {field.name: field}
    text = syntax.read(_kinetic_term(field))
    term = only_reading(text, fields, lambda _, spelled: resolve(expand(spelled.body)[0], fields), repr)
    gauge = gauge_factor(term)
    return _merged(rule for label in (1, 2, 3) for rule in _with_boson(term, gauge, coupling, label))


def _kinetic_term(field: Field) -> str:
    indices = ",".join("1" if kind == FLAVOUR else f"i{k}" for k, kind in enumerate(slots(field)))
    plain = field.name + (f"[{indices}]" if indices else "")
    conjugate = plain if field.real and not field.reps[0].real else plain.replace(field.name, field.name + "bar", 1)
    if field.kind == "vector":
        return f"-1/4 {conjugate} {plain}"
    if "fermion" in field.kind:
        return f"I ({conjugate} gamma[mu] D[mu]({plain}))"
    return f"{'1/2' if field.real else '1'} D[mu]({conjugate}) D[mu]({plain})"


def _with_boson(
    term: ResolvedTerm, gauge: GaugeFactor, coupling: GaugeCoupling, line: int | None
) -> Iterator[_WrittenRule]:
    """A term at first order in a gauge coupling, with the leg of this label off shell."""
    for label, leg in enumerate(term.legs, 1):
        if not coupling.acts_on(leg.field):
            continue
        plain = tuple(each.field.multiplets(each.bar)[0] for each in term.legs)
        isospin = _emitted(isospins(plain), gauge.isospin, label if coupling.n == 2 else None)
        colour = _emitted(colours(plain), gauge.colour, label if coupling.n == 3 else None)
        charge = (-leg.field.hypercharge if leg.bar else leg.field.hypercharge) if coupling.n == 1 else 1
        for emission, legs in product(emissions(term, label), _choices(term, line, coupling.boson)):
            report("Deriving amplitudes", 0)
            number, poly = spinor_structure(term, helicities(legs), line, emission)
            yield _WrittenRule(
                legs, number * term.summand.coefficient * gauge.phase * charge, outer_product(isospin, colour, poly)
            )


def _emitted(reps: Reps, singlets: Mapping[int, fmpq], label: int | None) -> dict[int, fmpq]:
    total: dict[int, fmpq] = {}
    for singlet, value in singlets.items():
        accumulate(total, charges.with_boson(reps, singlet, None if label is None else label - 1), value)
    return total


def _choices(term: ResolvedTerm, line: int | None, boson: Field | None = None) -> list[Legs]:
    """The legs for each choice of helicities."""
    choices = [leg.field.multiplets(leg.bar) for leg in term.legs] + ([boson.multiplets(False)] if boson else [])
    if line is not None:
        choices[line - 1] = [off_shell(choices[line - 1][0])]
    return list(product(*choices))


def _merged(rules: Iterable[_WrittenRule]) -> list[_WrittenRule]:
    """Rules with the same legs are added first, since sorting the legs is the slow step."""
    tensors: dict[tuple[Legs, sp.Expr], Tensor] = defaultdict(dict)
    for legs, number, tensor in rules:
        for unit, factor in split(number):
            accumulate(tensors[legs, unit], tensor, factor)
    return [_WrittenRule(legs, unit, tensor) for (legs, unit), tensor in tensors.items() if tensor]


def _times(tensor: Tensor, poly: brackets.Poly) -> Tensor:
    ((factor, sign),) = poly.items()
    return {key._replace(monomial=brackets.times(key.monomial, factor)): sign * x for key, x in tensor.items()}


def _currents(rules: Iterable[tuple[_WrittenRule, Sequence[int]]]) -> Vertex:
    """No Schouten identity joins three labels, so equal currents are equal term by term."""
    vectors: dict[sp.Expr, Vector] = defaultdict(dict)
    for rule, flavours in rules:
        if rule.tensor:
            process, tensor = symmetrized(flavoured(rule.legs, flavours), rule.tensor)
            accumulate(vectors[rule.number], {(process, structure): x for structure, x in tensor.items()})
    return combine(vectors.items())
