"""The terms that a call of the library takes, as rows of the explorer."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...coefficients.catalogue.lookup import operator
from ...coefficients.flavour import is_array
from ...coefficients.given import Given, read_coefficients
from ...operators.contact import Contact
from ...operators.operator import Operator
from ...support.errors import InputError, quote
from .settings import TermRow
from .uploads import values_row


def plain_rows(terms: Any, fields: str, names: str) -> list[Any]:
    """Each as a stored state holds it. Rows pass as they are, and a listed term has the value 1."""
    if isinstance(terms, list | tuple):
        rows = [each if isinstance(each, TermRow | Mapping) else _row(Given(each, 1), fields) for each in terms]
    elif isinstance(terms, Mapping) and not terms:
        rows = []
    else:
        given = read_coefficients(terms, names or None)
        rows = [_row(each, fields) for each in given if not each.unit]
        if in_file := {each.key: each.value for each in given if each.unit}:
            rows.insert(0, values_row("file", in_file))
    return [vars(each) if isinstance(each, TermRow) else each for each in rows]


def _row(given: Given, fields: str) -> TermRow:
    key, value = given.key, str(given.value)
    if is_array(given.value):
        raise InputError("A row holds one number and no array. Give each flavour entry as a term, such as phie_12.")
    if isinstance(key, str):
        return TermRow("operator", key, value)
    if isinstance(key, Contact):
        count = len(key.species)
        unnamed = key.species == tuple(str(label) for label in range(1, count + 1))
        return TermRow("amplitude", str(key.amplitude), value, str(count) if unnamed else " ".join(key.species))
    if isinstance(key, Operator):
        text = key.name or key.text
        with suppress(InputError):
            read, entry = operator(text, fields), ""
            if read.shape and key.flavours:
                read, entry = read[key.flavours], " ".join(map(str, key.flavours))
            if (read.text, read.flavours) == (key.text, key.flavours) and set(key.fields) <= set(read.fields):
                return TermRow("operator", text, value, entry)
    raise InputError(
        f"The term {quote(getattr(key, 'label', key))} cannot become a row. Give its name or its text, "
        "with your own fields in the setting `fields`, and another code's name in `names`."
    )
