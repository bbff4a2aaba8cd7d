"""Work off the kernel's main thread, so that the page stays alive and the newest request always wins."""

import contextvars
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from weakref import WeakSet

import flint

from ...support.errors import InputError
from ...support.limits import limits
from ...support.progress import progress

PATIENCE = 0.45  # seconds before work shows its progress
Show = Callable[[], None]
Job = Callable[[], Iterator[Show]]  # it yields a function that shows its result, and may then go on to add to it


class _Stopped(Exception):
    pass


def has_threads() -> bool:
    """Pyodide has none, and Colab may not show what one changes."""
    return sys.platform != "emscripten" and "google.colab" not in sys.modules


class Worker:
    """Runs one job at a time: on a thread where that works, and in line elsewhere."""

    def __init__(
        self,
        sizes: Mapping[str, int],
        turn: threading.Lock,
        on_progress: Callable[[str, float], None],
        on_end: Callable[[BaseException | None], None],
        afterwards: Callable[[], None],
    ) -> None:
        self._sizes, self._turn, self._on_progress, self._on_end = sizes, turn, on_progress, on_end
        self._afterwards = afterwards  # it runs once a job has ended, with no lock held
        self._lock = threading.RLock()
        self._threads: WeakSet[threading.Thread] = WeakSet()
        self._current: object | None = None
        self._idle, self._answered = threading.Event(), threading.Event()
        self._end()

    @property
    def busy(self) -> bool:
        return self._current is not None

    @property
    def answered(self) -> bool:
        """Whether the job has shown a first result, or has ended."""
        return self._answered.is_set()

    def start(self, job: Job) -> None:
        with self._lock:
            self._current = ticket = object()
            self._idle.clear()
            self._answered.clear()
        if has_threads():
            arguments = self._run_on_thread, job, ticket
            thread = threading.Thread(target=contextvars.copy_context().run, args=arguments, daemon=True)
            with suppress(RuntimeError):  # the host cannot start one
                thread.start()
                return self._threads.add(thread)
        self._run(job, ticket)

    def cancel(self) -> bool:
        """Drop the running job, and say whether there was one."""
        with self._lock:
            running = self.busy
            self._end()
        return running

    def join(self, seconds: float) -> None:
        """Wait for the threads of dropped jobs, each of which ends at its next report of progress."""
        for thread in set(self._threads) - {threading.current_thread()}:
            thread.join(seconds)

    def wait(self, seconds: float | None = None, *, whole: bool = False) -> None:
        """Wait for a first result or for the whole job, and show that it is busy if it outlasts the wait."""
        if not (self._idle if whole else self._answered).wait(seconds):
            with self._lock:
                if self.busy:
                    self._on_progress("Working", 0)

    def _end(self) -> None:
        self._current = None
        self._answered.set()
        self._idle.set()

    def _run_on_thread(self, job: Job, ticket: object) -> None:
        try:
            self._run(job, ticket)
            self._afterwards()
        finally:
            flint.ctx.cleanup()  # FLINT keeps 230 kB for each thread that used a large number, even once it has ended

    def _run(self, job: Job, ticket: object) -> None:
        due = time.monotonic() + PATIENCE

        def listen(stage: str, fraction: float) -> None:
            nonlocal due
            if self._current is not ticket:
                raise _Stopped
            if time.monotonic() > due:
                due = time.monotonic() + 0.2
                with self._lock:
                    if self._current is ticket:
                        self._on_progress(stage, fraction)

        failure = None
        try:
            with limits(**self._sizes), progress(listen):
                steps = job()
                # The turn is kept up to the first result, so that what follows it keeps no other panel waiting.
                with self._turn:
                    listen("Working", 0)
                    first = next(steps)
                for show in chain([first], steps):
                    with self._lock:
                        if self._current is not ticket:
                            return
                        show()
                        self._answered.set()
                    if show is first:
                        with self._turn:  # those that are waiting for it go ahead
                            pass
        except _Stopped:
            return
        except BaseException as error:  # a panic in a solver is no Exception
            failure = error
        with self._lock:
            if self._current is ticket:
                try:
                    self._on_end(failure)
                finally:
                    self._end()
        if isinstance(failure, KeyboardInterrupt) and threading.current_thread() is threading.main_thread():
            raise failure


def explain(error: BaseException) -> str:
    """The message for the page. The traceback of a fault in the program goes to the server's log."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("Unexpected error in the explorer", exc_info=error)
    return f"pwexplore ran into a fault of its own ({type(error).__name__}: {str(error)[:200]}). Please report it."


# A kernel sends sys.stderr to the page, so the log takes the process's own stream.
_log = logging.getLogger("pwexplore")
_log.addHandler(logging.StreamHandler(sys.__stderr__))
