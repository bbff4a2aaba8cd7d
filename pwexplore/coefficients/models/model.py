"""A model: the Lagrangian as a linear function of real parameters, with a part that is held fixed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...operators.operator import Operator
from ...operators.vertex import Vertex
from ...support import tex
from ...support.errors import InputError, NotFound, quote
from ...support.notes import Remark, as_remark
from ...support.progress import track
from ...support.scalars import ONE
from ...support.sheet import Formula
from ..flavour import is_array
from ..given import Given, Key, Term, is_real, read_keys, term_of
from ..labels import short_latex
from ..lagrangian import check_names, lagrangian, term_notes
from ..options import Options
from ..three_field import dimensions_of, is_exchange_term, is_gauge_term, left_out_name, left_out_note, only_left_out
from .symbol_labels import symbol_labels
from .symbol_names import symbol_name
from .symbolic import Part, coefficient_name, holds_symbols, listed, symbolic

_NUMBERS_ALONE = Remark(
    "The values hold no symbol, so every coefficient floats and the numbers are not used.",
    "values",
    "To hold some fixed, give the others symbols.",
)
_BUT_COUPLINGS = Remark(
    "The values hold no symbol, so the gauge couplings are held fixed, and the other numbers are not used.",
    "values",
    "To vary a gauge coupling, or to hold another term, use symbols.",
)


class Unknown(NamedTuple):
    """What floats: the coefficient of a listed term, or one of the user's symbols."""

    key: Any  # the term as it was listed, or the symbol's name
    term: Term | None  # None for a user's symbol, and for a term that is left out
    symbol: Formula | None  # as formulas show it. Listed operator text has none
    real: bool
    dimensions: frozenset[int]  # of the terms that it stands on: none, if it is left out
    variable: sp.Symbol | None = None  # as formulas hold it

    @property
    def label(self) -> Formula:
        if self.term is not None:
            return Formula(self.term.label, short_latex(self.term))
        assert self.symbol is not None
        return self.symbol

    @property
    def dimension(self) -> int | None:
        """That of its terms, if they share one. It is then in unit^(4-d)."""
        return min(self.dimensions) if len(self.dimensions) == 1 else None


class Parameter(NamedTuple):
    """The real or the imaginary part of an unknown."""

    unknown: int  # its position
    imaginary: bool


