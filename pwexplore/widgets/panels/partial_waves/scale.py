"""The panel that bounds the amplitude in every channel, and marks the one on show."""

from collections.abc import Iterator
from functools import lru_cache

from markupsafe import Markup

from ....kernel.spinors.amplitude import Amplitude
from ....operators.contact import contact
from ....plots.bounds import bounds_chart
from ....plots.chart import words
from ....support.errors import LimitError
from ....support.sheet import latex
from ....unitarity.results.bound.bounds import Bounds, bounds
from ....unitarity.results.bound.channels import waves_in_channel
from ....unitarity.results.bound.waves import Wave
from ...html import controls, drawing, markup
from ...html.elements import div, join
from ...html.markup import TableRow
from ...output import Output, keywords_code, script
from ...state.settings import Settings, TermRow
from .. import headline
from . import amplitudes, bases, formulas
from .frame import AMPLITUDE, PartialWavesPanel

_ROWS = 4


class ScalePanel(PartialWavesPanel):
    name, title = "scale", "The bound on Λ"
    reads = (*AMPLITUDE, *headline.PLOT)

    def _set_view(self, view: str) -> None:
        self._state.change(**headline.view_changes(view))

    def _on_send(self) -> None:
        settings, legs = self._state.settings, bases.legs_of(self._state.settings)
        particles = " ".join(legs.names) or str(len(legs.labels))
        term = TermRow("amplitude", amplitudes.written_out(settings).amplitude.strip(), detail=particles, placed=True)
        self._state.change(terms=settings.with_term(term), page="operators", opened=-1)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        if not amplitudes.summed(settings):
            yield Output(None, amplitudes.zero_notice(settings))
            return
        value, legs = amplitudes.amplitude_of(settings), bases.legs_of(settings)
        question = value, value.exact, len(legs.labels), legs.names or None
        result = _bounds(*question, "pairs")
        yield self._page(settings, result, None)
        if headline.can_widen(result):
            try:
                wider: Bounds | LimitError = _bounds(*question, "all")
            except LimitError as error:
                wider = error
            yield self._page(settings, result, wider)

    def _page(self, settings: Settings, result: Bounds, wider: Bounds | LimitError | None) -> Output:
        a, b = sorted(settings.incoming)
        own = waves_in_channel(result, (a, b))
        facts = [
            ("Over all channels", headline.bound_of(result, result.waves[0])),
            (f"In your channel, {a} and {b}", headline.bound_of(result, own[0])),
        ]
        if self._in_dashboard:
            facts.append(("With other terms", controls.button("Open in Operators", "send", small=True)))
        options = headline.plot_options(result, settings)
        options["channel"] = a, b
        code = _code(settings, keywords_code(options), isinstance(wider, Bounds))
        if isinstance(wider, Bounds):
            options["beside"] = wider
        chart = bounds_chart(result, **options)
        chart.title = words("")  # it stands above the plot
        html = [
            _subject(settings, result.dimensions[0] - 4),
            markup.facts(facts),
            drawing.figure(chart, "The bound against the energy, for each channel"),
            headline.plot_menus(result, settings),
            _table(result, own, named=bool(settings.species.strip())),
            headline.comparison(result, wider),
            markup.exports(code, figure=True),
        ]
        return Output(result, join(*html), code, result, options)


@lru_cache(maxsize=16)
def _bounds(value: Amplitude, exact: bool, particles: int, names: tuple[str, ...] | None, states: str) -> Bounds:
    """`exact` tells two amplitudes apart that are equal in value."""
    return bounds(contact(value, particles, names), states=states)


def _code(settings: Settings, plot_options: str, with_all_states: bool) -> str:
    legs = bases.legs_of(settings)
    particles = f"species={' '.join(legs.names)!r}" if legs.names else f"particles={len(legs.labels)}"
    lines = [] if settings.amplitude.strip() else [f"basis = {bases.basis_code(settings)}"]
    lines += [amplitudes.amplitude_code(settings), f"term = pw.contact(amplitude, {particles})"]
    lines.append("result = pw.bounds(term)")
    if with_all_states:
        lines.append("wider = pw.bounds(term, states='all')")
        plot_options += ", beside=wider"
    return script(*lines, f"figure = pw.plot(result{plot_options})")


def _subject(settings: Settings, power: int) -> Markup:
    """What is bounded. `power` is that of 1/Λ."""
    legs, value = bases.legs_of(settings), amplitudes.as_typed(settings).latex()
    caption = f"For your amplitude, among {len(legs.labels)} distinct particles:"
    if sets := legs.identical(legs.labels):
        caption = f"For your amplitude, summed over the permutations of the identical {formulas.legs_text(sets)}:"
        value = rf"({value}) + \text{{permutations}}"
    whole = r"C\,\mathcal{A}"
    if power:
        whole = r"\mathcal{A}/\Lambda" + (f"^{{{power}}}" if power > 1 else "")
    return div(markup.muted(caption), markup.line(rf"\mathcal{{M}} = {whole},\ \quad \mathcal{{A}} = {value}"))


def _table(result: Bounds, own: list[Wave], *, named: bool) -> Markup:
    """The waves of the chosen channel, among the strongest of the others."""
    shown, is_coupling = own[: _ROWS - 1], headline.is_couplings(result)
    shown += [wave for wave in result.waves if wave not in own][: _ROWS - len(shown)]
    rows = []
    for wave in sorted(shown, key=result.waves.index):
        labels = sorted(wave.incoming.pairs[0][1], key=lambda label: (len(label), label))
        pair = markup.math(wave.incoming.leading("latex")) if named else " and ".join(labels)
        limit = wave.strength_at(1) ** -0.5 if is_coupling else 1 / wave.sqrt_s_max
        cells = [pair + markup.badge("your channel" if wave in own else ""), markup.spin(wave.J)]
        cells += [formulas.short(wave.strength), markup.math(latex(limit))]
        rows.append(TableRow(cells, "pw-chosen" if wave in own else ""))
    count = f", {len(shown)} of {len(result.waves)} waves" if len(shown) < len(result.waves) else ""
    return markup.table([f"Incoming{count}", "Wave", *formulas.strength_head(is_coupling)], rows, "pw-tight")
