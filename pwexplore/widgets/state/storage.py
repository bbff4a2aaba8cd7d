"""Settings as a file and as a link. Both carry a version; docs/explorer.md describes the format."""

import base64
import binascii
import json
import math
import zlib
from dataclasses import fields, replace
from typing import Any, get_args, get_origin, get_type_hints
from urllib.parse import parse_qs

from ...support.errors import InputError, quote
from ...support.input.documents import decode, read_json
from ...support.limits import check, limit
from .settings import Settings, TermRow, checked

FORMAT, VERSION = "pwexplore-state", 3
LONGEST_LINK = 7500  # many web servers refuse a request line above 8 kB
# What each earlier version stored, of the settings and of a row. The rest takes its default.
_SETTINGS_1 = (
    "helicities derivatives incoming spin method order pair amplitude terms fields flavour view axis log reach limit "
    "x y energy"
)
_SETTINGS_2 = (
    _SETTINGS_1 + " page own_derivatives example wave states unit limit_for tab opened matrices plane search sort"
)
_ROW_1 = "kind text value detail on placed values"
_STORED = {1: (_SETTINGS_1, _ROW_1), 2: (_SETTINGS_2, _ROW_1 + " off")}
_WANTED = {str: "text", int: "a whole number", float: "a finite number", bool: "True or False", TermRow: "rows"}


def as_plain(settings: Settings) -> dict[str, Any]:
    return vars(settings) | {"terms": [vars(each) for each in settings.terms]}


def to_file(settings: Settings, indent: int | None = 1, *, draft: bool = False) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "settings": as_plain(checked(settings, draft=draft))}
    content = json.dumps(document | ({"draft": True} if draft else {}), indent=indent).encode()
    check("file_size", len(content), "The size of the state in bytes")
    return content


def from_file(content: bytes) -> Settings:
    try:
        document = read_json(decode(content))
    except json.JSONDecodeError as error:
        raise InputError(f"It is damaged at line {error.lineno}, column {error.colno}.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("It is no saved state of pwexplore.")
    version = document.get("version")
    if version not in (*_STORED, VERSION) or isinstance(version, bool):
        raise InputError(
            f"It has format version {quote(version)}, and this pwexplore reads versions 1 to {VERSION}. "
            "A newer release may open it."
        )
    stored = document.get("settings")
    if version in _STORED and isinstance(stored, dict) and isinstance(stored.get("terms"), list):
        names, row_names = _STORED[version]
        rows = [_filled(each, vars(TermRow()), row_names) for each in stored["terms"]]
        stored = _filled(stored, as_plain(Settings()), names) | {"terms": rows}
    settings = typed(Settings, stored, "settings", complete=True)
    if version in _STORED:
        settings = _from_version_2(settings)
    if version == 1:
        settings = _from_version_1(settings)
    return checked(settings, draft=document.get("draft") is True)


def _filled(stored: Any, defaults: dict[str, Any], known: str) -> Any:
    """With the defaults of what its version did not know."""
    added = {name: value for name, value in defaults.items() if name not in known.split()}
    return added | stored if isinstance(stored, dict) else stored


def _from_version_2(settings: Settings) -> Settings:
    """Up to version 2 an example was a placed row like any other, and the region never followed the terms."""
    opening = replace(Settings.terms[0], example=False)
    rows = tuple(replace(each, example=each == opening) for each in settings.terms)
    chosen = settings.tab == "region" or (settings.x, settings.y) != (Settings.x, Settings.y)
    return replace(settings, terms=rows, own_pair=chosen)


def _from_version_1(settings: Settings) -> Settings:
    """Version 1 had one page, and its limit applied to whatever terms there were."""
    own_terms = any(each.in_use for each in settings.terms) and settings.terms != Settings().terms
    moved_region = (settings.x, settings.y, settings.energy) != (Settings.x, Settings.y, Settings.energy)
    page = "operators" if own_terms or moved_region else "waves"
    tab = "region" if moved_region else "waves"
    return replace(settings, page=page, tab=tab, own_pair=moved_region, limit_for=settings.subject)


def to_code(settings: Settings, *, draft: bool = False) -> str:
    """The state as text that fits in an address, if it is short enough."""
    return base64.urlsafe_b64encode(zlib.compress(to_file(settings, None, draft=draft))).decode().rstrip("=")


def to_query(settings: Settings) -> str:
    code = to_code(settings)
    if len(code) > LONGEST_LINK:
        raise InputError("This state is too large for a link. Save it as a file.")
    return "state=" + code


def from_query(link: str) -> Settings | None:
    """The settings in a link or its query, if it holds any."""
    check("text_length", len(link), "The length of the link")
    codes = parse_qs(link.strip().rpartition("?")[2].partition("#")[0], keep_blank_values=True).get("state")
    return from_code(codes[-1]) if codes else None


def from_code(code: str) -> Settings:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(code + "=="), limit("file_size") + 1)
    except (binascii.Error, ValueError, zlib.error):
        content = b""
    check("file_size", len(content), "The size of the state in bytes")
    if not inflater.eof:
        raise InputError("It is damaged or cut short. Copy the whole link again.")
    return from_file(content)


def typed(kind: Any, value: Any, name: str, *, complete: bool = False) -> Any:
    """Plain data as the type that a field of the settings declares."""
    if kind in (Settings, TermRow) and isinstance(value, dict):
        hints = get_type_hints(kind)
        for key in value.keys() - hints.keys():
            raise InputError(f"The setting {quote(key)} is unknown. There are {', '.join(hints)}.")
        for missing in (each.name for each in fields(kind) if complete and each.name not in value):
            raise InputError(f"The setting {missing} is missing.")
        return kind(**{key: typed(hints[key], item, key, complete=complete) for key, item in value.items()})
    if get_origin(kind) is tuple and isinstance(value, list | tuple):
        parts = get_args(kind)
        kinds = parts[:1] * len(value) if parts[-1] is Ellipsis else parts
        if len(kinds) == len(value):
            return tuple(typed(each, item, name, complete=complete) for each, item in zip(kinds, value, strict=True))
    elif kind is float and type(value) in (int, float) and math.isfinite(value):
        return float(value)
    elif kind is str and isinstance(value, str):
        check("text_length", len(value), f"The length of the setting {name}")
        return value.encode(errors="replace").decode()
    elif type(value) is kind and kind is not float:
        return value
    raise InputError(f"The setting {name} cannot be {quote(value)}. It takes {_WANTED.get(kind, 'a list')}.")
