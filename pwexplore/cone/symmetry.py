"""Smaller blocks, from every symmetry that the amplitudes have: parity, charge conjugation, flavour and the rest.

No symmetry need be named. Q may be kept to the smallest algebra that holds the amplitudes and is closed under
squaring and under the projection on crossing-symmetric tensors (Permenter and Parrilo's Jordan-algebra reduction).
"""

import random
from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np
from flint import fmpq, fmpq_mat

from ..support import linear
from ..support.linear import Floats
from ..support.solvers import conic
from .faces import rational_span, solutions
from .programme import ConeProgramme, PairBlock, overlaps
from .solver import FloatProgramme

_LARGEST_SPLIT = 12  # states in a block. Both limits only save time: larger blocks give the same cone.
_MOST_ENTRIES = 700


def sample(unknowns: int, seed: int) -> list[int]:
    """A y with no relation among its entries. What holds for it holds for all."""
    chance = random.Random(seed)
    return [chance.randrange(1, 2**40) for _ in range(unknowns)]


def split(programme: ConeProgramme) -> ConeProgramme:
    """With each block cut into the smallest ones that rational vectors allow, and each of those kept once."""
    samples = [sample(programme.unknowns, seed) for seed in range(3)]
    found: dict[object, PairBlock] = {}
    for block in programme.blocks:
        for part in _parts(block, samples):
            found.setdefault(_eigenvalues(part, samples[0]), part)
    return ConeProgramme(list(found.values()), programme.amplitudes)


def _eigenvalues(block: PairBlock, y: list[int]) -> object:
    """Something that is equal for two blocks which state the same condition."""
    if block.size == 1:
        return tuple(block.matrices), tuple(linear.primitive([each[0, 0] for each in block.matrices.values()]))
    real = block.as_real
    return tuple((real.inverse_metric * real.at(y)).charpoly().coeffs())


def _parts(block: PairBlock, samples: list[list[int]]) -> list[PairBlock]:
    if not 1 < block.size <= _LARGEST_SPLIT:
        return [block]
    members = [block.at(y) for y in samples]
    if spaces := _invariant_spaces(block, members):
        return [part for space in spaces for part in _parts(block.on(space), samples)]
    if block.is_real:
        return [block]
    a, b = (block.as_real.inverse_metric * block.as_real.at(y) for y in samples[:2])
    if a * b == b * a:  # it has eigenvectors, and they are complex
        return _parts(block.as_real, samples)
    # Formulas are simplest on the states that the real part keeps apart, such as those of even and odd parity.
    spaces = _invariant_spaces(block, [each + each.transpose() for each in members])
    return [block.on(linear.stack(spaces)) if spaces else block]


def _invariant_spaces(block: PairBlock, members: list[fmpq_mat]) -> list[fmpq_mat]:
    """Two or more spaces that some matrices on the block's states keep apart, or none."""
    for symmetry in _commuting(block, members):
        factors = symmetry.minpoly().factor()[1]
        if len(factors) > 1:
            return [linear.kernel(_evaluated(factor.coeffs(), symmetry)) for factor, _ in factors]
    return []


def _commuting(block: PairBlock, members: list[fmpq_mat]) -> Iterator[fmpq_mat]:
    """A basis of the real self-adjoint operators that commute with some matrices on the block's states."""
    inverse = block.inverse_metric
    operators = [inverse * each for each in members]
    candidates = []
    for a, b in combinations_with_replacement(range(block.size), 2):
        symmetric = fmpq_mat(block.size, block.size)
        symmetric[a, b] = symmetric[b, a] = 1
        candidates.append(inverse * symmetric)
    defects = fmpq_mat([[x for q in operators for x in (each * q - q * each).entries()] for each in candidates])
    for factors in linear.kernel(defects.transpose()).tolist():
        yield sum((each * x for each, x in zip(candidates, factors, strict=True) if x), 0 * inverse)


def _evaluated(coefficients: list[fmpq], matrix: fmpq_mat) -> fmpq_mat:
    return sum((matrix**power * x for power, x in enumerate(coefficients)), 0 * matrix)


def real_part(programme: ConeProgramme) -> ConeProgramme:
    """With Q kept real, which gives the conditions that do not hold the terms odd under time reversal."""
    imaginary = ({n: each - each.transpose() for n, each in block.matrices.items()} for block in programme.blocks)
    return split(programme.within(linear.kernel(overlaps(programme.unknowns, imaginary))))


def symmetric(programme: ConeProgramme) -> ConeProgramme:
    """With Q kept to the symmetries of those amplitudes that obey the programme's equations."""
    numeric = FloatProgramme(programme)
    if not programme.blocks or len(numeric.identity) > _MOST_ENTRIES:
        return programme
    crossed, triangle = np.linalg.qr(numeric.matrix.toarray())  # an orthonormal basis of all Q
    amplitudes = crossed @ np.linalg.solve(triangle.T, numeric.in_units(linear.to_floats(solutions(programme))))
    sizes = np.linalg.norm(amplitudes, axis=0)
    algebra = _span(np.column_stack([amplitudes[:, sizes > 0] / sizes[sizes > 0], numeric.identity]))
    chance = np.random.default_rng(0)
    while True:
        members = algebra @ chance.normal(size=(algebra.shape[1], algebra.shape[1] + 2)) / np.sqrt(algebra.shape[1])
        squares = np.hstack([conic.packed(q @ q) for q in numeric.unpacked(members.T)]).T
        larger = _span(np.column_stack([algebra, crossed @ (crossed.T @ algebra), squares]))
        if larger.shape == algebra.shape:
            break
        algebra = larger

    unknowns = np.linalg.solve(triangle, _span(crossed.T @ algebra)).T
    rows = rational_span(np.array([numeric.plain(each) for each in unknowns]), 1e-10)
    if max(entry.q for entry in rows.entries()) > 10_000:  # the symmetry is no rational one
        return programme
    return split(programme.within(linear.stack([rows, programme.idle])))


def _span(columns: Floats) -> Floats:
    vectors, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return vectors[:, sizes > 1e-9]
