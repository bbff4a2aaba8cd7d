"""Operator text compiled to Feynman rules, which hold for any flavours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod

import sympy as sp

from ..kernel.spinors.brackets import Poly
from ..support.errors import InputError
from ..support.limits import check
from ..support.progress import report
from ..support.scalars import accumulate, combine
from .fields import Field, by_name
from .gauge_factor import check_hypercharge, gauge_factor
from .lorentz import spinor_structure
from .states import Multiplet, operator_dimension
from .tensors import Tensor, outer_product
from .text import syntax
from .text.expansion import expand
from .text.indices import FLAVOUR, ResolvedTerm, resolve
from .text.shorthand import spelled_out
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

    def flavoured_legs(self, free: Mapping[str, int]) -> Iterator[list[Multiplet]]:
        """The legs for each value of the summed flavour indices."""
        summed = [index for index in self.term.flavours if index not in free]
        for values in product(*(range(1, self.term.flavours[index] + 1) for index in summed)):
            known = {str(k): k for k in range(10)} | dict(free) | dict(zip(summed, values, strict=True))
            if all(known[each.indices[0]] == known[each.indices[1]] for each in self.term.constants(FLAVOUR)):
                yield [
                    multiplet._replace(flavour=known[(leg.indices(FLAVOUR) or ["0"])[0]])
                    for multiplet, leg in zip(self.legs, self.term.legs, strict=True)
                ]


@dataclass(frozen=True, eq=False)
class Rules:
    written: syntax.OperatorTree
    spelled: syntax.OperatorTree  # with every index, and none of the short forms
    free: tuple[str, ...]
    shape: tuple[int, ...]
    dimension: int
    fields: frozenset[Field]
    rules: list[Rule]

    def vertex(self, flavours: Sequence[int]) -> Vertex:
        """The vertex of one component, with no conjugate added."""
        vectors: dict[sp.Expr, Vector] = {}
        for rule in self.rules:
            report("Deriving amplitudes", 0)
            vector = vectors.setdefault(rule.factor, {})
            for legs in rule.flavoured_legs(dict(zip(self.free, flavours, strict=True))):
                accumulate(vector, rule_vector(legs, rule.tensor))
        return combine(vectors.items())


@lru_cache(maxsize=256)
def compile_rules(text: str, declared: tuple[Field, ...]) -> Rules:
    written = syntax.read(text)
    fields = by_name(declared)
    spelled = spelled_out(written, fields)
    terms = [resolve(term, fields) for term in expand(spelled.body)]
    rules, dimensions, work = [], set(), 0
    for term in terms:
        if set(term.free) != set(terms[0].free) or any(term.flavours[i] != terms[0].flavours[i] for i in term.free):
            raise InputError("The terms have different free flavour indices. Use the same ones in each term.")
        if len(term.legs) < 4:
            raise InputError(
                f"A term with {len(term.legs)} fields has no contact amplitude for 2-to-N scattering, "
                "which needs at least four."
            )
        check_hypercharge(term)
        phase, isospin, colour = gauge_factor(term)
        choices = [leg.field.multiplets(leg.bar) for leg in term.legs]
        summed = prod(count for index, count in term.flavours.items() if index not in term.free)
        work += (len(isospin) * len(colour) * summed + 10) * prod(map(len, choices))
        check("terms", work, "The number of gauge, flavour and helicity components")
        for legs in product(*choices):
            twice = [leg.twice for leg in legs]
            number, poly = spinor_structure(term, twice)
            if tensor := outer_product(isospin, colour, poly):
                number *= term.summand.coefficient
                rules.append(Rule(term, legs, number, poly, number * phase, tensor))
        derivatives = sum(len(leg.factor.derivatives) for leg in term.legs)
        dimensions.add(operator_dimension(twice, derivatives))
    if len(dimensions) > 1:
        raise InputError(
            f"The terms have different mass dimensions, {' and '.join(map(str, sorted(dimensions)))}. "
            "Give each its own coefficient, as separate operators."
        )
    free, used = terms[0].free, frozenset(leg.field for term in terms for leg in term.legs)
    shape = tuple(terms[0].flavours[index] for index in free)
    return Rules(written, spelled, free, shape, dimensions.pop(), used, rules)
