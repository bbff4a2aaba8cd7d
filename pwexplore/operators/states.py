"""One-particle states, all counted as incoming, and their names."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ..kernel.spinors.process import bracket_count
from ..support import tex
from ..support.printing import SUBSCRIPTS
from .gauge.groups import Rep, Reps, norm, partners

_MARKED = re.compile(r"([A-Za-zα-ωΑ-Ω])(bar)?(?:_([A-Za-z0-9]+))?([†*]|[-+]{1,2})?")


class Multiplet(NamedTuple):
    """A particle of one helicity and one flavour. The order of the fields gives the paper's order of legs."""

    twice: int  # twice the helicity
    name: str
    bar: bool | None = None  # None where the particle has no separate antiparticle
    flavour: int = 0  # from 1, or 0 without flavours
    su2: Rep = Rep(2)
    su3: Rep = Rep(3)

    @property
    def conjugate(self) -> "Multiplet":
        return _conjugate(self)

    @property
    def _helicity(self) -> str:
        """The helicity, such as "+1/2", where the name does not fix it."""
        if self.bar is not None or not self.twice or self.name.isdigit():
            return ""
        return f"{self.twice:+}/2" if self.twice % 2 else f"{self.twice // 2:+}"

    def __str__(self) -> str:
        """Programs use this text as a key."""
        name = self.name + "bar" if self.bar else self.name
        sign = f"({self._helicity[0]})" if self._helicity else ""
        return (f"{name}_{self.flavour}" if self.flavour else name) + sign

    def latex(self, flavour: str = "") -> str:
        """A helicity is spelled out, since a bare sign would read as a charge."""
        name = latex_name(self.name, bar=bool(self.bar), fermion=bool(self.twice % 2))
        below = [str(flavour or self.flavour)] if flavour or self.flavour else []
        if self._helicity:
            below.append(f"h={{{self._helicity[0]}}}{self._helicity[1:]}")
        return f"{name}_{{{','.join(below)}}}" if below else name

    def unicode(self) -> str:
        mark = "" if not self.bar else "\u0304" if self.twice % 2 else "†"
        helicity = f"(h={self._helicity.replace('-', '−')})" if self._helicity else ""
        return self.name + mark + str(self.flavour or "").translate(SUBSCRIPTS) + helicity


@lru_cache(maxsize=4096)
def _conjugate(particle: Multiplet) -> Multiplet:
    bar = None if particle.bar is None else not particle.bar
    return particle._replace(twice=-particle.twice, bar=bar, su2=particle.su2.conjugate, su3=particle.su3.conjugate)


class State(NamedTuple):
    multiplet: Multiplet
    isospin: int = 0
    colour: int = 0

    @property
    def conjugate(self) -> "State":
        """The antiparticle, up to the sign in `groups.partners`."""
        weak, strong = partners(self.multiplet.su2), partners(self.multiplet.su3)
        return State(self.multiplet.conjugate, weak[self.isospin][0], strong[self.colour][0])

    @property
    def norm(self) -> int:
        return norm((self.multiplet.su2, self.multiplet.su3), (self.isospin, self.colour))

    @property
    def indices(self) -> str:
        pairs = (self.multiplet.su2, self.isospin), (self.multiplet.su3, self.colour)
        return ",".join(rep.label(index) for rep, index in pairs if rep.size > 1)

    def __str__(self) -> str:
        return f"{self.multiplet}[{self.indices}]" if self.indices else str(self.multiplet)


Legs = tuple[Multiplet, ...]


def flavoured(legs: Legs, flavours: Sequence[int]) -> Legs:
    return tuple([leg._replace(flavour=flavour) for leg, flavour in zip(legs, flavours, strict=True)])


def isospins(legs: Legs) -> Reps:
    return tuple([leg.su2 for leg in legs])


def colours(legs: Legs) -> Reps:
    return tuple([leg.su3 for leg in legs])


def latex_name(name: str, *, bar: bool = False, fermion: bool = False) -> str:
    marked = _MARKED.fullmatch(name)
    if marked and any(marked.groups()[1:]):
        plain = _marked_latex(*marked.groups(""))
    elif name.isascii() and name.isalnum():
        plain = name if len(name) == 1 else rf"\mathrm{{{name}}}"
    elif name[0] in tex.GREEK and name[1:].isascii() and name[1:].isdigit():
        plain = f"{{{tex.text(name[0])}_{{{name[1:]}}}}}"
    else:
        plain = "{" + tex.text(name) + "}"
    return plain if not bar else rf"\bar{{{plain}}}" if fermion else rf"{plain}^{{\dagger}}"


def _marked_latex(letter: str, bar: str, below: str, above: str) -> str:
    """A name that a user gave a leg, such as qbar, φ_1 or π+."""
    formula = letter if letter.isascii() else tex.text(letter)
    formula = rf"\bar{{{formula}}}" if bar else formula
    formula += f"_{{{below}}}" if below else ""
    formula += "^{" + above.replace("†", r"\dagger").replace("*", r"\ast") + "}" if above else ""
    return "{" + formula + "}"


def runs(states: Iterable[object]) -> tuple[int, ...]:
    """The lengths of the runs of equal items."""
    return tuple(len(list(run)) for _, run in groupby(states))


def operator_class(twice: Sequence[int], derivatives: int) -> tuple[str, int]:
    """The class of operators behind some helicities, in LaTeX, and its mass dimension."""
    symbols = ["C_L", r"\zeta", "F_L", r"\psi", r"\phi", r"\bar{\psi}", "F_R", r"\bar{\zeta}", "C_R"]
    counts = [(symbol, twice.count(h)) for h, symbol in enumerate(symbols, -4)] + [("D", derivatives)]
    name = r"\,".join(f"{symbol}^{{{count}}}" if count > 1 else symbol for symbol, count in counts if count)
    return name, operator_dimension(twice, derivatives)


def operator_dimension(twice: Sequence[int], derivatives: int) -> int:
    return len(twice) + bracket_count(twice, derivatives)
