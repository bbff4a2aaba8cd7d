"""HTML for the panels. Mathematics is MathML, which needs no script and no network.

`math` takes only LaTeX that this package wrote. Users' text goes through `escape`.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from typing import Any

import sympy as sp
from latex2mathml.converter import convert
from matplotlib import rc_context
from matplotlib.figure import Figure

from ..plots.style import DRAWING, FORMATS, INK, spin_colour, to_bytes
from ..support.limits import limit

_MOST_PIECES = 20
_TABLE_FORMS = {"latex": "LaTeX", "csv": "CSV", "json": "JSON", "mathematica": "Mathematica"}
_ROWS = r"\begin{array}{l}"


def math(latex: str) -> str:
    """A formula, cut into pieces between which a line may break. A very long one is cut short."""
    if latex.startswith(_ROWS):
        rows = re.sub(r"\\(begin\{array\}\{l\}|end\{array\})", "", latex).split(r" \\ ")
        shown = "".join(map(line, rows[:6]))
        return shown + muted(f"and {len(rows) - 6} more lines") * (len(rows) > 6)
    pieces, depth, start = [], 0, 0
    latex = latex.replace(r"\left(", "(").replace(r"\right)", ")")
    for match in re.finditer(r"[{}]| [-+] |\\,(?=\()", latex):
        depth += {"{": 1, "}": -1}.get(match[0], 0)
        if not depth and len(match[0]) > 1 and match.start() > start:
            pieces.append(latex[start : match.start()])
            start = match.start()
    pieces.append(latex[start:])
    shown = "<wbr>".join(_mathml(("{}" if k else "") + piece) for k, piece in enumerate(pieces[:_MOST_PIECES]))
    return shown + muted(f" and {len(pieces) - _MOST_PIECES} more terms") * (len(pieces) > _MOST_PIECES)


@lru_cache(maxsize=2048)
def _mathml(latex: str) -> str:
    result = convert(latex).replace("<mi>Λ</mi>", '<mi mathvariant="normal">Λ</mi>')
    result = result.replace("<mrow />", "<mi></mi>").replace("<mrow/>", "<mi></mi>")
    result = result.replace("<mi>&#x027E8;</mi>", "<mo>&#x027E8;</mo>").replace(
        "<mi>&#x027E9;</mi>", "<mo>&#x027E9;</mo>"
    )
    return re.sub(r"<mo>(&#x027E[89];)", r'<mo stretchy="false">\1', result)


def line(latex: str) -> str:
    return f'<div class="pw-line">{math(latex)}</div>'


def expression(value: Any) -> str:
    return math(sp.latex(value))


def muted(text: str) -> str:
    return f'<span class="pw-muted">{escape(text)}</span>'


def alert(text: str) -> str:
    return f'<div class="pw-error" role="alert">{escape(text)}</div>' if text else ""


def button(label: str, action: str, css_class: str = "", **attributes: str) -> str:
    """`label` is HTML."""
    extra = "".join(f' {key.replace("_", "-")}="{escape(value)}"' for key, value in attributes.items())
    return f'<button type="button" class="pw-button {css_class}" data-act="{escape(action)}"{extra}>{label}</button>'


def upload(label: str, action: str) -> str:
    return (
        f'<button type="button" class="pw-button" data-choose="1">{label}</button>'
        f'<input type="file" hidden aria-label="{label}" data-upload="{action}" data-most="{limit("file_size")}">'
    )


def spin(value: Any) -> str:
    return f'<span class="pw-spin" style="--spin:{spin_colour(value)}"><i>J</i> = {value}</span>'


def spin_buttons(degeneracies: dict[Any, int], chosen: Any) -> str:
    """The spectrum of J, in which a click chooses one."""
    buttons = (
        button(
            f"{spin(value)} {muted(plural(count, 'wave'))}",
            f"spin:{value}",
            "pw-choice",
            aria_pressed=str(value == chosen).lower(),
        )
        for value, count in degeneracies.items()
    )
    return row(*buttons)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def row(*items: str, css_class: str = "") -> str:
    return f'<div class="pw-row {css_class}">{"".join(items)}</div>'


def fold(summary: str, body: str) -> str:
    return f'<details data-key="{escape(summary)}"><summary>{escape(summary)}</summary>{body}</details>'


def table(head: Sequence[str], rows: Iterable[Sequence[str] | str], css_class: str = "") -> str:
    """Cells are HTML. A row that is one string spans all columns."""
    body = "".join(
        f'<tr class="pw-span"><td colspan="{len(head)}">{cells}</td></tr>'
        if isinstance(cells, str)
        else "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"
        for cells in rows
    )
    top = "<thead><tr>" + "".join(f"<th>{cell}</th>" for cell in head) + "</tr></thead>" if any(head) else ""
    return f'<div class="pw-scroll"><table class="pw-table {css_class}">{top}<tbody>{body}</tbody></table></div>'


def matrix(name: str, entries: sp.Matrix) -> str:
    """`name = factor (matrix)`, with the common factor taken out of the entries."""
    unit = next((entry.as_coeff_Mul()[1] for entry in entries if entry), sp.S.One)
    numbers = [entry.as_coeff_Mul()[0] for entry in entries]
    if len(numbers) == 1:
        return f'<div class="pw-equation">{math(f"{name} = {sp.latex(entries[0])}")}</div>'
    if all(each.is_Rational for each in numbers):
        common = abs(sp.gcd_list([each for each in numbers if each] or [1]))
        texts = [str(each / common) for each in numbers]
    else:
        common = sp.Float(max(numbers), 4)
        texts = [f"{float(each / max(numbers)):.4g}" for each in numbers]
    cells = "".join(muted(text) if text == "0" else f"<span>{text.replace('-', '−')}</span>" for text in texts)
    left = math(f"{name} = " + (sp.latex(common * unit) if common * unit != 1 else "{}"))
    grid = f'<span class="pw-matrix" style="--columns:{entries.cols}">{cells}</span>'
    return f'<div class="pw-scroll"><div class="pw-equation">{left}{grid}</div></div>'


def pager(action: str, page: int, size: int, total: int, noun: str) -> str:
    if total <= size:
        return ""
    last = (total - 1) // size
    back, forth = (
        button(
            label,
            f"{action}:{target}",
            "pw-small",
            aria_label=f"{word} {noun}",
            **({} if 0 <= target <= last else {"disabled": ""}),
        )
        for label, word, target in (("‹", "Previous", page - 1), ("›", "Next", page + 1))
    )
    return row(back, muted(f"{noun} {page * size + 1}–{min(total, (page + 1) * size)} of {total:,}"), forth)


def page_range(page: int, size: int, total: int) -> range:
    start = min(page, max(total - 1, 0) // size) * size
    return range(start, min(total, start + size))


def picture(figure: Figure, description: str) -> str:
    """A figure as inline SVG that takes the page's font and text colour."""
    with DRAWING, rc_context({"svg.fonttype": "none"}):
        svg = to_bytes(figure, "svg", transparent=True).decode()
    svg = re.sub(r"<(metadata|style)\b.*?</\1>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.S)
    width = f"max-width:{figure.get_figwidth() * 110:.0f}px"
    svg = svg.replace(INK, "currentColor")
    return f'<div class="pw-figure" role="img" aria-label="{escape(description)}" style="{width}">{svg}</div>'


def exports(code: str, *, figure: bool, tables: bool = True) -> str:
    groups = []
    for name, forms, wanted in (("Figure", {f: f.upper() for f in FORMATS}, figure), ("Table", _TABLE_FORMS, tables)):
        buttons = (button(label, f"download:{form}", "pw-small") for form, label in forms.items())
        groups += [row(muted(name), *buttons)] * wanted
    return row(*groups, css_class="pw-exports") + fold("Show as Python", f'<pre class="pw-code">{escape(code)}</pre>')


def facts(items: Iterable[tuple[str, str]]) -> str:
    """Headline values, which are HTML, each under its name."""
    return (
        "<dl class='pw-facts'>"
        + "".join(f"<div><dt>{name}</dt><dd>{value}</dd></div>" for name, value in items)
        + "</dl>"
    )
