"""The amplitude of one process, as a sum of *structures*: an SU(2) part times an SU(3) part times a monomial.

What the number of a gauge part means is left to `gauge_forms.py`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, combinations, groupby, pairwise, product
from typing import Any, NamedTuple

from flint import fmpq
from sympy.utilities.iterables import multiset_permutations

from ..kernel.spinors.brackets import Monomial, Poly
from ..kernel.waves.identical import Order, reordered_poly
from .states import Legs, Multiplet, State, runs


class Structure(NamedTuple):
    isospin: int
    colour: int
    monomial: Monomial


Tensor = dict[Structure, fmpq]


class Split(NamedTuple):
    """The positions of the legs on each side of a channel."""

    leaving: Order
    coming: Order

    def particles(self, legs: Legs) -> tuple[Legs, Legs]:
        """The outgoing and the incoming ones."""
        return tuple(legs[k].conjugate for k in self.leaving), tuple(legs[k] for k in self.coming)


def by_gauge_parts(tensor: Mapping[Structure, fmpq]) -> dict[tuple[int, int], Poly]:
    """The polynomial of each isospin part and colour part."""
    result: dict[tuple[int, int], Poly] = defaultdict(dict)
    for (isospin, colour, monomial), value in tensor.items():
        result[isospin, colour][monomial] = value
    return result


def outer_product(isospin: dict[int, fmpq], colour: dict[int, fmpq], poly: Poly) -> Tensor:
    return {
        Structure(i, c, monomial): x * y * value
        for (i, x), (c, y), (monomial, value) in product(isospin.items(), colour.items(), poly.items())
    }


def is_sorted(states: Sequence[State]) -> bool:
    return all(a <= b for a, b in pairwise(states))


def helicities(legs: Sequence[Multiplet]) -> tuple[int, ...]:
    return tuple(leg.twice for leg in legs)


def sorting_order(items: Sequence[Any]) -> Order:
    return tuple(sorted(range(len(items)), key=items.__getitem__))


def crossed(poly: Poly, twice: tuple[int, ...], channel: Split) -> Poly:
    """An amplitude as the matrix element of a channel, with the legs that leave in front."""
    # A bra lists its fermions in reverse order. Our spinors' phases then leave a sign for each left-handed one.
    fermions = [twice[k] for k in channel.leaving if twice[k] % 2]
    sign = (-1) ** (len(fermions) // 2 + sum(each > 0 for each in fermions))
    return reordered_poly({monomial: sign * x for monomial, x in poly.items()}, twice, channel.leaving + channel.coming)


@lru_cache(maxsize=4096)
def channels_of(legs: Legs | tuple[State, ...], all_states: bool) -> list[Split]:
    """Each different choice of incoming particles among sorted legs: two of them or, with `all_states`, any number."""
    opposite, found = [each.conjugate for each in legs], []
    repeated = {k for k in range(1, len(legs)) if legs[k - 1] == legs[k]}
    for count in range(2, len(legs) - 1) if all_states else [2]:
        for coming in combinations(range(len(legs)), count):
            # Of identical legs, the first ones come in.
            if all(k - 1 in coming for k in repeated.intersection(coming)):
                leaving = sorted((k for k in range(len(legs)) if k not in coming), key=opposite.__getitem__)
                found.append(Split(tuple(leaving), coming))
    return found


def arrangements(states: Sequence[State], positions: Iterable[int]) -> Iterator[Order]:
    """Each different order of the sorted states at some positions that leaves their multiplets in place."""
    choices = []
    for _, identical in groupby(positions, key=lambda k: states[k].multiplet):
        places = list(identical)
        choices.append([[places[k] for k in order] for order in _orders(runs(states[k] for k in places))])
    return (tuple(chain(*choice)) for choice in product(*choices))


@lru_cache(maxsize=1024)
def _orders(counts: tuple[int, ...]) -> list[Order]:
    """The different orders of items that come in runs of equal ones."""
    items = [k for k, count in enumerate(counts) for _ in range(count)]
    # The n-th of some equal items in an order is the n-th of them in the sorted list.
    return [
        tuple(items.index(item) + order[:at].count(item) for at, item in enumerate(order))
        for order in multiset_permutations(items)
    ]
