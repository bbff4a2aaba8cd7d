"""The panel that says what is bounded: the catalogue's search, and the rows of the Lagrangian."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ....coefficients.catalogue.codes.naming import chosen_code, read_naming
from ....operators.fields import read_fields
from ....support.errors import InputError
from ...html import controls, markup
from ...html.elements import div, join
from ...output import Output, beside
from ...panel import Panel
from ...state import uploads
from ...state.jobs import Show
from ...state.settings import Settings, TermRow
from ...state.shared import SharedState
from ..operators import menus
from ..operators.question import PHYSICS, question_of, uses_symbols
from . import cards, file_values, pasting
from .syntax_help import EXAMPLES, syntax_help

_UNFOLDED = 2  # with more typed rows in use, each takes one line


class TermsPanel(Panel):
    name, title, page = "terms", "Terms", "operators"
    reads = PHYSICS
    inputs = ("row", "fields", "names", "add", "pasted")

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(state, in_dashboard)
        self._words = ""
        # Each of these is by the position of a row.
        self._unfolded: dict[int, bool] = {}
        self._filters: dict[int, str] = {}
        self._pages: dict[int, int] = {}

    def _reset(self, before: Settings | None) -> None:
        if before is None or len(before.terms) != len(self._state.settings.terms):
            self._unfolded, self._filters, self._pages = {}, {}, {}

    def _controls(self, settings: Settings) -> str:
        search, fields = "such as top dipole, cHDD or l e H W", "such as S: real scalar; N: right fermion"
        is_example = any(each.example and each.on for each in settings.terms)
        has_file = any(each.kind == "wcxf" for each in settings.terms)
        adders = markup.row(
            controls.button("+ Operator text", "new:operator"),
            controls.button("+ Amplitude", "new:amplitude"),
            controls.upload("+ File", "add_file") if has_file else "",
        )
        files = markup.row(
            controls.upload("Upload WCxf", "wcxf"),
            controls.upload("Upload param card", "card"),
        )
        return join(
            controls.text("Search the catalogue", "words", self._words, hint=search, note=self._note("words")),
            div(
                cards.HEAD if settings.terms else "",
                *(self._card(settings, k) for k in range(len(settings.terms))),
                markup.muted("An example, which leaves when you bring a term.") if is_example else "",
                css="pw-terms pw-symbols" if uses_symbols(settings) else "pw-terms",
            ),
            div(adders, files, self._note("add"), css="pw-column pw-adders"),
            pasting.box(settings.pasted, self._note("pasted"), len(settings.terms)),
            controls.area("Fields of your own", "fields", settings.fields, hint=fields, note=self._note("fields")),
            menus.option_menus(settings),
            menus.couplings_box(settings.names, self._note("names")),
            syntax_help(),
        )

    def _is_unfolded(self, settings: Settings, k: int) -> bool:
        term = settings.terms[k]
        few = sum(each.on for each in settings.terms) <= _UNFOLDED
        return self._unfolded.get(k, term.on and (few or term.kind == "wcxf"))

    def _card(self, settings: Settings, k: int) -> str:
        term, unfolded, values = settings.terms[k], self._is_unfolded(settings, k), ""
        if term.kind == "wcxf" and unfolded:
            values = file_values.value_list(term, k, self._filters.get(k, ""), self._pages.get(k, 0))
        has_detail = term.kind == "amplitude" or bool(self._note(f"row:{k}:detail"))
        note = self._note(f"row:{k}:text")
        return cards.card(k, term, unfolded=unfolded, note=note, has_detail=has_detail, values=values)

    def _change(self, terms: Sequence[TermRow], **more: Any) -> None:
        self._state.change(terms=tuple(terms), opened=-1, **more)

    def _bring(self, *new: TermRow, alone: bool, **more: Any) -> None:
        with beside("add"):
            self._change(self._state.settings.with_terms(new, alone=alone), **more)

    def _replace(self, position: str, **changes: Any) -> None:
        """An edited row is the user's own. With another text in it, the other examples go off."""
        terms = list(self._state.settings.terms)
        if int(position) >= len(terms):
            return
        edited = replace(terms[int(position)], **changes, placed=False, example=False)
        if "text" in changes or (changes.get("on") and not terms[int(position)].example):
            terms = [replace(each, on=False) if each.example else each for each in terms]
        terms[int(position)] = edited
        self._change(terms)

    def _set_row(self, position: str, name: str, value: str) -> None:
        self._replace(position, **{name: value == "True" if name == "on" else value})

    def _set_states(self, states: str) -> None:
        self._state.change(states="all" if states == "all" else "pairs", opened=-1)

    def _set_names(self, code: str) -> None:
        self._state.change(names=code, opened=-1)

    def _set_couplings(self, couplings: str) -> None:
        code = chosen_code(self._state.settings.names)
        self._state.change(names=f"{code}, {couplings}" if code and couplings.strip() else code, opened=-1)

    def _set_words(self, words: str) -> None:
        self._words = words
        self._draw_controls()
        self._start()

    def _on_fold(self, position: str) -> None:
        self._unfolded[int(position)] = not self._is_unfolded(self._state.settings, int(position))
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
        self._bring(TermRow(text=name, placed=True), alone=True)

    def _on_add(self, name: str) -> None:
        """A row of the user's that holds this operator already is switched on, with the value that it has."""
        own = (each for each in self._state.settings.terms if each.kind == "operator" and not each.example)
        held = next((each for each in own if each.text.strip() == name and not each.detail.strip()), TermRow(text=name))
        self._bring(replace(held, on=True), alone=False)

    def _on_example(self, position: str) -> None:
        example, fields = EXAMPLES[int(position)], self._state.settings.fields.strip(" ;\n")
        with beside("fields"):
            declared = {each.name for each in read_fields(fields)}
        if any(each.name not in declared for each in read_fields(example.fields)):
            fields = "; ".join(filter(None, [fields, example.fields]))
        self._bring(TermRow(text=example.text, example=True), alone=True, fields=fields)

    def _on_new(self, kind: str) -> None:
        particles = str(len(self._state.settings.helicities.split())) if kind == "amplitude" else ""
        self._bring(TermRow("amplitude" if particles else "operator", detail=particles), alone=False)
        self._unfolded[len(self._state.settings.terms) - 1] = True
        self._draw_controls()

    def _on_remove(self, position: str) -> None:
        terms = self._state.settings.terms
        self._change(terms[: int(position)] + terms[int(position) + 1 :])

    def _set_pasted(self, text: str) -> None:
        self._errors.pop("pasted", None)
        self._state.change(pasted=text)

    def _on_paste(self, kind: str) -> None:
        settings = self._state.settings
        with beside("pasted"):
            self._change(
                settings.with_terms(pasting.rows(settings.pasted, kind, settings.fields), alone=True), pasted=""
            )

    def _on_split(self, position: str, kind: str) -> None:
        """A whole Lagrangian was put in the box of one term."""
        settings, k = self._state.settings, int(position)
        with beside(f"row:{k}:text"):
            if settings.terms[k].value.strip() != "1":
                raise InputError("Set this row's coefficient to 1 first, since the text has coefficients of its own.")
            new = pasting.rows(settings.terms[k].text, kind, settings.fields)
            rest = replace(settings, terms=settings.terms[:k] + settings.terms[k + 1 :])
            self._change(rest.with_terms(new, alone=False))

    def _on_wcxf(self, name: str, content: bytes, *, add: bool = False) -> None:
        def job() -> Iterator[Show]:
            with beside("add"):
                row = uploads.file_row(name, content, self._state.settings.names)
            yield lambda: self._state.load(uploads.with_file(self._state.settings, row, add=add))

        self._file_worker.start(job)

    def _on_card(self, name: str, content: bytes) -> None:
        self._on_wcxf(name, content)

    def _on_add_file(self, name: str, content: bytes) -> None:
        self._on_wcxf(name, content, add=True)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        notes = {"words": _noted(lambda: menus.chips(self._words, chosen_code(settings.names)))}
        for place, read in (("fields", read_fields), ("names", read_naming)):
            try:
                read(getattr(settings, place))
            except InputError as error:
                notes[place] = markup.alert(str(error))
        keywords = question_of(settings).keywords
        for k, term in enumerate(settings.terms):
            unfolded = self._is_unfolded(settings, k)
            if term.text.strip() and (term.on or unfolded) and not notes.keys() & {"fields", "names"}:
                try:
                    notes[f"row:{k}:text"] = cards.reading(term, settings, keywords, unfolded=unfolded)
                    notes[f"row:{k}:detail"] = "wanted" if cards.has_flavours(term, settings) else ""
                except InputError as error:
                    notes[f"row:{k}:text"] = pasting.offer(k, term, settings.fields) or markup.alert(str(error))
        yield Output(None, "", notes=notes)


def _noted(work: Callable[[], str]) -> str:
    """The HTML that some work gives, or the message for its bad input."""
    try:
        return work()
    except InputError as error:
        return markup.alert(str(error))
