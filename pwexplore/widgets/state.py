"""The one state that all panels share."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..support.limits import limits
from .jobs import PATIENCE, Worker
from .settings import Settings


class State:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.listeners: list[Callable[[Settings | None], None]] = []
        self.workers: list[Worker] = []
        self.cancellers: list[Callable[[], None]] = []
        self.lanes: dict[str, threading.Lock] = {}  # panels in one lane share results, so they take turns
        self.panels: dict[str, Any] = {}
        with limits() as self.sizes:
            pass

    def change(self, **changes: Any) -> None:
        self.publish(replace(self.settings, **changes), self.settings)
        self.settle()

    def load(self, settings: Settings) -> None:
        """Take new settings whole, and reset every control to them."""
        self.publish(settings, None)
        self.settle()

    def publish(self, settings: Settings, before: Settings | None) -> None:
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
