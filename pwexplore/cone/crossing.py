"""The tensors that crossing leaves alone, as matrices on two-particle states.

Crossing exchanges j with l̄. With the exchange of i with k̄, and the turn that swaps the two directions, it makes a group
of eight, and M is invariant under all of it. So M = P + P^x has a solution P ≥ 0 exactly if tr(Q M) ≥ 0 for each Q ≥ 0
that has the same invariance (Li, Xu, Yang, Zhang and Zhou, arXiv:2101.01191). Q may be averaged over the gauge group
and over every phase that M conserves. That leaves one small block for each gauge multiplet in each class of pairs.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from ..operators.gauge import coupling
from ..operators.gauge.coupling import GaugeSide, GaugeState
from ..operators.gauge.groups import Reps, picked
from ..operators.states import Legs, Multiplet, colours, isospins
from ..support import linear
from ..support.limits import check
from ..support.progress import track
from .forward import ForwardElement, ForwardPart
from .programme import ConeProgramme, PairBlock, Species

_CROSSINGS = [
    *[(0, 1, 2, 3), (0, 3, 2, 1), (2, 1, 0, 3), (2, 3, 0, 1)],
    *[(1, 0, 3, 2), (3, 0, 1, 2), (1, 2, 3, 0), (3, 2, 1, 0)],
]


class PairState(NamedTuple):
    """Two multiplets, the first of which moves to the right, in a gauge state of highest weight."""

    pair: Legs
    isospin: GaugeState
    colour: GaugeState


class Crossed(NamedTuple):
    programme: ConeProgramme
    cells: list[Legs]  # the one behind each unknown of the programme


def species(particle: Multiplet) -> Species:
    return particle.name, particle.flavour


def is_elastic(cell: Legs) -> bool:
    return _opposite(cell[:2]) == cell[2:]


def crossed_programme(parts: Sequence[ForwardPart], cells: Collection[Legs]) -> Crossed:
    """The programme in which Q lives on these cells. With only some of M's cells, it gives necessary conditions."""
    classes = _classes(cells)
    # The classes that the group takes into each other have the same eigenvalues, so one of them is enough.
    kept = {pair: k for k, pairs in enumerate(classes) if pairs[0] == min(_images(pairs)) for pair in pairs}
    elements = [
        ForwardElement(cell, *numbers)
        for cell in sorted({min(_orbit(cell)) for pairs in classes for cell in _cells_of(pairs)})
        for numbers in product(range(_count(isospins(cell))), range(_count(colours(cell))))
    ]
    check("forward_amplitudes", len(elements), "The number of forward amplitudes")

    entries: dict[object, list[tuple[int, PairState, PairState, fmpq]]] = defaultdict(list)
    for unknown, element in enumerate(track("Crossing amplitudes", elements)):
        for row, column, value in _symmetrized(element, kept):
            block = kept[column.pair], column.isospin.highest, column.colour.highest
            entries[block].append((unknown, row, column, value))
    blocks = [_block(each) for each in entries.values()]

    # An anti-Hermitian part has unknowns that stand in no block. They are free, so that part must vanish.
    rest = [each for each in linear.keys_of(each.rest for each in parts) if each.cell in cells]
    amplitudes = fmpq_mat(len(elements) + len(rest), len(parts))
    place = {element: unknown for unknown, element in enumerate(elements)}
    for k, part in enumerate(parts):
        for element in part.hermitian.keys() & place.keys():
            amplitudes[place[element], k] = _crossing_sign(element.cell) * part.hermitian[element]
        for unknown, element in enumerate(rest, len(elements)):
            amplitudes[unknown, k] = part.rest.get(element, 0)
    return Crossed(ConeProgramme(blocks, amplitudes), [each.cell for each in elements + rest])


def _orbit(cell: Legs) -> list[Legs]:
    return [picked(cell, order) for order in _CROSSINGS]


def _opposite(pair: Legs) -> Legs:
    return pair[0].conjugate, pair[1].conjugate


def _images(pairs: Iterable[Legs]) -> Iterator[Legs]:
    for pair in pairs:
        yield from (pair, pair[::-1], _opposite(pair), _opposite(pair)[::-1])


def _cells_of(pairs: Sequence[Legs]) -> Iterator[Legs]:
    cells = (_opposite(outgoing) + incoming for outgoing, incoming in product(pairs, repeat=2))
    return (cell for cell in cells if _count(isospins(cell)) and _count(colours(cell)))


def _classes(cells: Iterable[Legs]) -> list[list[Legs]]:
    """The smallest classes of pairs that hold these cells, and the crossed form of each cell within a class."""
    known: set[Legs] = set()
    new = set(cells)
    classes: dict[int, list[Legs]] = {}
    while new:
        known.update(image for cell in new for image in _orbit(cell))
        check("forward_amplitudes", len(known) / len(_CROSSINGS), "The number of forward amplitudes")
        classes = defaultdict(list)
        for pair, number in linear.components((_opposite(cell[:2]), cell[2:]) for cell in known).items():
            classes[number].append(pair)
        check("forward_pairs", max(map(len, classes.values())), "The number of pairs that scatter into each other")
        new = {cell for pairs in classes.values() for cell in _cells_of(pairs)} - known
    return sorted(map(sorted, classes.values()))


def _count(reps: Reps) -> int:
    return len(coupling.singlets(reps))


def _crossing_sign(cell: Legs) -> int:
    """Times this, an element of M is the same in each crossed order. It comes from the spinors of outgoing legs."""
    return (-1) ** sum(abs(leg.twice) // 2 for leg in cell[:2])


def _symmetrized(element: ForwardElement, kept: Collection[Legs]) -> Iterator[tuple[PairState, PairState, fmpq]]:
    """The tensor Q for which tr(Q M) is this element of M, times its crossing sign and a constant."""
    cell = element.cell
    weak, strong = coupling.singlets(isospins(cell))[element.isospin], coupling.singlets(colours(cell))[element.colour]
    norm = coupling.squared_norm(weak.reps, GaugeState((0,), element.isospin))
    norm *= coupling.squared_norm(strong.reps, GaugeState((0, 0), element.colour))
    for order, image in zip(_CROSSINGS, _orbit(cell), strict=True):
        if image[2:] in kept:
            sides = GaugeSide(order[:2], True), GaugeSide(order[2:], True)
            for isospin, colour in product(weak.matrix(*sides), strong.matrix(*sides)):
                row = PairState(_opposite(image[:2]), isospin.outgoing, colour.outgoing)
                column = PairState(image[2:], isospin.incoming, colour.incoming)
                yield row, column, _crossing_sign(image) * isospin.value * colour.value / norm


def _block(entries: list[tuple[int, PairState, PairState, fmpq]]) -> PairBlock:
    states = sorted({column for _, _, column, _ in entries})
    place = {state: k for k, state in enumerate(states)}
    matrices: dict[int, fmpq_mat] = defaultdict(lambda: fmpq_mat(len(states), len(states)))
    for unknown, row, column, value in entries:
        matrices[unknown][place[row], place[column]] += value
    norms = [
        coupling.squared_norm(isospins(each.pair), each.isospin)
        * coupling.squared_norm(colours(each.pair), each.colour)
        for each in states
    ]
    pairs = [frozenset([tuple(sorted(map(species, each.pair)))]) for each in states]
    return PairBlock({unknown: matrix for unknown, matrix in matrices.items() if matrix}, norms, pairs)
