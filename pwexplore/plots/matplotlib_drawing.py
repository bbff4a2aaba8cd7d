"""Charts drawn with matplotlib, fit for one column of a journal."""

import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.ticker import NullLocator

from ..support import tex
from ..support.sheet import Formula
from .chart import INK, POSITIVITY, Chart

COLUMN = 3.4  # inches
_FONT_SIZE = 8
_DRAWING = threading.RLock()  # matplotlib is not thread-safe
_STYLE: Any = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": _FONT_SIZE + 1,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.6,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 4),
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
}
_MATHTEXT = {r"\le": r"\leq", r"\ge": r"\geq", r"\dots": r"\ldots", tex.BOX.strip(): "□"}
_MATHTEXT |= {r"\left": "", r"\right": "", r"\overleftrightarrow": r"\overset{\leftrightarrow}"}


@contextmanager
def paper_style() -> Iterator[None]:
    with _DRAWING, rc_context(_STYLE):
        yield


class Picture(Figure):
    """A figure that embeds its fonts as Type 42, and that a notebook shows without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with paper_style():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        return to_bytes(self, "png", dpi=160)


def to_bytes(figure: Figure, form: str, dpi: int = 300) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=form, dpi=dpi)
    return stream.getvalue()


@lru_cache(maxsize=512)
def mathtext(label: Formula, inches: float = COLUMN - 0.6) -> str:
    """A label in mathematics or, where matplotlib cannot set that within the width, as plain text."""
    lines = []
    for text, latex in zip(label.text.split("\n"), label.latex.split("\n"), strict=False):
        formula = "$" + re.sub(r"\\[A-Za-z]+", lambda match: _MATHTEXT.get(match[0], match[0]), latex) + "$"
        try:
            font = FontProperties(size=_FONT_SIZE, math_fontfamily="stix")
            fits = bool(latex) and MathTextParser("path").parse(formula, 72, font).width < 72 * inches
        except (ValueError, RecursionError):
            fits = False
        room = int(inches * 19)
        pieces = re.findall(rf"\S.{{0,{room}}}(?=\s|$)|\S{{{room}}}", text)
        plain = "\n".join(pieces[:3]) + (" …" if len(pieces) > 3 else "")
        lines.append(formula if fits else plain.replace("$", r"\$"))
    return "\n".join(lines)


def draw(chart: Chart, ax: Axes | None = None) -> Figure:
    """In a new figure, or in the caller's axes and style."""
    if ax is not None:
        with _DRAWING:
            _fill(ax, chart)
            if ax.get_legend_handles_labels()[0]:
                ax.legend(frameon=False, fontsize="x-small")
        return ax.figure  # type: ignore[return-value]
    with paper_style():
        figure = Picture(figsize=(COLUMN, 2.6))
        axes = figure.add_subplot()
        _fill(axes, chart)
        height, strip = _height_for_names(axes) if chart.y.names else 2.5, 0.0
        if axes.get_legend_handles_labels()[0]:
            # The legend stands at the foot of the figure, in a strip that the layout leaves free.
            place: Any = {"loc": "lower left", "bbox_to_anchor": (0.02, 0), "bbox_transform": figure.transFigure}
            legend = axes.legend(frameon=False, fontsize=_FONT_SIZE, handlelength=2.6, labelspacing=0.3, **place)
            legend.set_in_layout(False)
            strip = legend.get_window_extent().height / figure.dpi + 0.06
        figure.set_figheight(height + strip)
        figure.set_layout_engine("constrained", rect=(0, strip / (height + strip), 1, height / (height + strip)))
    return figure


def _height_for_names(axes: Axes) -> float:
    """In inches. Every row has room for the name with the most lines."""
    names = [each.get_text() for each in axes.get_yticklabels()]
    return max(1.3, 0.8 + len(names) * (0.2 + 0.14 * max(each.count("\n") for each in names)))


def _fill(axes: Axes, chart: Chart) -> None:
    axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
    axes.set(xlabel=mathtext(chart.x.label), ylabel=mathtext(chart.y.label, 2.1))
    axes.set_title(mathtext(chart.title), fontsize="small", pad=12 if chart.guides else 5)
    frame(axes)
    if chart.y.names:
        axes.set_yticks(range(len(chart.y.names)), [mathtext(each, 1.6) for each in chart.y.names], fontsize="small")
        axes.yaxis.set_minor_locator(NullLocator())
        axes.tick_params(axis="y", length=0)
    for shade in chart.shades:
        if shade.label:
            axes.fill(shade.x, shade.y, color=POSITIVITY, alpha=0.18, linewidth=0, label=mathtext(shade.label))
        else:
            axes.fill(shade.x, shade.y, color=INK, alpha=0.08, linewidth=0)
    for line in chart.lines:
        style: Any = {"color": line.colour, "linewidth": line.width, "label": mathtext(line.label)}
        style["zorder"] = 2 + line.layer / 100  # under the dots and the frame
        axes.plot(line.x, line.y, linestyle=(0, line.dashes) if line.dashes else "-", **style)
    for dots in chart.dots:
        label = mathtext(dots.label) if dots.label else "_dot"
        axes.plot(
            dots.x,
            dots.y,
            "o",
            color=dots.colour,
            markersize=dots.size,
            markeredgewidth=0,
            alpha=0.8,
            label=label,
            zorder=2.1,
        )
    for bars in chart.bars:
        label = mathtext(bars.label) if bars.label else "_bar"
        starts = 0 if bars.starts is None else np.maximum(bars.starts, chart.x.low)
        widths = np.minimum(bars.values, chart.x.high) - starts
        axes.barh(bars.rows, widths, bars.height, left=starts, color=bars.colour, label=label)
        for row in np.asarray(bars.rows)[np.isinf(bars.values)]:
            words = f"{bars.if_infinite}  "
            axes.text(chart.x.high, row, words, ha="right", va="center", color="white", fontsize="x-small")
    for note in chart.notes:
        axes.text(note.x, note.y, note.text, ha="right", fontsize="small", alpha=0.7, transform=axes.transAxes)
    for name, place in chart.guides.items():
        axes.axvline(place, color=INK, linewidth=0.5, alpha=0.25)
        axes.text(place, 1.015, name, ha="center", fontsize="x-small", alpha=0.7, transform=axes.get_xaxis_transform())


def frame(axes: Axes) -> None:
    axes.minorticks_on()
    axes.tick_params(which="both", direction="in", top=True, right=True, width=0.5, labelsize="small")
