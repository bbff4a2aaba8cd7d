"""A table as LaTeX that pdflatex compiles with amsmath alone, and that fits the page of an article.

TeX breaks the lines in a cell. Estimates of widths serve only for what it cannot do: sharing out the columns, opening
a fraction or a word that is wider than its column, and going on in a new tabular after a page.
"""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from .tex import BOX

# LaTeX has this mark only with a further package.
_BOX_FALLBACK = r"\ifdefined\square\else\def\Box{\mbox{\fboxsep=0pt\fbox{\rule{0pt}{.7ex}\hspace{.7ex}}}}\fi"
# In a formula, TeX breaks a line after a sign. The last two commands let it do so at a space too.
_SETTINGS = (
    r"\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.4}"
    r"\def\,{\penalty900\mskip3mu}\def\ {\allowbreak\hskip.33em\relax}"
)
_BREAKS = ("+", "-", "=", r"\le", r"\,", "\\")

# Sizes in points, in the footnote size of a 10 pt article.
_PAGE_WIDTH, _COLUMN_GAP = 340, 8
_PAGE_LINES = 30
_TOKEN = re.compile(r"\\[A-Za-z]+ ?|\\.|.", re.S)
_ARGUMENTS = {r"\frac": 2, r"\sqrt": 1, r"\text": 1, r"\mathrm": 1, r"\mathcal": 1, r"\bar": 1, r"\tilde": 1}
_ARGUMENTS |= {r"\overline": 1, r"\mathbf": 1, r"\operatorname": 1, r"\overleftrightarrow": 1, "^": 1, "_": 1}
_WIDTHS = dict.fromkeys(["+", "-", "=", r"\le", r"\ge", r"\pm", r"\times", r"\dots", r"\to", r"\sum", r"\max"], 13.0)
_WIDTHS |= dict.fromkeys(["(", ")", "[", "]", "|", ",", ".", "\\", r"\langle", r"\rangle"], 3.6) | {r"\,": 1.5, "": 0}


