"""Which flavour components are independent. WCxf keeps the first ones in lexicographic order."""

from functools import lru_cache
from itertools import permutations

import sympy as sp

from ...operators.operator import Operator, vertex_of
from ...operators.vertex import Vertex, conjugate
from ...support import linear
from ...support.scalars import weighted

Flavours = tuple[int, ...]


def replacements(family: Operator, flavours: Flavours) -> list[Flavours]:
    """The earlier components that, with their conjugates, make up this one. Empty if it is independent."""
    lowest = tuple(sorted(flavours))
    if flavours == lowest:
        return []
    # Only the order of the flavours matters, so 2332 and 1331 behave like 1221.
    values = sorted(set(flavours))
    relations = _relations(family, tuple(values.index(each) + 1 for each in lowest))
    found = relations[tuple(values.index(each) + 1 for each in flavours)]
    return [tuple(values[each - 1] for each in other) for other in found]


@lru_cache(maxsize=512)
def _relations(family: Operator, lowest: Flavours) -> dict[Flavours, list[Flavours]]:
    orders = sorted(set(permutations(lowest)))
    # Each component enters the Lagrangian with a real and an imaginary coefficient.
    vectors = []
    for order in orders:
        vertex = vertex_of(family[order])
        mirror = conjugate(vertex) if family.hermitian else {}
        vectors += [_flat(weighted([(unit, vertex), (unit.conjugate(), mirror)])) for unit in (sp.S.One, sp.I)]
    keys = {key: None for vector in vectors for key in vector}
    pivots = linear.echelon(linear.from_rows(vectors, keys).transpose())
    return {
        order: [] if 2 * k in pivots else sorted({orders[pivot // 2] for pivot, row in pivots.items() if row[2 * k]})
        for k, order in enumerate(orders)
    }


def _flat(vertex: Vertex) -> dict[object, object]:
    return {(unit, key): value for unit, vector in vertex.items() for key, value in vector.items()}
