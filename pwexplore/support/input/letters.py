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


def with_tidy_scripts(text: str) -> str:
    """Each prime as ', and braces around a script that is a command with an argument, as in _\\mathrm{S}."""
    text = re.sub(r"\^\s*(?:\\prime(?![a-z])|\{(?:\s*\\prime)+\s*\})", lambda run: "'" * run[0].count("prime"), text)
    text = re.sub("[′’]", "'", text).replace("″", "''")
    command = r"\\(?:text[a-z]*|math[a-z]+|rm|(?:wide)?(?:tilde|hat)|bar|overline)(?![a-z])"
    return re.sub(rf"([_^])\s*({command}\s*(?:\{{[^{{}}]*\}}|\\[A-Za-z]+|\w))", r"\1{\2}", text)
