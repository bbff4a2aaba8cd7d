"""The paper's intermediate tables: coordinates on the orthogonal J-basis, for each gauge component."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import prod

import sympy as sp

from ....kernel.spinors.amplitude import Amplitude
from ....kernel.spinors.brackets import Monomial
from ....kernel.waves.identical import reordered_poly
from ....kernel.waves.jbasis import JBasis, j_basis
from ....operators.gauge.groups import picked
from ....operators.gauge_forms import form_of
from ....operators.states import Legs, State
from ....operators.tensors import Structure, arrangements, helicities
from ....operators.vertex import Process, Vertex, by_process
from ....support.limits import check
from ....support.printing import Typeset, lines
from ....support.progress import track
from ....support.scalars import Parts


@dataclass(frozen=True, eq=False, repr=False)
class GaugeTable(Typeset):
    """One process in one channel, as in tables 1 and 2 of arXiv:2511.15524."""

    _legs: Legs
    incoming: tuple[int, int]
    _process: Process
    _tensors: Parts[Structure]
    share: float | None = None  # of the strength of the wave that the table was asked of

    @property
    def legs(self) -> tuple[str, ...]:
        """The particles 1, 2, …, all counted as incoming."""
        return tuple(map(str, self._legs))

    @cached_property
    def basis(self) -> JBasis:
        """Eigenvectors of the metric where they are exact, and Gram–Schmidt otherwise."""
        derivatives = self._process.degree - sum(abs(leg.twice) for leg in self._legs) // 2
        plain = j_basis([sp.Rational(leg.twice, 2) for leg in self._legs], derivatives, self.incoming)
        eigen = plain.orthogonalize("eigen")
        return eigen if all(space.exact for space in eigen.values()) else plain.orthogonalize()

    @cached_property
    def rows(self) -> dict[tuple[str, ...], dict[sp.Rational, list[sp.Expr]]]:
        """{gauge indices of each leg: {J: coordinates}}, without the components that vanish."""
        components: dict[tuple[State, ...], Parts[Monomial]] = {}
        legs, twice = self._process.legs, helicities(self._process.legs)
        for unit, tensor in self._tensors.items():
            for states, poly in form_of(legs).components(tensor).items():
                for order in arrangements(states, range(len(legs))):
                    components.setdefault(picked(states, order), {})[unit] = reordered_poly(poly, twice, order)
                    check("terms", len(components), "The number of gauge components")
        order, found = _shown_order(legs), {}
        known: dict[Amplitude, dict[sp.Rational, list[sp.Expr]]] = {}
        for states in track("Decomposing gauge components", sorted(components)):
            moved = {unit: reordered_poly(poly, twice, order) for unit, poly in components[states].items()}
            value, norm = Amplitude(moved), prod(each.norm for each in states)
            if norm != 1:
                value /= sp.sqrt(norm)
            if value not in known:
                known[value] = self.basis.decompose(value)
            found[tuple(states[k].indices for k in order)] = known[value]
        return found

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


def gauge_tables(vertex: Vertex, pairs: set[Legs] | None = None) -> dict[tuple[Process, Legs], GaugeTable]:
    """The table of each process and incoming pair: of all pairs, or of those listed."""
    found: dict[Process, Parts[Structure]] = {}
    for unit, vector in vertex.items():
        for process, tensor in by_process(vector).items():
            found.setdefault(process, {})[unit] = tensor
    tables: dict[tuple[Process, Legs], GaugeTable] = {}
    for process, tensors in found.items():
        if pairs is None or not pairs.isdisjoint(combinations(process.legs, 2)):
            legs = tuple(process.legs[k] for k in _shown_order(process.legs))
            for (a, first), (b, second) in combinations(enumerate(legs, 1), 2):
                pair = tuple(sorted((first, second)))
                if pairs is None or pair in pairs:
                    tables.setdefault((process, pair), GaugeTable(legs, (a, b), process, tensors))
    return tables


def _shown_order(legs: Legs) -> tuple[int, ...]:
    """Numbered particles keep the user's labels."""
    return tuple(sorted(range(len(legs)), key=lambda k: int(legs[k].name) if legs[k].name.isdigit() else 0))
