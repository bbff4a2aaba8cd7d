"""The matrix T, by the recipe at the end of section 5 of arXiv:2511.15524.

For states X and Y of two or more particles, T[X, Y] = M(Y → X) / sqrt(l_X! l_Y!). It commutes with rotations and
with the gauge group, so it is taken between *kets*: some particles, in a gauge state of highest weight and in one
of their orthogonal waves with J_z = J. The paper's bound keeps the columns with two particles.

Everything here is rational. A ket carries a `weight` in place of a square root, and the true matrix element is

    value × sqrt(weight of the row × weight of the column) × √s^power / π^(legs - 3).
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...kernel.phase_space import moments, splits
from ...kernel.phase_space.integrals import volume_factor
from ...kernel.spinors.brackets import Monomial, Poly
from ...operators.components import arrangements, is_sorted
from ...operators.gauge import coupling
from ...operators.gauge.coupling import GaugePart, Label, Side
from ...operators.gauge.groups import symmetry_factor
from ...operators.states import Legs, State, colours, has_no_derivatives, isospins
from ...operators.vertex import Vector, by_process, by_singlets, helicities, reordered_poly, states_of
from ...support import linear
from ...support.progress import track

Helicities = tuple[int, ...]  # twice each


class Kind(NamedTuple):
    """Amplitudes of one kind share their spinor structures."""

    twice: Helicities
    degree: int


class Basic(NamedTuple):
    """One amplitude of the basis: a process, two gauge singlets and a spinor structure."""

    legs: Legs
    degree: int
    isospin: GaugePart
    colour: GaugePart
    spinors: int

    @property
    def states(self) -> tuple[State, ...]:
        """Those of one component of a crowded process, which stands in place of the singlets."""
        return states_of(self.legs, self.isospin, self.colour)

    @property
    def kind(self) -> Kind:
        return Kind(helicities(self.legs), self.degree)

    @property
    def power(self) -> int:
        """Of the energy in T. It is d - 4 for an operator of dimension d."""
        return len(self.legs) + self.degree - 4


class Channel(NamedTuple):
    """The positions of the legs on each side."""

    leaving: tuple[int, ...]
    coming: tuple[int, ...]


class Crossing(NamedTuple):
    """One spinor structure in one channel."""

    kind: Kind
    spinors: int
    channel: Channel


class Shell(NamedTuple):
    """The waves of one J for particles of these helicities."""

    twice: Helicities
    twice_j: int


class Coordinate(NamedTuple):
    """The coordinate of a crossing on one outgoing and one incoming wave."""

    twice_j: int
    outgoing: int
    incoming: int
    value: fmpq


class Ket(NamedTuple):
    particles: Legs
    isospin: Label
    colour: Label
    twice_j: int
    wave: int

    @property
    def states(self) -> tuple[State, ...]:
        """The particles with their gauge indices, if the ket is a product of basis states."""
        return tuple(map(State, self.particles, self.isospin.states, self.colour.states))


class GaugeBases(NamedTuple):
    """Which gauge states stand for some particles. Any complete choice gives the same bound."""

    coupled: bool  # states of highest weight, or else products of basis states
    untied: set[Legs]  # those that an amplitude with derivatives reaches. The others need their symmetric states alone.
    crowded: set[Legs]  # those that leave a crowded process. As rows they stay products of basis states.


Matrix = dict[tuple[int, int], fmpq]  # by the positions of the row's and the column's ket


@dataclass(frozen=True, eq=False)
class Transitions:
    """T of each basic amplitude. It is linear, so these give T of any vertex in their span."""

    kets: list[Ket]
    weights: list[fmpq]
    matrices: dict[Basic, Matrix]
    structures: dict[Kind, dict[Monomial, Poly]]  # in echelon form, each under its pivot

    def coordinates(self, vector: Vector) -> dict[Basic, fmpq]:
        return _coordinates(vector, self.structures)


def transitions(vectors: Sequence[Vector], *, all_states: bool, coupled: bool = True) -> Transitions:
    """T on the span of some rational vertices. If not `coupled`, the kets are products of gauge basis states."""
    structures = amplitude_basis(vectors)
    basics = linear.keys_of(_coordinates(vector, structures) for vector in vectors)
    channels = {each: _channels(each.legs, each.states, all_states) for each in basics}
    crossings = {Crossing(each.kind, each.spinors, channel): None for each in basics for channel in channels[each]}
    norms, coordinates = partial_waves(list(crossings), structures)

    bases = _gauge_bases(channels, coupled)
    places: dict[Ket, int] = {}
    matrices: dict[Basic, Matrix] = {}
    for basic in track("Summing gauge components", basics):
        matrix = matrices[basic] = {}
        for channel in channels[basic]:
            waves = coordinates[Crossing(basic.kind, basic.spinors, channel)]
            for row, column, value in decompose(basic, channel, waves, bases):
                key = places.setdefault(row, len(places)), places.setdefault(column, len(places))
                matrix[key] = matrix.get(key, 0) + value
    weights = [_weight(ket, norms, ket.particles not in bases.untied) for ket in places]
    return Transitions(list(places), weights, matrices, structures)


def amplitude_basis(vectors: Iterable[Vector]) -> dict[Kind, dict[Monomial, Poly]]:
    """Step 1: for each kind, a basis of the spinor structures that occur."""
    polys: dict[Kind, list[Poly]] = defaultdict(list)
    for vector in vectors:
        for process, tensor in by_process(vector).items():
            polys[Kind(helicities(process.legs), process.degree)] += by_singlets(tensor).values()
    structures = {}
    for kind, found in polys.items():
        monomials = sorted(linear.keys_of(found))
        structures[kind] = {
            monomials[pivot]: {monomial: x for monomial, x in zip(monomials, row, strict=True) if x}
            for pivot, row in linear.echelon(linear.from_rows(found, monomials)).items()
        }
    return structures


def _coordinates(vector: Vector, structures: dict[Kind, dict[Monomial, Poly]]) -> dict[Basic, fmpq]:
    """In echelon form, the coordinate on a structure is the coefficient of its pivot."""
    return {
        Basic(*process, *singlets, number): poly[pivot]
        for process, tensor in by_process(vector).items()
        for singlets, poly in by_singlets(tensor).items()
        for number, pivot in enumerate(structures[Kind(helicities(process.legs), process.degree)])
        if pivot in poly
    }


def channels_of(legs: Legs | tuple[State, ...], all_states: bool) -> Iterator[Channel]:
    """Step 2: each different choice of incoming particles, with two or more on each side."""
    opposite = [each.conjugate for each in legs]
    for count in range(2, len(legs) - 1) if all_states else [2]:
        for coming in combinations(range(len(legs)), count):
            # Of identical legs, the first ones come in.
            if all(k == 0 or legs[k - 1] != legs[k] or k - 1 in coming for k in coming):
                leaving = sorted((k for k in range(len(legs)) if k not in coming), key=opposite.__getitem__)
                yield Channel(tuple(leaving), coming)


@lru_cache(maxsize=16384)
def _channels(legs: Legs, states: tuple[State, ...], all_states: bool) -> list[Channel]:
    """A singlet holds its states in every order. One component does not, so its incoming states take each in turn."""
    if not states:
        return list(channels_of(legs, all_states))
    return [
        Channel(leaving, tuple(coming[k] for k in order))
        for leaving, coming in channels_of(states, all_states)
        for order in arrangements([states[k] for k in coming])
    ]


def partial_waves(
    crossings: list[Crossing], structures: dict[Kind, dict[Monomial, Poly]]
) -> tuple[dict[Shell, list[fmpq]], dict[Crossing, list[Coordinate]]]:
    """Step 3: orthogonal waves of each J with their norms g, and the coordinates of each crossing on them."""
    functions: dict[Shell, list[fmpq_mpoly]] = {}

    def enlist(shell: Shell, function: fmpq_mpoly) -> tuple[Shell, int]:
        if shell not in functions:
            functions[shell] = [splits.pair_wave(*shell.twice, shell.twice_j)] if len(shell.twice) == 2 else []
        if function not in functions[shell]:
            functions[shell].append(function)
        return shell, functions[shell].index(function)

    products = defaultdict(list)
    for crossing in track("Projecting on J", crossings):
        twice, channel = crossing.kind.twice, crossing.channel
        poly = list(structures[crossing.kind].values())[crossing.spinors]
        final, initial = tuple(-twice[k] for k in channel.leaving), tuple(twice[k] for k in channel.coming)
        for twice_j, outgoing, incoming in _split(tuple(poly.items()), twice, channel):
            pair = enlist(Shell(final, twice_j), outgoing), enlist(Shell(initial, twice_j), incoming)
            products[crossing].append(pair)

    norms, on_waves = {}, {}
    # The largest goes first, so that one above the limits is refused before time is spent on the rest.
    for shell in track("Orthogonalizing", sorted(functions, key=lambda each: -sum(map(len, functions[each])))):
        norms[shell], on_waves[shell] = _orthogonal(functions[shell])

    coordinates = {}
    for crossing in crossings:
        total: dict[tuple[int, int, int], fmpq] = defaultdict(fmpq)
        for (end, i), (start, k) in products[crossing]:
            for (a, x), (b, y) in product(on_waves[end][i].items(), on_waves[start][k].items()):
                total[end.twice_j, a, b] += x * y
        coordinates[crossing] = [Coordinate(*key, value) for key, value in total.items() if value]
    return norms, coordinates


@lru_cache(maxsize=2048)
def _split(terms: tuple[tuple[Monomial, fmpq], ...], twice: Helicities, channel: Channel) -> list[splits.Product]:
    # A bra lists its fermions in reverse order. Our spinors' phases then leave a sign for each left-handed one.
    fermions = [twice[k] for k in channel.leaving if twice[k] % 2]
    sign = (-1) ** (len(fermions) // 2 + sum(each > 0 for each in fermions))
    order = channel.leaving + channel.coming
    poly = reordered_poly({monomial: sign * value for monomial, value in terms}, twice, order)
    return splits.split(poly, tuple(twice[k] for k in order), len(channel.leaving))


def _orthogonal(functions: list[fmpq_mpoly]) -> tuple[list[fmpq], list[dict[int, fmpq]]]:
    """The mean squares of orthogonal waves that span some functions, and each function's coordinates on them."""
    gram = moments.gram(functions)
    waves = linear.gram_schmidt(gram)
    overlaps = waves * gram
    squares = overlaps * waves.transpose()
    norms = [squares[k, k] for k in range(waves.nrows())]
    columns = ([overlaps[k, place] for k in range(len(norms))] for place in range(len(functions)))
    return norms, [{k: x / norms[k] for k, x in enumerate(column) if x} for column in columns]


