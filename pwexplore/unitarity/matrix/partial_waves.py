"""The spinor structures of T in each channel, on orthogonal waves of definite J. No gauge index enters here."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...kernel.phase_space import moments, splits
from ...kernel.spinors.brackets import Monomial, Poly
from ...operators.gauge.groups import picked
from ...operators.tensors import Split, crossed
from ...support import linear
from ...support.limits import check
from ...support.progress import track
from ...support.scalars import accumulate

Helicities = tuple[int, ...]  # twice each


class Kind(NamedTuple):
    """Amplitudes of one kind share their spinor structures."""

    twice: Helicities
    degree: int


Spinors = dict[Kind, dict[Monomial, Poly]]  # a basis of spinor structures, each under its pivot


class Crossing(NamedTuple):
    """One spinor structure in one channel."""

    kind: Kind
    pivot: Monomial
    channel: Split


class WaveSpace(NamedTuple):
    """The waves of one J for particles of these helicities."""

    twice: Helicities
    twice_j: int


OnWaves = dict[tuple[int, int, int], fmpq]  # by 2J, the outgoing wave and the incoming wave


class PartialWaves:
    """Orthogonal waves that span some polynomials, each in its channel. Only a basis of those is projected on J."""

    def __init__(self, needed: Sequence[tuple[Kind, Split, Poly]]) -> None:
        polys: dict[Kind, dict[int, Poly]] = defaultdict(dict)
        for kind, _, poly in needed:
            polys[kind][id(poly)] = poly  # channels often share one
        self._structures = {kind: linear.basis(list(found.values())) for kind, found in polys.items()}
        crossings = linear.keys_of(self._crossings(*each) for each in needed)
        _check_size(crossings, self._structures)
        self.norms, self._coordinates = _on_waves(crossings, self._structures)

    def coordinates(self, kind: Kind, channel: Split, poly: Poly) -> OnWaves:
        total: OnWaves = {}
        for crossing, factor in self._crossings(kind, channel, poly).items():
            accumulate(total, self._coordinates[crossing], factor)
        return total

    def _crossings(self, kind: Kind, channel: Split, poly: Poly) -> dict[Crossing, fmpq]:
        return {Crossing(kind, pivot, channel): poly[pivot] for pivot in self._structures[kind] if pivot in poly}


def _check_size(crossings: list[Crossing], structures: Spinors) -> None:
    """Refuse, before any of it is done, the work for channels with three or more particles on both sides."""
    wide = {(each.kind, each.channel) for each in crossings if min(map(len, each.channel)) > 2}
    for kind, count in Counter(kind for kind, _ in wide).items():
        size = sum(map(splits.general_size, structures[kind].values()))
        check("frame_terms", max(size, count * (size + 10) / 10), "The work for the bound over all states")


def _on_waves(
    crossings: list[Crossing], structures: Spinors
) -> tuple[dict[WaveSpace, list[fmpq]], dict[Crossing, OnWaves]]:
    """Orthogonal waves of each J with their norms g, and the coordinates of each crossing on them."""
    functions: dict[WaveSpace, list[fmpq_mpoly]] = {}

    def enlist(space: WaveSpace, function: fmpq_mpoly) -> tuple[WaveSpace, int]:
        if space not in functions:
            functions[space] = [splits.pair_wave(*space.twice, space.twice_j)] if len(space.twice) == 2 else []
        if function not in functions[space]:
            functions[space].append(function)
        return space, functions[space].index(function)

    products = defaultdict(list)
    for crossing in track("Projecting on J", crossings):
        twice, channel = crossing.kind.twice, crossing.channel
        poly = structures[crossing.kind][crossing.pivot]
        final, initial = tuple(-twice[k] for k in channel.leaving), tuple(twice[k] for k in channel.coming)
        for twice_j, outgoing, incoming in _split(tuple(poly.items()), twice, channel):
            pair = enlist(WaveSpace(final, twice_j), outgoing), enlist(WaveSpace(initial, twice_j), incoming)
            products[crossing].append(pair)

    norms, on_waves = {}, {}
    # The largest goes first, so that one above the limits is refused before time is spent on the rest.
    for space in track("Orthogonalizing", sorted(functions, key=lambda each: -sum(map(len, functions[each])))):
        norms[space], on_waves[space] = _orthogonal(functions[space])

    coordinates: dict[Crossing, OnWaves] = {crossing: {} for crossing in crossings}
    for crossing, total in coordinates.items():
        for (end, i), (start, k) in products[crossing]:
            for a, x in on_waves[end][i].items():
                accumulate(total, {(end.twice_j, a, b): y for b, y in on_waves[start][k].items()}, x)
    return norms, coordinates


@lru_cache(maxsize=2048)
def _split(terms: tuple[tuple[Monomial, fmpq], ...], twice: Helicities, channel: Split) -> list[splits.Product]:
    order = channel.leaving + channel.coming
    return splits.split(crossed(dict(terms), twice, channel), picked(twice, order), len(channel.leaving))


def _orthogonal(functions: list[fmpq_mpoly]) -> tuple[list[fmpq], list[dict[int, fmpq]]]:
    """The mean squares of orthogonal waves that span some functions, and each function's coordinates on them."""
    gram = moments.gram(functions)
    waves = linear.gram_schmidt(gram)
    overlaps = waves * gram
    squares = overlaps * waves.transpose()
    norms = [squares[k, k] for k in range(waves.nrows())]
    columns = ([overlaps[k, place] for k in range(len(norms))] for place in range(len(functions)))
    return norms, [{k: x / norms[k] for k, x in enumerate(column) if x} for column in columns]
