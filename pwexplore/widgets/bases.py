"""The J-bases that the settings stand for, shared between panels, and their pages."""

from functools import lru_cache

from ..kernel.waves.jbasis import JBasis, j_basis
from ..kernel.waves.subspace import Subspace
from ..plots.subspace import MOST_WAVES
from . import markup
from .settings import Settings

PAGE = MOST_WAVES
_cached = lru_cache(maxsize=4)(j_basis)


def basis_of(settings: Settings) -> JBasis:
    return _cached(settings.helicities, settings.derivatives, settings.incoming)


def chosen(settings: Settings) -> Subspace:
    """The chosen J, or the lowest where this process does not have it."""
    basis = basis_of(settings)
    return basis[settings.spin] if settings.spin in basis else next(iter(basis.values()))


def basis_code(settings: Settings) -> str:
    return f"pw.j_basis({settings.helicities!r}, derivatives={settings.derivatives}, incoming={settings.incoming})"


def wave(space: Subspace, k: int) -> str:
    symbol = r"\tilde{B}" if space.method else "B"
    return markup.line(f"{symbol}_{{{k + 1}}} = {space.amplitudes[k].latex()}")


def metric(space: Subspace, shown: range) -> str:
    """The block of the metric that belongs to the waves on show."""
    part = markup.muted(f"rows and columns {shown[0] + 1}–{shown[-1] + 1}; the downloads hold all") * (
        len(shown) < len(space)
    )
    return (
        markup.matrix(
            r"\tilde{g}" if space.method else "g", space.metric[shown.start : shown.stop, shown.start : shown.stop]
        )
        + part
    )
