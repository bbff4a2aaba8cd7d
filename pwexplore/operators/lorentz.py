"""Feynman rules: the spinor structure of a term.

A Lorentz index is treated as a massless leg V of its own, so that a vector a is the function a·V. For a
momentum that is <iV>[Vi]/2, and a slashed V is |V>[V| + |V]<V|. The conventions are the metric (+,-,-,-),
ε_0123 = +1, a factor -ip for a derivative, and |i> for an incoming left-handed fermion.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count

import sympy as sp
from flint import fmpq

from ..kernel.spinors import brackets
from ..kernel.spinors.brackets import Pair, Poly, chain, term
from ..kernel.spinors.process import bracket_count
from ..support.errors import InputError
from ..support.limits import check
from .text.expansion import IndexedName
from .text.indices import LORENTZ, PlacedField, ResolvedTerm

_HALF = fmpq(1, 2)
_ROOT_TWO = sp.sqrt(2)


class Network:
    """A product of tensors, in which an index is summed as soon as both its ends are there."""

    def __init__(self, legs: int) -> None:
        self.number: sp.Expr = sp.S.One
        self.poly: Poly = term()
        self._fresh = count(legs + 1)
        self._open: dict[str, int] = {}
        self._ready: list[Pair] = []

    def ends(self, indices: Sequence[str]) -> list[int]:
        labels = [next(self._fresh) for _ in indices]
        for index, label in zip(indices, labels, strict=True):
            if index in self._open:
                self._ready.append((self._open.pop(index), label))
            else:
                self._open[index] = label
        return labels

    def times(self, number: sp.Expr, poly: Poly) -> None:
        self.number *= number
        self.poly = brackets.multiply(self.poly, poly)
        while self._ready:
            self.poly = contract(self.poly, *self._ready.pop())


def contract(poly: Poly, a: int, b: int) -> Poly:
    """Sum over the index whose ends are a < b: <xa>[ay]/2 times <zb>[bw]/2 gives <xz>[wy]/2."""

    def join(pairs: tuple[Pair, ...]) -> tuple[int, list[Pair]]:
        rest = [pair for pair in pairs if a not in pair and b not in pair]
        if (a, b) in pairs:
            return 2, rest
        first, second = (next(pair for pair in pairs if end in pair) for end in (a, b))
        return (-1) ** ((first[0] == a) + (second[0] == b)), [*rest, (sum(first) - a, sum(second) - b)]

    joined = ((join(angles), join(squares), value) for (angles, squares), value in poly.items())
    return brackets.total(term(left, right, -2 * x * y * value) for (x, left), (y, right), value in joined)


def _epsilon(network: Network, indices: Sequence[str]) -> None:
    """ε^{μνρσ} = tr(γ^μ γ^ν γ^ρ γ^σ γ5) / 4i."""
    ends = network.ends(indices)
    loop = [*ends, ends[0]]
    network.times(-sp.I / 4, brackets.total([chain(True, loop), chain(False, loop, -1)]))


def spinor_structure(product: ResolvedTerm, twice: Sequence[int]) -> tuple[sp.Expr, Poly]:
    """A number and a polynomial whose product is the term's amplitude, with the legs in the order written."""
    derivatives = sum(len(leg.factor.derivatives) for leg in product.legs)
    check("power", bracket_count(twice, derivatives), "The number of brackets in a term")
    network = Network(len(twice))
    for label, (leg, helicity) in enumerate(zip(product.legs, twice, strict=True), 1):
        for index in leg.factor.derivatives:
            network.times(-sp.I, chain(True, [label, *network.ends([index]), label], _HALF))
        if leg.indices(LORENTZ):
            with field_strength(network, leg, label) as (mu, nu):
                network.times(*strength_on_shell(label, helicity, mu, nu))
    return closed(network, product, twice)


@contextmanager
def field_strength(network: Network, leg: PlacedField, label: int) -> Iterator[list[int]]:
    """The two ends on which the caller puts a field strength. A dual then gets its ε."""
    indices = leg.indices(LORENTZ)
    inner = [f"{label} dual {k}" for k in (0, 1)] if leg.dual else indices
    yield network.ends(inner)
    if leg.dual:
        network.number /= 2
        _epsilon(network, indices + inner)


def strength_on_shell(label: int, helicity: int, mu: int, nu: int) -> tuple[sp.Expr, Poly]:
    across, own = [(mu, nu)], [(mu, label), (nu, label)]
    return _ROOT_TWO / 4, term(across, own) if helicity > 0 else term(own, across, -1)


def closed(network: Network, product: ResolvedTerm, twice: Sequence[int]) -> tuple[sp.Expr, Poly]:
    """The number and the polynomial, once the term's constant tensors and fermion lines have joined its fields."""
    for factor in product.constants(LORENTZ):
        if factor.name == "eps":
            _epsilon(network, factor.indices)
        elif factor.name == "delta":
            mu, nu = network.ends(factor.indices)
            network.times(sp.S.One, chain(True, [mu, nu, mu], _HALF))
    for first, matrices, last in _lines(product, twice):
        paths, number = [([first], 1)], sp.S.One
        for matrix in matrices:
            ends = network.ends(matrix.indices)
            orders = [(ends, 1), (ends[::-1], -1)] if matrix.name == "sigma" else [(ends, 1)]
            number *= sp.I / 2 if matrix.name == "sigma" else 1
            paths = [(path + more, sign * flip) for path, sign in paths for more, flip in orders]
            check("terms", len(paths) * len(paths[0][0]), "The number of expanded terms")
        angle = twice[first - 1] < 0
        network.times(number, brackets.total(chain(angle, [*path, last], sign) for path, sign in paths))
    return network.number, network.poly


def _lines(product: ResolvedTerm, twice: Sequence[int]) -> Iterator[tuple[int, list[IndexedName], int]]:
    """The two legs of each fermion line, and the Dirac matrices between them."""
    label, start = 0, None
    between: list[IndexedName] = []
    for factor in product.summand.factors:
        label += factor.is_field
        if factor.name in ("C", "gamma", "sigma"):
            if start is None:
                raise InputError(f"{factor} must stand between the two fields of a fermion line.")
            between.append(factor)
        elif factor.is_field and twice[label - 1] % 2:
            if start is None:
                start, between = label, []
            else:
                yield start, _checked_line(product, twice, start, between, label), label
                start = None
    if start is not None:
        raise InputError(
            f"The operator is not Lorentz invariant: the fermion {product.legs[start - 1].factor} has no partner."
        )


def _checked_line(
    product: ResolvedTerm, twice: Sequence[int], start: int, between: list[IndexedName], end: int
) -> list[IndexedName]:
    first, last = product.legs[start - 1], product.legs[end - 1]
    matrices = [each for each in between if each.name != "C"]
    conjugation = [IndexedName("C", ())]
    right = ([] if first.bar else conjugation) + matrices + (conjugation if last.bar else [])

    def line(middle: list[IndexedName]) -> str:
        return "(" + " ".join(map(str, [first.factor, *middle, last.factor])) + ")"

    if between != right:
        raise InputError(f"The line {line(between)} is not Lorentz invariant. Write {line(right)}.")
    if (twice[start - 1] == twice[end - 1]) == bool(sum(len(each.indices) for each in matrices) % 2):
        raise InputError(
            f"The line {line(between)} has the wrong chirality, so it vanishes. "
            "Add or remove one gamma, or change one of the fields."
        )
    return matrices
