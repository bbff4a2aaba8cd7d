"""The parts of a grid: its headings, its column of names, and the rows that hold limits."""

import re
from collections import Counter
from itertools import zip_longest
from typing import NamedTuple

from ....support.errors import InputError, quote
from .cells import Content, content, is_value, name_between_ends, plain
from .grids import Grid, GridRow, IsName
from .stated_units import names_an_energy, stated_units

_HEADING_WORD = r"(?i)\b(observed|expected|lower|upper|low|high|min|max)\b"
_LIMIT_WORD = _HEADING_WORD + "|limit|negative|positive|interval|%"
_TWO_ENDS = r"(?:(?<![\w^{])-[0-9][0-9.]*[\s,;|]+|- ?[0-9]+\.[0-9]+[\s,;]+)[-+]?[0-9]"


class Layout(NamedTuple):
    headings: list[str]  # one for each column, empty where there is none
    names: int  # the column that holds them
    body: list[GridRow]  # each as long as the headings
    remarks: list[str]


def layout_of(grid: Grid, is_name: IsName, may_turn: bool = True) -> Layout:
    rows = [GridRow(place, _named(_trimmed(cells))) for place, cells in grid.rows if any(cells)]
    known = [row for row in rows if any(map(is_name, row.cells)) and _values(row)]
    if not known and may_turn and (turned := _turned(rows, is_name, grid.spaced)):
        return layout_of(Grid(turned.rows, [*grid.remarks, *turned.remarks]), is_name, may_turn=False)
    # Where no name is known, the rows are still found, so that the first name is refused with its own reason.
    known = known or [row for row in rows if _values(row) and not is_value(next(filter(None, row.cells)))][-1:]
    if not known:
        raise InputError("The table has no row with a coefficient and its limit, such as: FT0 [-0.12, 0.11].")
    counts = Counter(k for row in known for k, cell in enumerate(row.cells) if is_name(cell))
    names = counts.most_common(1)[0][0] if counts else next(k for k, cell in enumerate(known[0].cells) if cell)

    # A row with a coefficient's name is no heading, even where its limit cannot be read.
    start = next(k for k, row in enumerate(rows) if row is known[0] or _is_named(row, names, is_name))
    while start and _is_like(rows[start - 1], known[0], names):
        start -= 1
    body, remarks = [], list(grid.remarks)
    for row in rows[start:]:
        if _values(row) or _is_named(row, names, is_name):
            body.append(row)
        elif len(re.findall(_HEADING_WORD, " ".join(row.cells))) > 1 and row.cells not in (
            r.cells for r in rows[:start]
        ):
            raise InputError(
                f"{row.place} is a second header, so the columns may change there. Give one table at a time."
            )
        elif len(row.cells) > names + 1 and any(re.search("[0-9]", cell) for cell in row.cells[names + 1 :]):
            body.append(row)  # its limit cannot be read, which is reported with its name
        else:
            remarks.append(" ".join(row.cells))

    _refuse_stray_limits([row for row in rows if row not in body], is_name)
    width = max(len(row.cells) for row in body)
    for row in body:
        if any(re.search(r"∪|\\cup|^(?:U|or|and)$", cell) for cell in row.cells):
            raise InputError(f"{row.place} joins two intervals. Give the one that you mean, or the outermost ends.")
        # With only spaces between the cells, a missing one would move the later ones into other columns.
        if grid.spaced and _values(row) > 0 and _last_value(row) != _last_value(known[0]):
            raise InputError(f"{row.place} has other columns than {known[0].place.lower()}. Put - in each empty cell.")
    headings, titles = _headings(rows[:start], width, names, grid.spaced)
    has_intervals = any(content(cell) is Content.INTERVAL for row in body for cell in row.cells)
    header = titles[-1] if titles and grid.spaced and not any(headings) else ""
    if not has_intervals and (re.search(r"(?i)best|error|uncertaint|central|±", header) or names_an_energy(header)):
        raise InputError(f"Cannot tell which column has which heading in {quote(header, 60)}. Part them with tabs.")
    body = [GridRow(place, cells + [""] * (len(headings) - len(cells))) for place, cells in body]
    return Layout(headings, names, body, [*remarks, *titles])


def _is_named(row: GridRow, names: int, is_name: IsName) -> bool:
    return any(map(is_name, row.cells[names : names + 1]))


def _refuse_stray_limits(titles: list[GridRow], is_name: IsName) -> None:
    for row in titles:
        line = plain(" ".join(row.cells))
        opening = re.match(r"(\S+?):?\s+[-+<>±\[( ]*[0-9.∞]", line)
        if re.search(_TWO_ENDS, line) or (opening and is_name(opening[1])):
            raise InputError(f"{row.place} seems to hold a limit, but its cells differ from those of the other rows.")


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(k for k, cell in enumerate(cells) if cell) + 1]


