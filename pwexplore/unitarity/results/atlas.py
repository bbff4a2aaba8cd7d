"""The bound on each operator of the catalogue, taken alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from ...coefficients.catalogue.entries import entries
from ...coefficients.catalogue.lookup import catalogue, entry_latex, independent_components, operator
from ...coefficients.catalogue.names import read_name
from ...coefficients.catalogue.symbols import coefficient_latex
from ...operators.operator import Operator
from ...support import tex
from ...support.errors import InputError, quote
from ...support.printing import Typeset, lines
from ...support.progress import muted, track
from ...support.sheet import Formula, Sheet, latex
from ..matrix.incoming import Incoming
from ..matrix.scope import more_states_matter
from .bounds import bounds
from .waves import finals_cell, strength_cell

_SHOWN = 60


class Limit(NamedTuple):
    """The strongest wave of one operator with C = 1/Λ^(d-4)."""

    strength: sp.Expr  # at Λ = 1 TeV
    lambda_min: float  # in units of √s
    J: sp.Rational
    incoming: Incoming
    outgoing: Formula


@dataclass(frozen=True, repr=False)
class Row(Typeset):
    name: str
    entry: str  # the flavour entry that was used, as a name for `pwexplore.bounds`
    kind: str  # its class
    dimension: int
    pairs: Limit
    all: Limit

    @property
    def operator(self) -> Operator:
        return operator(self.entry)

    @property
    def mark(self) -> str:
        """Empty, or "mended" or "added" where it differs from Murphy's table."""
        return entries()[self.name].mark

    def latex(self) -> str:
        return _paper_table([self]).array()

    def __str__(self) -> str:
        sizes = f"{self.pairs.lambda_min:.4g} sqrt(s) on pairs, {self.all.lambda_min:.4g} sqrt(s) on all states"
        return f"{self.entry}{f' ({self.mark})' if self.mark else ''}: Lambda >= {sizes}"


ORDERS: dict[str, Callable[[Row], Any]] = {
    "catalogue": lambda row: 0,
    "name": lambda row: row.name.lower(),
    "class": lambda row: (row.dimension, row.kind),
    "pairs": lambda row: -round(row.pairs.lambda_min, 10),
    "all": lambda row: -round(row.all.lambda_min, 10),
}


@dataclass(frozen=True, repr=False)
class Atlas(Typeset, Sequence[Row]):
    """A sequence of rows. `atlas["B4.1"]` gives one by its name."""

    _rows: tuple[Row, ...]

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return Atlas(self._rows[position])
        if not isinstance(position, str):
            return self._rows[position]
        for row in self._rows:
            if position in (row.name, row.entry):
                return row
        raise InputError(f"The name {quote(position)} is not in this atlas.")

    def __len__(self) -> int:
        return len(self._rows)

    def sorted(self, by: str) -> "Atlas":
        """By "name" or "class", or with the strongest bound on "pairs" or on "all" states first."""
        return Atlas(tuple(sorted(self._rows, key=_order(by))))

    @property
    def notes(self) -> list[str]:
        notes = [
            "Each operator is taken alone, with C = 1/Lambda^(d-4) and with its conjugate if it is not Hermitian.",
            "Strengths are for Lambda = 1 TeV, with s in TeV^2, on two-particle states (pairs) and on all states.",
        ]
        if any(row.mark for row in self):
            notes.append("Mended and added entries differ from Murphy's table, as pw.operator(name) explains.")
        return notes if self._rows else ["No operator matches."]

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        if form == "text":
            return _text_table(self._rows).export(form, self.notes)
        return (_paper_table if form == "latex" else _data_table)(self._rows).export(form, self.notes)

    def latex(self) -> str:
        more = [f"These are the first {_SHOWN} of {len(self)}."] if len(self) > _SHOWN else []
        return lines([*map(tex.sentence, [*self.notes, *more]), _paper_table(self._rows[:_SHOWN]).array()])

    def __str__(self) -> str:
        return self.export("text").rstrip()


