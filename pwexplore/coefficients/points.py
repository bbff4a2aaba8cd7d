"""Points in the space of some coefficients. Values that carry labels are read by them, never by position."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..kernel.spinors.notation import number
from ..support.errors import InputError, quote
from .catalogue.codes.naming import Names
from .catalogue.names import is_known
from .catalogue.parameters import find_parameter
from .given import Key, Term, term_of


def read_points(point: Any, keys: Sequence[Key], terms: Sequence[Term], names: Names = None) -> NDArray[Any]:
    """An array with the coefficients along its last axis, in the order of `keys`."""
    labelled = _labelled(point, keys, names)
    if labelled is not None:
        columns: dict[int, NDArray[Any]] = {}
        for label, value in labelled:
            position = _position(label, keys, terms, names)
            if position in columns:
                raise InputError(f"The point holds {terms[position].label} twice. Keep one of the two.")
            columns[position] = _numbers(value)
        try:
            values = np.stack(np.broadcast_arrays(*(columns.get(k, 0.0) for k in range(len(keys)))), axis=-1)
        except ValueError:
            raise InputError("The coefficients have different numbers of values. Give each the same.") from None
    elif isinstance(point, list | tuple) and point and _labelled(point[0], keys, names) is not None:
        values = np.array([read_points(each, keys, terms, names) for each in point])
    else:
        values = _numbers(point)
    if values.shape[-1:] != (len(keys),) or not (abs(values) < 1e100).all():
        raise InputError(f"A point is {len(keys)} finite numbers, one for each coefficient.")
    return values


def _labelled(point: Any, keys: Sequence[Key], names: Names) -> list[tuple[Any, Any]] | None:
    """The labels and values of a dict, Series, DataFrame, record array or named tuple, if they name coefficients."""
    if isinstance(point, Mapping):
        return list(point.items())
    if hasattr(point, "_asdict"):
        choices = [point._asdict()]
    elif names := getattr(getattr(point, "dtype", None), "names", None):
        choices = [{name: point[name] for name in names}]
    elif hasattr(point, "axes") and hasattr(point, "items"):
        choices = [point, point.T] if len(point) <= len(keys) else [point]
    else:
        return None
    folded = {key.lower() for key in keys if isinstance(key, str)}
    for choice in choices:
        labels = [label for label in choice.keys() if not isinstance(label, Integral)]  # noqa: SIM118 (a Series)
        known = (is_known(str(label)) or find_parameter(label, names) for label in labels)
        if any(label in keys or str(label).lower() in folded for label in labels) or any(known):
            return list(choice.items())
    return None


def _position(label: Any, keys: Sequence[Key], terms: Sequence[Term], names: Names) -> int:
    if label in keys:
        return keys.index(label)
    try:
        return terms.index(term_of(label, names))
    except ValueError:
        listed = ", ".join(term.label for term in terms[:12])
        raise InputError(
            f"The point holds {quote(label)}, which this check was not prepared for: it has {listed}."
        ) from None


def _numbers(value: Any) -> NDArray[Any]:
    try:
        given = np.asarray(value)
        if given.dtype.kind in "biufc":
            return given if given.dtype.kind == "c" else given.astype(float, copy=False)
        return np.array([complex(number(each)) for each in given.astype(object).flat]).reshape(given.shape)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        return np.array(np.nan)
