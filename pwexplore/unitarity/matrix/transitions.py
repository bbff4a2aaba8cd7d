"""The matrix T, by the recipe at the end of section 5 of arXiv:2511.15524.

For states X and Y of two or more particles, T[X, Y] = M(Y → X) / sqrt(l_X! l_Y!). It commutes with rotations and
with the gauge group, so it is taken between *kets*: some particles, in a gauge state of highest weight and in one
of their orthogonal waves with J_z = J. The paper's bound keeps the columns with two particles.

Everything here is rational. A ket carries a `weight` in place of a square root, and the true matrix element is

    value × sqrt(weight of the row × weight of the column) × √s^power / π^(legs - 3).
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...kernel.phase_space import moments, splits
from ...kernel.phase_space.integrals import volume_factor
from ...kernel.spinors.brackets import Monomial, Poly, degree
from ...operators.gauge.coupling import GaugeSide, GaugeState, squared_norm
from ...operators.gauge.groups import picked, symmetry_factor
from ...operators.gauge_forms import Components, GaugeProduct, form_of
from ...operators.states import Legs, State, colours, isospins
from ...operators.tensors import Split, Structure, Tensor, channels_of, crossed, helicities, is_sorted
from ...operators.vertex import Vector, by_process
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


class Basic(NamedTuple):
    """One amplitude of the basis, named by its pivot: a structure that no other of its process has."""

    legs: Legs
    pivot: Structure

    @property
    def degree(self) -> int:
        return degree(self.pivot.monomial)

    @property
    def kind(self) -> Kind:
        return Kind(helicities(self.legs), self.degree)

    @property
    def power(self) -> int:
        """Of the energy in T. It is d - 4 for an operator of dimension d."""
        return len(self.legs) + self.degree - 4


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


class Ket(NamedTuple):
    particles: Legs
    isospin: GaugeState
    colour: GaugeState
    twice_j: int
    wave: int

    @property
    def states(self) -> tuple[State, ...]:
        """The particles with their gauge indices, if the ket is a product of basis states."""
        return tuple(map(State, self.particles, self.isospin.states, self.colour.states))


Matrix = dict[tuple[int, int], fmpq]  # by the positions of the row's and the column's ket


@dataclass(frozen=True, eq=False)
class Transitions:
    """T of each basic amplitude. It is linear, so these give T of any vertex in their span."""

    kets: list[Ket]
    weights: list[fmpq]
    matrices: dict[Basic, Matrix]

    def coordinates(self, vector: Vector) -> dict[Basic, fmpq]:
        return {Basic(*key): value for key, value in vector.items() if key in self.matrices}


def transitions(vectors: Sequence[Vector], *, all_states: bool, coupled: bool = True) -> Transitions:
    """T on the span of some rational vertices. If not `coupled`, the kets are products of gauge basis states."""
    basics = amplitude_basis(vectors)
    uncoupled = _uncoupled({basic.legs for basic in basics}, all_states, coupled)
    # Step 2: each amplitude in each channel, as a sum of gauge tensors times spinor structures.
    terms = {each: form_of(each.legs).products(tensor, all_states, uncoupled) for each, tensor in basics.items()}
    structures = _spinor_basis(terms)
    crossings = linear.keys_of(
        _crossings(basic.kind, channel, term.poly, structures)
        for basic in basics
        for channel, term in _each(terms[basic])
    )
    _check_size(crossings, structures)
    norms, coordinates = partial_waves(crossings, structures)

    places: dict[Ket, int] = {}
    matrices: dict[Basic, Matrix] = {}
    for basic in track("Summing gauge components", basics):
        matrix = matrices[basic] = {}
        for channel, term in _each(terms[basic]):
            waves: OnWaves = {}
            for crossing, factor in _crossings(basic.kind, channel, term.poly, structures).items():
                accumulate(waves, coordinates[crossing], factor)
            for row, column, value in decompose(basic.legs, channel, term, waves, uncoupled):
                key = places.setdefault(row, len(places)), places.setdefault(column, len(places))
                matrix[key] = matrix.get(key, 0) + value
    return Transitions(list(places), [ket_weight(ket, norms) for ket in places], matrices)


def amplitude_basis(vectors: Iterable[Vector]) -> dict[Basic, Tensor]:
    """Step 1: for each process, a basis of the amplitudes that occur."""
    tensors = defaultdict(list)
    for vector in vectors:
        for process, tensor in by_process(vector).items():
            tensors[process].append(tensor)
    return {
        Basic(process.legs, pivot): tensor
        for process, found in tensors.items()
        for pivot, tensor in linear.basis(found).items()
    }


def _uncoupled(processes: Collection[Legs], all_states: bool, coupled: bool) -> set[Legs]:
    """The particles whose kets are products of basis states. Any such choice gives the same bound.

    Coupling many multiplets is slow, and one coupled side of a channel picks out the highest weights of both.
    """
    wanted: set[Legs] = set()
    smaller: set[Legs] = set()
    for legs in processes:
        if not coupled or isinstance(form_of(legs), Components):
            wanted.update(side for channel in channels_of(legs, all_states) for side in channel.particles(legs))
    for legs in processes if wanted and coupled else ():
        sides = (side for channel in channels_of(legs, all_states) for side in channel.particles(legs))
        smaller.update(side for side in sides if 2 * len(side) <= len(legs))
    return wanted - smaller


def _each(terms: dict[Split, list[GaugeProduct]]) -> Iterator[tuple[Split, GaugeProduct]]:
    return ((channel, term) for channel, own in terms.items() for term in own)


def _spinor_basis(terms: dict[Basic, dict[Split, list[GaugeProduct]]]) -> Spinors:
    polys: dict[Kind, dict[int, Poly]] = defaultdict(dict)
    for basic, own in terms.items():
        polys[basic.kind].update((id(term.poly), term.poly) for _, term in _each(own))
    return {kind: linear.basis(list(found.values())) for kind, found in polys.items()}


def _crossings(kind: Kind, channel: Split, poly: Poly, structures: Spinors) -> dict[Crossing, fmpq]:
    """The coordinates of a polynomial on the spinor structures."""
    return {Crossing(kind, pivot, channel): poly[pivot] for pivot in structures[kind] if pivot in poly}


def _check_size(crossings: list[Crossing], structures: Spinors) -> None:
    """Refuse, before any of it is done, the work for channels with three or more particles on both sides."""
    wide = {(each.kind, each.channel) for each in crossings if min(map(len, each.channel)) > 2}
    for kind, count in Counter(kind for kind, _ in wide).items():
        size = sum(map(splits.general_size, structures[kind].values()))
        check("frame_terms", max(size, count * (size + 10) / 10), "The work for the bound over all states")


def partial_waves(
    crossings: list[Crossing], structures: Spinors
) -> tuple[dict[WaveSpace, list[fmpq]], dict[Crossing, OnWaves]]:
    """Step 3: orthogonal waves of each J with their norms g, and the coordinates of each crossing on them."""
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


def decompose(
    legs: Legs, channel: Split, term: GaugeProduct, waves: OnWaves, uncoupled: Collection[Legs]
) -> Iterator[tuple[Ket, Ket, fmpq]]:
    """Step 4: one term in one channel, on each wave and each gauge state. It gives rows, columns and values."""
    outgoing, incoming = channel.particles(legs)
    leaving = GaugeSide(channel.leaving, outgoing not in uncoupled)
    coming = GaugeSide(channel.coming, incoming not in uncoupled)
    weak, strong = term.isospin.matrix(leaving, coming), term.colour.matrix(leaving, coming)
    for isospin, colour, ((twice_j, end, start), value) in product(weak, strong, waves.items()):
        row = Ket(outgoing, isospin.outgoing, colour.outgoing, twice_j, end)
        column = Ket(incoming, isospin.incoming, colour.incoming, twice_j, start)
        if (leaving.coupled or is_sorted(row.states)) and (coming.coupled or is_sorted(column.states)):
            yield row, column, isospin.value * colour.value * value


def ket_weight(ket: Ket, norms: dict[WaveSpace, list[fmpq]]) -> fmpq:
    """The phase-space integral g of its wave, over l! and over the squared norm of its gauge state."""
    integral = norms[WaveSpace(helicities(ket.particles), ket.twice_j)][ket.wave] * volume_factor(len(ket.particles))
    gauge = squared_norm(isospins(ket.particles), ket.isospin) * squared_norm(colours(ket.particles), ket.colour)
    return integral / (symmetry_factor(ket.states or ket.particles) * gauge)
