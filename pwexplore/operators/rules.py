"""Operator text compiled to Feynman rules, which hold for any flavours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product
from math import prod

import sympy as sp

from ..kernel.spinors.brackets import Poly
from ..support.errors import InputError
from ..support.limits import check
from ..support.progress import report
from ..support.scalars import ONE, accumulate, combine, weighted
from .exchange.currents import ThreeFieldTerm, check_scatters, three_field_vertex
from .exchange.parts import GAUGE_COUPLINGS, GaugeCoupling
from .fields import Field, FieldsByName, by_name
from .gauge_factor import check_hypercharge, gauge_factor
from .lorentz import spinor_structure
from .states import Multiplet, flavoured, operator_dimension
from .tensors import Tensor, outer_product
from .text import syntax
from .text.expansion import expand, in_every_order
from .text.indices import FLAVOUR, ResolvedTerm, resolve
from .text.readings import in_written_order, only_reading
from .text.tree import OperatorTree
from .vertex import Vector, Vertex, rule_vector


@dataclass(frozen=True)
class Rule:
    """One term of an operator, for one choice of helicities."""

    term: ResolvedTerm
    legs: tuple[Multiplet, ...]
    number: sp.Expr
    poly: Poly
    factor: sp.Expr  # `number` times the phase of the gauge tensors
    tensor: Tensor  # the gauge factors times `poly`


@dataclass(frozen=True, eq=False)
class Rules:
    written: OperatorTree
    spelled: OperatorTree  # with every index, and none of the short forms
    free: tuple[str, ...]
    shape: tuple[int, ...]
    dimension: int
    fields: frozenset[Field]
    rules: list[Rule]
    three_field: tuple[ThreeFieldTerm, ...] = ()
    coupling: GaugeCoupling | None = None  # where the text is one, such as g2

    def vertex(self, flavours: Sequence[int]) -> Vertex:
        """The vertex of one component, with no conjugate added."""
        if self.coupling:
            return self.coupling.vertex
        free = dict(zip(self.free, flavours, strict=True))
        vectors: dict[sp.Expr, Vector] = {}
        for rule in self.rules:
            report("Deriving amplitudes", 0)
            vector = vectors.setdefault(rule.factor, {})
            for chosen in _leg_flavours(rule.term, free):
                accumulate(vector, rule_vector(flavoured(rule.legs, chosen), rule.tensor))
        contact = combine(vectors.items())
        if not self.three_field:
            return contact
        terms = [(each, chosen) for each in self.three_field for chosen in _leg_flavours(each.term, free)]
        return weighted([(ONE, contact), (ONE, three_field_vertex(terms, self.fields))])


def _leg_flavours(term: ResolvedTerm, free: Mapping[str, int]) -> Iterator[list[int]]:
    """The flavour of each leg, for each value of the summed indices."""
    summed = [index for index in term.flavours if index not in free]
    for values in product(*(range(1, term.flavours[index] + 1) for index in summed)):
        known = {str(k): k for k in range(10)} | dict(free) | dict(zip(summed, values, strict=True))
        if all(known[each.indices[0]] == known[each.indices[1]] for each in term.constants(FLAVOUR)):
            yield [known[(leg.indices(FLAVOUR) or ["0"])[0]] for leg in term.legs]


@lru_cache(maxsize=256)
def compile_rules(text: str, declared: tuple[Field, ...]) -> Rules:
    written = syntax.read(text)
    if coupling := GAUGE_COUPLINGS.get(text):
        return Rules(written, written, (), (), 4, frozenset(), [], coupling=coupling)
    fields = by_name(declared)
    return only_reading(written, fields, partial(_compiled, fields=fields), _meaning)


def _meaning(rules: Rules) -> tuple[tuple[int, ...], Vertex]:
    """What tells two operators apart. The flavours are all different, and unlike any digit in the text."""
    return rules.shape, rules.vertex(range(10, 10 + len(rules.shape)))


def _compiled(written: OperatorTree, spelled: OperatorTree, fields: FieldsByName) -> Rules:
    terms = [resolve(term, fields) for term in expand(spelled.body)]
    if any(len(term.legs) == 3 for term in terms):
        terms = [resolve(term, fields) for term in expand(in_every_order(spelled.body))]
    rules, three_field, dimensions, work = [], [], set(), 0
    for term in terms:
        if set(term.free) != set(terms[0].free) or any(term.flavours[i] != terms[0].flavours[i] for i in term.free):
            raise InputError("The terms have different free flavour indices. Use the same ones in each term.")
        if len(term.legs) < 4:
            check_scatters(term)
        check_hypercharge(term)
        phase, isospin, colour = gauge = gauge_factor(term)
        choices = [leg.field.multiplets(leg.bar) for leg in term.legs]
        summed = prod(count for index, count in term.flavours.items() if index not in term.free)
        work += (len(isospin) * len(colour) * summed + 10) * prod(map(len, choices))
        check("terms", work, "The number of gauge, flavour and helicity components")
        derivatives = sum(len(leg.factor.derivatives) for leg in term.legs)
        dimensions.add(operator_dimension([each[0].twice for each in choices], derivatives))
        if len(term.legs) == 3:
            three_field.append(ThreeFieldTerm(term, gauge))
            continue
        for legs in product(*choices):
            twice = [leg.twice for leg in legs]
            number, poly = spinor_structure(term, twice)
            if tensor := outer_product(isospin, colour, poly):
                number *= term.summand.coefficient
                rules.append(Rule(term, legs, number, poly, number * phase, tensor))
    if len(dimensions) > 1:
        raise InputError(
            f"The terms have different mass dimensions, {' and '.join(map(str, sorted(dimensions)))}. "
            "Give each its own coefficient, as separate operators."
        )
    free, used = in_written_order(terms[0].free, written), frozenset(leg.field for term in terms for leg in term.legs)
    shape = tuple(terms[0].flavours[index] for index in free)
    return Rules(written, spelled, free, shape, dimensions.pop(), used, rules, tuple(three_field))
