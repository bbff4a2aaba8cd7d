"""A cone in exact form: the points c with y·(amplitudes c) ≥ 0 for every y whose blocks Σ y_n Q_n are all ≥ 0.

A Hermitian matrix S + iA is held as the rational matrix S + A, so tr(Q P) is the sum of the products of entries.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mat

from ..support import linear

Species = tuple[str, int]  # a name, and a flavour or 0
SpeciesPairs = frozenset[tuple[Species, ...]]


@dataclass(frozen=True, eq=False)
class PairBlock:
    """Q on some orthogonal two-particle states."""

    matrices: dict[int, fmpq_mat]  # for each unknown that stands in it
    norms: list[fmpq]  # the squared norm of each state
    pairs: list[SpeciesPairs]  # the particles in each state

    @property
    def size(self) -> int:
        return len(self.norms)

    @cached_property
    def is_real(self) -> bool:
        return all(each == each.transpose() for each in self.matrices.values())

    @property
    def inverse_metric(self) -> fmpq_mat:
        result = linear.identity(self.size)
        for k, norm in enumerate(self.norms):
            result[k, k] = 1 / norm
        return result

    def at(self, y: Sequence[Any]) -> fmpq_mat:
        return sum((each * y[n] for n, each in self.matrices.items() if y[n]), fmpq_mat(self.size, self.size))

    def on(self, vectors: fmpq_mat) -> "PairBlock":
        """The block on the span of some rows."""
        metric = self.inverse_metric.inv()
        rows = linear.gram_schmidt(vectors * metric * vectors.transpose()) * vectors
        rows = fmpq_mat([linear.primitive(row) for row in rows.tolist()])
        columns = rows.transpose()
        squares = rows * metric * columns
        matrices = {n: image for n, each in self.matrices.items() if (image := rows * each * columns)}
        pairs = [joined(own for own, x in zip(self.pairs, row, strict=True) if x) for row in rows.tolist()]
        return PairBlock(matrices, [squares[k, k] for k in range(rows.nrows())], pairs)

    @cached_property
    def as_real(self) -> "PairBlock":
        """S + iA has the eigenvalues of the real matrix [[S, -A], [A, S]]."""
        if self.is_real:
            return self
        matrices = {}
        for n, each in self.matrices.items():
            s, a = (each + each.transpose()) / 2, (each - each.transpose()) / 2
            halves = zip(s.tolist() + a.tolist(), (-a).tolist() + s.tolist(), strict=True)
            matrices[n] = fmpq_mat([left + right for left, right in halves])
        return PairBlock(matrices, self.norms * 2, self.pairs * 2)


@dataclass(frozen=True, eq=False)
class ConeProgramme:
    blocks: list[PairBlock]
    amplitudes: fmpq_mat  # a row for each unknown y_n, and a column for each coordinate of c

    @property
    def unknowns(self) -> int:
        return int(self.amplitudes.nrows())

    @cached_property
    def _overlaps(self) -> fmpq_mat:
        return overlaps(self.unknowns, (block.matrices for block in self.blocks))

    @cached_property
    def independent(self) -> list[int]:
        """Unknowns that reach every Q."""
        return list(linear.echelon(self._overlaps))

    @cached_property
    def idle(self) -> fmpq_mat:
        """Rows y that leave every block zero. They may have either sign, so each gives an equation for c."""
        return linear.kernel(self._overlaps)

    def admits(self, y: Sequence[fmpq]) -> bool:
        """Whether no block has a negative eigenvalue, exactly."""
        return all(is_semidefinite(block.as_real.at(y)) for block in self.blocks)

    def within(self, rows: fmpq_mat) -> "ConeProgramme":
        """With y kept to the span of some rows, whose factors are the new unknowns."""
        listed = rows.tolist()
        blocks = [
            PairBlock({n: each for n, y in enumerate(listed) if (each := block.at(y))}, block.norms, block.pairs)
            for block in self.blocks
        ]
        return ConeProgramme([block for block in blocks if block.matrices], rows * self.amplitudes)


def overlaps(unknowns: int, parts: Iterable[dict[int, fmpq_mat]]) -> fmpq_mat:
    """A matrix whose kernel is the y for which Σ y_n part[n] vanishes in every part."""
    total = fmpq_mat(unknowns, unknowns)
    for part in parts:
        rows = fmpq_mat([each.entries() for each in part.values()])
        for m, line in zip(part, (rows * rows.transpose()).tolist(), strict=True):
            for n, value in zip(part, line, strict=True):
                if value:
                    total[m, n] += value
    return total


def is_semidefinite(symmetric: fmpq_mat) -> bool:
    """By Descartes' rule: the coefficients of the characteristic polynomial alternate in sign."""
    return all(each >= 0 for each in (-symmetric).charpoly().coeffs())


def joined(pairs: Iterable[SpeciesPairs]) -> SpeciesPairs:
    return frozenset().union(*pairs)
