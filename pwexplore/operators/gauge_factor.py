"""The gauge factor of a term: its fields and its invariant tensors, contracted."""

from collections.abc import Hashable
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import fmpq

from ..support.errors import InputError
from ..support.limits import check
from .gauge import groups
from .gauge.groups import Rep, Reps, Table
from .gauge_forms import form_of
from .states import colours, isospins
from .text.indices import GAUGE, ResolvedTerm

NetworkTensor = tuple[tuple[Hashable, ...], Table]  # with a label for each index


class GaugeFactor(NamedTuple):
    phase: sp.Expr  # the power of i taken out of the tensors
    isospin: dict[int, fmpq]  # by the number of the gauge part
    colour: dict[int, fmpq]


def gauge_factor(term: ResolvedTerm) -> GaugeFactor:
    legs = tuple(leg.field.multiplets(leg.bar)[0] for leg in term.legs)
    form, weak, strong = form_of(legs), isospins(legs), colours(legs)
    (x, isospin), (y, colour) = _tensor(term, weak), _tensor(term, strong)
    return GaugeFactor(x * y, form.parts(weak, isospin), form.parts(strong, colour))


def _tensor(term: ResolvedTerm, reps: Reps) -> tuple[sp.Expr, Table]:
    """The SU(n) tensor of a term, and the power of i taken out of it."""
    n = reps[0].n
    adjoint = GAUGE[n][1]
    phase = sp.S.One
    tensors: list[NetworkTensor] = []
    for k, (leg, rep) in enumerate(zip(term.legs, reps, strict=True)):
        tensors.append(((k, *leg.indices(*GAUGE[n])), _field(rep, leg.bar)))
    for factor in term.constants(*GAUGE[n]):
        on_adjoint = term.kinds[factor.indices[0]] == adjoint
        tensors.append((factor.indices, _constant(factor.name, n, on_adjoint)))
        phase *= -sp.I if on_adjoint and factor.name in ("f", "eps") else 1

    # Each summed index becomes two ends, joined by the inverse of its metric.
    seen: set[Hashable] = set()
    network: list[NetworkTensor] = []
    for labels, table in tensors:
        ends = []
        for name in labels:
            ends.append((name, "other end") if name in seen else name)
            seen.add(name)
        network.append((tuple(ends), table))
    for name, kind in term.kinds.items():
        if kind in GAUGE[n]:
            metric = _constant("delta", n, kind == adjoint)
            network.append(((name, (name, "other end")), {key: 1 / value for key, value in metric.items()}))

    labels, table = _contract(network)
    places = [labels.index(k) for k in range(len(reps))]
    table = {tuple(key[place] for place in places): value for key, value in table.items()}
    if not groups.is_invariant(reps, table):
        raise InputError(
            f"The operator is not gauge invariant under SU({n}). Join each field to a conjugate one, "
            "or like fields with eps, and keep the order Hbar[i] tau[A,i,j] H[j]."
        )
    return phase, table


def check_hypercharge(term: ResolvedTerm) -> None:
    total = sum(-leg.field.hypercharge if leg.bar else leg.field.hypercharge for leg in term.legs)
    if total:
        names = " ".join(leg.factor.name for leg in term.legs)
        raise InputError(f"The operator is not gauge invariant: the hypercharges of {names} add up to {total}, not 0.")


@cache
def _field(rep: Rep, bar: bool) -> Table:
    """What a field with its indices makes of each state of its multiplet."""
    if rep.adjoint:
        return _constant("delta", rep.n, True)
    table = {}
    for indices in product(range(rep.n), repeat=abs(rep.rank)):
        state, sign = groups.index_sets(rep).index(tuple(sorted(indices))), 1
        if bar and rep.real:
            state, sign = groups.partners(rep)[state]
        table[state, *indices] = fmpq(sign)
    return table


@cache
def _constant(name: str, n: int, adjoint: bool) -> Table:
    """An invariant tensor. Structure constants leave out their factor -i."""
    basis = groups.generators(n)
    if name in ("tau", "T"):
        values = np.array(basis) * (2 if name == "tau" else 1)
    elif name == "delta":
        values = 2 * np.einsum("aij,bji->ab", basis, basis) if adjoint else np.eye(n, dtype=int)
    elif adjoint:
        triple = np.einsum("aij,bjk,cki->abc", basis, basis, basis)
        values = 2 * (triple + (1 if name == "d" else -1) * triple.transpose(1, 0, 2))
    else:
        return {order: fmpq(int(sp.LeviCivita(*order))) for order in permutations(range(n))}
    return {key: fmpq(int(values[key])) for key in product(*map(range, values.shape)) if values[key]}


def _contract(network: list[NetworkTensor]) -> NetworkTensor:
    """Sum over every label that two tensors share."""
    names: tuple[Hashable, ...] = ()
    table: Table = {(): fmpq(1)}
    while network:
        # The next is one that is joined to the rest so far, and that opens the fewest new labels.
        joins = [sum(name in names for name in labels) for labels, _ in network]
        best = max(
            range(len(network)), key=lambda k: (joins[k] > 0, 2 * joins[k] - len(network[k][0]) if joins[k] else -k)
        )
        if names and not joins[best]:  # the rest is a factor of its own, and is smaller once it is contracted
            (other_names, other), network = _contract(network), []
        else:
            other_names, other = network.pop(best)
        shared = [name for name in other_names if name in names]
        here, there = ([labels.index(name) for name in shared] for labels in (names, other_names))
        kept, added = ([k for k, name in enumerate(labels) if name not in shared] for labels in (names, other_names))
        lookup: dict[tuple[int, ...], list[tuple[tuple[int, ...], fmpq]]] = {}
        for key, value in other.items():
            lookup.setdefault(tuple(key[k] for k in there), []).append((tuple(key[k] for k in added), value))
        joined: Table = {}
        for key, value in table.items():
            start = tuple(key[k] for k in kept)
            for end, factor in lookup.get(tuple(key[k] for k in here), ()):
                joined[start + end] = joined.get(start + end, 0) + value * factor
            check("terms", len(joined), "The number of gauge components")
        names = (*(names[k] for k in kept), *(other_names[k] for k in added))
        table = {key: value for key, value in joined.items() if value}
    return names, table
