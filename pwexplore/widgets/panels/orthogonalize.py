"""The panel that orthogonalizes one J-subspace and decomposes an amplitude."""

from functools import lru_cache
from itertools import combinations
from typing import Any

import ipywidgets as w
import sympy as sp

from ...kernel.spinors.amplitude import amplitude
from ...kernel.spinors.printing import LATEX, signed_sum
from ...kernel.waves.subspace import FLOAT_NOTE, Subspace
from ...support.errors import InputError
from .. import bases, markup
from ..bases import PAGE
from ..panel import Output, Panel, beside
from ..settings import Settings, Term, positions
from ..view import box, show_if

_METHODS = [
    ("Eigenvectors of the metric", "eigen"),
    ("Gram–Schmidt", "gram-schmidt"),
    ("Spin of a final pair", "subchannel"),
]


class OrthogonalizePanel(Panel):
    name, title, lane = "orthogonalize", "Orthogonalize", "basis"
    about = (
        "New waves of one <i>J</i> whose metric is diagonal, each with its normalisation <i>g</i>. "
        "On them the bound is a plain sum of <i>g</i>|<i>C</i>|² over the coordinates <i>C</i> of an amplitude."
    )
    reads = ("helicities", "derivatives", "incoming", "spin", "method", "order", "pair", "amplitude")

    def _build(self) -> list[Any]:
        self._page = 0
        self._last_decomposition: tuple[Subspace | None, str] = (None, "")
        method = self._bind("method", w.Dropdown(description="Method", options=_METHODS))
        self._order = self._field("order", self._bind("order", w.Text(description="Order", placeholder="1 2 3 …")))
        self._pair = self._watch(w.Dropdown(description="Final pair"), lambda pair: self._state.change(pair=pair))
        typed = self._bind(
            "amplitude", w.Text(description="Amplitude to decompose", placeholder="such as s24, or <14>[45]")
        )
        return [box(method, self._order, self._pair, self._field("amplitude", typed, "pw-wide"))]

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        super()._sync(settings, before)
        if before is None or (bases.basis_code(before), before.spin) != (bases.basis_code(settings), settings.spin):
            self._page = 0
        show_if(self._order, settings.method == "gram-schmidt")
        show_if(self._pair, settings.method == "subchannel")
        self._pair.options = [(f"{a} and {b}", (a, b)) for a, b in _final_pairs(settings)]
        self._pair.value = _pair(settings)

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._refresh()

    def _on_send(self, position: str) -> None:
        assert self._output is not None
        space = self._output.result
        self._bound_alone(str(space.amplitudes[int(position)]), space.particles)

    def _on_typed(self) -> None:
        settings = self._state.settings
        self._bound_alone(settings.amplitude, len(settings.helicities.split()))

    def _bound_alone(self, text: str, particles: int) -> None:
        term = Term("amplitude", text, detail=str(particles), placed=True)
        self._state.change(terms=self._state.settings.with_term(term))

    def _send_button(self, action: str, what: str) -> str:
        button = markup.button("Bound →", action, "pw-small", data_goto="bounds", aria_label=f"Bound {what}")
        return button * ("bounds" in self._state.panels)

    def _compute(self, settings: Settings) -> Output:
        basis, before = bases.basis_of(settings), bases.chosen(settings)
        with beside("order"):
            options = _options(settings, len(before))
        after = _orthogonal(before, settings.method, **options)
        shown = markup.page_range(self._page, PAGE, len(after))
        columns = {
            "Wave": [bases.wave(after, k) for k in shown],
            "Spin of the pair": [str(after.pair_spins[k]) for k in shown if after.pair_spins],
            "Normalisation <i>g</i>": [markup.expression(after.norms[k]) for k in shown],
            "": [self._send_button(f"send:{k}", f"wave {k + 1}") for k in shown],
        }
        columns = {head: cells for head, cells in columns.items() if cells}
        arguments = ", ".join([repr(settings.method), *(f"{key}={value}" for key, value in options.items())])
        code = (
            f"import pwexplore as pw\n\nbasis = {bases.basis_code(settings)}\n"
            f"result = basis[{str(before.J)!r}].orthogonalize({arguments})\n"
        )
        notes, decomposition = {}, ""
        if settings.amplitude.strip():
            # The rest of the panel does not depend on this field, so its error does not hold the rest back.
            try:
                decomposition = self._decomposition(settings, after)
                code += f"coordinates = result.decompose({settings.amplitude!r})\n"
                self._last_decomposition = after, decomposition
            except InputError as error:
                notes["amplitude"] = markup.alert(str(error))
                space, last = self._last_decomposition
                decomposition = f'<div class="pw-stale" inert>{last}</div>' * (space is after)
        html = [
            markup.spin_buttons(basis.degeneracies, before.J),
            f'<p class="pw-notice">{FLOAT_NOTE} The other two methods stay exact.</p>' * (not after.exact),
            markup.table(list(columns), zip(*columns.values(), strict=True), "pw-waves"),
            markup.pager("page", shown.start // PAGE, PAGE, len(after), "waves"),
            f'<div class="pw-pair"><div><h3>Metric before</h3>{bases.metric(before, shown)}</div>'
            f"<div><h3>Metric after</h3>{bases.metric(after, shown)}</div></div>",
            decomposition,
            markup.exports(code, figure=False),
        ]
        return Output(after, "".join(html), code, notes=notes)

    def _decomposition(self, settings: Settings, chosen: Subspace) -> str:
        value, rows = amplitude(settings.amplitude), []
        for spin, plain in bases.basis_of(settings).items():
            space, symbol = (chosen, r"\tilde{B}") if spin == chosen.J else (plain, "B")
            terms = [
                (sp.N(c, 6) if c.has(sp.Float) else c, f"{symbol}_{{{k}}}")
                for k, c in enumerate(space.decompose(value), 1)
                if c
            ]
            rows.append([markup.spin(spin), markup.math(signed_sum(terms, LATEX))])
        heading = markup.row(
            "<h3>Decomposition of</h3>", markup.math(value.latex()), self._send_button("typed", "this amplitude")
        )
        return heading + markup.table(["", ""], rows, "pw-parts")


@lru_cache(maxsize=8)
def _orthogonal(space: Subspace, method: str, **options: Any) -> Subspace:
    return space.orthogonalize(method, **options)


def _final_pairs(settings: Settings) -> list[tuple[int, int]]:
    labels = range(1, len(settings.helicities.split()) + 1)
    return list(combinations([label for label in labels if label not in settings.incoming], 2))


def _pair(settings: Settings) -> tuple[int, ...]:
    pairs, wanted = _final_pairs(settings), tuple(sorted(settings.pair))
    return wanted if wanted in pairs else pairs[0]


def _options(settings: Settings, size: int) -> dict[str, Any]:
    if settings.method == "subchannel":
        return {"pair": _pair(settings)}
    first = positions(settings.order) if settings.method == "gram-schmidt" else None
    if not first:
        return {}
    if len(set(first)) < len(first) or not set(first) <= set(range(size)):
        raise InputError(f"List waves from 1 to {size}, each at most once. The others follow in their own order.")
    return {"order": (*first, *(k for k in range(size) if k not in first))}
