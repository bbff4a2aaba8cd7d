"""Exact partial-wave unitarity bounds from 2-to-N scattering.

The names in `__all__` are the public interface. The modules below them are internal.
"""

from typing import Any

from .coefficients.catalogue import catalogue, operator
from .coefficients.wcxf import read_wcxf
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
from .unitarity.bounds import bounds
from .unitarity.prior import prior
from .unitarity.region import region

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "amplitude",
    "bounds",
    "catalogue",
    "contact",
    "explorer",
    "field",
    "inner",
    "j_basis",
    "limits",
    "operator",
    "phase_space",
    "plot",
    "prior",
    "progress",
    "read_wcxf",
    "region",
    "s",
    "volume",
    "y_basis",
]


def explorer(panel: str | None = None, **settings: Any) -> Any:
    """The dashboard as a widget, or one panel: "process", "subspaces", "orthogonalize", "bounds" or "region".

    Keywords set where it starts, as in `explorer("subspaces", helicities="0 0 0 0", derivatives=4)`.
    `state=` takes the path of a saved state, or a link.
    """
    from .widgets.app import explorer

    return explorer(panel, **settings)


def plot(result: Any, **options: Any) -> Any:
    """A matplotlib Figure of a result from `bounds`, `region` or `j_basis(...)[J]`."""
    from .plots import plot

    return plot(result, **options)
