"""The figure for each kind of result."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import partial
from inspect import signature
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.waves.subspace import Subspace
from ..support.errors import InputError
from ..unitarity.results.atlas import Atlas
from ..unitarity.results.bound.bounds import Bounds
from ..unitarity.results.extents import Extents
from ..unitarity.results.projection import Projection
from ..unitarity.results.region import Region
from ..unitarity.results.samples import SampleEnergies
from ..unitarity.validity.table import Validity
from .atlas import atlas_chart
from .bounds import bounds_chart
from .chart import Chart
from .extents import extents_chart
from .matplotlib_drawing import draw, to_bytes
from .region import projection_chart, region_chart
from .samples import samples_chart
from .shapes import chosen_waves
from .subspace import plot_subspace
from .validity import validity_chart

_CHARTS: dict[type, Callable[..., Chart]] = {
    Bounds: bounds_chart,
    Region: region_chart,
    Extents: extents_chart,
    Projection: projection_chart,
    Atlas: atlas_chart,
    Validity: validity_chart,
    SampleEnergies: samples_chart,
}
_DRAW = (
    "import pickle, sys; from pwexplore.plots.matplotlib_drawing import to_bytes; "
    "sys.stdout.buffer.write(to_bytes(pickle.load(sys.stdin.buffer)(None), sys.argv[1]))"
)


def figure_of(result: Any, ax: Axes | None = None, **options: Any) -> Figure:
    if ax is not None and not isinstance(ax, Axes):
        raise InputError("ax takes one matplotlib Axes, as from plt.subplots().")
    return _drawing(result, options)(ax)


def figure_file(result: Any, form: str, **options: Any) -> bytes:
    """The figure as a file in one of `chart.FORMATS`, from any thread.

    matplotlib has one set of rcParams for a process, and the PDF fonts can be chosen nowhere else. The user's own
    thread may be plotting meanwhile, so any other thread leaves the drawing to a new process. The kernels of the
    `pwexplore` command run no user's code, and save that time.
    """
    drawing = _drawing(result, options)
    if threading.current_thread() is threading.main_thread() or "PWEXPLORE_OWN_KERNEL" in os.environ:
        return to_bytes(drawing(None), form)
    command = [sys.executable, "-P", "-c", _DRAW, form]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "MPLBACKEND": "agg"}
    child = subprocess.run(command, input=pickle.dumps(drawing), env=environment, capture_output=True)
    if child.returncode:
        raise RuntimeError(child.stderr.decode(errors="replace"))
    return child.stdout


def _drawing(result: Any, options: dict[str, Any]) -> Callable[[Axes | None], Figure]:
    """The part of the work that needs matplotlib. An option that is None takes its default."""
    if not isinstance(result, (*_CHARTS, Subspace)):
        raise InputError(
            "There are plots for the results of pw.bounds, pw.region, pw.extents and its projection, pw.atlas, "
            "pw.validity, a prior's sqrt_s_max, and for one J of pw.j_basis."
        )
    given = {name: value for name, value in options.items() if value is not None}
    for name in given.keys() - signature(_CHARTS.get(type(result), plot_subspace)).parameters.keys():
        raise InputError(f"The option {name} does not apply to the plot of this result.")
    if isinstance(result, Subspace):
        return partial(plot_subspace, result, chosen_waves(result, given.get("waves")))
    return partial(draw, _CHARTS[type(result)](result, **given))