def atlas(search: str = "", *, dimension: int | None = None, sort: str = "catalogue") -> Atlas:
    """One row for each catalogue operator that the words match. `sort` is as in `Atlas.sorted`.

    The flavour entry is the first that does not vanish, unless the search names one, as "uG_33" does.
    """
    _order(sort)
    rows = []
    for name in track("Bounding each operator", atlas_names(search, dimension)):
        with muted():
            rows.append(atlas_row(name))
    return Atlas(tuple(rows)).sorted(sort)


def atlas_names(search: str, dimension: int | None = None) -> list[str]:
    asked = read_name(search) if isinstance(search, str) else None
    names = list(catalogue(search, dimension=dimension))
    return [str(asked) if asked and asked.flavours and asked.family == name else name for name in names]


@lru_cache(maxsize=2048)
def atlas_row(name: str) -> Row:
    part = operator(name)
    if part.shape:
        part = next(independent_components(part))
    pairs, can_differ = _limit(part, "pairs")
    everything = _limit(part, "all")[0] if can_differ else pairs
    if everything.lambda_min < pairs.lambda_min * (1 + 1e-10):
        everything = pairs
    entry = entries()[name.partition("_")[0]]
    return Row(entry.name, part.name, entry.kind, entry.dimension, pairs, everything)


def _limit(part: Operator, states: str) -> tuple[Limit, bool]:
    result = bounds({part: 1}, states=states)
    wave = result.waves[0]
    limit = Limit(wave.strength, result.lambda_min(1), wave.J, wave.incoming, finals_cell(wave))
    return limit, more_states_matter([result.lagrangian.vertex])


def _order(by: Any) -> Callable[[Row], Any]:
    if not isinstance(by, str) or by not in ORDERS:
        raise InputError(f"The atlas sorts by {', '.join(ORDERS)}, and not by {quote(by)}.")
    return ORDERS[by]


def _paper_table(rows: Sequence[Row]) -> Sheet:
    """One line for an operator, and a second where all states give the stronger bound."""
    columns = {
        "name": r"\text{name}",
        "operator": r"\text{operator}",
        "channel": r"\text{incoming},\ J",
        "strength": r"\text{strength}",
        "lambda": r"\Lambda/\sqrt{s} \ge",
    }
    lines = []
    for row in rows:
        name = coefficient_latex(row.entry, "Q") + (rf"\ \text{{({row.mark})}}" if row.mark else "")
        heads = [(name, entry_latex(entries()[row.name])), ("", r"\text{on all states}")]
        for head, limit in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            channel = rf"{limit.incoming.summary('latex')},\ {limit.J}"
            cells = [*head, channel, strength_cell(limit.strength).latex, latex(limit.lambda_min)]
            lines.append([Formula("", cell) for cell in cells])
    return Sheet(columns, lines)


def _text_table(rows: Sequence[Row]) -> Sheet:
    lines = []
    for row in rows:
        heads = [(row.entry + (f" ({row.mark})" if row.mark else ""), row.kind), ("", "")]
        for head, limit in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            states = "all" if limit is not row.pairs else "pairs, all" if row.all is row.pairs else "pairs"
            channel = f"{limit.incoming.summary()} -> {limit.outgoing.text}"
            lines.append([*head, states, limit.lambda_min, strength_cell(limit.strength), limit.J, channel])
    return Sheet(dict.fromkeys(["name", "class", "states", "Lambda/sqrt(s)", "strength", "J", "channel"], ""), lines)


def _data_table(rows: Sequence[Row]) -> Sheet:
    columns = ["name", "entry", "change", "class", "dimension", "operator"]
    columns += [f"{key}_{states}" for states in ("pairs", "all") for key in Limit._fields]
    lines = []
    for row in rows:
        cells: list[Any] = [row.name, row.entry, row.mark, row.kind, row.dimension, entries()[row.name].text]
        for each in (row.pairs, row.all):
            cells += [strength_cell(each.strength), each.lambda_min, each.J, str(each.incoming), each.outgoing]
        lines.append(cells)
    return Sheet(dict.fromkeys(columns, ""), lines)
