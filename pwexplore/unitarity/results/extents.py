"""The largest size of each coefficient: alone, and while the others float."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.catalogue.parameters import three_field_name
from ...coefficients.given import Key, Term, term_of
from ...coefficients.labels import short_latex
from ...coefficients.lagrangian import left_out_note
from ...coefficients.options import Options
from ...coefficients.units import Energy
from ...support import tex
from ...support.errors import InputError, NotFound, quote
from ...support.printing import Typeset, lines
from ...support.progress import muted, track
from ...support.sheet import Formula, Sheet, latex
from ..matrix.family import Family
from ..matrix.floating import AllowedSet
from ..matrix.spectrum import Floats
from .projection import Projection, projection


@dataclass(frozen=True, repr=False)
class Extent(Typeset):
    """The largest |C| of one coefficient. A complex one takes its best phase."""

    term: Term
    alone: float
    floating: float  # infinite along a flat direction
    point: dict[Key, complex] | None  # an allowed point that reaches `floating`
    flat: dict[Key, complex] | None  # or a direction in which the amplitudes cancel

    def latex(self) -> str:
        return (
            rf"{short_latex(self.term)}:\ {latex(self.alone)}\text{{ alone, }}{latex(self.floating)}\text{{ floating}}"
        )

    def __str__(self) -> str:
        return f"{self.term.label}: {self.alone:.6g} alone, {self.floating:.6g} floating"


@dataclass(frozen=True, eq=False, repr=False)
class Extents(Typeset, Mapping[Key, Extent]):
    """A mapping from each coefficient to its `Extent`, in powers of `unit`."""

    _allowed: AllowedSet
    _items: dict[Key, Extent]
    sqrt_s: float | None  # None for dimension-4 couplings
    states: str
    unit: str
    notes: list[str]

    def __getitem__(self, key: Key) -> Extent:
        return list(self._items.values())[self._position(key)]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def _position(self, key: Key) -> int:
        try:
            if key in self._items:
                return list(self._items).index(key)
            return self._allowed.family.terms.index(term_of(key, self._allowed.family.names))
        except (TypeError, ValueError):
            raise NotFound(f"{quote(key)} is not one of these coefficients.") from None

    def projection(self, x: Key, y: Key) -> Projection:
        """The real parts of two coefficients that are allowed for some values of all the others."""
        positions = self._position(x), self._position(y)
        if positions[0] == positions[1]:
            raise InputError("Give two different coefficients.")
        return projection(self._allowed, positions, self.sqrt_s, self.notes[1:])

    def export(self, form: str) -> str:
        """The table as "text", "latex", "csv", "json" or "mathematica"."""
        summary = {"sqrt_s_TeV": self.sqrt_s, "unit": self.unit, "states": self.states}
        return extent_table(self).export(form, self.notes, summary)

    def latex(self) -> str:
        return lines([*map(tex.sentence, self.notes), extent_table(self).array()])

    def __str__(self) -> str:
        return self.export("text").rstrip()


def extents(
    keys: Iterable[Key],
    sqrt_s: Energy | None = None,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
) -> Extents:
    """The largest size of each coefficient at one energy: with the others at zero, and with the others floating.

    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    left_out: list[str] = []
    if isinstance(keys, Iterable) and not isinstance(keys, Key):
        listed = list(keys)
        left_out = [name for key in listed if (name := three_field_name(key, names))]
        keys = [key for key in listed if not three_field_name(key, names)] or listed
    family = Family(keys, sqrt_s, Options(flavour=flavour, states=states, unit=unit, names=names))
    if not family.sqrt_s:
        raise InputError("At √s = 0 there is no bound. Give an energy above zero.")
    allowed, found = AllowedSet(family), {}
    for position in track("Letting the others float", range(len(family.keys))):
        with muted():
            found[family.keys[position]] = _extent(allowed, position)
    energy = None if family.dimensions == [4] else family.sqrt_s
    where = "" if energy is None else f" at sqrt(s) = {energy:g} TeV"
    notes = [f"The largest |C|{where}: with the others at zero, and with the others floating.", *family.notes]
    if left_out:
        notes.append(left_out_note(left_out))
    return Extents(allowed, found, energy, states, family.unit, notes)


