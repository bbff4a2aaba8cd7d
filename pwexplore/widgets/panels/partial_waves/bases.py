"""The J-bases that the settings stand for, shared between panels, and their pages."""

from functools import lru_cache
from itertools import combinations
from typing import Any

from ....kernel.waves.jbasis import JBasis, j_basis
from ....kernel.waves.subspace import Subspace
from ....plots.shapes import MOST_WAVES
from ....support.errors import InputError
from ...html import markup
from ...output import beside
from ...state.settings import Settings, positions

PAGE = MOST_WAVES
_cached = lru_cache(maxsize=4)(j_basis)


def basis_of(settings: Settings) -> JBasis:
    return _cached(settings.helicities, settings.derivatives, settings.incoming)


def chosen(settings: Settings) -> Subspace:
    """The chosen J, or the lowest where this process does not have it."""
    basis = basis_of(settings)
    return basis[settings.spin] if settings.spin in basis else next(iter(basis.values()))


def final_pairs(settings: Settings) -> list[tuple[int, int]]:
    labels = range(1, len(settings.helicities.split()) + 1)
    return list(combinations([label for label in labels if label not in settings.incoming], 2))


def final_pair(settings: Settings) -> tuple[int, ...]:
    pairs, wanted = final_pairs(settings), tuple(sorted(settings.pair))
    return wanted if wanted in pairs else pairs[0]


def _options(settings: Settings) -> dict[str, Any]:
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
        options = _options(settings)
    return _orthogonal(chosen(settings), settings.method, **options)


def chosen_wave(settings: Settings) -> int:
    return settings.wave if settings.wave < len(chosen(settings)) else 0


def basis_code(settings: Settings) -> str:
    return f"pw.j_basis({settings.helicities!r}, derivatives={settings.derivatives}, incoming={settings.incoming})"


def orthogonal_code(settings: Settings) -> str:
    """It follows a line that sets `basis`."""
    arguments = ", ".join([repr(settings.method), *(f"{key}={value}" for key, value in _options(settings).items())])
    return f"basis[{str(chosen(settings).J)!r}].orthogonalize({arguments})"


@lru_cache(maxsize=64)
def wave(space: Subspace, k: int) -> str:
    symbol = r"\tilde{B}" if space.method else "B"
    return markup.line(f"{symbol}_{{{k + 1}}} = {space.amplitudes[k].latex()}")


@lru_cache(maxsize=16)
def metric(space: Subspace, shown: range) -> str:
    """The block of the metric that belongs to the waves on show."""
    entries = space.metric[shown.start : shown.stop, shown.start : shown.stop]
    html = markup.matrix(r"\tilde{g}" if space.method else "g", entries)
    if len(shown) < len(space):
        html += markup.muted(f"rows and columns {shown[0] + 1}–{shown[-1] + 1}; the downloads hold all")
    return html
