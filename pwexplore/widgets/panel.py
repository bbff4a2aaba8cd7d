"""What every panel shares: its frame, its controls, its background work and its downloads."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from html import escape
from typing import Any, ClassVar

import ipywidgets as w
from matplotlib.figure import Figure

from ..plots.style import DRAWING, FORMATS, to_bytes
from ..support.errors import InputError
from ..support.limits import limits
from ..support.sheet import FORMS
from . import markup
from .jobs import Show, Worker, explain
from .settings import Settings
from .state import State
from .view import View, box, shared_layout, static

STALE = "The result below is the last good one."


@dataclass(frozen=True)
class Output:
    """A result and its page."""

    result: Any
    html: str
    code: str
    figure: Callable[[], Figure] | None = None
    notes: dict[Any, str] = field(default_factory=dict)  # HTML for the place beside each field


class FieldError(InputError):
    """Bad input that belongs beside one field."""

    def __init__(self, place: Any, error: Exception) -> None:
        super().__init__(str(error))
        self.place = place


@contextmanager
def beside(place: Any) -> Iterator[None]:
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        raise FieldError(place, error) from None


def styled(widget: Any, *css_classes: str) -> Any:
    widget._dom_classes = css_classes
    return widget


class Panel(w.Box):
    """One panel of the explorer. `result` is what it shows, and `code` is Python that reproduces it."""

    name: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[str]
    reads: ClassVar[tuple[str, ...]]  # the settings that its result depends on
    lane: ClassVar[str]

    def __init__(self, state: State) -> None:
        super().__init__(layout=shared_layout(), _dom_classes=["pw-panel", f"pw-panel-{self.name}"])
        self._state = state
        self._output: Output | None = None
        self._quiet = threading.local()
        self._bound: dict[str, Any] = {}
        self._places: dict[Any, w.HTML] = {}
        self._status = View(self._act)
        self._body = View(self._act, css_class="pw-body")
        lane = state.lanes.setdefault(self.lane, threading.Lock())
        self._worker = Worker(state.sizes, lane, self._show_progress, self._finish)
        self._errand = Worker(state.sizes, threading.Lock(), self._show_progress, self._finish_errand)
        heading = static(f"<h2>{self.title}</h2><p class='pw-about'>{self.about}</p>")
        self.children = [heading, *self._build(), self._status, self._body]
        state.panels[self.name] = self
        state.workers += [self._worker, self._errand]
        state.listeners.append(self._follow)
        state.cancellers.append(self._cancel)

    @property
    def result(self) -> Any:
        """The result on show, once any work has finished. After bad input it is the last good one."""
        self._errand.wait()
        self._worker.wait()
        return self._output and self._output.result

    @property
    def code(self) -> str:
        return self._output.code if self.result is not None and self._output else ""

    def _build(self) -> list[Any]:
        """The controls."""
        raise NotImplementedError

    def _compute(self, settings: Settings) -> Output:
        """Runs in the background, and touches no widget."""
        raise NotImplementedError

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        """Bring the controls in line with the settings. `before` is None when they were replaced whole."""
        for name, control in self._bound.items():
            if before is None or getattr(before, name) != getattr(settings, name):
                control.value = getattr(settings, name)

    def _bind(self, name: str, control: Any) -> Any:
        self._bound[name] = control
        return self._watch(control, lambda value: self._state.change(**{name: value}))

    def _watch(self, control: Any, handler: Callable[[Any], None]) -> Any:
        def changed(change: Any) -> None:
            if not getattr(self._quiet, "on", False):
                self._guarded(lambda: handler(change.new))

        control.observe(changed, "value")
        return control

    def _field(self, place: Any, control: Any, css_class: str = "") -> w.Box:
        """A control with room for a message under it."""
        self._places[place] = static(css_class="pw-note")
        return box(control, self._places[place], css_class=f"pw-field {css_class}")

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Set controls without the change counting as the user's."""
        was, self._quiet.on = getattr(self._quiet, "on", False), True
        try:
            yield
        finally:
            self._quiet.on = was

    def _guarded(self, action: Callable[[], None]) -> None:
        # ipywidgets swallows what a callback raises.
        try:
            with limits(**self._state.sizes):
                action()
        except Exception as error:
            self._complain(error)

    def _act(self, action: str, *arguments: Any) -> None:
        self._guarded(lambda: getattr(self, f"_on_{action}")(*arguments))

    def _follow(self, before: Settings | None) -> None:
        settings = self._state.settings
        with self._quietly():
            self._sync(settings, before)
        if before is None or any(getattr(before, name) != getattr(settings, name) for name in self.reads):
            self._start()

    def _start(self) -> None:
        settings = self._state.settings

        def job() -> Show:
            output = self._compute(settings)
            return lambda: self._show(output)

        self._worker.start(job)

    def _refresh(self) -> None:
        self._start()
        self._state.settle()

    def _show(self, output: Output) -> None:
        self._output, self._body.html = output, output.html
        for place, label in list(self._places.items()):
            label.value = output.notes.get(place, "")

    def _finish(self, error: Exception | None) -> None:
        self._status.html = ""
        self._body.stale = error is not None
        if error:
            for label in list(self._places.values()):
                if "pw-error" in label.value:
                    label.value = ""
            self._complain(error)
            self._status.html += markup.muted(STALE) * bool(self._output)

    def _complain(self, error: Exception) -> None:
        message = markup.alert(explain(error))
        if isinstance(error, FieldError) and error.place in self._places:
            self._places[error.place].value = message
        else:
            self._status.html = message

    def _run_errand(self, job: Callable[[], Show]) -> None:
        """Background work that leaves the result alone: a download, or reading a file."""
        self._errand.start(job)
        self._state.settle()

    def _finish_errand(self, error: Exception | None) -> None:
        if "pw-progress" in self._status.html:
            self._status.html = ""
        if error:
            self._complain(error)

    def _show_progress(self, stage: str, fraction: float) -> None:
        if self._worker.busy:
            self._body.stale = True
        bar = f'<progress aria-label="Progress" max="1" value="{fraction:.2f}"></progress>'
        cancel = markup.button("Cancel", "cancel", "pw-small")
        self._status.html = markup.row(
            cancel, f"<span>{bar} {markup.muted(stage + '…')}</span>", css_class="pw-progress"
        )

    def _cancel(self) -> None:
        if self._errand.cancel():
            self._status.html = ""
        if self._worker.cancel():
            self._body.stale = True
            words = escape("Cancelled. " + STALE * bool(self._output))
            self._status.html = markup.row(
                f'<span role="status">{words}</span>', markup.button("Resume", "resume", "pw-small")
            )

    def _on_cancel(self) -> None:
        self._state.cancel()

    def _on_resume(self) -> None:
        self._refresh()

    def _on_spin(self, spin: str) -> None:
        self._state.change(spin=spin, order="")

    def _on_download(self, form: str) -> None:
        output = self._output
        assert output is not None

        def job() -> Show:
            if form in FORMATS and output.figure:
                with DRAWING:
                    content = to_bytes(output.figure(), form)
            else:
                content = output.result.export(form).encode()
            return lambda: self._body.download(f"pwexplore-{self.name}.{FORMS.get(form, form)}", content)

        self._run_errand(job)


def drawn(figure: Callable[[], Figure], description: str) -> str:
    with DRAWING:
        return markup.picture(figure(), description)
