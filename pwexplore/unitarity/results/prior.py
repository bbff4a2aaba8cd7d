"""The bound as a function of a fixed list of coefficients, prepared once for many points."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Key, is_real
from ...coefficients.options import Options
from ...coefficients.points import read_points
from ...coefficients.units import Energy, plain
from ...support import tex
from ...support.errors import InputError
from ...support.printing import Typeset, lines
from ...support.scalars import is_round_off
from ..matrix.family import Family


class Prior(Typeset):
    """A check that a fit calls as its prior: `check(point)` is True where the point is within the bound.

    A point lists one value for each of `keys`, or labels its values, as a dict, a Series or a DataFrame does.
    Arrays of points, with the coefficients along the last axis or each under its label, give arrays.
    """

    def __init__(self, family: Family) -> None:
        self._family = family
        self._real = np.array([is_real(term) for term in family.terms])
        self.keys, self.sqrt_s, self.states, self.unit = family.keys, family.sqrt_s, family.states, family.unit

    def __call__(self, point: Any) -> Any:
        return self.strength(point) <= 1

    def strength(self, point: Any) -> Any:
        """The largest eigenvalue of T†T at the energy `sqrt_s`."""
        values = read_points(point, self.keys, self._family.terms, self._family.names)
        if np.iscomplexobj(values):
            wrong = self._real & ~is_round_off(values.imag, values.real, abs(values).max(axis=-1, keepdims=True))
            if wrong.any():
                label = self._family.terms[np.argwhere(wrong)[0][-1]].label
                raise InputError(f"{label} is Hermitian, so its coefficient must be real.")
        points = self._family.parameters_of(values.reshape(-1, len(self.keys)))
        return plain(self._family.strength(points).reshape(values.shape[:-1]))

    def latex(self) -> str:
        return lines(map(tex.sentence, str(self).splitlines()))

    def __str__(self) -> str:
        where = "" if self._family.dimensions == [4] else f" at sqrt(s) = {self.sqrt_s:g} TeV"
        heading = f"Unitarity{where} on {', '.join(term.label for term in self._family.terms)}"
        return "\n".join([heading, *self._family.notes])


def prior(
    keys: Iterable[Key],
    sqrt_s: Energy | None = None,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
) -> Prior:
    """Prepare the unitarity check at one energy, for catalogue names, operators or contacts.

    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    return Prior(Family(keys, sqrt_s, Options(flavour=flavour, states=states, unit=unit, names=names)))
