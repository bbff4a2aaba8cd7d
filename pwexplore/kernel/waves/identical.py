"""Identical particles: an amplitude is even under the exchange of two such bosons, and odd for two fermions."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise
from math import factorial, prod

from flint import fmpq

from ...support.errors import InputError, quote
from ...support.input.letters import greek_letter
from ...support.input.reading import clean
from ...support.limits import check
from ...support.scalars import K, accumulate
from ..spinors import brackets
from ..spinors.amplitude import Amplitude
from ..spinors.brackets import Pair, Poly
from ..spinors.process import ARROW

Order = tuple[int, ...]  # a new order of some legs, which lists their old positions from 0
_MARKS = {"dagger": "†", "ast": "*", "prime": "'", "ell": "l"}
_LEVELLED = str.maketrans("⁺⁻⁰₀₁₂₃₄₅₆₇₈₉ϕ′", "+-00123456789φ'")


def read_species(species: str | Iterable[str]) -> tuple[str, ...]:
    """The name of each leg, from `"e H H H l"` or a list."""
    if isinstance(species, str) or not isinstance(species, Iterable):
        species = _split(clean(species, "The list of species"))
    written = tuple(species)
    names = tuple(map(_plain_name, written))
    spellings: dict[str, str] = {}
    for name, each in zip(names, written, strict=True):
        if spellings.setdefault(name, each) != each:
            raise InputError(
                f"{quote(spellings[name])} and {quote(each)} may be one particle or two. "
                "Spell them alike, or give them different letters."
            )
    return names


def _split(text: str) -> list[str]:
    if ARROW.search(text):
        raise InputError(
            "Every particle counts as incoming, so an outgoing one is entered as its antiparticle. "
            "List the names with no arrow: H H → H H is H H Hbar Hbar."
        )
    listed = re.fullmatch(r"\s*(?:\((.*)\)|\[(.*)\]|\\?\{(.*?)\\?\})\s*", text, re.S)
    inside = listed[listed.lastindex or 1] if listed else text
    inside = re.sub(r"\\(?:bar|overline)\s+(\\?[A-Za-z]+)", r"\\bar{\1}", inside)
    return re.sub(r"\\[,; ]|[,;]", " ", inside).split()


def _plain_name(written: object) -> str:
    r"""A name without its TeX and raised characters: φ_1 for \phi_1, Hbar for \bar{H}, and π+ for π⁺."""
    if isinstance(written, str) and len(written) < 100:
        name = re.sub(r"\\(?:bar|overline)\{([^{}]+)\}", r"{\1}bar", written)
        name = re.sub(r"\\([A-Za-z]+)", lambda match: _MARKS.get(match[1]) or greek_letter(match[1]) or match[0], name)
        name = re.sub(r"\^(?=\{?[-+0*†'])|[{}]", "", re.sub("(?=[₀-₉])(?<![₀-₉])", "_", name)).translate(_LEVELLED)
        if re.fullmatch(r"[A-Za-z0-9α-ωΑ-Ω][A-Za-z0-9α-ωΑ-Ω_+*†'-]{0,15}", name):
            return name
    raise InputError(f"{quote(written)} cannot name a particle. Use up to 16 letters, digits and _ + - * † '.")


def check_species(names: Sequence[str], twice: Sequence[int]) -> None:
    if len(names) != len(twice):
        raise InputError(
            f"There are {len(twice)} particles but {len(names)} species. Give each leg a name, with spaces between."
        )
    if len(set(zip(names, (each % 2 for each in twice), strict=True))) > len(set(names)):
        raise InputError("A boson and a fermion have the same name. Give them different ones.")


@lru_cache(maxsize=65536)
def fermi_sign(twice: tuple[int, ...], order: Order) -> int:
    return (-1) ** sum(a > b for a, b in combinations([k for k in order if twice[k] % 2], 2))


def reordered_poly(poly: Poly, twice: tuple[int, ...], order: Order) -> Poly:
    """An amplitude with its legs in a new order, and the Fermi sign of that."""
    sign = fermi_sign(twice, order)
    return {monomial: sign * x for monomial, x in brackets.reorder(poly, [k + 1 for k in order]).items()}


def permutation_sum(
    legs: Sequence[object], amplitude: dict[K, fmpq], reordered: Callable[[dict[K, fmpq], Order], dict[K, fmpq]]
) -> dict[K, fmpq]:
    """An amplitude summed over the permutations of equal legs."""
    for last, leg in enumerate(legs):
        # The permutations of k legs are those of k - 1, followed by no exchange or one with the last leg.
        total = dict(amplitude)
        for other in (k for k in range(last) if legs[k] == leg):
            order = list(range(len(legs)))
            order[other], order[last] = last, other
            accumulate(total, reordered(amplitude, tuple(order)))
            check("terms", len(total), "The number of terms from identical particles")
        amplitude = total
    return amplitude


@dataclass(frozen=True)
class LegNames:
    """Two legs are identical if they share a name and a helicity. Without names all are distinct."""

    twice: tuple[int, ...]
    names: tuple[str, ...] = ()

    @property
    def labels(self) -> range:
        return range(1, len(self.twice) + 1)

    def identical(self, labels: Iterable[int]) -> list[tuple[int, ...]]:
        """The sets of two or more identical legs among these labels."""
        sets = defaultdict(list)
        for label in sorted(labels) if self.names else ():
            sets[self.names[label - 1], self.twice[label - 1]].append(label)
        return [tuple(each) for each in sets.values() if len(each) > 1]

    def orders(self, labels: Iterable[int]) -> int:
        """The paper's l!: how many orders of these legs are one and the same state."""
        return prod(factorial(len(each)) for each in self.identical(labels))

    def exchanges(self, labels: Iterable[int]) -> list[Pair]:
        """Exchanges of two legs, from which every permutation of identical ones among these labels follows."""
        return [pair for each in self.identical(labels) for pair in pairwise(each)]

    def exchanged(self, poly: Poly, a: int, b: int) -> Poly:
        """An amplitude with two identical legs exchanged, and the Fermi sign of that."""
        sign = -1 if self.twice[a - 1] % 2 else 1
        return {monomial: sign * value for monomial, value in brackets.relabel(poly, {a: b, b: a}).items()}

    def summed(self, value: Amplitude) -> Amplitude:
        """The sum over all permutations of identical legs. One that vanishes for all momenta is spelled as zero."""
        legs = list(zip(self.names or self.labels, self.twice, strict=True))
        parts = {
            unit: permutation_sum(legs, poly, lambda each, order: reordered_poly(each, self.twice, order))
            for unit, poly in value.parts.items()
        }
        total = Amplitude({unit: poly for unit, poly in parts.items() if poly}, value.exact)
        return total if total.reduce(len(self.twice)) else Amplitude()
