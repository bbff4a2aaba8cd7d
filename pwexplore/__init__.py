"""Exact partial-wave unitarity bounds from 2-to-N scattering.

The names in `__all__` are the public interface. The modules below them are internal.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .coefficients.catalogue.listing import catalogue, operator
from .coefficients.files.wcxf import read_wcxf
from .kernel.phase_space.angles import phase_space
from .kernel.phase_space.integrals import inner, volume
from .kernel.spinors.amplitude import amplitude
from .kernel.spinors.ybasis import y_basis
from .kernel.waves.jbasis import j_basis
from .operators.contact import contact
from .operators.fields import field
from .support.errors import InputError
from .support.limits import limits
from .support.progress import progress
from .support.scalars import s
from .unitarity.results.bound.bounds import bounds

if TYPE_CHECKING:
    import os
    from collections.abc import Sequence
    from typing import Unpack

    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .coefficients.measured import Limit
    from .coefficients.units import Energy
    from .kernel.waves.subspace import Subspace
    from .unitarity.results.atlas import Atlas, atlas
    from .unitarity.results.bound.bounds import Bounds
    from .unitarity.results.extents import Extents, extents
    from .unitarity.results.inequalities import inequalities
    from .unitarity.results.positivity import positivity
    from .unitarity.results.prior import prior
    from .unitarity.results.projection import Projection
    from .unitarity.results.region import Region, region
    from .unitarity.results.samples import SampleEnergies
    from .unitarity.validity.table import Validity, validity
    from .widgets.app import Explorer
    from .widgets.state.keywords import Keywords

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "amplitude",
    "atlas",
    "bounds",
    "catalogue",
    "contact",
    "explorer",
    "extents",
    "field",
    "inequalities",
    "inner",
    "j_basis",
    "limits",
    "operator",
    "phase_space",
    "plot",
    "positivity",
    "prior",
    "progress",
    "read_wcxf",
    "region",
    "s",
    "validity",
    "volume",
    "y_basis",
]
_ON_FIRST_USE = {
    name: f"unitarity.results.{name}" for name in ("atlas", "extents", "inequalities", "positivity", "prior", "region")
}
_ON_FIRST_USE["validity"] = "unitarity.validity.table"


def __getattr__(name: str) -> Any:
    """These load when they are first used, which keeps `import pwexplore` quick."""
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'pwexplore' has no attribute {name!r}")
    return getattr(import_module(f".{_ON_FIRST_USE[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def explorer(
    panel: str | None = None, *, state: str | os.PathLike[str] | Explorer | None = None, **settings: Unpack[Keywords]
) -> Explorer:
    """The dashboard as a widget, or one panel of it.

    The panels are "process", "subspaces", "orthogonalize", "scale", "bounds", "inequalities", "region", "floating",
    "validity" and "atlas". Keywords set where it starts, as in `explorer("subspaces", helicities="0 0 0 0")`.
    `state` takes the path of a saved state, a link, or another explorer whose state it then shares.
    Each setting is a trait of the widget, to set, link and observe, and `result` is one to observe.
    """
    from .widgets.app import explorer

    return explorer(panel, state, dict(settings))


def plot(
    result: Bounds | Region | Extents | Projection | SampleEnergies | Atlas | Validity | Subspace,
    *,
    ax: Axes | None = None,
    view: str | None = None,
    x: str | None = None,
    log: bool | None = None,
    sqrt_s_max: Energy | None = None,
    limit: Limit | None = None,
    beside: Bounds | None = None,
    channel: Sequence[int | str] | None = None,
    positivity: bool | None = None,
    sqrt_s_frame: Energy | None = None,
    waves: Sequence[int] | None = None,
) -> Figure:
    """A matplotlib figure of a result, one column wide. With `ax`, it is drawn in your own axes and style.

    For a bound, `view` is "scale" (Λ, the default), "coefficient" or "strength", against `x`, which is "s" (the
    default) or "sqrt_s", up to `sqrt_s_max` (15 TeV). With `limit`, a measured size or interval, it shows where
    each end fails, and with `positivity` the sign that is excluded. `beside` is a second bound, such as that over
    all states. `channel` marks the waves of an incoming pair:
    two legs of a contact amplitude, such as (1, 2), or two names, such as ("H", "Hbar").
    For a region, the axes are those that fit it at `sqrt_s_frame`. For one J of a basis, `waves` lists up to six.
    The energies from a prior's `sqrt_s_max` give the share of points still valid, and take `log` and `sqrt_s_max`.
    """
    from .plots.figures import figure_of

    options: dict[str, Any] = {
        "view": view,
        "x": x,
        "log": log,
        "sqrt_s_max": sqrt_s_max,
        "limit": limit,
        "beside": beside,
    }
    options["positivity"] = positivity
    return figure_of(result, ax, channel=channel, sqrt_s_frame=sqrt_s_frame, waves=waves, **options)
