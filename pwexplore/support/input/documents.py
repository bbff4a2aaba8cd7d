"""JSON and YAML files from users, read as plain data and within the limits."""

import codecs
import json
import os
import re
from collections.abc import Iterable
from typing import Any

from ..errors import InputError, quote
from ..limits import check, limit

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"}
_MARKS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


def read_bytes(file: Any, what: str) -> bytes:
    """The content of a path, an open file or bytes. It stops one byte past the limit, which `decode` refuses."""
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    most = limit("file_size") + 1
    if hasattr(file, "read"):
        content = file.read(most)
        return content.encode(errors="replace") if isinstance(content, str) else content
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"Give the path of {what}, not {quote(file)}.")
    try:
        with open(os.path.expanduser(file), "rb") as stream:
            return stream.read(most)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {quote(file, 200)}: {getattr(error, 'strerror', error)}.") from None


def decode(content: bytes) -> str:
    check("file_size", len(content), "The size of the file in bytes")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("The file is not text. If it is a spreadsheet, save it as CSV, and else unpack it.")
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        # Names and numbers are ASCII, so an old 8-bit encoding can only show in comments and metadata.
        text = content.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\u00a0", " ")
    if "\0" in text:
        raise InputError("The file is not text. Unpack or convert it first.")
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def read_json(text: str) -> Any:
    """Raises `json.JSONDecodeError` for broken syntax."""
    try:
        return json.loads(text, object_pairs_hook=_mapping, parse_int=lambda x: int(x) if len(x) < 20 else float(x))
    except RecursionError:
        raise InputError("The file is nested too deeply.") from None


def read_json_or_yaml(text: str) -> Any:
    """The data in either format. Every YAML scalar stays text, because PyYAML would misread 1e-6."""
    # Fences and // comments are blanked, so that line numbers in messages stay true.
    text = re.sub(r"(?m)^[ \t]*(```|//).*$", "", text)
    try:
        return read_json(text)
    except json.JSONDecodeError as error:
        as_json = f"line {error.lineno}, column {error.colno}: {error.msg}"
    import yaml

    try:
        return _from_events(yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        as_yaml = f"line {mark.line + 1}, column {mark.column + 1}: {error.problem}" if mark else str(error.problem)
        if re.search(r"(?m)^ *\t", text):
            as_yaml += ". Indent with spaces, since YAML forbids tabs"
    except yaml.YAMLError:
        as_yaml = "it holds a control character"
    raise InputError(
        f"The file is no valid JSON or YAML; {as_json if text.lstrip().startswith(('{', '[')) else as_yaml}."
    )


def _mapping(pairs: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if not isinstance(key, str):
            raise InputError("A key in the file is not a plain name.")
        if key in result:
            raise InputError(f"The file has the duplicate key {quote(key)}. Keep one of the two.")
        result[key] = value
    return result


def _from_events(events: Iterable[Any]) -> Any:
    """Build lists, dicts and text from YAML events. No tag runs, and aliases count at their full size."""
    import yaml

    anchors: dict[str, tuple[Any, int]] = {}
    stack: list[tuple[Any, list[Any], int]] = [(None, [], 0)]
    nodes = 0
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            stack.append((event, [], nodes))
            check("nesting", len(stack), "The nesting in the file")
            continue
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(f"The file uses the alias {quote(event.anchor)} before it is defined.")
            value, size = anchors[event.anchor]
            nodes += size
        elif isinstance(event, yaml.ScalarEvent | yaml.CollectionEndEvent):
            opening, items, before = stack.pop() if isinstance(event, yaml.CollectionEndEvent) else (event, [], nodes)
            if isinstance(event, yaml.MappingEndEvent):
                value = _mapping(zip(items[::2], items[1::2], strict=True))
            else:
                value = event.value if isinstance(event, yaml.ScalarEvent) else items
            nodes += 1
            if opening.anchor:
                anchors[opening.anchor] = value, nodes - before
        else:
            continue
        check("terms", nodes / 2, "The number of entries in the file, with its aliases expanded,")
        stack[-1][1].append(value)
    documents = [each for each in stack[0][1] if each != ""]
    if len(documents) > 1:
        raise InputError("The file holds several YAML documents. Save each in a file of its own.")
    return documents[0] if documents else None
