"""Results in, matplotlib figures out."""

from typing import Any

from matplotlib.figure import Figure

from ..kernel.waves.subspace import Subspace
from ..support.errors import InputError
from ..unitarity.bounds import Bounds
from ..unitarity.region import Region
from .bounds import plot_bounds
from .region import plot_region
from .subspace import plot_subspace


def plot(result: Any, **options: Any) -> Figure:
    if isinstance(result, Bounds):
        return plot_bounds(result, **options)
    if isinstance(result, Region):
        return plot_region(result, **options)
    if isinstance(result, Subspace):
        return plot_subspace(result, **options)
    raise InputError("There are plots for a result of pw.bounds, of pw.region, and for one J of pw.j_basis.")
