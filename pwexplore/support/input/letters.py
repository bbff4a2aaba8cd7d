"""Greek letters and their names, which text may use for one another."""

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
