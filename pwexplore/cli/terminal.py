"""Output, whatever the encoding of the terminal or the code page of the system."""

import codecs
import io
import os
import sys

from ..support.printing import in_ascii


def choose_encoding() -> None:
    """A file or a pipe gets UTF-8, unless ASCII was asked for. Marks that the encoding lacks are spelled out."""
    codecs.register_error("pwexplore.spell", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() or codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="pwexplore.spell")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end


def write(text: str) -> None:
    """Print, and stop quietly when a pipe closes."""
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
