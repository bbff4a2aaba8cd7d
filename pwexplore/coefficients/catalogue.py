"""The named operators, and the reader that turns a name or a text into an operator."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

from ..operators import syntax
from ..operators.fields import Declared, read_fields
from ..operators.operator import Operator, checked
from ..support.errors import InputError, NotFound, quote, suggest
from ..support.printing import Typeset
from ..support.reading import clean
from .redundancy import replacements

THREE_FIELD = ("G", "Gtilde", "W", "Wtilde")
THREE_FIELD_REASON = "an X³ operator has three fields, so at zero gauge coupling it has no 2-to-N contact amplitude"


@dataclass(frozen=True)
class Entry:
    name: str
    text: str
    dimension: int
    kind: str
    words: str

    @property
    def wcxf(self) -> bool:
        return self.words.startswith("Warsaw")


@cache
def entries() -> dict[str, Entry]:
    groups = tomllib.loads(Path(__file__).with_name("catalogue.toml").read_text(encoding="utf-8"))["group"]
    return {
        name: Entry(name, text, group["dimension"], group["class"], group["words"])
        for group in groups
        for name, text in group["operators"].items()
    }


@dataclass(frozen=True, repr=False)
class Catalogue(Typeset, Mapping[str, Operator]):
    """A mapping from names to operators."""

    _names: tuple[str, ...]

    def __getitem__(self, name: str) -> Operator:
        if name not in self._names:
            raise NotFound(f"The name {quote(name)} is not in this list.{suggest(str(name), self._names)}")
        return named(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def latex(self) -> str:
        rows = (rf"\text{{{name}}} & {syntax.read(entries()[name].text).latex}" for name in self)
        return r"\begin{array}{ll}" + r" \\ ".join(rows) + r"\end{array}"

    def __str__(self) -> str:
        chosen = (entries()[name] for name in self)
        return "\n".join(f"{e.name:<11}{e.dimension}  {e.kind:<8}{e.text}" for e in chosen) or "No operator matches."


def catalogue(search: str = "", *, dimension: int | None = None) -> Catalogue:
    """The named operators whose name, class or subject holds every word of `search`, such as "dipole"."""

    def fold(text: str) -> str:
        return unicodedata.normalize("NFKC", text).lower().replace("ψ", "psi").replace("^", "").replace("-", " ")

    words = fold(clean(search, "The search")).split() if str(search).strip() else []
    return Catalogue(
        tuple(
            name
            for name, entry in entries().items()
            if dimension in (None, entry.dimension)
            and all(word in fold(f"{name} {entry.kind} {entry.words} dimension {entry.dimension}") for word in words)
        )
    )


def is_name(text: str) -> bool:
    return re.fullmatch(r"\s*[\w.]+\s*", text) is not None


def operator(text: str, fields: Declared = ()) -> Operator:
    """Read operator text, or take an operator from the catalogue by name, such as "LeHD" or "phie_12".

    `fields` holds fields of your own, from `pwexplore.field`.
    """
    plain = clean(text, "The operator")
    return named(plain.strip()) if is_name(plain) else checked(Operator(text, read_fields(fields)))


@lru_cache(maxsize=4096)
def named(name: str) -> Operator:
    family, mark, digits = name.partition("_")
    if name in THREE_FIELD:
        raise InputError(f"{name} has no contact bound: {THREE_FIELD_REASON}.")
    if family not in entries():
        advice = suggest(family, entries()) or " Search the catalogue for it."
        raise NotFound(f"The name {quote(name)} is not in the catalogue.{advice}")
    entry = entries()[family]
    whole = Operator(entry.text, name=family)
    if not mark:
        return whole
    if not re.fullmatch(r"[0-9]+", digits) or len(digits) != len(whole.shape):
        example = f"{family}_{'1' * len(whole.shape)}" if whole.shape else family
        raise InputError(f"{family} takes {len(whole.shape)} flavour indices, as in {example}, unlike {quote(name)}.")
    flavours = tuple(map(int, digits))
    component = checked(replace(whole[flavours], name=name))
    if entry.wcxf and (others := replacements(whole, flavours)):
        names = " and ".join(f"{family}_{''.join(map(str, each))}" for each in others)
        raise InputError(f"{name} is redundant in the WCxf Warsaw basis. Use {names}.")
    if family == "llphiphi" and flavours[0] != flavours[1]:
        # `wilson` puts this one coefficient in both off-diagonal entries, at full value.
        return replace(component, text="2 " + entry.text)
    return component
