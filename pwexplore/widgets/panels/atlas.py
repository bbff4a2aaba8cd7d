"""The panel that lists the bound on each operator of the catalogue."""

import time
from collections import Counter
from collections.abc import Iterator

from markupsafe import Markup

from ...coefficients.catalogue.entries import CLASSES, entries
from ...coefficients.catalogue.lookup import entry_latex
from ...coefficients.catalogue.names import THREE_FIELD
from ...cone.signs import SignAlone
from ...plots.atlas import atlas_chart
from ...support.progress import muted, track
from ...support.sheet import latex
from ...unitarity.results.atlas.flavour_entries import atlas_names, has_patterns
from ...unitarity.results.atlas.listing import BY_EXCHANGE, OTHER_ENTRIES, Atlas
from ...unitarity.results.atlas.rows import AtlasRow, StrongestWave, atlas_row
from ...unitarity.results.bound.cells import strength_cell
from ..html import controls, drawing, markup
from ..html.elements import div, join, span, tag
from ..html.markup import TableRow
from ..output import Output, beside, script
from ..panel import Panel
from ..state.settings import Settings, TermRow

_PAGE = 15
_PAUSE = 0.4  # seconds between two showings of the rows so far
_SORTS = {
    "catalogue": "The catalogue's order",
    "name": "Name",
    "class": "Class",
    "pairs": "Strongest on pairs",
    "all": "Strongest on all states",
}
_SIGNS = {
    SignAlone.POSITIVE: Markup("Positivity: alone, <i>C</i> ≥ 0."),
    SignAlone.NEGATIVE: Markup("Positivity: alone, <i>C</i> ≤ 0."),
    SignAlone.NEITHER: Markup("Positivity: it cannot stand alone."),
}
_GROUPS = {f"dimension {each}": f"Dimension {each}" for each in (5, 6, 7, 8)}
_GROUPS |= {f"class {k}": f"Dimension 8, class {k}: {kind}" for k, kind in enumerate(CLASSES, 1)}


class AtlasPanel(Panel):
    name, title, page = "atlas", "Atlas", "atlas"
    about = Markup(
        "Each operator alone, with <i>C</i> = 1/Λ<sup><i>d</i>−4</sup>, and with its conjugate if it is not Hermitian. "
        "A strength is for Λ = 1 TeV, with <i>s</i> in TeV²."
    )
    reads = ("search", "sort", "atlas_page")
    inputs = ("search",)

    def _controls(self, settings: Settings) -> str:
        hint, groups = (
            "such as four-top, b to s mu mu, CP-odd, ψ⁴X or q u H G; empty for all",
            [("", "Choose…"), *_GROUPS.items()],
        )
        return controls.group(
            controls.text(
                "Search the atlas", "search", settings.search, hint=hint, note=self._note("search"), css_class="pw-wide"
            ),
            controls.menu("Class", "group", settings.search if settings.search in _GROUPS else "", groups),
            controls.menu("Sort by", "sort", settings.sort, _SORTS.items()),
        )

    def _set_group(self, search: str) -> None:
        self._set_search(search or self._state.settings.search)

    def _set_search(self, search: str) -> None:
        self._state.change(search=search, atlas_page=0)

    def _set_sort(self, sort: str) -> None:
        self._state.change(sort=sort if sort in _SORTS else "catalogue", atlas_page=0)

    def _on_page(self, page: str) -> None:
        self._state.change(atlas_page=max(0, int(page)))

    def _on_patterns(self, name: str) -> None:
        self._set_search(f"{name} patterns")

    def _on_open(self, name: str) -> None:
        terms = self._state.settings.with_term(TermRow(text=name, placed=True))
        self._state.change(terms=terms, page="operators", opened=-1)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        with beside("search"):
            names = atlas_names(settings.search)
        rows: list[AtlasRow] = []
        due = time.monotonic() + _PAUSE / 4
        for name in track("Bounding each operator", names):
            if rows and time.monotonic() > due:
                yield self._listing(settings, Atlas(tuple(rows)), len(names))
                due = time.monotonic() + _PAUSE
            with muted():
                rows.append(atlas_row(name))
        yield self._listing(settings, Atlas(tuple(rows)), len(names))

    def _listing(self, settings: Settings, found: Atlas, total: int) -> Output:
        result = found.sorted(settings.sort)
        exchange = ", exchange=True" if any(each.name in THREE_FIELD for each in result) else ""
        code = script(f"result = pw.atlas({settings.search!r}, sort={settings.sort!r}{exchange})")
        if not result:
            return Output(result, markup.notice("No operator matches."), code)
        code += "figure = pw.plot(result)\n"
        shown, rows = markup.page_range(settings.atlas_page, _PAGE, len(result)), []
        counts = Counter(each.name for each in result)
        with_patterns = {name for name, count in counts.items() if count == 1 and has_patterns(name)}
        for each in result[shown.start : shown.stop]:
            entry, action = entries()[each.name], f"open:{each.entry}" if self._in_dashboard else ""
            name = controls.button(each.entry, action, small=True, tip="Open in Operators") if action else each.entry
            notes = [*entry.notes, *([BY_EXCHANGE] if each.name in THREE_FIELD else [])]
            formula = markup.math(entry_latex(entry)) + (markup.remarks(notes) if notes else "")
            if each.sign is not SignAlone.FREE:
                formula += div(markup.muted(_SIGNS[each.sign]))
            if each.name in with_patterns:
                label = f"Flavour patterns of {each.name}"
                formula += div(controls.button("Flavour patterns", f"patterns:{each.name}", small=True, name=label))
            wider = markup.muted("the same on all states") if each.all is each.pairs else _limit(each.all)
            rows.append(
                TableRow([name + div(markup.muted(each.kind)), formula, _limit(each.pairs), wider], action=action)
            )
        noun = "operator" if len(counts) == len(result) else "flavour pattern"
        count = markup.plural(total, noun) if len(result) == total else f"{len(result)} of {total} operators so far"
        html = [
            markup.row(tag("b", count), markup.pager("page", shown.start // _PAGE, _PAGE, len(result), "rows")),
            markup.remarks([OTHER_ENTRIES]) if any(map(has_patterns, counts)) else "",
            div(
                markup.table(["Name", "Operator", "On pairs", "On all states"], rows, "pw-atlas"),
                drawing.figure(atlas_chart(result), "The bounds by class"),
                css="pw-beside",
            ),
            markup.exports(code, figure=True) if len(result) == total else "",
        ]
        return Output(result, join(*html), code, result)


def _limit(limit: StrongestWave) -> str:
    bound = markup.math(rf"\Lambda \ge {latex(limit.lambda_min)}\,\sqrt{{s}}")
    channel = markup.math(rf"{limit.incoming.summary('latex')} \to {limit.outgoing.latex}") + " " + markup.spin(limit.J)
    strength = markup.math(strength_cell(limit.strength).latex)
    return markup.row(bound, span(strength), css_class="pw-spread") + div(channel, css="pw-modest")
