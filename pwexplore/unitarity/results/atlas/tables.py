"""The rows of an atlas as tables: for a paper, for a terminal and for a program."""

from collections.abc import Sequence
from typing import Any

from ....coefficients.catalogue.entries import entries
from ....coefficients.catalogue.lookup import entry_latex
from ....support.sheet import Formula, Sheet, latex
from ..waves import strength_cell
from .rows import AtlasRow, StrongestWave


def paper_table(rows: Sequence[AtlasRow]) -> Sheet:
    """One line for an operator, and a second where all states give the stronger bound."""
    columns = {
        "name": r"\text{name}",
        "operator": r"\text{operator}",
        "channel": r"\text{incoming},\ J",
        "strength": r"\text{strength}",
        "lambda": r"\Lambda/\sqrt{s} \ge",
    }
    lines = []
    for row in rows:
        heads = [(row.heading.latex, entry_latex(entries()[row.name])), ("", r"\text{on all states}")]
        for head, wave in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            channel = rf"{wave.incoming.summary('latex')},\ {wave.J}"
            cells = [*head, channel, strength_cell(wave.strength).latex, latex(wave.lambda_min)]
            lines.append([Formula("", cell) for cell in cells])
    return Sheet(columns, lines)


def text_table(rows: Sequence[AtlasRow]) -> Sheet:
    lines = []
    for row in rows:
        heads = [(row.heading.text, row.kind), ("", "")]
        for head, wave in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            states = "all" if wave is not row.pairs else "pairs, all" if row.all is row.pairs else "pairs"
            channel = f"{wave.incoming.summary()} -> {wave.outgoing.text}"
            lines.append([*head, states, wave.lambda_min, strength_cell(wave.strength), wave.J, channel])
    return Sheet(dict.fromkeys(["name", "class", "states", "Lambda/sqrt(s)", "strength", "J", "channel"], ""), lines)


def data_table(rows: Sequence[AtlasRow]) -> Sheet:
    columns = ["name", "entry", "change", "class", "dimension", "operator"]
    columns += [f"{key}_{states}" for states in ("pairs", "all") for key in StrongestWave._fields]
    lines = []
    for row in rows:
        cells: list[Any] = [row.name, row.entry, row.mark, row.kind, row.dimension, entries()[row.name].text]
        for each in (row.pairs, row.all):
            cells += [strength_cell(each.strength), each.lambda_min, each.J, str(each.incoming), each.outgoing]
        lines.append(cells)
    return Sheet(dict.fromkeys(columns, ""), lines)
