"""The panel that shows the allowed region of two coefficients."""

from functools import partial
from typing import Any

import ipywidgets as w

from ...plots import plot
from ...plots.style import coefficient_unit
from ...support.sheet import latex
from ...unitarity.region import region
from .. import markup
from ..panel import Output, Panel, beside, drawn
from ..settings import Settings
from ..terms import read_operator
from ..view import box
from .bounds import FLAVOUR_MENU

_STEPS = (1, 1.1, 1.2, 1.36, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_STOPS = [*(round(step * decade, 3) for decade in (0.1, 1.0, 10.0) for step in _STEPS), 100.0]
_FRAMES = (0.1, 0.3, 1.0, 2.0, 4.0, 10.0, 20.0, 40.0, 100.0)  # the axes hold still between these energies


class RegionPanel(Panel):
    name, title, lane = "region", "Two coefficients", "region"
    about = (
        "The values of two real coefficients that unitarity allows at one energy, with all others zero. "
        "Give catalogue names, such as phie_12, or operator text."
    )
    reads = ("x", "y", "energy", "fields", "flavour")

    def _build(self) -> list[Any]:
        slider = w.SelectionSlider(description="√s [TeV]", options=_STOPS)
        across, up = (
            self._field(name, self._bind(name, w.Text(description=label)))
            for name, label in (("x", "Horizontal"), ("y", "Vertical"))
        )
        flavour = self._bind("flavour", w.Dropdown(description="Flavour", options=FLAVOUR_MENU))
        return [box(across, up, flavour), self._bind("energy", slider)]

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        if before is None:
            self._bound["energy"].options = [(f"{each:g}", each) for each in sorted({*_STOPS, settings.energy})]
        super()._sync(settings, before)

    def _compute(self, settings: Settings) -> Output:
        readings = []
        for name in ("x", "y"):
            with beside(name):
                readings.append(read_operator(getattr(settings, name), settings.fields))
        energy = settings.energy
        with beside("y"):
            result = region(readings[0].key, readings[1].key, energy, flavour=settings.flavour)
        frame = max(each for each in _FRAMES if each <= energy)
        code = (
            "import pwexplore as pw\n\n"
            f"result = pw.region({readings[0].code}, {readings[1].code}, "
            f"sqrt_s={energy}, flavour={settings.flavour!r})\n"
            f"figure = pw.plot(result, sqrt_s_frame={frame})\n"
        )
        alone = [
            (f"{side} alone{coefficient_unit(term.dimension)}", markup.math(rf"\pm {latex(size)}"))
            for side, term, size in zip(("Horizontal", "Vertical"), result.terms, result.intercepts, strict=True)
        ]
        figure = partial(plot, result, sqrt_s_frame=frame)
        html = markup.facts(alone) + drawn(figure, "The allowed region") + markup.exports(code, figure=True)
        return Output(result, html, code, figure)
