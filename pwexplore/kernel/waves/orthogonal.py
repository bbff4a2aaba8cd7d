"""Three ways to make the waves of one J orthogonal. Each gives rows that combine the old waves into new ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat, nmod_mat

from ...support import linear
from ...support.errors import InputError
from ...support.scalars import whole
from ..spinors.process import read_channel
from .channel import ChannelBasis, eigenspaces

METHODS = ("gram-schmidt", "eigen", "subchannel")
_PRIME = 2**31 - 1
PairSpin: TypeAlias = sp.Rational | tuple[sp.Rational, ...]  # a definite spin, or those that identical particles mix


@dataclass(frozen=True)
class Rotation:
    rows: fmpq_mat
    scales: tuple[sp.Expr, ...] = ()  # an irrational factor for each row
    spins: tuple[PairSpin, ...] = ()
    exact: bool = True


def gram_schmidt(gram: fmpq_mat, order: Any) -> Rotation:
    size = gram.nrows()
    places = range(size) if order is None else order
    if not isinstance(places, Sequence) or sorted(whole(k, "A position") for k in places) != list(range(size)):
        raise InputError(f"The order must list each position from 0 to {size - 1} once.")
    return Rotation(_within(linear.from_rows([{int(k): 1} for k in places], range(size)), gram))


def eigen(gram: fmpq_mat) -> Rotation:
    """Unit eigenvectors of the metric, by falling eigenvalue (arXiv:2511.15524, section 4.2)."""
    integers, size = gram.numer_denom()[0], gram.nrows()
    # Whole eigenvalues stay whole modulo a prime, which rules most large metrics out at once.
    splits = sum(count for _, count in nmod_mat(integers, _PRIME).charpoly().roots()) == size
    roots = integers.charpoly().roots() if splits else []
    if sum(count for _, count in roots) < size:
        vectors = np.linalg.eigh(linear.to_floats(gram))[1].T[::-1].round(15)
        vectors[abs(vectors) < 1e-13] = 0
        rows = [[fmpq(*float(entry).as_integer_ratio()) for entry in row] for row in vectors]
        return Rotation(fmpq_mat(rows), exact=False)
    one = linear.identity(size)
    spaces = (linear.kernel(fmpq_mat(integers) - one * root) for root, _ in sorted(roots, reverse=True))
    exact = linear.stack(_within(space, one) for space in spaces)
    return Rotation(exact, tuple(1 / sp.sqrt(sum(int(x.p) ** 2 for x in row)) for row in exact.tolist()))


def subchannel(gram: fmpq_mat, waves: fmpq_mat, channel: ChannelBasis, pair: Any) -> Rotation:
    """Waves in which two final particles have a definite spin, by rising spin."""
    pair = read_channel(channel.finals[:2] if pair is None else pair, channel.particles)
    if len(pair) != 2 or not set(pair) <= set(channel.finals):
        raise InputError(f"The pair must be two of the final particles {tuple(channel.finals)}.")
    of_pair = replace(channel, incoming=pair, species=())
    images = of_pair.spin * waves.transpose()
    restricted = (waves * waves.transpose()).solve(waves * images)
    if waves.transpose() * restricted != images:
        return _by_highest_spin(gram, waves, of_pair)
    spaces = eigenspaces(restricted, sum(channel.twice[label - 1] for label in pair))
    spins = tuple(spin for spin, space in spaces.items() for _ in range(space.nrows()))
    return Rotation(linear.stack(_within(space, gram) for space in spaces.values()), spins=spins)


def _by_highest_spin(gram: fmpq_mat, waves: fmpq_mat, of_pair: ChannelBasis) -> Rotation:
    """A third particle that is identical to one of the pair can leave it no definite spin.

    The waves then come in the order of the highest spin that they hold.
    """
    spins = list(of_pair.distinct_waves)
    parts = {spin: of_pair.part(waves, spin) for spin in spins}
    above, nested = waves, []
    for spin in spins:
        above = above - parts[spin]
        nested.append(linear.kernel(above.transpose()))
    rows = _within(linear.stack(nested), gram)
    held = [tuple(spin for spin in spins if any((fmpq_mat([row]) * parts[spin]).entries())) for row in rows.tolist()]
    return Rotation(rows, spins=tuple(each[0] if len(each) == 1 else each for each in held))


def _within(vectors: fmpq_mat, gram: fmpq_mat) -> fmpq_mat:
    """Gram–Schmidt on some vectors, scaled to integers."""
    rows = linear.gram_schmidt(vectors * gram * vectors.transpose()) * vectors
    return fmpq_mat([linear.primitive(row) for row in rows.tolist()])
