"""Greek letters and their names, and other spellings of TeX and Unicode that text may use for one another."""

import re

from ..tex import GREEK

_NAMES = GREEK | {"ϵ": "epsilon", "ϕ": "phi"}
_LETTERS = {name: letter for letter, name in GREEK.items()}


def greek_name(text: str) -> str:
    """With each Greek letter spelled out: Phi1 for Φ1."""
    return "".join(_NAMES.get(each, each) for each in text)


def greek_letter(command: str) -> str:
    """The letter that a TeX command sets, or nothing. A variant keeps its name, as a paper may use both forms."""
    if command.startswith("var") and command[3:] in _LETTERS:
        return command
    return _LETTERS.get(command, "")


def with_tidy_tex(text: str) -> str:
    """Each prime as ', and with the braces that TeX lets one leave out, as in _\\mathrm{S} and \\frac\\lambda4."""
    token, group = r"\s*(\\[A-Za-z]++|[^\W_])", r"\{(?:[^{}]|\{[^{}]*\})*+\}"
    text = re.sub(rf"(\\[dt]?frac)(?![a-z]){token}", r"\1{\2}", text)
    text = re.sub(rf"(\\[dt]?frac\s*{group}){token}", r"\1{\2}", text)
    text = re.sub(r"\^\s*(?:\\prime(?![a-z])|\{(?:\s*\\prime)+\s*\})", lambda run: "'" * run[0].count("prime"), text)
    text = re.sub("[′’]", "'", text).replace("″", "''")
    command = r"\\(?:text[a-z]*|math[a-z]+|rm|(?:wide)?(?:tilde|hat)|bar|overline)(?![a-z])"
    return re.sub(rf"([_^])\s*({command}\s*(?:\{{[^{{}}]*\}}|\\[A-Za-z]+|\w))", r"\1{\2}", text)
