"""The panel that shows the J-subspaces."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any

from markupsafe import Markup

from ....kernel.waves.jbasis import JBasis, j_basis
from ....support.progress import track
from ...html import controls, markup
from ...html.elements import div, join, tag
from ...html.markup import TableRow
from ...output import Output, script
from ...panel import Panel
from ...state import changes
from ...state.settings import Settings
from ...state.shared import SharedState
from . import bases
from .bases import PAGE
from .pictures import subspace_pictures

_UNFOLDED = 16  # the largest Y-basis that is written out whole


class SubspacesPanel(Panel):
    name, title, page = "subspaces", "J-subspaces", "waves"
    about = Markup(
        "The amplitudes sorted by the angular momentum <i>J</i> of the incoming pair. With three or more final "
        "particles several waves share one <i>J</i>, and the metric <i>g</i> holds their overlaps over phase space."
    )
    reads = ("helicities", "derivatives", "incoming", "spin")

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(state, in_dashboard)
        self._pages: dict[str, int] = {}

    def _reset(self, before: Settings | None) -> None:
        if before is None or bases.basis_code(before) != bases.basis_code(self._state.settings):
            self._pages = {}

    def _on_page(self, spin: str, page: str) -> None:
        self._pages[spin] = int(page)
        self._start()

    def _on_channel(self, a: str, b: str) -> None:
        self._state.move(changes.with_channel(self._state.settings, (int(a), int(b))))

    def _compute(self, settings: Settings) -> Iterator[Output]:
        basis, chosen = bases.basis_of(settings), bases.chosen(settings)
        shown = markup.page_range(self._pages.get(str(chosen.J), 0), PAGE, len(chosen))
        code = script(
            f"result = {bases.basis_code(settings)}",
            "metrics = {J: result[J].metric for J in result}",
            f"figure = pw.plot(result[{str(chosen.J)!r}], waves={shown})",
        )
        sections = []
        for spin, space in basis.items():
            rows = markup.page_range(self._pages.get(str(spin), 0), PAGE, len(space))
            waves = (bases.wave(space, k) for k in rows)
            pager = markup.pager(f"page:{spin}", rows.start // PAGE, PAGE, len(space), "waves")
            # A large basis shows one J at a time.
            if space is chosen or len(basis.y_basis) <= _UNFOLDED:
                parts = tag("h3", markup.spin(spin)), div(*waves, pager), div(bases.metric(space, rows))
                sections.append(tag("section", *parts, css="pw-space"))
        html = [
            markup.spin_buttons(basis.degeneracies, chosen.J),
            div(*sections),
            subspace_pictures(chosen, shown),
            markup.fold("Waves in every channel", _channels(settings, basis)),
            markup.fold("Y-basis and W²", _y_basis(basis)),
            markup.exports(code, figure=True),
        ]
        yield Output(basis, join(*html), code, chosen, {"waves": shown})


@lru_cache(maxsize=256)
def _degeneracies(helicities: str, derivatives: int, pair: tuple[int, int]) -> dict[Any, int]:
    return j_basis(helicities, derivatives, pair).degeneracies


def _channels(settings: Settings, basis: JBasis) -> str:
    # Pairs with the same helicities differ by a relabelling, so they share a spectrum.
    alike = defaultdict(list)
    for pair in combinations(range(1, len(basis.helicities) + 1), 2):
        alike[tuple(sorted(basis.helicities[label - 1] for label in pair))].append(pair)
    current = tuple(sorted(settings.incoming))
    spectra = [
        basis.degeneracies if current in pairs else _degeneracies(settings.helicities, settings.derivatives, pairs[0])
        for pairs in track("Counting waves in other channels", alike.values())
    ]
    spins = sorted({spin for spectrum in spectra for spin in spectrum})
    rows = []
    for pairs, spectrum in zip(alike.values(), spectra, strict=True):
        buttons = (
            controls.button(f"{a} {b}", f"channel:{a}:{b}", small=True, pressed=(a, b) == current) for a, b in pairs
        )
        rows.append(
            TableRow(
                [
                    markup.row(*buttons),
                    *(str(spectrum[spin]) if spin in spectrum else markup.muted("–") for spin in spins),
                ]
            )
        )
    return markup.table(["Incoming pair", *map(markup.spin, spins)], rows, "pw-counts")


def _y_basis(basis: JBasis) -> str:
    size = len(basis.y_basis)
    rows = join(*(markup.line(f"Y_{{{k}}} = {each.latex()}") for k, each in enumerate(basis.y_basis[:_UNFOLDED], 1)))
    if size > _UNFOLDED:
        return rows + markup.muted(f"Python has all {size} as result.y_basis, and W²/s as result.casimir.")
    meaning = markup.muted("Column k holds the image of the k-th amplitude. The eigenvalues are −J(J+1).")
    matrix = markup.matrix(r"\frac{W^2}{s}", basis.casimir)
    return div(div(rows), div(matrix, meaning), css="pw-pair")
