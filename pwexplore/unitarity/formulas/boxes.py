"""Which conditions follow from the others, where T holds products of two symbols.

A condition such as 3 |y|² + |z|² ≤ 8π keeps each of its symbols in a box. Another follows from it if it holds with
every symbol at its largest size, and with every term of one sign.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ...support.scalars import ONE
from .conditions import Condition
from .polynomials import Polynomial, Variable

Box = dict[Variable, float]  # the largest size of some variables without a bar


def _box_of(conditions: Iterable[Condition]) -> Box:
    box: Box = {}
    for condition in conditions:
        for form, weight in _at_most_one(condition):
            squares = _sum_of_squares(form)
            for variable, factor in squares.items():
                box[variable] = min(box.get(variable, np.inf), (weight * factor) ** -0.5)
    return box


def _at_most_one(condition: Condition) -> Iterator[tuple[Polynomial, float]]:
    """Polynomials whose size, times a weight, it keeps under 1."""
    matrix, root = condition.matrix, condition.root
    if matrix.signed and root and not root.radicand:
        yield root.centre, 1.0
    elif matrix.signed and condition.whole:
        yield from ((matrix.entries[a][a], float(weight)) for a, weight in enumerate(matrix.weights))


def _sum_of_squares(form: Polynomial) -> dict[Variable, float]:
    """The factor of each |y|², if the polynomial holds nothing else, has one sign, and knows no energy."""
    squares: dict[Variable, float] = {}
    for factor, imaginary, variables in form:
        bare = [each for each in variables if each.bare]
        constant = [each for each in variables if not each.bare]
        if imaginary or len(bare) != 2 or bare[0] != bare[1].conjugate or constant[0].power:
            return {}
        if (factor > 0) != (form[0].factor > 0):
            return {}
        squares[bare[0].plain] = squares.get(bare[0].plain, 0) + abs(float(factor)) * constant[0].scale_at(1)
    return squares


def in_box(condition: Condition, others: Iterable[Condition]) -> bool:
    """Whether it holds throughout the box that the others keep, each together with its twin."""
    box = _box_of(others)

    def size(variable: Variable) -> float:
        if variable.symbol == ONE and not variable.power:
            return variable.scale_at(1)
        return box.get(variable.plain, np.inf)

    def largest(poly: Polynomial) -> float:
        return sum(abs(float(each.factor)) * float(np.prod([size(x) for x in each.variables])) for each in poly)

    if condition.root:
        return largest(condition.root.centre) + largest(condition.root.radicand) ** 0.5 <= 1
    scales = np.sqrt([float(each) for each in condition.matrix.weights])
    entries = np.array([[largest(each) for each in row] for row in condition.matrix.entries]) * np.outer(scales, scales)
    return bool(np.isfinite(entries).all() and np.linalg.norm(entries, 2) <= 1)
