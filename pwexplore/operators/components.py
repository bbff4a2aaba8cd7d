"""The gauge components of a process: its amplitude for each choice of basis states."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, pairwise, product

from sympy.utilities.iterables import multiset_permutations

from ..kernel.spinors.brackets import Poly
from ..support.limits import check
from ..support.scalars import accumulate
from . import coupling
from .states import Legs, State
from .vertex import Tensor, by_singlets, helicities, reordered_poly, singlet_reps, sorting_order, states_of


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
    choices = (multiset_permutations(list(run)) for _, run in groupby(states, key=lambda each: each.multiplet))
    for choice in product(*choices):
        places = sorting_order(list(chain(*choice)))
        yield tuple(map(places.index, range(len(states))))


def is_sorted(states: Sequence[State]) -> bool:
    return all(a <= b for a, b in pairwise(states))
