"""Amplitudes that lie on a face of the cone, where a solver is inaccurate.

If tr(Q M) = 0 for some Q ≥ 0, then P must vanish wherever Q does not. The blocks shrink to the kernel of that Q, and
unknowns that no longer stand in any block become equations. A solver proposes Q, and exact arithmetic accepts it.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat

from ..support import linear
from ..support.linear import Floats
from ..support.solvers import conic
from .programme import ConeProgramme, PairBlock, overlaps
from .solver import FloatProgramme

_ZERO = 1e-5  # on a face the solver's errors are the square roots of its tolerance


def rationals(values: Floats) -> list[fmpq]:
    return [fmpq(*value.as_integer_ratio()) for value in values.tolist()]


def rational_span(rows: Floats, tolerance: float) -> fmpq_mat:
    """Simple fractions that span about the same space as some independent rows."""
    rows = linear.float_echelon(rows)[1]
    return fmpq_mat(*rows.shape, [_simplest(value, tolerance) for value in rows.ravel().tolist()])


def _simplest(value: float, tolerance: float) -> fmpq:
    nearest, largest = Fraction(round(value)), 1
    while abs(nearest - value) > tolerance:
        largest *= 4
        nearest = Fraction(value).limit_denominator(largest)
    return fmpq(nearest.numerator, nearest.denominator)


def supporting(numeric: FloatProgramme, targets: fmpq_mat) -> Iterator[list[fmpq]]:
    """Exact y, with Q ≥ 0 and not zero, that vanish on the columns of `targets` or very nearly do."""
    from scipy.linalg import null_space

    programme = numeric.programme
    if not programme.blocks:
        return
    columns = numeric.in_units(linear.to_floats(targets)).T
    columns = np.array([each / abs(each).max() for each in columns if each.any()]).reshape(-1, len(numeric.units))
    # A diagonal Q is tried first, since a linear programme stays accurate however small the face is.
    off_diagonal = numeric.matrix[numeric.identity == 0]
    for equations in np.vstack([columns, (off_diagonal.T @ off_diagonal).toarray()]), columns:
        free = null_space(equations, 1e-10) if len(equations) else np.eye(len(numeric.units))
        if (unknowns := _deepest(numeric, free)) is None:
            continue
        y = numeric.plain(unknowns)
        parts = map(_on_kernel, numeric.blocks, numeric.unpacked(numeric.matrix @ unknowns))
        same_kernels = overlaps(programme.unknowns, parts)
        for conditions in same_kernels + targets * targets.transpose(), same_kernels:
            exact = _nearest(linear.kernel(conditions), y, numeric)
            if any(block.at(exact) for block in programme.blocks) and programme.admits(exact):
                yield exact


def _deepest(numeric: FloatProgramme, free: Floats) -> Floats | None:
    """Among the combinations of some columns, the Q ≥ 0 of trace 1 with the highest lowest eigenvalue, if any."""
    from scipy import sparse

    trace = numeric.trace @ free
    if not (abs(trace) > 1e-9).any():
        return None
    entries = numeric.matrix @ free
    shifted = sparse.csr_matrix(np.column_stack([np.where(abs(entries) > 1e-14, entries, 0), -numeric.identity]))
    cones = [conic.zero(-np.ones(1), np.append(trace, 0)[None]), *numeric.cones(shifted)]
    found = conic.maximize(np.append(0 * trace, 1), cones).point
    return free @ found[:-1] if found[-1] > -1e-7 else None


def _on_kernel(block: PairBlock, nearly: Floats) -> dict[int, fmpq_mat]:
    """The block's matrices times the vectors that a solver's Q sends to zero."""
    values, vectors = np.linalg.eigh(nearly)
    rows = vectors[:, values < _ZERO].T / np.sqrt([float(each) for each in block.norms])
    kernel = rational_span(rows, 10 * _ZERO)
    return {n: kernel * each for n, each in block.matrices.items()} if len(rows) else {}


def _nearest(rows: fmpq_mat, y: Floats, numeric: FloatProgramme) -> list[fmpq]:
    """The combination of some rows that gives about the same Q as y."""
    if not rows.nrows():
        return [fmpq(0)] * len(y)
    # An idle unknown is a combination of the independent ones, so the comparison is made on the blocks.
    entries = numeric.entries_of(linear.to_floats(rows).T)
    sizes = np.linalg.norm(entries, axis=0)
    sizes = np.where(sizes > 1e-12 * sizes.max(), sizes, np.inf)
    factors = np.linalg.lstsq(entries / sizes, numeric.entries_of(y), rcond=1e-10)[0] / sizes
    return list((fmpq_mat([rationals(factors)]) * rows).entries())


def on_face(programme: ConeProgramme, y: list[fmpq]) -> ConeProgramme:
    """The programme for amplitudes on which this y vanishes."""
    blocks = []
    for block in programme.blocks:
        real = block.as_real
        kernel = linear.kernel(real.at(y))
        if kernel.nrows() == real.size:
            blocks.append(block)
        elif kernel.nrows():
            q = block.at(y)
            plain = linear.kernel(linear.stack([q, q.transpose()]))
            is_plain = plain.nrows() * real.size == kernel.nrows() * block.size  # no vector of it needs a phase
            blocks.append(block.on(plain) if is_plain else real.on(kernel))
    return ConeProgramme(blocks, programme.amplitudes)


def equations(programme: ConeProgramme) -> fmpq_mat:
    """Rows that must vanish on c, in echelon form."""
    rows = list(linear.echelon(programme.idle * programme.amplitudes).values())
    return fmpq_mat(rows) if rows else fmpq_mat(0, programme.amplitudes.ncols())


def solutions(programme: ConeProgramme) -> fmpq_mat:
    """The amplitudes of a basis of those c that obey the equations, as columns."""
    return programme.amplitudes * linear.kernel(equations(programme)).transpose()


def reduced(programme: ConeProgramme) -> ConeProgramme:
    """The same cone, with an inside among the c that obey its equations."""
    while True:
        targets = solutions(programme)
        exact = (y for y in supporting(FloatProgramme(programme), targets) if not fmpq_mat([y]) * targets)
        if (y := next(exact, None)) is None:
            return programme
        programme = on_face(programme, y)
