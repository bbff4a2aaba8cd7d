"""The one amplitude of the Partial waves view. Where the setting is empty, it is the chosen orthogonal wave."""

import re
from dataclasses import replace
from functools import lru_cache

import sympy as sp
from markupsafe import Markup

from ....kernel.spinors.amplitude import Amplitude, amplitude
from ....kernel.spinors.polynomial import printed
from ....kernel.spinors.printing import TEXT
from ....kernel.waves.identical import LegNames
from ...html import controls, markup
from ...output import beside
from ...state import changes
from ...state.settings import Settings
from . import bases, formulas

_DECIMALS = 11  # enough for pw.bounds to take them as rounded, and to answer in decimals


def amplitude_of(settings: Settings) -> Amplitude:
    """As it stands in the box, before any sum over identical particles."""
    if settings.amplitude.strip():
        with beside("amplitude"):
            changes.check_amplitude(settings.amplitude, settings.helicities)
        return amplitude(settings.amplitude)
    if not bases.basis_of(settings):
        return Amplitude()
    return bases.orthogonal(settings).amplitudes[bases.chosen_wave(settings)]


def as_typed(settings: Settings) -> Amplitude:
    """For display: long decimals, which are read as exact fractions, stay decimals."""
    value = amplitude_of(settings)
    return Amplitude(value.parts, exact=False) if re.search(r"\.[0-9]{3}", settings.amplitude) else value


def summed(settings: Settings) -> Amplitude:
    """Over the permutations of identical particles."""
    value = amplitude_of(settings)
    return _summed(bases.legs_of(settings), value, value.exact)


@lru_cache(maxsize=8)
def _summed(legs: LegNames, value: Amplitude, exact: bool) -> Amplitude:
    """`exact` tells two amplitudes apart that are equal in value."""
    return legs.summed(value) if legs.identical(legs.labels) else value


def amplitude_code(settings: Settings) -> str:
    """An empty setting needs a line before it that sets `basis`."""
    if settings.amplitude.strip():
        return f"amplitude = {settings.amplitude!r}"
    return f"amplitude = {bases.orthogonal_code(settings)}.amplitudes[{bases.chosen_wave(settings)}]"


def wave_text(settings: Settings, position: int) -> str:
    """An orthogonal wave, for the box."""
    wave, plain = bases.orthogonal(settings).amplitudes[position], bases.chosen(settings)
    if wave.exact:
        return str(wave)
    # Rounding its weights on the exact waves keeps its J, which rounding its terms would not.
    weights = (sp.Rational(round(each * 10**_DECIMALS), 10**_DECIMALS) for each in plain.decompose(wave))
    rounded = sum((each * weight for each, weight in zip(plain.amplitudes, weights, strict=True)), Amplitude())
    return re.sub(r"(\.[0-9]+?)0+(?![0-9])", r"\1", printed(Amplitude(rounded.parts, exact=False), TEXT, digits=20))


def written_out(settings: Settings) -> Settings:
    """With the chosen wave as the amplitude's text, where it has none."""
    if settings.amplitude.strip() or not bases.basis_of(settings):
        return settings
    return replace(settings, amplitude=wave_text(settings, bases.chosen_wave(settings)), amplitude_placed=True)


def zero_notice(settings: Settings) -> Markup:
    """For an amplitude that identical particles cancel."""
    legs = bases.legs_of(settings)
    sets = formulas.legs_text(legs.identical(legs.labels))
    cause = f"The amplitude sums to zero over the permutations of the identical {sets}, so it gives no bound. "
    if legs.summed(changes.opening_amplitude(settings)):
        return markup.notice(cause, controls.button("Take one that does not", "opening", small=True))
    derivatives = markup.plural(settings.derivatives, "derivative")
    return markup.notice(cause, f"So does every amplitude with {derivatives}. Take more, or change the names.")
