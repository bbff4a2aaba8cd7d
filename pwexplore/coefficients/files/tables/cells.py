"""One cell of a table: its text without TeX, and whether it holds a number, an interval or words."""

import re
import unicodedata
from enum import Enum

NUMBER = (
    r"[-+]?(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)"
    r"(?:[eEdD][-+]?[0-9]+|\s*(?:[×x*·]|\\times|\\cdot)\s*10\s*\^?\s*\{?[-+]?[0-9]+\}?)?"
)
_PAIR = rf"{NUMBER}\s*(?:[,;]|\sto\s|\.\.\.?|…)\s*{NUMBER}"
INTERVAL = rf"[\[(]\s*{_PAIR}\s*[\])]|{_PAIR}|{NUMBER}\s*(?:<=?|≤)\s*[^<≤]+?\s*(?:<=?|≤)\s*{NUMBER}"
SIZE = rf"(?:±|\+/?-|<=?|≤)\s*{NUMBER}"
BLANK = r"[-–—]+|(?i:n/?a|nan|none|null)"
_TEX_MARKS = {r"\pm": "±", r"\leq": "≤", r"\le": "≤", r"\lt": "<", r"\%": "%", r"\_": "_", "{,}": ",", "{-}": "-"}
_TEX_MARKS |= {r"\Lambda": "Λ", r"\TeV": " TeV", r"\GeV": " GeV", r"\NA": "-", r"\lbrack": "[", r"\rbrack": "]"}


class Content(Enum):
    BLANK = "blank"
    NUMBER = "number"
    INTERVAL = "interval"  # or a size that is marked as one, as ±0.3 is
    WORDS = "words"


def plain(text: str) -> str:
    """Without the TeX that only sets type, and with plain signs and spaces."""
    text = re.sub("[⁻⁺⁰¹²³⁴-⁹]+", lambda match: "^" + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"[−‐‑]|–(?=\s?[0-9.])", "-", text)
    text = re.sub(r"\\[vh]?phantom\{[^{}]*\}|\\(?:left|right|big|Big)(?![a-z])|\\[()!]|\$|\*\*(?![0-9-])", "", text)
    text = re.sub(r"\\[,;: ]|\\q?quad(?![a-z])|(?<![A-Za-z])~", " ", text)
    for _ in range(3):
        text = re.sub(
            r"\\(?:text(?:bf|rm|it)?|math(?:rm|bf)|mbox|num|bm|boldsymbol|ensuremath)\{([^{}]*)\}", r"\1", text
        )
    text = re.sub(r"\\[A-Za-z]+|\\[%_]|\{[,-]\}", lambda match: _TEX_MARKS.get(match[0], match[0]), text)
    return " ".join(text.split())


def value_text(cell: str) -> str:
    """A number or an interval as the readers of numbers take it."""
    text = re.sub(r"(?<![0-9])([-+])\s+(?=[0-9.])", r"\1", cell.removeprefix("'"))
    text = re.sub(r"(?<=[0-9])\s*x\s*(?=10)", "×", re.sub(r"^\+/?-", "±", text))
    return re.sub(r"^(?:<=|≤)", "<", re.sub(r"(<=?|≤)[^<≤]*[^<≤=0-9\s][^<≤]*(<=?|≤)", "< C <", text))


def content(cell: str) -> Content:
    if not cell or re.fullmatch(BLANK, cell):
        return Content.BLANK
    text = value_text(cell[:200])
    if re.fullmatch(NUMBER, text):
        return Content.NUMBER
    if re.fullmatch(f"{INTERVAL}|{SIZE}", text):
        return Content.INTERVAL
    return Content.WORDS


def is_value(cell: str) -> bool:
    return content(cell) in (Content.NUMBER, Content.INTERVAL)
