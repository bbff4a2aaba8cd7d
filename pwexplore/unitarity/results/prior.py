"""The bound as a function of a fixed list of coefficients, prepared once for many points."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Key
from ...coefficients.models.model import Model, read_model
from ...coefficients.models.points import read_points
from ...coefficients.options import Options
from ...coefficients.units import Energy, one_energy, plain
from ...support.linear import Floats
from ...support.printing import Typeset
from ..allowed.allowed_set import cone_of
from ..allowed.first_energy import first_energies
from ..exchange.family import family_of
from .positivity import positivity_notes, read_switch, with_weight
from .samples import SampleEnergies


class Prior(Typeset):
    """A check that a fit calls as its prior: `check(point)` is True where the point is within the bound.

    A point lists one value for each of `keys`, or labels its values, as a dict, a Series or a DataFrame does.
    Arrays of points, with the coefficients along the last axis or each under its label, give arrays.
    """

    def __init__(self, model: Model, sqrt_s: float, positivity: bool = False) -> None:
        self._family = family_of(model)
        self._t = self._family.at(sqrt_s)
        self.keys, self.sqrt_s, self.notes = model.keys, sqrt_s, self._family.notes
        self._cone = cone_of(model, tuple(range(len(model.parameters)))) if positivity else None
        self.positivity = positivity
        if positivity:
            self.notes = [*self.notes, *positivity_notes(model, self._cone)]
        self.states, self.unit = model.options.states, model.options.unit

    def __call__(self, point: Any) -> Any:
        if not self._cone:
            return self.strength(point) <= 1
        points = read_points(point, self._family.model)
        rows = points.reshape(-1, points.shape[-1])
        # The quicker test goes first, and the other sees only what has passed.
        tests = [self._is_positive, self._is_unitary]
        first, second = tests if self._cone.complete else reversed(tests)
        allowed = first(rows)
        allowed[allowed] = second(rows[allowed])
        return allowed.reshape(points.shape[:-1]) if points.ndim > 1 else bool(allowed[0])

    def _is_positive(self, rows: Floats) -> NDArray[np.bool_]:
        return self._cone.contains(with_weight(rows)) if self._cone else np.ones(len(rows), dtype=bool)

    def _is_unitary(self, rows: Floats) -> NDArray[np.bool_]:
        return self._family.strength(self._t, rows) <= 1

    def strength(self, point: Any) -> Any:
        """The largest eigenvalue of T†T at the energy `sqrt_s`."""
        points = read_points(point, self._family.model)
        return plain(self._family.strength(self._t, points.reshape(-1, points.shape[-1])).reshape(points.shape[:-1]))

    def a_max(self, point: Any) -> Any:
        """The largest |a_J| at the energy `sqrt_s`, which is half the root of the strength."""
        return self.strength(point) ** 0.5 / 2

    def sqrt_s_max(self, samples: Any) -> Any:
        """The first energy, in TeV, at which each point fails. The prior's own energy plays no part.

        `samples` is a point, many points, or SMEFiT's result file. For many, `pw.plot` of the result draws the share
        that is still valid. With positivity, a point outside the cone fails at 0.
        """
        points = read_points(samples, self._family.model)
        rows = points.reshape(-1, points.shape[-1])
        found = np.where(self._is_positive(rows), first_energies(self._family, rows), 0).reshape(points.shape[:-1])
        notes = ["A point that breaks positivity fails at 0 TeV."] if self._cone else []
        return SampleEnergies.of(found, self.states, [*notes, *self.notes]) if found.ndim else float(found)

    def __str__(self) -> str:
        model = self._family.model
        where = "" if model.dimensions == {4} else f" at sqrt(s) = {self.sqrt_s:g} TeV"
        where += ", and positivity," if self.positivity else ""
        return "\n".join([f"Unitarity{where} on {', '.join(each.label.text for each in model.unknowns)}", *self.notes])


def prior(
    keys: Iterable[Key],
    sqrt_s: Energy | None = None,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
    exchange: bool = False,
    positivity: bool = False,
) -> Prior:
    """Prepare the unitarity check at one energy.

    `keys` lists terms. Or it is a model, such as {"FS0": "a", "FS2": "a", "phiD": 0.5}: a point then gives its
    symbols, and its numbers are held fixed. With `positivity`, a point must also lie in the forward cone.
    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    model = read_model(keys, Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange))
    return Prior(model, one_energy(sqrt_s, model.dimensions), read_switch(positivity))
