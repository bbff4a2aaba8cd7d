"""The figure for each kind of result."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.waves.subspace import Subspace
from ..support.errors import InputError
from ..unitarity.results.atlas import Atlas
from ..unitarity.results.bounds import Bounds
from ..unitarity.results.extents import Extents
from ..unitarity.results.projection import Projection
from ..unitarity.results.region import Region
from ..unitarity.validity.table import Validity
from .atlas import atlas_chart
from .bounds import bounds_chart
from .chart import Chart
from .extents import extents_chart
from .matplotlib_drawing import draw
from .region import projection_chart, region_chart
from .subspace import plot_subspace
from .validity import validity_chart

_CHARTS: dict[type, Callable[..., Chart]] = {
    Bounds: bounds_chart,
    Region: region_chart,
    Extents: extents_chart,
    Projection: projection_chart,
    Atlas: atlas_chart,
    Validity: validity_chart,
}


def figure_of(result: Any, ax: Axes | None = None, **options: Any) -> Figure:
    """An option that is None takes its default."""
    if ax is not None and not isinstance(ax, Axes):
        raise InputError("ax takes one matplotlib Axes, as from plt.subplots().")
    if not isinstance(result, (*_CHARTS, Subspace)):
        raise InputError(
            "There are plots for the results of pw.bounds, pw.region, pw.extents and its projection, pw.atlas, "
            "pw.validity, and for one J of pw.j_basis."
        )
    given = {name: value for name, value in options.items() if value is not None}
    for name in given.keys() - signature(_CHARTS.get(type(result), plot_subspace)).parameters.keys():
        raise InputError(f"The option {name} does not apply to the plot of this result.")
    if isinstance(result, Subspace):
        return plot_subspace(result, given.get("waves"), ax)
    return draw(_CHARTS[type(result)](result, **given), ax)
