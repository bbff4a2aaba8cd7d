"""The rows of a validity table, as a sheet to print or export."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...coefficients.labels import short_latex
from ...cone.signs import SignAlone
from ...support.sheet import Formula, Sheet, headings, interval_formula, latex
from .rows import ValidityRow


def criterion_label(a_max: float) -> Formula:
    level = "1/2" if a_max == 0.5 else f"{a_max:g}"
    return Formula(f"|a| <= {level}", rf"|a| \le {level}")


def unit_cell(row: ValidityRow) -> Formula:
    power = 4 - row.term.dimension
    return Formula(f"{row.unit}^{power}", rf"\mathrm{{{row.unit}}}^{{{power}}}") if power else Formula("", "")


def key_cell(key: Any, row: ValidityRow) -> Formula:
    return Formula(key if isinstance(key, str) else row.term.label, short_latex(row.term))


def _level_key(a_max: float) -> str:
    return f"sqrt_s_TeV_for_a_max_{a_max:g}"


def data_sheet(rows: Mapping[Any, ValidityRow], levels: Sequence[float]) -> Sheet:
    """One value to a cell, for programs and spreadsheets. `levels` are the values of a_max, the chosen one first."""
    keys = ["coefficient", "lower", "upper", "unit", "sqrt_s_TeV", "sqrt_s_lower_TeV", "sqrt_s_upper_TeV"]
    keys += [*map(_level_key, levels[1:]), "J", "channel", "sign"]
    cells = []
    for key, row in rows.items():
        others = [each.sqrt_s for each in row.criteria[1:]]
        energies = [row.sqrt_s, *row.ends, *others]
        cells.append([key_cell(key, row), *row.limit, unit_cell(row), *energies, *_wave_cells(row), row.sign.value])
    return Sheet(headings(*keys), cells)


def paper_sheet(rows: Mapping[Any, ValidityRow], levels: Sequence[float]) -> Sheet:
    """For people: each interval is followed by the energies at which its two ends fail."""
    columns = headings("coefficient", "limit")
    for label in map(criterion_label, levels):
        columns[f"sqrt(s)/TeV, {label.text}"] = rf"\sqrt{{s}}/\text{{TeV}},\ {label.latex}"
    columns |= headings("J", "channel")
    cells = []
    for key, row in rows.items():
        energies = [_pair(each.ends) for each in row.criteria]
        cells.append([key_cell(key, row), limit_cell(row), *energies, *_wave_cells(row)])
    if has_signs(rows):
        columns |= headings("sign")
        cells = [[*each, row.sign.value] for each, row in zip(cells, rows.values(), strict=True)]
    return Sheet(columns, cells)


def has_signs(rows: Mapping[Any, ValidityRow]) -> bool:
    """Whether positivity says anything of one of these terms."""
    return any(row.sign is not SignAlone.FREE for row in rows.values())


def _wave_cells(row: ValidityRow) -> list[Any]:
    return ["" if row.J is None else row.J, row.channel]


def _pair(energies: tuple[float, float]) -> Formula:
    return Formula(", ".join(f"{each:.4g}" for each in energies), latex(energies))


def limit_cell(row: ValidityRow) -> Formula:
    interval, unit = interval_formula(*row.limit), unit_cell(row)
    return Formula(f"{interval.text} {unit.text}", rf"{interval.latex}\ {unit.latex}") if unit.text else interval
