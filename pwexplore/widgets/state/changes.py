"""What else changes when the user picks a new process, a new channel or an example."""

from dataclasses import replace
from functools import lru_cache

from ...kernel.spinors.amplitude import Amplitude, amplitude, twice_helicities
from ...kernel.spinors.process import bracket_count, helicity_text, read_helicities
from ...kernel.spinors.ybasis import allowed_derivatives, y_polys
from ...kernel.waves.identical import LegNames, check_species, read_species
from ...kernel.waves.mixture import mixture
from ...operators.contact import contact
from ...support.errors import InputError
from .examples import example_waves
from .presets import PRESETS
from .settings import Settings, TermRow

_OFFERED = 6  # numbers of derivatives in the menu
_mixture = lru_cache(maxsize=8)(mixture)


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


def helicities_of(text: str, helicities: str) -> str:
    """Those of an amplitude among as many particles as these helicities have, or nothing if the text is none."""
    count = len(helicities.split())
    try:
        return helicity_text(read_helicities(contact(text, count).amplitude.helicities(count)))
    except InputError:
        return ""


def derivatives_of(text: str, helicities: str) -> int | None:
    if not fits(text, helicities):
        return None
    return amplitude(text).dimension - bracket_count(read_helicities(helicities), 0)


def read_legs(species: str, helicities: str) -> LegNames:
    twice, names = read_helicities(helicities), read_species(species) if species.strip() else ()
    if names:
        check_species(names, twice)
    if any(name[0].isdigit() for name in names):
        raise InputError("Numbers are the labels of the legs here. Begin each name with a letter.")
    return LegNames(twice, names)


def names_fit(species: str, helicities: str) -> bool:
    try:
        read_legs(species, helicities)
    except InputError:
        return False
    return True


def opening_amplitude(settings: Settings) -> Amplitude:
    """The one on which the process opens. Names that cannot be read yet do not count."""
    species = settings.species if names_fit(settings.species, settings.helicities) else ""
    return _mixture(read_legs(species, settings.helicities), settings.derivatives)


def with_opening_amplitude(settings: Settings) -> Settings:
    return replace(settings, amplitude=str(opening_amplitude(settings)), amplitude_placed=True)


def with_process(settings: Settings, twice: tuple[int, ...], derivatives: int | None = None) -> Settings:
    """New helicities take the fewest derivatives. The user's names and amplitude stay where they fit."""
    text = helicity_text(twice)
    if derivatives is None:
        derivatives = (
            settings.derivatives if text == settings.helicities else min(offered_derivatives(twice), default=0)
        )
    y_polys(twice, derivatives)
    if (text, derivatives) == (settings.helicities, settings.derivatives):
        return settings
    new = replace(
        with_channel(settings, settings.incoming if max(settings.incoming) <= len(twice) else (1, 2)),
        helicities=text,
        species=settings.species if text == settings.helicities or names_fit(settings.species, text) else "",
        derivatives=derivatives,
        example="",
        spin="0",
    )
    if not settings.amplitude_placed and derivatives_of(settings.amplitude, text) == derivatives:
        return new
    return with_opening_amplitude(new)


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
        species="",
        example=name,
        spin=preset.spin,
        method="eigen",
        amplitude=preset.amplitude,
        amplitude_placed=True,
        terms=settings.with_examples(term),
        states="pairs",
        tab="waves",
        opened=-1,
    )
    if not preset.operator or not new.terms[-1].example:
        return new
    result, waves = example_waves(new)
    return replace(new, opened=result.waves.index(next(each for each in waves if str(each.J) == preset.spin)))
