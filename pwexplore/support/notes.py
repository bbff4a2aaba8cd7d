"""A note on a result that a front end may want to word in its own way, or to leave out."""

from typing import Self


class Remark(str):
    """It reads as its `fact` and then its advice, which names a keyword or a flag that a page does not have."""

    fact: str
    kind: str

    def __new__(cls, fact: str, kind: str = "", advice: str = "") -> Self:
        note = super().__new__(cls, f"{fact} {advice}" if advice else fact)
        note.fact, note.kind = fact, kind
        return note


def as_remark(text: str) -> Remark:
    return text if isinstance(text, Remark) else Remark(text)
