"""Size limits, which keep a slip of the hand from using up a machine."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from numbers import Real

from .errors import InputError, LimitError, suggest

DEFAULTS: Mapping[str, int] = {
    "particles": 16,
    "basis_size": 1500,
    "power": 64,
    "nesting": 50,
    "terms": 20_000,
    "frame_terms": 10_000,
    "forward_amplitudes": 2000,
    "forward_pairs": 30,
    "digits": 400,
    "fields": 12,
    "text_length": 100_000,
    "file_size": 2_000_000,
}
_active: ContextVar[Mapping[str, int]] = ContextVar("limits", default=DEFAULTS)


@contextmanager
def limits(**changes: int) -> Iterator[Mapping[str, int]]:
    """Change size limits inside a `with` block, as in `with pw.limits(basis_size=5000):`.

    The block receives all the limits in force.
    """
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise InputError(f"There is no limit called {name}.{suggest(name, DEFAULTS)}")
        if not isinstance(value, Real | Decimal) or not 1 <= value < 1e30 or value % 1:
            raise InputError(f"The limit {name} must be a positive whole number.")
    token = _active.set({**_active.get(), **{name: int(value) for name, value in changes.items()}})
    try:
        yield dict(_active.get())
    finally:
        _active.reset(token)


def limit(name: str) -> int:
    return _active.get()[name]


def check(name: str, size: float, what: str) -> None:
    """Refuse `what` if its size is above the named limit."""
    if size > limit(name):
        raise LimitError(
            f"{what} is above the limit of {limit(name):,}. "
            f"Make it smaller or, in Python, work inside `with pw.limits({name}=…):`."
        )
