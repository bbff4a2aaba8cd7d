"""Settings as a file and as a link. Both carry a version; docs/explorer.md describes the format."""

import base64
import binascii
import json
import math
import zlib
from dataclasses import asdict, fields
from typing import Any, get_args, get_origin, get_type_hints
from urllib.parse import parse_qs

from ..support.documents import decode, read_json
from ..support.errors import InputError, quote
from ..support.limits import check, limit
from .settings import Settings, Term, checked

FORMAT, VERSION = "pwexplore-state", 1
_LONGEST_LINK = 7500  # many web servers refuse a request line above 8 kB


def to_file(settings: Settings, indent: int | None = 1) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "settings": asdict(checked(settings))}
    content = json.dumps(document, indent=indent).encode()
    check("file_size", len(content), "The size of the state in bytes")
    return content


def from_file(content: bytes) -> Settings:
    try:
        document = read_json(decode(content))
    except json.JSONDecodeError as error:
        raise InputError(f"It is damaged at line {error.lineno}, column {error.colno}.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("It is no saved state of pwexplore.")
    if document.get("version") != VERSION or isinstance(document["version"], bool):
        raise InputError(
            f"It has format version {quote(document.get('version'))}, and this pwexplore reads version {VERSION}. "
            "A newer release may open it."
        )
    return checked(_typed(Settings, document.get("settings"), "settings", complete=True))


def to_query(settings: Settings) -> str:
    code = base64.urlsafe_b64encode(zlib.compress(to_file(settings, None), 9)).decode().rstrip("=")
    if len(code) > _LONGEST_LINK:
        raise InputError("This state is too large for a link. Save it as a file.")
    return "state=" + code


def from_query(link: str) -> Settings | None:
    """The settings in a link or its query, if it holds any."""
    check("text_length", len(link), "The length of the link")
    codes = parse_qs(link.strip().rpartition("?")[2].partition("#")[0], keep_blank_values=True).get("state")
    if not codes:
        return None
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(codes[-1] + "=="), limit("file_size") + 1)
    except (binascii.Error, ValueError, zlib.error):
        content = b""
    check("file_size", len(content), "The size of the state in bytes")
    if not inflater.eof:
        raise InputError("It is damaged or cut short. Copy the whole link again.")
    return from_file(content)


def merged(settings: Settings, changes: dict[str, Any]) -> Settings:
    """Settings changed by a caller's keywords, in which `terms` may be a dict from text to coefficient."""
    if isinstance(changes.get("terms"), dict):
        changes = changes | {"terms": [{"text": key, "value": str(value)} for key, value in changes["terms"].items()]}
    if "spin" in changes:
        changes = changes | {"spin": str(changes["spin"])}
    if isinstance(changes.get("helicities"), list | tuple):
        changes = changes | {"helicities": " ".join(map(str, changes["helicities"]))}
    return checked(_typed(Settings, asdict(settings) | changes, "settings"))


def _typed(kind: Any, value: Any, name: str, *, complete: bool = False) -> Any:
    """Plain data as the type that a field of the settings declares."""
    if kind in (Settings, Term) and isinstance(value, dict):
        hints = get_type_hints(kind)
        for key in value.keys() - hints.keys():
            raise InputError(f"The setting {quote(key)} is unknown. There are {', '.join(hints)}.")
        for missing in (each.name for each in fields(kind) if complete and each.name not in value):
            raise InputError(f"The setting {missing} is missing.")
        return kind(**{key: _typed(hints[key], item, key, complete=complete) for key, item in value.items()})
    if get_origin(kind) is tuple and isinstance(value, list | tuple):
        parts = get_args(kind)
        kinds = parts[:1] * len(value) if parts[-1] is Ellipsis else parts
        if len(kinds) == len(value):
            return tuple(_typed(each, item, name, complete=complete) for each, item in zip(kinds, value, strict=True))
    elif kind is float and type(value) in (int, float) and math.isfinite(value):
        return float(value)
    elif kind is str and isinstance(value, str):
        check("text_length", len(value), f"The length of the setting {name}")
        return value.encode(errors="replace").decode()
    elif type(value) is kind and kind is not float:
        return value
    raise InputError(f"The setting {name} cannot be {quote(value)}.")
