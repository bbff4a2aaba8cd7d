"""The panel that shows the bound on the terms, and what drives it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from ....coefficients.labels import short_latex, term_coefficient
from ....coefficients.limit_unit import limit_on
from ....coefficients.measured import read_interval
from ....operators.operator import Operator
from ....plots.bounds import bounds_chart
from ....support.errors import InputError, LimitError
from ....unitarity.results.bound.bounds import Bounds
from ...html import controls, drawing, markup
from ...html.elements import div, join, span, tag
from ...output import Output, keywords_code, script
from ...panel import Panel
from ...state.settings import Settings
from .. import headline
from . import exchange, limit, positivity
from .notes import for_the_page
from .question import EMPTY, PHYSICS, question_of, uses_symbols

_DRIVERS = 6
_LOW_ENERGY = 0.03  # TeV: values in TeV units, read as GeV, put the bound below this
_SYMBOLS = "The coefficients hold symbols, so the bound is a set of inequalities. Give numbers to test a point."
_METHOD = Markup(
    "The largest eigenvalue of <i>T</i>†<i>T</i>, the strength, must stay below 1; for a 2 → 2 wave that is "
    "|Re <i>a</i>| ≤ ½."
)
_CONTACT = Markup(" Only massless contact amplitudes count.")
_EXCHANGE = Markup(" Massless contacts count, and every 2 → 2 tree diagram but those with two gauge vertices.")
_SCALE = Markup(" Each value is the <i>c</i> in <i>C</i>&nbsp;=&nbsp;<i>c</i>/Λ<sup><i>d</i>−4</sup>.")


class BoundsPanel(Panel):
    name, title, page = "bounds", "The bound", "operators"
    reads = (*PHYSICS, *headline.PLOT, *limit.SETTINGS, "positivity")
    inputs = ("limit",)

    def _controls(self, settings: Settings) -> str:
        if uses_symbols(settings) and not settings.limit:
            return ""
        result = self.output and self.output.result
        label = "Your limit on the common factor" if result and result.coefficient is None else "Your limit on C"
        hint = "a measured size, or an interval such as [-0.5, 1.2]"
        return controls.text(label, "limit", settings.limit, hint=hint, note=self._note("limit"), css_class="pw-limit")

    def _set_view(self, view: str) -> None:
        self._state.change(**headline.view_changes(view))

    def _set_limit(self, text: str) -> None:
        self._state.change(limit=text, limit_for=self._state.settings.subject)

    def _on_apply(self) -> None:
        self._set_limit(self._state.settings.limit)

    def _on_unit(self, unit: str) -> None:
        self._on_set("unit", unit)

    def _on_exchange(self, word: str) -> None:
        self._state.change(exchange=word == "on", opened=-1)

    def _on_gauge(self, word: str) -> None:
        self._state.change(terms=exchange.with_gauge_couplings(self._state.settings, word == "on"), opened=-1)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        question = limit.shown_question(settings)
        shown = question.bounds()
        if shown is None:
            unused = {"limit": markup.muted("A limit needs terms with numbers, so this one is not used.")}
            notice = markup.notice(_SYMBOLS if question.has_symbols else EMPTY)
            notice += exchange.notice(settings, question)
            yield Output(None, notice, notes=unused if settings.limit.strip() else {})
            return
        other = question.with_option("states", "pairs" if settings.states == "all" else "all")
        wanted = settings.states == "all" or headline.can_widen(shown)
        if not (wanted and other.is_solved):
            yield _page(settings, shown, None)
        if wanted:
            try:
                beside: Bounds | LimitError | None = other.bounds()
            except LimitError as error:
                beside = error
            yield _page(settings, shown, beside)


def _page(settings: Settings, shown: Bounds, beside: Bounds | LimitError | None) -> Output:
    """`shown` and `beside` are at the end of the user's limit that fails first, if there is one."""
    question = question_of(settings)
    result = question.bounds()
    assert result is not None
    interval = limit.interval_of(settings, result)
    lines = [
        f"coefficients = {question.given_code}",
        f"result = pw.bounds(coefficients{keywords_code(question.keywords)})",
    ]
    if interval and result.waves:
        facts = headline.facts(shown)
        facts = (
            [facts[0], facts[-1]] if headline.is_couplings(result) else [*limit.other_end(result, interval), facts[-1]]
        )
        signs = positivity.limit_verdict(result)
        top = limit.verdict(result, interval) + markup.facts(facts) + signs
        options: dict[str, Any] = {"limit": settings.limit, "log": settings.log, **positivity.keywords(settings)}
        # The switch changes the plot and not the headline, so it stands with the plot's menu.
        shading = positivity.switch(settings, offered=True) if signs else ""
        menus = "" if headline.is_couplings(result) else controls.group(headline.axes_menu(settings)) + shading
        lines.append(f"energy = result.crossover({settings.limit!r})")
    else:
        top = markup.facts(headline.facts(result)) + _unit_doubt(result) + positivity.verdict(result)
        options, menus = headline.plot_options(result, settings), headline.plot_menus(result, settings)
    arguments = keywords_code(options)
    if isinstance(beside, Bounds) and shown is result:
        other = question.with_option("states", beside.states)
        lines.append(f"other = pw.bounds(coefficients{keywords_code(other.keywords)})")
        arguments, options["beside"] = arguments + ", beside=other", beside
    code = script(*lines, f"figure = pw.plot(result{arguments})")
    figure = drawing.figure(bounds_chart(result, **options), "The bound against the energy, for each channel")
    html = [
        top,
        exchange.notice(settings, question),
        headline.comparison(shown, beside),
        div(div(figure, menus, css="pw-column"), _drivers(shown), css="pw-beside"),
        for_the_page(result.lagrangian.notes, question),
        _method(shown),
        markup.exports(code, figure=True),
    ]
    return Output(result, join(*html), code, result, options, {"limit": _limit_note(settings, result)}, shown)


