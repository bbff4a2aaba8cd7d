"""A name as papers write it, taken apart into a stem, a superscript and flavours.

In C_{Hq}^{11(3)} the stem is Hq, the superscript is 3 and the flavours are 11. Digits keep the place in which they
were written, so that those of the superscript never run into those of the flavours.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_SUPERSCRIPTS = "[⁰¹²³⁴-⁹⁽⁾]+"
_SUBSCRIPTS = "[₀-₉₍₎]+"
_LAMBDA = r"(?:Λ|\\?[Ll]ambda|L)\^?\{?([0-9])\}?"

# As a PDF gives c_{Hq}^{(3)} and c_{Ql}^{-(l)}: c(3)Hq and c−(l)Ql.
_SUPERSCRIPT_FIRST = re.compile(r"^(c) ?([-−ST3]?\([-−0-9,l]+\)|[-−138]) ?([A-Za-zφ]{1,4})(?=$|\s*/)")
_TILDE_ON_THE_LETTER = re.compile(r"^([cC])tilde\s*_?\{?([A-Z]{1,3})(?![A-Za-z])\}?")


class Digits(NamedTuple):
    text: str
    place: int  # digits in one list, such as 1,2, share a place
    bracketed: bool  # in round brackets


class Spelling(NamedTuple):
    letter: str  # the c, C, Q or O in front, or nothing
    stem: str  # with its powers, as in l2H2D3, and with H for the Higgs field
    digits: tuple[Digits, ...]
    glued: bool  # whether the first digits follow the stem directly, as in cHq3
    part: str  # "Re", "Im" or nothing


class Indices(NamedTuple):
    superscript: str
    flavours: str


def plain(text: str) -> str:
    """The text with no fonts and no TeX spacing, and with Unicode scripts as TeX ones."""
    text = re.sub(_SUPERSCRIPTS, lambda match: f"^{{{match[0]}}}", text)
    text = re.sub(_SUBSCRIPTS, lambda match: f"_{{{match[0]}}}", text)
    text = unicodedata.normalize("NFKD", text).replace("$", "").replace("\u0303", "tilde")
    # Flavours may be stacked under the stem.
    text = re.sub(r"\\substack\s*\{([^{}]*?)\\\\([^{}]*)\}", r"\1,\2", text)
    text = re.sub(r"\\underset\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\2,\1", text)
    text = re.sub(r"\\[,;!: ]|\\left|\\right", " ", text)
    fonts = r"\\(?:math(?:cal|rm|it|bf|scr)|text(?:rm)?|operatorname|cal|rm)(?![a-z])\s*"
    text = re.sub(r"\\(?:wide)?tilde\s*(?:\{\s*([A-Zc])\s*\}|([A-Zc]))", r"\1\2tilde", text)
    text = re.sub(rf"(?<![_^]){fonts}\{{([^{{}}]*)\}}|^\s*\{{\s*{fonts}([A-Z])\s*\}}", r"\1\2", text)
    text = re.sub(r"\\PQ?([WZHtbqud])(?![A-Za-z])", r"\1", re.sub(fonts, "", text)).strip()  # CMS's particle macros
    if not re.fullmatch("[A-Za-z0-9]+", text):
        text = _SUPERSCRIPT_FIRST.sub(r"\1_{\3}^{\2}", text)
    return _TILDE_ON_THE_LETTER.sub(r"\1_{\2tilde}", text)


def without_scale(text: str) -> tuple[str, int | None]:
    """f_{T,0}/Λ^4 is f_{T,0} and 4. The power is None where no Λ divides."""
    match = re.fullmatch(rf"(.+?)\s*/\s*{_LAMBDA}", text)
    match = match or re.fullmatch(rf"\\[dt]?frac\s*\{{(.+)\}}\s*\{{\s*{_LAMBDA}\s*\}}", text)
    return (match[1].strip(), int(match[2])) if match else (text, None)


def with_h(text: str) -> str:
    """One spelling for the Higgs field, the lepton, a dual field strength and the d'Alembertian."""
    text = re.sub(r"til(?!de)|~", "tilde", text)
    text = re.sub(r"\\?(var)?phi|φ|ϕ", "H", text)
    return re.sub(r"\\?[bB]ox|\\square|□", "Box", text).replace(r"\ell", "l")


def spellings(text: str) -> Iterator[Spelling]:
    """Each way to cut a `plain` text. There can be several, since a digit after the stem may be a power in it."""
    text, part = _without_part(text)
    if enclosed := re.fullmatch(r"\[([cCQO].*)\]\s*(_.*)?|\(([cCQO].*)\)\s*(_.*)?", text):
        text = "".join(filter(None, enclosed.groups()))  # as in [C_{lq}^{(1)}]_{1123}
    letter, rest = "", text
    if opening := re.match(r"(?:([cCQO])|\{([cCQO])\})\s*", text):
        letter, rest = opening[1] or opening[2], text[opening.end() :]
    elif "H" not in text[:2] or re.search(r"\s[A-Za-z]", text):
        return  # with no letter in front, only one word such as HWB or eH is surely no operator text
    rest = with_h(rest)
    # The superscript may come first, as in C^{(3)}_{Hq}.
    rest = re.sub(r"^(\^\s*(?:\{[^{}]*\}|\([0-9]+\)|[0-9]+))\s*(_.*)", r"\2\1", rest)
    head, tail = _cut(rest)
    digits = _digits(tail)
    if digits is None or not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", word := re.sub(r"[\s^{}]", "", head)):
        return
    if not letter and len(word) < 2:
        return
    # The last run of digits may hold a power of the stem, indices, or a power and then indices.
    runs = re.search(r"(?:[\s^{}]*[0-9]+)*[\s}]*$", head)
    assert runs
    stem, numbers = re.sub(r"[\s^{}]", "", head[: runs.start()]), list(re.finditer("[0-9]+", runs[0]))
    found = [Digits(each[0], -1 - runs[0].count("^", 0, each.start()), False) for each in numbers]
    direct = runs[0][:1].isdigit()
    yield Spelling(letter, stem, (*found, *digits), direct, part)
    if found and (direct or len(found[0].text) == 1):
        power, more = found[0].text[0], found[0].text[1:]
        first = [found[0]._replace(text=more)] if more else []
        yield Spelling(letter, stem + power, (*first, *found[1:], *digits), bool(more), part)


