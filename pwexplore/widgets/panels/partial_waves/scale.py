"""The panel that bounds the typed amplitude, or else the chosen wave, of the process on show."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from ....kernel.spinors.amplitude import Amplitude, amplitude
from ....operators.contact import contact
from ....plots.bounds import bounds_chart
from ....plots.chart import words
from ....support.errors import LimitError
from ....support.sheet import latex
from ....unitarity.results.bounds import Bounds, bounds
from ....unitarity.results.waves import Wave, strength_cell
from ...html import controls, drawing, markup
from ...html.elements import div, join
from ...html.markup import TableRow
from ...output import Output, beside, keywords_code, script
from ...panel import Panel
from ...state import changes
from ...state.settings import Settings, TermRow
from .. import headline
from . import bases

_ROWS = 4


class Subject(NamedTuple):
    """What is bounded."""

    value: Amplitude
    words: str
    symbol: str
    code: list[str]  # lines that set `amplitude`


class ScalePanel(Panel):
    name, title, page = "scale", "The bound on Λ", "waves"
    reads = (
        "helicities",
        "derivatives",
        "incoming",
        "spin",
        "method",
        "order",
        "pair",
        "wave",
        "amplitude",
        *headline.PLOT,
    )

    def _set_view(self, view: str) -> None:
        self._state.change(**headline.view_changes(view))

    def _on_send(self) -> None:
        settings = self._state.settings
        text = settings.amplitude.strip() or str(_subject(settings).value)
        term = TermRow("amplitude", text, detail=str(len(settings.helicities.split())), placed=True)
        self._state.change(terms=settings.with_term(term), page="operators", opened=-1)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        subject, count = _subject(settings), len(settings.helicities.split())
        result = _bounds(subject.value, subject.value.exact, count, "pairs")
        yield self._page(settings, subject, result, None)
        if headline.can_widen(result):
            try:
                wider: Bounds | LimitError = _bounds(subject.value, subject.value.exact, count, "all")
            except LimitError as error:
                wider = error
            yield self._page(settings, subject, result, wider)

    def _page(self, settings: Settings, subject: Subject, result: Bounds, wider: Bounds | LimitError | None) -> Output:
        legs, count = sorted(map(str, settings.incoming)), len(settings.helicities.split())
        own = [wave for wave in result.waves if sorted(wave.incoming.pairs[0][1]) == legs]
        a, b = sorted(settings.incoming)
        facts = [("Over all channels", headline.bound_of(result, result.waves[0]))]
        if own:
            facts.append((f"In your channel, {a} and {b}", headline.bound_of(result, own[0])))
        options = headline.plot_options(result, settings)
        options["channel"] = a, b
        lines = [*subject.code, f"result = pw.bounds(pw.contact(amplitude, particles={count}))"]
        lines.append(f"figure = pw.plot(result{keywords_code(options)})")
        if isinstance(wider, Bounds):
            lines[-1:] = [
                f"wider = pw.bounds(pw.contact(amplitude, particles={count}), states='all')",
                lines[-1][:-1] + ", beside=wider)",
            ]
            options["beside"] = wider
        power = result.dimensions[0] - 4
        divisor = "" if not power else r"/\Lambda" if power == 1 else rf"/\Lambda^{{{power}}}"
        formula = rf"\mathcal{{M}} = {'' if power else 'C '}{subject.symbol}{divisor}"
        chart = bounds_chart(result, **options)
        chart.title = words("")  # it stands above the plot
        if self._in_dashboard:
            facts.append(("With other terms", controls.button("Open in Operators", "send", small=True)))
        html = [
            div(
                markup.muted(f"For {subject.words}, among {count} distinct particles:"),
                markup.line(rf"{formula},\ \quad {subject.symbol} = {subject.value.latex()}"),
            ),
            markup.facts(facts),
            drawing.figure(chart, "The bound against the energy, for each channel"),
            headline.plot_menus(result, settings),
            _table(result, own),
            headline.comparison(result, wider),
            markup.exports(script(*lines), figure=True),
        ]
        return Output(result, join(*html), script(*lines), result, options)


def _subject(settings: Settings) -> Subject:
    if settings.amplitude.strip():
        with beside("amplitude"):
            changes.check_amplitude(settings.amplitude, settings.helicities)
        return Subject(amplitude(settings.amplitude), "your amplitude", "A", [f"amplitude = {settings.amplitude!r}"])
    space, k = bases.orthogonal(settings), bases.chosen_wave(settings)
    code = [f"basis = {bases.basis_code(settings)}", f"amplitude = {bases.orthogonal_code(settings)}.amplitudes[{k}]"]
    return Subject(space.amplitudes[k], f"wave {k + 1} of J = {space.J}", rf"\tilde{{B}}_{{{k + 1}}}", code)


@lru_cache(maxsize=16)
def _bounds(value: Amplitude, exact: bool, particles: int, states: str) -> Bounds:
    """`exact` tells two amplitudes apart that are equal in value."""
    return bounds(contact(value, particles), states=states)


def _table(result: Bounds, own: list[Wave]) -> str:
    """The waves of the chosen channel, among the strongest of the others."""
    shown = own[: _ROWS - 1]
    shown += [wave for wave in result.waves if wave not in own][: _ROWS - len(shown)]
    rows = [
        TableRow(
            [
                " and ".join(wave.incoming.pairs[0][1]) + markup.badge("your channel" if wave in own else ""),
                markup.spin(wave.J),
                markup.math(strength_cell(wave.strength).latex),
                markup.math(
                    latex(wave.strength_at(1) ** -0.5 if headline.is_couplings(result) else 1 / wave.sqrt_s_max)
                ),
            ],
            "pw-chosen" if wave in own else "",
        )
        for wave in sorted(shown, key=result.waves.index)
    ]
    head = ["Strength at Λ&nbsp;=&nbsp;1", "Λ/√<i>s</i> ≥"]
    if headline.is_couplings(result):
        head = ["Strength at <i>C</i>&nbsp;=&nbsp;1", "|<i>C</i>| ≤"]
    return markup.table(["Incoming", "Wave", *map(Markup, head)], rows, "pw-tight")
