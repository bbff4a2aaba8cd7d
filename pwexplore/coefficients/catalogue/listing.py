"""What a search returns: some of the catalogue's entries, or some of a code's parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...operators.combination import Combination
from ...operators.fields import Declared
from ...operators.operator import Operator
from ...support import tex
from ...support.errors import InputError, NotFound, quote
from ...support.input.reading import clean
from ...support.notes import Remark
from ...support.printing import Typeset, lines
from ...support.sheet import Formula, Sheet, headings
from . import lookup
from .codes.definitions import definition_text, entry_factors, last_family
from .codes.dictionaries import CodeParameter, parameters_of
from .codes.naming import NameInCode, Names, Naming, name_in_code, read_naming
from .entries import CatalogueEntry, entries
from .names import THREE_FIELD
from .parameters import combination, coupling_notes, definition_latex, find_parameter, parameter_named
from .refusals import in_other_case
from .search import find_entries, read_dimension
from .standard_model import standard_names

_TYPESET = 60  # rows that a notebook shows


@dataclass(frozen=True, repr=False)
class Catalogue(Typeset, Mapping[str, Operator]):
    """A mapping from names to operators. A loop passes over those that are `left_out`, but their names work."""

    _names: tuple[str, ...]
    left_out: tuple[str, ...] = ()
    _couplings: tuple[str, ...] = ()  # those of the Standard Model that the search asked for

    def __getitem__(self, name: str) -> Operator:
        if name not in self:
            raise NotFound(f"The name {quote(name)} is not in this list.{in_other_case(str(name))}")
        return lookup.named(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names or name in self.left_out

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    @property
    def _notes(self) -> list[str]:
        notes: list[str] = [unlisted_note(self.left_out)] if self.left_out else []
        if self._couplings:
            notes.append(f"Outside this list, these names are terms with exchange: {', '.join(self._couplings)}.")
        return notes

    def latex(self) -> str:
        shown = [entries()[name] for name in self._names[:_TYPESET]]
        rows = [f"{tex.text(each.name + _mark(each))} & {lookup.entry_latex(each)}" for each in shown]
        if len(self) > _TYPESET:
            rows.append(rf"& \text{{and {len(self) - _TYPESET} more}}")
        table = r"\begin{array}{ll}" + r" \\ ".join(rows) + r"\end{array}"
        return lines([table, *map(tex.sentence, self._notes)]) if self._notes else table

    def __str__(self) -> str:
        chosen = (entries()[name] for name in self)
        rows = [f"{e.name:<11}{e.dimension}  {e.kind:<8}{e.text}{_mark(e)}" for e in chosen]
        return "\n".join([*rows, *self._notes]) or "No operator matches."


def unlisted(names: Sequence[str], search: str, exchange: bool) -> tuple[str, ...]:
    """The X³ operators among a search's entries, unless `exchange` is set, the search names one, or no other matched.

    So a loop over a list of contact terms can bound each one with the options that it gave to the list.
    """
    if not isinstance(exchange, bool | np.bool_):
        raise InputError(f"exchange is True or False, and {quote(exchange)} is neither.")
    three_field = tuple(name for name in names if name in THREE_FIELD)
    if exchange or str(search).strip() in THREE_FIELD or len(three_field) == len(names):
        return ()
    return three_field


def unlisted_note(names: Sequence[str]) -> Remark:
    advice = "With exchange=True, or --exchange in a terminal, such terms are listed too."
    return Remark(f"Left out, for having three fields: {', '.join(names)}.", "left out", advice)


def _mark(entry: CatalogueEntry) -> str:
    return f" ({entry.mark})" if entry.mark else ""


@dataclass(frozen=True, repr=False)
class CodeListing(Typeset, Mapping[str, Combination]):
    """A mapping from a code's parameters to the sums of operators that they stand for."""

    _parameters: tuple[CodeParameter, ...]
    _naming: Naming

    def __getitem__(self, name: str) -> Combination:
        found = find_parameter(name, self._naming)
        if found is None or found not in self._parameters:
            raise NotFound(f"The name {quote(name)} is not in this list.")
        return combination(found, self._naming)

    def __iter__(self) -> Iterator[NameInCode]:
        return (name_in_code(each.name, self._naming) for each in self._parameters)

    def __len__(self) -> int:
        return len(self._parameters)

    @property
    def notes(self) -> list[str]:
        if not self._parameters:
            return [f"No parameter of {self._naming.code} matches."]
        couplings = dict.fromkeys(note for each in self._parameters for note in coupling_notes(each, self._naming))
        return [f"Parameters of {self._naming.code}, and the catalogue's entries that each multiplies.", *couplings]

    def _table(self, count: int) -> Sheet:
        rows = [
            [each.name, f"{each.block.upper()} {each.number}" if each.block else "", _meaning(each)]
            for each in self._parameters[:count]
        ]
        return Sheet(headings("parameter", "in a card", "stands for"), rows)

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        return self._table(len(self)).export(form, self.notes)

    def latex(self) -> str:
        more = [f"These are the first {_TYPESET} of {len(self)}."] if len(self) > _TYPESET else []
        return lines([*map(tex.sentence, [*self.notes, *more]), self._table(_TYPESET).array()])

    def __str__(self) -> str:
        return self.export("text").rstrip()


def _meaning(parameter: CodeParameter) -> Formula:
    return Formula(definition_text(parameter.definition), definition_latex(parameter))


def catalogue(
    search: str = "", *, dimension: int | str | None = None, names: Names = None, exchange: bool = False
) -> Any:
    """The named operators that match every word of `search`, such as "top dipole", "ψ⁴X" or the fields "l e H W".

    The four X³ operators are listed with `exchange=True`, and where the search names one or matches nothing else.
    With `names`, it lists the parameters of that code which hold such an operator, and what each stands for.
    """
    naming, wanted = read_naming(names), read_dimension(dimension)
    listed = find_entries(clean(search, "The search").strip()) if str(search).strip() else entries()
    matching = [name for name in listed if wanted in (None, entries()[name].dimension)]
    left_out = unlisted(matching, search, exchange)
    if naming is None:
        return Catalogue(
            tuple(name for name in matching if name not in left_out), left_out, tuple(standard_names(str(search)))
        )
    if found := find_parameter(search, naming):
        return CodeListing((found,), naming)

    def matches(parameter: CodeParameter) -> bool:
        families = {name.partition("_")[0] for name in entry_factors(parameter.definition)}
        return not (families | {last_family(parameter.definition)}).isdisjoint(matching)

    return CodeListing(tuple(filter(matches, parameters_of(naming.code).values())), naming)


def operator(text: str, fields: Declared = (), *, names: Names = None) -> Any:
    """Read operator text, or take an operator from the catalogue by name, such as "LeHD", "phie_12" or "cHDD".

    `fields` holds fields of your own, from `pwexplore.field`. With `names`, the text can be a parameter of that code.
    """
    return parameter_named(text, names) or lookup.operator(text, fields)
