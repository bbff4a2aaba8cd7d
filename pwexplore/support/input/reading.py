"""What every reader of users' text shares: pasted characters, size checks and errors with a position."""

import re
import unicodedata
from typing import Any

from lark import Lark, UnexpectedCharacters, UnexpectedInput

from ..errors import InputError, quote
from ..limits import check

# The italic and bold characters of typeset mathematics, full-width ones, and look-alikes such as the micro sign.
_STYLED = [*map(chr, [*range(0x1D400, 0x1D800), *range(0xFF01, 0xFF5E)]), *"ℎℓℒµ\u2126"]
# One character for one, so that positions in messages stay true.
_PLAIN = str.maketrans(
    {each: unicodedata.normalize("NFKC", each) for each in _STYLED}
    | dict.fromkeys("−–—‐‑﹣－", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2005\u2007\u2009\u200a\u200b\u202f\u2060\ufeff$~", " ")
    | dict.fromkeys("⟨〈\u2329‹", "<")
    | dict.fromkeys("⟩〉\u232a›", ">")
    | dict.fromkeys("·⋅×∗", "*")
    | dict.fromkeys("⁄∕", "/")
    | {"∣": "|", "∆": "Δ"}
)


def clean(text: Any, what: str) -> str:
    """Text within the limits, with the characters of a pasted PDF or TeX source made plain."""
    if not isinstance(text, str):
        raise InputError(f"{what} must be text, and {quote(text)} is not.")
    check("text_length", len(text), "The length of the text")
    plain = text.translate(_PLAIN)
    if not plain.strip():
        raise InputError(f"{what} is empty.")
    depth = deepest = 0
    for character in plain:
        depth += (character in "({[<") - (character in ")}]>")
        deepest = max(depth, deepest)
    check("nesting", deepest, "The nesting of parentheses")
    return plain


def parse(parser: Lark, text: str, hint: str) -> Any:
    try:
        return parser.parse(text)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedCharacters):
            at, cause = error.pos_in_stream or 0, f"unexpected {error.char!r}"
        elif (token := getattr(error, "token", None)) is not None and token.type != "$END":
            at, cause = token.start_pos, f"unexpected {quote(token)}"
        else:
            at, cause = len(text.rstrip()), "the text ends too soon"
        near = text[max(0, at - 12) : at + 8].strip()
        raise InputError(f"Syntax error at position {at + 1}, near {near!r}: {cause}. {hint}") from None


def without_full_stop(text: str) -> str:
    """The text less the comma or full stop that closes a displayed equation."""
    return re.sub(r"(?:(?<![.,;\\])|(?<=\\[,;]))[.,;]$", "", text.rstrip())
