"""The matrix T, by the recipe at the end of section 5 of arXiv:2511.15524.

For states X and Y of two or more particles, T[X, Y] = M(Y → X) / sqrt(l_X! l_Y!). It commutes with rotations and
with the gauge group, so it is taken between *kets*: some particles, in a gauge state of highest weight and in one
of their orthogonal waves with J_z = J. The paper's bound keeps the columns with two particles.

Everything here is rational. A ket carries a `weight` in place of a square root, and the true matrix element is

    value × sqrt(weight of the row × weight of the column) × √s^power / π^(legs - 3).
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from flint import fmpq

from ...kernel.phase_space.integrals import volume_factor
from ...kernel.spinors.brackets import degree
from ...operators.gauge.coupling import GaugeSide, GaugeState, squared_norm
from ...operators.gauge.groups import symmetry_factor
from ...operators.gauge_forms import GaugeProduct, form_of
from ...operators.states import Legs, State, colours, isospins
from ...operators.tensors import Split, Structure, Tensor, channels_of, helicities, is_sorted
from ...operators.vertex import Vector, by_process
from ...support import linear
from ...support.progress import track
from .partial_waves import Kind, OnWaves, PartialWaves, WaveSpace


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
    # Step 1: a basis of the amplitudes.
    basics = amplitude_basis(vectors)

    # Step 2: each amplitude in each channel, as a sum of gauge tensors times spinor structures.
    uncoupled = _uncoupled({basic.legs for basic in basics}, all_states, coupled)
    terms = [
        (basic, channel, term)
        for basic, tensor in basics.items()
        for channel, own in form_of(basic.legs).products(tensor, all_states, uncoupled).items()
        for term in own
    ]

    # Step 3: orthogonal waves of each J, and their norms g.
    waves = PartialWaves([(basic.kind, channel, term.poly) for basic, channel, term in terms])

    # Step 4: each term on those waves and on the gauge states.
    places: dict[Ket, int] = {}
    matrices: dict[Basic, Matrix] = {basic: {} for basic in basics}
    for basic, channel, term in track("Summing gauge components", terms):
        matrix, coordinates = matrices[basic], waves.coordinates(basic.kind, channel, term.poly)
        for row, column, value in decompose(basic.legs, channel, term, coordinates, uncoupled):
            key = places.setdefault(row, len(places)), places.setdefault(column, len(places))
            matrix[key] = matrix.get(key, 0) + value
    return Transitions(list(places), [ket_weight(ket, waves.norms) for ket in places], matrices)


def amplitude_basis(vectors: Iterable[Vector]) -> dict[Basic, Tensor]:
    """For each process, a basis of the amplitudes that occur."""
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
        if not coupled or form_of(legs).slow_to_couple:
            wanted.update(side for channel in channels_of(legs, all_states) for side in channel.particles(legs))
    for legs in processes if wanted and coupled else ():
        sides = (side for channel in channels_of(legs, all_states) for side in channel.particles(legs))
        smaller.update(side for side in sides if 2 * len(side) <= len(legs))
    return wanted - smaller


def decompose(
    legs: Legs, channel: Split, term: GaugeProduct, waves: OnWaves, uncoupled: Collection[Legs]
) -> Iterator[tuple[Ket, Ket, fmpq]]:
    """One term in one channel, on each wave and each gauge state. It gives rows, columns and values."""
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
