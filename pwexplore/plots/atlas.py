"""The bounds of an atlas, by class."""

import re
import unicodedata

from ..support.errors import InputError
from ..support.sheet import Formula
from ..unitarity.results.atlas import Atlas
from .chart import COLOURS, Axis, Chart, Dots, row_axis, words


def atlas_chart(atlas: Atlas) -> Chart:
    if not atlas:
        raise InputError("No operator matches, so there is nothing to plot.")
    classes = sorted(dict.fromkeys((row.dimension, row.kind) for row in atlas), key=lambda each: each[0])
    names = tuple(Formula(f"{kind} (d = {size})", rf"{class_latex(kind)}\ (d = {size})") for size, kind in classes)
    across = Axis(Formula("Λ/√s ≥", r"\Lambda_{\min}/\sqrt{s}"), 0, 1.1 * max(row.all.lambda_min for row in atlas))
    chart = Chart(words(""), across, row_axis(names))
    stronger = [row for row in atlas if row.all.lambda_min > row.pairs.lambda_min]
    for rows, states, label, shift in (
        (atlas, "pairs", "pairs", 0),
        (stronger, "all", "all states, where stronger", 0.25),
    ):
        values = [getattr(row, states).lambda_min for row in rows]
        places = [classes.index((row.dimension, row.kind)) + shift for row in rows]
        marks = [f" ({row.mark})" if row.mark else "" for row in rows]
        tips = tuple(f"{row.entry}{mark}: {x:.4g}" for row, mark, x in zip(rows, marks, values, strict=True))
        if values:
            chart.dots.append(Dots(values, places, words(label), COLOURS[7 if shift else 0], names=tips))
    return chart


def class_latex(kind: str) -> str:
    powers = re.sub("[⁰¹²³⁴-⁹]+", lambda match: f"^{{{unicodedata.normalize('NFKC', match[0])}}}", kind)
    return powers.replace("ψ", r"\psi ")
