"""Output, whatever the encoding of the terminal or the code page of the system."""

import codecs
import io
import os
import re
import sys
import unicodedata

_SPELLED = str.maketrans(
    {"≤": "<=", "π": " pi", "λ": "lambda_", "Σ": "sum", "†": "^dagger", "×": "x", "ψ": "psi", "→": "->", "√": "sqrt "}
)


def choose_encoding() -> None:
    """A file or a pipe gets UTF-8, unless ASCII was asked for. Marks that the encoding lacks are spelled out."""
    codecs.register_error("pwexplore.spell", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() or codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="pwexplore.spell")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    marks = error.object[error.start : error.end]
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda match: "^" + match[0], marks).translate(_SPELLED)
    return unicodedata.normalize("NFKC", text).replace("−", "-").encode("ascii", "backslashreplace").decode(), error.end


def write(text: str) -> None:
    """Print, and stop quietly when a pipe closes."""
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
