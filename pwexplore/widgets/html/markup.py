"""HTML for the panels. Mathematics is MathML, which needs no script and no network.

`math` takes only LaTeX that this package wrote. It is the one way by which text enters a page unescaped.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp
from latex2mathml.converter import convert
from markupsafe import Markup, escape

from ...plots.chart import FORMATS, spin_colour
from ...support.sheet import Formula
from .controls import button
from .elements import div, join, span, tag

_MOST_PIECES = 24
_MOST_LINES = 40  # of code on the page
_FORMS = {"latex": "LaTeX", "csv": "CSV", "json": "JSON", "mathematica": "Mathematica"}
_TIGHT = r'<mo stretchy="false" lspace="0" rspace="0">\1</mo>'
_ROWS = r"\begin{array}{l}"


@lru_cache(maxsize=2048)
def math(latex: str, most: int = _MOST_PIECES) -> Markup:
    """A formula, cut into pieces between which a line may break. It is cut short after the `most`."""
    if latex.startswith(_ROWS):
        rows = re.sub(r"\\(begin\{array\}\{l\}|end\{array\})", "", latex).split(r" \\ ")
        return join(*map(line, rows[:6])) + (muted(f"and {len(rows) - 6} more lines") if len(rows) > 6 else "")
    pieces, depth, start = [], 0, 0
    latex = re.sub(r"\\(left|right)(?=[()|])", "", latex)
    for match in re.finditer(r"[{}]|\\begin|\\end| [-+] | \\(?:le|to) |\\,(?=\()|(?<=[,;]\\ )", latex):
        depth += {"{": 1, "}": -1, r"\begin": 1, r"\end": -1}.get(match[0], 0)
        if not depth and match[0] not in ("}", r"\end") and match.start() > start:
            pieces.append(latex[start : match.start()])
            start = match.start()
    pieces.append(latex[start:])
    shown = Markup("<wbr>").join(
        _mathml("{}" + piece if k and piece.startswith(" ") else piece) for k, piece in enumerate(pieces[:most])
    )
    return shown + (muted(f" and {len(pieces) - most} more terms") if len(pieces) > most else "")


def label(formula: Formula) -> Markup:
    """Its mathematics, or its text where it has none."""
    return tag("br").join(map(math, formula.latex.split("\n"))) if formula.latex else escape(formula.text)


@lru_cache(maxsize=2048)
def _mathml(latex: str) -> Markup:
    result = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"', "")
    result = re.sub(r"<mrow ?/>", "<mi></mi>", result)
    result = re.sub(r"<mi>(&#x0039B;)</mi>", r'<mi mathvariant="normal">\1</mi>', result)
    # MathML spaces an operator in a subscript as widely as on the line, which pulls a helicity's h = -1 apart.
    result = re.sub(r"(?<=<mi>h</mi>)<mo>([^<]*)</mo><mrow><mo>([^<]*)</mo></mrow>", r"<mtext>\1\2</mtext>", result)
    # Brackets and bars keep their size, and take no room as operators would.
    return Markup(re.sub(r"<m[io][^<>]*>(&#x0(?:27E8|27E9|007C|002F|25A1|25FB);|\|)</m[io]>", _TIGHT, result))


def line(latex: str, most: int = _MOST_PIECES) -> Markup:
    return div(math(latex, most), css="pw-line")


def expression(value: Any) -> Markup:
    return math(sp.latex(value))


def muted(text: str) -> Markup:
    return span(text, css="pw-muted")


def alert(text: str) -> Markup:
    return div(text, css="pw-error", role="alert") if text else Markup()


def notice(*content: str) -> Markup:
    return tag("p", *content, css="pw-notice")


def remarks(texts: Iterable[str]) -> Markup:
    """Notes, one under the other. They were written for a terminal, so their powers of a unit are raised here."""

    def raised(power: re.Match[str]) -> str:
        return f"<sup>{power[1].strip('()').replace('-', '−')}</sup>"

    shown = [re.sub(r"(?<=eV)\^(-?[0-9]+|\(4-d\))", raised, escape(each).replace("sqrt(s)", "√s")) for each in texts]
    return div(*(tag("p", Markup(each)) for each in shown), css="pw-muted pw-remarks") if shown else Markup()


def badge(text: str) -> Markup:
    return " " + span(text, css="pw-badge") if text else Markup()


def spin(value: Any) -> Markup:
    return span(tag("i", "J"), f" = {value}", css="pw-spin", style=f"--spin:{spin_colour(value)}")


def spin_buttons(degeneracies: dict[Any, int], chosen: Any) -> Markup:
    """The spectrum of J, in which a click chooses one."""
    return row(
        *(
            button(spin(value) + " " + muted(plural(count, "wave")), f"spin:{value}", pressed=value == chosen)
            for value, count in degeneracies.items()
        )
    )


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def row(*items: str, css_class: str = "") -> Markup:
    return div(*items, css=f"pw-row {css_class}")


def fold(summary: str, body: str) -> Markup:
    return tag("details", tag("summary", summary), body, data_key=summary)


class TableRow(NamedTuple):
    """A row of one cell spans all columns."""

    cells: Sequence[str]
    css_class: str = ""
    action: str = ""  # for a click anywhere in it


def table(head: Sequence[str], rows: Iterable[TableRow], css_class: str = "") -> Markup:
    body = []
    for cells, row_class, action in rows:
        columns = len(head) if len(cells) < len(head) else None
        filled = (tag("td", cell, colspan=columns) for cell in cells)
        body.append(tag("tr", *filled, css=row_class, data_act=action or None))
    top = tag("thead", tag("tr", *(tag("th", cell) for cell in head))) if any(head) else ""
    return div(tag("table", top, tag("tbody", *body), css=f"pw-table {css_class}"), css="pw-scroll")


def matrix(name: str, entries: sp.Matrix) -> Markup:
    """`name = factor (matrix)`, with the common factor taken out of the entries."""
    unit = next((entry.as_coeff_Mul()[1] for entry in entries if entry), sp.S.One)
    numbers = [entry.as_coeff_Mul()[0] for entry in entries]
    if len(numbers) == 1:
        return div(math(f"{name} = {sp.latex(entries[0])}"), css="pw-equation")
    if all(each.is_Rational for each in numbers):
        common = abs(sp.gcd_list([each for each in numbers if each] or [1]))
        texts = [str(each / common) for each in numbers]
    else:
        common = sp.Float(max(numbers), 4)
        texts = [f"{float(each / max(numbers)):.4g}" for each in numbers]
    cells = (muted(text) if text == "0" else span(text.replace("-", "−")) for text in texts)
    left = math(f"{name} = " + (sp.latex(common * unit) if common * unit != 1 else "{}"))
    grid = span(*cells, css="pw-matrix", style=f"--columns:{entries.cols}")
    return div(div(left, grid, css="pw-equation"), css="pw-scroll")


def pager(action: str, page: int, size: int, total: int, noun: str) -> Markup:
    if total <= size:
        return Markup()
    last = (total - 1) // size
    back, forth = (
        button(mark, f"{action}:{target}", small=True, name=f"{word} {noun}", enabled=0 <= target <= last)
        for mark, word, target in (("‹", "Previous", page - 1), ("›", "Next", page + 1))
    )
    return row(back, muted(f"{noun} {page * size + 1}–{min(total, (page + 1) * size)} of {total:,}"), forth)


def page_range(page: int, size: int, total: int) -> range:
    start = min(page, max(total - 1, 0) // size) * size
    return range(start, min(total, start + size))


def exports(code: str, *, figure: bool, tables: bool = True, more: Mapping[str, str] | None = None) -> Markup:
    """The downloads, and the Python behind a result. `more` adds formats under their labels."""
    groups = {"Figure": {form: form.upper() for form in FORMATS} if figure else {}, "Table": _FORMS if tables else {}}
    shown = [
        row(muted(name), *(button(text, f"download:{form}", small=True) for form, text in forms.items()))
        for name, forms in (groups | {"Function": more or {}}).items()
        if forms
    ]
    lines = code.splitlines()
    listing = tag("pre", code, css="pw-code")
    if len(lines) > _MOST_LINES or len(code) > 200 * _MOST_LINES:
        listing = row(muted(f"The script has {len(lines):,} lines."), button("Download it", "download:py", small=True))
    return (row(*shown, css_class="pw-exports") if shown else "") + fold("Show as Python", listing)


def facts(items: Iterable[tuple[str, str]]) -> Markup:
    """Headline values, each under its name."""
    return tag("dl", *(div(tag("dt", name), tag("dd", value)) for name, value in items), css="pw-facts")
