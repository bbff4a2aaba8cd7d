"""The panel that shows the allowed region of two coefficients."""

from collections.abc import Iterator

from ....plots.chart import coefficient_label, with_unit
from ....plots.region import region_chart
from ....support.sheet import latex
from ....unitarity.results.region import region
from ...html import controls, drawing, markup
from ...html.elements import join
from ...output import Output, beside, keywords_code, script
from ...state.settings import Settings
from . import rows as terms
from .energy import EnergyPanel
from .terms import FLAVOUR_MENU, STATES_MENU

_FRAMES = (0.1, 0.3, 1.0, 2.0, 4.0, 10.0, 20.0, 40.0, 100.0)  # the axes hold still between these energies


class RegionPanel(EnergyPanel):
    name, page, tab = "region", "operators", "region"
    about = (
        "The values of the two real coefficients named here that unitarity allows at one energy, with all others "
        "zero. Give catalogue names, such as phie_12, or operator text."
    )
    reads = ("x", "y", "energy", "fields", "flavour", "states", "unit")
    inputs = ("x", "y")

    def _controls(self, settings: Settings) -> str:
        fields = [
            controls.text(label, name, getattr(settings, name), note=self._note(name), css_class="pw-wide pw-mono")
            for name, label in (("x", "Horizontal"), ("y", "Vertical"))
        ]
        if not self._in_dashboard:
            fields.append(controls.menu("Flavour", "flavour", settings.flavour, FLAVOUR_MENU))
            fields.append(controls.menu("Incoming states", "states", settings.states, STATES_MENU))
        elif (names := _first_two(settings)) and names != [settings.x, settings.y]:
            fields.append(controls.button("Take the first two terms", "take"))
        return controls.group(*fields) + self._slider(settings)

    def _on_take(self) -> None:
        x, y = _first_two(self._state.settings)
        self._state.change(x=x, y=y)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        with beside("x"):
            x = terms.read_operator(settings.x, settings.fields)
        options = terms.options_of(settings)
        with beside("y"):
            y = terms.read_operator(settings.y, settings.fields)
            result = region(x.key, y.key, settings.energy, **options)
        self._needs_energy = any(term.dimension > 4 for term in result.terms)
        frame = max(each for each in _FRAMES if each <= settings.energy)
        code = script(
            f"result = pw.region({x.code}, {y.code}, sqrt_s={settings.energy}{keywords_code(options)})",
            f"figure = pw.plot(result, sqrt_s_frame={frame})",
        )
        names = (markup.label(with_unit(coefficient_label(term), term.dimension, result.unit)) for term in result.terms)
        alone = [
            (name + " alone", markup.math(rf"\pm {latex(size)}"))
            for name, size in zip(names, result.intercepts, strict=True)
        ]
        html = [
            markup.facts(alone),
            drawing.figure(region_chart(result, sqrt_s_frame=frame), "The allowed region"),
            markup.remarks(terms.for_the_page(result.notes)),
            markup.exports(code, figure=True),
        ]
        yield Output(result, join(*html), code, result, {"sqrt_s_frame": frame})


def _first_two(settings: Settings) -> list[str]:
    """The first two operators in use, where each can be named in one field."""
    rows = [each for each in settings.terms if each.in_use and each.kind == "operator"][:2]
    if len(rows) < 2 or any(each.detail.strip() and not each.text.strip().isidentifier() for each in rows):
        return []
    return ["_".join(filter(None, [each.text.strip(), "".join(filter(str.isdigit, each.detail))])) for each in rows]
