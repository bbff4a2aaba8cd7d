"""The tabs under the bound."""

from collections.abc import Iterator

from ...html import controls
from ...output import Output
from ...panel import Panel
from ...state.settings import TABS, Settings


class TabsPanel(Panel):
    name, page, reads = "tabs", "operators", ()

    def _controls(self, settings: Settings) -> str:
        tabs = (controls.button(title, f"tab:{name}", pressed=name == settings.tab) for name, title in TABS.items())
        return f'<div class="pw-tabs" role="group" aria-label="More on these terms">{"".join(tabs)}</div>'

    def _on_tab(self, name: str) -> None:
        self._on_set("tab", name)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        yield Output(None, "")
