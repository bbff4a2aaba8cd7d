"""The tabs under the bound."""

from collections.abc import Iterator

from ...html import controls
from ...html.elements import div
from ...output import Output
from ...panel import Panel
from ...state.settings import TABS, Settings
from .question import shown_tab, uses_symbols


class TabPanel(Panel):
    """What one tab shows. Its name is its key in `TABS`."""

    page = "operators"
    _offers_positivity = False  # where a term has dimension 8

    def _is_shown(self, settings: Settings) -> bool:
        return super()._is_shown(settings) and (not self._in_dashboard or shown_tab(settings) == self.name)


class TabBar(Panel):
    name, page, reads = "tabs", "operators", ()

    def _controls(self, settings: Settings) -> str:
        shown, symbols = shown_tab(settings), uses_symbols(settings)
        tabs = (
            controls.button(title, f"tab:{name}", pressed=name == shown, enabled=not (symbols and name == "waves"))
            for name, title in TABS.items()
        )
        return div(*tabs, css="pw-tabs", role="group", aria_label="More on these terms")

    def _on_tab(self, name: str) -> None:
        self._on_set("tab", name)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        yield Output(None, "")
