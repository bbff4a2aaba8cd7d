"""T as a function of a model's parameters, where it is linear in them and in some of their products."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...coefficients.models.model import Model
from ...operators.exchange.amplitudes import Positions
from ...operators.exchange.parts import parts_of
from ...operators.vertex import Vertex
from ...support.linear import Floats
from ...support.scalars import ONE, weighted
from ..allowed.family import Family
from ..matrix.blocks import Block, blocks
from .tree import tree_of


class TreeFamily(Family):
    """Its `columns` are the parameters and the fixed part, as with contacts, and then products of two parameters."""

    def _derive(self) -> tuple[list[Vertex], list[Block], list[str]]:
        model, count = self.model, len(self.model.vertices)
        tree = tree_of([*model.vertices, model.fixed], range(count), model.terms, model.options.states)
        # The fixed part is the vertex after the parameters, and its coefficient is 1.
        merged: dict[Positions, list[Vertex]] = defaultdict(list, {(k,): [] for k in range(count + 1)})
        for positions, vertex in tree.amplitudes.items():
            merged[tuple(k for k in positions if k != count) or (count,)].append(vertex)
        self._products = list(merged)[count + 1 :]
        vertices = [weighted((ONE, each) for each in own) for own in merged.values()]
        return vertices, blocks(tree.t, vertices), tree.notes

    @property
    def monomials(self) -> list[Positions]:
        return [*super().monomials, *self._products]

    def columns(self, points: Floats) -> Floats:
        linear = super().columns(points)
        return np.vstack([linear, *(linear[a] * linear[b] for a, b in self._products)])


def family_of(model: Model) -> Family:
    return TreeFamily(model) if model.exchanges else Family(model)


def is_curved(family: Family) -> bool:
    """Whether T holds a product of two parameters. If not, the allowed set is convex."""
    return len(family.monomials[-1]) > 1


def exchanging(model: Model) -> list[int]:
    """The positions of the unknowns that stand on a three-field term or a gauge coupling."""
    pairs = zip(model.parameters, model.vertices, strict=True) if model.exchanges else ()
    return sorted({parameter.unknown for parameter, vertex in pairs if parts_of(vertex).contact != vertex})


def only(model: Model, positions: Collection[int]) -> Model:
    """The model in which all other unknowns keep their places, and stand on nothing."""
    pairs = zip(model.parameters, model.vertices, strict=True)
    return replace(model, vertices=[vertex if parameter.unknown in positions else {} for parameter, vertex in pairs])
