"""The look that all figures share, and their files."""

import io
import threading
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..unitarity.incoming import Incoming

INK = "#22262b"  # a page swaps this colour for its own text colour
FORMATS = ("pdf", "svg", "png")
DASHES: list[Any] = ["-", (0, (5, 2)), (0, (1.2, 1.6)), (0, (6, 2, 1.2, 2)), (0, (10, 3))]
DRAWING = threading.RLock()  # matplotlib is not thread-safe

# From the colour-blind-safe palettes of Okabe and Ito and of Paul Tol, for 2J = 0, 1, 2, …
_SPIN_COLOURS = ("#2B83C6", "#009E73", "#D55E00", "#E69F00", "#CC79A7", "#56B4E9", "#999933", "#AA4499", "#8877CC")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Picture(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        return to_bytes(self, "png", dpi=110)


def spin_colour(spin: Any) -> str:
    return _SPIN_COLOURS[int(2 * spin) % len(_SPIN_COLOURS)]


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def coefficient_unit(dimension: int) -> str:
    return f" [TeV{superscript(4 - dimension)}]" if dimension != 4 else ""


def framed(figure: Figure, box: tuple[float, float, float, float], x: str, y: str) -> Axes:
    """Axes with two spines and their labels. The box is fixed, since a layout engine doubles the time."""
    axes = figure.add_axes(box, facecolor="none")
    for side, spine in axes.spines.items():
        spine.set(visible=side in ("left", "bottom"), color=INK, linewidth=0.7)
    axes.tick_params(colors=INK, labelsize=9.5, width=0.7, length=3)
    axes.set_xlabel(x, color=INK, fontsize=11, parse_math=False)
    axes.set_ylabel(y, color=INK, fontsize=11, parse_math=False)
    axes.xaxis.set_label_coords(0.5, -0.32 / (box[3] * figure.get_figheight()))
    axes.yaxis.set_label_coords(-0.62 / (box[2] * figure.get_figwidth()), 0.5)
    return axes


def round_ticks() -> MaxNLocator:
    return MaxNLocator(7, steps=[1, 2, 2.5, 5, 10])


def tick_label(value: float, _: object = None) -> str:
    if not value or 1e-3 <= abs(value) < 1e5:
        return f"{value:g}".replace("-", "−")
    digits, exponent = f"{value:.2e}".split("e")
    factor = f"{float(digits):g}×".replace("-", "−") if float(digits) != 1 else ""
    return f"{factor}10{superscript(int(exponent))}"


def note(axes: Axes, x: float, y: float, text: str, **options: Any) -> None:
    axes.text(x, y, text, **{"color": INK, "fontsize": 9, "parse_math": False, **options})


def wave_label(spin: Any, state: Incoming, others: int = 0) -> str:
    """Two lines for a legend: the incoming particles, and their quantum numbers."""
    name = state.leading("unicode") + " + …" * (len(state.pairs) > 1) + f"  (and {others} more)" * bool(others)
    return name + "\n" + ", ".join(filter(None, [f"J = {spin}", state.representation()]))


def side_legend(axes: Axes, title: str) -> None:
    legend = axes.legend(
        loc="upper left",
        bbox_to_anchor=(1.02, 1.02),
        frameon=False,
        fontsize=9,
        labelcolor=INK,
        handlelength=2.8,
        labelspacing=0.75,
        alignment="left",
        title=title,
    )
    legend.get_title().set(color=INK, fontsize=9, alpha=0.7)


def to_bytes(figure: Figure, form: str, **options: Any) -> bytes:
    stream = io.BytesIO()
    with DRAWING:
        figure.savefig(stream, format=form, **{"dpi": 200, **options})
    return stream.getvalue()
