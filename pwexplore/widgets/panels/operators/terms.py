"""The panel that says what is bounded: the catalogue's search, and the rows of the Lagrangian."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ....coefficients.catalogue.entries import entries
from ....coefficients.files.wcxf import read_wcxf
from ....coefficients.given import Given
from ....coefficients.lagrangian import lagrangian
from ....coefficients.options import Options
from ....coefficients.symbolic_text import read_value
from ....operators.fields import read_fields
from ....operators.operator import Operator, formulas
from ....support.errors import InputError
from ....support.printing import lines, superscript
from ....unitarity.results.atlas import atlas_names
from ...html import controls, markup
from ...html.elements import div, join, span, tag
from ...output import Output, beside
from ...panel import Panel
from ...state.jobs import Show
from ...state.settings import Settings, TermRow
from ...state.shared import SharedState
from . import file_values
from .rows import read_row
from .syntax_help import EXAMPLES, syntax_help

FLAVOUR_MENU = [("first", "First generation"), ("universal", "Universal diagonal"), ("third", "Third generation")]
STATES_MENU = [("pairs", "Pairs"), ("all", "All states")]
_OFFERED = ("LeHD", "e2H4D", "phiBox", "phiD", "phi", "eW", "qq1", "FT0", "H8")
_MATCHES = 12
_LABELS = {
    "operator": ("Operator", "a name, or text such as (H† H)^3", "Flavour entry", "such as 12"),
    "amplitude": ("Contact amplitude", "such as <14>[45]", "Particles", "5, or e H H H l"),
}


class TermsPanel(Panel):
    name, title, page = "terms", "Terms", "operators"
    reads = ("terms", "fields", "flavour", "unit")
    inputs = ("row", "fields", "wcxf")

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(state, in_dashboard)
        self._words = ""
        self._filters: dict[int, str] = {}  # for the values of the file in each row
        self._pages: dict[int, int] = {}

    def _controls(self, settings: Settings) -> str:
        hint = "such as top dipole, cHDD or l e H W"
        adders = markup.row(
            controls.button("+ Operator text", "new:operator"),
            controls.button("+ Amplitude", "new:amplitude"),
            controls.upload("Upload WCxf", "wcxf"),
        )
        fields = "such as S: real scalar; N: right fermion"
        return join(
            controls.text(
                "Search the catalogue",
                "words",
                self._words,
                hint=hint,
                note=self._note("words"),
                css_class="pw-wide",
            ),
            div(*(self._row(k, term) for k, term in enumerate(settings.terms)), css="pw-column"),
            div(adders, self._note("wcxf")),
            controls.text(
                "Fields of your own",
                "fields",
                settings.fields,
                hint=fields,
                note=self._note("fields"),
                css_class="pw-wide pw-mono",
            ),
            controls.group(
                controls.menu("Free flavours", "flavour", settings.flavour, FLAVOUR_MENU),
                controls.menu("Incoming states", "states", settings.states, STATES_MENU),
                controls.menu("Unit", "unit", settings.unit, [("TeV", "TeV"), ("GeV", "GeV")]),
                css_class="pw-menus",
            ),
            syntax_help(),
        )

    def _row(self, k: int, term: TermRow) -> str:
        use = controls.checkbox("", f"row:{k}:on", term.on, f"Use term {k + 1}")
        remove = controls.button("×", f"remove:{k}", small=True, name=f"Remove term {k + 1}")
        if term.kind == "wcxf":
            main = tag("b", term.text, css="pw-wide")
            values = div(
                file_values.value_list(term, k, self._filters.get(k, ""), self._pages.get(k, 0)), css="pw-column"
            )
            more = controls.text("Factor", f"row:{k}:value", term.value) + values if term.on else ""
        else:
            label, hint, detail, example = _LABELS[term.kind]
            main = controls.text(label, f"row:{k}:text", term.text, hint=hint, css_class="pw-wide pw-mono")
            more = controls.text("Coefficient", f"row:{k}:value", term.value)
            more += controls.text(detail, f"row:{k}:detail", term.detail, hint=example)
        note = div(self._note(f"row:{k}:text"), css="pw-note")
        return div(controls.group(use, main, remove), controls.group(more), note, css="pw-term")

    def _change(self, terms: tuple[TermRow, ...], **more: Any) -> None:
        self._state.change(terms=terms, opened=-1, **more)

    def _replace(self, position: str, **changes: Any) -> None:
        terms = list(self._state.settings.terms)
        if int(position) < len(terms):
            terms[int(position)] = replace(terms[int(position)], **changes, placed=False)
            self._change(tuple(terms))

    def _append(self, term: TermRow, **more: Any) -> None:
        with beside("wcxf"):
            self._change(self._state.settings.with_term(term), **more)

    def _set_row(self, position: str, name: str, value: str) -> None:
        self._replace(position, **{name: value == "True" if name == "on" else value})

    def _set_states(self, states: str) -> None:
        self._state.change(states="all" if states == "all" else "pairs", opened=-1)

    def _set_words(self, words: str) -> None:
        self._words = words
        self._draw_controls()
        self._start()

    def _set_filter(self, position: str, words: str) -> None:
        self._filters[int(position)], self._pages[int(position)] = words, 0
        self._draw_controls()

    def _on_page(self, position: str, page: str) -> None:
        self._pages[int(position)] = int(page)
        self._draw_controls()

    def _set_use(self, position: str, index: str, value: str) -> None:
        self._switch(position, {self._state.settings.terms[int(position)].values[int(index)][0]}, value == "True")

    def _on_switch(self, position: str, word: str) -> None:
        found = file_values.matching(self._state.settings.terms[int(position)], self._filters.get(int(position), ""))
        self._switch(position, {name for name, _, _ in found}, word == "on")

    def _switch(self, position: str, names: set[str], on: bool) -> None:
        off = set(self._state.settings.terms[int(position)].off)
        self._replace(position, off=tuple(sorted(off - names if on else off | names)))

    def _on_show(self, name: str) -> None:
        self._append(TermRow(text=name, placed=True))

    def _on_add(self, name: str) -> None:
        """A row that holds this operator already is switched on, and is not added twice."""
        rows = [(each.kind, each.text.strip(), each.detail.strip()) for each in self._state.settings.terms]
        if ("operator", name, "") in rows:
            self._replace(str(rows.index(("operator", name, ""))), on=True)
        else:
            self._append(TermRow(text=name))

    def _on_example(self, position: str) -> None:
        example, fields = EXAMPLES[int(position)], self._state.settings.fields.strip(" ;")
        names = [part.partition(":")[0].strip() for part in fields.split(";")]
        if example.fields and example.fields.partition(":")[0] not in names:
            fields = "; ".join(filter(None, [fields, example.fields]))
        self._append(TermRow(text=example.text, placed=True), fields=fields)

    def _on_new(self, kind: str) -> None:
        settings = self._state.settings
        particles = str(len(settings.helicities.split())) if kind == "amplitude" else ""
        self._append_own(TermRow("amplitude" if particles else "operator", detail=particles))

    def _append_own(self, term: TermRow, **more: Any) -> None:
        """A row to type in, or a file, takes the place of the amplitude that the explorer opened with."""
        settings = self._state.settings
        kept = tuple(
            each for each in settings.terms if not (each.placed and (each.kind == "amplitude" or term.kind == "wcxf"))
        )
        with beside("wcxf"):
            self._change(replace(settings, terms=kept).with_term(term), **more)

    def _on_remove(self, position: str) -> None:
        terms, self._filters, self._pages = self._state.settings.terms, {}, {}
        self._change(terms[: int(position)] + terms[int(position) + 1 :])

    def _on_wcxf(self, name: str, content: bytes) -> None:
        def job() -> Iterator[Show]:
            with beside("wcxf"):
                values = tuple((key, value.real, value.imag) for key, value in read_wcxf(content).items())
            yield lambda: self._append_own(TermRow("wcxf", name[:200] or "file", values=values), axis="sqrt_s")

        self._file_worker.start(job)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        notes = {"words": _noted(_chips, self._words)}
        try:
            read_fields(settings.fields)
        except InputError as error:
            notes["fields"] = markup.alert(str(error))
        for k, term in enumerate(settings.terms):
            if term.in_use and "fields" not in notes:
                notes[f"row:{k}:text"] = _noted(_preview, term, settings)
        yield Output(None, "", notes=notes)


def _noted(work: Callable[..., str], *arguments: Any) -> str:
    """The HTML that some work gives, or the message for its bad input."""
    try:
        return work(*arguments)
    except InputError as error:
        return markup.alert(str(error))


def _chips(words: str) -> str:
    names = atlas_names(words) if words.strip() else _OFFERED
    chips = []
    for name in names[:_MATCHES]:
        entry = entries()[name.partition("_")[0]]
        about = markup.muted(", ".join(filter(None, [entry.kind, entry.mark])))
        show = controls.button(f"{name} " + about, f"show:{name}", small=True, tip=entry.text)
        chips.append(span(show, controls.button("+", f"add:{name}", small=True, name=f"Add {name}"), css="pw-chip"))
    rest = f"{len(names) - _MATCHES} more match. " if len(names) > _MATCHES else ""
    advice = f"{rest}A name shows that operator alone, and + adds it." if names else "No operator matches."
    return markup.row(*chips) + markup.muted(advice)


def _preview(row: TermRow, settings: Settings) -> str:
    value = read_value(row.value)
    if row.kind == "wcxf":
        return ""
    term = read_row(row, settings.fields).term
    if not value.free_symbols:
        lagrangian([Given(term, value)], Options(flavour=settings.flavour))
    unit = "without unit" if term.dimension == 4 else f"in {settings.unit}{superscript(4 - term.dimension)}"
    facts = [f"dimension {term.dimension}", f"coefficient {unit}"]
    if isinstance(term, Operator) and term.shape:
        facts.append(dict(FLAVOUR_MENU)[settings.flavour].lower())
    notes = term.notes if isinstance(term, Operator) else ()
    formula = lines(formulas(term)) if isinstance(term, Operator) else term.latex()
    return div(markup.math(formula), css="pw-preview") + markup.remarks([", ".join(facts) + ".", *notes])
