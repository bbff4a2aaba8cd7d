"""The explorer: its panels, and the bar that saves and restores their state."""

import os
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..plots import plot
from ..support.errors import InputError, quote
from ..support.limits import limit, limits
from ..unitarity.region import region
from . import bases, markup, storage
from .jobs import explain
from .panel import Panel, drawn
from .panels.bounds import BoundsPanel
from .panels.orthogonalize import OrthogonalizePanel
from .panels.process import ProcessPanel
from .panels.region import RegionPanel
from .panels.subspaces import SubspacesPanel
from .settings import Settings, checked
from .state import State
from .view import View, static, stylesheet

PANELS = {each.name: each for each in (ProcessPanel, SubspacesPanel, OrthogonalizePanel, BoundsPanel, RegionPanel)}
_FIRST_WAIT = 3.0  # seconds, so that the page opens with its results
_LINK = '<label class="pw-link">Link to this state<input readonly data-query="{}"></label>'
_CREDIT = (
    'The method is that of Degrande, Li and Xu, <a href="https://arxiv.org/abs/2511.15524" target="_blank" '
    'rel="noopener">arXiv:2511.15524</a>. Please cite it with any result from here.'
)


class Explorer(w.Box):
    """The dashboard, or one panel of it. `panels` maps the name of each panel to its widget."""

    def __init__(self, settings: Settings, only: str | None, problem: str = "") -> None:
        super().__init__(_dom_classes=["pw", "tex2jax_ignore", "mathjax_ignore"])
        self._state = State(settings)
        # Two panels take their process from the first, so it comes with them.
        names = [*["process"] * (only in ("subspaces", "orthogonalize")), only] if only else list(PANELS)
        self.panels: dict[str, Panel] = {name: PANELS[name](self._state) for name in names}
        self._main = self.panels[only or "bounds"]
        self._message = View(self._act, markup.alert(problem))
        top = [] if only else [View(self._act, _header(), "pw-header")]
        bottom = [] if only else [static(_CREDIT, "pw-footer")]
        self.children = [static(stylesheet(), "pw-hidden"), *top, self._message, *self.panels.values(), *bottom]
        self._state.publish(settings, None)
        self._state.listeners.append(lambda _: setattr(self._message, "html", ""))
        self._state.settle(_FIRST_WAIT)

    @property
    def result(self) -> Any:
        """The result of the one panel shown or, for the whole dashboard, the bounds."""
        return self._main.result

    @property
    def code(self) -> str:
        """Python that reproduces `result`."""
        return self._main.code

    def update(self, **settings: Any) -> None:
        """Change settings from Python, as in `app.update(derivatives=4)`."""
        self._state.load(storage.merged(self._state.settings, settings))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the state to a file, which `pwexplore.explorer(state=path)` and the Open button restore."""
        Path(path).write_bytes(storage.to_file(self._state.settings))

    def link(self) -> str:
        """The query that restores the state, to put after the address of a dashboard."""
        return "?" + storage.to_query(self._state.settings)

    def _act(self, action: str, *arguments: Any) -> None:
        try:
            with limits(**self._state.sizes):
                if action == "save":
                    self._message.download("pwexplore-state.json", storage.to_file(self._state.settings))
                elif action == "link":
                    query = storage.to_query(self._state.settings)
                    self._message.html = _LINK.format(query)
                else:
                    self._state.load(storage.from_file(arguments[1]))
        except Exception as error:
            failed = "That file was not opened, and nothing has changed." if action == "open" else "Nothing was saved."
            self._message.html = markup.alert(f"{failed} {explain(error)}")


def _header() -> str:
    links = (f'<button type="button" data-goto="{name}">{panel.title}</button>' for name, panel in PANELS.items())
    tools = markup.row(markup.button("Save", "save"), markup.upload("Open", "open"), markup.button("Link", "link"))
    return (
        "<div><h1>pwexplore</h1>"
        "<p class='pw-about'>Partial-wave unitarity bounds from 2 → <i>N</i> scattering</p></div>"
        f'<nav aria-label="Panels">{"".join(links)}</nav>{tools}'
    )


def explorer(panel: str | None = None, *, state: Any = None, **changes: Any) -> Explorer:
    if panel is not None and panel not in list(PANELS):
        raise InputError(f"There is no panel {quote(panel)}. The panels are {', '.join(PANELS)}.")
    settings, problem = storage.merged(Settings() if state is None else _stored(state), changes), ""
    if state is None and panel is None:
        # Voilà hands the page's query to the kernel in this variable.
        try:
            settings = storage.from_query(os.environ.get("QUERY_STRING", "")) or settings
        except InputError as error:
            problem = f"The link was not opened, so this is the usual first example. {error}"
    return Explorer(settings, panel, problem)


def warm_up() -> None:
    """Build the parsers, fonts and group tables that a first page needs. It makes no widget."""
    settings = checked(Settings())
    drawn(lambda: plot(bases.chosen(settings)), "")
    region(settings.x, settings.y, settings.energy, flavour=settings.flavour)


def _stored(state: Any) -> Settings:
    if isinstance(state, str) and (linked := storage.from_query(state)):
        return linked
    try:
        with open(os.fspath(state), "rb") as stream:
            return storage.from_file(stream.read(limit("file_size") + 1))
    except (OSError, TypeError) as error:
        raise InputError(
            f"Cannot read the state {quote(state, 200)}: {getattr(error, 'strerror', 'no path')}."
        ) from None
