"""The reader that turns a name or a text into an operator."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from ...operators.fields import STANDARD_MODEL, Declared, read_fields
from ...operators.operator import Operator, checked, vertex_of
from ...operators.text import syntax
from ...operators.text.writing import as_latex
from ...support.errors import InputError, quote
from ...support.input.reading import clean
from . import spellings
from .codes.dictionaries import namesakes
from .entries import CatalogueEntry, entries
from .flavour_relations import replacements
from .names import (
    THREE_FIELD,
    Name,
    code_dependent,
    families_with_stem,
    quartic_name,
    read_name,
    readings,
)
from .refusals import refusal, wrong_flavours
from .standard_model import check_not_in_doubt, standard_term


def entry_latex(entry: CatalogueEntry) -> str:
    return as_latex(syntax.read(entry.text), {each.name: each for each in STANDARD_MODEL})


def is_name(text: str) -> bool:
    return _is_one_word(text) or bool(readings(text) or code_dependent(text))


def _is_one_word(text: str) -> bool:
    return re.fullmatch(r"\s*[\w.]+\s*", text) is not None and not re.search("[⁰¹²³⁴-⁹]", text)


def operator(text: str, fields: Declared = ()) -> Operator:
    """Read operator text, or take an operator from the catalogue by name, such as "LeHD", "phie_12" or "cHDD".

    `fields` holds fields of your own, from `pwexplore.field`.
    """
    plain = clean(text, "The operator").strip()
    declared = () if _is_one_word(plain) else read_fields(fields)
    if not any(each.name[0] in "gyY" and each.name[0] in plain for each in declared):
        check_not_in_doubt(plain)
        if term := standard_term(plain):
            return term
    if _is_one_word(plain):
        return named(plain)
    # A field that the user declared wins over a name, so C^4 or Q^4 H^2 is never looked up.
    if readings(text) and not any(re.match(rf"{each.name}(?![A-Za-z0-9_])", plain) for each in declared):
        return named(text.strip())
    try:
        return checked(Operator(text, declared))
    except InputError:
        _explain_names(plain, [each.name for each in declared])
        raise


def _explain_names(text: str, declared: list[str]) -> None:
    words = re.findall(r"(?<![\w.])[A-Za-z][\w.]*", text)
    # A coefficient's letter with a script, as in C_{Hq}^{113}, is a name that went wrong and no operator text.
    scripted = re.match(r"[cCQOfF][_^]", spellings.plain(text)) and not {text[0]} & set(declared)
    unscaled = spellings.without_scale(spellings.plain(text))[0]
    shaped = families_with_stem(text) or (text[0] in "cCO" and spellings.code_spelling(unscaled, smeftsim=True))
    alone = re.fullmatch(r".([_^](\{[^{}]*\}|[A-Za-z0-9]+))+", unscaled)
    if code_dependent(text) or quartic_name(text) or readings(unscaled) or (scripted and (shaped or alone)):
        raise refusal(text.strip()) from None
    if words and "^" not in text and all(word not in (*declared, *THREE_FIELD) and read_name(word) for word in words):
        example = ", ".join(f'"{word}": 1' for word in words[:3])
        raise InputError(
            f"{quote(text)} holds catalogue names, and operator text is made of fields. Give each name as a term with "
            f"its own coefficient: {{{example}}} in Python, or {words[0]}=1 in a terminal."
        ) from None


@lru_cache(maxsize=4096)
def named(text: str) -> Operator:
    name = read_name(text)
    if name is None:
        raise refusal(text)
    result = _component(name)
    if text == str(name):
        return result
    meaning = {"": "", "Re": "the real part of ", "Im": "the imaginary part of "}[name.part] + str(name)
    once = " Equivalent entries count once between them, as in WCxf." if len(name.flavours) == 4 else ""
    result = replace(
        result,
        notes=(f"{text} was read as {meaning}.{once}", *_warnings(text, name), *result.notes),
        real=bool(name.part),
    )
    if name.part != "Im":
        return result
    if result.hermitian:
        raise InputError(f"{name} is Hermitian, so its coefficient has no imaginary part {text}.")
    return replace(result, text="I " + result.text, name=f"Im {name}")


def _warnings(text: str, name: Name) -> list[str]:
    """Where a code has this name too, and means something else by it."""
    codes = ", ".join(each.code for each in namesakes(text))
    if codes and not name.flavours and entries()[name.family].fermions:
        return [f"In {codes} the name {text} is a sum over flavours. To mean that, name the code."]
    if codes and name.family == "phiud":
        return ["That is the sign that wilson gives it. In the UFO models of SMEFTsim it has the other."]
    if name.family == "FM5":
        return ["In Eboli20, the quartic model up to 2015, it stands for half of that. To mean that, name the code."]
    return []


def _component(name: Name) -> Operator:
    entry = entries()[name.family]
    whole = Operator(entry.text, name=name.family, notes=entry.notes)
    if not name.flavours:
        return whole
    if len(name.flavours) != len(whole.shape):
        raise wrong_flavours(name.family, str(name))
    flavours = tuple(map(int, name.flavours))
    component = checked(replace(whole[flavours], name=str(name)))
    if entry.wcxf and (others := replacements(whole, flavours)):
        names = " and ".join(str(Name(name.family, "".join(map(str, each)))) for each in others)
        raise InputError(f"{name} is redundant in the WCxf Warsaw basis. Use {names}.")
    if name.family == "llphiphi" and flavours[0] != flavours[1]:
        # `wilson` puts this one coefficient in both off-diagonal entries, at full value.
        return replace(component, text="2 " + entry.text)
    return component


def component_name(part: Operator) -> str:
    """The catalogue's name for one flavour component of an entry."""
    return str(Name(part.name, "".join(map(str, part.flavours))))


def independent_components(whole: Operator) -> Iterator[Operator]:
    """The flavour components that take a coefficient of their own. A catalogue entry's come under their names."""
    listed = whole.name in entries() and whole.text == entries()[whole.name].text
    once = whole.hermitian or (listed and entries()[whole.name].wcxf)
    for part in whole:
        if vertex_of(part) and not (once and replacements(whole, part.flavours)):
            yield named(component_name(part)) if listed else part
