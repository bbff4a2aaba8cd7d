"""Coefficients that are linear in some symbols, made into one vertex for each symbol and its conjugate."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..operators.combination import Combination
from ..operators.operator import Operator
from ..operators.vertex import Vertex
from ..support.errors import InputError, quote
from ..support.limits import check
from ..support.progress import track
from ..support.scalars import ONE, exact, weighted
from .catalogue.lookup import component_name, independent_components
from .catalogue.parameters import three_field_name
from .flavour import array_entries, is_array
from .given import Given, Key, Term, is_real, read_keys, term_of
from .lagrangian import check_names, lagrangian, left_out_note, term_notes
from .options import Options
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
    label: str
    entries: sp.Matrix


@dataclass(frozen=True)
class Symbolic:
    terms: list[Term]
    symbols: tuple[sp.Symbol, ...]
    real: frozenset[sp.Symbol]
    vertices: dict[Factor, Vertex]
    matrices: list[FlavourMatrix]
    notes: list[str]


def symbolic(source: Any, options: Options) -> Symbolic:
    """`source` lists terms, each of which gets a symbol, or maps terms to values that are linear in symbols."""
    if hasattr(source, "items") and not _holds_terms(source):
        source = [Given(key, value) for key, value in source.items()]
    listed = list(source) if isinstance(source, Iterable) and not isinstance(source, Key) else [source]
    cubic = [three_field_name(each.key if isinstance(each, Given) else each, options.names) for each in listed]
    left_out = [name for name in cubic if name]
    kept = [each for each, name in zip(listed, cubic, strict=True) if not name] or listed
    given, matrices = _with_symbols(kept, options)
    terms = [term_of(each.key, options.names) for each in given]
    check_names(terms)

    found: dict[Part, list[Given]] = defaultdict(list)
    for term, each in zip(terms, given, strict=True):
        value = _values(term, each.value)
        if value.ndim == 2 and value.shape[0] == value.shape[1]:
            matrices.append(FlavourMatrix(term.name or "C", sp.Matrix(value)))  # type: ignore[union-attr]
        for part, slope in _slopes(term, value).items():
            found[part].append(Given(term, slope, each.unit))
    symbols = tuple(dict.fromkeys(part.symbol for part in found if part.symbol != ONE))
    _check_symbols(symbols)

    vertices: dict[Factor, Vertex] = {}
    for symbol in track("Deriving amplitudes", list(dict.fromkeys(part.symbol for part in found))):
        vertices |= _vertices(symbol, found[Part(symbol, False)], found[Part(symbol, True)], options)
    notes = list(dict.fromkeys(note for term in terms for note in term_notes(term)))
    if repeated := [term.label for term, count in Counter(terms).items() if count > 1]:
        notes.append(f"{', '.join(repeated)}: given more than once, and the values were added.")
    if left_out:
        notes.append(left_out_note(left_out))
    real = frozenset(symbol for symbol in symbols if Factor(symbol, None) in vertices)
    return Symbolic(terms, symbols, real, vertices, matrices, notes)


def _holds_terms(mapping: Any) -> bool:
    """Whether it is a result of the catalogue's search, which stands for the list of its names."""
    return len(mapping) > 0 and all(isinstance(value, Operator | Combination) for _, value in mapping.items())


def _with_symbols(listed: list[Any], options: Options) -> tuple[list[Given], list[FlavourMatrix]]:
    """Give each term that has no value a symbol of its own name, or one for each entry of its flavour array."""
    bare = [each for each in listed if not isinstance(each, Given)]
    if bare or not listed:
        read_keys(bare, options.names)
    given, matrices = [], []
    for position, key in enumerate(listed, 1):
        if isinstance(key, Given):
            given.append(key)
            continue
        term = term_of(key, options.names)
        name = symbol_name(key, term) or f"c{position}"
        if not isinstance(term, Operator) or not term.shape or options.flavour:
            given.append(Given(term, sp.Symbol(name)))
            continue
        parts = list(independent_components(term))
        symbols = {each.flavours: sp.Symbol(f"{name}_{''.join(map(str, each.flavours))}") for each in parts}
        given += [Given(each, symbols[each.flavours]) for each in parts]
        if len(term.shape) == 2 and term.shape[0] == term.shape[1]:
            matrices.append(FlavourMatrix(name, _matrix(term, symbols)))
    return given, matrices


def symbol_name(key: Key, term: Term) -> str:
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
                "Give that part a symbol of its own, and substitute it in the result."
            )
        yield from ((part, exact(constant) * slope) for part, slope in _linear(rest, term))


def _check_symbols(symbols: tuple[sp.Symbol, ...]) -> None:
    check("terms", 50 * len(symbols), "The work for this many symbols")
    for name, count in Counter(each.name for each in symbols).items():
        if name == "s":
            raise InputError("The symbol s is the squared energy, and cannot stand in a coefficient. Rename it.")
        if count > 1:
            raise InputError(f"Two different symbols are called {quote(name)}. Make each once, and use it throughout.")


def _vertices(symbol: sp.Expr, real: list[Given], imaginary: list[Given], options: Options) -> dict[Factor, Vertex]:
    """A symbol with no assumptions is complex, unless a Hermitian term needs it to be real."""

    def vertex(slopes: list[Given]) -> Vertex:
        return weighted((ONE, lagrangian([each], options).vertex) for each in slopes)

    for each in real:
        if symbol != ONE and not is_array(each.value) and is_real(each.key) and sp.im(each.value):
            raise InputError(f"{each.key.label} is Hermitian, so it takes a real multiple of {quote(symbol)}.")
    along = vertex(real)
    if symbol.is_real:
        return {Factor(symbol, None): along}
    try:
        across = vertex(imaginary)
    except InputError:
        if not symbol.is_complex:
            return {Factor(symbol, None): along}
        raise InputError(
            f"The symbol {quote(symbol)} is complex, and stands on a Hermitian term, whose coefficient must be real. "
            "Make it with real=True, or give that term its real part."
        ) from None
    # With z = x + iy, x V + y W is z (V - iW)/2 + conj(z) (V + iW)/2.
    half = sp.S.Half
    return {
        Factor(symbol, bar): weighted([(half, along), (half * sign * sp.I, across)])
        for bar, sign in ((False, -1), (True, 1))
    }
