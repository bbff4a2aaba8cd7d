"""The 2 → 2 amplitudes of exchange: every tree diagram but those with two gauge vertices.

They are linear in the products of two coefficients. Each has the form of a vertex, with two differences: it is a
numerator over s t u, and its process lists, after the four legs, the fields that are exchanged.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import product

import sympy as sp

from ...support.errors import InputError
from ...support.limits import check
from ...support.progress import track
from ...support.scalars import ONE, weighted
from ..fields import STANDARD_MODEL, Field
from ..states import Legs, Multiplet
from ..vertex import Vertex
from .currents import gauge_currents
from .diagrams import Current, Currents, currents_of, diagrams
from .parts import GaugeCoupling, VertexParts, field_name, off_shell, parts_of

Positions = tuple[int, ...]  # of the one or two vertices whose coefficients multiply an amplitude
_Pieces = Iterator[tuple[Positions, sp.Expr, Vertex]]


def tree_amplitudes(vertices: Sequence[Vertex], fields: Collection[Field]) -> dict[Positions, Vertex]:
    """The contact of each vertex, and what each two exchange. Gauge bosons reach `fields` and the Standard Model."""
    parts = [parts_of(each) for each in vertices]
    currents = [currents_of(each.currents) for each in parts]
    known = {each.name: each for each in (*STANDARD_MODEL, *sorted(fields, key=lambda each: each.name))}
    pieces = defaultdict(list)
    for positions, number, vertex in (*_between_terms(currents), *_with_gauge_vertex(parts, currents, known)):
        pieces[tuple(sorted(positions))].append((number, vertex))
    found = {(k,): each.contact for k, each in enumerate(parts)} | {key: weighted(own) for key, own in pieces.items()}
    return {positions: vertex for positions, vertex in found.items() if vertex}


def _between_terms(currents: Sequence[Currents]) -> _Pieces:
    holders: dict[Multiplet, list[int]] = defaultdict(list)
    for position, own in enumerate(currents):
        for line in own:
            holders[line].append(position)
    joints = [
        (line, a, b)
        for line in holders
        for a, b in product(holders[line], holders.get(line.conjugate, []))
        if (line, a) <= (line.conjugate, b)
    ]
    work = sum(len(currents[a][line]) * len(currents[b][line.conjugate]) for line, a, b in joints)
    check("terms", 5 * work, "The work for all exchange diagrams")
    for line, a, b in track("Joining three-field vertices", joints):
        vertex = diagrams(product(currents[a][line], currents[b][line.conjugate]))
        twice_counted = (line, a) == (line.conjugate, b)
        yield (a, b), sp.S.Half if twice_counted else ONE, _exchanging(vertex, line)


def _with_gauge_vertex(parts: Sequence[VertexParts], currents: Sequence[Currents], known: dict[str, Field]) -> _Pieces:
    scattering = [k for k, each in enumerate(parts) if each.currents or each.radiation]
    for (a, given), b in product(enumerate(parts), scattering):
        for coupling, value in given.couplings.items():
            _check_fields(coupling, known.values())
            yield (a, b), value, _radiating(parts[b].radiation.get(coupling, {}), coupling, known)
            line = off_shell(coupling.boson.multiplets(False)[0])
            if line in currents[b]:
                pairs = product(currents[b][line], _matter_currents(coupling, line, known.values()))
                yield (a, b), value, _exchanging(diagrams(pairs), line)


def _check_fields(coupling: GaugeCoupling, fields: Collection[Field]) -> None:
    for field in filter(coupling.is_broken_by, fields):
        raise InputError(
            f"{field.name} is a massless vector that is charged under {coupling.name}, so its amplitudes would depend "
            f"on its gauge. Leave {coupling.name} out, or the terms with {field.name}."
        )


def _matter_currents(coupling: GaugeCoupling, line: Multiplet, fields: Collection[Field]) -> Iterator[Current]:
    """The pairs that an off-shell gauge boson makes. Those of gauge bosons are radiation."""
    for field in fields:
        flavours = range(1, field.flavours + 1) if field.flavours > 1 else [0]
        for flavour in flavours if field != coupling.boson else []:
            yield from gauge_currents(field, flavour, coupling).get(line, [])


def _exchanging(vertex: Vertex, line: Multiplet) -> Vertex:
    lines = (_as_line(line),)
    return {unit: {(legs + lines, key): x for (legs, key), x in vector.items()} for unit, vector in vertex.items()}


def _radiating(vertex: Vertex, coupling: GaugeCoupling, known: dict[str, Field]) -> Vertex:
    """Only the sum of these diagrams is gauge invariant, so it names every field that can emit the boson."""

    def lines(legs: Legs) -> Legs:
        others = list(legs)
        others.remove(next(leg for leg in legs if leg.name == coupling.boson.name))
        return tuple(sorted({_as_line(leg) for leg in others if coupling.acts_on(known[leg.name])}))

    return {
        unit: {(legs + lines(legs), key): x for (legs, key), x in vector.items()} for unit, vector in vertex.items()
    }


def _as_line(particle: Multiplet) -> Multiplet:
    """A line has no direction and no helicity."""
    return off_shell(Multiplet(0, field_name(particle), flavour=particle.flavour))
