"""A result's notes as the page shows them."""

from collections.abc import Iterable

from ....coefficients.lagrangian import term_notes
from ....support.notes import as_remark
from ...html import markup
from .question import Question
from .rows import read_row

_MOST = 6


def for_the_page(notes: Iterable[str], cards: Question | None) -> str:
    """Their facts, less those that stand on the `cards` of the terms, and less the hint that has a button."""
    rows = [each for each in cards.rows if each.in_use and each.kind != "wcxf"] if cards else []
    told = {note for each in rows if cards for note in term_notes(read_row(each, cards.fields, cards.names).term)}
    told |= {note for each in cards.rows if each.in_use for note in each.notes} if cards else set()
    facts = [
        note.fact
        for note in map(as_remark, notes)
        if told.isdisjoint([note, note.fact]) and note.kind not in ("small values", "tower")
    ]
    if len(facts) > _MOST:
        facts = [*facts[: _MOST - 1], facts[-1], "The downloads hold all notes."]
    return markup.remarks(facts)
