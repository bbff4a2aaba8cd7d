"""The J-bases that the settings stand for, shared between panels, and the Python behind them."""

from functools import lru_cache
from itertools import combinations
from typing import Any

from ....kernel.waves.identical import LegNames
from ....kernel.waves.jbasis import JBasis, j_basis
from ....kernel.waves.subspace import Subspace
from ....plots.shapes import MOST_WAVES
from ....support.errors import InputError
from ...output import beside
from ...state import changes
from ...state.settings import Settings, positions

PAGE = MOST_WAVES
_cached = lru_cache(maxsize=4)(j_basis)


def legs_of(settings: Settings) -> LegNames:
    with beside("species"):
        return changes.read_legs(settings.species, settings.helicities)


def basis_of(settings: Settings) -> JBasis:
    """Identical particles can leave it empty."""
    return _cached(settings.helicities, settings.derivatives, settings.incoming, legs_of(settings).names or None)


def chosen(settings: Settings) -> Subspace:
    """The chosen J, or the lowest where this process does not have it."""
    basis = basis_of(settings)
    if not basis:
        raise InputError(str(basis))
    return basis[settings.spin] if settings.spin in basis else next(iter(basis.values()))


def final_pairs(settings: Settings) -> list[tuple[int, int]]:
    labels = range(1, len(settings.helicities.split()) + 1)
    return list(combinations([label for label in labels if label not in settings.incoming], 2))


def final_pair(settings: Settings) -> tuple[int, ...]:
    pairs, wanted = final_pairs(settings), tuple(sorted(settings.pair))
    return wanted if wanted in pairs else pairs[0]


def method_options(settings: Settings) -> dict[str, Any]:
    if settings.method == "subchannel":
        return {"pair": final_pair(settings)}
    first, size = positions(settings.order) if settings.method == "gram-schmidt" else None, len(chosen(settings))
    if not first:
        return {}
    if len(set(first)) < len(first) or not set(first) <= set(range(size)):
        raise InputError(f"List waves from 1 to {size}, each at most once. The others follow in their own order.")
    return {"order": (*first, *(k for k in range(size) if k not in first))}


@lru_cache(maxsize=8)
def _orthogonal(space: Subspace, method: str, **options: Any) -> Subspace:
    return space.orthogonalize(method, **options)


def orthogonal(settings: Settings) -> Subspace:
    with beside("order"):
        options = method_options(settings)
    return _orthogonal(chosen(settings), settings.method, **options)


def chosen_wave(settings: Settings) -> int:
    return settings.wave if settings.wave < len(chosen(settings)) else 0


def basis_code(settings: Settings) -> str:
    options = f"derivatives={settings.derivatives}, incoming={settings.incoming}"
    if names := legs_of(settings).names:
        options += f", species={' '.join(names)!r}"
    return f"pw.j_basis({settings.helicities!r}, {options})"


def orthogonal_code(settings: Settings) -> str:
    """It follows a line that sets `basis`."""
    arguments = ", ".join(
        [repr(settings.method), *(f"{key}={value}" for key, value in method_options(settings).items())]
    )
    return f"basis[{str(chosen(settings).J)!r}].orthogonalize({arguments})"
