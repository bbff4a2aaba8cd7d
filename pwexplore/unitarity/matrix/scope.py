"""Which incoming states a bound counts: pairs, as in the paper, or all."""

from collections.abc import Sequence

from ...operators.exchange.parts import external
from ...operators.vertex import Vertex, processes
from ...support.errors import LimitError
from ...support.notes import Remark
from .transitions import Transitions, transitions

_OFFER = 'The bound on two-particle states is cheaper: use states="pairs".'


def transitions_of(vertices: Sequence[Vertex], states: str) -> Transitions:
    vectors = [vector for vertex in vertices for vector in vertex.values()]
    if states == "pairs":
        return transitions(vectors, all_states=False)
    try:
        return transitions(vectors, all_states=True)
    except LimitError as error:
        raise LimitError(f"{error} {_OFFER}") from None


def more_states_matter(vertices: Sequence[Vertex]) -> bool:
    """Whether the bound over all states can be the stronger. With four legs alone, or five alone, it is the same."""
    counts = {len(external(legs)) for vertex in vertices for legs in processes(vertex)}
    return len(counts) > 1 or max(counts, default=0) > 5


def scope_note(states: str, can_differ: bool) -> str:
    if states == "all":
        return "It counts incoming states of two or more particles, with connected amplitudes only."
    pointer = 'With states="all", those of three or more can make it stronger.' if can_differ else ""
    return Remark("It counts two-particle incoming states.", "states", pointer)
