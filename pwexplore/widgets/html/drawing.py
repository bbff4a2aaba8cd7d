"""A chart on the page. The curves are SVG that stretches, and all text is HTML, so it reads well at any width."""

import math
from typing import Any

import numpy as np
from markupsafe import Markup

from ...plots.chart import INK, POSITIVITY, Axis, Chart, Line, Shade
from ...support.printing import superscript
from . import markup
from .elements import div, span, tag

_SIZE = 1000  # of the SVG's own square
_MARGIN = 190  # pixels beside a chart, at most


def figure(chart: Chart, description: str) -> Markup:
    across, up = chart.x, chart.y
    marks = [_shade(each, _path(chart, each.x, each.y) + "z") for each in chart.shades]
    marks += [tag("path", css="pw-guide", d=f"M{_place(across, x):.1f} 0V{_SIZE}") for x in chart.guides.values()]
    marks += _bars(chart)
    marks += [_line(chart, each) for each in sorted(chart.lines, key=lambda line: line.layer)]
    marks += _dots(chart)
    texts = [_text("pw-x", _place(across, x), 0, _tick_label(x)) for x in _ticks(across)]
    rows = enumerate(map(markup.label, up.names)) if up.names else ((y, _tick_label(y)) for y in _ticks(up))
    texts += [_text("pw-y" + (" pw-name" if up.names else ""), 0, _place(up, y), html) for y, html in rows]
    texts += [_text("pw-place", _place(across, x), _SIZE, name) for name, x in chart.guides.items()]
    texts += [_text("pw-remark", _SIZE * note.x, _SIZE * note.y, note.text) for note in chart.notes]
    for bars in chart.bars:
        flat = np.asarray(bars.rows)[np.isinf(bars.values)]
        texts += [_text("pw-flat", _SIZE, _place(up, row), bars.if_infinite) for row in flat]
    height = _room_for_names(up) if up.names else ""
    title = div(markup.label(chart.title), css="pw-title") if chart.title.text else ""
    curves = tag("svg", *marks, viewBox=f"0 0 {_SIZE} {_SIZE}", preserveAspectRatio="none")
    frame = div(
        div(span(markup.label(up.label)), css="pw-up"),
        div(curves, *texts, div(css="pw-tip", role="tooltip"), css="pw-plot"),
        div(markup.label(across.label), css="pw-across"),
        css="pw-frame",
    )
    return tag(
        "figure", title, frame, _legend(chart), css="pw-figure", role="img", aria_label=description, style=height
    )


def _room_for_names(axis: Axis) -> str:
    """A name that is wider than the margin wraps, and then needs a taller row."""
    width = 24 + 7 * max(len(each.text) for each in axis.names)
    row = 30 if width <= _MARGIN else 46
    return f"--height:{max(70, row * len(axis.names))}px;--margin:{min(_MARGIN, width)}px"


def _place(axis: Axis, values: Any) -> Any:
    """From the left or from the bottom."""
    with np.errstate(divide="ignore", invalid="ignore"):
        low, high, at = (np.log(each) if axis.log else np.asarray(each) for each in (axis.low, axis.high, values))
        return _SIZE * (at - low) / (high - low)


def _path(chart: Chart, x: Any, y: Any) -> str:
    """A value that is not finite breaks the line."""
    steps, pen = [], "M"
    for a, b in zip(_place(chart.x, x).tolist(), (_SIZE - _place(chart.y, y)).tolist(), strict=True):
        if math.isfinite(a + b):
            steps.append(f"{pen}{a:.1f} {max(-1e7, min(b, 1e7)):.1f}")
        pen = "L" if math.isfinite(a + b) else "M"
    return "".join(steps)


def _colour(colour: str) -> str:
    return "currentColor" if colour == INK else colour


def _shade(shade: Shade, path: str) -> Markup:
    return (
        tag("path", d=path, style=f"fill:{POSITIVITY};opacity:0.2")
        if shade.label
        else tag("path", css="pw-shade", d=path)
    )


