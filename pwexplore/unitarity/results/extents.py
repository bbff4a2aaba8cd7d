"""The largest size of each coefficient: alone, and while the others float."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import nan
from typing import Any

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Key
from ...coefficients.measured import Interval
from ...coefficients.models.model import Model, Unknown, read_model
from ...coefficients.options import Options
from ...coefficients.units import Energy, one_energy
from ...cone.forward import forward_parts
from ...support import tex
from ...support.errors import InputError, NotFound, quote
from ...support.notes import as_remark
from ...support.printing import Typeset
from ...support.progress import muted, track
from ...support.sheet import Formula, Sheet, Tabulated, headings, interval_formula, latex
from ..allowed.allowed_set import AllowedSet
from ..allowed.reach import farthest_from_zero, interval, unresolved
from ..exchange.family import exchanging, family_of, only
from ..exchange.outline import CurvedSet
from ..exchange.tree import couplings_note
from .positivity import positivity_notes, read_switch
from .projection import Projection, projection


@dataclass(frozen=True, repr=False)
class Extent(Typeset):
    """The largest |C| of one coefficient or symbol, and the interval of its real part.

    A complex one takes its best phase. Numbers that a model holds fixed stay so, also for `alone`.
    """

    unknown: Unknown
    alone: float  # NaN if nothing is allowed while the others are zero
    floating: float  # infinite along a flat direction
    point: dict[Key, complex] | None  # an allowed point that reaches `floating`
    flat: dict[Key, complex] | None  # or a direction in which the amplitudes cancel
    interval: Interval  # with the others floating
    interval_alone: Interval | None
    symmetric: bool  # whether the allowed set has -x with each x, so that the sizes say all
    floats: bool = True  # False for one that exchanges, whose `floating` and `interval` are NaN

    @property
    def term(self) -> Any:
        """The operator or contact, or None for a symbol."""
        return self.unknown.term

    def latex(self) -> str:
        alone, floating = map(latex, _cells(self))
        if not self.floats:
            return rf"{self.unknown.label.latex}:\ {alone}\text{{ alone, and it does not float}}"
        return rf"{self.unknown.label.latex}:\ {alone}\text{{ alone, }}{floating}\text{{ floating}}"

    def __str__(self) -> str:
        alone, floating = (each.text if isinstance(each, Formula) else f"{each:.6g}" for each in _cells(self))
        return f"{self.unknown.label.text}: {alone} alone, " + (
            f"{floating} floating" if self.floats else "and it does not float"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Extents(Tabulated, Mapping[Key, Extent]):
    """A mapping from each coefficient, or from the name of each symbol, to its `Extent`, in powers of `unit`."""

    _allowed: AllowedSet
    _items: dict[int, Extent]  # by the position among the model's unknowns
    sqrt_s: float | None  # None for dimension-4 couplings
    states: str
    unit: str
    notes: list[str]

    def __getitem__(self, key: Key) -> Extent:
        return self._items[self._position(key)]

    def __iter__(self) -> Iterator[Key]:
        return (each.unknown.key for each in self._items.values())

    def __len__(self) -> int:
        return len(self._items)

    def _position(self, key: Key) -> int:
        position = self._allowed.family.model.position(key)
        if position not in self._items:
            raise NotFound(f"{quote(key)} was left out, and has no bound.")
        return position

    def projection(self, x: Key, y: Key) -> Projection:
        """The real parts of two coefficients or symbols that are allowed for some values of all the others."""
        positions = [self._position(x), self._position(y)]
        if positions[0] == positions[1]:
            raise InputError("Give two different coefficients.")
        for each in (self._items[k] for k in positions if not self._items[k].floats):
            raise InputError(
                f"{each.unknown.label.text} does not float, so it has no projection. Use pw.region for it."
            )
        return projection(self._allowed, positions, self.sqrt_s)

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        summary = {"sqrt_s_TeV": self.sqrt_s, "unit": self.unit, "states": self.states}
        return extent_table(self).export(form, self.notes, summary)

    @property
    def positivity(self) -> bool:
        """Whether the forward cone has a say."""
        return self._allowed.cone is not None

    def _printed(self) -> tuple[list[str], Sheet]:
        return self.notes, extent_table(self)


def extents(
    keys: Iterable[Key],
    sqrt_s: Energy | None = None,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
    exchange: bool = False,
    positivity: bool = False,
) -> Extents:
    """The largest size of each coefficient at one energy: with the others at zero, and with the others floating.

    `keys` lists terms. Or it is a model, such as {"FS0": "a", "FS2": "a", "phiD": 0.5}, whose symbols float while its
    numbers are held fixed. With `positivity`, the values must also lie in the forward cone.
    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange)
    model = read_model(keys, options)
    energy = one_energy(sqrt_s, model.dimensions)
    if not energy:
        raise InputError("At √s = 0 there is no bound. Give an energy above zero.")
    held = exchanging(model)
    free = [k for k in range(len(model.unknowns)) if k not in held]
    if read_switch(positivity) and held:
        _check_not_constrained(only(model, held))
    allowed, found = AllowedSet(family_of(only(model, free) if held else model), energy, positivity=positivity), {}
    if not held:
        allowed.require_points()
    elif free and allowed.centre is None:
        raise InputError(
            f"The numbers that are held fixed break the bound while {_names(model, held)} is zero, as a symbol on a "
            "three-field term is while others float. Give that term a number, or use pw.prior or pw.region."
        )
    for position, unknown in enumerate(track("Letting the others float", model.unknowns)):
        if unknown.dimensions:
            with muted():
                found[position] = _alone(model, position, energy) if position in held else _extent(allowed, position)
    if not free and all(each.interval_alone is None for each in found.values()):
        allowed.require_points()
    shown = None if model.dimensions == {4} else energy
    what = "The allowed values" if all(each.real for each in model.unknowns) else "The allowed real parts"
    where = " under unitarity and positivity" if allowed.cone else ""
    where += "" if shown is None else f" at sqrt(s) = {energy:g} TeV"
    heading = "The largest |C|" if allowed.symmetric else what
    heading += f"{where}: with the others at zero, and with the others floating."
    notes = [heading, *_held_notes(model, held)]
    notes += _family_notes(model, allowed.family.notes)
    notes += positivity_notes(model, allowed.cone) if positivity else []
    notes += _unresolved_notes(allowed, found)
    return Extents(allowed, found, shown, options.states, options.unit, notes)


