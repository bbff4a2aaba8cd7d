"""Operator text compiled to Feynman rules, which hold for any flavours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod

import sympy as sp

from ..kernel.spinors.amplitude import Amplitude
from ..kernel.spinors.brackets import Poly
from ..support.errors import InputError
from ..support.limits import check
from ..support.printing import lines
from ..support.progress import report
from ..support.scalars import accumulate, combine
from ..support.sheet import Formula
from .fields import STANDARD_MODEL, Field
from .gauge_factor import check_hypercharge, gauge_factor
from .lorentz import spinor_structure
from .states import Multiplet, operator_dimension
from .text import syntax
from .text.expansion import expand
from .text.indices import COLOUR, FLAVOUR, GLUON, ISOSPIN, WEAK, Product, resolve
from .text.shorthand import spelled_out
from .text.writing import as_latex, as_text, latex_index
from .vertex import Structure, Tensor, Vector, Vertex, helicities, reordered_poly, rule_vector, sorting_order

_LETTERS = {ISOSPIN: "i", WEAK: "I", COLOUR: "a", GLUON: "A"}
_TENSORS = {"eps": r"\epsilon", "delta": r"\delta", "tau": r"\tau"}


@dataclass(frozen=True)
class Rule:
    """One term of an operator, for one choice of helicities."""

    term: Product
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
    latex: str  # as it was written
    explicit: Formula | None  # how short text was read
    plus_conjugate: bool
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

    def amplitude_latex(self, flavours: Sequence[int] = ()) -> str:
        """The amplitude as on paper: gauge tensors times brackets, before the sum over identical fields."""
        values = dict(zip(self.free, map(str, flavours), strict=False))
        processes: dict[str, dict[str, Amplitude]] = {}
        permuted = set()
        for rule in self.rules:
            order = sorting_order(rule.legs)
            names = [[values.get(i, latex_index(i)) for i in leg.indices(FLAVOUR)] for leg in rule.term.legs]
            process = ", ".join(rule.legs[k].latex("".join(names[k])) for k in order)
            piece = Amplitude(combine([(rule.number, reordered_poly(rule.poly, helicities(rule.legs), order))]))
            tensor, pieces = _tensor_latex(rule.term, order), processes.setdefault(process, {})
            pieces[tensor] = pieces.get(tensor, Amplitude()) + piece
            if len(set(rule.legs)) < len(rule.legs):
                permuted.add(process)
        rows = []
        for process, pieces in processes.items():
            terms = [rf"{tensor}\left({piece.latex()}\right)" for tensor, piece in pieces.items() if piece]
            if terms:
                if process in permuted:
                    terms[-1] += r" + \text{permutations}"
                rows += [rf"\mathcal{{M}}({process}) = {terms[0]}", *(rf"\qquad + {each}" for each in terms[1:])]
        return lines(rows)


def _tensor_latex(term: Product, order: Sequence[int]) -> str:
    """The gauge tensors of a term, with each index named after its leg."""
    names: dict[str, str] = {}
    pieces = []
    for label, old in enumerate(order, 1):
        for index in term.legs[old].indices(*_LETTERS):
            name = f"{_LETTERS[term.kinds[index]]}_{{{label}}}"
            if names.setdefault(index, name) != name:
                pieces.append(rf"\delta_{{{names[index]} {name}}}")
    for factor in term.constants(*_LETTERS, FLAVOUR):
        indices = " ".join(names.get(index) or latex_index(index) for index in factor.indices)
        pieces.append(f"{_TENSORS.get(factor.name, factor.name)}_{{{indices}}}")
    return r"\,".join(pieces)


@lru_cache(maxsize=256)
def compile_rules(text: str, declared: tuple[Field, ...]) -> Rules:
    expression = syntax.read(text)
    fields = {each.name: each for each in STANDARD_MODEL + declared}
    spelled = spelled_out(expression, fields)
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
            tensor = {
                Structure(i, c, monomial): weak * strong * value
                for (i, weak), (c, strong), (monomial, value) in product(isospin.items(), colour.items(), poly.items())
            }
            if tensor:
                number *= term.term.coefficient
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
    latex, explicit = as_latex(expression, fields), Formula(as_text(spelled), as_latex(spelled, fields))
    return Rules(
        latex,
        None if explicit.latex == latex else explicit,
        expression.plus_conjugate,
        free,
        shape,
        dimensions.pop(),
        used,
        rules,
    )
