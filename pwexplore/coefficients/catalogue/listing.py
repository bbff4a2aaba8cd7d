"""What a search returns: some of the catalogue's entries, or some of a code's parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ...operators.combination import Combination
from ...operators.fields import Declared
from ...support import tex
from ...support.errors import NotFound, quote
from ...support.printing import Typeset, lines
from ...support.sheet import Formula, Sheet
from . import lookup
from .codes.definitions import definition_text, entry_factors, last_family
from .codes.dictionaries import CodeParameter, parameters_of
from .codes.naming import NameInCode, Names, Naming, name_in_code, read_naming
from .parameters import combination, coupling_notes, definition_latex, find_parameter, parameter_named

_TYPESET = 60  # rows that a notebook shows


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
        return Sheet({name: tex.text(name) for name in ("parameter", "in a card", "stands for")}, rows)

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


def catalogue(search: str = "", *, dimension: int | str | None = None, names: Names = None) -> Any:
    """The named operators that match every word of `search`, such as "top dipole", "ψ⁴X" or the fields "l e H W".

    With `names`, it lists the parameters of that code which hold such an operator, and what each stands for.
    """
    naming = read_naming(names)
    if naming is None:
        return lookup.catalogue(search, dimension=dimension)
    if found := find_parameter(search, naming):
        return CodeListing((found,), naming)
    matching = set(lookup.catalogue(search, dimension=dimension))

    def matches(parameter: CodeParameter) -> bool:
        families = {name.partition("_")[0] for name in entry_factors(parameter.definition)}
        return bool(matching & (families | {last_family(parameter.definition)}))

    return CodeListing(tuple(filter(matches, parameters_of(naming.code).values())), naming)


def operator(text: str, fields: Declared = (), *, names: Names = None) -> Any:
    """Read operator text, or take an operator from the catalogue by name, such as "LeHD", "phie_12" or "cHDD".

    `fields` holds fields of your own, from `pwexplore.field`. With `names`, the text can be a parameter of that code.
    """
    return parameter_named(text, names) or lookup.operator(text, fields)
