"""Up to which energy does a table of measured limits make sense?"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.catalogue.parameters import three_field_name
from ...coefficients.files.tables.limits import MeasuredLimit, read_limits
from ...coefficients.given import Coefficients, Given, Key, Term, is_real, read_coefficients, term_of
from ...coefficients.measured import Interval
from ...coefficients.options import Options
from ...coefficients.three_field import is_exchange_term, is_gauge_term, left_out_name, left_out_note, only_left_out
from ...support.errors import InputError, NotFound, quote
from ...support.notes import Remark
from ...support.progress import muted, track
from ...support.sheet import Sheet, Tabulated
from ..matrix.scope import scope_note
from .rows import USUAL_A_MAX, ValidityRow, read_a_max, validity_row
from .sheet import criterion_label, data_sheet, has_signs, paper_sheet

_SIGNS = "The sign is the one that positivity leaves to a coefficient while all other terms are zero."
_ONLY_COUPLINGS = "A gauge coupling alone gives no bound. Give the limit on a coefficient beside it."


@dataclass(frozen=True, eq=False, repr=False)
class Validity(Tabulated, Mapping[Key, ValidityRow]):
    """A mapping from each coefficient, in any spelling, to its row."""

    _rows: dict[Key, ValidityRow]
    _options: Options
    a_max: float
    left_out: tuple[str, ...]  # the names of the X³ coefficients, which have no contact bound
    _notes: list[str]

    @property
    def notes(self) -> list[str]:
        """What the printed result says above its table."""
        return [*self._notes, _SIGNS] if has_signs(self) else list(self._notes)

    @property
    def unit(self) -> str:
        return self._options.unit

    @property
    def states(self) -> str:
        return self._options.states

    @property
    def levels(self) -> list[float]:
        """The values of a_max for which each row has energies, the chosen one first."""
        return list(dict.fromkeys([self.a_max, *USUAL_A_MAX]))

    def __getitem__(self, key: Key) -> ValidityRow:
        try:
            if key in self._rows:
                return self._rows[key]
            term = term_of(key, self._options.names)
            return next(row for row in self._rows.values() if row.term == term)
        except (TypeError, InputError, StopIteration):
            raise NotFound(f"The table has no row for {quote(key)}.") from None

    def __iter__(self) -> Iterator[Key]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        sheet = paper_sheet if form in ("text", "latex") else data_sheet
        summary = {"a_max": self.a_max, "unit": self.unit, "states": self.states, "left_out": self.left_out}
        return sheet(self._rows, self.levels).export(form, self.notes, summary)

    def _printed(self) -> tuple[list[str], Sheet]:
        return self.notes, paper_sheet(self._rows, self.levels)


def validity(
    limits: Any,
    *,
    a_max: float = 0.5,
    column: str | int | None = None,
    fixed: Coefficients | None = None,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str | None = None,
    names: Names = None,
    exchange: bool = False,
) -> Validity:
    """For each measured limit, the energy at which each of its ends breaks unitarity, and the channel.

    `limits` maps coefficients to intervals, such as (-0.12, 0.11), or to sizes. It may also be a DataFrame, a table
    pasted as text or LaTeX, or the path of one of those, of a CSV file or of HEPData's YAML.
    Where several columns could hold the limits, `column` chooses one. Unitarity asks |a_J| <= `a_max`.
    Each coefficient is taken alone, but for those in `fixed`, which keep their values in every row.
    With `exchange`, a gauge coupling with one number among the limits is held fixed too.
    `unit` is needed only where a table does not state its own. The other options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit or "TeV", names=names, exchange=exchange)
    level = read_a_max(a_max)
    measured = read_limits(limits, lambda key: term_of(key, options.names), unit and options.unit, column)
    question = _sorted_out(measured.limits, [] if fixed is None else read_coefficients(fixed, options.names), options)

    rows: dict[Key, ValidityRow] = {}
    read_as: list[str] = []
    for key, limit in track("Finding energies", list(question.limits.items())):
        with muted():
            rows[key], notes = validity_row(term_of(key, options.names), limit, question.held, level, options)
        read_as += notes
    terms = [row.term for row in rows.values()]
    notes = [_verdict(rows, level), _method_note(question.held, options), scope_note(options.states, False)]
    notes += [*_exchange_notes(terms, question.held, options), *measured.notes]
    if complex_ones := [term.label for term in terms if not is_real(term)]:
        notes.append(f"The limits on {', '.join(complex_ones)} are taken on a real coefficient.")
    if question.left_out:
        notes.append(left_out_note(question.left_out))
    return Validity(rows, options, level, tuple(question.left_out), list(dict.fromkeys([*notes, *read_as])))


class _ValidityInput(NamedTuple):
    limits: dict[Key, Interval]
    held: list[Given]
    left_out: list[str]


def _sorted_out(limits: list[MeasuredLimit], fixed: list[Given], options: Options) -> _ValidityInput:
    question = _ValidityInput({}, list(fixed), [])
    seen = {term_of(each.key, options.names): each.key for each in fixed}
    for each in limits:
        term = term_of(each.key, options.names)
        if term in seen:
            spelled = f", as {quote(seen[term])} and as {quote(each.key)}" if seen[term] != each.key else ""
            raise InputError(f"{term.label} is given twice{spelled}. Keep one, or give each in a table of its own.")
        seen[term] = each.key
        if not options.exchange and (name := three_field_name(each.key, options.names)):
            question.left_out.append(name)
        elif not is_gauge_term(term):
            question.limits[_key(each, term)] = each.interval
        elif each.interval.low == -each.interval.high:
            question.held.append(Given(each.key, each.interval.high))
        else:
            raise InputError(f"{term.label} alone gives no bound, so it takes no interval. Give its value.")
    if not question.limits:
        raise only_left_out(question.left_out) if question.left_out else InputError(_ONLY_COUPLINGS)
    return question


def _key(limit: MeasuredLimit, term: Term) -> Key:
    """The user's own, unless that is a typeset name from a table, such as f_{T,0}."""
    if limit.from_table and not re.fullmatch(r"[\w.]+", limit.key, re.ASCII):
        return term.label
    return limit.key


def _verdict(rows: Mapping[Key, ValidityRow], a_max: float) -> str:
    first, asked = min(rows.values(), key=lambda row: row.sqrt_s), criterion_label(a_max).text
    if first.sqrt_s == np.inf:
        return f"With {asked}, no limit breaks unitarity at any energy."
    energy = f"above sqrt(s) = {first.sqrt_s:.4g} TeV" if first.sqrt_s else "at every energy"
    return f"With {asked}, unitarity first fails {energy}, for {first.term.label} = {first.failing_end:g}."


def _method_note(fixed: list[Given], options: Options) -> str:
    held = [each for each in fixed if not left_out_name(each.key, options)]
    others = ", ".join(f"{getattr(each.key, 'label', each.key)} = {each.value}" for each in held)
    beside = f"with {others} and all others at zero" if held else "alone"
    return f"Each coefficient is taken {beside}. Its two energies are those at which its lower and upper end fail."


def _exchange_notes(terms: list[Term], held: list[Given], options: Options) -> list[str]:
    others = [term_of(each.key, options.names) for each in held]
    if not options.exchange or not any(map(is_exchange_term, [*terms, *others])):
        return []
    notes = ["It counts exchange: every 2-to-2 tree diagram but those with two gauge vertices."]
    if not any(map(is_gauge_term, others)):
        notes.append(Remark("The gauge couplings are zero.", advice="To count them, hold g1, g2 or g3 fixed."))
    return notes
