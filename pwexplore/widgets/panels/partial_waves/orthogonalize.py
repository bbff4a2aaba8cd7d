"""The panel that orthogonalizes one J-subspace, and shows on the amplitude what that is good for."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from markupsafe import Markup

from ....kernel.spinors.amplitude import Amplitude
from ....kernel.waves.strength import StrengthSum
from ....kernel.waves.subspace import FLOAT_NOTE, Subspace
from ....support.errors import InputError
from ...html import controls, markup
from ...html.elements import div, join, tag
from ...html.markup import TableRow
from ...output import Output, script
from ...state.settings import Settings
from . import amplitudes, bases, formulas, sums
from .bases import PAGE
from .frame import AMPLITUDE, PartialWavesPanel

_METHODS = [
    ("eigen", "Eigenvectors of the metric"),
    ("gram-schmidt", "Gram–Schmidt"),
    ("subchannel", "Spin of a final pair"),
]


class OrthogonalizePanel(PartialWavesPanel):
    name, title = "orthogonalize", "Orthogonalize"
    about = Markup(
        "Waves that overlap leave cross terms in the square of your amplitude. On orthogonal ones it is a plain sum "
        "of <i>g</i>|<i>C</i>|² over its coordinates <i>C</i>. The parts change with the method; the total does not."
    )
    reads, inputs = AMPLITUDE, ("order",)
    _page = 0

    def _reset(self, before: Settings | None) -> None:
        self._page = self._state.settings.wave // PAGE

    def _controls(self, settings: Settings) -> str:
        option = ""
        if settings.method == "gram-schmidt":
            option = controls.text("Order", "order", settings.order, hint="1 2 3 …", note=self._note("order"))
        elif settings.method == "subchannel":
            pairs = [(f"{a} {b}", f"{a} and {b}") for a, b in bases.final_pairs(settings)]
            option = controls.menu("Final pair", "pair", " ".join(map(str, bases.final_pair(settings))), pairs)
        return controls.group(controls.menu("Method", "method", settings.method, _METHODS), option)

    def _set_method(self, method: str) -> None:
        if method not in dict(_METHODS):
            raise InputError("The menu has no such method.")
        self._state.move(replace(self._pinned, method=method))

    def _set_order(self, order: str) -> None:
        self._state.move(replace(self._pinned, order=order))

    def _set_pair(self, value: str) -> None:
        self._state.move(replace(self._pinned, pair=tuple(map(int, value.split()))))

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._start()

    def _on_wave(self, position: str) -> None:
        text = amplitudes.wave_text(self._state.settings, int(position))
        self._state.change(wave=int(position), amplitude=text, amplitude_placed=True)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        basis = bases.basis_of(settings)
        if not basis:
            yield Output(
                None, markup.notice("The identical particles admit no wave, so none is left to orthogonalize.")
            )
            return
        before, after = bases.chosen(settings), bases.orthogonal(settings)
        shown = markup.page_range(self._page, PAGE, len(after))
        lines = [f"basis = {bases.basis_code(settings)}", f"result = {bases.orthogonal_code(settings)}"]
        # The waves do not depend on the amplitude, so its error does not hold them back.
        try:
            steps = _steps(settings, shown)
            lines += [amplitudes.amplitude_code(settings), f"before = basis[{str(before.J)!r}].strength_sum(amplitude)"]
            lines.append("after = result.strength_sum(amplitude)")
        except InputError as error:
            steps = markup.notice(f"The amplitude has no coordinates here. {error}") + _waves(after, shown, None)
        metrics = (div(formulas.metric(space, shown)) for space in (before, after))
        html = [
            markup.spin_buttons(basis.degeneracies, before.J),
            steps,
            markup.fold("The metric before and after", div(*metrics, css="pw-pair")),
            markup.exports(script(*lines), figure=False),
        ]
        yield Output(after, join(*html), script(*lines))


@lru_cache(maxsize=32)
def _strength_sum(space: Subspace, value: Amplitude, exact: bool) -> StrengthSum:
    """`exact` tells two amplitudes apart that are equal in value."""
    return space.strength_sum(value)


def _steps(settings: Settings, shown: range) -> Markup:
    """The sum before, the sum after, and the bound."""
    value, after = amplitudes.as_typed(settings), bases.orthogonal(settings)
    by_spin = {spin: _strength_sum(space, value, value.exact) for spin, space in bases.basis_of(settings).items()}
    before = by_spin[after.J]
    if not before.amplitude:
        return amplitudes.zero_notice(settings) + _waves(after, shown, None)
    if before.total:
        parts = _strength_sum(after, value, value.exact)
        overlap = "the waves overlap" if len(after) > 1 else "a single wave, with nothing to overlap"
        steps = _step(f"Before: {overlap}", sums.sum_before(before))
        steps += _step("After: no cross terms", _waves(after, shown, parts), sums.sum_after(parts))
    else:
        steps = markup.notice("The amplitude has no part with ", markup.spin(after.J), ".") + _waves(after, shown, None)
    legs = bases.legs_of(settings)
    if sets := legs.identical(legs.labels):
        whole = markup.line(rf"\mathcal{{A}} = {before.amplitude.latex()}", 8)
        steps = _step(f"Your amplitude, summed over the permutations of {formulas.legs_text(sets)}", whole) + steps
    present = [each for each in by_spin.values() if each.total]
    bound = sums.channel_bound(present, after.J, legs, settings.incoming)
    a, b = sorted(settings.incoming)
    return steps + _step(f"From the total to the bound, with {a} and {b} incoming", bound)


def _step(title: str, *content: str) -> Markup:
    return tag("section", tag("h3", title), *content, css="pw-step")


def _waves(space: Subspace, shown: range, parts: StrengthSum | None) -> Markup:
    head = ["Wave", *(["Spin of the pair"] if space.pair_spins else []), markup.math(r"\tilde{g}")]
    if parts:
        head += [markup.math(r"\tilde{C}"), markup.math(r"\tilde{g}|\tilde{C}|^2")]
    rows = []
    for k in shown:
        cells = [formulas.wave(space, k), *map(_spin_text, space.pair_spins[k : k + 1]), formulas.short(space.norms[k])]
        if parts:
            cells += [formulas.short(parts.coordinates[k]), formulas.short(parts.squares[k])]
        use = controls.button("Use", f"wave:{k}", small=True, name=f"Use wave {k + 1}", tip="Make it the amplitude")
        rows.append(TableRow([*cells, use], action=f"wave:{k}"))
    html = markup.table([*head, ""], rows, "pw-waves pw-tight")
    html += markup.pager("page", shown.start // PAGE, PAGE, len(space), "waves")
    return html if space.exact else html + markup.remarks([FLOAT_NOTE, "The other two methods stay exact."])


def _spin_text(spin: object) -> str:
    return f"{' and '.join(map(str, spin))}, mixed" if isinstance(spin, tuple) else str(spin)