@dataclass(frozen=True)
class Model:
    """The vertex at the point x is Σ x[k] `vertices[k]` + `fixed`, in TeV units."""

    unknowns: tuple[Unknown, ...]
    vertices: list[Vertex]  # one for each of `parameters`
    fixed: Vertex
    dimensions: frozenset[int]  # of all terms
    options: Options
    notes: tuple[str, ...]
    terms: tuple[Term, ...]

    def __hash__(self) -> int:
        return hash(self.unknowns)

    @cached_property
    def exchanges(self) -> bool:
        """Whether it has a three-field term or a gauge coupling."""
        return self.options.exchange and any(map(is_exchange_term, self.terms))

    @cached_property
    def keys(self) -> tuple[Any, ...]:
        return tuple(each.key for each in self.unknowns)

    @cached_property
    def parameters(self) -> list[Parameter]:
        """The real parts of all unknowns come first, and the imaginary parts of the complex ones follow."""
        return _parameters(self.unknowns)

    def position(self, key: Any) -> int:
        """Of an unknown: by its key, as a SymPy symbol, or by any other name of its term."""
        key = key.name if isinstance(key, sp.Symbol) else key
        try:
            if key in self.keys:
                return self.keys.index(key)
            symbols = [each.key if each.term is None else None for each in self.unknowns]
            if isinstance(key, str) and symbol_name(key) in symbols:
                return symbols.index(symbol_name(key))
            return [each.term for each in self.unknowns].index(term_of(key, self.options.names))
        except (TypeError, ValueError):
            known = ", ".join(each.label.text for each in self.unknowns[:12]) + ", …" * (len(self.unknowns) > 12)
            raise NotFound(f"{quote(key)} is not one of these coefficients: {known}.") from None

    def parameters_of(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """From the values of the unknowns to the parameters, along the last axis."""
        complex_ones = [each.unknown for each in self.parameters if each.imaginary]
        return np.concatenate([values.real, values[..., complex_ones].imag], axis=-1)

    def values_of(self, point: NDArray[np.float64]) -> dict[Any, Any]:
        """From the parameters of one point to a number for each key."""
        values = np.zeros(len(self.unknowns), dtype=complex)
        for parameter, value in zip(self.parameters, point, strict=True):
            values[parameter.unknown] += 1j * value if parameter.imaginary else value
        return {key: each if each.imag else each.real for key, each in zip(self.keys, values.tolist(), strict=True)}

    def real_parts(self, positions: Sequence[int]) -> "Model":
        """The model in which these unknowns are real, and all others are zero."""
        unknowns = tuple(self.unknowns[k]._replace(real=True) for k in positions)
        dimensions = self.dimensions if self.fixed else frozenset().union(*(each.dimensions for each in unknowns))
        notes = tuple(each for each in self.notes if as_remark(each).kind != "symbols")
        vertices = [self.vertices[k] for k in positions]
        return replace(self, unknowns=unknowns, vertices=vertices, dimensions=dimensions, notes=notes)


def read_model(source: Any, options: Options) -> Model:
    """`source` lists terms, whose coefficients float. Or it maps terms to values that are linear in symbols.

    The symbols then float, and numbers are held fixed. With no symbol at all, it is read as the list of its keys,
    less any gauge couplings, which keep their values as they do in a bound.
    A list may also mix bare terms and `Given` records, as the command line does.
    """
    items = listed(source, options.names)
    if len(items) == 1 and items[0] is source:
        raise InputError('List the coefficients, as in ["phiBox", "phiD"], or give a model, as in {"FS0": "a"}.')
    given = [each for each in items if isinstance(each, Given)]
    if not given:
        return _of_keys(items, options)
    if len(given) < len(items) or any(holds_symbols(each.value) for each in given):
        return _of_symbols(items, options)
    for each in given:
        term = term_of(each.key, options.names) if is_array(each.value) and options.flavour is None else None
        if isinstance(term, Operator) and term.shape:
            raise InputError(
                f"An array of numbers on {quote(each.key)} leaves nothing to vary. Multiply it by a real symbol, as in "
                'array * sympy.Symbol("x", real=True), so that x = 1 stands for it. Or list its entries.'
            )
    held = [each for each in given if is_gauge_key(each.key, options)]
    others = [each.key for each in given if not is_gauge_key(each.key, options)]
    if held and others:
        return with_couplings(_of_keys(list(dict.fromkeys(others)), options), held, _BUT_COUPLINGS)
    model = _of_keys(list(dict.fromkeys(each.key for each in given)), options)
    return replace(model, notes=(_NUMBERS_ALONE, *model.notes))


def is_gauge_key(key: Any, options: Options) -> bool:
    return options.exchange and is_gauge_term(term_of(key, options.names))


def with_couplings(model: Model, couplings: Sequence[Given], *notes: str) -> Model:
    """A model of listed terms, in which these gauge couplings are held fixed."""
    held = lagrangian(couplings, model.options)
    return replace(model, fixed=held.vertex, terms=model.terms + held.terms, notes=(*notes, *held.notes, *model.notes))


def _parameters(unknowns: Sequence[Unknown]) -> list[Parameter]:
    real_parts = [Parameter(k, False) for k in range(len(unknowns))]
    return real_parts + [Parameter(k, True) for k, each in enumerate(unknowns) if not each.real]


def _of_keys(keys: list[Key], options: Options) -> Model:
    """A term with no contact amplitude keeps its place among the unknowns, so that a point can still list it."""
    left_out = [left_out_name(key, options) for key in keys]
    if keys and all(left_out):
        raise only_left_out(filter(None, left_out))
    terms = read_keys([key for key, name in zip(keys, left_out, strict=True) if not name], options.names)[1]
    check_names(terms)
    remaining = iter(terms)
    unknowns = tuple(
        Unknown(key, None, Formula(name, tex.text(name)), True, frozenset()) if name else _unknown(key, next(remaining))
        for key, name in zip(keys, left_out, strict=True)
    )
    vertices = []
    for position, imaginary in track("Deriving amplitudes", _parameters(unknowns)):
        term = unknowns[position].term
        vertices.append({} if term is None else lagrangian([Given(term, sp.I if imaginary else 1)], options).vertex)
    notes = list(dict.fromkeys(note for term in terms for note in term_notes(term)))
    if any(left_out):
        notes.append(left_out_note(filter(None, left_out)))
    return Model(unknowns, vertices, {}, dimensions_of(terms), options, tuple(notes), tuple(terms))


def _unknown(key: Key, term: Term) -> Unknown:
    symbol = sp.Symbol(coefficient_name(key, term))
    label = symbol_labels([symbol], {symbol: term})[symbol] if symbol.name else None
    return Unknown(key, term, label, is_real(term), frozenset([term.dimension]), symbol if label else None)


def _of_symbols(items: list[Any], options: Options) -> Model:
    source = symbolic(items, options)
    if not source.symbols:
        raise InputError("No symbol is left to float, since each stands on a term that is left out.")
    unknowns = tuple(
        Unknown(
            each.name, source.made.get(each), source.labels[each], each in source.real, source.dimensions[each], each
        )
        for each in source.symbols
    )
    vertices = [source.parts[Part(source.symbols[k], imaginary)] for k, imaginary in _parameters(unknowns)]
    fixed = source.parts.get(Part(ONE, False), {})
    return Model(unknowns, vertices, fixed, dimensions_of(source.terms), options, tuple(source.notes), source.terms)
