"""What each name in a term stands for, and what kind each index is."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ...support.errors import InputError, quote, suggest
from ...support.input.letters import greek_name
from ..fields import CONSTANTS, Field, FieldsByName
from .expansion import ExpandedTerm, IndexedName
from .writing import written

ISOSPIN, WEAK, COLOUR, GLUON, LORENTZ, FLAVOUR = KINDS = (
    "isospin",
    "SU(2) adjoint",
    "colour",
    "SU(3) adjoint",
    "Lorentz",
    "flavour",
)
GAUGE = {2: (ISOSPIN, WEAK), 3: (COLOUR, GLUON)}  # the fundamental and the adjoint index of SU(n)
TENSOR_SLOTS: dict[str, list[tuple[str, ...]]] = {
    "C": [()],
    "gamma": [(LORENTZ,)],
    "sigma": [(LORENTZ, LORENTZ)],
    "tau": [(WEAK, ISOSPIN, ISOSPIN)],
    "T": [(GLUON, COLOUR, COLOUR)],
    "f": [(GLUON,) * 3],
    "d": [(GLUON,) * 3],
    "eps": [(ISOSPIN,) * 2, (COLOUR,) * 3, (WEAK,) * 3, (LORENTZ,) * 4],
    "delta": [(kind, kind) for kind in KINDS],
}
_NO_POTENTIALS = " A vector stands for its field strength. A potential enters only through D, with g1, g2 or g3."


class PlacedField(NamedTuple):
    """A field as it stands in a term."""

    factor: IndexedName
    field: Field
    bar: bool
    dual: bool

    def indices(self, *kinds: str) -> list[str]:
        return [index for index, kind in zip(self.factor.indices, slots(self.field), strict=True) if kind in kinds]


@dataclass(frozen=True)
class ResolvedTerm:
    """A term whose names and indices are known to be sound."""

    summand: ExpandedTerm
    legs: list[PlacedField]
    kinds: dict[str, str]
    flavours: dict[str, int]  # how many values each flavour index takes
    free: tuple[str, ...]

    def constants(self, *kinds: str) -> list[IndexedName]:
        """The tensors that carry indices of these kinds."""
        return [f for f in self.summand.factors if not f.is_field and f.indices and self.kinds[f.indices[0]] in kinds]


@cache
def slots(field: Field) -> tuple[str, ...]:
    """The kind of each index of a field."""
    kinds = []
    for rep in field.reps:
        fundamental, adjoint = GAUGE[rep.n]
        kinds += [adjoint] if rep.adjoint else [fundamental] * abs(rep.rank)
    if field.kind == "vector":
        kinds += [LORENTZ, LORENTZ]
    if field.flavours > 1:
        kinds.append(FLAVOUR)
    return tuple(kinds)


def resolve(term: ExpandedTerm, fields: FieldsByName) -> ResolvedTerm:
    legs = [_leg(factor, fields) for factor in term.factors if factor.is_field]
    options = [(leg.factor, [slots(leg.field)]) for leg in legs]
    options += [(factor, TENSOR_SLOTS.get(factor.name, [])) for factor in term.factors if not factor.is_field]
    options += [(IndexedName("D", (index,)), [(LORENTZ,)]) for leg in legs for index in leg.factor.derivatives]
    kinds = _kinds(options)

    flavours: dict[str, int] = {}
    for leg in legs:
        for index in leg.indices(FLAVOUR):
            if index.isdigit() and not 1 <= int(index) <= leg.field.flavours:
                raise InputError(f"{leg.factor} has no flavour {index}: they run from 1 to {leg.field.flavours}.")
            if not index.isdigit() and flavours.setdefault(index, leg.field.flavours) != leg.field.flavours:
                raise InputError(f"The index {written(index)} joins fields with different numbers of flavours.")
    counts = term.count_indices()
    for index, count in counts.items():
        name, kind = written(index), kinds[index]
        if count > 2:
            raise InputError(f"The index {name} stands {count} times in one term. Give each sum its own letter.")
        if count == 1 and kind != FLAVOUR:
            broken = "Lorentz" if kind == LORENTZ else "gauge"
            raise InputError(
                f"The {kind} index {name} is dangling, so the operator is not {broken} invariant. "
                "Contract it: only flavour indices may be free."
            )
        if kind == FLAVOUR:
            flavours.setdefault(index, max(flavours.values(), default=3))
    return ResolvedTerm(term, legs, kinds, flavours, tuple(index for index, count in counts.items() if count == 1))


def unknown_name(name: str, fields: FieldsByName) -> InputError:
    stem = name.removesuffix("bar").removesuffix("tilde") or name
    if greek_name(stem).lower().removeprefix("var").startswith("phi"):
        advice = " Write H for the Higgs doublet, or declare it as a field of your own."
    elif stem in ("Re", "Im"):
        advice = " Write the real part of O as (O + h.c.)/2, and the imaginary part as -i (O - h.c.)/2."
    else:
        # One letter is no misspelling of another, so the top quark t is never offered u or l.
        advice = suggest(name, [*CONSTANTS, *fields, *(f"{each}bar" for each in fields)]) if len(stem) > 2 else ""
        advice += (
            f" The fields are {', '.join(fields)}, written apart, as in H† H or ubar[3]. "
            "Declare any other as a field of your own. A symbol belongs in the value, and not in the operator."
        )
    return InputError(f"The name {quote(stem)} is unknown.{advice}")


def _leg(factor: IndexedName, fields: FieldsByName) -> PlacedField:
    bar, dual = factor.name.endswith("bar"), factor.name.endswith("tilde")
    field = fields.get(factor.name.removesuffix("bar") if bar else factor.name.removesuffix("tilde"))
    if field is None:
        raise unknown_name(factor.name, fields)
    if bar and field.real and not field.reps[0].real:
        raise InputError(f"{field.name} is its own conjugate. Write it without 'bar'.")
    if dual and field.kind != "vector":
        raise InputError(f"Only a field strength or a scalar doublet takes a tilde, and {field.name} is neither.")
    return PlacedField(factor, field, bar, dual)


def _kinds(options: list[tuple[IndexedName, list[tuple[str, ...]]]]) -> dict[str, str]:
    """The kind of each index, spread from slots that have one kind to those of eps and delta."""
    kinds: dict[str, str] = {}
    while options:
        waiting = []
        for factor, forms in options:
            sized = [form for form in forms if len(form) == len(factor.indices)]
            if not sized:
                wanted = " or ".join(f"[{', '.join(form)}]" if form else "none" for form in forms) or "none"
                potential = any(form.count(LORENTZ) == 2 and len(form) == len(factor.indices) + 1 for form in forms)
                advice = _NO_POTENTIALS if potential and factor.name not in CONSTANTS else ""
                raise InputError(f"{factor} has the wrong number of indices. It takes {wanted}.{advice}")
            fitting = [
                form for form in sized if all(kinds.get(i, k) == k for i, k in zip(factor.indices, form, strict=True))
            ]
            if len(fitting) > 1:
                waiting.append((factor, forms))
                continue
            for index, kind in zip(factor.indices, (fitting or sized)[0], strict=True):
                if index.isdigit() and kind != FLAVOUR:
                    raise InputError(f"Only a flavour can be a number, and {factor} has one in a {kind} slot.")
                if kinds.setdefault(index, kind) != kind:
                    raise InputError(
                        f"The index {written(index)} joins a {kinds[index]} slot to a {kind} slot in {factor}, "
                        "so the operator is not invariant. Use a different letter for each kind."
                    )
        if len(waiting) == len(options):
            raise InputError(f"The indices of {waiting[0][0]} are dangling: they meet no field.")
        options = waiting
    return kinds
