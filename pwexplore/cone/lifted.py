"""A cone as conditions for a solver: linear equations between the parameters and P, and P ≥ 0."""

from functools import cached_property

import numpy as np

from ..support import linear
from ..support.linear import Floats
from ..support.solvers import conic
from .faces import equations
from .programme import ConeProgramme
from .solver import FloatProgramme


class Lifted:
    """For a programme that has an inside. `spread` takes a row of parameters to its c."""

    def __init__(self, programme: ConeProgramme, spread: Floats) -> None:
        self._numeric = FloatProgramme(programme)
        amplitudes = linear.to_floats(programme.amplitudes) @ spread.T
        self._targets = self._numeric.in_units(amplitudes)
        largest = abs(amplitudes).max(axis=0, initial=0)
        self._units = 1 / np.where(largest > 0, largest, 1)  # of the parameters
        # The last parameter is the weight of a model's fixed part, which is to be solved for only if it stands alone.
        weights = np.append(self._units[:-1], 1e-6 * self._units[-1])
        self._pivots, rows = linear.float_echelon(linear.to_floats(equations(programme)) @ spread.T * weights)
        self._equations = rows / weights * weights[self._pivots, None]

    def cones(self, sizes: Floats) -> list[conic.Cone]:
        """On the parameters, which have about these sizes, and then on the entries of P."""
        from scipy import sparse

        numeric, count = self._numeric, len(sizes)
        entries = len(numeric.identity)
        scale = abs(self._targets * sizes).max(initial=0) or 1.0
        equal = self._equations / abs(self._equations * sizes).max(axis=1, keepdims=True, initial=0)
        rows = [[sparse.csr_matrix(self._targets / scale), -numeric.matrix.T]]
        rows.append([sparse.csr_matrix(equal), sparse.csr_matrix((len(equal), entries))])
        matrix = sparse.vstack([sparse.hstack(each) for each in rows])
        p = sparse.eye(entries, count + entries, count, format="csr")
        return [conic.zero(np.zeros(matrix.shape[0]), matrix), *numeric.cones(p)] if matrix.shape[0] else []

    def settled(self, points: Floats) -> Floats:
        """With the equations made to hold to the last digit."""
        points = points.copy()
        points[..., self._pivots] = 0
        points[..., self._pivots] = -points @ self._equations.T
        return points

    @cached_property
    def span(self) -> Floats:
        """Rows of parameters that obey the equations, and whose amplitudes are an orthonormal basis."""
        rows = self.settled(np.diag(self._units))
        left, sizes, _ = np.linalg.svd(rows @ self._targets.T, full_matrices=False)
        kept = sizes > 1e-11 * sizes.max(initial=0)
        return (left[:, kept] / sizes[kept]).T @ rows

    @cached_property
    def inside(self) -> Floats:
        """The parameters whose P, of trace 1, has the highest lowest eigenvalue. Zero if there are none."""
        from scipy import sparse

        numeric, count = self._numeric, len(self.span)
        if not count:
            return np.zeros(len(self._units))
        # The variables are a combination of the span, the lowest eigenvalue, and the rest of P.
        size = len(numeric.identity)
        linked = sparse.hstack(
            [self._targets @ self.span.T, -numeric.trace[:, None], sparse.csr_matrix(-numeric.matrix.T)]
        )
        trace = np.concatenate([np.zeros(count), [numeric.identity.sum()], numeric.identity])
        cones = [conic.zero(np.zeros(linked.shape[0]), linked), conic.zero(-np.ones(1), trace[None])]
        cones += numeric.cones(sparse.eye(size, count + 1 + size, count + 1, format="csr"))
        found = conic.maximize(np.eye(1, len(trace), count)[0], cones)
        is_inside = found.solved and found.point[count] > 1e-9
        return self.settled(found.point[:count] @ self.span) if is_inside else np.zeros(len(self._units))
