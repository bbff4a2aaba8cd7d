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
from ...html.elements import div
from ...html.markup import TableRow
from ...output import Output, keywords_code, script
from ...state.settings import Settings
from . import rows as terms
from .energy import EnergyPanel


class FloatingPanel(EnergyPanel):
    name, page, tab = "floating", "operators", "floating"
    about = (
        "The largest size of each term's coefficient: alone, and with the others free. The typed values do not count."
    )
    reads = (*terms.PHYSICS, "energy", "plane")

    def _controls(self, settings: Settings) -> str:
        return self._slider(settings)

    def _set_plane(self, axis: str, label: str) -> None:
        plane = list(self._state.settings.plane)
        plane[int(axis)] = label
        self._state.change(plane=tuple(plane))

    def _compute(self, settings: Settings) -> Iterator[Output]:
        keys, code = terms.keys_of(settings)
        if not keys:
            yield Output(None, markup.notice(terms.EMPTY))
            return
        check("terms", 150 * len(keys), "The work for this many floating coefficients")
        options = terms.options_of(settings)
        result = _extents(keys, settings.energy, **options)
        self._needs_energy = result.sqrt_s is not None
        lines = [f"keys = {code}", f"result = pw.extents(keys, sqrt_s={settings.energy}{keywords_code(options)})"]
        sheet = extent_table(result)
        rows = [TableRow([markup.math(latex(cell)) if latex(cell) else "" for cell in row]) for row in sheet.rows]
        table = markup.table([each.capitalize() for each in sheet.columns], rows, "pw-tight")
        html = div(drawing.figure(extents_chart(result), "Alone against floating"), table, css="pw-beside")

        labels = {each.term.label: key for key, each in result.items()}
        plane = [label if label in labels else "" for label in settings.plane]
        plotted: Any = result
        if len(labels) > 2:
            choices = [("", "None"), *((label, label) for label in labels)]
            names = ("Project on", "and on")
            html += controls.group(*(controls.menu(names[k], f"plane:{k}", plane[k], choices) for k in (0, 1)))
        if len(labels) > 2 and all(plane) and plane[0] != plane[1]:
            plotted = result.projection(*(labels[label] for label in plane))
            html += drawing.figure(projection_chart(plotted), "The projection of the allowed set")
            x, y = (keys.index(labels[label]) for label in plane)
            lines.append(f"figure = pw.plot(result.projection(keys[{x}], keys[{y}]))")
        else:
            lines.append("figure = pw.plot(result)")
        html += markup.remarks(terms.for_the_page(result.notes)) + markup.exports(script(*lines), figure=True)
        yield Output(result, html, script(*lines), plotted)


@lru_cache(maxsize=4)
def _extents(keys: tuple[Any, ...], energy: float, **options: str) -> Extents:
    return extents(keys, energy, **options)
