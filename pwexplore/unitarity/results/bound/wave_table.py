"""A bound in words, and its waves as a table."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ....support.progress import track
from ....support.sheet import Formula, Sheet
from .cells import particles_cell, strength_cell
from .waves import Wave, full_data

_SHOWN = 12  # waves in the printed form
_HEADINGS = {
    "incoming": r"\text{incoming}",
    "representation": r"\text{multiplet}",
    "J": "J",
    "finals": r"\text{outgoing}",
    "exchanged": r"\text{exchanged}",
    "strength": r"\text{strength} \le 1",
    "sqrt_s_max_TeV": r"\sqrt{s}_{\max}/\text{TeV}",
}


def energy_verdict(sqrt_s_max: float) -> str:
    if not sqrt_s_max:
        return "The dimension-4 couplings are beyond the bound at every energy."
    if sqrt_s_max == np.inf:
        return "The bound is not reached at any energy."
    return f"The bound is reached at sqrt(s) = {sqrt_s_max:.4g} TeV."


def coupling_verdict(limit: float, exact: sp.Expr | None, *, within: bool, several: bool) -> str:
    size, side = f"{limit:.4g}" if exact is None else f"{exact} = {limit:.4g}", "within" if within else "beyond"
    if several:
        return f"The couplings are {side} the bound, which allows {size} times their values."
    return f"The coupling is {side} the bound, |C| <= {size}."


def finals_cell(wave: Wave) -> Formula:
    """The two largest final states."""
    return particles_cell([legs for legs, share in wave.final_legs.items() if share >= 1e-4], 2, ";")


class WaveReport(NamedTuple):
    waves: Sequence[Wave]
    notes: list[str]
    couplings: bool  # whether all terms have dimension 4. A column of energies then tells a reader nothing

    def export(self, form: str, summary: dict[str, Any]) -> str:
        """`summary` is for the forms that programs read. It may hold the values at one energy."""
        sheet, notes = _sheet(self.waves, energies=not self.couplings or form not in ("text", "latex")), [*self.notes]
        if (energy := summary.get("sqrt_s_TeV")) is not None:
            scale = summary["lambda_min_TeV"]
            on_scale = f", and Lambda >= {scale:.4g} TeV" if 0 < summary["sqrt_s_max_TeV"] < np.inf else ""
            notes.append(f"At sqrt(s) = {energy:g} TeV the strength is {summary['strength']:.6g}{on_scale}.")
            notes.append(f"The largest |a_J| there is {summary['a_max']:.6g}.")
            if form == "csv":  # which has no place for notes
                rows = [[*row, wave.strength_at(energy)] for row, wave in zip(sheet.rows, self.waves, strict=True)]
                sheet = Sheet({**sheet.columns, f"strength_at_{energy:g}_TeV": ""}, rows)
        return sheet.export(form, notes, summary)

    def printed(self) -> tuple[list[str], Sheet]:
        sheet, notes = _sheet(self.waves[:_SHOWN], energies=not self.couplings), [*self.notes]
        if len(self.waves) > _SHOWN:
            notes.append(f"These are the strongest {_SHOWN} of {len(self.waves)} waves.")
        return notes, sheet


def _sheet(waves: Sequence[Wave], *, energies: bool) -> Sheet:
    wanted = {"exchanged": any(wave.exchanged_legs for wave in waves), "sqrt_s_max_TeV": energies}
    columns = {key: heading for key, heading in _HEADINGS.items() if wanted.get(key, True)}
    rows = []
    for wave in track("Writing the table", waves):
        cells = {
            "incoming": Formula(wave.incoming.describe(), wave.incoming.describe("latex")),
            "representation": Formula(wave.incoming.representation(), wave.incoming.representation("latex")),
            "J": wave.J,
            "finals": finals_cell(wave),
            "exchanged": particles_cell(wave.exchanged_legs),
            "strength": strength_cell(wave.strength),
            "sqrt_s_max_TeV": wave.sqrt_s_max,
        }
        rows.append([cells[key] for key in columns])
    return Sheet(columns, rows, lambda k: full_data(waves[k]))
