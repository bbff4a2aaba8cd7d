"""The bar that switches views, and that saves, opens and links the state."""

from typing import Any

import ipywidgets as w
import traitlets

from ..support.errors import InputError
from .html import controls, markup
from .html.elements import div, tag
from .state import storage, uploads
from .state.jobs import explain
from .state.links import link_for
from .state.settings import PAGES, Settings, TermRow
from .state.shared import SharedState
from .view import View, asset

_EXAMPLE = (TermRow(text="phiBox"), TermRow(text="phiD", value="-3"))
_FAILED = {
    "open": "That file was not opened, and nothing has changed.",
    "restore": "The link was not opened, and nothing has changed.",
}


class Header(View):
    """With a single panel it shows nothing but messages. It carries the stylesheet."""

    _css = asset("style.css")
    address = traitlets.Dict().tag(sync=True)  # for `address.js`

    def __init__(self, state: SharedState, in_dashboard: bool, layout: w.Layout) -> None:
        super().__init__(layout, "pw-header")
        self._state, self._in_dashboard = state, in_dashboard

    def follow(self, before: Settings | None) -> None:
        settings = self._state.settings
        with self.hold_sync():
            self.status = ""
            if self._in_dashboard:
                self.controls = _bar(settings.page)
                self._publish(settings)

    def _publish(self, settings: Settings) -> None:
        try:
            code = storage.to_code(settings, draft=True)
        except InputError as error:
            self.status = markup.alert(f"A reload would lose this state. {error}")
        else:
            self.address = {"code": code, "longest": storage.LONGEST_LINK, "cause": self._state.cause}

    def act(self, action: str, *arguments: Any) -> None:
        with self._state.changing():
            try:
                self._state.cause = ""
                getattr(self, f"_on_{action}")(*arguments)
            except Exception as error:
                self.status = markup.alert(f"{_FAILED.get(action, 'Nothing was saved.')} {explain(error)}")

    def _on_page(self, page: str) -> None:
        settings = self._state.settings
        if page == "operators" and settings.terms in ((), Settings.terms):
            # The amplitude that a new explorer holds is one term, and most tabs need two.
            self._state.change(page=page, terms=settings.with_examples(*_EXAMPLE))
        elif page in PAGES:
            self._state.change(page=page)

    def _on_save(self) -> None:
        self.download("pwexplore-state.json", storage.to_file(self._state.settings))

    def _on_open(self, name: str, content: bytes) -> None:
        """A saved state or, failing that, a file of coefficients."""
        if storage.FORMAT.encode() in content.replace(b"\0", b""):  # UTF-16 has zeros between the letters
            self._state.load(storage.from_file(content))
            return
        try:
            row = uploads.file_row(name, content, self._state.settings.names)
        except InputError as error:
            raise InputError(f"It is no saved state of pwexplore, so it was read for coefficients. {error}") from None
        self._state.load(uploads.with_file(self._state.settings, row))

    def _on_restore(self, code: str) -> None:
        """The page hands over the state in its address, on loading and on Back."""
        self._state.load(storage.from_code(code))

    def _on_lost(self) -> None:
        self.status = markup.alert(
            "This address belongs to a state that is too large for one, and opens only in the tab that made it. "
            "Use Save there, and Open here."
        )

    def _on_link(self, address: str, base: str, dashboard: bool) -> None:
        link = link_for(storage.to_query(self._state.settings), address, base, dashboard)
        field = tag("input", readonly="", aria_label="Link to this state", value=link.text, data_copy=1)
        self.status = ""
        self.status = tag("label", markup.muted("Link to this state. " + link.advice), field, css="pw-link")


def _bar(page: str) -> str:
    views = (controls.button(title, f"page:{name}", pressed=name == page) for name, title in PAGES.items())
    tools = controls.button("Save", "save"), controls.upload("Open", "open"), controls.button("Link", "link")
    navigation = tag("nav", *views, css="pw-tabs", aria_label="Views")
    return div(tag("h1", "pwexplore"), navigation, markup.row(*tools), css="pw-bar")
