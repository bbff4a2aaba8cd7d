"""Tables that are folded to fit a page, with one row for each coefficient and one column for each limit instead."""

import re

from ....support.errors import InputError, quote
from .cells import Content, content, is_value, with_bracketed
from .grids import GridRow, IsName
from .layout import Layout
from .stated_units import names_an_energy


def unfolded(layout: Layout, is_name: IsName) -> Layout:
    layout = _halves_as_rows(layout, is_name)
    for row in layout.body:
        _refuse_second_name(row, layout.names, is_name)
    return _rows_as_columns(_brackets_as_columns(layout))


def _halves_as_rows(layout: Layout, is_name: IsName) -> Layout:
    """For a table that goes on to the right of itself, under the same headings."""
    half = len(layout.headings) // 2
    left, right = layout.headings[:half], layout.headings[half:]
    if layout.names >= half or left != right or not is_name(layout.body[0].cells[half + layout.names]):
        return layout
    body = [GridRow(row.place, row.cells[start : start + half]) for start in (0, half) for row in layout.body]
    return layout._replace(headings=left, body=[row for row in body if any(row.cells)])


def _refuse_second_name(row: GridRow, names: int, is_name: IsName) -> None:
    values = [k for k, cell in enumerate(row.cells) if k > names and is_value(cell)]
    for cell in row.cells[values[0] : values[-1]] if values else ():
        if is_name(cell) and cell != row.cells[names]:
            both = f"{quote(row.cells[names])} and {quote(cell)}"
            raise InputError(f"{row.place} has limits on {both}. Give each its own row.")


def _brackets_as_columns(layout: Layout) -> Layout:
    """For cells such as "0.22 (0.24)", under a heading such as "Observed (expected)"."""
    headings, body = list(layout.headings), [GridRow(place, list(cells)) for place, cells in layout.body]
    for k, heading in enumerate(layout.headings):
        pairs = [with_bracketed(row.cells[k]) for row in body]
        if not any(pairs):
            continue
        if words := re.fullmatch(r"(.*?)([A-Za-z.]+) ?\(([A-Za-z.]+)\)(.*)", heading):
            headings[k] = words.expand(r"\1\2\4")
            headings.append(words.expand(r"\1\3\4"))
        else:
            headings.append(f"{heading} in brackets".strip())
        for row, pair in zip(body, pairs, strict=True):
            row.cells[k], bracketed = pair or (row.cells[k], "")
            row.cells.append(bracketed)
    return layout._replace(headings=headings, body=body)


def _rows_as_columns(layout: Layout) -> Layout:
    """For a coefficient with several rows, told apart by words such as linear and quadratic, or by energies."""
    names = layout.names
    by_name: dict[str, list[GridRow]] = {}
    name = ""
    for row in layout.body:
        name = row.cells[names] or name
        by_name.setdefault(name, []).append(row)
    groups = list(by_name.values())
    for k, heading in enumerate(layout.headings):
        labels = [row.cells[k] for row in groups[0]]
        are_words = all(content(each) is Content.WORDS and not re.match(r"[-+\[(]", each) for each in labels)
        is_shared = all([row.cells[k] for row in group] == labels for group in groups)
        if (are_words or names_an_energy(heading)) and is_shared and len(set(labels)) == len(labels) > 1:
            kind = "at" if names_an_energy(heading) else heading
            others = [j for j in range(len(layout.headings)) if j not in (k, names)]
            headings = [f"{layout.headings[j]} {kind} {label}".strip() for label in labels for j in others]
            body = [
                GridRow(group[0].place, [group[0].cells[names], *(row.cells[j] for row in group for j in others)])
                for group in groups
            ]
            return Layout([layout.headings[names], *headings], 0, body, layout.remarks)
    return layout