def _extent(allowed: AllowedSet, position: int) -> Extent:
    model = allowed.family.model
    own = [k for k, each in enumerate(model.parameters) if each.unknown == position]
    section = allowed.section(own)
    alone, best_alone = farthest_from_zero(section, list(range(len(own))))
    floating, best = farthest_from_zero(allowed, own)
    point = flat = None
    if best is None:
        direction = allowed.flat_directions(own)[0]
        direction = direction / direction[own][abs(direction[own]).argmax()]
        flat = {key: value for key, value in model.values_of(direction).items() if value}
    elif best_alone is not None and floating < alone * (1 + 1e-8):
        floating, point = alone, model.values_of(section.embedded(best_alone))
    else:
        point = model.values_of(best)
    line = section if len(own) == 1 else section.section([0])
    ends_alone = None if line.centre is None else interval(line, 0)
    ends = Interval(-floating, floating) if allowed.symmetric and len(own) == 1 else interval(allowed, position)
    if allowed.cone and ends_alone is not None:  # whose ends close to zero are the more accurate
        ends = Interval(min(ends.low, ends_alone.low), max(ends.high, ends_alone.high))
    if allowed.cone and len(own) == 1:  # whose ends at zero are exact
        alone, floating = nan if ends_alone is None else abs(ends_alone.far), abs(ends.far)
    return Extent(model.unknowns[position], alone, floating, point, flat, ends, ends_alone, allowed.symmetric)


