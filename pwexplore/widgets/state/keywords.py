"""Settings as the keywords of `pwexplore.explorer` and `update`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypedDict

import numpy as np
import sympy as sp

from ...coefficients.given import Coefficients
from ...coefficients.units import Energy, one_energy, read_unit
from ...kernel.spinors.amplitude import Amplitude
from ...kernel.spinors.notation import number
from ...kernel.spinors.process import read_helicities
from ...kernel.spinors.ybasis import allowed_derivatives, y_polys
from ...support.errors import LimitError
from ...support.scalars import whole
from .changes import derivatives_of, fits, names_fit, read_legs
from .given_rows import plain_rows
from .settings import Settings, check_texts, checked
from .storage import as_plain, typed

_OF_OPERATORS = {"terms", "fields", "flavour", "states", "exchange", "positivity", "unit", "names"}
_OF_OPERATORS |= {"limit", "x", "y", "energy", "tab"}
_OF_WAVES = {"helicities", "species", "derivatives", "incoming", "spin", "method", "wave", "amplitude"}
_OPTIONAL = {"species", "order", "pair", "amplitude", "fields", "flavour", "names", "limit"}  # None is the default
_OPTIONAL |= {"table_column", "table_names", "table_unit"}


class Keywords(TypedDict, total=False):
    """docs/explorer.md describes each."""

    page: str
    helicities: str | Sequence[Any]
    species: str | Sequence[str]
    derivatives: int
    incoming: Sequence[int]
    spin: Any
    method: str
    order: str
    pair: Sequence[int]
    wave: int
    amplitude: str | Amplitude
    terms: Coefficients
    fields: str | Sequence[str]
    flavour: str
    states: str
    unit: str
    names: str
    exchange: bool
    positivity: bool
    view: str
    axis: str
    log: bool
    reach: Energy
    limit: str | float | tuple[float, float]
    tab: str
    matrices: bool
    x: str
    y: str
    own_pair: bool
    energy: Energy
    plane: Sequence[str]
    search: str
    sort: str
    atlas_page: int
    table: str | Mapping[str, Any]
    table_column: str
    table_names: str
    table_unit: str
    table_couplings: bool
    a_max: float


def merged(settings: Settings, keywords: Mapping[str, Any]) -> Settings:
    changes = {name: _plain(name, value) for name, value in keywords.items()}
    if "terms" in changes:
        fields, names = (changes.get(name, getattr(settings, name)) for name in ("fields", "names"))
        changes["terms"] = plain_rows(changes["terms"], fields, names)
    if "page" not in changes and changes.keys() & _OF_OPERATORS and not changes.keys() & _OF_WAVES:
        changes["page"] = "operators"
    if "page" not in keywords and "table" in changes:
        changes["page"] = "limits"
    new = typed(Settings, as_plain(settings) | changes, "settings")
    follow: dict[str, Any] = {}
    if "helicities" in changes and "derivatives" not in changes:
        # The number of derivatives stays where the new helicities admit it.
        allowed = allowed_derivatives(read_helicities(new.helicities), max(1, new.derivatives + 1))
        follow["derivatives"] = new.derivatives if new.derivatives in allowed else min(allowed, default=0)
    if "species" in changes:
        read_legs(new.species, new.helicities)
    elif "helicities" in changes and not names_fit(new.species, new.helicities):
        follow["species"] = ""
    new_process = (new.helicities, new.derivatives) != (settings.helicities, settings.derivatives)
    if new_process:
        follow |= {"example": "", "wave": 0, "amplitude": new.amplitude if fits(new.amplitude, new.helicities) else ""}
    if "amplitude" in changes:
        follow["amplitude_placed"] = False
        follow |= _process_of_amplitude(new) if "derivatives" not in changes else {}
    elif settings.amplitude_placed and (new_process or "wave" in changes):
        follow |= {"amplitude": "", "amplitude_placed": False}
    if "terms" in changes:
        follow["opened"] = -1
    if changes.keys() & {"x", "y"}:
        follow["own_pair"] = True
    if changes.keys() & {"search", "sort"}:
        follow["atlas_page"] = 0
    if "limit" in changes:
        follow["limit_for"] = new.subject
    # Text that is still being typed in one field of the page must not block a change of another.
    check_texts(replace(Settings(), **{name: getattr(new, name) for name in changes}))
    return checked(replace(new, **{name: value for name, value in follow.items() if name not in changes}), draft=True)


def _process_of_amplitude(settings: Settings) -> dict[str, Any]:
    """The number of derivatives follows the amplitude, as on the page, unless its basis is too large."""
    derivatives = derivatives_of(settings.amplitude, settings.helicities)
    if derivatives is None:
        return {}
    try:
        y_polys(read_helicities(settings.helicities), derivatives)
    except LimitError:
        return {}
    return {"derivatives": derivatives} | ({"example": "", "wave": 0} if derivatives != settings.derivatives else {})


def _plain(name: str, value: Any) -> Any:
    """A keyword's value as a stored state would hold it."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None and name in _OPTIONAL:
        return getattr(Settings, name)
    if name in ("helicities", "species", "fields") and isinstance(value, list | tuple):
        return ("; " if name == "fields" else " ").join(map(str, value))
    if name == "limit":
        return f"[{', '.join(map(str, value))}]" if isinstance(value, list | tuple) else str(value)
    if name == "table" and isinstance(value, Mapping):
        return "\n".join(f"{key}\t{_plain('limit', limit)}" for key, limit in value.items())
    if name in ("energy", "reach") and not isinstance(value, int | float):
        return one_energy(value)
    if name in ("derivatives", "wave") and isinstance(value, float | Decimal | Fraction | sp.Integer):
        # A FloatSlider gives 4.0.
        return int(value) if isinstance(value, float) and value.is_integer() else whole(value, f"The setting {name}")
    if name in ("unit", "table_unit") and value != "":
        return read_unit(value)
    if name == "spin" and not isinstance(value, str):
        return str(number(value))
    return str(value) if isinstance(value, Amplitude) else value