def _extent(allowed: AllowedSet, position: int) -> Extent:
    family = allowed.family
    own = [k for k, each in enumerate(family.parameters) if each.key == position]

    def direction(phase: float) -> Floats:
        vector = np.zeros(len(family.parameters))
        vector[own] = [np.cos(phase), np.sin(phase)][: len(own)]
        return vector

    flat = allowed.flat_directions(own)
    alone = None
    if not any(np.count_nonzero(each) == np.count_nonzero(each[own]) for each in flat):
        alone = _best_phase(lambda phase: allowed.on_boundary(direction(phase)), own)
    size = np.inf if alone is None else float(np.linalg.norm(alone[own]))
    if alone is None or len(flat):
        scale = flat[0][own][abs(flat[0][own]).argmax()]
        moved = {key: value for key, value in _coefficients(family, flat[0] / scale).items() if value}
        return Extent(family.terms[position], size, np.inf, None, moved)
    point = _best_phase(lambda phase: allowed.farthest(direction(phase)), own)
    if np.linalg.norm(point[own]) < size * (1 + 1e-8):
        point = alone
    return Extent(family.terms[position], size, float(np.linalg.norm(point[own])), _coefficients(family, point), None)


def _best_phase(reach: Callable[[float], Floats], own: list[int]) -> Floats:
    """The point with the largest modulus of one coefficient, of those that `reach` gives for each phase."""
    first = reach(0)
    if len(own) == 1:
        return first

    def size(phase: float) -> float:
        return float(np.linalg.norm(reach(phase)[own]))

    # Mostly a rotation of the fields takes up the phase, and two phases with no relation to each other show that.
    if all(abs(size(phase) / np.linalg.norm(first[own]) - 1) < 1e-7 for phase in (1.0, 2.3)):
        return first
    from scipy.optimize import minimize_scalar  # it takes long to load

    step = np.pi / 16
    best = max(step * np.arange(16), key=size)
    refined = minimize_scalar(lambda phase: -size(phase), bounds=(best - step, best + step), method="bounded").x
    return reach(max(best, refined, key=size))


def _coefficients(family: Family, point: Floats) -> dict[Key, Any]:
    values = np.zeros(len(family.keys), dtype=complex)
    for parameter, value in zip(family.parameters, point, strict=True):
        values[parameter.key] += 1j * value if parameter.imaginary else value
    return {key: value if value.imag else value.real for key, value in zip(family.keys, values.tolist(), strict=True)}


def extent_table(result: Extents) -> Sheet:
    def labelled(values: dict[Key, complex] | None) -> dict[str, complex] | None:
        return None if values is None else {result[key].term.label: complex(value) for key, value in values.items()}

    def flat_cell(each: Extent) -> Formula:
        terms = [(result[key].term, f"{value:.6g}".replace("j", "i")) for key, value in (each.flat or {}).items()]
        return Formula(
            ", ".join(f"{term.label} = {value}" for term, value in terms),
            r",\ ".join(f"{short_latex(term)} = {tex.text(value)}" for term, value in terms),
        )

    columns = {"coefficient": r"\text{coefficient}", "alone": r"\text{alone}", "floating": r"\text{floating}"}
    items = list(result.values())
    rows = [[Formula(each.term.label, short_latex(each.term)), each.alone, each.floating] for each in items]
    if any(each.flat for each in items):
        columns["flat direction"] = r"\text{flat direction}"
        rows = [[*row, flat_cell(each)] for row, each in zip(rows, items, strict=True)]
    return Sheet(columns, rows, lambda k: {"point": labelled(items[k].point), "flat": labelled(items[k].flat)})
