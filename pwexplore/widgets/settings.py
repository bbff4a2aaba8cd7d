"""Everything that a user has chosen in the explorer."""

import re
from dataclasses import dataclass, replace
from typing import Any

from ..coefficients.catalogue import is_name
from ..coefficients.flavour import FLAVOURS
from ..kernel.spinors.amplitude import amplitude
from ..kernel.spinors.notation import number
from ..kernel.spinors.process import helicity_text, read_helicities, read_pair
from ..kernel.spinors.ybasis import y_polys
from ..kernel.waves.orthogonal import METHODS
from ..operators import syntax
from ..operators.fields import read_fields
from ..plots.bounds import AXES, VIEWS
from ..support.errors import InputError, quote

MOST_TERMS = 40
ENERGIES = (0.1, 100.0)  # TeV, the range of the region's slider
REACHES = (3.0, 15.0, 30.0, 120.0)  # TeV, the highest energies that the plot of bounds offers


@dataclass(frozen=True)
class Term:
    """One row of the Lagrangian."""

    kind: str = "operator"  # or "amplitude", or "wcxf"
    text: str = ""  # a catalogue name, operator text, an amplitude, or a file's name
    value: str = "1"
    detail: str = ""  # an operator's flavour entry; an amplitude's number of particles, or their species
    on: bool = True
    placed: bool = False  # put there by a preset or a wave's button and not edited since, so free to go
    values: tuple[tuple[str, float, float], ...] = ()  # from a WCxf file: name, real part, imaginary part


@dataclass(frozen=True)
class Settings:
    helicities: str = "0 0 0 0 0"
    derivatives: int = 2
    incoming: tuple[int, ...] = (1, 2)
    spin: str = "0"
    method: str = "eigen"
    order: str = ""
    pair: tuple[int, ...] = ()
    amplitude: str = ""
    terms: tuple[Term, ...] = (Term("amplitude", "2 s24 + s34 + s45", detail="5", placed=True),)
    fields: str = ""
    flavour: str = "first"
    view: str = "scale"
    axis: str = "s"
    log: bool = False
    reach: float = 15.0
    limit: str = ""
    x: str = "phiBox"
    y: str = "phiD"
    energy: float = 2.0

    def with_term(self, term: Term) -> tuple[Term, ...]:
        """The rows with one more. A placed row is shown alone, so it switches the user's own rows off."""
        kept = [replace(each, on=each.on and not term.placed) for each in self.terms if not each.placed]
        if len(kept) >= MOST_TERMS:
            raise InputError(f"The list holds up to {MOST_TERMS} terms. Remove one, or upload a WCxf file.")
        return (*kept, term)


_CHOICES: dict[str, Any] = {"method": METHODS, "flavour": FLAVOURS, "view": VIEWS, "axis": AXES, "reach": REACHES}


def checked(settings: Settings) -> Settings:
    """The settings, once every reader and limit that guards the controls has passed them."""
    twice = read_helicities(settings.helicities)
    y_polys(twice, settings.derivatives)
    read_pair(settings.incoming, len(twice))
    if settings.pair:
        read_pair(settings.pair, len(twice))
    for name, choices in _CHOICES.items():
        if getattr(settings, name) not in choices:
            raise InputError(f"The {name} must be one of {', '.join(map(str, choices))}.")
    if not ENERGIES[0] <= settings.energy <= ENERGIES[1]:
        raise InputError(f"The energy must be from {ENERGIES[0]:g} to {ENERGIES[1]:g} TeV.")
    if len(settings.terms) > MOST_TERMS:
        raise InputError(f"The list holds up to {MOST_TERMS} terms.")
    positions(settings.order)
    read_fields(settings.fields)
    texts = [(number, settings.spin), (number, settings.limit), (amplitude, settings.amplitude)]
    texts += [(_operator, settings.x), (_operator, settings.y)]
    for term in settings.terms:
        if term.kind not in ("operator", "amplitude", "wcxf"):
            raise InputError(f"A term of the kind {quote(term.kind)} is unknown.")
        texts += [(number, term.value)]
        texts += [(amplitude if term.kind == "amplitude" else _operator, term.text)] * (term.kind != "wcxf")
    for reader, text in texts:
        if text.strip():
            reader(text)
    return replace(settings, helicities=helicity_text(twice))


def positions(order: str) -> list[int] | None:
    """The order for Gram–Schmidt, which the page counts from 1."""
    if not re.fullmatch(r"[\s,B]*([0-9]{1,5}([\s,B]+|$))*", order):
        raise InputError("List the waves by their numbers, as in 3 1 2.")
    return [int(each) - 1 for each in re.findall("[0-9]+", order)] or None


def _operator(text: str) -> object:
    return is_name(text) or syntax.read(text)
