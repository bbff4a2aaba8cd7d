"""What else changes when the user picks a new process, a new channel or an example."""

from dataclasses import replace
from functools import lru_cache

from ...kernel.spinors.amplitude import amplitude, twice_helicities
from ...kernel.spinors.process import bracket_count, helicity_text, read_helicities
from ...kernel.spinors.ybasis import allowed_derivatives, y_polys
from ...operators.contact import contact
from ...support.errors import InputError
from .examples import example_waves
from .presets import PRESETS
from .settings import Settings, TermRow

_OFFERED = 6  # numbers of derivatives in the menu


def offered_derivatives(twice: tuple[int, ...]) -> list[int]:
    return allowed_derivatives(twice, _OFFERED)


@lru_cache(maxsize=8)
def check_amplitude(text: str, helicities: str) -> None:
    """Refuse text that is no amplitude of particles with these helicities."""
    twice = read_helicities(helicities)
    found = twice_helicities(contact(text, len(twice)).amplitude, len(twice))
    if found != twice:
        raise InputError(f"This amplitude has the helicities {helicity_text(found)}, and the process has {helicities}.")


def fits(text: str, helicities: str) -> bool:
    try:
        check_amplitude(text, helicities)
    except InputError:
        return False
    return True


def derivatives_of(text: str, helicities: str) -> int | None:
    if not fits(text, helicities):
        return None
    return amplitude(text).dimension - bracket_count(read_helicities(helicities), 0)


def with_process(settings: Settings, twice: tuple[int, ...], derivatives: int | None = None) -> Settings:
    """It takes the fewest derivatives, unless the user chose a number that the helicities admit."""
    if derivatives is None:
        allowed = offered_derivatives(twice)
        derivatives = settings.own_derivatives if settings.own_derivatives in allowed else min(allowed, default=0)
    y_polys(twice, derivatives)
    text = helicity_text(twice)
    if (text, derivatives) == (settings.helicities, settings.derivatives):
        return settings
    keeps = not settings.example and derivatives_of(settings.amplitude, text) == derivatives
    return replace(
        with_channel(settings, settings.incoming if max(settings.incoming) <= len(twice) else (1, 2)),
        helicities=text,
        derivatives=derivatives,
        example="",
        spin="0",
        amplitude=settings.amplitude if keeps else "",
        terms=tuple(
            each for each in settings.terms if not (each.placed and (settings.example or each.kind == "amplitude"))
        ),
    )


def with_channel(settings: Settings, incoming: tuple[int, ...]) -> Settings:
    return replace(settings, incoming=incoming, order="", pair=(), wave=0)


def with_example(settings: Settings, name: str) -> Settings:
    preset = PRESETS[name]
    term = TermRow(text=preset.operator, placed=True)
    if not preset.operator:
        term = TermRow("amplitude", preset.amplitude, detail=str(len(preset.helicities.split())), placed=True)
    new = replace(
        with_channel(settings, preset.incoming),
        helicities=preset.helicities,
        derivatives=preset.derivatives,
        own_derivatives=-1,
        example=name,
        spin=preset.spin,
        method="eigen",
        amplitude=preset.amplitude,
        terms=settings.with_term(term),
        states="pairs",
        tab="waves",
        opened=-1,
    )
    if not preset.operator:
        return new
    result, waves = example_waves(new)
    return replace(new, opened=result.waves.index(next(each for each in waves if str(each.J) == preset.spin)))
