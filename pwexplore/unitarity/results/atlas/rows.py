"""The strongest wave of one catalogue entry alone, on pairs and on all states."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from ....coefficients.catalogue.entries import entries
from ....coefficients.catalogue.lookup import independent_components, operator
from ....coefficients.catalogue.symbols import coefficient_latex
from ....coefficients.given import Given
from ....coefficients.lagrangian import lagrangian
from ....coefficients.options import Options
from ....cone.signs import SignAlone, sign_alone
from ....operators.operator import Operator
from ....support import tex
from ....support.printing import Typeset
from ....support.sheet import Formula, latex
from ...matrix.incoming import Incoming
from ...matrix.scope import more_states_matter
from ..bound.bounds import Bounds, bounds
from ..bound.wave_table import finals_cell


class StrongestWave(NamedTuple):
    """Of one operator with C = 1/Λ^(d-4)."""

    strength: sp.Expr  # at Λ = 1 TeV
    lambda_min: float  # in units of √s
    J: sp.Rational
    incoming: Incoming
    outgoing: Formula


@dataclass(frozen=True, repr=False)
class AtlasRow(Typeset):
    name: str
    entry: str  # the flavour entry that was used, as a name for `pwexplore.bounds`
    kind: str  # its class
    dimension: int
    pairs: StrongestWave
    all: StrongestWave

    @property
    def operator(self) -> Operator:
        return operator(self.entry)

    @property
    def sign(self) -> SignAlone:
        """What positivity leaves to its coefficient: "either", "positive", "negative" or "cannot stand alone"."""
        return _sign_of(self.entry)

    @property
    def mark(self) -> str:
        """Empty, or a word such as "mended" or "added" where it differs from Murphy's table or repeats an entry."""
        return entries()[self.name].mark

    @property
    def heading(self) -> Formula:
        mark = f" ({self.mark})" if self.mark else ""
        return Formula(self.entry + mark, coefficient_latex(self.entry, "Q") + (tex.text(mark) if mark else ""))

    @property
    def _positivity(self) -> str:
        return "" if self.sign is SignAlone.FREE else f"; positivity: {self.sign}"

    def latex(self) -> str:
        pairs, everything = (rf"{latex(each.lambda_min)}\,\sqrt{{s}}" for each in (self.pairs, self.all))
        sizes = rf"\Lambda \ge {pairs}\text{{ on pairs, }}{everything}\text{{ on all states{self._positivity}}}"
        return rf"{self.heading.latex}:\ {sizes}"

    def __str__(self) -> str:
        sizes = f"{self.pairs.lambda_min:.4g} sqrt(s) on pairs, {self.all.lambda_min:.4g} sqrt(s) on all states"
        return f"{self.heading.text}: Lambda >= {sizes}{self._positivity}"


@lru_cache(maxsize=2048)
def atlas_row(name: str) -> AtlasRow:
    """With no flavours in the name, it takes the first entry that does not vanish."""
    part = operator(name)
    if part.shape:
        part = next(independent_components(part))
    on_pairs = bounds({part: 1}, exchange=True)  # which changes nothing for a contact term
    pairs = everything = _strongest(on_pairs)
    if more_states_matter([on_pairs.lagrangian.contact]):
        wider = _strongest(bounds({part: 1}, states="all", exchange=True))
        if wider.lambda_min >= pairs.lambda_min * (1 + 1e-10):
            everything = wider
    entry = entries()[name.partition("_")[0]]
    return AtlasRow(entry.name, part.name, entry.kind, entry.dimension, pairs, everything)


@lru_cache(maxsize=2048)
def _sign_of(entry: str) -> SignAlone:
    return sign_alone(lagrangian([Given(entry, 1)], Options(exchange=True)).contact)


def _strongest(result: Bounds) -> StrongestWave:
    wave = result.waves[0]
    return StrongestWave(wave.strength, result.lambda_min(1), wave.J, wave.incoming, finals_cell(wave))
