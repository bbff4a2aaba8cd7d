"""The operator behind an example of the paper, and its waves in the channel on show."""

from functools import cache

from ...operators.states import Legs
from ...operators.vertex import processes
from ...unitarity.results.bound.bounds import Bounds, bounds
from ...unitarity.results.bound.waves import Wave
from .presets import PRESETS, Preset
from .settings import Settings


def preset_of(settings: Settings) -> Preset | None:
    """The example on show, if it has an operator."""
    preset = PRESETS.get(settings.example)
    return preset if preset and preset.operator and preset.helicities == settings.helicities else None


@cache
def _bounds(name: str) -> Bounds:
    return bounds(name)


def named_legs(settings: Settings) -> Legs:
    preset = preset_of(settings)
    if preset is None:
        return ()
    particles = {str(leg): leg for legs in processes(_bounds(preset.operator).lagrangian.vertex) for leg in legs}
    return tuple(particles[name] for name in preset.legs)


def example_waves(settings: Settings) -> tuple[Bounds, list[Wave]]:
    preset = PRESETS[settings.example]
    result, pair = _bounds(preset.operator), sorted(preset.legs[label - 1] for label in settings.incoming)
    return result, [wave for wave in result.waves if any(sorted(names) == pair for _, names in wave.incoming.pairs)]
