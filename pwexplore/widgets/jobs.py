"""Work off the kernel's main thread, so that the page stays alive and the newest request always wins."""

import contextvars
import logging
import sys
import threading
import time
from collections.abc import Callable, Mapping

from ..support.errors import InputError
from ..support.limits import limits
from ..support.progress import progress

PATIENCE = 0.45  # seconds before work shows its progress
Show = Callable[[], None]


class _Stopped(Exception):
    pass


class Worker:
    """Runs one job at a time. A job returns the function that shows its result."""

    def __init__(
        self,
        sizes: Mapping[str, int],
        lane: threading.Lock,
        on_progress: Callable[[str, float], None],
        on_end: Callable[[Exception | None], None],
    ) -> None:
        self._sizes, self._lane, self._on_progress, self._on_end = sizes, lane, on_progress, on_end
        self._lock = threading.RLock()
        self._current: object | None = None
        self._idle = threading.Event()
        self._idle.set()

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, job: Callable[[], Show]) -> None:
        with self._lock:
            self._current = ticket = object()
            self._idle.clear()
        context = contextvars.copy_context()
        threading.Thread(target=context.run, args=(self._run, job, ticket), daemon=True).start()

    def cancel(self) -> bool:
        """Drop the running job, and say whether there was one."""
        with self._lock:
            running, self._current = self.busy, None
            self._idle.set()
        return running

    def wait(self, seconds: float | None = None) -> None:
        """Wait for the job, and show that it is busy if it outlasts the wait."""
        if not self._idle.wait(seconds):
            with self._lock:
                if self.busy:
                    self._on_progress("Working", 0)

    def _run(self, job: Callable[[], Show], ticket: object) -> None:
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
            with self._lane, limits(**self._sizes), progress(listen):
                listen("Working", 0)
                show = job()
            with self._lock:
                if self._current is ticket:
                    show()
        except _Stopped:
            return
        except Exception as error:
            failure = error
        with self._lock:
            if self._current is ticket:
                self._current = None
                try:
                    self._on_end(failure)
                finally:
                    self._idle.set()


def explain(error: Exception) -> str:
    """The message for the page. The traceback of a fault in the program goes to the server's log."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("Unexpected error in the explorer", exc_info=error)
    return f"pwexplore ran into a fault of its own ({type(error).__name__}: {str(error)[:200]}). Please report it."


# A kernel sends sys.stderr to the page, so the log takes the process's own stream.
_log = logging.getLogger("pwexplore")
_log.addHandler(logging.StreamHandler(sys.__stderr__))
