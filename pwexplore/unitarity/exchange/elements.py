"""The elements of T from exchange. They stand between the same kets as those of contacts, so the two interfere."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ...kernel.spinors.brackets import degree
from ...operators.exchange.parts import exchanges
from ...operators.gauge_forms import GaugeProduct, Singlets
from ...operators.states import Legs
from ...operators.tensors import Split, crossed, helicities
from ...operators.vertex import Vector, Vertex
from ...support.progress import track
from ...support.scalars import ONE
from ..matrix.partial_waves import WaveSpace
from ..matrix.scope import transitions_of
from ..matrix.transitions import Basic, Transitions, amplitude_basis, decompose, ket_weight, transitions
from .projection import AngularFunction, angular_function, coordinate, wave_norm
from .tail import last_needed

_ALWAYS_LISTED = 4  # 2J


class ExchangeBasic(Basic):
    """One amplitude of the basis, as a numerator over s t u. Its process lists four legs and then its `lines`."""

    @property
    def legs(self) -> Legs:  # type: ignore[override]
        return self[0][:4]

    @property
    def lines(self) -> Legs:
        return self[0][4:]

    @property
    def degree(self) -> int:
        return degree(self.pivot.monomial) - 6


@dataclass(frozen=True, eq=False)
class TreeTransitions(Transitions):
    twice_j_max: int  # no wave above it is the strongest, for any coefficients and at any energy
    coupled: bool

    def coordinates(self, vector: Vector) -> dict[Basic, fmpq]:
        found = super().coordinates(vector)
        return {ExchangeBasic(*basic) if exchanges(basic.legs) else basic: x for basic, x in found.items()}


class _ChannelTerm(NamedTuple):
    """One term of an amplitude in one channel."""

    basic: ExchangeBasic
    channel: Split
    term: GaugeProduct
    twice: tuple[int, ...]  # the helicities of the legs that go out, and then of those that come in
    numerator: AngularFunction

    @property
    def lowest(self) -> int:
        """2J is at least the difference of the helicities on each side."""
        a, b, c, d = self.twice
        return max(abs(a - b), abs(c - d))


def tree_transitions(vertices: Collection[Vertex], states: str, *, coupled: bool = True) -> TreeTransitions:
    """T on the span of contacts and amplitudes of exchange. If not `coupled`, the kets are pairs of basis states."""
    vectors = [vector for vertex in vertices for vector in vertex.values()]
    exchanged = [{key: x for key, x in each.items() if exchanges(key[0])} for each in vectors]
    contacts = [{key: x for key, x in each.items() if not exchanges(key[0])} for each in vectors]
    if coupled:
        contact = transitions_of([{ONE: each} for each in contacts], states)
    else:
        contact = transitions(contacts, all_states=False, coupled=False)
    terms = list(_crossings(exchanged))
    last = max(_ALWAYS_LISTED, *(_last_wave(terms, contact, half) for half in (0, 1)))

    places, matrices = {ket: k for k, ket in enumerate(contact.kets)}, dict(contact.matrices)
    for each in track("Projecting exchange on J", terms):
        values = {j: coordinate(each.numerator, each.twice, j) for j in range(each.lowest, last + 1, 2)}
        waves = {(twice_j, 0, 0): value for twice_j, value in values.items() if value}
        uncoupled = () if coupled else each.channel.particles(each.basic.legs)
        matrix = matrices.setdefault(each.basic, {})
        for row, column, value in decompose(each.basic.legs, each.channel, each.term, waves, uncoupled):
            key = places.setdefault(row, len(places)), places.setdefault(column, len(places))
            matrix[key] = matrix.get(key, 0) + value
    added = list(places)[len(contact.kets) :]
    spaces = {WaveSpace(helicities(ket.particles), ket.twice_j) for ket in added}
    norms = {space: [wave_norm(*space)] for space in spaces}
    weights = [ket_weight(ket, norms) for ket in added]
    return TreeTransitions(list(places), contact.weights + weights, matrices, last, coupled)


def _crossings(vectors: Sequence[Vector]) -> Iterator[_ChannelTerm]:
    for key, tensor in track("Crossing exchange amplitudes", amplitude_basis(vectors).items()):
        basic = ExchangeBasic(*key)
        twice = helicities(basic.legs)
        for channel, terms in Singlets(basic.legs).products(tensor, False, ()).items():
            in_order = tuple(twice[k] for k in channel.leaving + channel.coming)
            for term in terms:
                yield _ChannelTerm(basic, channel, term, in_order, angular_function(crossed(term.poly, twice, channel)))


def _last_wave(terms: Sequence[_ChannelTerm], contact: Transitions, half: int) -> int:
    """Among the whole J, or with `half` = 1 among the others."""
    own = [each for each in terms if each.lowest % 2 == half]
    if not own:
        return 0
    widest = max(each.lowest for each in own)
    # Dividing by t u lowers the highest J of a numerator by 2, and leaves the poles.
    finite = [each.numerator.highest - 4 for each in own] + [k.twice_j for k in contact.kets if k.twice_j % 2 == half]
    return last_needed(max(widest, max(finite) + 2), widest)
