"""The name of a user's symbol. Spellings that are set alike share one name, and all others stay apart."""

import re
import unicodedata

from ...support import tex
from ...support.input.letters import greek_letter, with_tidy_tex

_LETTER = "A-Za-zα-ωΑ-Ωϵϕ"
_SCRIPT = rf"[{_LETTER}0-9,'^_()+-]+"
# A name is short TeX that reads back, such as λ_1, λ'_S, ctilde_γ or C_Hq^{(3)}.
NAME = re.compile(
    rf"(?P<stem>[{_LETTER}][{_LETTER}0-9]*)(?P<primes>'*)"
    rf"(?:_(?P<word>[{_LETTER}0-9_]+)|_\{{(?P<sub>{_SCRIPT})\}})?(?:\^\{{(?P<sup>{_SCRIPT})\}})?"
)
_SCRIPTS = re.compile(r"'|([_^])\s*(\{(?:[^{}]|\{[^{}]*\})*\}|[^'^{}]+)")
_GREEK = {name: letter for letter, name in tex.GREEK.items()} | {"lamda": "λ"}
_STYLES = r"\\(?:text(?:rm|sc)?|mathrm|rm|tiny|(?:script)+style)(?![a-z])|\\[!,;]"
_VARIANTS = "var(?:phi|epsilon|theta|rho|pi)"


def symbol_name(text: str) -> str:
    """λ₁, \\lambda_1 and \\lambda_{1} are λ_1, and \\lambda^{(1)} is another symbol. A plain name stays as it is."""
    name = re.sub("[₀-₉]+", lambda digits: "_" + unicodedata.normalize("NFKC", digits[0]), text.strip())
    name = re.sub(r"\\(?:wide)?(tilde|hat)\s*(?:\{\s*(\\[A-Za-z]+|\w)\s*\}|(\\[A-Za-z]+|\w))", r" \2\3 \1", name)
    name = re.sub(_STYLES, "", with_tidy_tex(name).replace("\u0303", " tilde"))
    name = re.sub(r"\\(?:Box|square)|□", " Box", name).replace(r"\ell", " l")
    name = re.sub(r"\\([A-Za-z]+)", lambda command: greek_letter(command[1]) or command[0], name)
    scripts, primes = {"_": "", "^": ""}, ""
    for script in _SCRIPTS.finditer(name):
        if script[0] == "'":
            primes += "'"
        elif scripts[script[1]]:
            return text  # two subscripts make no name
        else:
            scripts[script[1]] = re.sub(r"[\s{}]", "", script[2])
    below, above = scripts["_"], scripts["^"]
    subscript = f"_{below}" if re.fullmatch(r"\w+", below) else f"_{{{below}}}"
    stem = "".join(_SCRIPTS.sub("", name).split())
    return stem + primes + (subscript if below else "") + (f"^{{{above}}}" if above else "")


def name_latex(name: str) -> str:
    """l3 or lambda_3 as a letter with its scripts, and nothing for a name of any other form."""
    parts = NAME.fullmatch(name.removeprefix("\\"))
    stem = parts and re.fullmatch(r"([^0-9]+?)(tilde|hat)?([0-9]*)", parts["stem"])
    if not parts or not stem or name in ("i", "pi", "π"):
        return ""
    letter, below = _GREEK.get(stem[1], stem[1]), parts["word"] or parts["sub"] or ""
    if not re.fullmatch(f"[A-Za-zα-ωΑ-Ω]|{_VARIANTS}", letter) or (stem[3] and below):
        return ""
    below, above = _letters(below or stem[3]), r"\prime " * len(parts["primes"]) + _letters(parts["sup"] or "")
    if any(re.search("[_^]", each) for each in (below, above)):
        return ""
    latex = rf"\{stem[2]}{{{_letters(letter)}}}" if stem[2] else _letters(letter)
    latex += f"_{{{below}}}" if below else ""
    return f"{{{latex}^{{{above}}}}}" if above else latex  # in braces, so that it can take a power


def _letters(script: str) -> str:
    script = re.sub(_VARIANTS, lambda variant: rf"{{\{variant[0]}}}", script)
    script = re.sub("([A-Za-z])tilde", r"\\tilde{\1}", script)
    return "".join(each if each.isascii() else tex.text(each) for each in script)
