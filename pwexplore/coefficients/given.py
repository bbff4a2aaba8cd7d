"""Coefficients in the containers that users bring: dicts, pandas objects, files and `wilson` objects."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ..operators.combination import Combination
from ..operators.contact import Contact
from ..operators.operator import Operator, checked
from ..support.errors import InputError, quote
from .catalogue.codes.dictionaries import namesakes
from .catalogue.codes.naming import Names
from .catalogue.lookup import operator
from .catalogue.names import is_known
from .catalogue.parameters import parameter_named
from .files.values import InTeV
from .files.wcxf import from_wilson, read_file

Term = Operator | Contact | Combination
Key = str | Term  # a name, operator text, or a term
_FILES = (".json", ".yaml", ".yml", ".wcxf", ".dat", ".lha", ".slha", ".lhe", ".lhe.gz")


class Given(NamedTuple):
    key: Any
    value: Any
    unit: str | None = None  # set where the source fixes it, as a WCxf file does


Coefficients = Mapping[Any, Any] | Key | os.PathLike[str] | list[Given] | Any


def term_of(key: Any, names: Names = None) -> Term:
    if isinstance(key, str):
        return parameter_named(key, names) or operator(key)
    if isinstance(key, Operator):
        return checked(key)
    if isinstance(key, Contact | Combination):
        return key
    raise InputError(f"{quote(key)} is no catalogue name, operator or contact. Wrap an amplitude in pw.contact.")


def is_real(term: Term) -> bool:
    """Whether a single number on this term has to be real."""
    return isinstance(term, Combination) or (isinstance(term, Operator) and (term.real or term.hermitian))


def is_path(text: str) -> bool:
    if text.lower().endswith(_FILES):
        return True
    return os.path.exists(os.path.expanduser(text)) and not is_known(text) and not namesakes(text)


def read_coefficients(source: Coefficients, names: Names = None) -> list[Given]:
    if isinstance(source, list) and source and all(isinstance(each, Given) for each in source):
        return source
    if isinstance(source, os.PathLike) or hasattr(source, "read") or (isinstance(source, str) and is_path(source)):
        found = from_file(read_file(source, names))
    elif isinstance(source, Key):
        found = [Given(source, 1)]
    elif hasattr(source, "columns"):
        raise InputError("A table holds many points. Give one of its rows, or pass the table to pw.prior.")
    elif hasattr(source, "items"):
        found = from_mapping(source)
    else:
        found = from_file(from_wilson(source))
    if not found:
        raise InputError('There are no coefficients. Give at least one, as in {"phiBox": 1}.')
    return found


def from_mapping(values: Any) -> list[Given]:
    """Anything with `items`. What `read_wcxf` returned keeps its unit."""
    return [Given(key, value, "TeV" if isinstance(value, InTeV) else None) for key, value in values.items()]


def from_file(values: Mapping[str, Any]) -> list[Given]:
    """A file's values, which stay in TeV whatever the unit of the other coefficients."""
    return [Given(name, value, "TeV") for name, value in values.items()]


def read_keys(keys: Iterable[Key], names: Names = None) -> tuple[tuple[Key, ...], list[Term]]:
    """A list of different coefficients that have no values, and their terms."""
    if isinstance(keys, Key) or not isinstance(keys, Iterable):
        raise InputError('List the coefficients, as in ["phiBox", "phiD"].')
    listed = tuple(keys)
    terms = [term_of(key, names) for key in listed]
    if not listed or len(set(terms)) < len(listed):
        raise InputError("List one or more coefficients, and each only once.")
    return listed, terms
