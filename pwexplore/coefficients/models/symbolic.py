"""Coefficients that are linear in some symbols, made into one vertex for each symbol and its conjugate."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...operators.combination import Combination
from ...operators.operator import Operator
from ...operators.vertex import Vertex
from ...support.errors import InputError, quote
from ...support.limits import check
from ...support.notes import Remark
from ...support.progress import track
from ...support.scalars import ONE, exact, weighted
from ..catalogue.codes.naming import Names
from ..catalogue.lookup import component_name, independent_components
from ..files.samples import samples_in
from ..files.wcxf import read_file
from ..flavour import array_entries, is_array
from ..given import Given, Key, Term, from_mapping, is_path, is_real, read_keys, term_of
from ..lagrangian import check_names, lagrangian, left_out_note, term_notes
from ..options import Options
from ..three_field import left_out_name
from .symbol_labels import Labels, symbol_labels
from .symbolic_text import read_value


class Part(NamedTuple):
    """The real or the imaginary part of a symbol. A constant is the real part of the "symbol" 1."""

    symbol: sp.Expr
    imaginary: bool


class Factor(NamedTuple):
    """A symbol or its conjugate."""

    symbol: sp.Expr
    bar: bool | None  # None for a real symbol


class FlavourMatrix(NamedTuple):
    symbol: sp.Symbol  # which stands for the whole matrix in print
    entries: sp.Matrix


@dataclass(frozen=True)
class Symbolic:
    symbols: tuple[sp.Symbol, ...]
    parts: dict[Part, Vertex]  # a real symbol has no imaginary part
    dimensions: dict[sp.Expr, frozenset[int]]  # of the terms that each symbol, and 1, stands on
    made: dict[sp.Symbol, Term]  # the symbols that were made for terms which came with no value
    labels: Labels
    matrices: list[FlavourMatrix]
    notes: list[str]
    terms: tuple[Term, ...]

    @cached_property
    def real(self) -> frozenset[sp.Symbol]:
        return frozenset(each for each in self.symbols if Part(each, True) not in self.parts)

    @cached_property
    def vertices(self) -> dict[Factor, Vertex]:
        """With z = x + iy, x V + y W is z (V - iW)/2 + conj(z) (V + iW)/2."""
        vertices, half = {}, sp.S.Half
        for symbol in self.dimensions:
            along, across = self.parts[Part(symbol, False)], self.parts.get(Part(symbol, True))
            if across is None:
                vertices[Factor(symbol, None)] = along
                continue
            vertices[Factor(symbol, False)] = weighted([(half, along), (-half * sp.I, across)])
            vertices[Factor(symbol, True)] = weighted([(half, along), (half * sp.I, across)])
        return vertices


def listed(source: Any, names: Names = None) -> list[Any]:
    """Bare terms, and `Given` records for those with values. A result of the catalogue's search lists its names.

    So does the path of a file, for the names whose values are not zero, and a file of samples for all its names.
    """
    if samples := samples_in(source):
        return list(samples)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and is_path(source)):
        return [name for name, value in read_file(source, names).items() if value]
    pairs = list(source.items()) if hasattr(source, "items") else []
    # The numbered rows of a pandas Series are no keys.
    if not all(isinstance(value, Operator | Combination) or isinstance(key, Integral) for key, value in pairs):
        return from_mapping(source)
    return list(source) if isinstance(source, Iterable) and not isinstance(source, Key) else [source]


def holds_symbols(value: Any) -> bool:
    return bool(_symbols_in(value))


def _symbols_in(value: Any) -> set[sp.Symbol]:
    if isinstance(value, str):
        return read_value(value).free_symbols
    if isinstance(value, sp.Basic | sp.MatrixBase):
        return value.free_symbols
    if not is_array(value) or getattr(getattr(value, "dtype", None), "kind", "O") in "iufc":
        return set()
    return set().union(*map(_symbols_in, np.array(value, dtype=object).flat))


def symbolic(source: Any, options: Options) -> Symbolic:
    """`source` lists terms, each of which gets a symbol, or maps terms to values that are linear in symbols."""
    items = listed(source, options.names)
    cubic = [left_out_name(each.key if isinstance(each, Given) else each, options) for each in items]
    kept = [each for each, name in zip(items, cubic, strict=True) if not name] or items
    given, made, matrices = _with_symbols(kept, options)
    terms = [term_of(each.key, options.names) for each in given]
    check_names(terms)

    slopes: dict[Part, list[Given]] = defaultdict(list)
    for term, each in zip(terms, given, strict=True):
        value = _values(term, each.value)
        if value.ndim == 2 and value.shape[0] == value.shape[1]:
            matrices[term] = FlavourMatrix(sp.Dummy(coefficient_name(term, term) or "C"), sp.Matrix(value))
        for part, slope in _slopes(term, value).items():
            slopes[part].append(Given(term, slope, each.unit))
    dimensions = {
        part.symbol: frozenset(each.key.dimension for each in own) for part, own in slopes.items() if not part.imaginary
    }
    symbols = tuple(each for each in dimensions if each != ONE)
    _check_symbols(symbols)
    parts: dict[Part, Vertex] = {}
    for symbol in track("Deriving amplitudes", list(dimensions)):
        parts |= _vertices(symbol, slopes[Part(symbol, False)], slopes[Part(symbol, True)], options)

    labels = symbol_labels(symbols, made)
    for term, matrix in matrices.items():
        labels |= symbol_labels([matrix.symbol], {matrix.symbol: term})
    notes = _kind_notes([labels[each].text for each in symbols if Part(each, True) in parts], len(symbols))
    if symbols and (fixed := [each.key.label for each in slopes[Part(ONE, False)] if np.any(each.value)]):
        notes.append(Remark(f"Held fixed: the numbers on {_some(fixed)}.", "fixed"))
    notes += dict.fromkeys(note for term in terms for note in term_notes(term))
    if repeated := [term.label for term, count in Counter(terms).items() if count > 1]:
        notes.append(Remark(f"{', '.join(repeated)}: given more than once, and the values were added.", "sum"))
    if any(cubic):
        notes.append(left_out_note(filter(None, cubic)))
    return Symbolic(symbols, parts, dimensions, made, labels, list(matrices.values()), notes, tuple(terms))


def _kind_notes(complex_ones: list[str], count: int) -> list[str]:
    if 0 < len(complex_ones) < count:
        return [Remark(f"Complex: {_some(complex_ones)}. The other symbols are real.", "symbols")]
    return [Remark(f"The symbols are {'complex' if complex_ones else 'real'}.", "symbols")] if count else []


def _some(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")


def _with_symbols(
    items: list[Any], options: Options
) -> tuple[list[Given], dict[sp.Symbol, Term], dict[Term, FlavourMatrix]]:
    """Give each term that has no value a symbol of its own name, or one for each entry of its flavour array."""
    bare = [each for each in items if not isinstance(each, Given)]
    if bare or not items:
        read_keys(bare, options.names)
    taken = {symbol.name for each in items if bare and isinstance(each, Given) for symbol in _symbols_in(each.value)}
    given: list[Given] = []
    made: dict[sp.Symbol, Term] = {}
    matrices: dict[Term, FlavourMatrix] = {}
    for position, key in enumerate(items, 1):
        if isinstance(key, Given):
            given.append(key)
            continue
        term = term_of(key, options.names)
        name = coefficient_name(key, term)
        if not name:
            name = f"c{position}"
            while any(each.partition("_")[0] == name for each in taken):
                name = "c" + name
        own: dict[sp.Symbol, Term] = {sp.Symbol(name): term}
        if isinstance(term, Operator) and term.shape and not options.flavour:
            parts = list(independent_components(term))
            symbols = {each.flavours: sp.Symbol(f"{name}_{''.join(map(str, each.flavours))}") for each in parts}
            own = {symbols[each.flavours]: each for each in parts}
            if len(term.shape) == 2 and term.shape[0] == term.shape[1]:
                matrices[term] = FlavourMatrix(sp.Dummy(name), _matrix(term, symbols))
        given += [Given(part, symbol) for symbol, part in own.items()]
        made |= own
    return given, made, matrices


def coefficient_name(key: Key, term: Term) -> str:
    """The name that the user gave it, or nothing for operator text and contacts."""
    if isinstance(term, Combination):
        return term.name
    if not isinstance(term, Operator) or not term.name:
        return ""
    if isinstance(key, str):
        return key.strip()
    return term.name if "_" in term.name else component_name(term)


def _matrix(term: Operator, symbols: dict[tuple[int, ...], sp.Symbol]) -> sp.Matrix:
    def entry(p: int, r: int) -> sp.Expr:
        mirror = symbols.get((r + 1, p + 1), sp.S.Zero)
        return symbols.get((p + 1, r + 1), mirror.conjugate() if term.hermitian else mirror)

    return sp.Matrix(*term.shape, entry)


def _values(term: Term, value: Any) -> NDArray[Any]:
    """One SymPy expression or an array of them."""
    if isinstance(value, sp.MatrixExpr) and not isinstance(value, sp.MatrixBase):
        raise InputError(f"Give {term.label} a matrix of symbols, or list its name to have them made.")
    if not is_array(value):
        return np.array(_expression(value), dtype=object)
    if not isinstance(term, Operator) or not term.shape:
        raise InputError(f"{term.label} has no free flavour indices, so it takes one value and no array.")
    return np.array([_expression(each) for _, each in array_entries(term, value)], dtype=object).reshape(term.shape)


def _expression(value: Any) -> sp.Expr:
    if isinstance(value, str):
        return read_value(value)
    return value if isinstance(value, sp.Expr) and value.free_symbols else exact(value)


def _slopes(term: Term, value: NDArray[Any]) -> dict[Part, Any]:
    """The derivative of a value by each part of its symbols."""
    slopes: dict[Part, NDArray[Any]] = defaultdict(lambda: np.full(value.shape, sp.S.Zero, dtype=object))
    for place in np.ndindex(value.shape):
        for part, slope in _linear(value[place], term):
            slopes[part][place] += slope
    return {part: slope if slope.ndim else slope.item() for part, slope in slopes.items()}


def _linear(value: sp.Expr, term: Term) -> Iterator[tuple[Part, sp.Expr]]:
    if not value.free_symbols:
        yield Part(ONE, False), exact(value)
    elif isinstance(value, sp.Symbol):
        yield Part(value, False), ONE
        yield Part(value, True), sp.I
    elif value.is_Add:
        for each in value.args:
            yield from _linear(each, term)
    elif isinstance(value, sp.conjugate | sp.re | sp.im):
        yield from ((part, value.func(slope)) for part, slope in _linear(value.args[0], term))
    else:
        constant, rest = value.as_independent(*value.free_symbols, as_Add=False)
        if constant == 1:
            raise InputError(
                f"The coefficient of {term.label} is not linear in its symbols: it holds {quote(value)}. "
                "Give that part a symbol of its own."
            )
        yield from ((part, exact(constant) * slope) for part, slope in _linear(rest, term))


def _check_symbols(symbols: tuple[sp.Symbol, ...]) -> None:
    check("terms", 50 * len(symbols), "The work for this many symbols")
    for name, count in Counter(each.name for each in symbols).items():
        if name == "s":
            raise InputError("The symbol s is the squared energy, and cannot stand in a coefficient. Rename it.")
        if count > 1:
            raise InputError(f"Two different symbols are called {quote(name)}. Make each once, and use it throughout.")


def _vertices(symbol: sp.Expr, real: list[Given], imaginary: list[Given], options: Options) -> dict[Part, Vertex]:
    """A symbol with no assumptions is complex, unless a Hermitian term needs it to be real."""

    def vertex(slopes: list[Given]) -> Vertex:
        return weighted((ONE, lagrangian([each], options).vertex) for each in slopes)

    for each in real:
        if symbol != ONE and not is_array(each.value) and is_real(each.key) and sp.im(each.value):
            raise InputError(f"{each.key.label} is Hermitian, so it takes a real multiple of {quote(symbol)}.")
    parts = {Part(symbol, False): vertex(real)}
    if not symbol.is_real:
        try:
            parts[Part(symbol, True)] = vertex(imaginary)
        except InputError:
            if symbol.is_complex:
                raise InputError(
                    f"The symbol {quote(symbol)} is complex, and stands on a Hermitian term, whose coefficient must "
                    "be real. Make it with real=True, or give that term its real part."
                ) from None
    return parts
