"""The one state that all panels share."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...support.limits import limits
from .jobs import PATIENCE, Worker
from .settings import Settings


class SharedState:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.held = ""  # typed helicities that make no process yet, and so are no setting
        self.cause = ""  # the field whose typing made the last change
        self.listeners: list[Callable[[Settings | None], None]] = []
        self.workers: list[Worker] = []
        self.cancellers: list[Callable[[], None]] = []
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
        with self.lock:
            self.settings = settings
            for listener in self.listeners:
                listener(before)

    def settle(self, seconds: float = PATIENCE) -> None:
        """Give quick work the time to finish. The page sends no new event meanwhile, which paces a slider."""
        deadline = time.monotonic() + seconds
        for worker in self.workers:
            worker.wait(max(0, deadline - time.monotonic()))

    def cancel(self) -> None:
        for cancel in self.cancellers:
            cancel()
