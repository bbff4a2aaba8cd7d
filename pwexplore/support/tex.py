"""Text as LaTeX that pdflatex compiles with amsmath alone."""

import re
import unicodedata
from itertools import groupby

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau"
GREEK = dict(zip("αβγδεζηθικλμνξπρςστυφχψω", f"{_GREEK_NAMES} upsilon phi chi psi omega".split(), strict=True))
GREEK |= {letter: GREEK[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_IN_MATH = {letter: f"{{\\{name}}}" for letter, name in GREEK.items()}
_IN_MATH |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))  # TeX has no command for these
_IN_MATH |= {mark: f"{{}}^{{{digit}}}" for digit, mark in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_IN_MATH |= {"†": r"{}^{\dagger}", "…": r"{\dots}", "→": r"{\to}", "−": "{-}", "√": r"{\surd}", "≤": r"{\le}"}
_IN_MATH |= {"\\": r"{\backslash}", "<": "{<}", ">": "{>}", "|": "{|}", "^": r"{\wedge}", "~": r"{\sim}"}
_IN_MATH |= {mark: "{\\" + mark + "}" for mark in "&%$#_{}"}

_NOTE_SYMBOL = re.compile(r"(?P<name>\bsqrt\(s\)|\b(?:Lambda|[GT]eV)\b|>=)(?:\^(?P<power>-?[0-9]+|\([0-9d-]+\)))?")
_NOTE_SYMBOLS = {"sqrt(s)": r"\sqrt{s}", "Lambda": r"{\Lambda}", ">=": r"{\ge}"}

BOX = r"\Box "


def text(words: str) -> str:
    """Any text, for use in mathematics. No character in it acts as a command."""
    pieces = []
    for special, run in groupby(" ".join(words.split()), _IN_MATH.__contains__):
        if special:
            pieces += [_IN_MATH[character] for character in run]
        else:
            pieces.append(rf"\text{{{''.join(map(_ascii, run))}}}")
    return "".join(pieces)


def sentence(words: str) -> str:
    """The same for a note, with the sqrt(s), Lambda and powers of units that a terminal shows set as mathematics."""
    pieces, start = [], 0
    for match in _NOTE_SYMBOL.finditer(words):
        before, after = words[start : match.start()], words[match.end() :]
        symbol = _NOTE_SYMBOLS.get(match["name"], rf"\mathrm{{{match['name']}}}")
        power = f"^{{{match['power'].strip('()')}}}" if match["power"] else ""
        pieces += [text(before), r"\ " if before.strip() and before.endswith(" ") else "", symbol + power]
        pieces.append(r"\ " if after.startswith(" ") else "")
        start = match.end()
    return "".join([*pieces, text(words[start:])])


def _ascii(character: str) -> str:
    if character.isascii() and character.isprintable():
        return character
    letters = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return letters if letters.isalnum() else f"(U+{ord(character):04X})"