def _method(result: Bounds) -> str:
    on_scale = not (headline.is_absolute(result) or headline.is_couplings(result))
    counted = _EXCHANGE if result.lagrangian.exchanges else _CONTACT
    return tag("p", _METHOD, counted, _SCALE if on_scale else "", css="pw-about")


def _limit_note(settings: Settings, result: Bounds) -> str:
    if not settings.limit.strip():
        return ""
    if settings.limit_for != settings.subject:
        apply = controls.button("Use it here", "apply", small=True)
        return markup.row(markup.muted("This limit was typed for other terms, and is not used."), apply)
    try:
        read_interval(limit_on(result.lagrangian, settings.limit))
    except InputError as error:
        return markup.alert(str(error))
    if not result.waves:
        return markup.muted("The amplitudes are zero, so this limit is not used. Give the term any other value.")
    return "" if result.coefficient is None else markup.muted("It takes the place of the term's typed coefficient.")


def _unit_doubt(result: Bounds) -> str:
    """A new unit leaves the typed values as they are, so say where they look as if meant in the other one."""
    if headline.has_small_values(result):
        words, other = "These values are small for TeV units. ", "GeV"
    elif result.unit == "GeV" and 0 < result.sqrt_s_max < _LOW_ENERGY and not result.lagrangian.absolute:
        words, other = "These values are large for GeV units. ", "TeV"
    else:
        return ""
    return markup.notice(words, controls.button(f"Read them in {other}", f"unit:{other}", small=True))


@lru_cache(maxsize=4)
def _drivers(result: Bounds) -> str:
    entries = {entry.key: entry for entry in result.lagrangian.entries}
    if len(result.lagrangian.bounded) < 2 or not result.waves:
        return ""
    shares = list(result.drivers().items())
    largest = sorted(shares, key=lambda each: -abs(each[1]))[:_DRIVERS]
    shown = [each for each in shares if each in largest and abs(each[1]) >= 5e-4]
    scale, rows = max(abs(share) for _, share in shown), []
    for key, share in shown:
        term = entries[key].term
        spelled = isinstance(term, Operator) and term_coefficient(term, "")
        name = markup.math(short_latex(term)) + (markup.muted(f" {term.label}") if spelled else "")
        kind = "pw-share pw-against" if share < 0 else "pw-share"
        bar = span(css=kind, style=f"width:{100 * abs(share) / scale:.0f}%")
        rows.append(tag("li", span(name), span(f"{share:.1%}".replace("-", "−")), bar))
    rest = (
        [f"The rest, {markup.plural(len(shares) - len(shown), 'term')}, has {abs(1 - sum(x for _, x in shown)):.1%}."]
        if len(shares) > len(shown)
        else []
    )
    if any(share < 0 for _, share in shown):
        rest.append("A negative share interferes destructively.")
    return div(tag("h3", "What drives it"), tag("ol", *rows, css="pw-drivers"), markup.remarks(rest))
