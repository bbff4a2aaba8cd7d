"""The J-basis: the eigenvectors of W² in one channel (arXiv:2511.15524, section 3)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from ...support.errors import InputError, NotFound, quote
from ...support.printing import Typeset, lines
from ...support.scalars import to_sympy
from ..spinors.amplitude import Amplitude, Amplitudes, amplitude, from_poly
from ..spinors.notation import number
from ..spinors.process import GivenHelicities, read_channel, read_helicities
from ..spinors.ybasis import y_polys
from .channel import ChannelBasis
from .subspace import Subspace, export_waves


class BySpin(Typeset, dict[sp.Rational, Any]):
    """A dict whose keys are values of J."""

    def latex(self) -> str:
        return lines(rf"J = {sp.latex(spin)}:\ {sp.latex(value)}" for spin, value in self.items())

    def __str__(self) -> str:
        return dict.__repr__(self)


@dataclass(frozen=True, eq=False, repr=False)
class JBasis(Typeset, Mapping[Any, Subspace]):
    """The partial waves of one channel: a mapping from J to its subspace."""

    _channel: ChannelBasis
    _spaces: dict[sp.Rational, Subspace]

    def __getitem__(self, spin: Any) -> Subspace:
        try:
            return self._spaces[number(spin)]
        except (KeyError, InputError):
            known = ", ".join(map(str, self))
            raise NotFound(f"There is no wave with J = {quote(spin)} here. J takes the values {known}.") from None

    def __iter__(self) -> Iterator[sp.Rational]:
        return iter(self._spaces)

    def __len__(self) -> int:
        return len(self._spaces)

    @property
    def helicities(self) -> tuple[sp.Rational, ...]:
        return tuple(sp.Rational(twice, 2) for twice in self._channel.twice)

    @property
    def derivatives(self) -> int:
        return self._channel.derivatives

    @property
    def incoming(self) -> tuple[int, ...]:
        return self._channel.incoming

    @cached_property
    def y_basis(self) -> Amplitudes:
        return Amplitudes(map(from_poly, self._channel.basis))

    @cached_property
    def casimir(self) -> sp.Matrix:
        """W²/s on the Y-basis, as in the paper: W² B_i = s Σ_j B_j casimir[j, i]."""
        size = len(self._channel.basis)
        return sp.ImmutableMatrix(size, size, [to_sympy(-x) for x in self._channel.spin.entries()])

    @property
    def degeneracies(self) -> dict[sp.Rational, int]:
        return BySpin({spin: len(space) for spin, space in self._spaces.items()})

    @cached_property
    def transfer(self) -> sp.Matrix:
        """The Y-basis coordinates of every wave, one in each row, by falling J as in the paper."""
        return sp.ImmutableMatrix.vstack(*(space.transfer for space in reversed(self._spaces.values())))

    def orthogonalize(self, method: str = "gram-schmidt", *, pair: Sequence[int] | None = None) -> JBasis:
        """The basis with every subspace orthogonalized. See `Subspace.orthogonalize`."""
        spaces = {spin: space.orthogonalize(method, pair=pair) for spin, space in self._spaces.items()}
        return JBasis(self._channel, spaces)

    def decompose(self, value: Amplitude | str) -> dict[sp.Rational, list[sp.Expr]]:
        """The coordinates of an amplitude on the waves of each J."""
        value = amplitude(value)
        return BySpin({spin: space.decompose(value) for spin, space in self._spaces.items()})

    def export(self, form: str) -> str:
        """The waves and their metrics as "text", "latex", "csv", "json" or "mathematica"."""
        return export_waves(self.values(), form)

    def latex(self) -> str:
        return lines(space.latex() for space in self._spaces.values())

    def __str__(self) -> str:
        return "\n".join(map(str, self._spaces.values()))


def j_basis(helicities: GivenHelicities, derivatives: int = 0, incoming: Sequence[int] = (1, 2)) -> JBasis:
    """The amplitudes of definite total angular momentum J in the channel of the `incoming` labels."""
    twice = read_helicities(helicities)
    side = read_channel(incoming, len(twice))
    basis = y_polys(twice, derivatives)
    channel = ChannelBasis(twice, int(derivatives), side, basis)
    return JBasis(channel, {spin: Subspace(spin, channel, rows) for spin, rows in channel.waves.items()})
