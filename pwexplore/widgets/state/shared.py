"""The one state that all panels share."""

import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Protocol

from ...support.limits import limits
from .jobs import PATIENCE, Worker
from .settings import Settings


class Follower(Protocol):
    """An explorer, to its state."""

    workers: list[Worker]

    def follow(self, before: Settings | None) -> None:
        """The settings have changed. `before` is None when they were replaced whole."""

    def announce(self) -> None:
        """Call the user's observers. No lock is held, so they may read a result or change a setting."""

    def cancel(self) -> None: ...


class SharedState:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.held = ""  # typed helicities that make no process yet, and so are no setting
        self.cause = ""  # the field whose typing made the last change
        self.followers: list[Follower] = []
        self._waiting: set[object] = set()
        # The panels of one view share results, so they take turns to compute.
        self.turns: dict[str, threading.Lock] = defaultdict(threading.Lock)
        self.lock = threading.RLock()
        with limits() as self.sizes:
            pass

    def change(self, **changes: Any) -> None:
        self.move(replace(self.settings, **changes))

    def move(self, settings: Settings) -> None:
        """Take settings that follow from the present ones."""
        self._publish(settings, self.settings)

    def load(self, settings: Settings) -> None:
        """Take new settings whole, and reset every control to them."""
        self.held = self.cause = ""
        self._publish(settings, None)

    def _publish(self, settings: Settings, before: Settings | None) -> None:
        with self.lock, limits(**self.sizes):
            self.settings = settings
            for each in self.followers:
                each.follow(before)

    def settle(self, seconds: float = PATIENCE) -> None:
        """Give quick work the time to finish. The page sends no new event meanwhile, which paces a slider."""
        deadline = time.monotonic() + seconds
        with self.waiting():
            for worker in [worker for each in self.followers for worker in each.workers]:
                worker.wait(max(0, deadline - time.monotonic()))

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Whoever waits for work announces it, so that observers run on the caller's thread where they can."""
        caller = object()
        self._waiting.add(caller)
        try:
            yield
            self._announce()
        finally:
            self._waiting.remove(caller)
        self._announce()  # any work that ended while the observers ran

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Around a change by the user. The waiting starts before it, since quick work can end at once."""
        with self.waiting():
            with limits(**self.sizes):
                yield
            self.settle()

    def work_ended(self) -> None:
        if not self._waiting:
            self._announce()

    def _announce(self) -> None:
        for each in list(self.followers):
            each.announce()

    def cancel(self) -> None:
        for each in self.followers:
            each.cancel()
