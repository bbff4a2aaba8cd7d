"""How far the allowed set reaches in a direction. T is linear in the parameters, so this is a semidefinite programme.

Most parameters cannot help a given one, and stay zero. So the programme starts with those that the direction
names, and takes in another only when its multipliers show that the optimum would gain by it.

The multipliers also prove the answer. They form a matrix Y of the shape of T, and wherever no singular value of T
is above 1, Re tr(Y†T) is at most the sum of those of Y. If Re tr(Y†T) is the objective, for *all* parameters, that
sum bounds it. The bound is computed here from Y and T, so it does not rest on the solver.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...cone.forward_cone import ForwardCone
from ...support import linear
from ...support.errors import InputError
from ...support.linear import Floats
from ...support.progress import report
from ...support.solvers import conic
from .family import Family

_UNPROVEN = "The solver found no floating bound that passes the check: some amplitudes nearly cancel. Leave one out."
_UNPROVEN_IN_CONE = (
    "The solver found no floating bound that passes the check. A number or a factor may be too far below what "
    "unitarity allows at this energy: check its unit, or set it to zero. Or some amplitudes nearly cancel."
)
_FLAT = 1e-13  # an eigenvalue of the overlaps of the amplitudes that counts as zero
_NO_GAIN = 1e-8


class Reach(NamedTuple):
    """An allowed point that goes far in some direction, and a product with that direction which none exceeds."""

    point: Floats
    bound: float


class _Patch(NamedTuple):
    """Some rows and columns of T, and the condition on their singular values."""

    cells: NDArray[np.intp]  # the place of each element in the family, in the shape of the patch
    cone: conic.Cone  # on the active variables
    to_y: Any  # sparse: from the multipliers to the real parts of Y, and then to the imaginary parts if there are any


class Programme:
    """The variables are some parameters of a family, and last the weight of its fixed part.

    `matrix` takes them to the elements of T. They must also lie in the `cone`, if there is one, which adds others.
    Inside, each variable is measured in `units`, in which its part of T has the norm 1.
    """

    def __init__(self, family: Family, matrix: Any, cone: ForwardCone | None) -> None:
        from scipy import sparse

        self._family = family
        self.unproven = _UNPROVEN_IN_CONE if cone else _UNPROVEN
        sizes = np.sqrt(np.asarray(abs(matrix).power(2).sum(axis=0)).ravel())
        self.units = 1 / np.where(sizes > 0, sizes, 1)
        self._matrix = sparse.csr_matrix(matrix @ sparse.diags(self.units))
        cones = cone.lifted.cones(self.units) if cone else []
        self._others = max((each.matrix.shape[1] - len(sizes) for each in cones), default=0)
        scales = sparse.diags(np.append(self.units, np.ones(self._others)))
        self._cones = [each._replace(matrix=sparse.csr_matrix(each.matrix @ scales)) for each in cones]
        # An outline asks for many directions in one plane, and each can start where the last one ended.
        self._needed: dict[bytes, NDArray[np.bool_]] = {}
        self._last_patches: tuple[bytes, list[_Patch]] = b"", []
        # No allowed T has a larger sum of squared elements than its number of singular values.
        self.radius = float(np.sqrt(sum(min(block.shape) for block in family.blocks)))

    @cached_property
    def _overlaps(self) -> tuple[Floats, Floats]:
        """The eigenvalues and eigenvectors of Re tr(T_j† T_k), for the parameters."""
        parameters = self._matrix[:, :-1]
        return np.linalg.eigh((parameters.conj().T @ parameters).real.toarray())

    @cached_property
    def flat(self) -> Floats:
        """The directions in which the amplitudes cancel, as rows in echelon form."""
        values, vectors = self._overlaps
        rows = linear.float_echelon(vectors[:, values < _FLAT].T)[1]
        return np.where(abs(rows) > 1e-7, rows, 0) * self.units[:-1]

    def sizes(self, rays: Floats) -> Floats:
        """The root of the sum of squared elements that each row of parameters adds to T. It is zero if that is flat."""
        values, vectors = self._overlaps
        squares = (rays / self.units[:-1] @ vectors) ** 2
        return np.sqrt(np.where(squares @ values > _FLAT * squares.sum(axis=1), squares @ values, 0))

    def maximize(self, direction: Floats, start: NDArray[np.bool_], weight: float, *, at_most: bool = False) -> Reach:
        """The fixed part has this `weight`, or `at_most` that. `start` marks variables that it needs to be allowed."""
        objective = direction * self.units
        scale = abs(objective).max()
        objective /= scale
        active = start | (objective != 0) | bool(self._cones)
        active[-1] = True
        active = self._needed.setdefault(active.tobytes(), active)
        while True:
            report("Letting the others float", active.mean())
            point, bound, gains = self._solve(objective, active, weight / self.units[-1], at_most)
            # What Re tr(Y†T) misses of the objective is bounded through the size of T.
            values, vectors = self._overlaps
            missed = np.linalg.norm((gains @ vectors)[values >= _FLAT] / np.sqrt(values[values >= _FLAT]))
            slack = float(missed * (self.radius + abs(point[-1])))
            least = _NO_GAIN if abs(gains).max() > _NO_GAIN or slack < 1e-7 * max(1, abs(bound)) else 0
            gaining = ~active[:-1] & (abs(gains) > least)
            if not gaining.any():
                return Reach(point * self.units, (bound + slack) * scale)
            active[:-1] |= gaining  # in place, so that it is remembered

    def _solve(
        self, objective: Floats, active: NDArray[np.bool_], weight: float, at_most: bool
    ) -> tuple[Floats, float, Floats]:
        """With the other parameters at zero: the optimum, its dual bound, and what that leaves of the objective."""
        from scipy import sparse

        count = int(active.sum())
        if self._last_patches[0] != active.tobytes():
            self._last_patches = active.tobytes(), self._patches(active)
        patches = self._last_patches[1]
        last = sparse.csr_matrix(np.eye(1, count + self._others, count - 1))
        cones = [*(each.cone for each in patches), *self._cones, conic.at_value(last, weight, or_below=at_most)]
        found = conic.maximize(np.append(objective[active], np.zeros(self._others)), cones)
        if not found.solved:
            raise InputError(self.unproven)
        multipliers = iter(np.split(found.multipliers, np.cumsum([len(each.offset) for each in cones])))

        y, bound = np.zeros(self._matrix.shape[0], dtype=complex), 0.0
        for patch in patches:
            real, *imaginary = (patch.to_y @ next(multipliers)).reshape(-1, *patch.cells.shape)
            y[patch.cells] = real + 1j * sum(imaginary)
            bound += np.linalg.norm(y[patch.cells], "nuc")
        gains = np.append(objective - (self._matrix.T @ y.conj()).real, np.zeros(self._others))
        for cone in self._cones:
            own = next(multipliers)
            bound, gains = bound + float(cone.offset @ own), gains + cone.matrix.T @ own
        gains, of_others = np.split(gains, [len(active)])
        bound += float(abs(of_others) @ abs(found.point[count:]))  # they have no limit, so take their size here
        bound += (max(gains[-1], 0) if at_most else gains[-1]) * weight

        point, optimum = np.zeros(len(active)), found.point[:count]
        point[active] = np.where(abs(optimum) > 1e-9 * abs(optimum).max(), optimum, 0)
        return point, float(bound), gains[:-1]

    def _patches(self, active: NDArray[np.bool_]) -> list[_Patch]:
        """One for each different block that T falls into, when the other parameters are zero."""
        from scipy import sparse

        used, row_of, column_of = self._matrix[:, active], self._family.row_of, self._family.column_of
        filled = np.flatnonzero(np.diff(used.indptr))
        number = linear.components(zip((~row_of[filled]).tolist(), column_of[filled].tolist(), strict=True))
        groups = np.array([number[column] for column in column_of[filled].tolist()])
        patches: dict[Any, _Patch] = {}
        for group in np.unique(groups):
            own = filled[groups == group]
            # A patch holds its empty cells too, since a parameter that is zero now may help through one of them.
            cells = np.add.outer(np.unique(own - column_of[own]), np.unique(column_of[own]))
            values = used[cells.ravel()].toarray()
            key = cells.shape, (values.round(13) + 0).tobytes()
            if key not in patches:
                parts = [values.real, values.imag] if values.imag.any() else [values.real]
                cone = conic.norm_at_most_one(*cells.shape, is_complex=len(parts) == 2)
                matrix = cone.matrix @ sparse.csr_matrix(np.vstack(parts))
                matrix.resize(len(cone.offset), used.shape[1] + self._others)
                patches[key] = _Patch(cells, cone._replace(matrix=matrix), -cone.matrix.T)
        return list(patches.values())
