"""A file of coefficients, from Upload or from Open, as a row of the terms."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...coefficients.catalogue.codes.naming import NameInCode, Naming, chosen_code, read_naming
from ...coefficients.files.wcxf import read_file
from ...kernel.spinors.notation import number
from ...support.errors import InputError
from ...support.notes import as_remark
from .settings import Settings, TermRow


def file_row(name: str, content: bytes, names: str = "") -> TermRow:
    """A WCxf file or a param card. The menu's `names` count only where they fit the card, which may be a newer one."""
    try:
        found = read_file(content, chosen_code(names), name)
    except InputError as error:
        try:
            found = read_file(content, None, name)
        except InputError:
            raise error from None
    return values_row(name, found)


def values_row(name: str, found: Mapping[Any, Any]) -> TermRow:
    """The values of a file, in TeV units."""
    numbers = {
        str(key): complex(each if isinstance(each, float | complex) else number(each)) for key, each in found.items()
    }
    values = tuple((key, value.real, value.imag) for key, value in numbers.items())
    row = TermRow("wcxf", name[:200] or "file", values=values)
    if isinstance(key := next(iter(found), None), NameInCode):
        notes = tuple(as_remark(each).fact for each in key.naming.card_notes)
        return replace(row, detail=str(key.naming), notes=notes)
    return row


def card_naming(row: TermRow, names: str) -> Naming | None:
    """The code and the couplings of a file's row, if it was a card. Those typed in `names` for that code come first."""
    naming, typed = read_naming(row.detail), read_naming(names)
    if naming is None:
        return None
    couplings = (each._replace(source="card") if each.source == "given" else each for each in naming.couplings)
    naming = Naming(naming.code, tuple(couplings), row.notes)
    if typed is None or typed.code != naming.code:
        return naming
    return naming.with_couplings({each.name: each.value for each in typed.couplings if each.source == "given"}, "given")


def with_file(settings: Settings, row: TermRow, *, add: bool = False) -> Settings:
    """Unless it is to be added, it takes the place of earlier files, and typed rows go off."""
    if not add:
        settings = replace(settings, terms=tuple(each for each in settings.terms if each.kind != "wcxf"))
    terms = settings.with_terms([row], alone=not add)
    return replace(settings, terms=terms, page="operators", opened=-1, axis="sqrt_s")
