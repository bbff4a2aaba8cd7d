"""The rows of the Lagrangian, read into coefficients and into Python code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from ....coefficients.catalogue.codes.naming import name_in_code
from ....coefficients.catalogue.lookup import is_name, operator
from ....coefficients.catalogue.parameters import parameter_named
from ....coefficients.given import Given, Term, term_of
from ....coefficients.models.symbolic_text import read_value
from ....coefficients.units import in_tev
from ....kernel.spinors.amplitude import amplitude
from ....operators.contact import contact
from ....support.errors import InputError
from ....support.scalars import exact
from ...state.settings import TermRow
from ...state.uploads import card_naming


@dataclass(frozen=True)
class RowReading:
    """What some text stands for, and Python that makes the same."""

    term: Term
    key: Any  # for a dict of coefficients: a catalogue name stays text
    code: str


class Coefficient(NamedTuple):
    given: Given
    code: str  # of its key


@lru_cache(maxsize=256)
def read_operator(text: str, fields: str, names: str, entry: str = "") -> RowReading:
    if parameter := parameter_named(text, names):
        if entry.strip():
            raise InputError(f"{parameter.label} has no free flavour indices. Clear the flavour entry.")
        return RowReading(parameter, text.strip(), repr(text.strip()))
    result = operator(text, fields)
    named = is_name(text) and bool(result.name)
    code = f"pw.operator({text!r}, fields={fields!r})" if fields.strip() else f"pw.operator({text!r})"
    if not entry.strip():
        return RowReading(result, text.strip(), repr(text.strip())) if named else RowReading(result, result, code)
    if not result.shape:
        raise InputError(f"{result.label} has no free flavour indices. Clear the flavour entry.")
    if not re.fullmatch(r"[0-9\s,]+", entry):
        raise InputError(f"Give the flavour entry as {len(result.shape)} digits, as in {'1' * len(result.shape)}.")
    digits = re.findall("[0-9]", entry)
    if named:
        return read_operator(f"{result.name}_{''.join(digits)}", fields, names)
    component = result[tuple(map(int, digits))]
    return RowReading(component, component, f"{code}[{', '.join(digits)}]")


@lru_cache(maxsize=64)
def read_contact(text: str, detail: str) -> RowReading:
    value = amplitude(text)
    if re.fullmatch(r"\s*[0-9]{1,3}\s*", detail):
        term = contact(value, int(detail))
        return RowReading(term, term, f"pw.contact({text!r}, particles={int(detail)})")
    if not detail.strip():
        raise InputError("Give the number of particles, or their names, as in e H H H l.")
    term = contact(value, species=detail)
    return RowReading(term, term, f"pw.contact({text!r}, species={detail!r})")


def read_row(term: TermRow, fields: str, names: str) -> RowReading:
    if term.kind == "amplitude":
        return read_contact(term.text, term.detail)
    return read_operator(term.text, fields, names, term.detail)


def row_coefficients(term: TermRow, fields: str, names: str) -> Iterator[Coefficient]:
    """One for a typed row, and one for each value of a file that is switched on."""
    factor = read_value(term.value)
    if term.kind != "wcxf":
        reading = read_row(term, fields, names)
        yield Coefficient(Given(reading.key, factor), reading.code)
        return
    off, naming = set(term.off), card_naming(term, names)
    for name, real, imaginary in term.values:
        if name not in off:
            value = complex(real, imaginary) if imaginary else real
            key = name_in_code(name, naming) if naming else name
            code = f"pw.operator({name!r}, names={str(naming)!r})" if naming else repr(name)
            yield Coefficient(Given(key, value if factor == 1 else factor * exact(value), "TeV"), code)


def values_code(coefficients: list[Coefficient], unit: str) -> str:
    """A dict with the values in this unit."""
    values: dict[str, Any] = {}
    for (key, value, own_unit), code in coefficients:
        if own_unit not in (None, unit):
            value = _exact(value) / in_tev(term_of(key).dimension, unit)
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