def table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Cells of mathematics as tabulars."""
    widths = _column_widths([max(map(_width, column)) + 2 for column in zip(head, *rows, strict=True)])
    columns = "".join(f"p{{{width / _PAGE_WIDTH - 0.0005:.3f}\\linewidth}}" for width in widths)
    heading = (line for line, _ in _rows(head, widths))
    opening = [rf"\noindent\begin{{tabular}}{{@{{}}{columns}@{{}}}}", r"\hline", *heading, r"\hline"]
    closing = [r"\hline", r"\end{tabular}\par\medskip"]
    body: list[str] = []
    used = 0
    for line, height in (each for row in rows for each in _rows(row, widths)):
        if used + height > _PAGE_LINES:
            body, used = [*body, *closing, *opening], 0
        body.append(line)
        used += height
    text = "\n".join([*opening, *body, *closing])
    return "\n".join(["{" + _SETTINGS, *([_BOX_FALLBACK] if BOX.strip() in text else []), text, "}"])


def _column_widths(wanted: Sequence[float]) -> list[float]:
    """Narrow columns get what they want, and the wide ones share the rest."""
    room, widths = _PAGE_WIDTH - _COLUMN_GAP * (len(wanted) - 1.0), list(wanted)
    for done, k in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[k] = min(wanted[k], room / (len(wanted) - done))
        room -= widths[k]
    return widths


def _rows(cells: Sequence[str], widths: Sequence[float]) -> Iterator[tuple[str, int]]:
    """A row and about how many lines it takes. One that might not fit on a page is several rows."""
    for parts in zip_longest(*map(_paragraphs, cells, widths), fillvalue=""):
        heights = [math.ceil(_width(part) / width) for part, width in zip(parts, widths, strict=True)]
        ragged = [r"\raggedright " if height > 1 else "" for height in heights]
        line = " & ".join(f"{prefix}${part}$" if part else "" for prefix, part in zip(ragged, parts, strict=True))
        yield line + (r" \tabularnewline" if ragged[-1] else r" \\"), max(heights)


def _paragraphs(formula: str, room: float) -> list[str]:
    """A formula in a form that TeX can break into lines of this width, and in parts of at most half a page."""
    # A matrix cannot break, so it is written row by row.
    formula = re.sub(r"\\begin\{pmatrix\}(.*?)\\end\{pmatrix\}", _flat_matrix, formula)
    if _width(formula) <= room:
        return [formula]
    parts, filled, unbroken = [""], 0.0, 0.0
    for atom in _fitting_atoms(formula, room):
        width = _width(atom)
        if unbroken and unbroken + width > room - 2:
            parts[-1] += r"\allowbreak "
            unbroken = 0
        if not unbroken and filled > room * _PAGE_LINES / 2:
            parts.append("")
            filled = 0
        parts[-1] += atom
        filled += width
        unbroken = 0 if atom.strip() in _BREAKS and unbroken else unbroken + width
    return parts


def _flat_matrix(match: re.Match[str]) -> str:
    return "[" + match[1].replace(" & ", r",\ ").replace(r" \\ ", r";\ ") + "]"


def _fitting_atoms(formula: str, room: float) -> Iterator[str]:
    """The atoms of a formula, with each that is too wide written in a form that can break."""
    for name, arguments, scripts in _atoms(re.sub(r"\\(left|right)(?![a-z])", "", formula)):
        whole = name + "".join(f"{{{each}}}" for each in arguments) + scripts
        if _width(whole) <= room or not arguments:
            yield whole
        elif name == r"\text":
            for word in re.findall(rf"[^ ]{{1,{max(1, int(room / 7))}}} ?| ", arguments[0]):
                yield from (rf"\text{{{word.strip()}}}", "\\ ") if word.endswith(" ") else (rf"\text{{{word}}}",)
        else:
            forms = {r"\frac": "({})/({})", r"\sqrt": "({})^{{1/2}}", r"\overline": "({})^{{*}}"}
            yield from _fitting_atoms(forms.get(name, "{}").format(*arguments) + scripts, room)


def _atoms(formula: str) -> list[tuple[str, list[str], str]]:
    """Each symbol or command, with its arguments and its sub- and superscripts. A group has an empty name."""
    tokens, at = _TOKEN.findall(formula), 0

    def argument() -> str:
        nonlocal at
        start, depth = at, 0
        while at < len(tokens):
            depth += {"{": 1, "}": -1}.get(tokens[at], 0)
            at += 1
            if not depth:
                break
        return "".join(tokens[start + 1 : at - 1] if at - start > 1 else tokens[start:at])

    atoms: list[tuple[str, list[str], str]] = []
    while at < len(tokens):
        name = "" if tokens[at] == "{" else tokens[at]
        at += bool(name)
        arguments = [argument() for _ in range(_ARGUMENTS.get(name.strip(), 0) if name else 1)]
        if name in ("^", "_") and atoms:
            atoms[-1] = (*atoms[-1][:2], f"{atoms[-1][2]}{name}{{{arguments[0]}}}")
        else:
            atoms.append((name, arguments, ""))
    return atoms


def _width(formula: str) -> float:
    """An estimate that errs on the wide side."""
    total = 0.0
    for name, arguments, scripts in _atoms(formula):
        if name == r"\text":
            total += sum(7.5 if each.isupper() or each in "mw" else 4.3 for each in arguments[0])
        elif name == r"\frac":
            total += 0.9 * max(map(_width, arguments)) + 3
        elif arguments:
            total += _width(arguments[0]) + {r"\sqrt": 9, r"\overleftrightarrow": 4}.get(name, 0)
        else:
            total += _WIDTHS.get(name.strip(), 4.3 if name.isdigit() else 8.5 if name.isupper() else 5.6)
        if scripts:
            total += 0.9 * _width(re.sub(r"(?<!\\)[_^]", "", scripts)) + 0.5
    return math.ceil(total)
