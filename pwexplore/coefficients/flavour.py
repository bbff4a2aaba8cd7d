"""The components of an operator with free flavour indices, from an array or from an assumption."""

from typing import Any

import numpy as np
import sympy as sp

from ..operators.operator import Operator, vertex_of
from ..support.errors import InputError

FLAVOURS = ("first", "universal", "third")


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | sp.MatrixBase | sp.NDimArray) or getattr(value, "ndim", 0) > 0


def array_entries(term: Operator, value: Any) -> list[tuple[Operator, Any]]:
    for axis, labels in enumerate(getattr(value, "axes", ())):
        if labels.dtype.kind == "i":  # a pandas object whose labels are the flavours
            value = value.sort_index(axis=axis)
    array = np.array(value.tolist() if isinstance(value, sp.NDimArray) else value, dtype=object)
    if array.shape != term.shape:
        raise InputError(f"{term.label} takes an array of shape {term.shape}, not {array.shape}.")
    return list(zip(term, array.flat, strict=True))


def assumed_components(term: Operator, flavour: str | None) -> list[Operator]:
    if flavour is None:
        example = f"{term.name}_{'1' * len(term.shape)}" if term.name else f"op{[1] * len(term.shape)}"
        raise InputError(
            f"{term.label} has free flavour indices. Pick one entry, as in {example}, give an array, "
            f"or choose a flavour assumption: {', '.join(FLAVOURS)}." + "".join(f" {note}" for note in term.notes)
        )
    parts = [part for part in term if _assumed(part.flavours, term.shape, flavour) and vertex_of(part)]
    if not parts:
        raise InputError(f"{term.label} vanishes for the {flavour} flavours. Pick an off-diagonal entry.")
    return parts


def _assumed(flavours: tuple[int, ...], shape: tuple[int, ...], assumption: str) -> bool:
    if assumption == "universal":
        return all(p == r for p, r in zip(flavours[::2], flavours[1::2], strict=False))
    return all(
        each == (1 if assumption == "first" else min(3, count)) for each, count in zip(flavours, shape, strict=True)
    )
