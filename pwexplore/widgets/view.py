"""HTML made in Python, whose controls call Python."""

from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as w
import traitlets
from markupsafe import Markup, escape

_STATIC = Path(__file__).with_name("static")


def asset(*names: str) -> str:
    return "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in names)


class _Html(traitlets.Unicode):
    """A trait that escapes whatever is not `Markup`."""

    def validate(self, owner: Any, value: Any) -> Markup:
        return escape(value)


class View(anywidget.AnyWidget):
    """A click on `data-act="name:a:b"` calls `act("name", "a", "b")`.

    A new value of `data-set="name"` calls `act("set", "name", value)`, and an upload adds a name and bytes.
    """

    _esm = asset("morph.js", "address.js", "view.js")
    controls = _Html().tag(sync=True)
    status = _Html().tag(sync=True)
    html = _Html().tag(sync=True)
    stale = traitlets.Bool().tag(sync=True)  # dims a result that no longer matches the controls
    shown = traitlets.Bool(True).tag(sync=True)  # within its explorer
    hides = traitlets.Unicode().tag(sync=True)  # a selector for what it hides while it is on the page

    def __init__(self, layout: w.Layout, *css_classes: str) -> None:
        super().__init__(layout=layout, _dom_classes=["pw-view", *css_classes])
        self.on_msg(self._receive)

    def _receive(self, _: Any, content: dict[str, Any], buffers: list[memoryview]) -> None:
        upload = [bytes(buffers[0]) if buffers else b""] if content.get("upload") else []
        try:
            self.act(*content["act"], *upload)
        finally:
            self.send({"done": True})

    def act(self, action: str, *arguments: Any) -> None:
        raise NotImplementedError

    def download(self, name: str, content: bytes) -> None:
        self.send({"download": name}, [content])
