"""The two ways to hold the gauge indices of an amplitude. No result depends on the choice, which is `form_of`'s.

`Singlets` are the rule: an invariant tensor is a few coordinates on the singlets of its legs, however many components
it has. That fails to pay for many multiplets, such as six octets with their 145 singlets of 15,184 components each.
An operator fills few of those, so there its `Components` are kept one by one.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod
from typing import ClassVar, NamedTuple, Protocol

from flint import fmpq

from ..kernel.spinors.brackets import Poly
from ..kernel.spinors.straighten import straighten, straighten_all
from ..kernel.waves.identical import Order, permutation_sum, reordered_poly
from ..support import linear
from ..support.limits import check
from ..support.progress import track
from ..support.scalars import accumulate
from .gauge import coupling, groups
from .gauge.coupling import GaugeTensor
from .gauge.groups import Reps, Table, picked, symmetry_factor
from .states import Legs, State, colours, isospins
from .tensors import (
    Split,
    Structure,
    Tensor,
    arrangements,
    by_gauge_parts,
    channels_of,
    helicities,
    is_sorted,
    outer_product,
    sorting_order,
)

States = tuple[State, ...]


class GaugeProduct(NamedTuple):
    """One term of an amplitude."""

    isospin: GaugeTensor
    colour: GaugeTensor
    poly: Poly


class GaugeForm(Protocol):
    """All that depends on the form, for the legs of one process. They are sorted, except in `parts` and `rule`."""

    slow_to_couple: ClassVar[bool]  # whether the larger side of a channel is better left in products of basis states

    def parts(self, reps: Reps, table: Table) -> dict[int, fmpq]:
        """An invariant tensor of one group, by the numbers of its gauge parts."""

    def rule(self, tensor: Tensor) -> Tensor:
        """A Feynman rule with its legs sorted, summed over the permutations of identical ones, in the Y-basis."""

    def conjugate(self, isospin: int, colour: int, poly: Poly, order: Order) -> Tensor:
        """Two gauge parts as those of the antiparticles, which `order` sorts, times `poly`, in the Y-basis."""

    def components(self, tensor: Tensor) -> dict[States, Poly]:
        """The amplitude of each sorted choice of basis states, in their order and without those that vanish."""

    def products(
        self, tensor: Tensor, all_states: bool, uncoupled: Collection[Legs]
    ) -> dict[Split, list[GaugeProduct]]:
        """The amplitude in each channel. For `uncoupled` particles, only their sorted states need be right."""


@lru_cache(maxsize=16384)
def form_of(legs: Legs) -> GaugeForm:
    """The form follows from the representations and the spins alone, so it is the same for all flavours."""
    return Components(legs) if has_many_singlets(legs) else Singlets(legs)


def has_many_singlets(legs: Legs) -> bool:
    """Whether finding the singlets and permuting their legs is the slower way. For four legs it never is."""
    work = max(
        groups.neutral_states(reps) * sum(rep.size > 1 for rep in reps) ** 2 for reps in (isospins(legs), colours(legs))
    )
    # The thresholds are measured. Scalars alone have few spinor structures, which makes their components cheap.
    return len(legs) > 4 and work > (10_000 if any(helicities(legs)) else 3_000)


@dataclass(frozen=True)
class Singlets:
    """A gauge part is the number of one of `coupling.singlets`."""

    legs: Legs
    slow_to_couple: ClassVar[bool] = False

    def parts(self, reps: Reps, table: Table) -> dict[int, fmpq]:
        return coupling.coordinates(reps, [table])[0]

    def rule(self, tensor: Tensor) -> Tensor:
        return self._straightened(self.symmetrized(tensor))

    def symmetrized(self, tensor: Tensor) -> Tensor:
        legs = tuple(sorted(self.legs))
        return permutation_sum(legs, self._reordered(tensor, sorting_order(self.legs)), Singlets(legs)._reordered)

    def conjugate(self, isospin: int, colour: int, poly: Poly, order: Order) -> Tensor:
        weak, strong = coupling.conjugated(isospins(self.legs)), coupling.conjugated(colours(self.legs))
        opposite = Singlets(tuple(leg.conjugate for leg in self.legs))
        return self._straightened(opposite._reordered(outer_product(weak[isospin], strong[colour], poly), order))

    def components(self, tensor: Tensor) -> dict[States, Poly]:
        found: dict[States, Poly] = defaultdict(dict)
        for weak, strong, poly in self._products(tensor):
            for (i, x), (c, y) in product(weak.table.items(), strong.table.items()):
                if is_sorted(states := tuple(map(State, self.legs, i, c))):
                    accumulate(found[states], poly, x * y)
        return {states: poly for states, poly in sorted(found.items()) if poly}

    def products(
        self, tensor: Tensor, all_states: bool, uncoupled: Collection[Legs]
    ) -> dict[Split, list[GaugeProduct]]:
        return dict.fromkeys(channels_of(self.legs, all_states), self._products(tensor))

    def _products(self, tensor: Tensor) -> list[GaugeProduct]:
        weak, strong = coupling.singlets(isospins(self.legs)), coupling.singlets(colours(self.legs))
        return [GaugeProduct(weak[i], strong[c], poly) for (i, c), poly in by_gauge_parts(tensor).items()]

    def _reordered(self, tensor: Tensor, order: Order) -> Tensor:
        weak, strong = coupling.reordered(isospins(self.legs), order), coupling.reordered(colours(self.legs), order)
        result: Tensor = {}
        for (i, c), poly in by_gauge_parts(tensor).items():
            accumulate(result, outer_product(weak[i], strong[c], reordered_poly(poly, helicities(self.legs), order)))
        return result

    def _straightened(self, tensor: Tensor) -> Tensor:
        if len(self.legs) < 4:
            return tensor  # one leg is off shell, and there is no Y-basis
        return {
            Structure(*parts, monomial): value
            for parts, poly in by_gauge_parts(tensor).items()
            for monomial, value in straighten(poly, len(self.legs)).items()
        }


@dataclass(frozen=True)
class Components:
    """A gauge part is one basis state for each leg, as the digits of its number.

    Only sorted states are kept, since the other orders of identical particles follow from those.
    """

    legs: Legs
    slow_to_couple: ClassVar[bool] = True

    def parts(self, reps: Reps, table: Table) -> dict[int, fmpq]:
        return {_number(states): value for states, value in table.items()}

    def rule(self, tensor: Tensor) -> Tensor:
        polys: dict[States, Poly] = defaultdict(dict)
        for states, poly in self.components(tensor).items():
            order = sorting_order(states)
            accumulate(polys[picked(states, order)], reordered_poly(poly, helicities(self.legs), order))
        twice = helicities(sorted(self.legs))
        result: Tensor = {}
        for states, poly in polys.items():
            total = permutation_sum(states, poly, lambda each, order: reordered_poly(each, twice, order))
            result |= _component(states, total)
        return result

    def conjugate(self, isospin: int, colour: int, poly: Poly, order: Order) -> Tensor:
        states = self._states(isospin, colour)
        sign = prod(groups.partners(each.multiplet.su2)[each.isospin][1] for each in states)  # no colour state has one
        opposite, legs = [each.conjugate for each in states], picked(self.legs, order)
        # The multiplets come in the given order, and the states of identical ones are sorted anew.
        order = sorting_order([(legs.index(leg), each) for leg, each in zip(self.legs, opposite, strict=True)])
        moved = reordered_poly({monomial: sign * x for monomial, x in poly.items()}, helicities(self.legs), order)
        return _component(picked(opposite, order), moved)

    def components(self, tensor: Tensor) -> dict[States, Poly]:
        return dict(sorted((self._states(*parts), poly) for parts, poly in by_gauge_parts(tensor).items()))

    def products(
        self, tensor: Tensor, all_states: bool, uncoupled: Collection[Legs]
    ) -> dict[Split, list[GaugeProduct]]:
        found = {}
        for channel, own in track("Listing gauge components", self._by_channel(tensor, all_states, uncoupled).items()):
            polys, back = {}, sorting_order(channel.leaving + channel.coming)
            outgoing, incoming = channel.particles(self.legs)
            for states, poly, split in own:
                # A state of highest weight is a sum over every order of its particles' states.
                leaving = [split.leaving] if outgoing in uncoupled else arrangements(states, split.leaving)
                coming = [split.coming] if incoming in uncoupled else arrangements(states, split.coming)
                for first, second in product(leaving, coming):
                    order = picked(first + second, back)
                    polys[picked(states, order)] = reordered_poly(poly, helicities(self.legs), order)
            found[channel] = self._factorized(polys)
        return found

    def _by_channel(
        self, tensor: Tensor, all_states: bool, uncoupled: Collection[Legs]
    ) -> dict[Split, list[tuple[States, Poly, Split]]]:
        """Each component under each channel of the multiplets that needs it, with the split of its own states."""
        channels = {channel.particles(self.legs): channel for channel in channels_of(self.legs, all_states)}
        needed: dict[Split, list[tuple[States, Poly, Split]]] = {channel: [] for channel in channels.values()}
        terms = 0
        for states, poly in self.components(tensor).items():
            for split in channels_of(states, all_states):
                particles = split.particles(self.legs)
                coupled = [side for side, each in zip(split, particles, strict=True) if each not in uncoupled]
                if not coupled or _is_dominant(picked(states, split.coming)):
                    needed[channels[particles]].append((states, poly, split))
                    terms += len(poly) * prod(_orders(picked(states, side)) for side in coupled)
                    check("terms", terms / 5, "The number of gauge components in all channels")
        return needed

    def _factorized(self, polys: dict[States, Poly]) -> list[GaugeProduct]:
        """Components as a sum of few products."""
        monomials, matrix = straighten_all(list(polys.values()), len(self.legs))
        rows = (dict(zip(monomials, row, strict=True)) for row in matrix.tolist())
        found = []
        for joint, poly in linear.factorized(dict(zip(polys, rows, strict=True))):
            table: dict[Order, Table] = defaultdict(dict)
            for states, value in joint.items():
                _, isospin, colour = zip(*states, strict=True)
                table[isospin][colour] = value
            for weak, strong in linear.factorized(table):
                found.append(
                    GaugeProduct(GaugeTensor(isospins(self.legs), weak), GaugeTensor(colours(self.legs), strong), poly)
                )
        return found

    def _states(self, isospin: int, colour: int) -> States:
        return tuple(map(State, self.legs, isospin.to_bytes(len(self.legs)), colour.to_bytes(len(self.legs))))


def _number(states: Iterable[int]) -> int:
    return int.from_bytes(bytes(states))


def _component(states: States, poly: Poly) -> Tensor:
    isospin, colour = _number(each.isospin for each in states), _number(each.colour for each in states)
    return {Structure(isospin, colour, monomial): x for monomial, x in straighten(poly, len(states)).items()}


def _orders(states: States) -> int:
    """The number of their different orders among identical particles."""
    return symmetry_factor(each.multiplet for each in states) // symmetry_factor(states)


def _is_dominant(states: States) -> bool:
    """Whether their weight can be the highest one of a multiplet."""
    legs, isospin, colour = zip(*states, strict=True)
    return min(groups.weight(isospins(legs), isospin) + groups.weight(colours(legs), colour)) >= 0
