"""Measured limits, from whatever holds them, each with its term and in one unit."""

import os
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from ....support.errors import InputError, quote
from ....support.input.documents import decode, read_bytes, read_json_or_yaml
from ...catalogue.names import code_dependent
from ...measured import Interval, read_interval
from .cells import Content, content, name_between_ends, plain, value_text
from .columns import candidates, chosen, refuse_steps
from .documents import document_grid, hepdata_csv_grid
from .grids import Grid, IsName, frame_grid, text_grid
from .layout import layout_of
from .stated_units import (
    StatedUnit,
    column_as_remarks,
    refuse_factors,
    scale_power,
    stated_units,
    without_scale,
    without_units,
)
from .unfolding import unfolded

TermOf = Callable[[Any], Any]  # the term behind a key. It refuses an unknown one
_SUSPECT_SCALE = 100  # TeV: values in GeV units, read as TeV, put the scale of new physics above this
# HEPData's keys, the opening of JSON, and a YAML list or mapping that runs over several lines.
_DOCUMENT = r'(?m)^(dependent_variables|data_file)\s*:|\A\s*(\{\s*"|\[\s*\{)|^\S+: *\r?\n *(- | \w+:)|^- \w+:'


class MeasuredLimit(NamedTuple):
    key: Any
    interval: Interval  # in powers of the table's `unit`
    from_table: bool  # whether the key is the text of a cell


class MeasuredTable(NamedTuple):
    limits: list[MeasuredLimit]
    unit: str
    notes: list[str]


class _Found(NamedTuple):
    """A limit whose unit is still to be settled."""

    place: str
    key: Any
    limit: Any
    beside: list[str]  # the text of its row and its column that may state a unit


def read_limits(source: Any, term_of: TermOf, unit: str | None, column: Any) -> MeasuredTable:
    """`unit` is "TeV", "GeV", or None where the user gave none."""

    @cache
    def is_name(cell: str) -> bool:
        if not 0 < len(cell) < 120 or content(cell) is not Content.WORDS:
            return False
        try:
            return bool(term_of(_name_in(cell)).dimension)
        except InputError:
            return bool(code_dependent(_name_in(cell)))  # it is refused later, with the codes that have it

    remarks: list[str] = []
    notes: list[str] = []
    if hasattr(source, "items") and not hasattr(source, "columns") and not _is_nested(source):
        if column is not None:
            raise InputError("These limits have no columns to choose from, so leave out column=.")
        found = [_Found("", key, limit, []) for key, limit in source.items()]
    else:
        found, remarks, notes = _from_grid(_grid_of(source, is_name), is_name, column)
    if not found:
        raise InputError('There are no limits. Give at least one, as in {"FT0": (-0.12, 0.11)}.')

    limits, unstated = [], []
    for each in found:
        try:
            refuse_factors(each.beside[0] if each.beside else "", has_unit=True)
            dimension, interval = term_of(each.key).dimension, read_interval(each.limit)
            _refuse_another_name(each, term_of, is_name)
            stated = _unit_of(each, dimension, remarks, unit)
        except InputError as error:
            raise InputError(f"{each.place}{', ' if each.place else ''}{quote(each.key)}: {error}") from None
        if stated:
            # The result is in TeV units, unless the user asked for GeV, which the table then states too.
            factor = stated.in_tev / StatedUnit((unit or "TeV").lower(), stated.power, 0).in_tev
            interval = Interval(*(float(Decimal(repr(end)) * factor) for end in interval))
        elif dimension > 4 and unit is None:
            unstated.append(abs(interval.far) <= _SUSPECT_SCALE ** (4 - dimension))
        limits.append(MeasuredLimit(each.key, interval, bool(each.place)))
    if any(unstated):
        raise InputError(
            "The unit of the limits is in doubt: none is stated, and some are very small for powers of TeV. "
            'Give unit="GeV" or unit="TeV" (--unit in a terminal).'
        )
    if unstated and found[0].place:
        notes.append("The table states no unit, so its limits were taken in powers of TeV.")
    return MeasuredTable(limits, unit or "TeV", notes)


def _refuse_another_name(found: _Found, term_of: TermOf, is_name: IsName) -> None:
    for text in [found.limit, *found.beside]:
        name = name_between_ends(plain(text)) if isinstance(text, str) else ""
        if is_name(name) and term_of(_name_in(name)) != term_of(found.key):
            raise InputError(f"Its limit is one on {quote(name)}. Give each limit under its own name.")


def _is_nested(source: Any) -> bool:
    return isinstance(source, Mapping) and (
        "dependent_variables" in source or any(isinstance(each, Mapping) for each in source.values())
    )


