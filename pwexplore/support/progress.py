"""Progress reports from long work. A listener that raises stops the work."""

from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_last: ContextVar[tuple[str, float]] = ContextVar("last", default=("Working", 0.0))


@contextmanager
def progress(listener: Listener | None = None) -> Iterator[None]:
    """Show a progress bar for the work inside a `with` block, or call `listener(stage, fraction)`."""
    with ExitStack() as stack:
        token = _listener.set(listener or stack.enter_context(_bar()))
        stack.callback(_listener.reset, token)
        yield


@contextmanager
def _bar() -> Iterator[Listener]:
    from tqdm.auto import tqdm

    with tqdm(total=100, miniters=0, leave=False, bar_format="{l_bar}{bar}| {elapsed}") as bar:

        def show(stage: str, fraction: float) -> None:
            bar.set_description(stage, refresh=False)
            bar.update(round(100 * fraction) - bar.n)

        yield show


def report(stage: str, fraction: float) -> None:
    if listener := _listener.get():
        _last.set((stage, fraction))
        listener(stage, fraction)


def track(stage: str, items: Collection[T]) -> Iterator[T]:
    for done, item in enumerate(items):
        report(stage, done / len(items))
        yield item


@contextmanager
def muted() -> Iterator[None]:
    """For one step of longer work. Its own stages repeat the last report, so that a listener can still stop it."""
    listener, last = _listener.get(), _last.get()
    token = _listener.set(listener and (lambda *_: listener(*last)))
    try:
        yield
    finally:
        _listener.reset(token)
