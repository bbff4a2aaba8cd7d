"""The atlas: a row for each operator that a search matches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....coefficients.catalogue.listing import unlisted, unlisted_note
from ....coefficients.catalogue.names import THREE_FIELD
from ....cone.signs import SignAlone
from ....support import tex
from ....support.errors import InputError, quote
from ....support.printing import Typeset, lines
from ....support.progress import muted, track
from .flavour_entries import atlas_names, flavour_patterns, has_patterns
from .rows import AtlasRow, atlas_row
from .tables import data_table, paper_table, text_table

_SHOWN = 60
BY_EXCHANGE = "The X³ operators scatter by exchange, with the gauge couplings at zero."
OTHER_ENTRIES = "Where a field stands twice, another flavour entry can have another bound, with two fermions too."
ORDERS: dict[str, Callable[[AtlasRow], Any]] = {
    "catalogue": lambda row: 0,
    "name": lambda row: row.name.lower(),
    "class": lambda row: (row.dimension, row.kind),
    "pairs": lambda row: -round(row.pairs.lambda_min, 10),
    "all": lambda row: -round(row.all.lambda_min, 10),
}


@dataclass(frozen=True, repr=False)
class Atlas(Typeset, Sequence[AtlasRow]):
    """A sequence of rows. `atlas["B4.1"]` gives one by its name, also one that is `left_out`."""

    _rows: tuple[AtlasRow, ...]
    left_out: tuple[str, ...] = ()

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return Atlas(self._rows[position])
        if not isinstance(position, str):
            return self._rows[position]
        for row in self._rows:
            if position in (row.name, row.entry):
                return row
        if position in self.left_out:
            return atlas_row(position)
        raise InputError(f"The name {quote(position)} is not in this atlas.")

    def __len__(self) -> int:
        return len(self._rows)

    def sorted(self, by: str) -> "Atlas":
        """By "name" or "class", or with the strongest bound on "pairs" or on "all" states first."""
        return replace(self, _rows=tuple(sorted(self._rows, key=_order(by))))

    def patterns(self, name: str) -> "Atlas":
        """The rows of one operator for each pattern of equal and unequal flavours, such as LHW_11 and LHW_12."""
        return _atlas_of(flavour_patterns(self[name].name))

    @property
    def notes(self) -> list[str]:
        notes = [
            "Each operator is taken alone, with C = 1/Lambda^(d-4) and with its conjugate if it is not Hermitian.",
            "Strengths are for Lambda = 1 TeV, with s in TeV^2, on two-particle states (pairs) and on all states.",
        ]
        if any(row.mark for row in self):
            notes.append("An entry with a mark differs from Murphy's table or repeats one, as pw.operator(name) says.")
        if any(row.name in THREE_FIELD for row in self):
            notes.append(BY_EXCHANGE)
        if self.left_out:
            notes.append(unlisted_note(self.left_out))
        if any(row.sign is not SignAlone.FREE for row in self):
            notes.append("The sign is the one that positivity leaves to C while all other terms are zero.")
        names = [row.name for row in self]
        if len(set(names)) == len(names) and (example := next(filter(has_patterns, names), None)):
            notes.append(f'{OTHER_ENTRIES} The search "{example} patterns" lists those of {example}.')
        return notes if self._rows else ["No operator matches."]

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        if form == "text":
            return text_table(self._rows).export(form, self.notes)
        return (paper_table if form == "latex" else data_table)(self._rows).export(form, self.notes)

    def latex(self) -> str:
        more = [f"These are the first {_SHOWN} of {len(self)}."] if len(self) > _SHOWN else []
        return lines([*map(tex.sentence, [*self.notes, *more]), paper_table(self._rows[:_SHOWN]).array()])

    def __str__(self) -> str:
        return self.export("text").rstrip()


def atlas(
    search: str = "", *, dimension: int | str | None = None, sort: str = "catalogue", exchange: bool = False
) -> Atlas:
    """One row for each catalogue operator that the words match. `sort` is as in `Atlas.sorted`.

    The flavour entry is the first that does not vanish, unless the search asks for another, as "uG_33" and
    "top dipole" do. With the word "patterns", as in "LHW patterns", each flavour pattern has a row.
    The four X³ operators have rows with `exchange=True`, and where the search names one or matches nothing else.
    """
    _order(sort)
    names = atlas_names(search, dimension)
    left_out = unlisted(names, search, exchange)
    return _atlas_of([name for name in names if name not in left_out], left_out).sorted(sort)


def _atlas_of(names: Sequence[str], left_out: tuple[str, ...] = ()) -> Atlas:
    rows = []
    for name in track("Bounding each operator", names):
        with muted():
            rows.append(atlas_row(name))
    return Atlas(tuple(rows), left_out)


def _order(by: Any) -> Callable[[AtlasRow], Any]:
    if not isinstance(by, str) or by not in ORDERS:
        raise InputError(f"The atlas sorts by {', '.join(ORDERS)}, and not by {quote(by)}.")
    return ORDERS[by]
