"""The flavour entry of each operator that a search asks for, and an operator's different flavour patterns."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from typing import Any

from ....coefficients.catalogue.entries import entries
from ....coefficients.catalogue.listing import catalogue
from ....coefficients.catalogue.lookup import named
from ....coefficients.catalogue.names import Name, read_name
from ....coefficients.catalogue.particles import flavours_for
from ....coefficients.catalogue.search import read_query
from ....support.errors import InputError
from ....support.input.reading import clean

_PATTERNS = re.compile(r"(?i)(?<!\S)(flavou?r[ -]patterns?|patterns?|flavou?rs)( of)?(?!\S)")


def atlas_names(search: str, dimension: Any = None) -> list[str]:
    """A name for each row. It has flavours where the search asks for some, as "top dipole" and "uG_33" do."""
    text = clean(search, "The search") if str(search).strip() else ""
    text, wants_patterns = _PATTERNS.subn(" ", text)
    families = list(catalogue(text, dimension=dimension, exchange=True))
    if wants_patterns:
        return [name for family in families for name in flavour_patterns(family)]
    asked = read_name(text)
    if asked and asked.flavours:
        return [str(asked) if family == asked.family else family for family in families]
    query = read_query(text)
    if not query.generation and not any(each.generation for each in query.particles):
        return families
    names = []
    for entry in (entries()[family] for family in families):
        choices = flavours_for(entry, query.particles)
        choices.sort(key=lambda flavours: -flavours.count(query.generation))
        # With no entry that holds the particles, as for two equal flavours in an antisymmetric one, there is no row.
        names += [name] if (name := next(_existing(entry.name, choices), None)) else []
    return names


@lru_cache(maxsize=1024)
def flavour_patterns(family: str) -> tuple[str, ...]:
    """One entry for each pattern of equal and unequal flavours. Any other has the bound of one of these.

    Each field can be rotated in flavour by itself, so only the indices of one field are compared: eW_12 is as eW_11.
    """
    fields = entries()[family].fermions
    choices = product((1, 2, 3), repeat=len(fields))
    return tuple(_existing(family, (each for each in choices if _counts_up(fields, each))))


def _counts_up(fields: str, flavours: tuple[int, ...]) -> bool:
    """Whether each field's flavours first appear in the order 1, 2, 3."""
    highest = dict.fromkeys(fields, 0)
    for field, flavour in zip(fields, flavours, strict=True):
        if flavour > highest[field] + 1:
            return False
        highest[field] = max(highest[field], flavour)
    return True


def _existing(family: str, choices: Iterable[tuple[int, ...]]) -> Iterator[str]:
    """The names of those that neither vanish nor are redundant in WCxf."""
    for flavours in choices:
        name = str(Name(family, "".join(map(str, flavours))))
        try:
            named(name)
        except InputError:
            continue
        yield name


def has_patterns(family: str) -> bool:
    """Whether a field stands twice in it, so that its entries can have different bounds."""
    fields = entries()[family].fermions
    return len(set(fields)) < len(fields)
