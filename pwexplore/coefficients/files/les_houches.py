"""The syntax of a Les Houches file, such as a MadGraph param card: blocks of numbered values with comments."""

import re
import zlib
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from ...support.errors import InputError, quote
from ...support.limits import check, limit

_HEADER = re.compile(r"[\s\"']*(?:block[\s,;\"']+(\w+)|(decay|xsection)\b)", re.I)
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eEdD][+-]?[0-9]{1,3})?")
_NO_VALUES = ("decay", "xsection", "qnumbers", "spinfo", "dcinfo", "modsel")  # blocks that nothing here reads


class CardLine(NamedTuple):
    block: str  # in lower case
    indices: tuple[int, ...]
    value: Decimal
    comment: str
    line: int  # its number in the file

    @property
    def place(self) -> str:
        return f"{self.block.upper()} {' '.join(map(str, self.indices))}"


def without_events(content: bytes) -> bytes:
    """The opening of an event file, packed or not, up to the end of its param card. Any other file stays as it is."""
    opening = content
    if content.startswith(b"\x1f\x8b"):
        with suppress(zlib.error):
            opening = zlib.decompressobj(wbits=31).decompress(content, limit("file_size"))
    before, tag, _ = opening.partition(b"</slha>")
    return before + tag if tag else content


def is_les_houches(text: str) -> bool:
    return any(_HEADER.match(line[:200]) and ":" not in line.partition("#")[0] for line in text.splitlines())


def read_lines(text: str) -> list[CardLine]:
    """Every value, each once. Of an event file or a banner, only the part between the slha tags counts."""
    rows = list(enumerate(text.splitlines(), 1))
    tags = [number for number, row in rows if row.strip().lower() in ("<slha>", "</slha>")]
    if tags:
        rows = rows[tags[0] : tags[1] - 1 if len(tags) > 1 else None]
    found: dict[tuple[str, tuple[int, ...]], CardLine] = {}
    block = ""
    for number, row in rows:
        content, _, comment = row.replace("−", "-").partition("#")
        content = content.strip(" \t,;\"'`\u200b\ufeff")
        if header := _HEADER.match(content):
            block = (header[1] or header[2]).lower()
        elif not content or block in _NO_VALUES:
            continue
        elif block:
            line = _line(block, content, comment.strip(" \t#,;\"'"), number)
            first = found.setdefault((block, line.indices), line)
            if first.value != line.value:
                raise InputError(f"The card sets {line.place} twice, in lines {first.line} and {number}. Keep one.")
            check("terms", len(found), "The number of entries in the card")
        elif re.fullmatch(r"[0-9]+\s+\S+", content) and _NUMBER.fullmatch(content.split()[1]):
            raise InputError(f"Line {number} of the card holds a value, and no line with Block stands before it.")
    return list(found.values())


def _line(block: str, content: str, comment: str, number: int) -> CardLine:
    if re.search(r"\bscan[0-9]*\s*:", content, re.I):
        raise InputError(f"Line {number} of the card asks for a scan. Give the card of one point of it.")
    # A comma separates where a space follows it, or where the value has a decimal point.
    *indices, value = re.split(r"[\s;\"']+|,\s+|,(?=.*\.)", content)
    if not indices or not all(re.fullmatch("[0-9]{1,10}", each) for each in indices):
        raise InputError(
            f"Line {number} of the card, {quote(content)}, is not an index and a value. A comment starts with #."
        )
    if not _NUMBER.fullmatch(value) or len(value) > 60:
        raise InputError(f"In line {number} of the card, {quote(value)} is not a number.")
    if re.fullmatch("[+-]?[1-9][0-9]{0,2},[0-9]{3}", value):
        either = f"{value.replace(',', '')} or {value.replace(',', '.')}"
        raise InputError(f"In line {number} of the card, {value} can be {either}. Write the one you mean.")
    exact = Decimal(value.replace(",", ".").lower().replace("d", "e"))
    return CardLine(block, tuple(map(int, indices)), exact, comment, number)
