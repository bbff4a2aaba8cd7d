"""Measured limits as a terminal hands them over: one table, or words such as FT0=[-0.12,0.11]."""

import os
import sys
from collections.abc import Sequence
from typing import Any

from ..coefficients.catalogue.codes.naming import Names
from ..support.errors import InputError, quote
from .arguments import key_of


def typed_limits(words: Sequence[str], fields: Sequence[str], names: Names) -> Any:
    """What `pwexplore.validity` takes. A dash stands for a table on the standard input."""
    if list(words) == ["-"]:
        return sys.stdin.buffer
    if len(words) == 1 and (os.path.exists(words[0]) or "=" not in words[0] or "\n" in words[0]):
        return words[0]
    limits = {}
    for word in words:
        text, _, limit = (each.strip() for each in word.partition("="))
        if not text or not limit:
            raise InputError(
                f'{quote(word)} is no limit. Give one table, or each limit as one word: "FT0=[-0.12, 0.11]".'
            )
        key = key_of(text, fields, names)
        if key in limits:
            raise InputError(f"{quote(text)} has two limits. Keep one.")
        limits[key] = limit
    return limits
