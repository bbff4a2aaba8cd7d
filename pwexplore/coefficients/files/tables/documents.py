"""A table from YAML or JSON: one of HEPData's, a mapping from names to intervals, or a list of records."""

import csv
import re
from decimal import Decimal
from typing import Any

from ....support.errors import InputError, quote
from .cells import plain
from .grids import Grid, GridRow, as_cell

# HEPData marks an interval in this way only where a label says so. Any other error bar is an uncertainty.
_CONFIDENCE = ("CL", "C.L.", "confidence", "interval")


def document_grid(document: Any) -> Grid:
    if isinstance(document, dict) and "dependent_variables" in document:
        try:
            return _hepdata_grid(document)
        except (AttributeError, KeyError, TypeError):
            raise InputError(
                "This is no complete HEPData table, where each variable has a header and values."
            ) from None
    if isinstance(document, dict) and "data_file" in document:
        raise InputError(f"This describes a HEPData submission. Give its table, {quote(document['data_file'])}.")
    if isinstance(document, dict) and document.keys() >= {"headers", "values"}:
        raise InputError("This is the JSON of a HEPData page. Download the table as YAML or CSV.")
    if isinstance(document, dict):
        document = [
            {"": name, **(each if isinstance(each, dict) else {"limit": each})} for name, each in document.items()
        ]
    if isinstance(document, list) and all(isinstance(each, list | tuple) for each in document):
        return Grid([GridRow(f"Entry {k}", list(map(as_cell, each))) for k, each in enumerate(document, 1)], [])
    if not isinstance(document, list) or not all(isinstance(each, dict) for each in document):
        raise InputError('The file holds no table. Map each name to its interval, as in {"FT0": [-0.12, 0.11]}.')
    keys = list({key: None for record in document for key in record})
    rows = [GridRow(f"Entry {k}", [as_cell(each.get(key)) for key in keys]) for k, each in enumerate(document, 1)]
    return Grid([GridRow("The header", [plain(key) for key in keys]), *rows], [])


def hepdata_csv_grid(text: str) -> Grid:
    """HEPData's CSV has a block for each dependent variable: its qualifiers, a header, and then the values."""
    variables, remarks = [], []
    names: list[list[str]] = []
    for block in re.split(r"\n[\s,]*\n", "\n".join(text.splitlines())):
        try:
            rows = [row for row in csv.reader(block.splitlines()) if any(row)]
        except csv.Error:
            raise InputError("This is no complete HEPData table: a line of it is no CSV.") from None
        comments = [[row[0].lstrip("#: "), *row[1:]] for row in rows if row[0].startswith("#")]
        remarks += [plain(",".join(row)) for row in comments if row[0].startswith("description:")]
        table = [row for row in rows if not row[0].startswith("#")]
        if not table:
            continue
        at = next((k for k, cell in enumerate(table[0]) if cell.endswith(" +")), len(table[0])) - 1
        if any(len(row) != len(table[0]) for row in table) or (names and names != [row[:at] for row in table]):
            raise InputError("The rows of this HEPData table differ in their cells, or its blocks in their names.")
        names = [row[:at] for row in table]
        values = [{"value": row[at], "errors": _error_bars(table[0], row, at + 1)} for row in table[1:]]
        qualifiers = [{"name": row[0], "value": row[-1]} for row in comments if len(row) > 1 and ":" not in row[0]]
        variables.append({"header": {"name": table[0][at]}, "qualifiers": qualifiers, "values": values})
    independent = [
        {"header": {"name": heading}, "values": [{"value": cell} for cell in cells]}
        for heading, *cells in zip(*names, strict=True)
    ]
    grid = document_grid({"independent_variables": independent, "dependent_variables": variables})
    return grid._replace(remarks=[*grid.remarks, *remarks])


def _error_bars(header: list[str], row: list[str], start: int) -> list[dict[str, Any]]:
    return [
        {"label": header[k].removesuffix(" +"), "asymerror": {"plus": row[k], "minus": row[k + 1]}}
        for k in range(start, len(header) - 1, 2)
        if row[k] or row[k + 1]
    ]


def _hepdata_grid(document: dict[str, Any]) -> Grid:
    columns: list[list[str]] = []
    for variable in [*(document.get("independent_variables") or []), *document["dependent_variables"]]:
        columns += _columns(variable, document["dependent_variables"])
    if len({len(each) for each in columns}) != 1:
        raise InputError("The variables of this HEPData table have different numbers of values.")
    rows = enumerate(zip(*columns, strict=True))
    shared = [text for each in document["dependent_variables"][:1] for text in _qualifiers(each)]
    remarks = [text for text in shared if all(text in _qualifiers(each) for each in document["dependent_variables"])]
    return Grid([GridRow(f"Value {k}" if k else "The header", list(cells)) for k, cells in rows], remarks)


def _qualifiers(variable: dict[str, Any]) -> list[str]:
    found = variable.get("qualifiers") or []
    return [plain(f"{each['name']} = {each['value']} {each.get('units') or ''}") for each in found]


def _columns(variable: dict[str, Any], dependent: list[dict[str, Any]]) -> list[list[str]]:
    """Each a heading and then its cells. The heading holds those qualifiers that tell it from the other variables."""
    header, values = variable["header"], variable["values"]
    own = [text for text in _qualifiers(variable) if not all(text in _qualifiers(each) for each in dependent)]
    heading = plain(" ".join([str(header["name"]), *own]))
    unit = plain(f" [{header['units']}]") if header.get("units") else ""
    labels = list({error.get("label", ""): None for each in values for error in each.get("errors") or []})
    if not labels:
        cells = (as_cell([each["low"], each["high"]] if "low" in each else each["value"]) for each in values)
        return [[f"{heading} {unit}".strip(), *cells]]
    columns = []
    for label in labels:
        # A band such as "1 sigma" around a "95% CL limit" is no interval of the coefficient.
        if any(word in (heading if label in ("", "error") else label) for word in _CONFIDENCE):
            columns.append([f"{heading} {plain(label)} {unit}".strip(), *(_around(each, label) for each in values)])
    return columns or [[f"{heading} (central value) {unit}".strip(), *(as_cell(each["value"]) for each in values)]]


def _around(entry: dict[str, Any], label: str) -> str:
    """The interval that a value and its error bar span."""
    for error in entry.get("errors") or []:
        if error.get("label", "") == label:
            try:
                if "symerror" in error:
                    steps = [-abs(Decimal(error["symerror"])), abs(Decimal(error["symerror"]))]
                else:
                    steps = sorted(Decimal(error["asymerror"][side]) for side in ("minus", "plus"))
                return as_cell([Decimal(entry["value"]) + step for step in steps])
            except ArithmeticError:
                raise InputError(f"The error bar of {quote(entry['value'])} must be plain numbers.") from None
    return ""