def _sides(legs: Legs, channel: Channel) -> tuple[Legs, Legs]:
    """The outgoing and the incoming particles."""
    return tuple(legs[k].conjugate for k in channel.leaving), tuple(legs[k] for k in channel.coming)


def _gauge_bases(channels: dict[Basic, list[Channel]], coupled: bool) -> GaugeBases:
    # Many basic amplitudes share their legs and channels, so each such pair is looked at once.
    with_derivatives: set[tuple[Legs, Channel]] = set()
    crowded: set[tuple[Legs, Channel]] = set()
    for basic, own in channels.items():
        if not has_no_derivatives(basic.legs, basic.degree):
            with_derivatives.update((basic.legs, channel) for channel in own)
        if basic.states:
            crowded.update((basic.legs, channel) for channel in own)
    untied = {particles for legs, channel in with_derivatives for particles in _sides(legs, channel)}
    return GaugeBases(coupled, untied, {_sides(legs, channel)[0] for legs, channel in crowded})


def decompose(
    basic: Basic, channel: Channel, waves: list[Coordinate], bases: GaugeBases
) -> Iterator[tuple[Ket, Ket, fmpq]]:
    """Step 4: an amplitude in one channel, on each wave and each gauge state. It gives rows, columns and values."""
    outgoing, incoming = _sides(basic.legs, channel)
    coupled_rows = bases.coupled and outgoing not in bases.crowded

    def gauge_matrix(reps_of: Callable[[Legs, bool], coupling.Reps], part: GaugePart) -> list[coupling.Element]:
        leaving = Side(channel.leaving, reps_of(outgoing, outgoing not in bases.untied), coupled_rows)
        coming = Side(channel.coming, reps_of(incoming, incoming not in bases.untied), bases.coupled)
        return coupling.matrix(reps_of(basic.legs, has_no_derivatives(basic.legs, basic.degree)), part, leaving, coming)

    weak, strong = gauge_matrix(isospins, basic.isospin), gauge_matrix(colours, basic.colour)
    for isospin, colour, wave in product(weak, strong, waves):
        row = Ket(outgoing, isospin.outgoing, colour.outgoing, wave.twice_j, wave.outgoing)
        column = Ket(incoming, isospin.incoming, colour.incoming, wave.twice_j, wave.incoming)
        if coupled_rows or (is_sorted(row.states) and is_sorted(column.states)):
            yield row, column, isospin.value * colour.value * wave.value


def _weight(ket: Ket, norms: dict[Shell, list[fmpq]], tied: bool) -> fmpq:
    """The phase-space integral g of its wave, over l! and over the squared norm of its gauge state."""
    integral = norms[Shell(helicities(ket.particles), ket.twice_j)][ket.wave] * volume_factor(len(ket.particles))
    identical = symmetry_factor(ket.states or ket.particles)
    isospin = coupling.squared_norm(isospins(ket.particles, tied), ket.isospin)
    return integral / (identical * isospin * coupling.squared_norm(colours(ket.particles, tied), ket.colour))
