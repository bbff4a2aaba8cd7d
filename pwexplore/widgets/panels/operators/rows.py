"""The rows of the Lagrangian, read into coefficients and into Python code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import sympy as sp

from ....coefficients.catalogue.lookup import is_name, operator
from ....coefficients.catalogue.parameters import three_field_name
from ....coefficients.given import Given
from ....coefficients.symbolic_text import read_value
from ....coefficients.units import in_tev
from ....kernel.spinors.amplitude import amplitude
from ....operators.contact import Contact, contact
from ....operators.fields import read_fields
from ....operators.operator import Operator
from ....support.errors import InputError
from ....support.scalars import exact
from ....unitarity.results.bounds import Bounds, bounds
from ...output import beside
from ...state.settings import Settings, TermRow

PHYSICS = ("terms", "fields", "flavour", "unit", "states")  # the settings that every bound depends on
EMPTY = "Pick an operator from the catalogue, or type one, to see its bounds."
_at_hand: WeakValueDictionary[tuple[Any, ...], Bounds] = WeakValueDictionary()  # the bounds in the cache


@dataclass(frozen=True)
class Reading:
    """What some text stands for, and Python that makes the same."""

    term: Operator | Contact
    key: Any  # for a dict of coefficients: a catalogue name stays text
    code: str


class Coefficient(NamedTuple):
    given: Given
    code: str  # of its key


@lru_cache(maxsize=128)
def read_operator(text: str, fields: str, entry: str = "") -> Reading:
    result = operator(text, fields)
    named = is_name(text) and bool(result.name)
    code = f"pw.operator({text!r}, fields={fields!r})" if fields.strip() else f"pw.operator({text!r})"
    if not entry.strip():
        return Reading(result, text.strip(), repr(text.strip())) if named else Reading(result, result, code)
    if not result.shape:
        raise InputError(f"{result.label} has no free flavour indices. Clear the flavour entry.")
    if not re.fullmatch(r"[0-9\s,]+", entry):
        raise InputError(f"Give the flavour entry as {len(result.shape)} digits, as in {'1' * len(result.shape)}.")
    digits = re.findall("[0-9]", entry)
    if named:
        return read_operator(f"{result.name}_{''.join(digits)}", fields)
    component = result[tuple(map(int, digits))]
    return Reading(component, component, f"{code}[{', '.join(digits)}]")


@lru_cache(maxsize=64)
def read_contact(text: str, detail: str) -> Reading:
    value = amplitude(text)
    if re.fullmatch(r"\s*[0-9]{1,3}\s*", detail):
        term = contact(value, int(detail))
        return Reading(term, term, f"pw.contact({text!r}, particles={int(detail)})")
    if not detail.strip():
        raise InputError("Give the number of particles, or their names, as in e H H H l.")
    term = contact(value, species=detail)
    return Reading(term, term, f"pw.contact({text!r}, species={detail!r})")


def read_row(term: TermRow, fields: str) -> Reading:
    if term.kind == "amplitude":
        return read_contact(term.text, term.detail)
    return read_operator(term.text, fields, term.detail)


@lru_cache(maxsize=4)
def _coefficients(terms: tuple[TermRow, ...], fields: str) -> list[Coefficient]:
    with beside("fields"):
        read_fields(fields)
    found = []
    for k, term in enumerate(terms):
        if not term.in_use:
            continue
        with beside(f"row:{k}:text"):
            factor = read_value(term.value)
            if term.kind != "wcxf":
                reading = read_row(term, fields)
                found.append(Coefficient(Given(reading.key, factor), reading.code))
                continue
            off = set(term.off)
            for name, real, imaginary in (each for each in term.values if each[0] not in off):
                value = complex(real, imaginary) if imaginary else real
                found.append(
                    Coefficient(Given(name, value if factor == 1 else factor * exact(value), "TeV"), repr(name))
                )
    return found


def coefficients(settings: Settings) -> list[Coefficient]:
    return _coefficients(settings.terms, settings.fields)


def has_symbols(settings: Settings) -> bool:
    return any(getattr(each.given.value, "free_symbols", None) for each in coefficients(settings))


def options_of(settings: Settings) -> dict[str, str]:
    """The keywords of a bound, less those that are defaults."""
    options = {"flavour": settings.flavour, "states": settings.states, "unit": settings.unit}
    return {key: value for key, value in options.items() if value not in ("pairs", "TeV")}


def _question(settings: Settings, states: str) -> tuple[Any, ...]:
    return settings.terms, settings.fields, settings.flavour, settings.unit, states


@lru_cache(maxsize=6)
def _solved(terms: tuple[TermRow, ...], fields: str, flavour: str, unit: str, states: str) -> Bounds:
    result = bounds([each.given for each in _coefficients(terms, fields)], flavour=flavour, states=states, unit=unit)
    _at_hand[terms, fields, flavour, unit, states] = result
    return result


def solved(settings: Settings, states: str | None = None) -> Bounds | None:
    """None where there is no term, or where a value holds a symbol."""
    if not coefficients(settings) or has_symbols(settings):
        return None
    return _solved(*_question(settings, states or settings.states))


def is_solved(settings: Settings, states: str) -> bool:
    return _question(settings, states) in _at_hand


def keys_of(settings: Settings) -> tuple[tuple[Any, ...], str]:
    """The different terms without their values, and their list as Python."""
    codes = {each.given.key: each.code for each in coefficients(settings)}
    return tuple(codes), f"[{', '.join(codes.values())}]"


def numbered(keys: tuple[Any, ...]) -> list[str]:
    """What the symbols of terms that have no name stand for."""
    return [f"c{k} multiplies {key.label}." for k, key in enumerate(keys, 1) if not isinstance(key, str)]


def for_the_page(notes: Iterable[str]) -> list[str]:
    """A result's notes, with the explorer's menus in place of keywords."""
    unit = 'give unit="GeV", or --unit GeV in a terminal'
    return [each.replace(unit, "choose that unit").replace('With states="all"', "With all states") for each in notes]


def coefficients_code(settings: Settings) -> str:
    return _code(settings.terms, settings.fields, settings.unit)


@lru_cache(maxsize=4)
def _code(terms: tuple[TermRow, ...], fields: str, unit: str) -> str:
    values: dict[str, Any] = {}
    for (key, value, own_unit), code in _coefficients(terms, fields):
        if own_unit not in (None, unit):
            dimension = 6 if three_field_name(key) else operator(key).dimension
            value = exact(value) / in_tev(dimension, unit)
        values[code] = _exact(values[code]) + _exact(value) if code in values else value
    return "{\n" + "".join(f"    {code}: {_literal(value)},\n" for code, value in values.items()) + "}"


def _exact(value: Any) -> sp.Expr:
    return value if isinstance(value, sp.Expr) else exact(value)


def _literal(value: Any) -> str:
    """A Python number where that is the same value, and text otherwise."""
    if not isinstance(value, sp.Expr):
        return repr(value)
    if value.free_symbols or not abs(nearest := complex(value)) < 1e300 or exact(nearest) != sp.expand(value):
        return repr(str(value))
    return repr(nearest) if nearest.imag else repr(nearest.real).removesuffix(".0")
