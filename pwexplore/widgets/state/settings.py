"""Everything that a user has chosen in the explorer."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from hashlib import blake2s
from typing import Any

from ...coefficients.catalogue.codes.naming import read_naming
from ...coefficients.catalogue.lookup import is_name
from ...coefficients.catalogue.standard_model import GAUGE_VALUES, standard_name
from ...coefficients.flavour import FLAVOURS
from ...coefficients.measured import read_limit, split_unit
from ...coefficients.models.symbolic_text import read_value
from ...coefficients.options import STATES
from ...coefficients.units import UNITS
from ...kernel.spinors.amplitude import amplitude
from ...kernel.spinors.notation import number
from ...kernel.spinors.process import helicity_text, read_helicities, read_pair
from ...kernel.spinors.ybasis import y_polys
from ...kernel.waves.identical import read_species
from ...kernel.waves.orthogonal import METHODS
from ...operators.fields import read_fields
from ...operators.text import syntax
from ...plots.bounds import AXES, VIEWS
from ...support.errors import InputError, quote
from ...unitarity.results.atlas import ORDERS
from ...unitarity.validity.rows import read_a_max
from .presets import PRESETS

MOST_TERMS = 100
ENERGIES = (0.1, 100.0)  # TeV, the range of the energy's slider
REACHES = (3.0, 15.0, 30.0, 120.0)  # TeV, the highest energies that the plot of bounds offers
PAGES = {"waves": "Partial waves", "operators": "Operators", "limits": "Limits", "atlas": "Atlas"}
TABS = {"waves": "Waves", "inequalities": "Inequalities", "region": "Two coefficients", "floating": "Floating"}


@dataclass(frozen=True)
class TermRow:
    """One row of the Lagrangian."""

    kind: str = "operator"  # or "amplitude", or "wcxf"
    text: str = ""  # a catalogue name, operator text, an amplitude, or a file's name
    value: str = "1"
    detail: str = ""  # an operator's flavour entry; an amplitude's particles; a card's code and couplings
    on: bool = True
    placed: bool = False  # put there by a button to be shown alone, and not edited since
    values: tuple[tuple[str, float, float], ...] = ()  # from a file: name, real part, imaginary part
    off: tuple[str, ...] = ()  # the names in the file that are switched off
    example: bool = False  # a demonstration, which leaves when the user brings a term
    notes: tuple[str, ...] = ()  # how a card was read

    @property
    def in_use(self) -> bool:
        return self.on and bool(self.text.strip())

    @property
    def is_gauge_coupling(self) -> bool:
        return self.kind == "operator" and standard_name(self.text) in GAUGE_VALUES


@dataclass(frozen=True)
class Settings:
    """docs/explorer.md describes each.

    Older stored states that lack a setting take its default, which must keep their meaning.
    """

    page: str = "waves"
    helicities: str = "0 0 0 0 0"
    species: str = ""  # the names of the legs; empty for distinct particles
    derivatives: int = 2
    own_derivatives: int = -1  # version 2 stored it; it has no effect
    incoming: tuple[int, ...] = (1, 2)
    example: str = ""
    spin: str = "0"
    method: str = "eigen"
    order: str = ""
    pair: tuple[int, ...] = ()
    wave: int = 0
    amplitude: str = ""  # empty for the chosen wave
    amplitude_placed: bool = False  # put there by the page and not typed, so it gives way to a new process
    terms: tuple[TermRow, ...] = (TermRow("amplitude", "2 s24 + s34 + s45", detail="5", placed=True, example=True),)
    pasted: str = ""  # a Lagrangian or potential that has not been made into rows yet
    fields: str = ""
    flavour: str = "first"
    states: str = "pairs"
    unit: str = "TeV"
    names: str = ""  # the code whose parameters the terms are, and any couplings
    exchange: bool = False  # for the X³ values of a file: a typed term with three fields turns it on by itself
    positivity: bool = False  # whether the tabs and the figure of a limit count the forward cone too
    view: str = "scale"
    axis: str = "s"
    log: bool = False
    reach: float = 15.0
    limit: str = ""
    limit_for: str = ""  # the `subject` for which the limit was typed
    tab: str = "waves"
    opened: int = -1  # the wave whose tables are open
    matrices: bool = True
    x: str = "phiBox"
    y: str = "phiD"
    own_pair: bool = False  # whether the region is that of x and y, and does not follow the terms
    energy: float = 2.0
    plane: tuple[str, ...] = ("", "")
    search: str = "dimension 6"
    sort: str = "catalogue"
    atlas_page: int = 0  # of its rows, from 0
    table: str = ""  # of measured limits, as it was pasted or uploaded
    table_column: str = ""
    table_names: str = ""
    table_unit: str = ""  # empty for the table's own
    table_couplings: bool = False  # whether the Standard Model's gauge couplings count beside a three-field term
    a_max: float = 0.5

    def with_terms(self, new: Sequence[TermRow], *, alone: bool) -> tuple[TermRow, ...]:
        """The rows with some more. Examples leave, and a row that is there already is switched on.

        To show the new rows `alone`, the user's own go off. Only a catalogue name that was merely clicked leaves.
        """
        rows = [each for each in self.terms if not each.example]
        if alone:
            rows = [replace(each, on=False) for each in rows if not (each.placed and each.kind == "operator")]
        rows = [replace(each, placed=False) for each in rows]
        before = len(rows)
        for term in new:
            own = replace(term, placed=False, example=False)
            same = [k for k in range(before) if replace(rows[k], on=True) == own]
            if same and term.text and not term.example:
                rows[same[0]] = own
            else:
                rows.append(term)
        if len(rows) > MOST_TERMS:
            raise InputError(f"The list holds up to {MOST_TERMS} terms. Remove some, or upload a WCxf file.")
        return tuple(rows)

    def with_term(self, term: TermRow) -> tuple[TermRow, ...]:
        return self.with_terms([term], alone=term.placed)

    def with_examples(self, *examples: TermRow) -> tuple[TermRow, ...]:
        """The rows with a demonstration that nobody asked for. It comes only where the user has no term in use."""
        if any(each.in_use and not each.example for each in self.terms):
            return self.terms
        return self.with_terms([replace(each, example=True) for each in examples], alone=False)

    @property
    def subject(self) -> str:
        """What a measured limit is a limit on: one coefficient, or the common factor on several given values."""
        used = [each for each in self.terms if each.in_use and not each.is_gauge_coupling]
        rows = [[each.kind, each.text.strip(), each.detail.strip(), each.values, each.off] for each in used]
        factors = [each.value.strip() for each in used if len(used) > 1 or each.kind == "wcxf"]
        text = json.dumps([rows, factors, self.fields.strip(), self.flavour, self.unit, *filter(None, [self.names])])
        return blake2s(text.encode(), digest_size=8).hexdigest()


SETTINGS = [each.name for each in fields(Settings)]
CHOICES: dict[str, Any] = {
    "page": PAGES,
    "example": ("", *PRESETS),
    "method": METHODS,
    "flavour": FLAVOURS,
    "states": STATES,
    "unit": UNITS,
    "table_unit": ("", *UNITS),
    "view": VIEWS,
    "axis": AXES,
    "reach": REACHES,
    "tab": TABS,
    "sort": ORDERS,
}


def checked(settings: Settings, *, draft: bool = False) -> Settings:
    """The settings, once every reader and limit that guards the controls has passed them.

    A `draft` may hold text that cannot be read yet, which its panel then reports.
    """
    twice = read_helicities(settings.helicities)
    y_polys(twice, settings.derivatives)
    read_pair(settings.incoming, len(twice))
    if settings.pair:
        read_pair(settings.pair, len(twice))
    for name, choices in CHOICES.items():
        if getattr(settings, name) not in choices:
            raise InputError(f"The {name} must be one of {', '.join(str(each) or 'empty' for each in choices)}.")
    if not ENERGIES[0] <= settings.energy <= ENERGIES[1]:
        raise InputError(f"The energy must be from {ENERGIES[0]:g} to {ENERGIES[1]:g} TeV.")
    read_a_max(settings.a_max)
    read_naming(settings.table_names)
    if len(settings.terms) > MOST_TERMS:
        raise InputError(f"The list holds up to {MOST_TERMS} terms.")
    if settings.wave < 0:
        raise InputError("The wave is a position from 0.")
    if len(settings.plane) != 2:
        raise InputError("The plane is two names.")
    for term in settings.terms:
        if term.kind not in ("operator", "amplitude", "wcxf"):
            raise InputError(f"A term of the kind {quote(term.kind)} is unknown.")
    if settings.atlas_page < 0:
        raise InputError("The page of the atlas is a position from 0.")
    if not draft:
        check_texts(settings)
    return replace(settings, helicities=helicity_text(twice))


def check_texts(settings: Settings) -> None:
    positions(settings.order)
    read_fields(settings.fields)
    read_naming(settings.names)
    texts: list[tuple[Any, str]] = [(number, settings.spin), (_limit, settings.limit), (amplitude, settings.amplitude)]
    texts += [(read_species, settings.species), (_operator, settings.x), (_operator, settings.y)]
    for term in settings.terms:
        texts.append((read_value, term.value))
        if term.kind != "wcxf":
            texts.append((amplitude if term.kind == "amplitude" else _operator, term.text))
        else:
            read_naming(term.detail)
    for reader, text in texts:
        if text.strip():
            reader(text)


def positions(order: str) -> list[int] | None:
    """The order for Gram–Schmidt, which the page counts from 1."""
    if not re.fullmatch(r"[\s,B]*([0-9]{1,5}([\s,B]+|$))*", order):
        raise InputError("List the waves by their numbers, as in 3 1 2.")
    return [int(each) - 1 for each in re.findall("[0-9]+", order)] or None


def _operator(text: str) -> object:
    return is_name(text) or syntax.read(text)


def _limit(text: str) -> object:
    """Any number may be stored, since the panel reports one that is no limit."""
    try:
        return number(text)
    except InputError:
        return read_limit(split_unit(text)[0])
