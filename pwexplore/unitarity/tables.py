"""The paper's intermediate tables: coordinates on the orthogonal J-basis, for each gauge component."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, groupby, product
from math import prod

import sympy as sp
from sympy.utilities.iterables import multiset_permutations

from ..kernel.spinors.amplitude import Amplitude
from ..kernel.spinors.brackets import Monomial
from ..kernel.waves.jbasis import JBasis, j_basis
from ..operators.states import Multiplet, State
from ..operators.vertex import Vertex, by_states, fermi_sign, sort
from ..support.limits import check
from ..support.printing import Typeset, lines
from ..support.progress import track
from ..support.scalars import Parts

Components = dict[tuple[State, ...], Parts[Monomial]]


@dataclass(frozen=True, eq=False, repr=False)
class GaugeTable(Typeset):
    """One process in one channel, as in tables 1 and 2 of arXiv:2511.15524."""

    _legs: tuple[Multiplet, ...]
    incoming: tuple[int, int]
    _degree: int
    _components: Components

    @property
    def legs(self) -> tuple[str, ...]:
        """The particles 1, 2, …, all counted as incoming."""
        return tuple(map(str, self._legs))

    @cached_property
    def basis(self) -> JBasis:
        """Eigenvectors of the metric where they are exact, and Gram–Schmidt otherwise."""
        derivatives = self._degree - sum(abs(leg.twice) for leg in self._legs) // 2
        plain = j_basis([sp.Rational(leg.twice, 2) for leg in self._legs], derivatives, self.incoming)
        eigen = plain.orthogonalize("eigen")
        return eigen if all(space.exact for space in eigen.values()) else plain.orthogonalize()

    @cached_property
    def rows(self) -> dict[tuple[str, ...], dict[sp.Rational, list[sp.Expr]]]:
        """{gauge indices of each leg: {J: coordinates}}, without the components that vanish."""
        found = {}
        known: dict[Amplitude, dict[sp.Rational, list[sp.Expr]]] = {}
        for states, parts in track("Decomposing gauge components", self._components.items()):
            value = Amplitude(parts) / sp.sqrt(prod(each.norm for each in states))
            for arranged in self._arrangements(states):
                _, order, twice = sort(arranged)
                moved = fermi_sign(twice, order) * value.relabel(dict(enumerate(order, 1)))
                if moved not in known:
                    known[moved] = self.basis.decompose(moved)
                found[arranged] = known[moved]
                check("terms", len(found), "The number of gauge components")
        return {tuple(each.indices for each in arranged): found[arranged] for arranged in sorted(found)}

    def _arrangements(self, states: tuple[State, ...]) -> Iterator[tuple[State, ...]]:
        groups = {leg: list(run) for leg, run in groupby(states, key=lambda each: each.multiplet)}
        choices = (multiset_permutations(groups[leg]) for leg in dict.fromkeys(self._legs))
        return (tuple(chain(*choice)) for choice in product(*choices))

    def process_latex(self) -> str:
        return ", ".join(leg.latex() for leg in self._legs)

    def latex(self) -> str:
        waves = [(j, k, wave) for j, space in self.basis.items() for k, wave in enumerate(space.amplitudes)]
        heads = [rf"C^{{J={j}}}_{{{k + 1}}}" for j, k, _ in waves]
        body = [
            " & ".join([r"\ ".join(filter(None, indices)), *(sp.latex(row[j][k]) for j, k, _ in waves)])
            for indices, row in self.rows.items()
        ]
        table = r" \\ ".join([" & ".join([r"\text{indices}", *heads]), *body])
        return lines(
            [
                rf"\mathcal{{M}}({self.process_latex()}),\ \text{{incoming }} {self.incoming}",
                *(
                    rf"B^{{J={j}}}_{{{k + 1}}} = {wave.latex()},\quad g = {sp.latex(self.basis[j].norms[k])}"
                    for j, k, wave in waves
                ),
                rf"\begin{{array}}{{l{'r' * len(waves)}}}{table}\end{{array}}",
            ]
        )

    def __str__(self) -> str:
        rows = (f"  {' '.join(filter(None, indices)) or 'coordinates'}: {row}" for indices, row in self.rows.items())
        return "\n".join([f"M({', '.join(self.legs)}), incoming {self.incoming}", str(self.basis), *rows])


def gauge_tables(vertex: Vertex, pairs: Iterable[tuple[Multiplet, Multiplet]] | None = None) -> list[GaugeTable]:
    """The tables of every process and channel, or of the channels in which one of `pairs` comes in."""
    wanted = None if pairs is None else {frozenset(pair) for pair in pairs}
    processes: dict[tuple[tuple[Multiplet, ...], int], Components] = {}
    for unit, vector in vertex.items():
        for (states, degree), poly in by_states(vector).items():
            # Numbered particles keep the user's labels.
            legs = sorted((each.multiplet for each in states), key=lambda m: int(m.name) if m.name.isdigit() else 0)
            processes.setdefault((tuple(legs), degree), {}).setdefault(states, {})[unit] = poly
    tables = []
    for (process, degree), components in processes.items():
        channels: dict[frozenset[Multiplet], tuple[int, int]] = {}
        for (a, first), (b, second) in combinations(enumerate(process, 1), 2):
            channels.setdefault(frozenset((first, second)), (a, b))
        tables += [
            GaugeTable(process, incoming, degree, components)
            for pair, incoming in channels.items()
            if wanted is None or pair in wanted
        ]
    return tables
