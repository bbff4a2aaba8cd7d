"""The result file of a SMEFiT fit: JSON whose key `samples` maps each coefficient's name to a list of values."""

import io
import os
from collections.abc import Mapping
from typing import Any

from ...support.errors import InputError
from ...support.input.documents import decode, read_bytes, read_json_or_yaml
from ...support.limits import limit, limits
from .values import marked_in_tev

_LARGER = 100  # times the limit on other files, since a posterior has many points


def is_file(source: Any) -> bool:
    return isinstance(source, os.PathLike | io.IOBase) or (isinstance(source, str) and source.lower().endswith(".json"))


def samples_in(source: Any) -> dict[str, Any] | None:
    """The list for each name, in TeV units, from such a file or from the dict that `json.load` makes of it.

    None for anything else. The file's other keys describe the fit.
    """
    if is_file(source):
        with limits(file_size=_LARGER * limit("file_size")):
            text = decode(read_bytes(source, "a file of samples"))
        if '"samples"' not in text:
            return None
        source = read_json_or_yaml(text)
    samples = source.get("samples") if isinstance(source, Mapping) else None
    if not isinstance(samples, Mapping):
        return None
    lengths = {len(each) if hasattr(each, "__len__") else None for each in samples.values()}
    if len(lengths) != 1 or None in lengths:
        raise InputError("The samples are missing, or the coefficients have different numbers of them.")
    return marked_in_tev(samples)
