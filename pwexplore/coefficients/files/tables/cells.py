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
_TEX_MARKS |= {r"\TeVns": " TeV", r"\GeVns": " GeV", r"\CL": "CL", r"\in": "∈", r"\times": "×"}
_TEX_NOTES = r"~?\\(?:(?:cite|tnote|label|(?:row|cell)?color(?:\[\w+\])?)\{[^{}]*\}|footnotemark(?:\[[0-9]+\])?)"
_TEX_FONTS = r"\\(?:text(?:bf|rm|it)?|math(?:rm|bf)|mbox|num|bm|boldsymbol|ensuremath|textcolor\{[^{}]*\})"
BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_DECIMAL = r"[-+]?[0-9]+(?:\.[0-9]+)?"
_SHARED_FACTOR = rf"[\[(] ?({_DECIMAL}) ?[,;] ?({_DECIMAL}) ?[\])] ?[×x*·] ?10 ?(?:\^ ?|(?=-))\{{?([-+]?[0-9]+)\}}?"
_FOOTNOTE = r"(?:[*†‡§]|\^?\{?\\d?dagger\}?|\^\{?[a-z0-9*†‡]\}?)+(?!\S)"


class Content(Enum):
    BLANK = "blank"
    NUMBER = "number"
    INTERVAL = "interval"  # or a size that is marked as one, as ±0.3 is
    WORDS = "words"


_ONE_KIND = ({Content.NUMBER}, {Content.INTERVAL})


def plain(text: str) -> str:
    """Without the TeX that only sets type, and with plain signs and spaces."""
    text = re.sub("[⁻⁺⁰¹²³⁴-⁹]+", lambda match: "^" + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"[−‐‑]|–(?=\s?[0-9.])|(?<![-0-9])--(?=[0-9.])", "-", re.sub(_TEX_NOTES, "", text))
    text = re.sub(r"\\cdot(?![a-z])", "×", text)
    text = re.sub(r"\\[vh]?phantom\{[^{}]*\}|\\(?:left|right|big|Big)(?![a-z])|\\[()!]|\$|\*\*(?![0-9-])", "", text)
    text = re.sub(r"\\[,;: ]|\\q?quad(?![a-z])|(?<![A-Za-z])~", " ", text)
    for _ in range(3):
        text = re.sub(rf"{_TEX_FONTS}({BRACED})", lambda match: match[1][1:-1], text)
    text = re.sub(r"\\numrange\{([^{}]*)\}\{([^{}]*)\}", r"[\1, \2]", text)
    text = re.sub(r"\\[A-Za-z]+|\\[%_]|\{[,-]\}", lambda match: _TEX_MARKS.get(match[0], match[0]), text)
    text = re.sub(r"\b[fF] ?([SMT]),? ?([0-9]) ?/ ?Λ ?4", r"f_{\1,\2}/Λ^4", text)  # with the spaces that a PDF adds
    text = re.sub(_SHARED_FACTOR, r"[\1e\3, \2e\3]", " ".join(text.split()))
    return re.sub(rf"([\[(] ?{_PAIR} ?[\])]){_FOOTNOTE}", r"\1", text)


def value_text(cell: str) -> str:
    """A number or an interval as the readers of numbers take it."""
    text = re.sub(r"(?<![0-9])([-+])\s+(?=[0-9.])", r"\1", cell.removeprefix("'"))
    text = re.sub(r"(?<=[0-9])\s*x\s*(?=10)", "×", re.sub(r"^\+/?-", "±", text))
    if re.fullmatch("[0-9]+,[0-9]{1,2}", text):
        return text.replace(",", ".")  # in a cell of its own, the comma parts no two ends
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


def with_bracketed(cell: str) -> tuple[str, str] | None:
    """The two values of a cell such as "0.22 (0.24)"."""
    match = re.fullmatch(r"(.+?) \((.+)\)", cell)
    return (match[1], match[2]) if match and {content(match[1]), content(match[2])} in _ONE_KIND else None


def is_value(cell: str) -> bool:
    return content(cell) in (Content.NUMBER, Content.INTERVAL) or with_bracketed(cell[:200]) is not None


def name_between_ends(cell: str) -> str:
    """The FT0 of "-1 < FT0 < 2". Empty for a cell of another form."""
    match = re.fullmatch("[^<≤]+(?:<=?|≤)([^<≤]+)(?:<=?|≤)[^<≤]+", cell)
    return match[1].strip() if match else ""
