"""A chart on the page. The curves are SVG that stretches, and all text is HTML, so it reads well at any width."""

import math
from html import escape
from typing import Any

import numpy as np

from ...plots.chart import INK, Axis, Chart, Line
from ...support.printing import superscript
from . import markup

_SIZE = 1000  # of the SVG's own square


def figure(chart: Chart, description: str) -> str:
    across, up = chart.x, chart.y
    marks = [f'<path class="pw-shade" d="{_path(chart, each.x, each.y)}z"/>' for each in chart.shades]
    marks += [f'<path class="pw-guide" d="M{_place(across, x):.1f} 0V{_SIZE}"/>' for x in chart.guides.values()]
    marks += _bars(chart)
    # The first line is drawn last, so that it lies on top.
    marks += [_line(chart, each) for each in reversed(chart.lines)]
    marks += _dots(chart)
    texts = [_text("pw-x", _place(across, x), 0, _tick_label(x)) for x in _ticks(across)]
    rows = enumerate(map(markup.label, up.names)) if up.names else ((y, _tick_label(y)) for y in _ticks(up))
    texts += [_text("pw-y" + (" pw-name" if up.names else ""), 0, _place(up, y), html) for y, html in rows]
    texts += [_text("pw-place", _place(across, x), _SIZE, name) for name, x in chart.guides.items()]
    texts += [_text("pw-remark", _SIZE * note.x, _SIZE * note.y, escape(note.text)) for note in chart.notes]
    for bars in chart.bars:
        flat = np.asarray(bars.rows)[np.isinf(bars.values)]
        texts += [_text("pw-flat", _SIZE, _place(up, row), "flat direction") for row in flat]
    height = f"--height:{max(70, 30 * len(up.names))}px;--margin:{_margin(up)}px" if up.names else ""
    title = f'<div class="pw-title">{markup.label(chart.title)}</div>' if chart.title.text else ""
    return (
        f'<figure class="pw-figure" role="img" aria-label="{escape(description)}" style="{height}">{title}'
        f'<div class="pw-frame"><div class="pw-up"><span>{markup.label(up.label)}</span></div><div class="pw-plot">'
        f'<svg viewBox="0 0 {_SIZE} {_SIZE}" preserveAspectRatio="none">{"".join(marks)}</svg>'
        f'{"".join(texts)}<div class="pw-tip" role="tooltip"></div></div>'
        f'<div class="pw-across">{markup.label(across.label)}</div></div>{_legend(chart)}</figure>'
    )


def _margin(axis: Axis) -> int:
    return min(190, 24 + 7 * max(len(each.text) for each in axis.names))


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


def _stroke(line: Line) -> str:
    width = 1.35 * line.width
    dashes = f' stroke-dasharray="{" ".join(f"{each * width:.1f}" for each in line.dashes)}"' if line.dashes else ""
    return f'stroke="{_colour(line.colour)}" stroke-width="{width:.1f}"{dashes}'


def _line(chart: Chart, line: Line) -> str:
    path, faint = _path(chart, line.x, line.y), "" if line.listed else " pw-faint"
    return (
        f'<g class="pw-curve{faint}" data-tip="{escape(line.label.text)}">'
        f'<path d="{path}" {_stroke(line)}/><path class="pw-reach" d="{path}"/></g>'
    )


def _bars(chart: Chart) -> list[str]:
    marks = []
    for bars in chart.bars:
        for row, value in zip(bars.rows, bars.values, strict=True):
            low, high = sorted(_SIZE - _place(chart.y, [row - bars.height / 2, row + bars.height / 2]))
            size = f'y="{low:.1f}" width="{min(_SIZE, _place(chart.x, value)):.1f}" height="{high - low:.1f}"'
            tip = escape(f"{chart.y.names[round(row)].text}, {bars.label.text if bars.label else ''}: {value:.4g}")
            marks.append(f'<rect {size} fill="{bars.colour}" data-tip="{tip}"/>')
    return marks


def _dots(chart: Chart) -> list[str]:
    marks = []
    for dots in chart.dots:
        for k, (x, y) in enumerate(zip(_place(chart.x, dots.x), _place(chart.y, dots.y), strict=True)):
            tip = f' data-tip="{escape(dots.names[k])}"' if dots.names else ""
            marks.append(
                f'<path class="pw-dot" d="M{x:.1f} {_SIZE - y:.1f}h.01" stroke="{_colour(dots.colour)}"{tip}/>'
            )
    return marks


def _text(css_class: str, x: float, y: float, html: str) -> str:
    return f'<span class="{css_class}" style="left:{x / 10:.2f}%;top:{100 - y / 10:.2f}%">{html}</span>'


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


def _legend(chart: Chart) -> str:
    keys = [(f'<path d="M0 6H28" {_stroke(each)}/>', each.label) for each in chart.lines if each.listed]
    keys += [(f'<circle cx="14" cy="6" r="4" fill="{each.colour}"/>', each.label) for each in chart.dots if each.label]
    keys += [
        (f'<rect x="4" width="20" height="12" fill="{each.colour}"/>', each.label) for each in chart.bars if each.label
    ]
    items = (f'<li><svg viewBox="0 0 28 12">{key}</svg><span>{markup.label(label)}</span></li>' for key, label in keys)
    return f'<ul class="pw-legend">{"".join(items)}</ul>'
