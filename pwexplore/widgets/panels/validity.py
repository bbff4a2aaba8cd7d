"""The panel that takes a table of measured limits, and gives the energy at which each one fails."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...coefficients.catalogue.codes.dictionaries import CODES
from ...coefficients.catalogue.standard_model import GAUGE_VALUES
from ...coefficients.files.tables.columns import ChoiceNeeded
from ...coefficients.three_field import is_exchange_term
from ...plots.validity import validity_chart
from ...support.errors import InputError
from ...support.input.documents import decode
from ...support.limits import check
from ...support.notes import as_remark
from ...support.printing import digits, superscript
from ...unitarity.validity.rows import ValidityRow
from ...unitarity.validity.sheet import criterion_label, has_signs, key_cell, limit_cell
from ...unitarity.validity.table import Validity, validity
from ..html import controls, drawing, markup
from ..html.elements import div, join, span, tag
from ..html.markup import TableRow
from ..output import Output, beside, keywords_code, script
from ..panel import Panel
from ..state.settings import Settings
from . import headline
from .operators.menus import FLAVOUR_MENU

EXAMPLE = "coefficient  95% CL [TeV^-4]\nFT0  [-0.12, 0.11]\nFM0  [-2.7, 2.9]\nFS1  [-16, 17]"
_CRITERIA = {0.5: "|a| ≤ 1/2", 1.0: "|a| ≤ 1, as in many ATLAS and CMS papers"}
_MOST_NOTES = 8


class ValidityPanel(Panel):
    name, title, page = "validity", "Limits", "limits"
    about = "Up to which energy do measured limits make sense? Paste a table as text or LaTeX, or upload CSV or YAML."
    reads = ("table", "table_column", "table_names", "table_unit", "table_couplings", "a_max", "flavour", "states")
    inputs = ("table",)

    def _controls(self, settings: Settings) -> str:
        codes = dict.fromkeys([*CODES, settings.table_names] if settings.table_names else CODES)
        criteria = {settings.a_max: f"|a| ≤ {settings.a_max:g}"} | _CRITERIA
        units = [("", "As the table says"), ("TeV", "TeV"), ("GeV", "GeV")]
        box = controls.area("Table of limits", "table", settings.table, hint=EXAMPLE, note=self._note("table"), rows=4)
        return join(
            div(box, css="pw-table-box"),
            controls.group(
                controls.upload("Upload a table", "table"),
                controls.menu(
                    "Names", "table_names", settings.table_names, [("", "pwexplore"), *zip(codes, codes, strict=True)]
                ),
                controls.menu("Unitarity asks", "a_max", settings.a_max, sorted(criteria.items())),
                controls.menu("Unit", "table_unit", settings.table_unit, units),
                controls.menu("Free flavours", "flavour", settings.flavour, FLAVOUR_MENU),
                controls.menu(
                    "Incoming states", "states", settings.states, [("pairs", "Pairs"), ("all", "All states")]
                ),
                css_class="pw-menus",
            ),
        )

    def _on_table(self, name: str, content: bytes) -> None:
        with beside("table"):
            text = decode(content)
            check("text_length", len(text), "The length of the table")
        self._state.change(table=text, table_column="")

    def _compute(self, settings: Settings) -> Iterator[Output]:
        text = settings.table if settings.table.strip() else EXAMPLE
        keywords, choice = _keywords(settings), ""
        with beside("table"):
            try:
                result = _validity(text, keywords)
            except ChoiceNeeded as error:
                offered = [("", "Choose…"), *((each, each) for each in error.labels)]
                chosen = settings.table_column if settings.table_column in error.labels else ""
                choice = controls.group(controls.menu("Column", "table_column", chosen, offered))
                if not chosen:
                    yield Output(None, markup.notice("Several columns could be the limit. Choose one.") + choice)
                    return
                keywords["column"] = chosen
                try:
                    result = _validity(text, keywords)
                except InputError as fault:  # the menu stays, since another column may be sound
                    yield Output(None, tag("p", str(fault), css="pw-error") + choice)
                    return
            if any(is_exchange_term(row.term) for row in result.values()):
                keywords["exchange"] = True
                couplings = ", ".join(f"{name} = {value}" for name, value in GAUGE_VALUES.items())
                words = f"Count the Standard Model's gauge couplings: {couplings}"
                choice += controls.checkbox(words, "table_couplings", settings.table_couplings)
                if settings.table_couplings:
                    keywords["fixed"] = {name: float(value) for name, value in GAUGE_VALUES.items()}
                    result = _validity(text, keywords)

        lines = (f"table = {text!r}", f"result = pw.validity(table{keywords_code(keywords)})")
        code = script(*lines, "figure = pw.plot(result)")
        example = "" if settings.table.strip() else markup.notice("This is an example, until you paste your own table.")
        figure = drawing.figure(validity_chart(result), "The energy up to which each limit obeys unitarity")
        html = join(example, choice, _verdict(result), figure, _table(result), _notes(result))
        yield Output(result, html + markup.exports(code, figure=True), code, result)


def _keywords(settings: Settings) -> dict[str, Any]:
    """Those that differ from the defaults of `pwexplore.validity`."""
    given = {"a_max": settings.a_max, "names": settings.table_names, "unit": settings.table_unit}
    given |= {"flavour": settings.flavour, "states": settings.states}
    return {name: value for name, value in given.items() if value not in ("", 0.5, "pairs")}


def _validity(text: str, keywords: dict[str, Any]) -> Validity:
    # As bytes, the text is never taken for a path. Exchange changes nothing for contact terms.
    with_exchange: dict[str, Any] = {**keywords, "exchange": True}
    return validity(text.encode(), **with_exchange)


def _verdict(result: Validity) -> str:
    key, row = min(result.items(), key=lambda item: item[1].sqrt_s)
    if row.sqrt_s == np.inf:
        return tag("p", "No limit breaks unitarity at any energy", css="pw-verdict")
    power = 4 - row.term.dimension
    value = digits(row.failing_end).replace("-", "−") + (f" {row.unit}{superscript(power)}" if power else "")
    energy = f"above √s = {headline.energy_text(row.sqrt_s)}" if row.sqrt_s else "at every energy"
    return tag("p", f"Unitarity first fails {energy}, at {key_cell(key, row).text} = {value}", css="pw-verdict")


def _energy(value: float) -> str:
    return headline.energy_text(value) if 0 < value < np.inf else "never" if value else "always"


def _cells(key: Any, row: ValidityRow) -> list[str]:
    ends = [tag("b", _energy(each)) if each == row.sqrt_s else _energy(each) for each in row.ends]
    others = [_energy(each.sqrt_s) for each in row.criteria[1:]]
    channel = "" if row.J is None else span(markup.label(row.channel), " ", markup.spin(row.J), css="pw-modest")
    return [markup.label(key_cell(key, row)), markup.label(limit_cell(row)), *ends, *others, channel]


def _table(result: Validity) -> str:
    others = [join("With ", markup.label(criterion_label(each))) for each in result.levels[1:]]
    head = ["Coefficient", "Limit", "Lower end fails at", "Upper end fails at", *others, "Channel"]
    rows = [_cells(key, row) for key, row in result.items()]
    if has_signs(result):
        head.append("Sign from positivity")
        rows = [[*cells, row.sign.value] for cells, row in zip(rows, result.values(), strict=True)]
    return markup.table(head, map(TableRow, rows), "pw-limits")


def _notes(result: Validity) -> str:
    facts = [note.fact for note in map(as_remark, result.notes[1:])]
    if len(facts) > _MOST_NOTES:
        return markup.remarks(facts[:_MOST_NOTES]) + markup.fold("More notes", markup.remarks(facts[_MOST_NOTES:]))
    return markup.remarks(facts)
