"""The panel that shows the bound on the terms, and what drives it."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from markupsafe import Markup

from ....coefficients.labels import short_latex, term_coefficient
from ....coefficients.measured import read_limit
from ....plots.bounds import bounds_chart
from ....support.errors import InputError, LimitError
from ....unitarity.results.bounds import Bounds
from ...html import controls, drawing, markup
from ...html.elements import div, join, span, tag
from ...output import Output, keywords_code, script
from ...panel import Panel
from ...state.settings import Settings
from .. import headline
from . import rows as terms

_DRIVERS = 6
_NOTES = 6
_SYMBOLS = "The coefficients hold symbols, so the bound is a set of inequalities. Give numbers to see Λ."


class BoundsPanel(Panel):
    name, title, page = "bounds", "The bound", "operators"
    about = Markup(
        "The largest eigenvalue of <i>T</i>†<i>T</i>, the strength, must stay below 1; for a 2 → 2 wave that is "
        "|Re <i>a</i>| ≤ ½. Only massless contact amplitudes count, "
        "and <i>C</i>&nbsp;=&nbsp;<i>c</i>/Λ<sup><i>d</i>−4</sup>."
    )
    reads = (*terms.PHYSICS, *headline.PLOT, "limit", "limit_for")
    inputs = ("limit",)

    def _controls(self, settings: Settings) -> str:
        used = [each for each in settings.terms if each.in_use]
        single = len(used) < 2 and all(each.kind != "wcxf" for each in used)
        label = "Your limit on |C|" if single else "Your limit on the common factor"
        hint = "a measured size, or an interval such as [-0.5, 1.2]"
        return controls.text(label, "limit", settings.limit, hint=hint, note=self._note("limit"), css_class="pw-limit")

    def _set_view(self, view: str) -> None:
        self._state.change(**headline.view_changes(view))

    def _set_limit(self, text: str) -> None:
        self._state.change(limit=text, limit_for=self._state.settings.subject)

    def _on_apply(self) -> None:
        self._set_limit(self._state.settings.limit)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        result = terms.solved(settings)
        if result is None:
            yield Output(None, markup.notice(_SYMBOLS if terms.has_symbols(settings) else terms.EMPTY))
            return
        other = "pairs" if settings.states == "all" else "all"
        wanted = other == "pairs" or headline.can_widen(result)
        if not (wanted and terms.is_solved(settings, other)):
            yield _page(settings, result, None)
        if wanted:
            try:
                beside: Bounds | LimitError | None = terms.solved(settings, other)
            except LimitError as error:
                beside = error
            yield _page(settings, result, beside)


def _page(settings: Settings, result: Bounds, beside: Bounds | LimitError | None) -> Output:
    options, facts, notes = headline.plot_options(result, settings), headline.facts(result), {}
    if settings.limit.strip() and settings.limit_for != settings.subject:
        apply = controls.button("Use it here", "apply", small=True)
        notes["limit"] = markup.row(markup.muted("This limit was typed for other terms, and is not used."), apply)
    elif settings.limit.strip():
        try:
            facts += _limit_facts(result, settings.limit)
            options |= {"limit": settings.limit} if options.get("view") == "coefficient" else {}
        except InputError as error:
            notes["limit"] = markup.alert(str(error))
    shared = terms.options_of(settings)
    lines = [
        f"coefficients = {terms.coefficients_code(settings)}",
        f"result = pw.bounds(coefficients{keywords_code(shared)})",
    ]
    arguments = keywords_code(options)
    if isinstance(beside, Bounds):
        lines.append(f"other = pw.bounds(coefficients{keywords_code(shared | {'states': beside.states})})")
        arguments, options["beside"] = arguments + ", beside=other", beside
    code = script(*lines, f"figure = pw.plot(result{arguments})")
    remarks = terms.for_the_page(result.lagrangian.notes)
    if len(remarks) > _NOTES:
        remarks = [*remarks[: _NOTES - 1], remarks[-1], "The downloads hold all notes."]
    figure = drawing.figure(bounds_chart(result, **options), "The bound against the energy, for each channel")
    html = [
        markup.facts(facts),
        headline.comparison(result, beside),
        div(div(figure, headline.plot_menus(result, settings), css="pw-column"), _drivers(result), css="pw-beside"),
        markup.remarks(remarks) if remarks else "",
        markup.exports(code, figure=True),
    ]
    return Output(result, join(*html), code, result, options, notes)


def _limit_facts(result: Bounds, limit: str) -> list[headline.Fact]:
    crossing, ends = result.crossover(limit), read_limit(limit)
    name = "Your limit is the stronger" if len(ends) == 1 else "Your whole interval is the stronger"
    if 0 < crossing < np.inf:
        return [(f"{name} below", headline.energy(crossing))]
    return [(name, "at every energy" if crossing else "at no energy")]


@lru_cache(maxsize=4)
def _drivers(result: Bounds) -> str:
    entries = {entry.key: entry for entry in result.lagrangian.entries}
    if len(entries) < 2 or not result.waves:
        return ""
    shares = list(result.drivers().items())
    largest = sorted(shares, key=lambda each: -abs(each[1]))[:_DRIVERS]
    shown = [each for each in shares if each in largest and abs(each[1]) >= 5e-4]
    scale, rows = max(abs(share) for _, share in shown), []
    for key, share in shown:
        term = entries[key].term
        name = markup.math(short_latex(term)) + (markup.muted(f" {term.label}") if term_coefficient(term, "") else "")
        kind = "pw-share pw-against" if share < 0 else "pw-share"
        bar = span(css=kind, style=f"width:{100 * abs(share) / scale:.0f}%")
        rows.append(tag("li", span(name), span(f"{share:.1%}".replace("-", "−")), bar))
    rest = (
        [f"The other {len(shares) - len(shown):,} add up to {abs(1 - sum(x for _, x in shown)):.1%} in size."]
        if len(shares) > len(shown)
        else []
    )
    if any(share < 0 for _, share in shown):
        rest.append("A negative share interferes destructively.")
    return div(tag("h3", "What drives it"), tag("ol", *rows, css="pw-drivers"), markup.remarks(rest))
