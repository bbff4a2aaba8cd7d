"""The cone of some vertices, each of which a real parameter multiplies."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..operators.states import Legs
from ..operators.vertex import Vertex
from ..support.errors import InputError
from ..support.linear import Floats
from ..support.progress import muted, report, track
from ..support.scalars import to_sympy
from .crossing import crossed_programme, species
from .faces import equations, reduced
from .formulas.conditions import LARGEST_BLOCK, ConeCondition, Formulas, formulas, primitive, without_redundant
from .formulas.evaluation import Evaluator, is_linear
from .forward import forward_parts
from .lifted import Lifted
from .membership import Membership
from .programme import ConeProgramme, Species, SpeciesPairs
from .symmetry import real_part, split, symmetric

_MOST_CURVED = 12  # conditions from one or two species, in a list that is not complete
_MOST_UNKNOWNS = 200  # in a programme whose formulas are sought as a whole
_ON_BOUNDARY = 1e-3  # in units of the sizes of the parameters. A chord of a curved face is only near it
_CHECKS = 3  # rays along which formulas are compared with the solver
_MANY_POINTS = 300  # for which finding the simple conditions first saves time


class ForwardCone:
    """Points are rows with one real number for each vertex. In formulas, `symbols` stand for those."""

    def __init__(self, vertices: Sequence[Vertex]) -> None:
        self.symbols = sp.symbols(f"p:{len(vertices)}", real=True)
        self._parts = forward_parts(vertices)
        self.free = sorted(set(range(len(vertices))) - {each.vertex for each in self._parts})
        self.adds_reverse = any(each.completed for each in self._parts)
        self._coordinates = [each.unit * self.symbols[each.vertex] for each in self._parts]
        self.spread = np.zeros((len(vertices), len(self._parts)))  # from parameters to the programme's c
        for k, each in enumerate(self._parts):
            self.spread[each.vertex, k] = float(each.unit)
        self._cells = {element.cell for each in self._parts for element in (*each.hermitian, *each.rest)}
        self._tests: dict[frozenset[Legs], Membership] = {}
        self._simple: dict[frozenset[Legs], list[ConeCondition]] = {}
        self._whole = self._test(frozenset(self._cells))

    def _test(self, cells: frozenset[Legs]) -> Membership:
        if cells not in self._tests:
            programme, own_cells = crossed_programme(self._parts, cells)
            self._tests[cells] = Membership(split(programme), own_cells)
        return self._tests[cells]

    @cached_property
    def programme(self) -> ConeProgramme:
        """The smallest one for this cone. It has an inside, among the points that obey its equations."""
        return _smallest(self._whole.programme)

    @cached_property
    def _own_formulas(self) -> Formulas:
        found = self._eliminated()
        kept = self._without_round_off(found.conditions)
        complete = found.complete and len(kept) == len(found.conditions)
        if len(self.symbols) - len(self.free) == 1 and not (complete and all(is_linear(each.value) for each in kept)):
            return Formulas(self._signs(), complete=True)
        if complete:
            self._check(kept, complete=True)
        return Formulas(kept, complete)

    def _eliminated(self) -> Formulas:
        if self._whole.programme.unknowns > _MOST_UNKNOWNS:
            return Formulas([], complete=False)
        equal = self._equations(self.programme)
        if _largest_block(self.programme) > LARGEST_BLOCK:
            return Formulas(equal, complete=False)
        found = formulas(self.programme, self._coordinates, only_complete=True)
        if not found.complete:
            return Formulas(equal, complete=False)
        return Formulas(_tidied(found.conditions) + equal, complete=True)

    def _signs(self) -> list[ConeCondition]:
        """For a cone of one parameter, in which only its sign matters."""
        axis = np.eye(1, len(self.symbols), self._parts[0].vertex)[0]
        return [self._breach(point) for point in (-axis, axis) if not self.holds(point)]

    def _without_round_off(self, conditions: list[ConeCondition]) -> list[ConeCondition]:
        """Without those that a vertex breaks only by the last digits of its values.

        A completion often lies on a face, and floats put it to either side. An exact formula cannot tell, since the
        terms that cancel are one number in it. The solver's test of the same species allows for round-off.
        """
        rounded = np.eye(len(self.symbols))[sorted({each.vertex for each in self._parts if each.is_rounded})]
        if not len(rounded):
            return conditions
        points = np.vstack([rounded, -rounded])

        @cache
        def passes(names: frozenset[Species], k: int) -> bool:
            cells = frozenset(cell for cell in self._cells if names.issuperset(map(species, cell)))
            return self._test(cells).holds(points[k] @ self.spread)

        holds = Evaluator([each.value for each in conditions], self.symbols).hold(points)
        return [
            each
            for each, own in zip(conditions, holds, strict=True)
            if not any(passes(frozenset().union(*each.pairs), k) for k in np.flatnonzero(~own))
        ]

    @property
    def complete(self) -> bool:
        """Whether the `conditions` alone give the cone."""
        return self._own_formulas.complete

    @cached_property
    def conditions(self) -> list[ConeCondition]:
        """All that hold for the whole, and otherwise also those from one or two species at a time."""
        if self.complete:
            return self._own_formulas.conditions
        found = list(self._own_formulas.conditions)
        for cells in track("Finding simple conditions", list(self._sectors())):
            with muted():
                found += self._of_sector(cells)
        conditions = _tidied(without_redundant(_tidied(found)))
        self._check(conditions, complete=False)
        return conditions

    def _sectors(self) -> Iterator[frozenset[Legs]]:
        """The cells of each species alone, those where two only pass each other, and then all those of two."""
        elastic, whole = defaultdict(set), defaultdict(set)
        for cell in self._cells:
            names = list(map(species, cell))
            if len(set(names)) <= 2:
                whole[frozenset(names)].add(cell)
            if names[:2] == names[2:]:
                elastic[frozenset(names)].add(cell)
        order = sorted(whole, key=lambda names: (len(names), sorted(names)))
        yield from (frozenset(elastic[names]) for names in order if elastic[names])
        for both in order:
            if whole[both] != elastic[both]:
                yield frozenset(whole[both].union(*(elastic[frozenset([name])] for name in both)))

    def _of_sector(self, cells: frozenset[Legs]) -> list[ConeCondition]:
        if cells in self._simple:
            return self._simple[cells]
        programme = _smallest(self._test(cells).programme)
        found = formulas(programme, self._coordinates)
        flat = [each for each in found.conditions if is_linear(each.value)]
        curved = [each for each in found.conditions if not is_linear(each.value)]
        if not found.complete and _only_pass(cells):
            real = formulas(_smallest(real_part(programme)), self._coordinates).conditions
            flat += [each for each in real if is_linear(each.value)]
        listed = _tidied(flat + (curved if len(curved) <= _MOST_CURVED else [])) + self._equations(programme)
        self._simple[cells] = self._without_round_off(listed)
        return self._simple[cells]

    def _equations(self, programme: ConeProgramme) -> list[ConeCondition]:
        """Each is listed with both signs."""
        found = []
        for row in equations(programme).tolist():
            used = [each for each, x in zip(self._parts, row, strict=True) if x]
            cells = (element.cell for each in used for element in (*each.hermitian, *each.rest))
            pairs = frozenset(tuple(sorted(map(species, cell[2:]))) for cell in cells)
            found += [primitive(self._linear([sign * x for x in row], pairs)) for sign in (1, -1)]
        return found

    def _linear(self, factors: Sequence[object], pairs: SpeciesPairs) -> ConeCondition:
        return ConeCondition(sp.Add(*(to_sympy(x) * c for x, c in zip(factors, self._coordinates, strict=True))), pairs)

    def _check(self, conditions: list[ConeCondition], complete: bool) -> None:
        """Compare formulas with the solver on the whole programme, on both sides of the boundary that they give."""
        inside, span = self.lifted.inside, self.lifted.span
        if not inside.any():
            return
        evaluator = Evaluator([each.value for each in conditions], self.symbols)
        chance = np.random.default_rng(0)
        rays = chance.normal(size=(_CHECKS, len(span))) @ span / np.sqrt(len(span)) - inside
        steps = np.append(0, 1.01 ** np.arange(-1600, 400))
        for ray in rays:
            points = self.lifted.settled(inside + steps[:, None] * ray)
            holds = evaluator.all_hold(points)
            edge = int(holds.argmin())
            if not holds.all() and (
                self.holds(points[min(edge + 1, len(steps) - 1) if edge else 0])
                or (complete and edge and not self.holds(points[max(edge - 2, 0)]))
            ):
                raise InputError("The formulas for this cone failed their check. Please report it, with the terms.")

    @cached_property
    def lifted(self) -> Lifted:
        return Lifted(self.programme, self.spread)

    def holds(self, point: Floats) -> bool:
        """For one point, by the solver."""
        return self._whole.holds(point @ self.spread)

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        points = self._scaled(points)
        inside: NDArray[np.bool_] = np.ones(len(points), dtype=bool)
        if self.complete or len(points) >= _MANY_POINTS:
            inside = self._evaluator.all_hold(points)
        if not self.complete:
            for done, k in enumerate(undecided := np.flatnonzero(inside)):
                report("Testing positivity", done / len(undecided))
                inside[k] = self.holds(points[k])
        return inside

    def violated(self, point: Floats) -> ConeCondition | None:
        """A linear condition that the point breaks, from as few species as we can find."""
        if self.contains(point[None])[0]:
            return None
        point = self._scaled(point[None])[0]
        return self._broken(self._own_formulas.conditions, point) or self._breach(point)

    def _breach(self, point: Floats) -> ConeCondition:
        c = point @ self.spread
        for cells in (*self._sectors(), frozenset(self._cells)):
            if not self._test(cells).holds(c):
                if _only_pass(cells) and (found := self._broken(self._of_sector(cells), point)):
                    return found
                if breach := self._test(cells).breach(c):
                    return primitive(self._linear(*breach))
        raise InputError("The point is outside the cone by too little to prove it.")

    def is_equation(self, condition: ConeCondition) -> bool:
        """Whether it is known to hold with the other sign too."""
        return any(each.value == -condition.value for each in self._own_formulas.conditions)

    def tight(self, point: Floats, sizes: Floats) -> ConeCondition | None:
        """A listed condition on whose boundary a point lies. `sizes` are typical ones for the parameters."""
        position = self._evaluator.nearest(point, sizes, _ON_BOUNDARY)
        return None if position is None else self.conditions[position]

    def _broken(self, conditions: list[ConeCondition], point: Floats) -> ConeCondition | None:
        flat = [each for each in conditions if is_linear(each.value)]
        holds = Evaluator([each.value for each in flat], self.symbols).hold(point[None])[:, 0]
        return None if holds.all() else flat[int(holds.argmin())]

    def _scaled(self, points: Floats) -> Floats:
        """By powers of two, which are exact, so that no product of parameters leaves the range of floating point."""
        points = np.where(self.spread.any(axis=1), points, 0)
        exponents = np.frexp(abs(points).max(axis=1, keepdims=True, initial=0))[1]
        return np.ldexp(points, np.where(abs(exponents) > 100, -exponents, 0))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator([each.value for each in self.conditions], self.symbols)


def _smallest(programme: ConeProgramme) -> ConeProgramme:
    return split(reduced(symmetric(split(reduced(programme)))))


def _only_pass(cells: frozenset[Legs]) -> bool:
    """Whether they hold two species at most, and each keeps its direction."""
    kinds = {frozenset(map(species, cell)) for cell in cells}
    return len(kinds) == 1 and all(list(map(species, cell[:2])) == list(map(species, cell[2:])) for cell in cells)


def _largest_block(programme: ConeProgramme) -> int:
    return max((block.size for block in programme.blocks), default=0)


def _tidied(conditions: list[ConeCondition]) -> list[ConeCondition]:
    """The linear ones first, and of those the shortest."""
    found: dict[sp.Expr, ConeCondition] = {}
    for each in sorted(map(primitive, conditions), key=lambda each: len(each.pairs)):
        if each.value:
            found.setdefault(each.value, each)
    return sorted(found.values(), key=lambda each: (not is_linear(each.value), sorted(each.pairs), _order(each.value)))


def _order(value: sp.Expr) -> tuple[object, ...]:
    return len(sp.Add.make_args(value)), sp.default_sort_key(value)
