"""A table as rows of text, from CSV, LaTeX, Markdown, text that was pasted from a paper, or a DataFrame."""

import csv
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ....support.errors import InputError
from ....support.limits import check
from .cells import BLANK, BRACED, INTERVAL, NUMBER, SIZE, is_value, plain

IsName = Callable[[str], bool]
_RULES = r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|centering|(?:cline|cmidrule(?:\([lr]+\))?|noalign)\{[^{}]*\})"

_END_OF_ROW = r"(?:\\\\\*?|\\tabularnewline)(?:\s*\[[-0-9.]*\s*(?:[a-z]{2}|\\[A-Za-z]+)\])?"


class GridRow(NamedTuple):
    place: str  # for messages, such as "Line 4"
    cells: list[str]


class Grid(NamedTuple):
    rows: list[GridRow]
    remarks: list[str]  # titles and comments, which may state a unit
    spaced: bool = False  # whether only spaces part the cells, so that a heading's cells are still to be found


def text_grid(text: str, is_name: IsName) -> Grid:
    """The separator is the one that leaves the most rows with a coefficient and a value."""
    if "&" in text and re.search(r"\\\\|\\begin|\$", text):
        return _latex_grid(text)
    lines, remarks = [], []
    for count, line in enumerate(text.splitlines(), 1):
        check("terms", 40 * count, "The work for a table this long")
        check("terms", 10 * len(line), "The work for a line this long")
        if line.lstrip().startswith(("#", "%", "//")):
            remarks.append(plain(line))
        elif not re.fullmatch(r"[-=_+|:;,\s\"`]*|sep=.", line):
            lines.append((f"Line {count}", line))
    grids = [Grid([GridRow(at, _separated(line, mark)) for at, line in lines], remarks) for mark in "\t;|&,"]
    grids.append(Grid([GridRow(at, _spaced(plain(line))) for at, line in lines], remarks, spaced=True))

    def score(grid: Grid) -> tuple[int, int]:
        rows = [row.cells for row in grid.rows]
        across = sum(any(map(is_value, row)) and any(map(is_name, row)) for row in rows)
        down = max((sum(map(is_name, row)) for row in rows[:5] if not any(map(is_value, row))), default=0)
        return max(across, down), sum(len(row) > 1 and is_value(row[-1]) for row in rows)

    best = max(grids, key=score)
    if not best.spaced:
        return best
    # A heading is cut later, once the number of columns is known.
    rows = [
        row if any(map(is_name, row.cells[:1])) or is_value(row.cells[-1]) else GridRow(row.place, [line])
        for row, (_, line) in zip(best.rows, lines, strict=True)
    ]
    return best._replace(rows=rows)


def _separated(line: str, mark: str) -> list[str]:
    """A separator within brackets, as in [-1, 2] or f_{T,0}, parts nothing."""
    cells: list[str] = []
    try:
        pieces = next(
            csv.reader([line.strip().strip("|") if mark == "|" else line], delimiter=mark, skipinitialspace=True)
        )
    except csv.Error:
        return [plain(line)]
    for piece in pieces:
        if cells and sum(map(cells[-1].count, "[({")) > sum(map(cells[-1].count, "])}")):
            cells[-1] += mark + " " * line.count(f"{cells[-1]}{mark} ") + piece
        else:
            cells.append(piece)
    return [plain(cell) for cell in cells]


def _spaced(line: str) -> list[str]:
    """The words before the first value are one cell, and so is each value and each run of words after it."""
    bracketed = r"[\[(][-+0-9.\s][^][()]*[,;][^][()]*[0-9}]\s*[\])]"
    value = rf"(?<!\S)(?:{bracketed}|{SIZE}|{NUMBER}(?=\s+[-+0-9.\[(]|$)|{INTERVAL}|{NUMBER}|{BLANK})"
    value += rf"(?: ?\((?:{NUMBER}|{bracketed})\))?(?=[\s\[(]|$)"  # with a second value in brackets, or an error
    cells, end = [], 0
    for match in re.finditer(value, re.sub(r"(?<=[\])])(?=[\[(][-+0-9])", " ", line)):
        words = match.string[end : match.start()].strip()
        if sum(map(words.count, "[({")) > sum(map(words.count, "])}")):
            continue
        cells += [words.rstrip(":=∈ "), match[0]] if words else [match[0]]
        end = match.end()
        line = match.string
    rest = line[end:].strip()
    return [*cells, rest] if rest or not cells else cells


def _latex_grid(text: str) -> Grid:
    text = re.sub(r"(?m)(?<![\\0-9])(?<![0-9] )%.*$", "", text)
    tables = list(
        re.finditer(rf"\\begin\{{(?:tabular|array|scotch|longtable)\*?x?\}}(?:\[\w\])?(?:\s*{BRACED})*", text)
    )
    if len(tables) > 1:
        raise InputError("The text holds several tables. Give one at a time.")
    before, body = (text[: tables[0].start()], text[tables[0].end() :]) if tables else ("", text)
    body, _, after = body.partition(r"\end{")
    rows: list[GridRow] = []
    lines = re.split(_END_OF_ROW if re.search(_END_OF_ROW, body) else r"\n", body)
    check("terms", 40 * len(lines), "The work for a table this long")
    for line in lines:
        check("terms", 10 * len(line), "The work for a line this long")
        cells = [each for cell in re.split(r"(?<!\\)&", re.sub(_RULES, "", line)) for each in _spread(cell.strip())]
        if any(cells):
            rows.append(GridRow(f"Row {len(rows) + 1}", cells))
    return Grid(rows, [plain(before), plain(after)])


def _spread(cell: str) -> list[str]:
    """A heading over several columns stands in each. A value over several stands in the first."""
    cell = re.sub(r"\\multirow\{[^{}]*\}\{[^{}]*\}\{(.*)\}", r"\1", cell, flags=re.S)
    if match := re.fullmatch(rf"\\multicolumn\{{([0-9]{{1,2}})\}}{BRACED}\{{(.*)\}}", cell, re.S):
        inside = plain(match[2])
        return [inside] + ["" if is_value(inside) else inside] * (int(match[1]) - 1)
    return [plain(cell)]


def frame_grid(frame: Any) -> Grid:
    """A DataFrame, with its index as the first columns unless that only counts the rows."""
    check("terms", 40 * len(frame), "The work for a table this long")
    leading = 0 if frame.index.dtype.kind == "i" else frame.index.nlevels
    levels = [label if isinstance(label, tuple) else (label,) for label in frame.columns]
    rows = []
    if frame.columns.dtype.kind != "i":
        for level in zip(*levels, strict=True):
            headings = ["" if str(each).startswith("Unnamed: ") else plain(str(each)) for each in level]
            rows.append(GridRow("The header", [""] * leading + headings))
    for count, (label, *values) in enumerate(frame.itertuples(), 1):
        index = label if isinstance(label, tuple) else (label,)
        rows.append(GridRow(f"Row {count}", [as_cell(each) for each in (*index[:leading], *values)]))
    return Grid(rows, [])


def as_cell(value: Any) -> str:
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return "[" + ", ".join(map(as_cell, value)) + "]"
    return "" if value is None or str(value) == "<NA>" else plain(str(value))
