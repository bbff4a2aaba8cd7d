"""A measured limit. While one is typed, the view shows the terms at the end of it that fails first."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....coefficients.limit_unit import limit_on
from ....coefficients.measured import Interval, read_interval
from ....plots.bounds.limit import end_label, ends_of
from ....support.errors import InputError
from ....support.scalars import exact
from ....unitarity.results.bound.bounds import Bounds
from ...html.elements import tag
from ...state.settings import Settings
from .. import headline
from .question import Question, question_of

SETTINGS = ("limit", "limit_for")


def interval_of(settings: Settings, result: Bounds) -> Interval | None:
    """None where no limit was typed for these terms, or where it cannot be read."""
    if settings.limit.strip() and settings.limit_for == settings.subject:
        with suppress(InputError):
            return read_interval(limit_on(result.lagrangian, settings.limit))
    return None


def shown_question(settings: Settings) -> Question:
    """The question whose waves are on show. Couplings of dimension 4 have one bound, whatever the limit is."""
    question = question_of(settings)
    result = question.bounds()
    interval = None if result is None else interval_of(settings, result)
    if interval is None or result is None or not result.waves or headline.is_couplings(result):
        return question
    value, end = result.coefficient or 1, ends_of(result, interval)[0]
    return replace(question, factor=exact(end.value) / (abs(value) if complex(value).imag else value))


def verdict(result: Bounds, interval: Interval) -> str:
    """The headline, from the bound on the typed values."""
    end = ends_of(result, interval)[0]
    place = end_label(result, interval, end.value).text
    if 0 < end.sqrt_s < np.inf:
        words = f"Unitarity fails above √s = {headline.energy_text(end.sqrt_s)}, at {place}"
    else:
        words = f"Unitarity {'holds' if end.sqrt_s else 'fails'} at every energy, at {place}"
    return tag("p", words, css="pw-verdict")


def other_end(result: Bounds, interval: Interval) -> list[headline.Fact]:
    found = []
    for value, energy in ends_of(result, interval)[1:]:
        words = headline.energy(energy) if 0 < energy < np.inf else "no energy" if energy else "every energy"
        found.append((f"The other end, {end_label(result, interval, value).text}, fails at", words))
    return found
