"""A drawing of the process, whose legs can be clicked."""

from collections.abc import Sequence
from html import escape
from math import cos, degrees, radians, sin

from ....kernel.spinors.process import helicity_text

_CENTRE, _REACH = (190, 112), 88


def helicity_label(twice: int) -> str:
    return (("+" if twice > 0 else "") + helicity_text([twice])).replace("-", "−")


def diagram(twice: Sequence[int], incoming: Sequence[int], names: Sequence[str] = ()) -> str:
    """Each leg shows its helicity, after its name if it has one."""
    finals = [label for label in range(1, len(twice) + 1) if label not in incoming]
    spread = min(170, 42 * (len(finals) - 1))
    angles = dict(zip(incoming, (208.0, 152.0), strict=True))
    angles |= {label: spread * (k / (len(finals) - 1) - 0.5) for k, label in enumerate(finals)}
    size = 13 if len(finals) < 10 else 9
    captions = [helicity_label(each) for each in twice]
    if names:
        captions = [f"{name}, {caption}" for name, caption in zip(names, captions, strict=True)]
    legs = "".join(
        _leg(k, twice[k - 1], captions[k - 1], radians(angles[k]), k in incoming, size) for k in sorted(angles)
    )
    x, y = _CENTRE
    return (
        f'<svg class="pw-diagram" viewBox="30 -14 320 252" role="group" aria-label="The process">{legs}'
        f'<circle cx="{x}" cy="{y}" r="17" class="pw-blob"/>'
        f'<text x="34" y="{y + 4}" class="pw-side">in</text>'
        f'<text x="346" y="{y + 30}" class="pw-side" text-anchor="end">out</text></svg>'
    )


def _leg(label: int, twice: int, caption: str, angle: float, comes_in: bool, size: int) -> str:
    def at(distance: float) -> tuple[float, float]:
        return round(_CENTRE[0] + distance * cos(angle), 1), round(_CENTRE[1] + distance * sin(angle), 1)

    start, stop = 17, _REACH - size
    if abs(twice) < 2:
        path = f'd="M{start} 0H{stop}"' + ("" if twice else ' stroke-dasharray="5 4"')
    else:
        path = f'd="M{start} 0q{(stop - start) / 16} -7 {(stop - start) / 8} 0{f"t{(stop - start) / 8} 0" * 7}"'
    arrow = "M52 -4.5L43 0L52 4.5z" if comes_in else "M43 -4.5L52 0L43 4.5z"
    (x, y), (tx, ty) = at(_REACH), at(_REACH + size + 12 + 2.2 * len(caption))
    return (
        f'<g class="pw-leg" data-act="leg:{label}" tabindex="0" role="button" aria-pressed="{str(comes_in).lower()}" '
        f'aria-label="Particle {label}"><g transform="translate{_CENTRE} rotate({degrees(angle):.1f})">'
        f'<path d="M{start} 0H{_REACH + size + 28}" class="pw-target"/>'
        f'<path {path} fill="none"/><path d="{arrow}" class="pw-arrow"/></g><circle cx="{x}" cy="{y}" r="{size}"/>'
        f'<text x="{x}" y="{y + 4.5}" class="pw-label">{label}</text>'
        f'<text x="{tx}" y="{ty + 4}" class="pw-helicity">{escape(caption)}</text></g>'
    )
