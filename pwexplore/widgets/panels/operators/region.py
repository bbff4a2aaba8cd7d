"""The panel that shows the allowed region of two coefficients."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ....coefficients.measured import Interval
from ....coefficients.three_field import is_exchange_term
from ....plots.region import region_chart
from ....support.errors import InputError
from ....support.sheet import latex
from ....unitarity.results.region import region
from ...html import controls, drawing, markup
from ...html.elements import join
from ...output import Output, beside, keywords_code, script
from ...state.settings import Settings
from . import positivity
from .energy import EnergyPanel
from .menus import option_menus
from .notes import for_the_page
from .question import PHYSICS, Question, Varied, question_of
from .rows import read_operator

_FRAMES = (0.1, 0.3, 1.0, 2.0, 4.0, 10.0, 20.0, 40.0, 100.0)  # the axes hold still between these energies
_AXES = ("Horizontal", "Vertical")
_MOST_CHOICES = 100  # of a file's values
_TOO_FEW = "A region needs two coefficients or two symbols, and your terms have fewer. Add a term."


class RegionPanel(EnergyPanel):
    name = "region"
    about = "The real values of two coefficients that are allowed at one energy."
    reads = (*PHYSICS, "own_pair", "x", "y", "plane", "energy", "positivity")
    inputs = ("x", "y")

    def _controls(self, settings: Settings) -> str:
        pair = ""
        if _has_own_pair(settings):
            boxes = (
                controls.text(label, name, getattr(settings, name), note=self._note(name), css_class="pw-wide pw-mono")
                for name, label in zip("xy", _AXES, strict=True)
            )
            pair = controls.group(*boxes)
            if self._in_dashboard:
                follow = controls.button("Follow the terms", "follow", small=True) if settings.own_pair else ""
                pair += markup.row(markup.muted("This pair is named here, apart from the terms."), follow)
        switch = positivity.switch(settings, self._offers_positivity)
        return join(pair, "" if self._in_dashboard else option_menus(settings), self._slider(settings), switch)

    def _set_x(self, text: str) -> None:
        self._state.change(x=text, own_pair=True)

    def _set_y(self, text: str) -> None:
        self._state.change(y=text, own_pair=True)

    def _on_follow(self) -> None:
        self._state.change(own_pair=False)

    def _on_name(self) -> None:
        self._state.change(own_pair=True)

    def _set_axis(self, axis: str, name: str) -> None:
        """The name that stood on this axis moves to the other, if that held the new one."""
        old = _pair(self._state.settings.plane, question_of(self._state.settings).holding_couplings())
        new = [name if k == int(axis) else old[int(axis)] if old[k] == name else old[k] for k in (0, 1)]
        self._state.change(plane=tuple(new))

    def _compute(self, settings: Settings) -> Iterator[Output]:
        if _has_own_pair(settings):
            yield self._of_own_pair(settings)
            return
        question = question_of(settings).holding_couplings()
        parameters, other = question.parameters, controls.button("Name another pair", "name")
        if len(parameters) < 2:
            self._needs_energy = False
            yield Output(None, markup.notice(_TOO_FEW) + markup.row(other))
            return
        pair = _pair(settings.plane, question)
        choices = [(name, name) for name in dict.fromkeys([*list(parameters)[:_MOST_CHOICES], *pair])]
        menus = controls.group(*(controls.menu(_AXES[k], f"axis:{k}", pair[k], choices) for k in (0, 1)), other)
        if len(parameters) > 2 and not question.has_symbols:
            menus += markup.muted("Your other terms are zero here. In the tab Floating they are free.")
        try:
            output = self._output(settings, question, parameters[pair[0]], parameters[pair[1]])
        except InputError as error:  # the menus stay, since another pair may do
            self._needs_energy = True
            output = Output(None, markup.alert(str(error)))
        yield replace(output, html=menus + output.html)

    def _of_own_pair(self, settings: Settings) -> Output:
        """Two operators that are named here, or else two symbols of the terms."""
        question = question_of(settings)
        with suppress(InputError):  # a fault in the terms is no fault of two operators
            if question.has_symbols and {settings.x, settings.y} <= question.parameters.keys():
                return self._output(
                    settings, question, question.parameters[settings.x], question.parameters[settings.y]
                )
        with beside("x"):
            x = read_operator(settings.x, settings.fields, settings.names)
        with beside("y"):
            y = read_operator(settings.y, settings.fields, settings.names)
            if is_exchange_term(x.term) or is_exchange_term(y.term):
                question = question.with_option("exchange", True)
            return self._output(settings, replace(question, rows=()), Varied(x.key, x.code), Varied(y.key, y.code))

    def _output(self, settings: Settings, question: Question, x: Varied, y: Varied) -> Output:
        keywords = question.keywords | positivity.keywords(settings)
        lines, arguments = [], keywords_code(keywords)
        if question.has_values:
            keywords["model"] = question.model
            lines, arguments = [f"model = {question.model_code}"], ", model=model" + arguments
        result = region(x.key, y.key, settings.energy, **keywords)
        self._needs_energy, self._offers_positivity = result.dimensions != {4}, 8 in result.dimensions
        frame = max(each for each in _FRAMES if each <= settings.energy)
        code = script(
            *lines,
            f"result = pw.region({x.code}, {y.code}, sqrt_s={settings.energy}{arguments})",
            f"figure = pw.plot(result, sqrt_s_frame={frame})",
        )
        chart = region_chart(result, sqrt_s_frame=frame)
        alone = [
            (markup.label(axis.label) + " alone", _allowed(ends))
            for axis, ends in zip((chart.x, chart.y), result.intervals, strict=True)
        ]
        html = [
            markup.facts(alone),
            drawing.figure(chart, "The allowed region"),
            for_the_page(result.notes, question if self._in_dashboard else None),
            markup.exports(code, figure=True),
        ]
        return Output(result, join(*html), code, result, {"sqrt_s_frame": frame})


def _allowed(ends: Interval | None) -> str:
    if ends is None:
        return "no value"
    if ends.high == -ends.low == math.inf:
        return "any value"
    if ends.high == ends.low == 0:
        return "only 0"
    even = math.isclose(ends.high, -ends.low, rel_tol=1e-6)
    return markup.math(rf"\pm {latex(ends.high)}" if even else f"[{latex(ends.low)}, {latex(ends.high)}]")


def _has_own_pair(settings: Settings) -> bool:
    """An explorer that was given no terms has x and y to show."""
    return settings.own_pair or settings.terms == Settings.terms


def _pair(chosen: tuple[str, ...], question: Question) -> list[str]:
    """The chosen names, as far as the terms still have them, and else the first ones."""
    parameters = question.parameters
    x, y = (name if name in parameters else "" for name in chosen)
    x = x or next(name for name in parameters if name != y)
    return [x, y if y not in ("", x) else next(name for name in parameters if name != x)]
