"""A contact amplitude given directly, with no operator behind it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from ..kernel.phase_space.frame import vanishes
from ..kernel.spinors.amplitude import Amplitude, amplitude, read_particles, twice_helicities
from ..kernel.waves.identical import LegNames, check_species, read_species
from ..support.errors import InputError, quote
from ..support.printing import Typeset
from .states import Multiplet, latex_name
from .tensors import Structure
from .vertex import Vertex, symmetrized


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

    @property
    def has_identical(self) -> bool:
        """Whether two legs share a name and a helicity, so that the amplitude is summed over their permutations."""
        legs = LegNames(twice_helicities(self.amplitude, len(self.species)), self.species)
        return bool(legs.identical(legs.labels))

    def latex(self) -> str:
        names = ", ".join(map(latex_name, self.species))
        more = r" + \text{permutations}" if self.has_identical else ""
        return rf"\mathcal{{M}}({names}) = {self.amplitude.latex()}{more}"

    def __str__(self) -> str:
        more = " + permutations" if self.has_identical else ""
        return f"M({', '.join(self.species)}) = {self.amplitude}{more}"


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
        names = tuple(str(label) for label in range(1, read_particles(particles) + 1))
    else:
        names = read_species(species)
        if particles not in (None, len(names)):
            raise InputError(f"There are {quote(particles)} particles but {len(names)} species. Name each one once.")
    check_species(names, twice_helicities(value, len(names)))
    term = Contact(value, names)
    polys = ({structure.monomial: x for (_, structure), x in each.items()} for each in contact_vertex(term).values())
    if all(vanishes(poly, len(names) - 2) for poly in polys):
        cause = "when summed over the identical particles" if term.has_identical else "for all momenta"
        raise InputError(f"The amplitude vanishes {cause}, so it gives no bound.")
    return term


@lru_cache(maxsize=64)
def contact_vertex(term: Contact) -> Vertex:
    legs = tuple(map(Multiplet, twice_helicities(term.amplitude, len(term.species)), term.species))
    vertex = {}
    for unit, poly in term.amplitude.parts.items():
        process, tensor = symmetrized(legs, {Structure(0, 0, monomial): x for monomial, x in poly.items()})
        if tensor:
            vertex[unit] = {(process, structure): x for structure, x in tensor.items()}
    return vertex
