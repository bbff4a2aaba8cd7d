"""The gauge components of a process: its amplitude for each choice of basis states."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, pairwise, product

from sympy.utilities.iterables import multiset_permutations

from ..kernel.spinors.brackets import Poly
from ..support.limits import check
from ..support.scalars import accumulate
from .gauge import coupling
from .states import Legs, State, runs
from .vertex import Tensor, by_singlets, helicities, reordered_poly, singlet_reps, states_of


def sorted_components(legs: Legs, tensor: Tensor) -> dict[tuple[State, ...], Poly]:
    """The amplitude of each sorted choice of basis states, without those that vanish."""
    found: dict[tuple[State, ...], Poly] = defaultdict(dict)
    for (isospin, colour), poly in by_singlets(tensor).items():
        if states := states_of(legs, isospin, colour):
            found[states] = poly
            continue
        weak, strong = map(coupling.singlets, singlet_reps(legs, tensor))
        for (i, x), (c, y) in product(weak[isospin].items(), strong[colour].items()):
            if is_sorted(states := tuple(map(State, legs, i, c))):
                accumulate(found[states], poly, x * y)
    return {states: found[states] for states in sorted(found) if found[states]}


def gauge_components(legs: Legs, tensor: Tensor) -> dict[tuple[State, ...], Poly]:
    """The same, in every order of the states of identical particles."""
    found = {}
    for states, poly in sorted_components(legs, tensor).items():
        for order in arrangements(states):
            found[tuple(states[k] for k in order)] = reordered_poly(poly, helicities(legs), order)
            check("terms", len(found), "The number of gauge components")
    return found


def arrangements(states: Sequence[State]) -> Iterator[tuple[int, ...]]:
    """Each different order of sorted states that leaves their multiplets in place, as a list of old positions."""
    choices, start = [], 0
    for _, identical in groupby(states, key=lambda each: each.multiplet):
        counts = runs(identical)
        choices.append(_orders(counts, start))
        start += sum(counts)
    return (tuple(chain(*choice)) for choice in product(*choices))


@lru_cache(maxsize=1024)
def _orders(counts: tuple[int, ...], start: int) -> list[tuple[int, ...]]:
    """The different orders of items that come in runs of equal ones, and whose positions count from `start`."""
    items = [k for k, count in enumerate(counts) for _ in range(count)]
    # The n-th of some equal items in an order is the n-th of them in the sorted list.
    return [
        tuple(start + items.index(item) + order[:at].count(item) for at, item in enumerate(order))
        for order in multiset_permutations(items)
    ]


def is_sorted(states: Sequence[State]) -> bool:
    return all(a <= b for a, b in pairwise(states))
