"""One-particle states, all counted as incoming, and their names."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ..kernel.spinors.process import bracket_count
from ..support.printing import SUBSCRIPTS
from .groups import SINGLET, Rep


class Multiplet(NamedTuple):
    """A particle of one helicity and one flavour. The order of the fields gives the paper's order of legs."""

    twice: int  # twice the helicity
    name: str
    bar: bool | None = None  # None where the particle has no separate antiparticle
    flavour: int = 0  # from 1, or 0 without flavours
    su2: Rep = Rep(2, SINGLET)
    su3: Rep = Rep(3, SINGLET)

    @property
    def conjugate(self) -> "Multiplet":
        bar = None if self.bar is None else not self.bar
        return Multiplet(-self.twice, self.name, bar, self.flavour, self.su2.conjugate, self.su3.conjugate)

    @property
    def _helicity(self) -> str:
        """The helicity, where the name does not fix it."""
        if self.bar is not None or not self.twice or self.name.isdigit():
            return ""
        return "(+)" if self.twice > 0 else "(-)"

    def __str__(self) -> str:
        return self.name + "bar" * bool(self.bar) + f"_{self.flavour}" * bool(self.flavour) + self._helicity

    def latex(self, flavour: str = "") -> str:
        flavour = flavour or str(self.flavour or "")
        name = latex_name(self.name, bar=bool(self.bar), fermion=bool(self.twice % 2))
        return name + f"_{{{flavour}}}" * bool(flavour) + f"^{{{self._helicity}}}" * bool(self._helicity)

    def unicode(self) -> str:
        mark = "" if not self.bar else "\u0304" if self.twice % 2 else "†"
        return self.name + mark + str(self.flavour or "").translate(SUBSCRIPTS) + self._helicity.replace("-", "−")


class State(NamedTuple):
    multiplet: Multiplet
    isospin: int = 0
    colour: int = 0

    @property
    def norm(self) -> int:
        return self.multiplet.su2.norm(self.isospin) * self.multiplet.su3.norm(self.colour)

    @property
    def indices(self) -> str:
        pairs = (self.multiplet.su2, self.isospin), (self.multiplet.su3, self.colour)
        return ",".join(rep.label(index) for rep, index in pairs if rep.kind != SINGLET)

    def __str__(self) -> str:
        return str(self.multiplet) + f"[{self.indices}]" * bool(self.indices)


@lru_cache(maxsize=4096)
def antiparticle(state: State) -> State:
    multiplet = state.multiplet
    return State(multiplet.conjugate, multiplet.su2.partner(state.isospin), multiplet.su3.partner(state.colour))


def latex_name(name: str, *, bar: bool = False, fermion: bool = False) -> str:
    """A name that has passed its reader, so that the underscore is its only character special to TeX."""
    plain = name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_").replace("†", r"{}^\dagger") + "}"
    return plain if not bar else rf"\bar{{{plain}}}" if fermion else rf"{plain}^{{\dagger}}"


def runs(states: Iterable[object]) -> tuple[int, ...]:
    """The lengths of the runs of equal items."""
    return tuple(len(list(run)) for _, run in groupby(states))


def operator_class(twice: Sequence[int], derivatives: int) -> tuple[str, int]:
    """The class of operators behind some helicities, in LaTeX, and its mass dimension."""
    symbols = ["C_L", r"\zeta", "F_L", r"\psi", r"\phi", r"\bar{\psi}", "F_R", r"\bar{\zeta}", "C_R"]
    counts = [(symbol, twice.count(h)) for h, symbol in enumerate(symbols, -4)] + [("D", derivatives)]
    name = r"\,".join(symbol + f"^{{{count}}}" * (count > 1) for symbol, count in counts if count)
    return name, operator_dimension(twice, derivatives)


def operator_dimension(twice: Sequence[int], derivatives: int) -> int:
    return len(twice) + bracket_count(twice, derivatives)
