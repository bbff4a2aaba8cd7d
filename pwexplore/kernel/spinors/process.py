"""Helicities and channels, as users give them."""

import re
from collections.abc import Iterable
from typing import Any

import sympy as sp

from ...support.errors import InputError, quote
from ...support.input.reading import clean
from ...support.limits import check
from ...support.scalars import whole
from .amplitude import read_particles
from .notation import number

GivenHelicities = str | Iterable[Any]
_USUAL = {str(sp.Rational(twice, 2)): twice for twice in range(-4, 5)}  # these spellings need no parser
_SIGNED = r"[-+](?:[13]/2|[12½])"
_RAISED = {"⁺": "^+", "⁻": "^-", "⁰": "^0"}
ARROW = re.compile(r"\s>\s|->|→|⟶|\\to(?![a-z])|\\(?:long)?rightarrow")  # between the two sides of a reaction


def read_helicities(helicities: GivenHelicities) -> tuple[int, ...]:
    """Twice each helicity, from `"-1/2 0 0 ½"`, `"{-0.5, 0, 0, +1/2}"` or a list."""
    if isinstance(helicities, str):
        items: list[Any] = _split(clean(helicities, "The list of helicities"))
    elif isinstance(helicities, Iterable):
        items = list(helicities)
    else:
        raise InputError('Give the helicities as text, such as "-1/2 0 0 0 1/2", or as a list.')
    check("particles", len(items), "The number of particles")
    result = tuple(_twice_helicity(item) for item in items)
    read_particles(len(result))
    return result


def _split(text: str) -> list[str]:
    """The text of each helicity."""
    text = re.sub(r"\\[dt]?frac\{?([0-9])\}?(?:\{([0-9])\}|([0-9]))", r"\1/\2\3", text)
    if len(sides := ARROW.split(text)) == 2 and all(map(str.strip, sides)):
        before, after = ([_twice_helicity(item) for item in _split(side)] for side in sides)
        raise InputError(
            "Every particle counts as incoming, so an outgoing helicity h is entered as -h. Choose the incoming "
            f"pair apart, and write:\n    {helicity_text([*before, *(-each for each in after)])}"
        )
    text = re.sub(r"\^\s*\{([^{}]*)\}", lambda match: "^" + match[1].replace(" ", ""), text)
    text = re.sub("[⁺⁻⁰]", lambda match: _RAISED[match[0]], text)
    text = re.sub(r"\\left|\\right|\\[,;]|\\?[][(){}]", " ", text)
    if labelled := _by_label(re.findall(r"[^\s,;]+", text)):
        return labelled
    # A sign belongs to the number after it, unless that is zero: in "+ 0" it is a particle of its own.
    text = re.sub(r"(?<![-+][-+])(?<=[-+]) (?=[1-9½.]|0\.[0-9]*[1-9])|(?<=/) | (?=/)", "", " ".join(text.split()))
    if re.search(r"[0-9],5", text):
        raise InputError("A decimal comma in a list of helicities is ambiguous. Write 1/2 or 0.5.")
    if re.search(r"^ ?,|, ?,", text):
        raise InputError("A helicity is missing before a comma.")
    items: list[str] = []
    for word in re.findall(r"[^ ,;]+", text):
        if re.fullmatch("[-+0]+", word) and word not in ("+0", "-0"):  # such as ++-- or +0-0
            items += word
        elif re.fullmatch(f"(?:{_SIGNED})+", word):  # such as +1+1-1-1
            items += re.findall(_SIGNED, word)
        else:
            items.append(word)
    return items


def _by_label(words: list[str]) -> list[str]:
    """The helicities of 1^- 2^- 3^+ 4^+ or 1- 2- 3+ 4+, in the order of their labels. Other words give none."""
    matches = [re.fullmatch(r"([0-9]{1,2})(?:\^(.+)|([-+]))", word) for word in words]
    found = [(int(match[1]), match[2] or match[3]) for match in matches if match]
    if not found:
        return []
    if sorted(label for label, _ in found) != list(range(1, len(words) + 1)):
        raise InputError("Give each label from 1 upwards one helicity, as in 1^- 2^-1/2 3^0 4^+1/2, or give no labels.")
    return [helicity for _, helicity in sorted(found)]


def _twice_helicity(item: Any) -> int:
    if isinstance(item, str) and item in _USUAL:
        return _USUAL[item]
    if isinstance(item, str) and item.strip() in ("+", "-", "−"):
        return 2 if item.strip() == "+" else -2
    try:
        twice = 2 * number(item)
    except InputError:
        twice = sp.nan
    if not twice.is_Integer or abs(twice) > 4 or (isinstance(item, str) and re.search(r".[-+]", item.strip())):
        raise InputError(f"{quote(item)} is no helicity. Use a multiple of 1/2 from -2 to 2.")
    return int(twice)


def helicity_text(twice: Iterable[int]) -> str:
    return " ".join(str(sp.Rational(each, 2)) for each in twice)


def bracket_count(twice: Iterable[int], derivatives: int) -> int:
    """The mass dimension of an amplitude with these helicities and derivatives."""
    return derivatives + sum(map(abs, twice)) // 2


def read_channel(incoming: Any, particles: int) -> tuple[int, ...]:
    """The labels on one side of a channel."""
    if isinstance(incoming, str) or not isinstance(incoming, Iterable):
        raise InputError("Give the incoming particles as labels, such as (1, 2).")
    labels = tuple(whole(label, "A label") for label in incoming)
    for label in labels:
        if not 1 <= label <= particles:
            raise InputError(f"The label {quote(label)} is out of range: the particles are 1 to {particles}.")
    if len(set(labels)) < len(labels) or not 2 <= len(labels) <= particles - 2:
        raise InputError("A channel needs two or more different particles on each side, as in (1, 2).")
    return labels


def read_pair(incoming: Any, particles: int) -> tuple[int, int]:
    labels = read_channel(incoming, particles)
    if len(labels) != 2:
        raise InputError("Phase-space integrals are for 2-to-N scattering. Give exactly two incoming particles.")
    return labels[0], labels[1]


def channel_order(incoming: tuple[int, int], particles: int) -> list[int]:
    """The final legs and then the incoming pair: the order in which phase space takes them."""
    return [label for label in range(1, particles + 1) if label not in incoming] + list(incoming)
