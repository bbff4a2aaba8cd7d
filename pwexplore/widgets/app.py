"""The explorer: its panels over one state."""

import os
from pathlib import Path
from typing import Any, Unpack

import ipywidgets as w
from markupsafe import Markup

from ..support.errors import InputError, quote
from ..support.limits import limit, limits
from .header import Header
from .html import markup
from .html.elements import tag
from .panel import Panel
from .panels.atlas import AtlasPanel
from .panels.operators.bounds import BoundsPanel
from .panels.operators.floating import FloatingPanel
from .panels.operators.inequalities import InequalitiesPanel
from .panels.operators.region import RegionPanel
from .panels.operators.tabs import TabBar
from .panels.operators.waves import WavesPanel
from .panels.partial_waves.example import ExamplePanel
from .panels.partial_waves.orthogonalize import OrthogonalizePanel
from .panels.partial_waves.process import ProcessPanel
from .panels.partial_waves.scale import ScalePanel
from .panels.partial_waves.subspaces import SubspacesPanel
from .panels.terms.panel import TermsPanel
from .panels.validity import ValidityPanel
from .showing import ShowsResult, change
from .state import storage
from .state.changes import with_opening_amplitude
from .state.keywords import Keywords
from .state.settings import SETTINGS, Settings
from .state.shared import SharedState
from .traits import HasSettings, with_keywords
from .view import View

# Each panel that can be asked for by name, with all that it brings along.
_PARTS: dict[str, list[type[Panel]]] = {
    "process": [ProcessPanel],
    "subspaces": [ProcessPanel, SubspacesPanel],
    "orthogonalize": [ProcessPanel, OrthogonalizePanel],
    "scale": [ProcessPanel, ScalePanel, ExamplePanel],
    "bounds": [TermsPanel, BoundsPanel, WavesPanel],
    "inequalities": [TermsPanel, InequalitiesPanel],
    "region": [RegionPanel],
    "floating": [TermsPanel, FloatingPanel],
    "validity": [ValidityPanel],
    "atlas": [AtlasPanel],
}
_DASHBOARD: list[type[Panel]] = [
    *(ProcessPanel, ScalePanel, ExamplePanel, SubspacesPanel, OrthogonalizePanel),
    *(TermsPanel, BoundsPanel, TabBar, WavesPanel, InequalitiesPanel, RegionPanel, FloatingPanel),
    ValidityPanel,
    AtlasPanel,
]
_FIRST_WAIT = 3.0  # seconds, so that the page opens with its results
_LAST_WAIT = 1.0  # seconds for a dropped job to notice
_RESULT_OF_VIEW = {"waves": "scale", "operators": "bounds", "limits": "validity", "atlas": "atlas"}
_CREDIT = Markup(
    'The method is that of Degrande, Li and Xu, <a href="https://arxiv.org/abs/2511.15524" target="_blank" '
    'rel="noopener">arXiv:2511.15524</a>. Please cite it with any result from here.'
)


