"""A Y-basis seen from one channel: the data that all its J-subspaces share."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq, fmpq_mat

from ...support import linear
from ...support.errors import InputError
from ...support.progress import report
from ..phase_space import integrals
from ..spinors.amplitude import Amplitude, twice_helicities
from ..spinors.brackets import Poly
from ..spinors.printing import printed_sign
from ..spinors.process import bracket_count, helicity_text, read_pair
from . import casimir


@dataclass(frozen=True, eq=False)
class ChannelBasis:
    twice: tuple[int, ...]
    derivatives: int
    incoming: tuple[int, ...]
    basis: list[Poly]

    @property
    def particles(self) -> int:
        return len(self.twice)

    @property
    def dimension(self) -> int:
        return bracket_count(self.twice, self.derivatives)

    @property
    def finals(self) -> list[int]:
        return [label for label in range(1, self.particles + 1) if label not in self.incoming]

    @cached_property
    def spin(self) -> fmpq_mat:
        return casimir.spin_matrix(self.basis, self.incoming, self.particles)

    @cached_property
    def waves(self) -> dict[sp.Rational, fmpq_mat]:
        """The Y-basis coordinates of the waves of each J."""
        return eigenspaces(self.spin, sum(self.twice[label - 1] for label in self.incoming))

    @cached_property
    def metric(self) -> fmpq_mat:
        return integrals.metric(self.basis, read_pair(self.incoming, self.particles), self.particles)

    def with_positive_lead(self, rows: fmpq_mat) -> fmpq_mat:
        """Coordinates, each row signed so that its amplitude prints with no leading minus."""
        terms = sorted((monomial, sign, k) for k, each in enumerate(self.basis) for monomial, sign in each.items())
        result = []
        for row in rows.tolist():
            monomial, value = next((monomial, sign * row[k]) for monomial, sign, k in terms if row[k])
            result.append(row if value * printed_sign(monomial) > 0 else [-x for x in row])
        return fmpq_mat(result)

    def coordinates(self, value: Amplitude) -> dict[sp.Expr, fmpq_mat]:
        """A row of Y-basis coordinates for each unit in an amplitude's coefficients."""
        twice = twice_helicities(value, self.particles)
        if twice != self.twice and value:
            has, needs = helicity_text(twice), helicity_text(self.twice)
            raise InputError(f"The amplitude has the helicities {has}, and this basis has {needs}.")
        if value.dimension != self.dimension and value:
            raise InputError(
                f"The amplitude has mass dimension {value.dimension}, and this basis has {self.dimension}. "
                "Change the amplitude or the number of derivatives."
            )
        parts = value.parts.items()
        return {unit: casimir.coordinates([poly], self.basis, self.particles) for unit, poly in parts}


def eigenspaces(spin: fmpq_mat, twice_helicity: int) -> dict[sp.Rational, fmpq_mat]:
    """The eigenvectors of a matrix of J², by rising J. The total helicity says whether J is whole."""
    size, found, spaces = spin.nrows(), 0, {}
    one, twice_j = linear.identity(size), twice_helicity % 2
    while found < size:
        report("Diagonalizing W²", found / size)
        rows = linear.kernel(spin - one * fmpq(twice_j * (twice_j + 2), 4))
        if rows.nrows():
            spaces[sp.Rational(twice_j, 2)] = rows
            found += rows.nrows()
        twice_j += 2
    return spaces
