"""Which waves of a bound get a curve, and the name of each."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...support.sheet import Formula
from ...unitarity.results.bound.bounds import Bounds
from ...unitarity.results.bound.channels import waves_in_channel
from ...unitarity.results.bound.waves import Wave
from ..chart import COLOURS, DASHES, Line, spin_colour, wave_label

_SEARCHED = 320  # waves, among which copies are counted


class NamedWave(NamedTuple):
    wave: Wave
    label: Formula
    marked: bool


def named_waves(result: Bounds, channel: Sequence[int | str] | None, most: int) -> list[NamedWave]:
    """The waves of the marked channel and then the strongest others. Waves of one J and one bound count as one."""
    marked = [] if channel is None else waves_in_channel(result, channel)
    copies: dict[tuple[object, ...], list[Wave]] = {}
    for wave in [*marked, *(each for each in result.waves[:_SEARCHED] if each not in marked)]:
        key = wave.J, f"{wave.sqrt_s_max:.7e}", f"{wave.strength_at(1):.7e}"
        copies.setdefault(key, []).append(wave)
    own = [group for group in copies.values() if group[0] in marked]
    others: list[list[Wave]] = []
    for group in copies.values():
        is_hidden = any(_covers(each[0], group[0]) for each in own) and result.waves[0] not in group
        if group[0] not in marked and not is_hidden:
            others.append(group)
    # The strongest wave sets the bound, so it always has a place.
    groups = [*own[: most - bool(others)], *others][:most]
    names = [wave_label(group[0].J, group[0].incoming).text for group in groups]
    named, seen = [], Counter[str]()
    for name, (wave, *rest) in zip(names, groups, strict=True):
        seen[name] += 1
        # One set of particles can lead several eigenvectors of one block.
        remarks = [f"eigenvalue {seen[name]}"] if names.count(name) > 1 else []
        remarks += ["your channel"] if wave in marked else []
        remarks += [f"and {len(rest)} more"] if rest else []
        named.append(NamedWave(wave, wave_label(wave.J, wave.incoming, ", ".join(remarks)), wave in marked))
    return named


def _covers(heavy: Wave, other: Wave) -> bool:
    """Whether the marked curve of one wave would hide that of another, which has the same colour."""
    is_finite = 0 < heavy.sqrt_s_max < np.inf
    return heavy.J == other.J and is_finite and bool(np.isclose(heavy.sqrt_s_max, other.sqrt_s_max, rtol=0.012))


def curves(
    result: Bounds, x: Any, beside: Bounds | None, named: list[NamedWave], values: Callable[[Any], Any]
) -> list[Line]:
    """One line for each named wave. `values` takes a wave or a bound."""
    lines: list[Line] = []
    has_marks = any(each.marked for each in named)
    for wave, label, marked in named:
        # Curves of one colour differ in their dashes, and so do curves that lie on top of each other.
        taken = [
            line.dashes
            for line, (other, _, _) in zip(lines, named, strict=False)
            if other.J == wave.J or np.isclose(other.sqrt_s_max, wave.sqrt_s_max)
        ]
        dashes = next((each for each in DASHES if each not in taken), DASHES[-1])
        heavy = marked if has_marks else wave is result.waves[0]
        lines.append(Line(x, values(wave), label, spin_colour(wave.J), 2.0 if heavy else 1.1, dashes))
    if beside and beside.waves and not np.allclose(values(beside), values(result), rtol=1e-3, atol=0):
        kind, wave = "all states" if beside.states == "all" else "pairs", beside.waves[0]
        name = wave_label(wave.J, wave.incoming)
        label = Formula(f"{kind}: {name.text}", rf"\text{{{kind}:}}\ {name.latex}")
        lines.insert(0, Line(x, values(beside), label, COLOURS[7], 1.6, DASHES[3]))
    return [each for each in lines if np.isfinite(each.y).any()]