def _named(cells: list[str]) -> list[str]:
    """With a cell for the name, where that stands only within intervals such as -1 < FT0 < 2."""
    names = set(filter(None, map(name_between_ends, cells)))
    if not names or not is_value(cells[0]):
        return cells
    if len(names) > 1:
        raise InputError(f"One row has limits on {' and '.join(map(quote, sorted(names)))}. Give each its own row.")
    return [names.pop(), *cells]


def _values(row: GridRow) -> int:
    return sum(map(is_value, row.cells))


def _last_value(row: GridRow) -> int:
    return max(k for k, cell in enumerate(row.cells) if is_value(cell) or not re.search(r"\w", cell))


def _is_like(row: GridRow, model: GridRow, names: int) -> bool:
    """Whether it is a row of limits whose name is not known."""
    return _values(row) >= min(2, _values(model)) and len(row.cells) > names and _last_value(row) == _last_value(model)


def _turned(rows: list[GridRow], is_name: IsName, spaced: bool) -> Grid | None:
    """A table that has a column for each coefficient, with a row for each instead."""
    for at, row in enumerate(rows):
        cells = plain(row.cells[0]).split() if spaced else row.cells
        if any(map(is_name, cells)) and rows[at + 1 :]:
            below = [each.cells for each in rows[at + 1 :]]
            header = [""] * (max(map(len, below)) - len(cells)) + cells
            columns = enumerate(zip_longest(header, *below, fillvalue=""), 1)
            _refuse_stray_limits(rows[:at], is_name)
            titles = [" ".join(each.cells) for each in rows[:at]]
            return Grid([GridRow(f"Column {k}", list(column)) for k, column in columns], titles)
    return None


def _headings(above: list[GridRow], width: int, names: int, spaced: bool) -> tuple[list[str], list[str]]:
    """The heading of each column, joined from all rows of the header, and the lines that are titles."""
    levels: list[list[str]] = []
    titles = []
    for row in above:
        cells = _cut(row.cells[0], width) if spaced and len(row.cells) == 1 else row.cells
        if len(cells) == width - 1 > 1 and re.search(_LIMIT_WORD, cells[names]):
            levels.append([*cells[:names], "", *cells[names:]])  # the names have no heading
        elif len(set(filter(None, cells))) > 1 or any(cells[names + 1 :]):
            levels.append(cells)
        else:
            titles.append(plain(" ".join(row.cells)))
    if levels and not spaced and width > max(map(len, levels)) + 1:
        raise InputError(
            "The rows have more cells than the header. With decimal commas, part the cells with ; or tabs."
        )
    width = max([width, *map(len, levels)])
    levels = [level + [""] * (width - len(level)) for level in levels]
    for level in levels[:-1]:  # a merged cell stands above its first column alone
        for k in range(names + 2, width):
            level[k] = level[k] or level[k - 1]
    return [" ".join(filter(None, dict.fromkeys(level[k] for level in levels))) for k in range(width)], titles


def _cut(line: str, width: int) -> list[str]:
    """A heading for each column, from a line with only spaces between them. Nothing, if they cannot be told apart."""
    for gap in (r"\s{2,}|\t", r"\s+"):
        cells: list[str] = []
        for piece in map(plain, re.split(gap, line.strip())):
            if cells and gap == r"\s+" and _continues(cells, piece):
                cells[-1] += " " + piece
            else:
                cells.append(piece)
        marked = [bool(re.search(_LIMIT_WORD, each)) for each in cells]
        if gap != r"\s+" and len(cells) == width and not marked[0]:
            return cells
        for first, rest in ((cells[0], cells[1:]), ("", cells)):
            if len(cells) < 2 or not any(marked) or (first and marked[0]):
                continue
            if len(rest) == width - 1:
                return [first, *rest]
            if 2 * len(rest) == width - 1 and all(marked[len(cells) - len(rest) :]):
                return [first, *(each for each in rest for _ in range(2))]
    return []


def _continues(cells: list[str], word: str) -> bool:
    """Whether a word belongs to the heading before it, as in "Observed limit" and "Exp. lower"."""
    if re.fullmatch(r"(?i)(?:obs|exp)(?:\.|erved|ected)?", cells[-1]) and re.fullmatch("lower|upper|limits?", word):
        return True
    return len(cells) > 1 and bool(stated_units(word) or re.fullmatch(r"(?i)limits?|bounds?|intervals?|fit|CL", word))
