"""What the option `names` says: a code, and the values of the couplings in its definitions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import sqrt
from typing import Any

from ....support.errors import InputError, quote
from .couplings import Coupling, default_couplings, weak_angle
from .dictionaries import read_code

WHERE_TO_NAME = "with names= in Python, with --names in a terminal, or in the page's menu Names"
_SETTING = re.compile(r"[\s,;:]*([A-Za-z][A-Za-z0-9]*)\s*=\s*([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)")
_FIRST_SETTING = re.compile(r"[,;:]|\s\w+\s*=")


@dataclass(frozen=True)
class Naming:
    code: str
    couplings: tuple[Coupling, ...]
    card_notes: tuple[str, ...] = ()  # how a card was read, if the names are a card's

    def with_couplings(self, values: Mapping[str, float], source: str) -> "Naming":
        """What the user gave stays as it is."""
        couplings = (
            Coupling(each.name, values[each.name], source) if each.name in values and each.source != "given" else each
            for each in self.couplings
        )
        return replace(self, couplings=tuple(couplings))

    def __str__(self) -> str:
        """Text that `read_naming` reads to the same values."""
        changed = (each for each in self.couplings if each.source != "default" and each.name != "sw")
        return ", ".join([self.code, *(f"{each.name}={each.value!r}" for each in changed)])


class NameInCode(str):
    """A parameter's name that knows its code and couplings, as one from a card does. It needs no `names`."""

    naming: Naming


def name_in_code(name: str, naming: Naming) -> NameInCode:
    key = NameInCode(name)
    key.naming = naming
    return key


def naming_for(key: Any, names: Any) -> Naming | None:
    return key.naming if isinstance(key, NameInCode) else read_naming(names)


Names = str | Naming | None  # what the option takes


def naming_of(code: str) -> Naming:
    return Naming(code, tuple(Coupling(name, value, "default") for name, value in default_couplings(code).items()))


def read_naming(names: Any) -> Naming | None:
    """A code such as "SMEFT@NLO", and after it any couplings that are not to have their defaults: ", g3=1.1"."""
    if names is None or isinstance(names, Naming):
        return names
    if not isinstance(names, str) or len(names) > 1000:
        raise InputError(f'The option names takes the name of a code, such as "SMEFT@NLO", and not {quote(names)}.')
    if not names.strip():
        return None
    code, couplings = code_and_couplings(names)
    naming = naming_of(read_code(code))
    return naming.with_couplings(_settings(couplings.strip(" ,;"), naming), "given")


def code_and_couplings(names: str) -> tuple[str, str]:
    """The two parts of the text, unread."""
    first = _FIRST_SETTING.search(names)
    cut = first.start() if first else len(names)
    return names[:cut].strip(), names[cut:].lstrip(" ,;:")


def chosen_code(names: str) -> str:
    """The code alone, whatever the couplings after it are, or nothing where the text names none."""
    try:
        return read_code(code_and_couplings(names)[0])
    except InputError:
        return ""


def _settings(text: str, naming: Naming) -> dict[str, float]:
    known = [each.name for each in naming.couplings]
    values: dict[str, float] = {}
    while text:
        match = _SETTING.match(text)
        if not match or text[match.end() :][:1] not in ("", " ", ",", ";"):
            raise InputError(
                f"Write each coupling with a plain number, as in g3=1.1, unlike {quote(text.strip(' ,'))}."
            )
        name, value, text = match[1], float(match[2]), text[match.end() :]
        if name not in known:
            listed = f"only {', '.join(known)}" if known else "no couplings"
            raise InputError(f"The definitions of {naming.code} hold {listed}, so {quote(name)} cannot be set.")
        if name in values or (name in ("cw", "sw") and values.keys() & {"cw", "sw"}):
            raise InputError(f"{name} is set twice. Give each coupling once, and only one of cw and sw.")
        if not (1e-6 < value < 1 - 1e-6 if name in ("cw", "sw") else value == 0 or 1e-12 <= value <= 100):
            allowed = "between 0 and 1" if name in ("cw", "sw") else "0, or from 1e-12 to 100"
            raise InputError(f"The coupling {name} must be {allowed}, and {value:g} is not.")
        values[name] = value
    if "sw" in values:
        return values | {"cw": sqrt(1 - values["sw"] ** 2)}
    return values | weak_angle(values["cw"]) if "cw" in values else values
