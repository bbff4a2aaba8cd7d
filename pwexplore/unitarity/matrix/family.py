"""T as a linear function of some coefficients at one energy: what priors and floating bounds share."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...coefficients.given import Given, Key, is_real, read_keys
from ...coefficients.lagrangian import check_names, lagrangian, term_notes
from ...coefficients.options import Options
from ...coefficients.units import one_energy, unit_note
from ...operators.vertex import Vertex
from ...support.progress import track
from .blocks import blocks
from .scope import more_states_matter, scope_note, transitions_of
from .spectrum import Floats

_CHUNK = 200_000  # matrix elements handled at once, so that they stay in the processor's cache


class Parameter(NamedTuple):
    """The real or the imaginary part of one coefficient."""

    key: int  # its position
    imaginary: bool


class Family:
    """The real parts of all coefficients are the first parameters, and any imaginary parts follow."""

    def __init__(self, keys: Iterable[Key], sqrt_s: Any, options: Options) -> None:
        from scipy import sparse  # loaded here, since a plain bound does not need it

        self.keys, self.terms = read_keys(keys, options.names)
        self.names = options.names
        check_names(self.terms)
        self.states, self.unit = options.states, options.unit
        self.dimensions = sorted({term.dimension for term in self.terms})
        self.sqrt_s = one_energy(sqrt_s, self.dimensions)
        self.parameters = [Parameter(k, False) for k in range(len(self.terms))]
        self.parameters += [Parameter(k, True) for k, term in enumerate(self.terms) if not is_real(term)]
        vertices: list[Vertex] = [
            lagrangian([Given(self.terms[each.key], sp.I if each.imaginary else 1)], options).vertex
            for each in track("Deriving amplitudes", self.parameters)
        ]
        self.notes = [scope_note(self.states, more_states_matter(vertices)), unit_note(self.dimensions, self.unit)]
        self.notes += dict.fromkeys(note for term in self.terms for note in term_notes(term))
        self.blocks = blocks(transitions_of(vertices, options.states), vertices)

        # `matrix` takes the parameters to the elements of all blocks, laid end to end and grouped by shape.
        by_shape = sorted(range(len(self.blocks)), key=lambda k: self.blocks[k].shape)
        self.starts = [0] * len(self.blocks)
        cells: list[tuple[Any, ...]] = [(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))]
        end = 0
        for k in by_shape:
            self.starts[k], (height, width) = end, self.blocks[k].shape
            for source, (rows, columns, values) in self.blocks[k].elements().items():
                at = end + rows * width + columns
                cells.append((at, np.full_like(at, source.vertex), values * self.sqrt_s**source.power))
            end += height * width
        places, parameters, values = map(np.concatenate, zip(*cells, strict=True))
        self.matrix = sparse.csr_matrix(
            (values, (places, parameters)), shape=(end, len(self.parameters)), dtype=complex
        )
        self._real, self._imaginary = self.matrix.real.copy(), self.matrix.imag.copy()
        self._real.eliminate_zeros()
        self._imaginary.eliminate_zeros()
        self._makes_complex = np.unique(self._imaginary.indices)
        self._shapes = [(shape, len(list(run))) for shape, run in groupby(self.blocks[k].shape for k in by_shape)]

    def parameters_of(self, values: NDArray[Any]) -> Floats:
        """From coefficients to parameters, along the last axis."""
        complex_ones = [each.key for each in self.parameters if each.imaginary]
        return np.concatenate([values.real, values[..., complex_ones].imag], axis=-1)

    def strength(self, points: Floats) -> Floats:
        step = max(1, _CHUNK // max(1, self.matrix.shape[0]))
        chunks = [self._grouped(points[k : k + step]).max(axis=0, initial=0.0) for k in range(0, len(points), step)]
        return np.concatenate([np.zeros(0), *chunks])

    def _grouped(self, points: Floats) -> Floats:
        columns = np.ascontiguousarray(points.T)
        elements = self._real @ columns
        if columns[self._makes_complex].any():
            elements = elements + 1j * (self._imaginary @ columns)
        found, end = [np.zeros((0, len(points)))], 0
        for (height, width), count in self._shapes:
            stack = elements[end : (end := end + count * height * width)].reshape(count, height, width, -1)
            found.append(_squared_norms(stack if height >= width else stack.swapaxes(1, 2)))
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
