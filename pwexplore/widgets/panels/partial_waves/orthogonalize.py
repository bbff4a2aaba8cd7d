"""The panel that orthogonalizes one J-subspace and decomposes an amplitude."""

from collections.abc import Iterator

import sympy as sp
from markupsafe import Markup

from ....kernel.spinors.amplitude import amplitude
from ....kernel.spinors.printing import LATEX, signed_sum
from ....kernel.waves.subspace import FLOAT_NOTE, Subspace
from ....support.errors import InputError
from ...html import controls, markup
from ...html.elements import div, join, span, tag
from ...html.markup import TableRow
from ...output import Output, script
from ...panel import Panel
from ...state.settings import Settings
from . import bases
from .bases import PAGE

_METHODS = [
    ("eigen", "Eigenvectors of the metric"),
    ("gram-schmidt", "Gram–Schmidt"),
    ("subchannel", "Spin of a final pair"),
]


class OrthogonalizePanel(Panel):
    name, title, page = "orthogonalize", "Orthogonalize", "waves"
    about = Markup(
        "New waves of one <i>J</i> whose metric is diagonal, each with its normalisation <i>g</i>. "
        "On them the bound is a plain sum of <i>g</i>|<i>C</i>|² over the coordinates <i>C</i> of an amplitude."
    )
    reads = ("helicities", "derivatives", "incoming", "spin", "method", "order", "pair", "wave", "amplitude")
    inputs = ("order",)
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

    def _set_pair(self, value: str) -> None:
        self._state.change(pair=tuple(map(int, value.split())))

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._start()

    def _on_wave(self, position: str) -> None:
        self._state.change(wave=int(position), amplitude="")

    def _compute(self, settings: Settings) -> Iterator[Output]:
        basis, before, after = bases.basis_of(settings), bases.chosen(settings), bases.orthogonal(settings)
        shown = markup.page_range(self._page, PAGE, len(after))
        lines = [f"basis = {bases.basis_code(settings)}", f"result = {bases.orthogonal_code(settings)}"]
        decomposition = ""
        if settings.amplitude.strip():
            # The rest of the panel does not depend on the amplitude, so its error does not hold the rest back.
            try:
                decomposition = _decomposition(settings, after)
                lines.append(f"coordinates = result.decompose({settings.amplitude!r})")
            except InputError as error:
                decomposition = markup.remarks([f"The amplitude has no decomposition. {error}"])
        html = [
            markup.spin_buttons(basis.degeneracies, before.J),
            "" if after.exact else markup.notice(f"{FLOAT_NOTE} The other two methods stay exact."),
            self._waves(settings, after, shown),
            markup.pager("page", shown.start // PAGE, PAGE, len(after), "waves"),
            div(
                div(tag("h3", "Metric before"), bases.metric(before, shown)),
                div(tag("h3", "Metric after"), bases.metric(after, shown)),
                css="pw-pair",
            ),
            decomposition,
            markup.exports(script(*lines), figure=False),
        ]
        yield Output(after, join(*html), script(*lines))

    def _waves(self, settings: Settings, space: Subspace, shown: range) -> str:
        plotted = None if settings.amplitude.strip() else bases.chosen_wave(settings)
        rows = []
        for k in shown:
            norm = space.norms[k] if space.exact else space.norms[k].evalf(5)
            cells = [bases.wave(space, k), *map(str, space.pair_spins[k : k + 1]), markup.expression(norm)]
            if not self._in_dashboard:
                rows.append(TableRow(cells))
                continue
            plot = controls.button("Plot", f"wave:{k}", small=True, name=f"Plot wave {k + 1}", pressed=k == plotted)
            rows.append(TableRow([*cells, plot], "pw-chosen" if k == plotted else "", f"wave:{k}"))
        head = ["Wave", *(["Spin of the pair"] if space.pair_spins else []), Markup("Normalisation <i>g</i>")]
        return markup.table([*head, ""] if self._in_dashboard else head, rows, "pw-waves")


def _decomposition(settings: Settings, chosen: Subspace) -> str:
    value, rows = amplitude(settings.amplitude), []
    for spin, plain in bases.basis_of(settings).items():
        space, symbol = (chosen, r"\tilde{B}") if spin == chosen.J else (plain, "B")
        terms = [
            (sp.N(c, 6) if c.has(sp.Float) else c, f"{symbol}_{{{k}}}")
            for k, c in enumerate(space.decompose(value), 1)
            if c
        ]
        rows.append(TableRow([markup.spin(spin), markup.math(signed_sum(terms, LATEX))]))
    heading = markup.row(tag("h3", "Decomposition of"), span(markup.math(value.latex())))
    return heading + markup.table(["", ""], rows, "pw-parts")
