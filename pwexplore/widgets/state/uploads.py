"""A file of coefficients, from Upload or from Open, as a row of the terms."""

from dataclasses import replace

from ...coefficients.files.wcxf import read_wcxf
from .settings import Settings, TermRow


def file_row(name: str, content: bytes) -> TermRow:
    values = tuple((key, value.real, value.imag) for key, value in read_wcxf(content).items())
    return TermRow("wcxf", name[:200] or "file", values=values)


def with_file(settings: Settings, row: TermRow, *, add: bool = False) -> Settings:
    """Unless it is to be added, it takes the place of earlier files, and typed rows go off."""
    if not add:
        settings = replace(settings, terms=tuple(each for each in settings.terms if each.kind != "wcxf"))
    terms = settings.with_terms([row], alone=not add)
    return replace(settings, terms=terms, page="operators", opened=-1, axis="sqrt_s")
