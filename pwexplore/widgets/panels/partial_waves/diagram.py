"""A drawing of the process, whose legs can be clicked."""

from collections.abc import Sequence
from math import cos, degrees, radians, sin

from ....kernel.spinors.process import helicity_text
from ...html.elements import tag

_CENTRE, _REACH, _LINE = (190, 112), 84, 14


def helicity_label(twice: int) -> str:
    return (("+" if twice > 0 else "") + helicity_text([twice])).replace("-", "−")


def diagram(twice: Sequence[int], incoming: Sequence[int], names: Sequence[str] = ()) -> str:
    """Each leg shows its helicity, under its name if it has one."""
    finals = [label for label in range(1, len(twice) + 1) if label not in incoming]
    spread = min(170, 42 * (len(finals) - 1))
    angles = dict(zip(incoming, (208.0, 152.0), strict=True))
    angles |= {label: spread * (k / (len(finals) - 1) - 0.5) for k, label in enumerate(finals)}
    size = 13 if len(finals) < 10 else 9
    captions = [[*names[k : k + 1], f"h = {helicity_label(each)}"] for k, each in enumerate(twice)]
    legs = (_leg(k, twice[k - 1], captions[k - 1], radians(angles[k]), k in incoming, size) for k in sorted(angles))
    x, y = _CENTRE
    blob = tag("circle", css="pw-blob", cx=x, cy=y, r=17)
    sides = tag("text", "in", css="pw-side", x=34, y=y + 4)
    sides += tag("text", "out", css="pw-side", x=352, y=y + 38, text_anchor="end")
    return tag(
        "svg", *legs, blob, sides, css="pw-diagram", viewBox="30 -20 326 264", role="group", aria_label="The process"
    )


def _leg(label: int, twice: int, caption: list[str], angle: float, comes_in: bool, size: int) -> str:
    def at(distance: float) -> tuple[float, float]:
        return round(_CENTRE[0] + distance * cos(angle), 1), round(_CENTRE[1] + distance * sin(angle), 1)

    start, stop = 17, _REACH - size
    if abs(twice) < 2:
        line = tag("path", d=f"M{start} 0H{stop}", stroke_dasharray=None if twice else "5 4", fill="none")
    else:
        step = (stop - start) / 8
        line = tag("path", d=f"M{start} 0q{step / 2} -7 {step} 0" + f"t{step} 0" * 7, fill="none")
    arrow = "M52 -4.5L43 0L52 4.5z" if comes_in else "M43 -4.5L52 0L43 4.5z"
    x, y = at(_REACH)
    # The caption moves outwards until it clears the circle, sideways or upwards.
    across, down = size + 4 + 3.6 * max(map(len, caption)), size + 1 + _LINE * len(caption) / 2
    tx, middle = at(_REACH + 1 / max(abs(cos(angle)) / across, abs(sin(angle)) / down))
    top = middle - _LINE * (len(caption) - 1) / 2 + 4
    target = tag("path", css="pw-target", d=f"M{start} 0H{_REACH + size + 28}")
    turned = f"translate{_CENTRE} rotate({degrees(angle):.1f})"
    parts = [
        tag("g", target, line, tag("path", css="pw-arrow", d=arrow), transform=turned),
        tag("circle", cx=x, cy=y, r=size),
        tag("text", label, css="pw-label", x=x, y=y + 4.5),
    ]
    for k, text in enumerate(caption):
        css = "pw-helicity" if k == len(caption) - 1 else "pw-species"
        parts.append(tag("text", text, css=css, x=tx, y=round(top + _LINE * k, 1)))
    action, name = f"leg:{label}", f"Particle {label}"
    return tag(
        "g", *parts, css="pw-leg", data_act=action, tabindex=0, role="button", aria_pressed=comes_in, aria_label=name
    )
