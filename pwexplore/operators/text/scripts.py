"""What one sub- or superscript holds: indices, a power, a conjugate."""

import re
import unicodedata
from typing import NamedTuple

from ...kernel.spinors.notation import literal
from ...support.errors import InputError, quote
from ...support.input.letters import greek_letter, greek_name
from ...support.limits import check

_PIECES = re.compile(
    r"""
      (?P<gap> \\[,;:\ ] | \\q?quad | \\h?phantom\s*\{[^{}]*\} )
    | (?P<nothing> [\s,{}] | \\! | \\(?:text|mathrm|rm)(?![a-z]) )
    | (?P<dagger> † | \\dag(?:ger)?(?![a-z]) )
    | (?P<star> \* | \\(?:ast|star)(?![a-z]) )
    | (?P<transpose> T | \\(?:top|intercal)(?![a-z]) )
    | (?P<digits> [0-9]+(?:\.[0-9]+)? )
    | (?P<index> \(?\s* (?: \\[A-Za-z]+ | mu|nu|rho|sigma|alpha|beta|lambda|kappa | [A-Za-zα-ω] )
                 (?: _[0-9] | _\{[0-9]\} )? (?:\s*\))? )
    """,
    re.VERBOSE,
)


class Script(NamedTuple):
    indices: tuple[str, ...] = ()
    columns: tuple[int, ...] = ()  # how far right each index stands
    power: int | None = None
    conjugate: str = ""  # "dagger" or "star"
    transpose: bool = False


def read_script(mark: str) -> Script:
    """`mark` is as typed, such as _{\\mu\\nu}, ^{\\dagger 2}, ₁ or the μν of Bμν."""
    raised = mark.startswith(("^", "**")) or mark[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹"
    text = unicodedata.normalize("NFKC", mark.removeprefix("**").lstrip("^_"))
    script, at, column = Script(), 0, 0
    while at < len(text):
        piece = _PIECES.match(text, at)
        if piece is None:
            raise _unreadable(mark)
        kind, at = piece.lastgroup, piece.end()
        if kind == "gap":
            column += 1
        elif kind == "index" or (kind in ("digits", "transpose") and not raised):
            found = list(piece[0]) if kind == "digits" else [_index(piece[0], mark)]
            columns = range(column, column + len(found))
            script = script._replace(indices=(*script.indices, *found), columns=(*script.columns, *columns))
            column += len(found)
        elif kind == "digits" and script.power is None and not script.indices:
            script = script._replace(power=_power(piece[0]))
        elif kind in ("dagger", "star") and raised and not script.conjugate:
            script = script._replace(conjugate=kind)
        elif kind == "transpose" and not script.transpose:
            script = script._replace(transpose=True)
        elif kind != "nothing":
            raise _unreadable(mark)
    if "." in script.indices or (script.power is not None and script.indices):
        raise _unreadable(mark)
    return script


def _index(text: str, mark: str) -> str:
    if (command := re.search(r"\\([A-Za-z]+)", text)) and not greek_letter(command[1]):
        raise _unreadable(mark)
    return greek_name(re.sub(r"[\s\\_{}]", "", text))


def _power(digits: str) -> int:
    power = literal(digits)
    if not power.is_Integer:
        raise InputError(f"A power must be a whole number, and {quote(digits)} is not.")
    check("power", power, "The power")
    return int(power)


def _unreadable(mark: str) -> InputError:
    return InputError(f"Cannot read the script {quote(mark)}. It holds indices, or a † or *, and then a whole power.")
