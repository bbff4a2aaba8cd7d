"""The controls that edit the Lagrangian: its rows, the catalogue and the upload."""

from dataclasses import replace
from html import escape
from typing import Any

import ipywidgets as w

from ..coefficients.catalogue import catalogue
from ..coefficients.entries import entries
from ..coefficients.wcxf import read_wcxf
from . import markup
from .jobs import Show
from .panel import Panel, beside, styled
from .settings import Settings, Term
from .view import View, box

_MATCHES = 24
_LABELS = {
    "operator": ("Operator", "a name, or text such as (Hbar[i] H[i])^3", "Flavour entry", "such as 12"),
    "amplitude": ("Amplitude", "such as <14>[45]", "Particles", "5, or e H H H l"),
    "wcxf": ("WCxf file", "", "", ""),
}


class TermList(Panel):
    """The half of the bounds panel that says what is bounded."""

    def _build_terms(self) -> list[Any]:
        self._rows: list[tuple[w.Box, dict[str, Any]]] = []
        self._list = box(css_class="pw-column")
        self._matches = View(self._act)
        search = w.Text(description="Search the catalogue", placeholder="such as dipole, LeHD or dimension 7")
        adders = markup.row(
            markup.button("+ Operator text", "new:operator"),
            markup.button("+ Amplitude", "new:amplitude"),
            markup.upload("Upload WCxf", "wcxf"),
        )
        self._watch(search, self._search)
        self._search("")
        adding = box(styled(search, "pw-wide"), self._field("upload", View(self._act, adders), "pw-adders"))
        return [adding, self._matches, self._list]

    def _search(self, text: str) -> None:
        names = list(catalogue(text)) if text.strip() else ["LeHD", "e2H4D", "phiBox", "phi", "eW", "qq1", "FT0", "H8"]
        names.sort(key=lambda name: name.lower() != text.strip().lower())
        buttons = [
            markup.button(
                f"{name} {markup.muted(entries()[name].kind)}", f"add:{name}", "pw-small", title=entries()[name].text
            )
            for name in names[:_MATCHES]
        ]
        rest = f"and {len(names) - _MATCHES} more" if len(names) > _MATCHES else "" if names else "No operator matches."
        self._matches.html = markup.row(
            *buttons, markup.muted(rest if text.strip() else f"or search all {len(entries())}")
        )

    def _sync_terms(self, terms: tuple[Term, ...]) -> None:
        # Rows are kept and used again, so the number of widgets stays level.
        while len(self._rows) < len(terms):
            self._rows.append(self._new_row(len(self._rows)))
        for term, (_, controls) in zip(terms, self._rows, strict=False):
            for name, control in controls.items():
                control.value = getattr(term, name)
            text, detail = controls["text"], controls["detail"]
            text.description, text.placeholder, detail.description, detail.placeholder = _LABELS[term.kind]
            text.disabled = term.kind == "wcxf"
            detail.layout.visibility = "hidden" if term.kind == "wcxf" else None
        self._list.children = [row for row, _ in self._rows[: len(terms)]]

    def _new_row(self, k: int) -> tuple[w.Box, dict[str, Any]]:
        controls = {
            "on": styled(w.Checkbox(description="Use", indent=False), "pw-check"),
            "text": styled(w.Text(), "pw-wide", "pw-mono"),
            "detail": w.Text(),
            "value": w.Text(description="Coefficient"),
        }
        for name, control in controls.items():
            self._watch(control, lambda value, name=name: self._edit(k, name, value))  # type: ignore[misc]
        remove = View(self._act, markup.button("×", f"remove:{k}", aria_label=f"Remove term {k + 1}"), "pw-count")
        return self._field(("term", k), box(*controls.values(), remove), "pw-term"), controls

    def _edit(self, k: int, name: str, value: Any) -> None:
        terms = list(self._state.settings.terms)
        if k < len(terms):
            terms[k] = replace(terms[k], **{name: value}, placed=False)
            self._state.change(terms=tuple(terms))

    def _append(self, term: Term) -> None:
        with beside("upload"):
            self._state.change(terms=self._state.settings.with_term(term))

    def _on_add(self, name: str) -> None:
        self._append(Term(text=name))

    def _on_new(self, kind: str) -> None:
        particles = str(len(self._state.settings.helicities.split()))
        self._append(Term(kind, detail=particles * (kind == "amplitude")))

    def _on_remove(self, position: str) -> None:
        terms = self._state.settings.terms
        self._state.change(terms=terms[: int(position)] + terms[int(position) + 1 :])

    def _on_wcxf(self, name: str, content: bytes) -> None:
        def job() -> Show:
            with beside("upload"):
                values = tuple((key, value.real, value.imag) for key, value in read_wcxf(content).items())

            def show() -> None:
                settings: Settings = self._state.settings
                terms = settings.with_term(Term("wcxf", name[:200] or "file", values=values))
                self._state.publish(replace(settings, terms=terms), settings)

            return show

        self._run_errand(job)


def file_note(term: Term) -> str:
    names = ", ".join(name for name, *_ in term.values[:6]) + ", …" * (len(term.values) > 6)
    count = markup.plural(len(term.values), "coefficient")
    return f'<span class="pw-muted">{count}, each times the factor on the right: {escape(names)}</span>'
