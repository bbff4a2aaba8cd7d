"""The panel that lists the waves of the bound, and opens their tables."""

from collections.abc import Iterator
from functools import lru_cache

from markupsafe import Markup

from ....unitarity.results.bound.bounds import Bounds
from ....unitarity.results.bound.waves import Wave, folded
from ...html import controls, markup
from ...html.markup import TableRow
from ...output import Output
from ...state.settings import Settings
from .. import wave_table
from . import limit
from .question import PHYSICS
from .tabs import TabPanel

_PAGE = 8


class WavesPanel(TabPanel):
    name = "waves"
    about = Markup("Each wave with its conjugate, the strongest first. In a strength, <i>s</i> is in TeV².")
    reads = (*PHYSICS, *limit.SETTINGS, "opened")
    _page: int | None = None  # None for the page with the open row

    def _reset(self, before: Settings | None) -> None:
        if before is None or any(getattr(before, name) != getattr(self._state.settings, name) for name in PHYSICS):
            self._page = None

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._start()

    def _on_open(self, position: str, page: str) -> None:
        self._page = int(page)
        self._state.change(opened=int(position))

    def _compute(self, settings: Settings) -> Iterator[Output]:
        question = limit.shown_question(settings)
        result = question.bounds()
        if result is None or not result.waves:
            yield Output(result, markup.remarks(["There are no waves to list."]))
            return
        groups = _folded(result)
        opened = result.waves[settings.opened] if 0 <= settings.opened < len(result.waves) else None
        place = next((k for k, group in enumerate(groups) if opened in group), 0)
        shown = markup.page_range(place // _PAGE if self._page is None else self._page, _PAGE, len(groups))
        page, rows = shown.start // _PAGE, []
        for k in shown:
            is_open = opened in groups[k]
            wave = opened if opened and is_open else groups[k][0]
            action = f"open:{-1 if is_open else result.waves.index(wave)}:{page}"
            name = f"Gauge components of wave {k + 1}"
            toggle = controls.button("▾" if is_open else "▸", action, small=True, name=name, expanded=is_open)
            rows.append(
                TableRow([toggle, *wave_table.cells(result, wave, "and its conjugate" if len(groups[k]) > 1 else "")])
            )
            if is_open:
                rows.append(TableRow([wave_table.components(wave)], "pw-span"))
        html = markup.table(["", *wave_table.HEAD], rows, "pw-listed")
        html += markup.pager("page", page, _PAGE, len(groups), "waves")
        where = [] if question.factor is None else ["These waves are for the end of your limit that fails first."]
        yield Output(result, markup.remarks(where) + html)


@lru_cache(maxsize=4)
def _folded(result: Bounds) -> list[list[Wave]]:
    return folded(result.waves)