def code_spelling(text: str, smeftsim: bool) -> str:
    """A `plain` name as one word, the way codes spell them: cQq13 for c_{Qq}^{1,3}, and ctGRe for Re c_{tG}.

    Digits in two places, as in c_{Hl}^{11(3)}, have no order that a code is sure to share, and give nothing.
    SMEFTsim writes H for the Higgs field, and the other codes write p.
    """
    if re.fullmatch("[A-Za-z0-9]+", text):
        return text
    text, part = _without_part(text)
    text = re.sub(r"\\?(var)?phi|φ|ϕ", "H" if smeftsim else "p", text).replace(r"\ell", "l")
    text = re.sub(r"^([cCO])\s*(\^\s*(?:\{[^{}]*\}|[0-9]))\s*(_.*)", r"\1\3\2", text)
    match = re.fullmatch(r"([cCO])\s*_?\s*\{*([A-Za-z][A-Za-z\s]*)\}*(.*)", text)
    digits = _digits(match[3]) if match else None
    if not match or digits is None or len({each.place for each in digits}) > 1:
        return ""
    letter = match[1].replace("C", "c") if smeftsim else match[1]
    return letter + "".join(match[2].split()) + part + "".join(each.text for each in digits)


def _without_part(text: str) -> tuple[str, str]:
    """Re and Im stand in front, or before the flavours as in SMEFTsim's ceWRe22."""
    if match := re.fullmatch(r"\\?(Re|Im)\s*(?:\((.+)\)|\[(.+)\]|\s(.+)|([cC]_.+))", text):
        return next(filter(None, match.groups()[1:])).strip(), match[1]
    if match := re.search(r"(Re|Im)(?=[\W_]*[0-9])", text):
        return text[: match.start()] + "," + text[match.end() :], match[1]
    return text, ""


def _cut(text: str) -> tuple[str, str]:
    """The head holds the stem. It ends with the subscript, or at a comma, a bracket or a further subscript."""
    subscript = re.match(r"_?\s*(\{?)", text)
    assert subscript
    depth = len(subscript[1])
    for at in range(subscript.end(), len(text)):
        depth += (text[at] == "{") - (text[at] == "}")
        # In C_{e^4H^2}^{(1)} the brace ends the head, and in Ce^{4}H^{2}^{(1)} the round bracket does.
        closed = bool(subscript[1]) and depth == 0
        if closed or re.match(r"[,;._(\[]|\^\s*\{?\s*\(", text[at:]):
            return text[subscript.end() : at], text[at:]
    return text[subscript.end() :], ""


def _digits(tail: str) -> list[Digits] | None:
    """The runs of digits after the head, or None if anything else stands there."""
    if re.search(r"[^0-9\s_^{}()\[\],;.]", tail) or tail.count("(") != tail.count(")"):
        return None
    found, place, bracketed = [], 0, False
    for token in re.findall(r"[0-9]+|[\^{}()\[\];.]", tail.replace("][", ",")):
        if token.isdigit():
            found.append(Digits(token, place, bracketed))
        else:
            place += 1
            bracketed = token == "(" or (bracketed and token != ")")
    return found


def indices(spelling: Spelling, superscripts: list[str], count: int) -> list[Indices]:
    """Each reading of the digits, for a stem with these superscripts and `count` flavour indices."""
    digits = spelling.digits
    found = []
    if "" in superscripts and (flavours := _flavours(digits, count, anywhere=spelling.glued)) is not None:
        found.append(Indices("", flavours))
    if spelling.glued and len(digits) == 1:
        # One run, as in SMEFTsim's cHl311, has the superscript first.
        run = digits[0].text
        fitting = [each for each in superscripts if each and run.startswith(each)]
        return found + [Indices(each, run[len(each) :]) for each in fitting if len(run) - len(each) in (0, count)]
    if len(digits) == 1 and count and not digits[0].bracketed:
        run = digits[0].text
        ends = [Indices(run[:-count], run[-count:]), Indices(run[count:], run[:count])]
        found += [each for each in ends if each.superscript and each.superscript in superscripts]
    for at in {0, len(digits) - 1} if digits else ():
        chosen, others = digits[at], digits[:at] + digits[at + 1 :]
        if chosen.text not in superscripts or (at and digits[0].bracketed and not chosen.bracketed):
            continue
        if chosen.bracketed and any(each.place == chosen.place for each in others):
            continue
        if (flavours := _flavours(others, count)) is not None:
            found.append(Indices(chosen.text, flavours))
    return sorted(set(found))


def _flavours(digits: tuple[Digits, ...], count: int, anywhere: bool = False) -> str | None:
    """Flavours are one list of runs of equal length, such as 1122, 11,22 or 1,1,2,2, or they are left free."""
    if not digits:
        return ""
    places = {each.place for each in (digits[1:] if anywhere else digits)}
    text = "".join(each.text for each in digits)
    listed = len(places) <= 1 and len({len(each.text) for each in digits}) == 1
    if anywhere and len(digits) > 1 and digits[1].place != 0:
        listed = False
    return text if listed and len(text) == count else None
