"""The errors that bad input raises."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the mend."""


class LimitError(InputError):
    """Input above one of the size limits, which `pwexplore.limits` raises."""


class Ambiguous(InputError):
    """Input with more than one reading."""

    @classmethod
    def between(cls, cause: str, readings: Sequence[str]) -> "Ambiguous":
        """Each reading stands on a line of its own, ready to paste."""
        more = [f"or one of {len(readings) - 4} more."] if len(readings) > 4 else []
        return cls("\n".join([f"{cause} Write one of these:", *(f"    {each}" for each in readings[:4]), *more]))


class NotFound(InputError, KeyError):
    """A key that a result does not hold. As a KeyError it lets `in` and `get` work."""

    __str__ = InputError.__str__


def quote(value: object, length: int = 40) -> str:
    """A user's value, cut short enough for a message."""
    if isinstance(value, list | dict | tuple | set):
        return f"a {type(value).__name__}"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    text = str(value)
    return repr(text if len(text) <= length else text[:length] + "…")


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the known names nearest to a wrong one, or nothing."""
    folded: dict[str, list[str]] = {}
    for candidate in known:
        folded.setdefault(candidate.lower(), []).append(candidate)
    near = [each for match in get_close_matches(name[:40].lower(), folded, 3) for each in folded[match]]
    return f" Did you mean {' or '.join(near)}?" if near else ""
