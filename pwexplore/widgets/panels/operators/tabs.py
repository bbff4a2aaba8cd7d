"""The tabs under the bound."""

from collections.abc import Iterator

from ...html import controls
from ...html.elements import div
from ...output import Output
from ...panel import Panel
from ...state.settings import TABS, Settings


class TabsPanel(Panel):
    name, page, reads = "tabs", "operators", ()

    def _controls(self, settings: Settings) -> str:
        tabs = (controls.button(title, f"tab:{name}", pressed=name == settings.tab) for name, title in TABS.items())
        return div(*tabs, css="pw-tabs", role="group", aria_label="More on these terms")

    def _on_tab(self, name: str) -> None:
        self._on_set("tab", name)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        yield Output(None, "")
