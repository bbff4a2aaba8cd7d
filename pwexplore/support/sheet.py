"""A table, written as plain text, LaTeX, CSV, JSON or Mathematica text. Text in a cell stays text in each."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from . import tex, tex_table
from .errors import InputError, quote
from .printing import Typeset, lines, mathematica

FORMS = {"text": "txt", "latex": "tex", "csv": "csv", "json": "json", "mathematica": "m"}
_SIGNED_NAME = re.compile(r"\w+\([-+]\)")  # how plain text names a particle of one helicity


@dataclass(frozen=True)
class Formula:
    """A cell whose text and LaTeX were both written by this package."""

    text: str
    latex: str
    mathematica: str = ""


@dataclass(frozen=True)
class Sheet:
    """Cells are text, numbers, SymPy expressions, amplitudes, formulas, or lists and dicts of those."""

    columns: Mapping[str, str]  # the key of each column, and its heading in LaTeX mathematics
    rows: Sequence[Sequence[Any]]
    details: Callable[[int], Mapping[str, Any]] | None = None  # a row's full data, for the forms that programs read

    def export(self, form: str, notes: Sequence[str] = (), summary: Mapping[str, Any] | None = None) -> str:
        if not isinstance(form, str) or form not in FORMS:
            raise InputError(f"The format {quote(form)} is unknown. Use {', '.join(FORMS)}.")
        notes = [" ".join(note.split()) for note in notes]  # a line break would end a comment
        if form == "json":
            return json.dumps(_json({**(summary or {}), "notes": notes, "rows": self._records()}), indent=1) + "\n"
        if form == "csv":
            stream = io.StringIO()
            # A text file adds the carriage return on Windows, which would double one written here.
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerows([list(self.columns), *([_csv(cell) for cell in row] for row in self.rows)])
            return stream.getvalue()
        if form == "mathematica":
            records = self._records()
            table = [list(records[0] if records else self.columns), *(list(each.values()) for each in records)]
            comments = (note.replace("(*", "( *").replace("*)", "* )").replace("\\", "/") for note in notes)
            return "".join(f"(* {each} *)\n" for each in comments) + "{" + ",\n ".join(map(_mathematica, table)) + "}\n"
        if form == "latex":
            head, *rows = self._latex_cells()
            remarks = [f"% {note}" for note in [*notes, "Needs the package amsmath."]]
            return "\n".join([*remarks, tex_table.table(head, rows), ""])
        cells = [list(self.columns), *([_text(cell, 5) for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        texts = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        if signed := _SIGNED_NAME.search(" ".join(texts)):
            notes.append(f"The sign in a name such as {signed[0]} is that of the helicity, and is no charge.")
        return "\n".join([*notes, "", *texts, ""] if notes else [*texts, ""])

    def array(self) -> str:
        """The table as LaTeX mathematics."""
        body = r" \\ ".join(" & ".join(cell or "{}" for cell in row) for row in self._latex_cells())
        return rf"\begin{{array}}{{{'l' * len(self.columns)}}}{body}\end{{array}}"

    def _records(self) -> list[dict[str, Any]]:
        records = [dict(zip(self.columns, row, strict=True)) for row in self.rows]
        if self.details:
            for k, record in enumerate(records):
                record.update(self.details(k))
        return records

    def _latex_cells(self) -> list[list[str]]:
        return [list(self.columns.values()), *([latex(cell) for cell in row] for row in self.rows)]


class Tabulated(Typeset):
    """A result that prints as notes above a table."""

    def _printed(self) -> tuple[list[str], Sheet | None]:
        raise NotImplementedError

    def latex(self) -> str:
        notes, sheet = self._printed()
        return lines([*map(tex.sentence, notes), *([sheet.array()] if sheet else [])])

    def __str__(self) -> str:
        notes, sheet = self._printed()
        return sheet.export("text", notes).rstrip() if sheet else "\n".join(notes)


def headings(*keys: str) -> dict[str, str]:
    """Columns that are headed by their keys. A single letter is a symbol."""
    return {key: key if len(key) == 1 else tex.text(key) for key in keys}


def latex(cell: Any) -> str:
    if isinstance(cell, str):
        return tex.text(cell)
    if isinstance(cell, list | tuple):
        return r",\ ".join(map(latex, cell))
    if isinstance(cell, Formula):
        return cell.latex
    if isinstance(cell, float):
        if not math.isfinite(cell):
            return r"-\infty" if cell < 0 else r"\infty"
        digits, _, exponent = f"{cell:.4g}".partition("e")
        return digits + (rf"\times 10^{{{int(exponent)}}}" if exponent else "")
    return cell.latex() if hasattr(cell, "latex") else str(sp.latex(cell))


def interval_formula(low: float, high: float) -> Formula:
    # The braces keep each minus a sign, and the interval on one line.
    return Formula(f"[{low:.6g}, {high:.6g}]", rf"{{[{{{latex(low)}}},\,{{{latex(high)}}}]}}")


def _text(cell: Any, digits: int = 12) -> str:
    if isinstance(cell, list | tuple):
        return ", ".join(_text(each, digits) for each in cell)
    return cell.text if isinstance(cell, Formula) else f"{cell:.{digits}g}" if isinstance(cell, float) else str(cell)


def _json(cell: Any) -> Any:
    if isinstance(cell, Mapping):
        return {key: _json(value) for key, value in cell.items()}
    if isinstance(cell, list | tuple):
        return [_json(each) for each in cell]
    if isinstance(cell, complex):
        return [cell.real, cell.imag]
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if cell is None or isinstance(cell, int) else _text(cell)


def _csv(cell: Any) -> str:
    """A spreadsheet would run text that opens like a formula, and an apostrophe stops it."""
    text = _text(cell)
    return "'" + text if not isinstance(cell, float) and text.lstrip().startswith(("=", "+", "-", "@")) else text


def _mathematica(cell: Any) -> str:
    if isinstance(cell, Mapping):
        return "{" + ", ".join(f"{_mathematica(key)} -> {_mathematica(value)}" for key, value in cell.items()) + "}"
    if isinstance(cell, list | tuple):
        return "{" + ", ".join(map(_mathematica, cell)) + "}"
    if isinstance(cell, Formula) and cell.mathematica:
        return cell.mathematica
    if isinstance(cell, str | Formula):
        return json.dumps(_text(cell), ensure_ascii=False)
    if cell is None or isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, complex):
        return (
            f"Complex[{_mathematica(cell.real)}, {_mathematica(cell.imag)}]" if cell.imag else _mathematica(cell.real)
        )
    if hasattr(cell, "mathematica"):
        return cell.mathematica()
    return mathematica(sp.Float(cell) if isinstance(cell, float) else cell)
