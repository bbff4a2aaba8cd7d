"""The rows of the Lagrangian, read into coefficients and into Python code."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from ..coefficients.catalogue import is_name, operator
from ..kernel.spinors.amplitude import amplitude
from ..kernel.spinors.notation import number
from ..operators.contact import Contact, contact
from ..operators.fields import read_fields
from ..operators.operator import Operator
from ..support.errors import InputError
from ..support.scalars import exact
from .panel import beside
from .settings import Settings, Term


@dataclass(frozen=True)
class Reading:
    """What some text stands for, and Python that makes the same."""

    key: Operator | Contact
    code: str


@lru_cache(maxsize=64)
def read_operator(text: str, fields: str, entry: str = "") -> Reading:
    named, declared = is_name(text), f", fields={fields!r}" * bool(fields.strip())
    result = operator(text, fields)
    if not entry.strip():
        return Reading(result, repr(text.strip()) if named else f"pw.operator({text!r}{declared})")
    if not result.shape:
        raise InputError(f"{result.label} has no free flavour indices. Clear the flavour entry.")
    if not re.fullmatch(r"[0-9\s,]+", entry):
        raise InputError(f"Give the flavour entry as {len(result.shape)} digits, as in {'1' * len(result.shape)}.")
    digits = re.findall("[0-9]", entry)
    if named:
        return read_operator(f"{text.strip()}_{''.join(digits)}", fields)
    return Reading(result[tuple(map(int, digits))], f"pw.operator({text!r}{declared})[{', '.join(digits)}]")


@lru_cache(maxsize=64)
def read_contact(text: str, detail: str) -> Reading:
    value = amplitude(text)
    if re.fullmatch(r"\s*[0-9]{1,3}\s*", detail):
        return Reading(contact(value, int(detail)), f"pw.contact({text!r}, particles={int(detail)})")
    if not detail.strip():
        raise InputError("Give the number of particles, or their names, as in e H H H l.")
    return Reading(contact(value, species=detail), f"pw.contact({text!r}, species={detail!r})")


def read_terms(settings: Settings) -> tuple[dict[Any, sp.Expr], dict[int, Reading], str]:
    """The coefficients, the reading of each row that is in use, and the coefficients as Python."""
    with beside("fields"):
        read_fields(settings.fields)
    values: dict[Any, sp.Expr] = {}
    codes: dict[Any, str] = {}
    readings = {}
    found: list[tuple[Any, str, sp.Expr]]
    for k, term in enumerate(settings.terms):
        if not term.on or not term.text.strip():
            continue
        with beside(("term", k)):
            factor = number(term.value)
            if term.kind == "wcxf":
                found = [(name, repr(name), factor * exact(complex(x, y))) for name, x, y in term.values]
            else:
                readings[k] = reading = _read(term, settings)
                found = [(reading.key, reading.code, factor)]
        for key, code, value in found:
            # A catalogue name is one key, whether it comes from a row or from a file.
            key = key.name if isinstance(key, Operator) and key.name else key
            values[key], codes[key] = values.get(key, 0) + value, code
    rows = "".join(f"    {codes[key]}: {_literal(value)},\n" for key, value in values.items())
    return values, readings, "{\n" + rows + "}"


def _read(term: Term, settings: Settings) -> Reading:
    if term.kind == "amplitude":
        return read_contact(term.text, term.detail)
    return read_operator(term.text, settings.fields, term.detail)


def _literal(value: sp.Expr) -> str:
    """A Python number where that is the same value, and text otherwise."""
    nearest = complex(value)
    if not abs(nearest) < 1e300 or exact(nearest) != sp.expand(value):
        return repr(str(value))
    return repr(nearest) if nearest.imag else repr(nearest.real).removesuffix(".0")
