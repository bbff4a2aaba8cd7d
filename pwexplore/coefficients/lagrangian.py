"""Coefficients, as users give them, made into a Hermitian vertex with notes on how they were read."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..kernel.spinors.notation import number
from ..operators.combination import Combination
from ..operators.contact import Contact, contact_vertex
from ..operators.exchange.parts import parts_of
from ..operators.operator import Operator, explicit_text, has_written_conjugate, takes_imaginary, vertex_of
from ..operators.vertex import Vertex, conjugate, processes
from ..support.errors import InputError
from ..support.notes import Remark
from ..support.progress import track
from ..support.scalars import ONE, RANGE, is_round_off, to_complex, weighted
from .flavour import array_entries, assumed_components, is_array
from .given import Given, Term, is_real, term_of
from .options import Options
from .three_field import (
    check_is_contact,
    fields_in,
    is_exchange_term,
    is_gauge_term,
    left_out_name,
    left_out_note,
    only_left_out,
)
from .units import in_tev

_SUSPECT_SCALE = 100  # TeV: values in GeV units, read as TeV, put the scale of new physics above this


class Entry(NamedTuple):
    key: Any  # as the user gave it
    term: Term
    value: sp.Expr | None  # in the Lagrangian's unit, or None for an array
    vertex: Vertex  # with the coefficient in TeV units, and with any conjugate


@dataclass(frozen=True)
class Lagrangian:
    entries: list[Entry]
    left_out: tuple[str, ...]
    options: Options
    notes: tuple[str, ...]
    absolute: bool  # whether a file gave values, which are then no c in c / Λ^(d-4)
    terms: tuple[Term, ...]  # with those whose value is zero, since a gauge boson reaches their fields too

    @cached_property
    def vertex(self) -> Vertex:
        return weighted((ONE, entry.vertex) for entry in self.entries)

    @cached_property
    def exchanges(self) -> bool:
        """Whether it has a three-field term or a gauge coupling. If not, its vertex is all contacts."""
        return self.options.exchange and any(is_exchange_term(entry.term) for entry in self.entries)

    @property
    def contact(self) -> Vertex:
        return parts_of(self.vertex).contact if self.exchanges else self.vertex

    @cached_property
    def bounded(self) -> list[Entry]:
        """The entries that a bound is about. Gauge couplings beside them are held at their values."""
        return [entry for entry in self.entries if not is_gauge_term(entry.term)] or self.entries

    @property
    def coefficient(self) -> sp.Expr | None:
        """The value of what is bounded, if that is a single number."""
        return self.bounded[0].value if len(self.bounded) == 1 else None

    @property
    def dimensions(self) -> tuple[int, ...]:
        return tuple(sorted({entry.term.dimension for entry in self.bounded}))

    @cached_property
    def rounded(self) -> bool:
        """Whether a coefficient has ten or more significant decimals, and so came from floating point."""
        if any(isinstance(entry.term, Contact) and not entry.term.amplitude.exact for entry in self.entries):
            return True
        values = (value for vector in self.vertex.values() for value in vector.values())
        return any(min(value.p.bit_length(), value.q.bit_length()) > 30 for value in values)


class _Reading(NamedTuple):
    """A coefficient whose term and numbers have been read."""

    given: Given
    term: Term
    value: sp.Expr | None
    parts: list[tuple[Term, sp.Expr]]  # the flavour components that are not zero, each with its value

    @property
    def size(self) -> float:
        return max((abs(to_complex(value)) for _, value in self.parts), default=0.0)

    @property
    def typed_size(self) -> float:
        return self.size if self.value is None else abs(to_complex(self.value))


def lagrangian(coefficients: Sequence[Given], options: Options) -> Lagrangian:
    found, left_out = [], []
    for given in track("Reading coefficients", coefficients):
        if name := left_out_name(given.key, options):
            if _number(given.value, name) and name not in left_out:
                left_out.append(name)
        else:
            found.append(_read(given, options))
    readings = [reading for reading in found if reading.parts or reading.value]
    if left_out and not readings:
        raise only_left_out(left_out)
    check_names(reading.term for reading in (found if options.exchange else readings))

    largest = max((reading.size for reading in readings), default=0.0)
    entries: dict[Any, Entry] = {}
    for reading in track("Deriving amplitudes", readings):
        entry = _entry(reading, options.unit, largest)
        entries[entry.key] = _merged(entries[entry.key], entry) if entry.key in entries else entry
    notes = [*_unit_hint(readings, options.unit), *_sum_notes(readings)]
    notes += [note for reading in readings for note in term_notes(reading.term)]
    if left_out:
        notes.append(left_out_note(left_out))
    absolute = any(given.unit for given in coefficients)
    terms = tuple(reading.term for reading in found)
    return Lagrangian(list(entries.values()), tuple(left_out), options, tuple(dict.fromkeys(notes)), absolute, terms)


def check_none_cancels(source: Lagrangian) -> None:
    """A real number on anti-Hermitian text would cancel against its h.c., and leave no trace in a bound."""
    for entry in source.entries:
        if entry.value and not entry.vertex and isinstance(entry.term, Operator) and takes_imaginary(entry.term):
            raise InputError(
                f"{entry.term.label} is anti-Hermitian before its + h.c., so a real coefficient cancels. "
                f"Give it an imaginary one, such as {entry.value}*i."
            )


def check_names(terms: Iterable[Term]) -> None:
    """Refuse two different particles under one name, which would be summed or kept apart by accident."""
    meanings: dict[str, object] = {}
    for term in terms:
        species = [(name, Contact) for name in term.species] if isinstance(term, Contact) else []
        for name, meaning in [*species, *((field.name, field) for field in fields_in([term]))]:
            if meanings.setdefault(name, meaning) != meaning:
                raise InputError(
                    f"The name {name} stands for different things in two terms. "
                    "Declare each field once, and give the particles of a contact names that no field has."
                )


def _read(given: Given, options: Options) -> _Reading:
    term = term_of(given.key, options.names)
    if not options.exchange:
        check_is_contact(term)
    free = isinstance(term, Operator) and term.shape
    if is_array(given.value):
        if not (isinstance(term, Operator) and free):
            raise InputError(f"{term.label} has no free flavour indices, so it takes one number and no array.")
        values = [(part, _number(each, part.label)) for part, each in array_entries(term, given.value)]
        return _Reading(given, term, None, [(part, value) for part, value in values if value])
    value = _number(given.value, term.label)
    if not value:
        return _Reading(given, term, value, [])
    if isinstance(term, Combination):
        return _Reading(given, term, value, [(part, value * factor) for part, factor in term.summands])
    parts = assumed_components(term, options.flavour) if isinstance(term, Operator) and free else [term]
    return _Reading(given, term, value, [(part, value) for part in parts])


def _number(value: Any, label: str) -> sp.Expr:
    if isinstance(value, sp.Expr) and value.free_symbols:
        raise InputError(f"The coefficient of {label} holds a symbol. Use pw.inequalities or pw.extents.")
    try:
        result = number(value.item() if isinstance(value, np.ndarray) else value)
    except InputError as error:
        has_letters = isinstance(value, str) and any(map(str.isalpha, value))
        symbols = " For symbols, use inequalities or extents." if has_letters else ""
        raise type(error)(f"The coefficient of {label}: {error}{symbols}") from None
    if result and not 1 / RANGE <= abs(to_complex(result)) <= RANGE:
        raise InputError(f"The coefficient of {label} must be zero or between {1 / RANGE:g} and {RANGE:g} in size.")
    return result


def _entry(reading: _Reading, unit: str, largest: float) -> Entry:
    term, value = reading.term, reading.value
    if isinstance(term, Contact):
        vertex = weighted([(value, contact_vertex(term))])
    else:
        if value is not None and is_real(term):
            value = _real(value, term, largest)
        if isinstance(term, Combination):
            vertex = _sum([(part, value * factor) for part, factor in term.summands], largest)
        elif term.shape and term.hermitian:
            vertex = _hermitian_array(term.label, reading.parts, largest)
        else:
            vertex = _sum(reading.parts, largest)
    scale = in_tev(term.dimension, reading.given.unit or unit)
    if value is not None and reading.given.unit not in (None, unit):
        value *= scale / in_tev(term.dimension, unit)
    return Entry(reading.given.key, term, value, vertex if scale == 1 else weighted([(scale, vertex)]))


def _sum(parts: list[tuple[Any, sp.Expr]], largest: float) -> Vertex:
    """A Hermitian operator enters as C O with C real, and any other as C O + h.c."""
    alone = [(_real(c, part, largest), vertex_of(part)) for part, c in parts if part.hermitian]
    half = weighted((c, vertex_of(part)) for part, c in parts if not part.hermitian)
    return weighted([*alone, (ONE, half), (ONE, conjugate(half))])


def _hermitian_array(label: str, parts: list[tuple[Any, sp.Expr]], largest: float) -> Vertex:
    """The array holds the conjugates itself. Averaging it with its own conjugate removes any round-off."""
    half = weighted((c / 2, vertex_of(part)) for part, c in parts)
    mirror = conjugate(half)
    if not is_round_off(_largest_entry(weighted([(ONE, half), (-ONE, mirror)])), _largest_entry(half), largest):
        raise InputError(f"{label} is Hermitian, so its flavour array must be too: C[p,r] = conj(C[r,p]).")
    return weighted([(ONE, half), (ONE, mirror)])


def _real(value: sp.Expr, term: Operator | Combination, largest: float) -> sp.Expr:
    nearest = to_complex(value)
    if not is_round_off(nearest.imag, nearest.real, largest):
        if isinstance(term, Combination):
            raise InputError(f"{term.label} is a real parameter in its code, and {nearest:g} is not real.")
        kind = "Hermitian" if term.hermitian else "one part of a complex coefficient"
        raise InputError(f"{term.label} is {kind}, so its coefficient must be real, and {nearest:g} is not.")
    return value.as_real_imag()[0] if nearest.imag else value


def _largest_entry(vertex: Vertex) -> float:
    return max((abs(float(x)) for vector in vertex.values() for x in vector.values()), default=0.0)


def _merged(a: Entry, b: Entry) -> Entry:
    value = None if a.value is None or b.value is None else a.value + b.value
    return Entry(a.key, a.term, value, weighted([(ONE, a.vertex), (ONE, b.vertex)]))


def _unit_hint(readings: Sequence[_Reading], unit: str) -> Iterator[str]:
    typed = [each for each in readings if each.term.dimension > 4 and not each.given.unit]
    small = all(each.typed_size <= _SUSPECT_SCALE ** (4 - each.term.dimension) for each in typed)
    if typed and small and unit == "TeV":
        advice = 'If they are in GeV, give unit="GeV", or --unit GeV in a terminal.'
        yield Remark("These values are small for TeV units.", "small values", advice)


def _sum_notes(readings: Sequence[_Reading]) -> Iterator[str]:
    # Two parameters of a code may share an operator, and that is no slip.
    parts = [
        part
        for each in readings
        for part in ([(each.term, each.value)] if isinstance(each.term, Combination) else each.parts)
    ]
    counts = Counter(part for part, _ in parts)
    repeated = [part for part, count in counts.items() if count > 1]
    for part in repeated[:5]:
        values = [to_complex(value) for other, value in parts if other == part]
        shown = " + ".join(f"({value:g})" if value.imag else f"{value.real:g}" for value in values)
        yield f"{part.label} was given {len(values)} times, and its values were added: {shown}."
    if len(repeated) > 5:
        yield f"{len(repeated) - 5} more coefficients were given twice or more, and their values were added."


def term_notes(term: Term) -> Iterator[str]:
    """How a name was read, and whether a conjugate was added to typed text."""
    if isinstance(term, Contact):
        return
    yield from term.notes
    if isinstance(term, Combination) or term.name:
        return
    if explicit := explicit_text(term):
        yield Remark(f"{term.label} was read as {explicit}", "indices")
    if term.hermitian:
        return
    if takes_imaginary(term):
        yield f"{term.label} is anti-Hermitian before its + h.c., so only the imaginary part of its coefficient counts."
        return
    parts = [part for part in term if not part.hermitian]
    doubled = any(processes(vertex_of(part)) & processes(conjugate(vertex_of(part))) for part in parts)
    more = " That doubles its Hermitian part; give that part as a term of its own to count it once." if doubled else ""
    if parts and not has_written_conjugate(term):
        yield f"{term.label} is not Hermitian, so its conjugate was added, as C O + h.c.{more}"
    elif doubled:
        yield f"The + h.c. was added for all of {term.label}.{more}"
