"""Terms as a terminal hands them over: words that are names, operator text, values or files."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..coefficients.catalogue.codes.naming import Names
from ..coefficients.catalogue.lookup import operator
from ..coefficients.catalogue.parameters import parameter_named, three_field_name
from ..coefficients.files.wcxf import read_file
from ..coefficients.given import Given, from_file, is_path
from ..coefficients.models.pasted import split_lagrangian
from ..support.errors import InputError, quote

_NUMBER = re.compile(r"[-+−]?(?:[0-9.][-+−0-9.,/*^eEdDij]*|[ij])")


class Typed(NamedTuple):
    text: str
    value: str | None


class PlacedArgument(str):
    """An argument that knows its place on the line, since argparse forgets where the flags stood among the terms."""

    place = 0


class Once(argparse.Action):
    """Stores a flag's value, and refuses a second one, which argparse would take in place of the first."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        given = vars(namespace).setdefault("given", {})
        if given.setdefault(self.dest, values) != values:
            parser.error(f"{option_string} was given twice, as {given[self.dest]} and as {values}. Keep one.")
        setattr(namespace, self.dest, values)


def protect_values(arguments: Sequence[str]) -> list[PlacedArgument]:
    """Keep argparse from taking a value such as -1e-3 for a flag, or the unit of an energy for a term."""
    words: list[str] = []
    for word in arguments:
        after_energy = re.search(r"(^|\n)--s(q[rt\-s]*)?[=\n].*[0-9]$", "\n".join(words[-2:]))
        if after_energy and re.fullmatch("[MGTP]eV", word, re.I):
            words[-1] += word
        elif words and word.startswith("-") and (words[-1].endswith("=") or re.match(r"-([0-9.(]|[ij]$)", word)):
            words.append(" " + word)
        else:
            words.append(word)
    placed = [PlacedArgument(each) for each in words]
    for place, each in enumerate(placed):
        each.place = place
    return placed


def typed_terms(words: Sequence[str], fields: Sequence[str]) -> list[Typed]:
    """`phiBox=0.3`, `phiBox = 0.3` and `phiBox 0.3` are one term, unless a flag stands between their parts.

    A whole `L = …` or `V = …` gives a term for each of its rows.
    """
    items: list[str] = []
    places = [getattr(each, "place", 0) for each in words]
    for k, word in enumerate(each.strip() for each in words):
        follows = k > 0 and places[k] == places[k - 1] + 1
        if follows and (items[-1].endswith("=") or word.startswith("=")):
            items[-1] += word
        elif follows and "=" not in items[-1] and _NUMBER.fullmatch(word):
            items[-1] += "=" + word
        elif _NUMBER.fullmatch(word) or word in ("+", "-", "+-", "±") or word.startswith("="):
            raise InputError(
                f"{quote(word)} belongs to no term. A value comes right after its term, in quotes if it holds spaces, "
                "and a flag takes one value."
            )
        else:
            items.append(word)
    terms = []
    for item in items:
        text, mark, value = item.partition("=")
        if mark and text.strip() in ("L", "V"):
            terms += [Typed(row.operator, row.value) for row in split_lagrangian(item, fields).rows_of(text.strip())]
            continue
        if mark and not is_path(item) and is_path(text.strip()):
            raise InputError(f"The file {quote(text)} holds its own values, and takes none.")
        terms.append(Typed(item, None) if is_path(item) else Typed(text.strip(), value if mark else None))
    return terms


def key_of(text: str, fields: Sequence[str], names: Names) -> Any:
    """A name stays text, so that results call it as the user did."""
    if re.fullmatch(r"[\w.]+", text, re.ASCII) or three_field_name(text, names):
        return text
    return parameter_named(text, names) or operator(text, fields)


def with_values(terms: Sequence[Typed], fields: Sequence[str], names: Names) -> list[Given]:
    """A term with no value has the value 1."""
    given = []
    for text, value in terms:
        if is_path(text):
            given += from_file(read_file(text, names))
        else:
            given.append(Given(key_of(text, fields, names), 1 if value is None else value))
    return given


def as_symbols(terms: Sequence[Typed], fields: Sequence[str], names: Names) -> list[Any]:
    """A term with no value stays a bare key. A file stands for the names in it whose values are not zero."""
    listed: list[Any] = []
    for text, value in terms:
        if is_path(text):
            listed += [name for name, number in read_file(text, names).items() if number]
        else:
            listed.append(key_of(text, fields, names) if value is None else Given(key_of(text, fields, names), value))
    return listed
