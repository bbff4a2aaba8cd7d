"""What a panel's work gives back: a result with its page, or an error that belongs beside a field."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ..support.errors import InputError


@dataclass(frozen=True)
class Output:
    result: Any
    html: str
    code: str = ""
    plotted: Any = None  # what the figure for download shows
    options: dict[str, Any] = field(default_factory=dict)  # of that figure
    notes: Mapping[str, str] = field(default_factory=dict)  # for the place under each field
    shown: Any = None  # what the page and its tables show, where that is not the result itself


class FieldError(InputError):
    """Bad input, with the name of the field that holds it."""

    def __init__(self, place: str, error: Exception) -> None:
        super().__init__(str(error))
        self.place = place


@contextmanager
def beside(place: str) -> Iterator[None]:
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        raise FieldError(place, error) from None


def script(*lines: str) -> str:
    return "import pwexplore as pw\n\n" + "".join(f"{each}\n" for each in lines)


def keywords_code(options: dict[str, Any]) -> str:
    """Keywords to follow the first argument of a call."""
    return "".join(f", {key}={value!r}" for key, value in options.items())
