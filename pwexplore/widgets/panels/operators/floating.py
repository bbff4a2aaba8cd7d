"""The panel that bounds each term while the others float."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ....plots.extents import extents_chart
from ....plots.region import projection_chart
from ....support.limits import check
from ....support.sheet import latex
from ....unitarity.results.extents import Extents, extent_table, extents
from ...html import controls, drawing, markup
from ...html.elements import div, join
from ...html.markup import TableRow
from ...output import Output, keywords_code, script
from ...state.settings import Settings
from . import positivity
from .energy import EnergyPanel
from .notes import for_the_page
from .question import EMPTY, PHYSICS, Question, question_of


class FloatingPanel(EnergyPanel):
    name = "floating"
    about = (
        "How far each of your symbols may go: with the others at zero, and with the others free. "
        "Where you typed numbers alone, each term's coefficient is a symbol, and the numbers do not count."
    )
    reads = (*PHYSICS, "energy", "plane", "positivity")

    def _controls(self, settings: Settings) -> str:
        return join(self._slider(settings), positivity.switch(settings, self._offers_positivity))

    def _set_plane(self, axis: str, name: str) -> None:
        plane = list(self._state.settings.plane)
        plane[int(axis)] = name
        self._state.change(plane=tuple(plane))

    def _compute(self, settings: Settings) -> Iterator[Output]:
        question = question_of(settings).holding_couplings()
        if not question.coefficients:
            yield Output(None, markup.notice(EMPTY))
            return
        parameters = question.parameters
        check("terms", 150 * len(parameters), "The work for this many floating coefficients")
        self._offers_positivity = positivity.has_dimension_8(question)
        result = _extents(question, settings.energy, settings.positivity)
        arguments = keywords_code(question.keywords | positivity.keywords(settings))
        self._needs_energy = result.sqrt_s is not None
        lines = [
            f"model = {question.model_code}",
            f"result = pw.extents(model, sqrt_s={settings.energy}{arguments})",
        ]
        sheet = extent_table(result)
        rows = [TableRow([markup.math(latex(cell)) if latex(cell) else "" for cell in row]) for row in sheet.rows]
        table = markup.table([each.capitalize() for each in sheet.columns], rows, "pw-tight")
        html = div(drawing.figure(extents_chart(result), "Alone against floating"), table, css="pw-beside")

        parameters = {name: each for name, each in parameters.items() if each.key in result and result[each.key].floats}
        plane = [name if name in parameters else "" for name in settings.plane]
        plotted: Any = result
        if len(parameters) > 2:
            choices = [("", "None"), *((name, name) for name in parameters)]
            labels = ("Project on", "and on")
            html += controls.group(*(controls.menu(labels[k], f"plane:{k}", plane[k], choices) for k in (0, 1)))
        if len(parameters) > 2 and all(plane) and plane[0] != plane[1]:
            x, y = (parameters[name] for name in plane)
            plotted = result.projection(x.key, y.key)
            html += drawing.figure(projection_chart(plotted), "The projection of the allowed set")
            lines.append(f"figure = pw.plot(result.projection({x.code}, {y.code}))")
        else:
            lines.append("figure = pw.plot(result)")
        html += for_the_page(result.notes, question) + markup.exports(script(*lines), figure=True)
        yield Output(result, html, script(*lines), plotted)


@lru_cache(maxsize=4)
def _extents(question: Question, energy: float, with_positivity: bool) -> Extents:
    return extents(question.model, energy, positivity=with_positivity, **question.keywords)
