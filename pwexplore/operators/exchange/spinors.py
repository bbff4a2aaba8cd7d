"""The spinor structure of a term with one leg off shell, or with one more gauge boson.

Momentum conservation gives an off-shell leg its momentum, which leaves its label free to carry its spin. A potential
is -i times that free vector, so it is conjugated as a derivative is. On shell it is -i <r|γ|i] / (√2 <ri>) for
positive helicity and -i <i|γ|r] / (√2 [ir]) for negative. These denominators are left out: see `on_shell`.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...kernel.spinors import brackets
from ...kernel.spinors.brackets import Poly, chain
from ...kernel.spinors.process import bracket_count
from ...support.limits import check
from ..lorentz import Network, closed, field_strength, strength_on_shell
from ..text.indices import LORENTZ, ResolvedTerm
from .parts import REFERENCE

_HALF = fmpq(1, 2)


class Emission(NamedTuple):
    """Where a gauge boson joins a term, at first order in its coupling. It takes the label after the last field."""

    label: int  # of the field
    derivative: int | None  # the one that becomes i g A, from the outside; None for i g [A, A] in a field strength


def emissions(term: ResolvedTerm, label: int) -> Iterator[Emission]:
    leg = term.legs[label - 1]
    yield from (Emission(label, k) for k in range(len(leg.factor.derivatives)))
    if leg.indices(LORENTZ):
        yield Emission(label, None)


class _Fields(NamedTuple):
    twice: Sequence[int]
    off_shell: int | None  # its label

    def derivative(self, labels: Iterable[int], end: int) -> Poly:
        """The total momentum of some legs."""
        signs = dict.fromkeys(labels, 1)
        if self.off_shell in signs:
            signs = {label: -1 for label in range(1, len(self.twice) + 1) if label not in signs}
        return brackets.total(chain(True, [label, end, label], sign * _HALF) for label, sign in signs.items())

    def potential(self, label: int, end: int) -> Poly:
        if label == self.off_shell:
            return chain(True, [label, end, label], _HALF)
        return chain(True, [REFERENCE, end, label] if self.twice[label - 1] > 0 else [label, end, REFERENCE], _HALF)

    def potential_number(self, label: int) -> sp.Expr:
        return -sp.I if label == self.off_shell else -sp.I * sp.sqrt(2)


def spinor_structure(
    term: ResolvedTerm, twice: Sequence[int], off_shell: int | None, emission: Emission | None = None
) -> tuple[sp.Expr, Poly]:
    """A number and a polynomial, as for a contact. An emission's coupling and generator are left out."""
    derivatives = sum(len(leg.factor.derivatives) for leg in term.legs)
    check("power", 2 * bracket_count(twice, derivatives) + 6, "The number of brackets in a diagram")
    legs, network, boson = _Fields(twice, off_shell), Network(REFERENCE), len(twice)
    for label, leg in enumerate(term.legs, 1):
        emits = emission is not None and emission.label == label
        carried = [label, boson] if emits else [label]  # derivatives outside the emission act on the boson too
        for k, index in enumerate(leg.factor.derivatives):
            (end,) = network.ends([index])
            if emission == Emission(label, k):
                network.times(sp.I * legs.potential_number(boson), legs.potential(boson, end))
                carried = [label]
            else:
                network.times(-sp.I, legs.derivative(carried, end))
        if not leg.indices(LORENTZ):
            continue
        with field_strength(network, leg, label) as (mu, nu):
            if emission == Emission(label, None):
                number = sp.I * legs.potential_number(boson) * legs.potential_number(label)
                network.times(number, brackets.multiply(legs.potential(boson, mu), legs.potential(label, nu)))
            elif label == off_shell:
                curl = brackets.multiply(legs.derivative([label], mu), legs.potential(label, nu))
                swapped = {key: -x for key, x in brackets.relabel(curl, {mu: nu, nu: mu}).items()}
                network.times(-sp.I * legs.potential_number(label), brackets.total([curl, swapped]))
            else:
                network.times(*strength_on_shell(label, twice[label - 1], mu, nu))
    return closed(network, term, twice)
