"""The J-basis: the eigenvectors of W² in one channel (arXiv:2511.15524, section 3)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from ...support import tex
from ...support.errors import InputError, NotFound, quote
from ...support.printing import Typeset, lines
from ...support.scalars import to_sympy
from ..spinors.amplitude import Amplitude, Amplitudes, amplitude, from_poly
from ..spinors.notation import number
from ..spinors.process import GivenHelicities, read_channel, read_helicities
from ..spinors.ybasis import y_polys
from .channel import ChannelBasis
from .identical import check_species, read_species
from .strength import StrengthSum
from .subspace import Subspace, export_waves, identical_note


class BySpin(Typeset, dict[sp.Rational, Any]):
    """A dict whose keys are values of J."""

    def latex(self) -> str:
        return lines(
            value.latex() if isinstance(value, StrengthSum) else rf"J = {sp.latex(spin)}:\ {sp.latex(value)}"
            for spin, value in self.items()
        )

    def __str__(self) -> str:
        if any(isinstance(value, StrengthSum) for value in self.values()):
            return "\n".join(map(str, self.values()))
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
            known = f"J takes the values {', '.join(map(str, self))}." if self else identical_note(self._channel)
            raise NotFound(f"There is no wave with J = {quote(spin)} here. {known}") from None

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

    @property
    def species(self) -> tuple[str, ...] | None:
        return self._channel.species or None

    @property
    def identical(self) -> list[tuple[int, ...]]:
        """The labels of each set of identical legs: those that share a name and a helicity."""
        return self._channel.legs.identical(range(1, self._channel.particles + 1))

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
        if not self:
            return sp.ImmutableMatrix(0, len(self._channel.basis), [])
        return sp.ImmutableMatrix.vstack(*(space.transfer for space in reversed(self._spaces.values())))

    def orthogonalize(self, method: str = "gram-schmidt", *, pair: Sequence[int] | None = None) -> JBasis:
        """The basis with every subspace orthogonalized. See `Subspace.orthogonalize`."""
        spaces = {spin: space.orthogonalize(method, pair=pair) for spin, space in self._spaces.items()}
        return JBasis(self._channel, spaces)

    def decompose(self, value: Amplitude | str) -> dict[sp.Rational, list[sp.Expr]]:
        """The coordinates of an amplitude on the waves of each J. It must have their symmetry: see `symmetrize`."""
        value = amplitude(value)
        if not self:
            self._channel.coordinates(value)  # refuses any amplitude but zero
        return BySpin({spin: space.decompose(value) for spin, space in self._spaces.items()})

    def symmetrize(self, value: Amplitude | str) -> Amplitude:
        """The sum over the permutations of all identical legs, with Fermi signs, as in `pwexplore.contact`."""
        return self._channel.summed(amplitude(value))

    def strength_sum(self, value: Amplitude | str) -> dict[sp.Rational, StrengthSum]:
        """How an amplitude's strength adds up at each J. See `Subspace.strength_sum`."""
        value = amplitude(value)
        self._channel.check(value)
        return BySpin({spin: space.strength_sum(value) for spin, space in self._spaces.items()})

    def export(self, form: str) -> str:
        """The waves and their metrics as "text", "latex", "csv", "json" or "mathematica"."""
        return export_waves(self.values(), form)

    def latex(self) -> str:
        return lines(space.latex() for space in self.values()) if self else tex.text(identical_note(self._channel))

    def __str__(self) -> str:
        return "\n".join(map(str, self.values())) if self else identical_note(self._channel)


def j_basis(
    helicities: GivenHelicities,
    derivatives: int = 0,
    incoming: Sequence[int] = (1, 2),
    species: str | Iterable[str] | None = None,
) -> JBasis:
    """The amplitudes of definite total angular momentum J in the channel of the `incoming` labels.

    The particles are distinct, unless `species` names them, as in `"e H H H l"`. Only those waves are then kept that
    are even, or for fermions odd, under the exchange of identical particles on either side of the channel.
    """
    twice = read_helicities(helicities)
    side = read_channel(incoming, len(twice))
    names = () if species is None else read_species(species)
    if species is not None:
        check_species(names, twice)
    basis = y_polys(twice, derivatives)
    channel = ChannelBasis(twice, int(derivatives), side, basis, names)
    return JBasis(channel, {spin: Subspace(spin, channel, rows) for spin, rows in channel.waves.items()})
