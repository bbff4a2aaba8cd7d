"""Points in the space of some coefficients. Values that carry labels are read by them, never by position."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...kernel.spinors.notation import number
from ...support.errors import InputError, NotFound, quote
from ...support.scalars import is_round_off
from ..catalogue.names import is_known
from ..catalogue.parameters import find_parameter
from ..files.samples import is_file, samples_in
from ..files.values import InTeV
from ..given import is_path
from ..units import in_tev
from .model import Model


def read_points(point: Any, model: Model) -> NDArray[np.float64]:
    """An array with the model's parameters along its last axis."""
    samples = samples_in(point)
    if samples is None and is_file(point):
        raise InputError('A file of samples maps each name to a list under the key "samples", and this one does not.')
    if samples is None and isinstance(point, str) and is_path(point):
        raise InputError(
            f"Read {quote(point)} first: a table of points with pandas, and a card or a WCxf file with pw.read_wcxf."
        )
    values = _values(samples or point, model)
    if np.iscomplexobj(values):
        real = np.array([each.real for each in model.unknowns])
        wrong = real & ~is_round_off(values.imag, values.real, abs(values).max(axis=-1, keepdims=True))
        if wrong.any():
            unknown = model.unknowns[np.argwhere(wrong)[0][-1]]
            cause = "is a real symbol, so its value" if unknown.term is None else "is Hermitian, so its coefficient"
            raise InputError(f"{unknown.label.text} {cause} must be real.")
    return model.parameters_of(values)


def _values(point: Any, model: Model) -> NDArray[Any]:
    """An array with the model's unknowns along its last axis."""
    count, labelled = len(model.keys), _labelled(point, model)
    if labelled is not None:
        columns: dict[int, NDArray[Any]] = {}
        for label, value in labelled:
            try:
                position = model.position(label)
            except NotFound as error:
                raise InputError(f"The point holds a label that this check was not prepared for. {error}") from None
            if position in columns:
                raise InputError(f"The point holds {model.unknowns[position].label.text} twice. Keep one of the two.")
            columns[position] = _numbers(value)
            if isinstance(value, InTeV) and (term := model.unknowns[position].term) is not None:
                columns[position] = columns[position] / float(in_tev(term.dimension, model.options.unit))
        try:
            values = np.stack(np.broadcast_arrays(*(columns.get(k, 0.0) for k in range(count))), axis=-1)
        except ValueError:
            raise InputError("The coefficients have different numbers of values. Give each the same.") from None
    elif isinstance(point, list | tuple) and point and _labelled(point[0], model) is not None:
        values = np.array([_values(each, model) for each in point])
    else:
        values = np.atleast_1d(_numbers(point))
    if count == 1 and values.shape[-1] != 1:
        raise InputError("A point is one number. Give many as a column, as in [[1], [2]], or under its name.")
    if values.shape[-1] != count or not np.isfinite(values).all():
        raise InputError(f"A point is {count} finite number{'s, one for each coefficient' if count > 1 else ''}.")
    if not (abs(values) < 1e100).all():
        raise InputError("A point's values must be below 1e100 in size.")
    return values


def _labelled(point: Any, model: Model) -> list[tuple[Any, Any]] | None:
    """The labels and values of a dict, Series, DataFrame, record array or named tuple, if they name coefficients."""
    if isinstance(point, Mapping):
        return list(point.items())
    if hasattr(point, "_asdict"):
        choices = [point._asdict()]
    elif names := getattr(getattr(point, "dtype", None), "names", None):
        choices = [{name: point[name] for name in names}]
    elif hasattr(point, "axes") and hasattr(point, "items"):
        choices = [point, point.T] if len(point) <= len(model.keys) else [point]
    else:
        return None
    folded = {key.lower() for key in model.keys if isinstance(key, str)}
    for choice in choices:
        labels = [label for label in choice.keys() if not isinstance(label, Integral)]  # noqa: SIM118 (a Series)
        known = (is_known(str(label)) or find_parameter(label, model.options.names) for label in labels)
        if any(label in model.keys or str(label).lower() in folded for label in labels) or any(known):
            return list(choice.items())
    return None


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
