"""What the explorer and a panel share as things to display: a `result` to observe, and a copy of it that is saved.

A notebook saves no widget, only a pointer to one. So a second output holds the last result, and the living widget
hides it.
"""

import os
from typing import Any

import traitlets
from IPython.display import DisplayHandle, display
from markupsafe import Markup

from .html.elements import div, tag
from .output import Output
from .view import View

_WIDGET = "application/vnd.jupyter.widget-view+json"
# JupyterLab puts an error in the place of a widget that has no kernel.
_HIDE_ERROR = Markup(
    "<style>.jp-OutputArea-child:not(:has(.pw, .pw-view)):has(+ .jp-OutputArea-child .pw-saved) {display: none}</style>"
)


def change(owner: Any, name: str, old: Any, new: Any) -> Any:
    """What an observer is told."""
    return traitlets.Bunch(name=name, old=old, new=new, owner=owner, type="change")


class _Result(traitlets.TraitType):
    read_only = True

    def get(self, owner: Any, cls: Any = None) -> Any:
        return owner.main_panel.wait_for_result()


class ShowsResult(traitlets.HasTraits):
    """`result` waits for the work of `main_panel`. After bad input it is the last good one."""

    result: Any = _Result()
    main_panel: Any
    model_id: str
    _announced_result: Any = None
    _saved: Output | None = None
    _handle: DisplayHandle | None = None

    @property
    def code(self) -> str:
        """Python that reproduces `result`."""
        return self.main_panel.output.code if self.result is not None else ""

    def observe(self, handler: Any, names: Any = traitlets.All, type: Any = "change") -> None:
        super().observe(handler, names, type)
        if names is traitlets.All or "result" in ([names] if isinstance(names, str) else names):
            self.main_panel.keep_computing()

    def announce(self) -> None:
        """Tell the observers of a new result, and renew the saved copy."""
        if self._handle and self._saved is not self._panel_to_save().output:
            self._handle.update(self._saved_copy(), raw=True)
        output = self.main_panel.output
        if output and output.result is not self._announced_result:
            old, self._announced_result = self._announced_result, output.result
            self.notify_change(change(self, "result", old, output.result))

    def _panel_to_save(self) -> Any:
        return self.main_panel

    def _carrier(self) -> View:
        """The view that carries the stylesheet."""
        raise NotImplementedError

    def _saved_copy(self) -> dict[str, str]:
        output = self._saved = self._panel_to_save().output
        caption = "The explorer's last result. Run this cell to get its controls."
        if output is None or output.result is None:
            text, body = "", [tag("p", "Run this cell to get the explorer.")]
        else:
            result = output.shown or output.result
            typeset = getattr(result, "_repr_latex_", None)
            text, shown = str(result), div(typeset()) if typeset else tag("pre", str(result))
            # The code says what was asked, which need no longer be what the cell above it sets.
            unfolded = "" if len(output.code) < 1000 else None
            body = [
                tag("p", caption),
                tag("details", tag("summary", "As Python"), tag("pre", output.code), open=unfolded),
                shown,
            ]
        html = div(_HIDE_ERROR, *body, css=f"pw-saved pw-saved-{self.model_id}", style="overflow-x: auto")
        return {"text/html": str(html), "text/plain": text}

    def _ipython_display_(self) -> None:
        pointer = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        display({"text/plain": repr(self), _WIDGET: pointer}, raw=True)
        if "VOILA_BASE_URL" in os.environ:  # a dashboard is never saved
            return
        mark = f".pw-saved-{self.model_id}"
        self._carrier().hides = f"{mark}, .jp-OutputArea-child:has({mark})"
        self._handle = self._handle or DisplayHandle()
        self._handle.display(self._saved_copy(), raw=True)
