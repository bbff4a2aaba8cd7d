"""The panel that shows the J-subspaces."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, zip_longest
from typing import Any

from markupsafe import Markup

from ....kernel.spinors.brackets import Pair
from ....kernel.waves.jbasis import JBasis, j_basis
from ....support.progress import track
from ...html import controls, markup
from ...html.elements import div, join, tag
from ...html.markup import TableRow
from ...output import Output, script
from ...state.settings import Settings
from ...state.shared import SharedState
from . import bases, formulas
from .bases import PAGE
from .frame import PROCESS, PartialWavesPanel
from .pictures import subspace_pictures

_UNFOLDED = 16  # the largest Y-basis that is written out whole


class SubspacesPanel(PartialWavesPanel):
    name, title = "subspaces", "J-subspaces"
    about = Markup(
        "The amplitudes sorted by the angular momentum <i>J</i> of the incoming pair. With three or more final "
        "particles several waves share one <i>J</i>, and the metric <i>g</i> holds their overlaps over phase space."
    )
    reads = (*PROCESS, "spin")

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(state, in_dashboard)
        self._pages: dict[str, int] = {}

    def _reset(self, before: Settings | None) -> None:
        if before is None or any(getattr(before, name) != getattr(self._state.settings, name) for name in PROCESS):
            self._pages = {}

    def _on_page(self, spin: str, page: str) -> None:
        self._pages[spin] = int(page)
        self._start()

    def _compute(self, settings: Settings) -> Iterator[Output]:
        basis = bases.basis_of(settings)
        folds = markup.fold("Waves in every channel", _channels(settings, basis))
        folds += markup.fold("Y-basis and W²", _y_basis(basis))
        if not basis:
            code = script(f"result = {bases.basis_code(settings)}")
            yield Output(basis, _admitted(settings, basis) + folds, code)
            return
        chosen = bases.chosen(settings)
        shown = markup.page_range(self._pages.get(str(chosen.J), 0), PAGE, len(chosen))
        code = script(
            f"result = {bases.basis_code(settings)}",
            "metrics = {J: result[J].metric for J in result}",
            f"figure = pw.plot(result[{str(chosen.J)!r}], waves={shown})",
        )
        sections = []
        for spin, space in basis.items():
            rows = markup.page_range(self._pages.get(str(spin), 0), PAGE, len(space))
            waves = (formulas.wave(space, k) for k in rows)
            pager = markup.pager(f"page:{spin}", rows.start // PAGE, PAGE, len(space), "waves")
            # A large basis shows one J at a time.
            if space is chosen or len(basis.y_basis) <= _UNFOLDED:
                parts = tag("h3", markup.spin(spin)), div(*waves, pager), div(formulas.metric(space, rows))
                sections.append(tag("section", *parts, css="pw-space"))
        html = [
            markup.spin_buttons(basis.degeneracies, chosen.J),
            _admitted(settings, basis),
            div(*sections),
            subspace_pictures(chosen, shown),
            folds,
            markup.exports(code, figure=True),
        ]
        yield Output(basis, join(*html), code, chosen, {"waves": shown})


def _admitted(settings: Settings, basis: JBasis) -> Markup:
    """What identical particles take away."""
    legs = bases.legs_of(settings)
    finals = [label for label in legs.labels if label not in settings.incoming]
    sets = legs.identical(settings.incoming) + legs.identical(finals)
    if not sets:
        return Markup()
    rules = (
        f"{'anti' if legs.twice[each[0] - 1] % 2 else ''}symmetric in {formulas.legs_text([each])}" for each in sets
    )
    kept = sum(basis.degeneracies.values()) or "none"
    return markup.notice(
        f"Identical particles admit {kept} of the {markup.plural(len(basis.y_basis), 'wave')}: "
        f"a wave must be {', and '.join(rules)}."
    )


@lru_cache(maxsize=256)
def _degeneracies(helicities: str, derivatives: int, pair: Pair, species: tuple[str, ...] | None) -> dict[Any, int]:
    return j_basis(helicities, derivatives, pair, species).degeneracies


def _channels(settings: Settings, basis: JBasis) -> str:
    # Pairs of the same particles differ by a relabelling, so they share a spectrum.
    legs, alike = bases.legs_of(settings), defaultdict(list)
    kinds = dict(zip(legs.labels, zip_longest(legs.twice, legs.names, fillvalue=""), strict=True))
    for a, b in combinations(legs.labels, 2):
        alike[frozenset([kinds[a], kinds[b]])].append((a, b))
    current, spectra = tuple(sorted(settings.incoming)), []
    for pairs in track("Counting waves in other channels", alike.values()):
        if current in pairs:
            spectra.append(basis.degeneracies)
        else:
            spectra.append(_degeneracies(settings.helicities, settings.derivatives, pairs[0], basis.species))
    spins = sorted({spin for spectrum in spectra for spin in spectrum})
    rows = []
    for pairs, spectrum in zip(alike.values(), spectra, strict=True):
        buttons = (
            controls.button(f"{a} {b}", f"channel:{a}:{b}", small=True, pressed=(a, b) == current) for a, b in pairs
        )
        counts = (str(spectrum[spin]) if spin in spectrum else markup.muted("–") for spin in spins)
        rows.append(TableRow([markup.row(*buttons), *counts]))
    return markup.table(["Incoming pair", *map(markup.spin, spins)], rows, "pw-counts")


def _y_basis(basis: JBasis) -> str:
    size = len(basis.y_basis)
    rows = join(*(markup.line(f"Y_{{{k}}} = {each.latex()}") for k, each in enumerate(basis.y_basis[:_UNFOLDED], 1)))
    if size > _UNFOLDED:
        return rows + markup.muted(f"Python has all {size} as result.y_basis, and W²/s as result.casimir.")
    meaning = markup.muted("Column k holds the image of the k-th amplitude. The eigenvalues are −J(J+1).")
    matrix = markup.matrix(r"\frac{W^2}{s}", basis.casimir)
    return div(div(rows), div(matrix, meaning), css="pw-pair")
