"""The panel that shows the J-subspaces."""

from collections import defaultdict
from functools import lru_cache, partial
from itertools import combinations
from typing import Any

from ...kernel.waves.jbasis import JBasis, j_basis
from ...plots import plot
from ...support.progress import track
from .. import bases, markup
from ..bases import PAGE
from ..panel import Output, Panel, drawn
from ..settings import Settings

_UNFOLDED = 16  # the largest Y-basis whose W² is written out


class SubspacesPanel(Panel):
    name, title, lane = "subspaces", "J-subspaces", "basis"
    about = (
        "The amplitudes sorted by the angular momentum <i>J</i> of the incoming pair. With three or more final "
        "particles several waves share one <i>J</i>, and the metric <i>g</i> holds their overlaps over phase space."
    )
    reads = ("helicities", "derivatives", "incoming", "spin")

    def _build(self) -> list[Any]:
        self._pages: dict[str, int] = {}
        return []

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        if before is None or bases.basis_code(before) != bases.basis_code(settings):
            self._pages = {}

    def _on_page(self, spin: str, page: str) -> None:
        self._pages[spin] = int(page)
        self._refresh()

    def _on_channel(self, a: str, b: str) -> None:
        self._state.change(incoming=(int(a), int(b)), order="", pair=())

    def _compute(self, settings: Settings) -> Output:
        basis, chosen = bases.basis_of(settings), bases.chosen(settings)
        shown = {j: markup.page_range(self._pages.get(str(j), 0), PAGE, len(space)) for j, space in basis.items()}
        sections = ""
        for spin, space in basis.items():
            waves = "".join(bases.wave(space, k) for k in shown[spin])
            pager = markup.pager(f"page:{spin}", shown[spin].start // PAGE, PAGE, len(space), "waves")
            sections += (
                f'<section class="pw-space"><h3>{markup.spin(spin)}</h3>'
                f"<div>{waves}{pager}</div><div>{bases.metric(space, shown[spin])}</div></section>"
            )
        figure = partial(plot, chosen, waves=shown[chosen.J])
        code = (
            f"import pwexplore as pw\n\nresult = {bases.basis_code(settings)}\n"
            "metrics = {J: result[J].metric for J in result}\n"
            f"figure = pw.plot(result[{str(chosen.J)!r}], waves={shown[chosen.J]})\n"
        )
        html = [
            sections,
            markup.spin_buttons(basis.degeneracies, chosen.J),
            drawn(figure, f"Overlaps and shapes of the waves with J = {chosen.J}"),
            "<h3>Waves in every channel</h3>",
            _channels(settings, basis),
            markup.fold("Y-basis and W²", _y_basis(basis)),
            markup.exports(code, figure=True),
        ]
        return Output(basis, "".join(html), code, figure)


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
            markup.button(
                f"{a} {b}", f"channel:{a}:{b}", "pw-small pw-choice", aria_pressed=str((a, b) == current).lower()
            )
            for a, b in pairs
        )
        rows.append([markup.row(*buttons), *(str(spectrum.get(spin, markup.muted("–"))) for spin in spins)])
    return markup.table(["Incoming pair", *map(markup.spin, spins)], rows, "pw-counts")


def _y_basis(basis: JBasis) -> str:
    size = len(basis.y_basis)
    rows = "".join(markup.line(f"Y_{{{k}}} = {each.latex()}") for k, each in enumerate(basis.y_basis[:_UNFOLDED], 1))
    if size > _UNFOLDED:
        return rows + markup.muted(f"Python has all {size} as result.y_basis, and W²/s as result.casimir.")
    meaning = markup.muted("Column k holds the image of the k-th amplitude. The eigenvalues are −J(J+1).")
    matrix = markup.matrix(r"\frac{W^2}{s}", basis.casimir)
    return f'<div class="pw-pair"><div>{rows}</div><div>{matrix}{meaning}</div></div>'
