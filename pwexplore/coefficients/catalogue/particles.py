"""The fields that an entry holds, and the particles by which people name them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from ...operators.fields import STANDARD_MODEL
from ...operators.text import syntax
from ...operators.text.expansion import expand
from ...operators.text.readings import first_reading
from .entries import CatalogueEntry

_FIELDS = {each.name: each for each in STANDARD_MODEL}
_QUARKS, _LEPTONS = "qud", "le"


class Particle(NamedTuple):
    fields: str  # each of these holds it
    generation: int = 0  # or none in particular


_PARTICLES = {
    "t top": Particle("qu", 3),
    "b bottom beauty": Particle("qd", 3),
    "c charm": Particle("qu", 2),
    "s strange": Particle("qd", 2),
    "u up": Particle("qu", 1),
    "d down": Particle("qd", 1),
    "tau τ": Particle("le", 3),
    "mu muon μ": Particle("le", 2),
    "e electron positron": Particle("le", 1),
    "nu neutrino ν": Particle("l"),
    "quark": Particle(_QUARKS),
    "lepton": Particle(_LEPTONS),
    "photon gamma γ": Particle("WB"),
    "z": Particle("WBZ"),
    "g gluon": Particle("G"),
    "h higgs phi φ": Particle("H"),
}
_BY_WORD = {word: particle for words, particle in _PARTICLES.items() for word in words.split()}


def particles_in(word: str, beside_particles: bool) -> list[Particle]:
    """A field such as W, lbar or H^2, or a particle such as top or mu+. Nothing for any other word.

    e, u and d are right-handed fields, but beside other particles, as in mu to e gamma, they are particles too.
    There l is any lepton, and a W may stand in a derivative of H.
    """
    match = re.fullmatch(r"(?:anti)?([^\W\d]+?)(?:bar|tilde)?[†~+−]?(?:\^?([1-9]))?", word)
    if not match:
        return []
    name, count = match[1], int(match[2] or 1)
    if beside_particles and name in ("l", "W", "w"):
        return [Particle(_LEPTONS if name == "l" else "WZ")] * count
    if name in ("H", "W", "B", "G", "l", "q", "L", "Q") or (name in ("e", "u", "d") and not beside_particles):
        return [Particle(name if name in _FIELDS else name.lower())] * count
    if name == "w":
        return [Particle("W")] * count
    found = _BY_WORD.get(name.lower()) or (_BY_WORD.get(name.lower().removesuffix("s")) if len(name) > 3 else None)
    return [found] * count if found and (len(name) > 1 or name.islower() or name == "Z") else []


def names_a_particle(word: str) -> bool:
    """Whether it is a particle's name that no field has."""
    return any(len(each.fields) > 1 for each in particles_in(word, beside_particles=False))


@cache
def fields_in(entry: CatalogueEntry) -> tuple[str, ...]:
    """The fermions in the order of their flavour indices, and then the bosons."""
    powers = re.findall("([XH])([0-9]?)", unicodedata.normalize("NFKC", entry.kind))
    counts = {letter: int(power or 1) for letter, power in powers}
    written = Counter(re.findall(r"\b([GWB])(?:tilde)?\[", entry.text))
    # A sum writes each field strength several times over, and the class says how many there are.
    strengths = [name * round(count * counts.get("X", 0) / written.total()) for name, count in written.items()]
    return (*entry.fermions, *"".join(strengths), *"H" * counts.get("H", 0))


def holds(entry: CatalogueEntry, particles: Sequence[Particle], flavours: Sequence[int] = ()) -> bool:
    """Whether each particle finds a field of its own. With `flavours`, it must find its generation there."""
    fields = list(fields_in(entry))
    if derivatives := re.search("D([0-9]?)", unicodedata.normalize("NFKC", entry.kind)):
        for k in [k for k, each in enumerate(fields) if each == "H"][: int(derivatives[1] or 1)]:
            fields[k] = "HZ"  # a Z or a W stands in each DH
    generations = [*flavours, *[0] * len(fields)]
    places = [
        [k for k, field in enumerate(fields) if set(field) & set(each.fields) and _fits(each, generations[k])]
        for each in particles
    ]
    if len(particles) > len(fields) or not _can_be_distinct(places):
        return False
    # In qbar d the doublet is there for its down quark, so a lone top does not find a bottom dipole.
    lone = [each.fields for each in particles if each.fields in ("qu", "qd")]
    quarks = [each for each in fields if each in _QUARKS]
    return len(lone) != 1 or len(particles) > 2 or lone[0][1] in quarks or quarks.count("q") > 1


def _fits(particle: Particle, generation: int) -> bool:
    return 0 in (particle.generation, generation) or particle.generation == generation


def _can_be_distinct(places: list[list[int]]) -> bool:
    if not places:
        return True
    return any(_can_be_distinct([[k for k in rest if k != first] for rest in places[1:]]) for first in places[0])


def flavours_for(entry: CatalogueEntry, particles: Sequence[Particle]) -> list[tuple[int, ...]]:
    """The flavours that hold the particles. Those with the most indices in their generations come first."""

    def in_their_generations(flavours: tuple[int, ...]) -> int:
        return sum(
            any(each.generation == flavour and (field in _QUARKS) == ("q" in each.fields) for each in particles)
            for field, flavour in zip(entry.fermions, flavours, strict=True)
        )

    choices = [each for each in product((1, 2, 3), repeat=len(entry.fermions)) if holds(entry, particles, each)]
    return sorted(choices, key=lambda each: (-in_their_generations(each), _changes_lepton_flavour(entry, each)))


def _changes_lepton_flavour(entry: CatalogueEntry, flavours: tuple[int, ...]) -> bool:
    return len({flavour for field, flavour in zip(entry.fermions, flavours, strict=True) if field in _LEPTONS}) > 1


def is_hermitian(entry: CatalogueEntry) -> bool:
    return "h.c." not in entry.text


@cache
def is_cp_odd(entry: CatalogueEntry) -> bool:
    """For a Hermitian entry of one flavour. Any other breaks CP through the phase of its coefficient.

    CP conjugates the fields and no number. Up to the signs that the Lorentz indices share, it gives a minus to each
    factor i, field strength, dual, vector current and antisymmetric structure constant.
    """
    if not is_hermitian(entry):
        return False
    term = expand(first_reading(syntax.read(entry.text), _FIELDS).body)[0]
    names = [each.name for each in term.factors if each.name != "eps" or len(each.indices) == 3]
    signs = sum(name in ("G", "W", "B", "gamma", "eps", "f") for name in names)  # a dual field strength has two
    return (signs + (not term.coefficient.is_real)) % 2 == 1
