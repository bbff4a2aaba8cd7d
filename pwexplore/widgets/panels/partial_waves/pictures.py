"""The overlaps and the shapes of the waves of one J, on the page."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image, ImageColor

from ....kernel.waves.subspace import Subspace
from ....plots.chart import GREY, spin_colour
from ....plots.shapes import angular_chart, dalitz_labels, dalitz_values
from ...html import drawing, markup
from ...html.elements import div, span, tag


def subspace_pictures(space: Subspace, shown: range) -> str:
    if space.particles == 4:
        return div(drawing.figure(angular_chart(space), "The angular distribution"), css="pw-low")
    parts = []
    if len(space) > 1:
        parts.append(_captioned(_overlaps(space), f"Overlaps at J = {space.J} (grey: negative)"))
    if space.particles == 5:
        across, up = (each.text for each in dalitz_labels(space))
        plots = markup.row(*(_dalitz(space, k) for k in shown))
        parts.append(_captioned(plots, f"Dalitz plots of |B|², with {across} to the right and {up} upwards"))
    return div(*parts, css="pw-pair", role="img", aria_label="Overlaps and shapes of the waves") if parts else ""


def _captioned(html: str, caption: str) -> str:
    return div(div(markup.muted(caption)), html)


def _image(colours: Any, opacity: Any) -> str:
    """A colour that fades to nothing suits a light page and a dark one."""
    pixels = np.dstack([np.broadcast_to(colours, (*opacity.shape, 3)), 255 * opacity.clip(0, 1)]).astype(np.uint8)
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "png")
    return f"background-image:url(data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()})"


def _overlaps(space: Subspace) -> str:
    values = space.overlaps
    colours = np.where(values[..., None] < 0, ImageColor.getrgb(GREY), ImageColor.getrgb(spin_colour(space.J)))
    cells = [span(f"{round(each, 2) + 0:g}".replace("-", "−")) for each in values.flat] if len(space) <= 4 else []
    style = f"--columns:{len(space)};{_image(colours, 0.75 * abs(values))}"
    return div(*cells, css="pw-overlaps", style=style)


def _dalitz(space: Subspace, wave: int) -> str:
    style = _image(ImageColor.getrgb(spin_colour(space.J)), dalitz_values(space, wave, 20)[::-1])
    outline = tag("svg", tag("path", d="M0 0V1H1z"), viewBox="0 0 1 1")
    name = markup.math(f"B_{{{wave + 1}}}")
    return div(div(style=style), outline, span(name), css="pw-dalitz")
