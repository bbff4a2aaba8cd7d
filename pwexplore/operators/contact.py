"""A contact amplitude given directly, with no operator behind it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..kernel.phase_space.frame import vanishes
from ..kernel.spinors import brackets
from ..kernel.spinors.amplitude import Amplitude, amplitude, twice_helicities
from ..support.errors import InputError, quote
from ..support.printing import Typeset
from ..support.reading import clean
from .states import Multiplet, State, runs
from .vertex import Vertex, fermi_sign, sort, symmetrize


@dataclass(frozen=True, repr=False)
class Contact(Typeset):
    """An amplitude among named particles. Make one with `pwexplore.contact`."""

    amplitude: Amplitude
    species: tuple[str, ...]

    @property
    def dimension(self) -> int:
        """The mass dimension of the operator that it stands for."""
        return len(self.species) + self.amplitude.dimension

    @property
    def label(self) -> str:
        return quote(self.amplitude, 60)

    @cached_property
    def _summed(self) -> tuple[tuple[State, ...], Amplitude]:
        """The sorted states, and the amplitude summed over the permutations of identical ones."""
        helicities = twice_helicities(self.amplitude, len(self.species))
        states, order, twice = sort([State(Multiplet(*each)) for each in zip(helicities, self.species, strict=True)])
        moved = (fermi_sign(twice, order) * self.amplitude).parts
        summed = {
            u: symmetrize(brackets.reorder(poly, order), sorted(twice), runs(states)) for u, poly in moved.items()
        }
        return states, Amplitude({unit: poly for unit, poly in summed.items() if poly})

    def latex(self) -> str:
        names = ", ".join(Multiplet(0, name).latex() for name in self.species)
        return rf"\mathcal{{M}}({names}) = {self.amplitude.latex()}" + r" + \text{permutations}" * self._permuted

    def __str__(self) -> str:
        return f"M({', '.join(self.species)}) = {self.amplitude}" + " + permutations" * self._permuted

    @property
    def _permuted(self) -> bool:
        return len(set(self.species)) < len(self.species)


def contact(
    value: Amplitude | str, particles: int | None = None, species: str | Iterable[str] | None = None
) -> Contact:
    """A term for `pwexplore.bounds`, from its amplitude.

    The particles are distinct, unless `species` names them, as in `"e H H H l"`. Equal names are identical
    particles, and the amplitude is summed over their permutations with Fermi signs. No conjugate is added.
    """
    value = amplitude(value)
    if species is None:
        if particles is None:
            raise InputError("Give the number of particles, or their names in `species`.")
        twice_helicities(value, particles)
        names = tuple(str(label) for label in range(1, particles + 1))
    else:
        names = _names(species)
        if particles not in (None, len(names)):
            raise InputError(f"There are {quote(particles)} particles but {len(names)} species. Name each one once.")
    statistics = set(zip(names, (twice % 2 for twice in twice_helicities(value, len(names))), strict=True))
    if len(statistics) > len(set(names)):
        raise InputError("A boson and a fermion have the same name. Give them different ones.")
    term = Contact(value, names)
    if all(vanishes(poly, len(names) - 2) for poly in term._summed[1].parts.values()):
        cause = "when summed over the identical particles" if term._permuted else "for all momenta"
        raise InputError(f"The amplitude vanishes {cause}, so it gives no bound.")
    return term


def contact_vertex(term: Contact) -> Vertex:
    states, summed = term._summed
    return {unit: {(states, key): x for key, x in poly.items()} for unit, poly in summed.parts.items()}


def _names(species: str | Iterable[str]) -> tuple[str, ...]:
    if isinstance(species, str) or not isinstance(species, Iterable):
        species = clean(species, "The list of species").replace(",", " ").split()
    names = tuple(species)
    for name in names:
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9α-ωΑ-Ω][A-Za-z0-9α-ωΑ-Ω_+†'-]{0,15}", name):
            raise InputError(f"{quote(name)} cannot name a particle. Use up to 16 letters, digits and _ + - † '.")
    return names
