"""The explorer: its panels over one state."""

import os
from pathlib import Path
from typing import Any, Unpack

import ipywidgets as w

from ..support.errors import InputError, quote
from ..support.limits import limit
from .header import Header
from .html import markup
from .panel import Panel
from .panels.atlas import AtlasPanel
from .panels.operators.bounds import BoundsPanel
from .panels.operators.floating import FloatingPanel
from .panels.operators.inequalities import InequalitiesPanel
from .panels.operators.region import RegionPanel
from .panels.operators.tabs import TabsPanel
from .panels.operators.terms import TermsPanel
from .panels.operators.waves import WavesPanel
from .panels.partial_waves.example import ExamplePanel
from .panels.partial_waves.orthogonalize import OrthogonalizePanel
from .panels.partial_waves.process import ProcessPanel
from .panels.partial_waves.scale import ScalePanel
from .panels.partial_waves.subspaces import SubspacesPanel
from .state import storage
from .state.keywords import Keywords, merged
from .state.settings import Settings
from .state.shared import SharedState
from .view import shared_layout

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
    "atlas": [AtlasPanel],
}
_DASHBOARD: list[type[Panel]] = [
    *(ProcessPanel, ScalePanel, ExamplePanel, SubspacesPanel, OrthogonalizePanel),
    *(TermsPanel, BoundsPanel, TabsPanel, WavesPanel, InequalitiesPanel, RegionPanel, FloatingPanel),
    AtlasPanel,
]
_FIRST_WAIT = 3.0  # seconds, so that the page opens with its results
_CREDIT = (
    'The method is that of Degrande, Li and Xu, <a href="https://arxiv.org/abs/2511.15524" target="_blank" '
    'rel="noopener">arXiv:2511.15524</a>. Please cite it with any result from here.'
)


class Explorer(w.Box):
    """The dashboard, or one panel of it. `panels` maps the name of each panel to its widget."""

    def __init__(self, settings: Settings, only: str | None, problem: str = "") -> None:
        super().__init__(layout=shared_layout(), _dom_classes=["pw", "tex2jax_ignore", "mathjax_ignore"])
        self._state = SharedState(settings)
        parts = [kind(self._state, only is None) for kind in (_PARTS[only] if only else _DASHBOARD)]
        header = Header(self._state, only is None)
        self.panels: dict[str, Panel] = {each.name: each for each in parts if each.name in _PARTS}
        self._main = self.panels[only or "bounds"]
        grid = w.Box(parts, layout=shared_layout(), _dom_classes=["pw-grid", f"pw-only-{only}" if only else "pw-whole"])
        footer = [] if only else [w.HTML(_CREDIT, layout=shared_layout(), _dom_classes=["pw-footer"])]
        self.children = [header, grid, *footer]
        self._state.load(settings)
        header.status += markup.alert(problem)
        self._state.settle(_FIRST_WAIT)

    @property
    def result(self) -> Any:
        """The result of the one panel shown or, for the whole dashboard, the bounds on its terms."""
        return self._main.result

    @property
    def code(self) -> str:
        """Python that reproduces `result`."""
        return self._main.code

    def update(self, **settings: Unpack[Keywords]) -> None:
        """Change settings from Python, as in `app.update(derivatives=4)`."""
        self._state.load(merged(self._state.settings, settings))
        self._state.settle()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the state to a file, which `pwexplore.explorer(state=path)` and the Open button restore."""
        Path(path).write_bytes(storage.to_file(self._state.settings))

    def link(self) -> str:
        """The query that restores the state, to put after the address of a dashboard."""
        return "?" + storage.to_query(self._state.settings)


def explorer(panel: str | None, state: Any, changes: dict[str, Any]) -> Explorer:
    if panel is not None and panel not in list(_PARTS):
        raise InputError(f"There is no panel {quote(panel)}. The panels are {', '.join(_PARTS)}.")
    settings, problem = Settings() if state is None else _stored(state), ""
    if changes:
        settings = merged(settings, changes)
    if state is None and panel is None:
        # Voilà hands the page's query to the kernel in this variable. A preheated kernel gets it from the page.
        try:
            settings = storage.from_query(os.environ.get("QUERY_STRING", "")) or settings
        except InputError as error:
            problem = f"The link was not opened, so this is the usual first example. {error}"
    return Explorer(settings, panel, problem)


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
