"""Tables that give a coefficient several limits in one column, with a column for each instead."""

import re

from .cells import Content, content, with_bracketed
from .grids import GridRow
from .layout import Layout


def unfolded(layout: Layout) -> Layout:
    return _rows_as_columns(_brackets_as_columns(layout))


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
    """For a coefficient with several rows, which a column of words such as linear and quadratic tells apart."""
    names = layout.names
    groups: list[list[GridRow]] = []
    for row in layout.body:
        if groups and row.cells[names] in ("", groups[-1][0].cells[names]):
            groups[-1].append(row)
        else:
            groups.append([row])
    for k, heading in enumerate(layout.headings):
        labels = [row.cells[k] for row in groups[0]]
        are_words = all(content(each) is Content.WORDS and not re.match(r"[-+\[(]", each) for each in labels)
        is_shared = all([row.cells[k] for row in group] == labels for group in groups)
        if are_words and is_shared and len(set(labels)) == len(labels) > 1:
            others = [j for j in range(len(layout.headings)) if j not in (k, names)]
            headings = [f"{layout.headings[j]} {heading} {label}".strip() for label in labels for j in others]
            body = [
                GridRow(group[0].place, [group[0].cells[names], *(row.cells[j] for row in group for j in others)])
                for group in groups
            ]
            return Layout([layout.headings[names], *headings], 0, body, layout.remarks)
    return layout
