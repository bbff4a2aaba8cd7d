"""A programme in floating point, and the one question that we put to the solver."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..support import linear
from ..support.linear import Floats
from ..support.solvers import conic
from .programme import ConeProgramme, PairBlock


class Margin(NamedTuple):
    """The least value of y·target over all Q ≥ 0 of trace 1 is proved to lie between `low` and `high`."""

    low: float
    high: float
    y: Floats  # reaches `high`


def _normalised(block: PairBlock) -> Floats:
    """The matrix of each of its unknowns, on states of norm 1."""
    scales = np.array([float(each) for each in block.norms]) ** -0.5
    return np.array([linear.to_floats(each) for each in block.matrices.values()]) * scales * scales[:, None]


class FloatProgramme:
    """`matrix` takes the independent unknowns, each in its own unit, to the real blocks laid end to end."""

    def __init__(self, programme: ConeProgramme) -> None:
        from scipy import sparse

        self.programme = programme
        self.blocks = sorted((block.as_real for block in programme.blocks), key=lambda block: block.size)
        parts = [sparse.csr_matrix((0, programme.unknowns))]
        for block in self.blocks:
            part = np.zeros((block.size * (block.size + 1) // 2, programme.unknowns))
            part[:, list(block.matrices)] = conic.packed(_normalised(block)).T
            parts.append(sparse.csr_matrix(part))
        self._ends = np.cumsum([each.shape[0] for each in parts])
        self._whole = sparse.vstack(parts, format="csc")
        matrix = self._whole[:, programme.independent]
        self.units = np.asarray(matrix.power(2).sum(axis=0)).ravel() ** -0.5
        self.matrix = sparse.csr_matrix(matrix.multiply(self.units))
        self.identity = np.concatenate([np.zeros(0), *(conic.packed(np.eye(block.size)) for block in self.blocks)])
        self.trace = self.matrix.T @ self.identity
        self._inverse = np.linalg.inv((self.matrix.T @ self.matrix).toarray())
        self.inside = self._inverse @ self.trace  # the unknowns for which every block is the unit matrix

    def in_units(self, targets: Floats) -> Floats:
        """From a value for each of the programme's unknowns, along the first axis."""
        return (targets[self.programme.independent].T * self.units).T

    def plain(self, unknowns: Floats) -> Floats:
        """As the programme's own y."""
        y = np.zeros(self.programme.unknowns)
        y[self.programme.independent] = unknowns * self.units
        return y

    def entries_of(self, y: Floats) -> Floats:
        """The blocks of the programme's own y, laid end to end."""
        return self._whole @ y

    def cones(self, matrix: Any) -> list[conic.Cone]:
        """That the blocks in the rows of a matrix have no negative eigenvalue."""
        return conic.semidefinite([block.size for block in self.blocks], matrix)

    def unpacked(self, entries: Floats) -> list[Floats]:
        return [conic.unpacked(entries[..., start:end]) for start, end in pairwise(self._ends)]

    def lowest(self, entries: Floats) -> float:
        """The lowest eigenvalue of any block."""
        return min(
            float(each[0, 0] if len(each) == 1 else np.linalg.eigvalsh(each)[0]) for each in self.unpacked(entries)
        )

    @cached_property
    def _of_trace_one(self) -> list[conic.Cone]:
        return [conic.zero(-np.ones(1), self.trace[None]), *self.cones(self.matrix)]

    def margin(self, target: Floats) -> Margin:
        """For a target that is `in_units`. Nothing is taken on the solver's word: each end is read off a matrix."""
        found = conic.maximize(-target, self._of_trace_one)
        unknowns, entries = np.nan_to_num(found.point), np.nan_to_num(found.multipliers[1:])
        unknowns = unknowns + max(1e-14, -self.lowest(self.matrix @ unknowns) + 1e-14) * self.inside
        # The multipliers are P less a multiple of the unit matrix. Projecting makes P + P^x equal to the target.
        entries = entries + self.matrix @ (self._inverse @ (target - self.matrix.T @ entries))
        unknowns /= self.trace @ unknowns
        return Margin(self.lowest(entries), float(target @ unknowns), unknowns)