def _alone(model: Model, position: int, energy: float) -> Extent:
    """Of an unknown that exchanges, which does not float."""
    allowed = CurvedSet(family_of(only(model, [position])), energy)
    own = [k for k, each in enumerate(model.parameters) if each.unknown == position]
    size, ends = allowed.largest_size(own), allowed.stretch(position)
    return Extent(model.unknowns[position], size, nan, None, None, Interval(nan, nan), ends, not model.fixed, False)


def _check_not_constrained(held: Model) -> None:
    if forward_parts(held.vertices):
        raise InputError(
            "A symbol on a three-field term does not float, so positivity cannot bound it through another term. "
            "Give the term of dimension 8 a symbol of its own."
        )


def _family_notes(model: Model, of_floating: list[str]) -> Iterator[str]:
    """Those that were made for the floating unknowns, as far as they hold for the whole model."""
    for note in of_floating:
        if as_remark(note).kind == "couplings":
            yield couplings_note([*model.vertices, model.fixed], range(len(model.vertices)), model.terms)
        elif as_remark(note).kind not in ("tower", "off shell"):
            yield note


def _unresolved_notes(allowed: AllowedSet, found: dict[int, Extent]) -> Iterator[str]:
    for position, each in found.items():
        if allowed.cone and each.floats and (error := unresolved(allowed, position, each.interval)):
            yield (
                f"The floating interval of {each.unknown.label.text} is too narrow for the solver. "
                f"Its ends are allowed values, and the true ones may lie up to {error:.0e} beyond."
            )


def _names(model: Model, positions: list[int]) -> str:
    return ", ".join(model.unknowns[k].label.text for k in positions)


def _held_notes(model: Model, held: list[int]) -> list[str]:
    if not held:
        return []
    names = _names(model, held)
    return [
        f"Not floating: {names}. With exchange T is quadratic in such a coefficient, so the allowed set is not convex, "
        "and no solver can prove its reach. Each is given alone, up to where it first fails, and is zero while "
        "the others float."
    ]


def _cells(extent: Extent) -> list[Any]:
    """Alone and floating: sizes where they say all, and else intervals."""
    cells: list[Any] = [extent.alone, extent.floating]
    if not extent.symmetric:
        cells = [_interval_cell(extent.interval_alone), _interval_cell(extent.interval)]
    return cells if extent.floats else [cells[0], Formula("does not float", r"\text{does not float}")]


def _interval_cell(ends: Interval | None) -> Formula:
    return Formula("none", r"\text{none}") if ends is None else interval_formula(*ends)


def extent_table(result: Extents) -> Sheet:
    labels = {each.unknown.key: each.unknown.label for each in result.values()}

    def labelled(values: dict[Key, complex] | None) -> dict[str, complex] | None:
        if values is None:
            return None
        return {label.text: complex(values[key]) for key, label in labels.items() if key in values}

    def flat_cell(each: Extent) -> Formula:
        moved = [(labels[key], f"{value:.6g}".replace("j", "i")) for key, value in (each.flat or {}).items()]
        return Formula(
            ", ".join(f"{label.text} = {value}" for label, value in moved),
            r",\ ".join(f"{label.latex} = {tex.text(value)}" for label, value in moved),
        )

    def details(row: int) -> dict[str, Any]:
        each = items[row]
        sizes = {"alone": each.alone, "floating": each.floating}
        ends = {"interval": each.interval, "interval_alone": each.interval_alone}
        return {**sizes, **ends, "point": labelled(each.point), "flat": labelled(each.flat)}

    columns = headings("coefficient", "alone", "floating")
    items = list(result.values())
    rows = [[each.unknown.label, *_cells(each)] for each in items]
    if any(each.flat for each in items):
        columns |= headings("flat direction")
        rows = [[*row, flat_cell(each)] for row, each in zip(rows, items, strict=True)]
    return Sheet(columns, rows, details)