def _grid_of(source: Any, is_name: IsName) -> Grid:
    if hasattr(source, "columns"):
        return frame_grid(source)
    if isinstance(source, Mapping | list):
        return document_grid(source)
    is_pasted = isinstance(source, str) and not os.path.exists(os.path.expanduser(source.replace("\0", "")[:4000]))
    is_pasted = is_pasted and bool(re.search(r"\n|^\[?\{\"|&.*\\\\|[\s,;&][\s$]*[-−+±<[(]?\s*\.?[0-9]", source))
    is_pasted = is_pasted and not re.fullmatch(r".*\.[A-Za-z]{2,4}", source)
    text = decode(source.encode(errors="replace") if is_pasted else read_bytes(source, "a table of limits"))
    if re.search(_DOCUMENT, text):
        return document_grid(read_json_or_yaml(text))
    if re.match(r"#: (?:table_doi|name):", text):
        return hepdata_csv_grid(text)
    return text_grid(text, is_name)


def _name_in(cell: str) -> str:
    """The coefficient, without the unit and the power of Λ beside it."""
    name = re.sub(r"^\|([^|]+)\|$", r"\1", without_scale(without_units(cell)).strip("`* ").lstrip("'"))
    return re.sub(r"^([SMT]),?([0-9]|02)$", r"O_{\1,\2}", name)  # as tables name the quartic operators


def _from_grid(grid: Grid, is_name: IsName, column: Any) -> tuple[list[_Found], list[str], list[str]]:
    """The limits, the remarks that hold for all of them, and notes for the user."""
    headings, names, body, remarks = unfolded(layout_of(grid, is_name), is_name)
    columns = {k: [row.cells[k] for row in body] for k in range(len(headings)) if k != names}
    offered = candidates(headings, columns)
    taken = chosen(offered, column)
    refuse_steps(taken, headings, columns)
    # A line such as "FS0 unconstrained" has no cells, and so stands among the remarks.
    opening_names = [_name_in(words[0]) for words in map(str.split, remarks) if words and is_name(words[0])]
    for k, cells in columns.items():
        remarks = [*remarks, *column_as_remarks(headings[k], cells)]
    in_words = [k for k, cells in columns.items() if not any(content(cell) is Content.NUMBER for cell in cells)]
    in_words = [k for k in in_words if all(k not in each.columns for each in offered)]

    found, empty = [], []
    for place, cells in body:
        ends = [cells[k] for k in taken.columns]
        if all(content(each) is Content.BLANK for each in ends):
            empty.append(_name_in(cells[names]) or place)
            continue
        if not cells[names]:
            raise InputError(f"{place} has a limit and no name. Give each coefficient one row.")
        if any(content(each) is Content.BLANK for each in ends):
            raise InputError(f"{place} has only one end of its interval. Give both.")
        beside = [cells[names], headings[names], *(headings[k] for k in taken.columns), *(cells[k] for k in in_words)]
        values = [value_text(without_units(each)) for each in ends]
        found.append(_Found(place, _name_in(cells[names]), values if len(ends) > 1 else values[0], beside + ends))
    # A unit above another column of limits is most likely that of all.
    shared = [headings[k] for each in offered for k in each.columns]
    notes = [f"The limits are those of the column {taken.label}."] if len(offered) > 1 else []
    empty += [name for name in opening_names if all(name != each.key for each in found)]
    if empty:
        notes.append(f"The table has no limit for {', '.join(empty)}.")
    return found, [*remarks, *shared], notes


def _unit_of(found: _Found, dimension: int, remarks: list[str], given: str | None) -> StatedUnit | None:
    """The unit that the table states for one limit. Its row and column come first, and then the title."""
    power = 4 - dimension
    if found.beside and (written := scale_power(found.beside[0])) not in (None, -power):
        raise InputError(f"Its unit is in doubt: it is divided by Λ^{written}, and its dimension is {dimension}.")
    units = {unit for text in found.beside for unit in stated_units(text) if unit.power != 1}
    if not units:
        units = {
            unit for text in remarks for unit in stated_units(plain(text)) if unit.power != 1 or unit.name != "tev"
        }
        units = {unit for unit in units if unit.power == power} or units
    for text in [*(each for each in found.beside if content(without_units(each)) is Content.WORDS), *remarks]:
        refuse_factors(text, bool(units))
    if not units:
        return None
    listed = " and ".join(sorted(map(str, units)))
    if len(units) > 1:
        raise InputError(f"Its unit is in doubt: the table states {listed}. Keep one.")
    unit = units.pop()
    if unit.power != power:
        raise InputError(f"Its unit is in doubt: the table states {listed}, and its dimension needs the power {power}.")
    if given and given.lower() != unit.name:
        raise InputError(f"Its unit is in doubt: the table states {listed}, and {given} was given. Leave that out.")
    return unit
