"""The rows of an atlas as tables: for a paper, for a terminal and for a program."""

from collections.abc import Sequence
from typing import Any

from ....coefficients.catalogue.entries import entries
from ....coefficients.catalogue.lookup import entry_latex
from ....cone.signs import SignAlone
from ....support.sheet import Formula, Sheet, headings, latex
from ..bound.cells import strength_cell
from .rows import AtlasRow, StrongestWave


def paper_table(rows: Sequence[AtlasRow]) -> Sheet:
    """One line for an operator, and a second where all states give the stronger bound."""
    columns = headings("name", "operator") | {"channel": r"\text{incoming},\ J"}
    columns |= headings("strength") | {"lambda": r"\Lambda/\sqrt{s} \ge"}
    lines: list[list[Any]] = []
    for row in rows:
        heads = [(row.heading.latex, entry_latex(entries()[row.name])), ("", r"\text{on all states}")]
        for head, wave in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            channel = rf"{wave.incoming.summary('latex')},\ {wave.J}"
            cells = [*head, channel, strength_cell(wave.strength).latex, latex(wave.lambda_min)]
            lines.append([*(Formula("", cell) for cell in cells), _sign(row, wave)])
    return _with_signs(columns, lines, rows)


def text_table(rows: Sequence[AtlasRow]) -> Sheet:
    lines = []
    for row in rows:
        heads = [(row.heading.text, row.kind), ("", "")]
        for head, wave in zip(heads, dict.fromkeys([row.pairs, row.all]), strict=False):
            states = "all" if wave is not row.pairs else "pairs, all" if row.all is row.pairs else "pairs"
            channel = f"{wave.incoming.summary()} -> {wave.outgoing.text}"
            lines.append(
                [*head, states, wave.lambda_min, strength_cell(wave.strength), wave.J, channel, _sign(row, wave)]
            )
    columns = headings("name", "class", "states", "Lambda/sqrt(s)", "strength", "J", "channel")
    return _with_signs(columns, lines, rows)


def _sign(row: AtlasRow, wave: StrongestWave) -> str:
    return row.sign.value if wave is row.pairs else ""


def _with_signs(columns: dict[str, str], lines: list[list[Any]], rows: Sequence[AtlasRow]) -> Sheet:
    """The last cell of each line is shown only if positivity says something about one of the rows."""
    if all(row.sign is SignAlone.FREE for row in rows):
        return Sheet(columns, [line[:-1] for line in lines])
    return Sheet(columns | headings("sign"), lines)


def data_table(rows: Sequence[AtlasRow]) -> Sheet:
    columns = ["name", "entry", "change", "class", "dimension", "operator"]
    columns += [f"{key}_{states}" for states in ("pairs", "all") for key in StrongestWave._fields]
    lines = []
    for row in rows:
        cells: list[Any] = [row.name, row.entry, row.mark, row.kind, row.dimension, entries()[row.name].text]
        for each in (row.pairs, row.all):
            cells += [strength_cell(each.strength), each.lambda_min, each.J, str(each.incoming), each.outgoing]
        lines.append([*cells, row.sign.value])
    return Sheet(headings(*columns, "sign"), lines)
