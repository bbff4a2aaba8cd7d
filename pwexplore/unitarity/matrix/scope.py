"""Which incoming states a bound counts: pairs, as in the paper, or all."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ...kernel.phase_space.splits import general_size
from ...operators.gauge.groups import symmetry_factor
from ...operators.vertex import Vector, Vertex, processes, states_of
from ...support.errors import InputError, LimitError, quote
from ...support.limits import check
from .transitions import Transitions, amplitude_basis, channels_of, transitions

STATES = ("pairs", "all")
_OFFER = 'The bound on two-particle states is cheaper: use states="pairs".'


def read_states(states: Any) -> str:
    if not isinstance(states, str) or states not in STATES:
        raise InputError(f'The states are "pairs" or "all", and {quote(states)} is neither.')
    return states


def transitions_of(vertices: Sequence[Vertex], states: str) -> Transitions:
    vectors = [vector for vertex in vertices for vector in vertex.values()]
    if read_states(states) == "pairs":
        return transitions(vectors, all_states=False)
    try:
        _check_crowded(vectors)
        _check_size(vertices)
        return transitions(vectors, all_states=True)
    except LimitError as error:
        raise LimitError(f"{error} {_OFFER}") from None


def _check_crowded(vectors: Sequence[Vector]) -> None:
    """Each component of a crowded process enters each channel in every order of its incoming states."""
    terms = Counter(states_of(legs, each.isospin, each.colour) for vector in vectors for legs, each in vector)
    work = 0
    for states, count in terms.items():
        for channel in channels_of(states, True):
            coming = [states[k] for k in channel.coming]
            orders = symmetry_factor(each.multiplet for each in coming) // symmetry_factor(coming)
            work += count * orders
            check("terms", work / 2, "The number of gauge components in all channels")


def _check_size(vertices: Sequence[Vertex]) -> None:
    """Refuse, before any of it is done, the work for channels with three or more particles on both sides."""
    channels: dict[tuple[int, ...], set[Any]] = {}
    for legs in set().union(*map(processes, vertices)):
        wide = (each for each in channels_of(legs, True) if min(map(len, each)) > 2)
        channels.setdefault(tuple(leg.twice for leg in legs), set()).update(wide)
    structures = amplitude_basis(vector for vertex in vertices for vector in vertex.values())
    for kind, polys in structures.items():
        if count := len(channels[kind.twice]):
            size = sum(map(general_size, polys.values()))
            check("frame_terms", max(size, count * (size + 10) / 10), "The work for the bound over all states")


def more_states_matter(vertices: Sequence[Vertex]) -> bool:
    """Whether the bound over all states can be the stronger. With four legs alone, or five alone, it is the same."""
    counts = {len(legs) for vertex in vertices for legs in processes(vertex)}
    return len(counts) > 1 or max(counts, default=0) > 5


def scope_note(states: str, can_differ: bool) -> str:
    if states == "all":
        return "It counts incoming states of two or more particles, with connected amplitudes only."
    pointer = ' With states="all", those of three or more can make it stronger.' if can_differ else ""
    return "It counts two-particle incoming states." + pointer
