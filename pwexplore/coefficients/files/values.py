"""The coefficients from a file, as a dict that remembers their unit."""

from collections.abc import Mapping
from typing import Any, Self


class FileValues(dict[Any, Any]):
    """The file's values are in TeV units, whatever `unit` a call is given. A key added later is in that `unit`."""

    in_tev: frozenset[Any]  # the keys that came from a file

    @classmethod
    def of(cls, values: Mapping[Any, Any]) -> Self:
        found = cls(values)
        found.in_tev = frozenset(values)
        return found

    def copy(self) -> "FileValues":
        return _joined({}, self)

    def __or__(self, other: Any) -> Any:
        return _joined(self, other) if isinstance(other, dict) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return _joined(other, self) if isinstance(other, dict) else NotImplemented


def keys_in_tev(values: Any) -> frozenset[Any]:
    return getattr(values, "in_tev", frozenset()) if isinstance(values, FileValues) else frozenset()


def _joined(first: dict[Any, Any], second: dict[Any, Any]) -> FileValues:
    found = FileValues({**first, **second})
    found.in_tev = keys_in_tev(first).difference(second) | keys_in_tev(second)
    return found
