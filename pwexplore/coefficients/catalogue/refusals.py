"""Why a name was not read, and what to write in its place. No message offers another operator than the one meant."""

from ...support.errors import InputError, NotFound, quote
from .codes.definitions import definition_text
from .codes.dictionaries import CodeParameter
from .codes.naming import WHERE_TO_NAME
from .entries import entries
from .names import (
    Name,
    code_dependent,
    dimension_of,
    families_with_stem,
    readings,
    stem_and_superscript,
)
from .spellings import plain, without_scale

_LONGEST_SUM = 60  # characters of a definition that a message shows
_CASE_MATTERS = "bdq"  # b is a quark and B a field strength; d and D, and q and Q, differ likewise


def refusal(text: str) -> InputError:
    if theirs := code_dependent(text):
        return _needs_a_code(text, theirs)
    if len(found := readings(text)) > 1:
        return InputError(f"{quote(text)} can be read as {' or as '.join(map(str, found))}. Write the one you mean.")
    bare, power = without_scale(plain(text[:200]))
    if power is not None and (found := readings(bare)):
        wanted = dimension_of(found[0].family) - 4
        return InputError(f"The coefficient of {found[0]} goes with 1/Λ^{wanted}, unlike {quote(text)}.")
    family = text.partition("_")[0]
    if family in entries():
        return wrong_flavours(family, text)
    families = families_with_stem(text) or [name for name in entries() if stem_and_superscript(name)[0] == family]
    if len(families) == 1 and not stem_and_superscript(families[0])[1]:
        if entries()[families[0]].fermions:
            return wrong_flavours(families[0], text)
        families = []  # in C_{H^4} the digit is no flavour of C_H
    if families:
        listed = " and ".join(families) if len(families) < 3 else f"{families[0]} to {families[-1]}"
        count = len(entries()[families[0]].fermions)
        more = f", each with {count} flavour indices after an underscore" if count else ""
        return NotFound(f"The name {quote(text)} is not in the catalogue. There are {listed}{more}.")
    advice = in_other_case(text) or f" Search the catalogue, or name its code {WHERE_TO_NAME}."
    return NotFound(f"The name {quote(text)} is not in the catalogue.{advice}")


def wrong_flavours(family: str, text: str) -> InputError:
    count = len(entries()[family].fermions)
    example = Name(family, "1" * count)
    return InputError(f"{family} takes {count} flavour indices, as in {example}, unlike {quote(text)}.")


def in_other_case(text: str) -> str:
    """A sentence that offers the same name in the right letter case, where the case carries no meaning."""
    typed, mark, flavours = text.partition("_")
    found = [name for name in entries() if name.lower() == typed.lower() and name != typed]
    if len(found) != 1:
        return ""
    pairs = zip(typed.replace("box", "Box"), found[0], strict=False)
    if entries()[found[0]].wcxf and any(a != b and a.lower() in _CASE_MATTERS for a, b in pairs):
        return ""
    return f" Did you mean {found[0]}{mark}{flavours[:4]}?" if len(flavours) <= 4 else ""


def _needs_a_code(text: str, theirs: list[CodeParameter]) -> InputError:
    codes: dict[str, list[str]] = {}
    for each in theirs:
        codes.setdefault(definition_text(each.definition, _LONGEST_SUM), []).append(f'"{each.code}"')
    meanings = "; ".join(f"in {' and '.join(alike)} it is {meaning}" for meaning, alike in codes.items())
    ours = "".join(f" For the catalogue's own entry, write {name}." for name in readings(text))
    return NotFound(
        f"What {quote(text)} stands for depends on the code, so we do not guess: {meanings}. "
        f"Name the code {WHERE_TO_NAME}.{ours}"
    )
