"""What every panel shares: its frame, its controls, its background work and its downloads."""

import threading
import warnings
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import ipywidgets as w
import traitlets

from ..plots.chart import FORMATS
from ..support.errors import InputError
from ..support.limits import check
from ..support.sheet import FORMS
from ..unitarity.formulas.program import LANGUAGES
from .html import controls, markup
from .html.elements import div, join, span, tag
from .output import FieldError, Output
from .showing import ShowsResult
from .state.jobs import Show, Worker, explain
from .state.settings import CHOICES, SETTINGS, Settings
from .state.shared import SharedState
from .view import View, asset

STALE = "The result below is the last good one."


class Panel(ShowsResult, View):
    """One panel of the explorer. `result` is what it shows, and `code` is Python that reproduces it."""

    name: ClassVar[str]
    title: ClassVar[str] = ""
    about: ClassVar[str] = ""
    page: ClassVar[str]
    reads: ClassVar[tuple[str, ...]]  # the settings that its result depends on
    inputs: ClassVar[tuple[str, ...]] = ()  # its own fields, under which bad input in them is reported
    _css = traitlets.Unicode().tag(sync=True)  # empty within an explorer, whose header has the stylesheet

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(w.Layout(), "pw-panel", f"pw-panel-{self.name}")
        self._state, self._in_dashboard = state, in_dashboard
        self._always_computes = False
        self.output: Output | None = None
        self._asked: tuple[Any, ...] | None = None  # the settings behind the result on show, or being worked out
        self._failure = ""  # why the result on show, if any, is not that of the settings
        self._shows_progress = False
        self._notes: Mapping[str, str] = {}
        self._errors: dict[str, str] = {}
        self._drawing = threading.Lock()
        self._worker = Worker(state.sizes, state.turns[self.page], self._show_progress, self._finish, state.work_ended)
        # Downloads and uploads leave the result alone, so they have a worker of their own.
        self._file_worker = Worker(
            state.sizes, threading.Lock(), self._show_progress, self._finish_file, state.work_ended
        )
        self.workers = [self._worker, self._file_worker]

    def __repr__(self) -> str:
        return f"pwexplore panel {self.name!r}"

    def __setattr__(self, name: str, value: Any) -> None:
        if name in SETTINGS:
            raise AttributeError(f"A panel has no settings of its own. Set {name} on its explorer.")
        super().__setattr__(name, value)

    @property
    def shared_state(self) -> SharedState:
        return self._state

    @property
    def main_panel(self) -> "Panel":
        return self

    def wait_for_result(self) -> Any:
        with self._state.waiting():
            self._file_worker.wait(whole=True)
            if self._asked is None and self.comm is not None:
                self._start()
            self._worker.wait(whole=True)
        if self._failure:
            # The levels above are the trait's `get` and `__get__`, and then whoever reads `result`.
            warnings.warn(f"`result` is not that of the present settings. {self._failure}", stacklevel=4)
        return self.output and self.output.result

    def keep_computing(self) -> None:
        """From now on it is observed, or stands outside its explorer, and so works whichever view is on show."""
        with self._state.lock:
            if self._always_computes or self.comm is None:
                return
            self._always_computes = True
            self.follow(self._state.settings)
        self._state.settle()

    def _on_alone(self) -> None:
        """The page has found it outside its explorer."""
        self._css = asset("style.css")
        self.keep_computing()

    def _carrier(self) -> View:
        return self

    def _ipython_display_(self) -> None:
        self._on_alone()
        super()._ipython_display_()

    def close(self) -> None:
        if getattr(self, "comm", None) is None:
            return
        for worker in self.workers:
            worker.cancel()
        super().close()
        self.layout.close()

    def _controls(self, settings: Settings) -> str:
        return ""

    def _compute(self, settings: Settings) -> Iterator[Output]:
        """Runs in the background, and touches no widget. A further output replaces the one before."""
        raise NotImplementedError

    def _is_shown(self, settings: Settings) -> bool:
        return not self._in_dashboard or settings.page == self.page

    def _reset(self, before: Settings | None) -> None:
        """The result is about to change. `before` is None when the settings were replaced whole."""

    def _note(self, place: str) -> str:
        """What stands under a field."""
        return self._errors.get(place) or self._notes.get(place, "")

    def act(self, action: str, *arguments: Any) -> None:
        # ipywidgets swallows what a callback raises.
        with self._state.changing():
            try:
                self._state.cause = f"{self.name}:{arguments[0]}" if action == "set" else ""
                getattr(self, f"_on_{action}")(*arguments)
            except Exception as error:
                self._complain(error)

    def _on_set(self, name: str, value: str) -> None:
        """A field `name:a` goes to a method `_set_name(a, value)`, if there is one, and else to that setting."""
        check("text_length", len(value), "The length of the text")
        value = value.encode(errors="replace").decode()
        name, *arguments = name.split(":")
        if handler := getattr(self, f"_set_{name}", None):
            handler(*arguments, value)
            return
        kind = type(getattr(self._state.settings, name))
        new = value == "True" if kind is bool else kind(value)
        if name in CHOICES and new not in CHOICES[name]:
            raise InputError(f"The menu has no such {name}.")
        self._state.change(**{name: new})

    def follow(self, before: Settings | None) -> None:
        if self.comm is not None:  # it is not closed
            self._follow(before)

    def _follow(self, before: Settings | None) -> None:
        settings = self._state.settings
        question, shown = tuple(getattr(settings, name) for name in self.reads), self._is_shown(settings)
        active = shown or self._always_computes
        changed = question != self._asked or (before is None and bool(self._failure))
        if changed:
            self._reset(before)
        with self.hold_sync():
            self.shown = shown
            if active:
                self._draw_controls()
            elif changed or self._worker.busy:
                # Only the view on show computes.
                self._worker.cancel()
                self._asked, self.stale = None, True
                self._report("")
        if active and changed:
            self._start()
        elif active and self._worker.answered:
            self._dim()

    def _draw_controls(self) -> None:
        heading = tag("h2", self.title) if self.title else ""
        about = tag("p", self.about, css="pw-about") if self.about else ""
        with self._drawing:
            self.controls = join(div(heading, about) if heading or about else "", self._controls(self._state.settings))

    def _report(self, status: str, *, progress: bool = False) -> None:
        self.status, self._shows_progress = status, progress

    def _dim(self) -> None:
        self.stale = bool(self._failure or (self.page == "waves" and self._state.held))

    def _start(self) -> None:
        settings = self._state.settings
        self._asked = tuple(getattr(settings, name) for name in self.reads)

        def job() -> Iterator[Show]:
            for output in self._compute(settings):
                yield lambda output=output: self._show(output)  # type: ignore[misc]

        self._worker.start(job)

    def _show(self, output: Output) -> None:
        self.output, self._notes, self._errors, self._failure = output, output.notes, {}, ""
        with self.hold_sync():
            self.html = output.html
            if not self._shows_progress:
                self._report("")
            self._dim()
            self._draw_controls()

    def _finish(self, error: BaseException | None) -> None:
        self._report("")
        if error:
            self._failure, self._errors = str(error) or type(error).__name__, {}
            self._dim()
            self._complain(error)
            if self.output and self.output.html:
                self.status += markup.muted(STALE)

    def _complain(self, error: BaseException) -> None:
        """Bad input stands under its field. Where that is in another panel, this one points to it."""
        if not isinstance(error, FieldError):
            self._report(markup.alert(explain(error)))
        elif error.place.partition(":")[0] in self.inputs:
            self._errors[error.place] = markup.alert(str(error))
            self._draw_controls()
        else:
            self._report(span(markup.muted(str(error)), role="status") + " ")

    def _finish_file(self, error: BaseException | None) -> None:
        if self._shows_progress:
            self._report("")
        if error:
            self._complain(error)

    def _show_progress(self, stage: str, fraction: float) -> None:
        if not self._worker.answered:
            self.stale = True
        bar = tag("progress", aria_label="Progress", max=1, value=f"{fraction:.2f}")
        cancel = controls.button("Cancel", "cancel", small=True)
        self._report(markup.row(cancel, bar, markup.muted(stage + "…"), css_class="pw-progress"), progress=True)

    def cancel(self) -> None:
        if self._file_worker.cancel():
            self._report("")
        answered = self._worker.answered
        if self._worker.cancel():
            self._failure = "" if answered else "The work was cancelled."
            self._dim()
            words = "The result below is not complete." if answered else STALE if self.output else ""
            resume = controls.button("Resume", "resume", small=True)
            self._report(markup.row(resume, span(f"Cancelled. {words}", role="status")))

    def _on_cancel(self) -> None:
        self._state.cancel()

    def _on_resume(self) -> None:
        self._start()

    def _on_download(self, form: str) -> None:
        output = self.output
        assert output is not None

        def job() -> Iterator[Show]:
            content = _content(output, form)
            yield lambda: self.download(f"pwexplore-{self.name}.{(FORMS | LANGUAGES).get(form, form)}", content)

        self._file_worker.start(job)


def _content(output: Output, form: str) -> bytes:
    if form not in FORMATS:
        return (output.code if form == "py" else (output.shown or output.result).export(form)).encode()
    from ..plots.figures import figure_file  # the page itself needs no matplotlib

    return figure_file(output.plotted, form, **output.options)
