"""What the vertex of a three-field term holds beside contacts, and how its parts are told apart.

- A *current* is the term with one field off shell. It is a process of three legs, one of which has a star in its name.
- *Radiation* is its amplitude with one more gauge boson. It has four legs, and that gauge coupling in its unit.
- A gauge coupling, taken as a term, is a process of one leg that bears its name.

So the vertex stays linear in the term, and is summed, scaled and conjugated like any other.
"""

from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...kernel.spinors.brackets import UNIT
from ...support.scalars import ONE, to_sympy
from ..fields import STANDARD_MODEL, Field
from ..states import Legs, Multiplet
from ..tensors import Structure
from ..vertex import Vertex

REFERENCE = 5  # the label of the reference spinors of every polarisation vector
_STAR = "*"


class GaugeCoupling(NamedTuple):
    name: str
    n: int  # of SU(n), or 1 for hypercharge
    boson: Field

    @property
    def symbol(self) -> sp.Symbol:
        return sp.Symbol(self.name, real=True)

    @property
    def vertex(self) -> Vertex:
        return {ONE: {((Multiplet(0, self.name),), Structure(0, 0, UNIT)): fmpq(1)}}

    @property
    def derivative_latex(self) -> str:
        field = (r"Y B_\mu", r"\frac{\tau^A}{2} W^A_\mu", r"T^A G^A_\mu")[self.n - 1]
        return rf"D_\mu = \partial_\mu + i g_{self.n}\,{field}"

    def acts_on(self, field: Field) -> bool:
        return (bool(field.hypercharge), field.su2 != 1, field.su3 != 1)[self.n - 1]

    def is_broken_by(self, field: Field) -> bool:
        """A charged massless vector, other than the gauge boson, has amplitudes that depend on its gauge."""
        return field.kind == "vector" and field != self.boson and self.acts_on(field)


_BOSONS = {each.name: each for each in STANDARD_MODEL}
GAUGE_COUPLINGS = {f"g{n}": GaugeCoupling(f"g{n}", n, _BOSONS[name]) for n, name in enumerate("BWG", 1)}


def off_shell(particle: Multiplet) -> Multiplet:
    """Its label stands for a free spinor if it is a fermion, and for a free vector, of no helicity, if a vector."""
    return particle._replace(name=particle.name + _STAR, twice=particle.twice if particle.twice % 2 else 0)


def off_shell_position(legs: Legs) -> int:
    return next(k for k, leg in enumerate(legs) if leg.name.endswith(_STAR))


def field_name(particle: Multiplet) -> str:
    return particle.name.removesuffix(_STAR)


class VertexParts(NamedTuple):
    contact: Vertex
    currents: Vertex
    radiation: dict[GaugeCoupling, Vertex]
    couplings: dict[GaugeCoupling, sp.Expr]


def parts_of(vertex: Vertex) -> VertexParts:
    parts = VertexParts({}, {}, {}, {})
    for unit, vector in vertex.items():
        if not unit.is_number:
            gauge = GAUGE_COUPLINGS[unit.free_symbols.pop().name]
            parts.radiation.setdefault(gauge, {})[unit / gauge.symbol] = vector
            continue
        for (legs, structure), value in vector.items():
            if len(legs) == 1:
                gauge = GAUGE_COUPLINGS[legs[0].name]
                parts.couplings[gauge] = parts.couplings.get(gauge, 0) + unit * to_sympy(value)
            else:
                (parts.currents if len(legs) == 3 else parts.contact).setdefault(unit, {})[legs, structure] = value
    return parts


def exchanges(process: Legs) -> bool:
    """Whether it is the process of an amplitude of exchange, which ends with the fields that are exchanged."""
    return len(process) > 4 and process[-1].name.endswith(_STAR)


def external(process: Legs) -> Legs:
    """Its legs, without any fields that are exchanged."""
    return process[:4] if exchanges(process) else process
