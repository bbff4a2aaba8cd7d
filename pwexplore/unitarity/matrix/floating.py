"""How far the allowed set reaches in a direction. T is linear in the coefficients, so this is a semidefinite programme.

Most coefficients cannot help a given one, and stay zero. So the programme starts with those that the direction
names, and takes in another only when its multipliers show that the optimum would gain by it.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import conic, linear
from ...support.errors import InputError
from ...support.progress import report
from .family import Family
from .spectrum import Floats

_FLAT = 1e-13  # an eigenvalue of the overlaps of the amplitudes that counts as zero
_NO_GAIN = 1e-8


class AllowedSet:
    """The parameters of a family for which the strength is at most 1."""

    def __init__(self, family: Family) -> None:
        from scipy import sparse

        self.family = family
        sizes = np.sqrt(np.asarray(abs(family.matrix).power(2).sum(axis=0)).ravel())
        self._units = 1 / np.where(sizes > 0, sizes, 1)
        self._matrix = sparse.csr_matrix(family.matrix @ sparse.diags(self._units))
        # The row and the column of each element, with the blocks laid along one diagonal.
        self._rows, self._columns = np.zeros((2, self._matrix.shape[0]), dtype=np.intp)
        for block, start in zip(family.blocks, family.starts, strict=True):
            places = np.arange(block.shape[0] * block.shape[1])
            self._rows[start + places], self._columns[start + places] = np.add(divmod(places, block.shape[1]), start)

    @cached_property
    def _flat(self) -> Floats:
        """The directions in which the amplitudes cancel, as rows in echelon form."""
        values, vectors = np.linalg.eigh((self._matrix.conj().T @ self._matrix).real.toarray())
        rows = vectors[:, values < _FLAT].T
        for k in range(len(rows)):
            pivot = int(abs(rows[k]).argmax())
            rows[k] /= rows[k, pivot]
            rows[np.arange(len(rows)) != k] -= np.outer(np.delete(rows[:, pivot], k), rows[k])
        return np.where(abs(rows) > 1e-7, rows, 0)

    def flat_directions(self, parameters: list[int]) -> Floats:
        """Those that move one of these parameters, the shortest first."""
        moving = [row * self._units for row in self._flat if row[parameters].any()]
        return np.array(sorted(moving, key=np.count_nonzero)).reshape(-1, len(self._units))

    def on_boundary(self, point: Floats) -> Floats:
        """The multiple of a point that is only just allowed."""
        return point / np.sqrt(self.family.strength(point[None])[0]) * (1 - 1e-13)

    def farthest(self, direction: Floats) -> Floats:
        """An allowed point with the largest product with a direction, to which no flat direction adds."""
        objective = direction * self._units
        objective /= abs(objective).max()
        active = objective != 0
        while True:
            report("Letting the others float", active.mean())
            cones = self._cones(active)
            found = conic.maximize(objective[active], [each._replace(matrix=each.matrix[:, active]) for each in cones])
            if not found.solved:
                raise InputError("The solver found no floating bound: some amplitudes nearly cancel. Leave one out.")
            ends = np.cumsum([len(each.offset) for each in cones])
            parts = zip(cones, np.split(found.multipliers, ends[:-1]), strict=True)
            gaining = ~active & (abs(sum(cone.matrix.T @ part for cone, part in parts)) > _NO_GAIN)
            if not gaining.any():
                point = np.zeros(len(active))
                point[active] = np.where(abs(found.point) > 1e-9 * abs(found.point).max(), found.point, 0)
                return self.on_boundary(point * self._units)
            active |= gaining

    def _cones(self, active: NDArray[np.bool_]) -> list[conic.Cone]:
        """One for each different block that T falls into, when the other parameters are zero."""
        used = self._matrix[:, active]
        cells = np.flatnonzero(np.diff(used.indptr))
        number = linear.components(zip((~self._rows[cells]).tolist(), self._columns[cells].tolist(), strict=True))
        groups = np.array([number[column] for column in self._columns[cells].tolist()])
        cones: dict[Any, conic.Cone] = {}
        for group in np.unique(groups):
            own = cells[groups == group]
            rows, columns = (np.unique(side[own], return_inverse=True)[1] for side in (self._rows, self._columns))
            values, elements = used[own].toarray(), self._matrix[own]
            key = rows.tobytes(), columns.tobytes(), (values.round(13) + 0).tobytes()
            if key not in cones:
                imaginary = elements.imag if values.imag.any() else None
                cones[key] = conic.norm_at_most_one(rows, columns, elements.real, imaginary)
        return list(cones.values())
