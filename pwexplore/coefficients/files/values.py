"""The coefficients from a file, as numbers that remember their unit in whichever dict they stand."""

from collections.abc import Mapping
from functools import cache
from numbers import Complex
from typing import Any


class InTeV:
    """It is in TeV units, whatever `unit` a call is given."""


class _Scalable(InTeV):
    """Scaling it leaves it in TeV units. Any other arithmetic gives a plain number."""

    def __mul__(self, other: Any) -> Any:
        return _scaled(super().__mul__(other), other)  # type: ignore[misc]

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return _scaled(super().__truediv__(other), other)  # type: ignore[misc]

    def __neg__(self) -> Any:
        return self * -1


class _Real(_Scalable, float):
    pass


class _Complex(_Scalable, complex):
    pass


class _Samples(InTeV, list[Any]):
    pass


def marked_in_tev(values: Mapping[Any, Any]) -> dict[Any, Any]:
    """Each value is a number, or the samples of one coefficient."""
    _register_with_yaml()
    return {key: _marked(value) for key, value in values.items()}


def _marked(value: Any) -> InTeV:
    if not isinstance(value, Complex):
        return _Samples(value)
    return _Complex(value) if isinstance(value, complex) else _Real(value.real)


def _scaled(result: Any, factor: Any) -> Any:
    return result if result is NotImplemented or isinstance(factor, InTeV) else _marked(result)


@cache
def _register_with_yaml() -> None:
    """PyYAML goes by the exact type, so a user's `yaml.safe_dump` would refuse these values, or write our class."""
    import yaml

    for writer in (yaml.SafeDumper, yaml.Dumper):
        writer.add_representer(_Real, lambda dumper, value: dumper.represent_data(float(value)))
        writer.add_representer(_Complex, lambda dumper, value: dumper.represent_data(complex(value)))
        writer.add_representer(_Samples, lambda dumper, value: dumper.represent_data(list(value)))
