"""Coefficients, as users give them, summed into one vertex."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from ..kernel.spinors.notation import number
from ..operators.contact import Contact, contact_vertex
from ..operators.operator import Operator, checked, fields_of, vertex_of
from ..operators.vertex import Vertex, conjugate
from ..support.errors import InputError, quote
from ..support.progress import track
from ..support.scalars import ONE, weighted
from .catalogue import THREE_FIELD, THREE_FIELD_REASON, operator

Term = Operator | Contact
FLAVOURS = ("first", "universal", "third")
ROUND_OFF = 1e-9
RANGE = 1e60  # squares of coefficients, times powers of the energy, must stay within floating point


@dataclass(frozen=True)
class Lagrangian:
    vertex: Vertex
    terms: list[tuple[Term, sp.Expr | None]]  # each with its coefficient, or None for an array
    left_out: tuple[str, ...]

    @cached_property
    def rounded(self) -> bool:
        """Whether a coefficient has ten or more significant decimals, and so came from floating point."""
        values = (value for vector in self.vertex.values() for value in vector.values())
        return any(min(value.p.bit_length(), value.q.bit_length()) > 30 for value in values)


def term_of(key: Any) -> Term:
    if isinstance(key, str):
        return operator(key)
    if isinstance(key, Operator):
        return checked(key)
    if isinstance(key, Contact):
        return key
    raise InputError(f"{quote(key)} is no catalogue name, operator or contact. Wrap an amplitude in pw.contact.")


def is_real(term: Term) -> bool:
    """Whether a single number on this term has to be real."""
    return isinstance(term, Operator) and term.hermitian


def lagrangian(coefficients: Mapping[Any, Any], flavour: str | None = None) -> Lagrangian:
    if flavour is not None and flavour not in FLAVOURS:
        raise InputError(f"The flavour assumption {quote(flavour)} is unknown. Use {', '.join(FLAVOURS)}.")
    alone: list[tuple[sp.Expr, Vertex]] = []
    with_conjugate: list[tuple[sp.Expr, Vertex]] = []
    terms: list[tuple[Term, sp.Expr | None]] = []
    left_out = []
    for key, value in track("Deriving amplitudes", coefficients.items()):
        if key in THREE_FIELD:
            left_out += [key] * bool(_coefficient(value, key))
            continue
        term = term_of(key)
        single = (
            None
            if isinstance(value, list | tuple | sp.MatrixBase) or np.ndim(value)
            else _coefficient(value, term.label)
        )
        if single is None and (isinstance(term, Contact) or not term.shape):
            raise InputError(f"{term.label} has no free flavour indices, so it takes one number and no array.")
        if single == 0:
            continue
        terms.append((term, single))
        if isinstance(term, Contact):
            alone.append((single, contact_vertex(term)))
            continue
        if single is not None and term.hermitian:
            single = _real(single, term)
        parts = list(_components(term, value if single is None else single, flavour))
        if term.shape and term.hermitian:
            total = weighted((c, vertex_of(part)) for part, c in parts)
            with_conjugate.append((sp.S.Half, _hermitian(total, term)))
        else:
            alone += [(_real(c, part), vertex_of(part)) for part, c in parts if part.hermitian]
            with_conjugate += [(c, vertex_of(part)) for part, c in parts if not part.hermitian]
    if left_out and not terms:
        raise InputError(f"{', '.join(left_out)} alone gives no contact bound: {THREE_FIELD_REASON}.")
    half = weighted(with_conjugate)
    result = Lagrangian(weighted([*alone, (ONE, half), (ONE, conjugate(half))]), terms, tuple(left_out))
    check_names([result])
    return result


def check_names(lagrangians: list[Lagrangian]) -> None:
    """Refuse two different particles under one name, which would be summed or kept apart by accident."""
    meanings: dict[str, object] = {}
    for term in (term for each in lagrangians for term, _ in each.terms):
        named: dict[str, object] = (
            dict.fromkeys(term.species, Contact) if isinstance(term, Contact) else {f.name: f for f in fields_of(term)}
        )
        for name, meaning in named.items():
            if meanings.setdefault(name, meaning) != meaning:
                raise InputError(
                    f"The name {name} stands for different things in two terms. "
                    "Declare each field once, and give the particles of a contact names that no field has."
                )


def _coefficient(value: Any, label: str) -> sp.Expr:
    try:
        result = number(value.item() if isinstance(value, np.ndarray) else value)
    except InputError as error:
        raise type(error)(f"The coefficient of {label}: {error}") from None
    if result and not 1 / RANGE <= abs(complex(result)) <= RANGE:
        raise InputError(f"The coefficient of {label} must be zero or between {1 / RANGE:g} and {RANGE:g} in size.")
    return result


def _real(value: sp.Expr, term: Operator) -> sp.Expr:
    real, imaginary = value.as_real_imag()
    if abs(imaginary) > ROUND_OFF * abs(real):
        raise InputError(f"{term.label} is Hermitian, so its coefficient must be real, and {complex(value):g} is not.")
    return real


def _hermitian(vertex: Vertex, term: Operator) -> Vertex:
    def size(parts: Vertex) -> float:
        return max((abs(float(x)) for vector in parts.values() for x in vector.values()), default=0.0)

    if size(weighted([(ONE, vertex), (-ONE, conjugate(vertex))])) > ROUND_OFF * size(vertex):
        raise InputError(f"{term.label} is Hermitian, so its flavour array must be too: C[p,r] = conj(C[r,p]).")
    return vertex


def _components(term: Operator, value: Any, flavour: str | None) -> Iterator[tuple[Operator, sp.Expr]]:
    if not term.shape:
        yield term, value
    elif not isinstance(value, sp.Expr) or isinstance(value, sp.MatrixBase):
        array = np.array(value, dtype=object)
        if array.shape != term.shape:
            raise InputError(f"{term.label} takes an array of shape {term.shape}, not {array.shape}.")
        for part, entry in zip(term, array.flat, strict=True):
            if coefficient := _coefficient(entry, part.label):
                yield part, coefficient
    elif flavour is None:
        example = f"{term.name}_{'1' * len(term.shape)}" if term.name else f"op{[1] * len(term.shape)}"
        raise InputError(
            f"{term.label} has free flavour indices. Pick one entry, as in {example}, give an array, "
            f"or choose a flavour assumption: {', '.join(FLAVOURS)}."
        )
    else:
        parts = [part for part in term if _assumed(part.flavours, term.shape, flavour) and vertex_of(part)]
        if not parts:
            raise InputError(f"{term.label} vanishes for the {flavour} flavours. Pick an off-diagonal entry.")
        yield from ((part, value) for part in parts)


def _assumed(flavours: tuple[int, ...], shape: tuple[int, ...], assumption: str) -> bool:
    if assumption == "universal":
        return all(p == r for p, r in zip(flavours[::2], flavours[1::2], strict=False))
    return all(
        each == (1 if assumption == "first" else min(3, count)) for each, count in zip(flavours, shape, strict=True)
    )
