"""The share of a fit's points that are still valid, against the energy."""

import numpy as np

from ..coefficients.units import Energy, one_energy
from ..support.errors import InputError
from ..support.sheet import Formula
from ..unitarity.results.samples import SHARES, SampleEnergies
from .chart import COLOURS, Axis, Chart, Dots, Line, energy_title, words

_STEPS = 500  # the most that are drawn


def samples_chart(result: SampleEnergies, *, log: bool = False, sqrt_s_max: Energy | None = None) -> Chart:
    marked = np.array([result.valid_up_to(share) for share in SHARES])
    ordered = np.sort(np.asarray(result), axis=None)
    finite = ordered[(ordered > 0) & (ordered < np.inf)] if ((ordered > 0) & (ordered < np.inf)).any() else np.ones(1)
    high = 1.15 * np.quantile(finite, 0.98, method="higher") if sqrt_s_max is None else one_energy(sqrt_s_max)
    if not high:
        raise InputError("sqrt_s_max must be above zero.")
    low = min(finite[0], high) / 2 if log else 0

    # Each step is drawn from its top to its foot.
    steps = np.unique(finite[np.linspace(0, len(finite) - 1, _STEPS).astype(int)])
    steps = steps[steps < high]
    x = np.concatenate([[low], np.repeat(steps, 2), [high]])
    just_above = np.concatenate([[True], np.tile([False, True], len(steps)), [False]])
    y = result.share_valid(np.where(just_above, np.nextafter(x, np.inf), x))

    across = Axis(Formula("√s [TeV]", r"\sqrt{s}\ [\mathrm{TeV}]"), low, high, log)
    chart = Chart(energy_title(None, result.states), across, Axis(words("share of points still valid"), 0, 1.04))
    chart.lines.append(Line(x, y, words(f"{result.size:,} points"), COLOURS[0], 1.6))
    for share, energy, colour in zip(SHARES, marked, COLOURS[1:], strict=False):
        if low < energy < high:
            chart.dots.append(Dots([energy], [share], words(f"{share:.0%} up to {energy:.4g} TeV"), colour))
    return chart
