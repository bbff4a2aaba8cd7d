"""T as a linear function of a model's parameters: what priors, regions and floating bounds share."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...coefficients.models.model import Model
from ...coefficients.units import unit_note
from ...operators.vertex import Vertex
from ...support.linear import Floats
from ..matrix.blocks import Block, blocks
from ..matrix.scope import more_states_matter, scope_note, transitions_of

_CHUNK = 200_000  # matrix elements handled at once, so that they stay in the processor's cache


class LinearMap:
    """A sparse complex matrix. It gives real numbers wherever it can, since those are quicker."""

    def __init__(self, matrix: Any) -> None:
        self.matrix = matrix
        self._real, self._imaginary = matrix.real.copy(), matrix.imag.copy()
        self._real.eliminate_zeros()
        self._imaginary.eliminate_zeros()
        self._complex_columns = np.unique(self._imaginary.indices)

    def __call__(self, columns: Floats) -> NDArray[Any]:
        if columns[self._complex_columns].any():
            return self._real @ columns + 1j * (self._imaginary @ columns)
        return self._real @ columns


class Family:
    """The elements of all blocks of T are laid end to end: each block row by row, and blocks of one shape together.

    `by_power[p]` takes the `columns` of some points to the part of those elements that grows as √s^p.
    """

    def __init__(self, model: Model) -> None:
        from scipy import sparse  # loaded here, since a plain bound does not need it

        self.model = model
        vertices, self.blocks, counted = self._derive()
        self.notes = [scope_note(model.options.states, more_states_matter(vertices)), *counted]
        self.notes += [unit_note(model.dimensions, model.options.unit), *model.notes]

        by_shape = sorted(self.blocks, key=lambda block: block.shape)
        self._shapes = [(shape, len(list(run))) for shape, run in groupby(block.shape for block in by_shape)]
        sizes = [block.shape[0] * block.shape[1] for block in by_shape]
        # The row and the column of each element, with the blocks laid along one diagonal.
        self.row_of, self.column_of = np.zeros((2, sum(sizes)), dtype=np.intp)
        cells, start = defaultdict(list), 0
        for block, size in zip(by_shape, sizes, strict=True):
            width, own = block.shape[1], slice(start, start + size)
            self.row_of[own], self.column_of[own] = np.add(divmod(np.arange(size), width), start)
            for source, (rows, columns, values) in block.elements().items():
                cells[source.power].append((values, start + rows * width + columns, np.full_like(rows, source.vertex)))
            start += size
        self._zero = sparse.csr_matrix((start, len(vertices)), dtype=complex)
        self.by_power = {}
        for power in sorted(cells):
            values, *places = map(np.concatenate, zip(*cells[power], strict=True))
            self.by_power[power] = LinearMap(sparse.csr_matrix((values, places), self._zero.shape, dtype=complex))

    def _derive(self) -> tuple[list[Vertex], list[Block], list[str]]:
        """The vertex of each of the `columns`, the blocks of T, and any notes on what those count."""
        vertices = [*self.model.vertices, self.model.fixed]
        return vertices, blocks(transitions_of(vertices, self.model.options.states), vertices), []

    @property
    def monomials(self) -> list[tuple[int, ...]]:
        """The positions of the parameters that each of the `columns` holds. The fixed part counts as the last one."""
        return [(k,) for k in range(len(self.model.vertices) + 1)]

    def at(self, sqrt_s: float) -> LinearMap:
        """The map to the elements at one energy."""
        return LinearMap(sum((each.matrix * sqrt_s**power for power, each in self.by_power.items()), self._zero))

    def columns(self, points: Floats) -> Floats:
        """What multiplies each vertex, with a column for each point: its parameters, and 1 for the fixed part."""
        return np.vstack([points.T, np.ones(len(points))])

    def strength(self, t: LinearMap, points: Floats) -> Floats:
        """For each row of parameters, where `t` is from `at`."""
        return self.in_chunks(lambda columns: self.block_strengths(t(columns)).max(axis=0, initial=0.0), points)

    def in_chunks(self, function: Callable[[Floats], Floats], points: Floats) -> Floats:
        """A number for each point, from a function of the `columns` of some of them."""
        step = max(1, _CHUNK // max(1, len(self.row_of)))
        chunks = (np.ascontiguousarray(self.columns(points[k : k + step])) for k in range(0, len(points), step))
        return np.concatenate([np.zeros(0), *map(function, chunks)])

    def block_strengths(self, elements: NDArray[Any]) -> Floats:
        """The largest eigenvalue of T†T, with a row for each block and a column for each point."""
        found, start = [np.zeros((0, elements.shape[1]))], 0
        for (height, width), count in self._shapes:
            end = start + count * height * width
            stack = elements[start:end].reshape(count, height, width, -1)
            found.append(_squared_norms(stack if height >= width else stack.swapaxes(1, 2)))
            start = end
        return np.concatenate(found)


def _squared_norms(stack: NDArray[Any]) -> Floats:
    """The largest eigenvalue of T†T, for tall matrices on the two middle axes. One or two columns have a formula."""
    width = stack.shape[2]
    if width > 2:
        matrices = stack.transpose(0, 3, 1, 2)
        return np.linalg.eigvalsh(matrices.conj().swapaxes(2, 3) @ matrices)[..., -1]
    diagonal = np.einsum("brcp,brcp->cbp", stack.conj(), stack).real
    if width == 1:
        return diagonal[0]
    across = abs(np.einsum("brp,brp->bp", stack[:, :, 0].conj(), stack[:, :, 1]))
    return (diagonal[0] + diagonal[1]) / 2 + np.hypot((diagonal[0] - diagonal[1]) / 2, across)