def _stroke(line: Line, path: str) -> Markup:
    width = 1.35 * line.width
    dashes = " ".join(f"{each * width:.1f}" for each in line.dashes or ()) or None
    return tag("path", d=path, stroke=_colour(line.colour), stroke_width=f"{width:.1f}", stroke_dasharray=dashes)


def _line(chart: Chart, line: Line) -> Markup:
    path = _path(chart, line.x, line.y)
    return tag("g", _stroke(line, path), tag("path", css="pw-reach", d=path), css="pw-curve", data_tip=line.label.text)


def _bars(chart: Chart) -> list[Markup]:
    marks = []
    for bars in chart.bars:
        for k, (row, value) in enumerate(zip(bars.rows, bars.values, strict=True)):
            start = 0.0 if bars.starts is None else max(0.0, _place(chart.x, bars.starts[k]))
            low, high = sorted(_SIZE - _place(chart.y, [row - bars.height / 2, row + bars.height / 2]))
            width, height = f"{min(_SIZE, _place(chart.x, value)) - start:.1f}", f"{high - low:.1f}"
            ends = f"{value:.4g}" if bars.starts is None else f"{bars.starts[k]:.4g} to {value:.4g}"
            tip = f"{chart.y.names[round(row)].text}, {bars.label.text if bars.label else ''}: {ends}"
            marks.append(
                tag(
                    "rect", x=f"{start:.1f}", y=f"{low:.1f}", width=width, height=height, fill=bars.colour, data_tip=tip
                )
            )
    return marks


def _dots(chart: Chart) -> list[Markup]:
    marks = []
    for dots in chart.dots:
        for k, (x, y) in enumerate(zip(_place(chart.x, dots.x), _place(chart.y, dots.y), strict=True)):
            path, tip = f"M{x:.1f} {_SIZE - y:.1f}h.01", dots.names[k] if dots.names else None
            marks.append(tag("path", css="pw-dot", d=path, stroke=_colour(dots.colour), data_tip=tip))
    return marks


def _text(css: str, x: float, y: float, content: str) -> Markup:
    return span(content, css=css, style=f"left:{x / 10:.2f}%;top:{100 - y / 10:.2f}%")


def _ticks(axis: Axis) -> list[float]:
    """Up to six round values."""
    if axis.log:
        first, last = math.ceil(math.log10(axis.low) - 1e-9), math.floor(math.log10(axis.high) + 1e-9)
        if last > first:
            return [10.0**power for power in range(first, last + 1, (last - first) // 6 + 1)]
        near = (step * 10.0**power for power in range(first - 1, last + 1) for step in (1, 2, 5))
        return [each for each in near if axis.low <= each <= axis.high]
    unit = 10.0 ** math.floor(math.log10((axis.high - axis.low) / 5.5))
    step = next(unit * each for each in (1, 2, 5, 10) if (axis.high - axis.low) / (unit * each) <= 6)
    return [step * k for k in range(math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9) + 1)]


def _tick_label(value: float) -> str:
    if not value or 1e-3 <= abs(value) < 1e5:
        return f"{value:.6g}".replace("-", "−")
    digits, exponent = f"{value:.2e}".split("e")
    factor = f"{float(digits):g}×".replace("-", "−") if float(digits) != 1 else ""
    return f"{factor}10{superscript(int(exponent))}"


def _legend(chart: Chart) -> Markup:
    keys = [(_stroke(each, "M0 6H28"), each.label) for each in chart.lines]
    keys += [(tag("circle", cx=14, cy=6, r=4, fill=each.colour), each.label) for each in chart.dots if each.label]
    keys += [(tag("rect", x=4, width=20, height=12, fill=each.colour), each.label) for each in chart.bars if each.label]
    keys += [(_shade(each, "M4 0H24V12H4z"), each.label) for each in chart.shades if each.label]
    items = (tag("li", tag("svg", key, viewBox="0 0 28 12"), span(markup.label(label))) for key, label in keys)
    return tag("ul", *items, css="pw-legend")
