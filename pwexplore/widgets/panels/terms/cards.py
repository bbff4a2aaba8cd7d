"""One row of the Lagrangian on the page: a line to edit it, and under that what it was read as."""

from dataclasses import replace
from typing import Any

from ....coefficients.given import Given
from ....coefficients.lagrangian import lagrangian, term_notes
from ....coefficients.models.symbolic_text import read_value
from ....coefficients.options import Options
from ....operators.combination import Combination
from ....operators.operator import Operator, formulas
from ....support.notes import as_remark
from ....support.printing import lines, superscript
from ...html import controls, markup
from ...html.elements import div, join, span, tag
from ...state.settings import Settings, TermRow
from ..operators.menus import FLAVOUR_MENU
from ..operators.rows import read_row

_LABELS = {
    "operator": ("Operator", "a name, or text such as (H† H)^3", "Flavour entry", "such as 12"),
    "amplitude": ("Contact amplitude", "such as <14>[45]", "Particles", "5, or e H H H l"),
}
HEAD = div(span("Coefficient"), span("Term"), css="pw-term-head", aria_hidden=True)


def card(k: int, term: TermRow, *, unfolded: bool, note: str, has_detail: bool, values: str = "") -> str:
    """`has_detail` is for a flavour entry or an amplitude's particles, and `values` lists those of a file."""
    if term.kind == "wcxf":
        factor, main, more = "Factor", tag("b", term.text), values
    else:
        label, hint, detail, example = _LABELS[term.kind]
        factor, main = "Coefficient", controls.text(label, f"row:{k}:text", term.text, hint=hint, css_class="pw-mono")
        more = controls.text(detail, f"row:{k}:detail", term.detail, hint=example, css_class="pw-inline")
        if not (has_detail or term.detail):
            more = ""
        if term.detail.strip() and not unfolded:
            note = join(markup.muted(f"{detail}: {term.detail}"), note)
    line = div(
        controls.checkbox("", f"row:{k}:on", term.on, f"Use term {k + 1}"),
        controls.text(factor, f"row:{k}:value", term.value),
        main,
        controls.button("▾" if unfolded else "▸", f"fold:{k}", name=f"Details of term {k + 1}", expanded=unfolded),
        controls.button("×", f"remove:{k}", name=f"Remove term {k + 1}"),
        css="pw-term-line",
    )
    css = "pw-term" if term.on else "pw-term pw-off"
    return div(line, div(note, css="pw-note"), div(more, css="pw-column") if unfolded else "", css=css)


def has_flavours(row: TermRow, settings: Settings) -> bool:
    if row.kind != "operator":
        return False
    term = read_row(replace(row, detail=""), settings.fields, settings.names).term
    return isinstance(term, Operator) and bool(term.shape)


def reading(row: TermRow, settings: Settings, keywords: dict[str, Any], *, unfolded: bool) -> str:
    """What the row stands for. A folded row shows only what changes its meaning, such as an added conjugate."""
    value = read_value(row.value)
    if row.kind == "wcxf":
        return markup.remarks(row.notes) if row.notes else ""
    term = read_row(row, settings.fields, settings.names).term
    if not value.free_symbols:
        lagrangian([Given(term, value)], Options(**keywords))
    notes = list(term_notes(term))
    if isinstance(term, Combination) and not unfolded:
        notes = [each for each in notes if as_remark(each).kind != "couplings"]
    if not unfolded:
        return markup.remarks(each for each in notes if as_remark(each).kind != "indices")
    unit = "without unit" if term.dimension == 4 else f"in {settings.unit}{superscript(4 - term.dimension)}"
    facts = [f"Dimension {term.dimension}", f"coefficient {unit}"]
    if isinstance(term, Operator) and term.shape:
        facts.append(dict(FLAVOUR_MENU)[settings.flavour].lower())
    if isinstance(term, Combination):
        formula, notes = term.meaning_latex, [as_remark(each).fact for each in notes]
    else:
        formula = lines(formulas(term)) if isinstance(term, Operator) else term.latex()
    return div(markup.math(formula), css="pw-preview") + markup.remarks([", ".join(facts) + ".", *notes])
