"""A table, written as plain text, LaTeX, CSV, JSON or Mathematica text. Text in a cell stays text in each."""

import csv
import io
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..kernel.spinors.amplitude import Amplitude
from ..kernel.spinors.printing import mathematica
from .errors import InputError, quote

FORMS = {"text": "txt", "latex": "tex", "csv": "csv", "json": "json", "mathematica": "m"}
_TEX = str.maketrans(
    {mark: "\\" + mark for mark in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": r"\textless{}", ">": r"\textgreater{}"}
)


@dataclass(frozen=True)
class Formula:
    """A cell whose text and LaTeX were both written by this package."""

    text: str
    latex: str
    mathematica: str = ""


@dataclass(frozen=True)
class Sheet:
    """Cells are text, floats, SymPy expressions, amplitudes, formulas, or lists of those."""

    columns: Mapping[str, str]  # the key of each column, and its heading in LaTeX mathematics
    rows: Sequence[Sequence[Any]]

    def export(self, form: str, notes: Sequence[str] = (), summary: Mapping[str, Any] | None = None) -> str:
        if not isinstance(form, str) or form not in FORMS:
            raise InputError(f"The format {quote(form)} is unknown. Use {', '.join(FORMS)}.")
        if form == "json":
            rows = [dict(zip(self.columns, map(_json, row), strict=True)) for row in self.rows]
            head = {key: _json(value) for key, value in (summary or {}).items()}
            return json.dumps({**head, "notes": list(notes), "rows": rows}, indent=1) + "\n"
        if form == "csv":
            stream = io.StringIO()
            csv.writer(stream).writerows([list(self.columns), *([_csv(cell) for cell in row] for row in self.rows)])
            return stream.getvalue()
        if form == "mathematica":
            body = ",\n ".join(_mathematica(row) for row in [list(self.columns), *self.rows])
            return "".join(f"(* {note} *)\n" for note in notes) + "{" + body + "}\n"
        if form == "latex":
            head_row, *rows_ = (" & ".join(f"${cell}$" for cell in row) + r" \\" for row in self._latex_cells())
            opening = rf"\begin{{tabular}}{{{'l' * len(self.columns)}}}"
            comments = [f"% {note}" for note in [*notes, "Needs the package amsmath."]]
            return "\n".join(
                [*comments, opening, r"\hline", head_row, r"\hline", *rows_, r"\hline", r"\end{tabular}", ""]
            )
        cells = [list(self.columns), *([_text(cell, 5) for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join([*notes, *[""] * bool(notes), *table, ""])

    def array(self) -> str:
        """The table as LaTeX mathematics."""
        body = r" \\ ".join(" & ".join(row) for row in self._latex_cells())
        return rf"\begin{{array}}{{{'l' * len(self.columns)}}}{body}\end{{array}}"

    def _latex_cells(self) -> list[list[str]]:
        return [list(self.columns.values()), *([latex(cell) or "{}" for cell in row] for row in self.rows)]


def latex(cell: Any) -> str:
    if isinstance(cell, str):
        return rf"\text{{{cell.translate(_TEX)}}}"
    if isinstance(cell, list | tuple):
        return r",\ ".join(map(latex, cell))
    if isinstance(cell, Formula):
        return cell.latex
    if isinstance(cell, float):
        digits, _, exponent = f"{cell:.4g}".partition("e")
        return r"\infty" if math.isinf(cell) else digits + (rf"\times 10^{{{int(exponent)}}}" if exponent else "")
    return cell.latex() if isinstance(cell, Amplitude) else str(sp.latex(cell))


def _text(cell: Any, digits: int = 12) -> str:
    if isinstance(cell, list | tuple):
        return ", ".join(_text(each, digits) for each in cell)
    return cell.text if isinstance(cell, Formula) else f"{cell:.{digits}g}" if isinstance(cell, float) else str(cell)


def _json(cell: Any) -> Any:
    if isinstance(cell, list | tuple):
        return [_json(each) for each in cell]
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if isinstance(cell, int) else _text(cell)


def _csv(cell: Any) -> str:
    """A spreadsheet would run text that opens like a formula, and an apostrophe stops it."""
    text = _text(cell)
    return "'" + text if not isinstance(cell, float) and text.lstrip().startswith(("=", "+", "-", "@")) else text


def _mathematica(cell: Any) -> str:
    if isinstance(cell, list | tuple):
        return "{" + ", ".join(map(_mathematica, cell)) + "}"
    if isinstance(cell, Amplitude):
        return cell.mathematica()
    if isinstance(cell, Formula) and cell.mathematica:
        return cell.mathematica
    if isinstance(cell, str | Formula):
        return json.dumps(_text(cell), ensure_ascii=False)
    return mathematica(sp.Float(cell) if isinstance(cell, float) else cell)
