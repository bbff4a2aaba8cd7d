"""The energy at which each point of a posterior or a scan fails."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...coefficients.units import Energies, energies, plain
from ...support.errors import InputError
from ...support.printing import Typeset
from ...support.sheet import Sheet

SHARES = (0.95, 0.68, 0.5)


class SampleEnergies(Typeset, np.ndarray):
    """An array of energies in TeV, which also prints a summary and can be plotted. Arithmetic gives plain arrays."""

    states: str
    notes: list[str]

    @classmethod
    def of(cls, values: Any, states: str, notes: Sequence[str]) -> "SampleEnergies":
        found = np.asarray(values).view(cls)
        found.states, found.notes = states, list(notes)
        return found

    def __array_finalize__(self, source: Any) -> None:
        self.states, self.notes = getattr(source, "states", "pairs"), getattr(source, "notes", [])

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return SampleEnergies.of, (np.asarray(self), self.states, self.notes)

    def share_valid(self, sqrt_s: Energies) -> Any:
        """The share of the points that have not failed below this energy, or below each of an array of them."""
        return plain(1 - np.searchsorted(self._sorted(), energies(sqrt_s)) / self.size)

    def valid_up_to(self, share: float) -> float:
        """The highest energy at which this share of the points is still valid."""
        if not isinstance(share, float | int) or not 0 < share <= 1:
            raise InputError("A share is a number above 0 and at most 1, such as 0.95.")
        return float(self._sorted()[-int(np.ceil(round(share * self.size, 9)))])

    def _sorted(self) -> Any:
        if not self.size:
            raise InputError("There are no points.")
        return np.sort(np.asarray(self), axis=None)

    def _summary(self) -> list[str]:
        if not self.size:
            return ["There are no points."]
        reach = [f"{share:.0%} up to {self.valid_up_to(share):.4g} TeV" for share in SHARES]
        first = f"Of {self.size:,} points, all are valid up to sqrt(s) = {self.valid_up_to(1):.4g} TeV"
        return [", ".join([first, *reach]) + ".", *self.notes]

    def export(self, form: str) -> str:
        """The energy of each point, in their order, as "text", "latex", "csv", "json" or "mathematica"."""
        sheet = Sheet({"sqrt_s_max_TeV": r"\sqrt{s}_{\max}/\text{TeV}"}, np.asarray(self).reshape(-1, 1).tolist())
        return sheet.export(form, self._summary(), {"states": self.states})

    def __str__(self) -> str:
        values = np.array2string(np.asarray(self), precision=4, threshold=12)
        # NumPy hands this class on to some arrays that hold no energies, as that of argsort.
        return "\n".join([values, *self._summary()]) if self.dtype.kind == "f" else values