class Explorer(HasSettings, ShowsResult, w.Box):
    """The dashboard, or one panel of it. Each setting is a trait, and `panels` maps each panel's name to its widget.

    `result` is that of the one panel shown or, for the whole dashboard, the bounds on its terms.
    """

    def __init__(self, state: SharedState, only: str | None, problem: str = "") -> None:
        self.shared_state, self._only, self._announced = state, only, {}
        super().__init__(_dom_classes=["pw", "tex2jax_ignore", "mathjax_ignore"])
        self._announced = dict(vars(state.settings))
        self._parts = [kind(state, only is None) for kind in (_PARTS[only] if only else _DASHBOARD)]
        self.panels: dict[str, Panel] = {each.name: each for each in self._parts if each.name in _PARTS}
        self.main_panel = self.panels[only or "bounds"]
        self.workers = [worker for each in self._parts for worker in each.workers]
        inner = w.Layout()  # one for all that users do not reach, since each further widget slows the first page
        self._header = Header(state, only is None, inner)
        grid = w.Box(self._parts, layout=inner, _dom_classes=["pw-grid", f"pw-only-{only}" if only else "pw-whole"])
        self.children = self._own = [self._header, grid]
        if not only:
            self.children = self._own = [*self._own, View(inner, "pw-footer")]
            self._own[-1].html = tag("p", _CREDIT)
        with state.lock, limits(**state.sizes):
            state.followers.append(self)
            self.follow(None)
        self._header.status += markup.alert(problem)
        state.settle(_FIRST_WAIT)

    def __repr__(self) -> str:
        return f"pwexplore explorer {self._only!r}" if self._only else "pwexplore explorer"

    def follow(self, before: Settings | None) -> None:
        for each in [*self._parts, self._header]:
            each.follow(before)

    def announce(self) -> None:
        for name in SETTINGS:
            old, new = self._announced[name], getattr(self, name)
            if new != old:
                self._announced[name] = new
                self.notify_change(change(self, name, old, new))
        for each in self._parts:
            each.announce()
        super().announce()

    def cancel(self) -> None:
        for each in self._parts:
            each.cancel()

    def close(self) -> None:
        """Free its widgets and threads. Other explorers on the same state go on."""
        if self not in self.shared_state.followers:
            return super().close()
        with self.shared_state.lock:
            self.shared_state.followers.remove(self)
        super().close()
        for each in [*self._parts, *self._own, self._header.layout, self.layout]:
            each.close()
        for worker in self.workers:
            worker.join(_LAST_WAIT)

    def _panel_to_save(self) -> Panel:
        return self.panels[self._only or _RESULT_OF_VIEW[self.shared_state.settings.page]]

    def _carrier(self) -> View:
        return self._header

    def _ipython_display_(self) -> None:
        """A dashboard on which nothing was set opens as a new process does."""
        if not self._only and self.shared_state.settings == Settings():
            self.shared_state.load(with_opening_amplitude(Settings()))
            self.shared_state.settle(_FIRST_WAIT)
        super()._ipython_display_()

    def update(self, **settings: Unpack[Keywords]) -> None:
        """Change settings from Python, as in `app.update(derivatives=4)`."""
        with self.shared_state.changing():
            self.shared_state.load(with_keywords(self.shared_state.settings, settings, stacklevel=2))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the state to a file, which `pwexplore.explorer(state=path)` and the Open button restore."""
        with limits(**self.shared_state.sizes):
            Path(path).write_bytes(storage.to_file(self.shared_state.settings))

    def link(self) -> str:
        """The query that restores the state, to put after the address of a dashboard."""
        with limits(**self.shared_state.sizes):
            return "?" + storage.to_query(self.shared_state.settings)


def explorer(panel: str | None, state: Any, changes: dict[str, Any]) -> Explorer:
    if panel is not None and panel not in list(_PARTS):
        raise InputError(f"There is no panel {quote(panel)}. The panels are {', '.join(_PARTS)}.")
    if isinstance(state, Explorer | Panel):
        if changes:
            with state.shared_state.changing():
                state.shared_state.load(with_keywords(state.shared_state.settings, changes, stacklevel=3))
        return Explorer(state.shared_state, panel)
    settings, problem = Settings() if state is None else _stored(state), ""
    if changes:
        settings = with_keywords(settings, changes, stacklevel=3)
    if state is None and panel is None:
        # Voilà hands the page's query to the kernel in this variable. A preheated kernel gets it from the page.
        try:
            settings = storage.from_query(os.environ.get("QUERY_STRING", "")) or settings
        except InputError as error:
            problem = f"The link was not opened, so this is the usual first example. {error}"
    return Explorer(SharedState(settings), panel, problem)


def _stored(state: Any) -> Settings:
    if isinstance(state, str) and (linked := storage.from_query(state)):
        return linked
    if not isinstance(state, str | bytes | os.PathLike):
        raise InputError(f"The state is the path of a saved one, a link or an explorer, and not {quote(state)}.")
    try:
        with open(state, "rb") as stream:
            return storage.from_file(stream.read(limit("file_size") + 1))
    except OSError as error:
        raise InputError(f"Cannot read the state {quote(state, 200)}: {error.strerror}.") from None
