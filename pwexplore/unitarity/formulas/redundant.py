"""Which conditions repeat, and which follow from the others.

A symbol counts as free for each power of s here, so whatever is shown holds at every energy. A condition follows from
others if a quadratic form above its strength lies below an average of forms that those keep under 1 (the S-procedure).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...support.linear import Floats
from ...support.progress import track
from ...support.solvers.conic import lightest_cover
from .boxes import in_box
from .conditions import Condition, Sizes, is_real_group, sample, typical_sizes
from .polynomials import Points, Polynomial, Variable

_SAMPLES = 300
_LARGEST_PROOF = 20  # real parameters
_SLACK = 1e-7


@dataclass(eq=False)
class Repeats:
    """Conditions that are one and the same inequality."""

    members: list[Condition]
    spectrum: Floats  # at a few points, in units of the strength at the first
    strengths: Floats  # at all points
    binding: bool = True
    wins: int = 0  # the number of points at which it is the strongest
    twin: "Repeats | None" = field(default=None, repr=False)  # the same root with the other sign


def merged(found: Sequence[Condition], points: Points) -> list[Repeats]:
    """Conditions whose eigenvalues agree at the first points, which must be generic ones."""
    groups: list[Repeats] = []
    for condition in track("Merging repeats", found):
        values = condition.strengths(points)
        spectrum = values[:4] / values[0, -1]
        same = (each for each in groups if abs(each.strengths[0] / values[0, -1] - 1) < 1e-9)
        if group := next((each for each in same if _same_shape(each.spectrum, spectrum)), None):
            group.members.append(condition)
        else:
            groups.append(Repeats([condition], spectrum, values[:, -1]))
    return groups


def _same_shape(a: Floats, b: Floats) -> bool:
    """Whether two spectra hold the same values, however often, apart from zero."""
    close = np.isclose(a[:, :, None], b[:, None, :], rtol=1e-9, atol=1e-12)
    return bool((close.any(axis=2) | (a < 1e-12)).all() and (close.any(axis=1) | (b < 1e-12)).all())


def ranked(found: Sequence[Condition]) -> list[Repeats]:
    """The different inequalities: the binding ones first, and of those the ones that are most often the strongest."""
    if not found:
        return []
    sizes = typical_sizes(found)
    groups = merged(found, sample(sizes, _SAMPLES, _SAMPLES // 3))
    table = np.array([each.strengths for each in groups])
    alone = (table > table.max(axis=0) * (1 - 1e-6)).sum(axis=0) == 1
    for group, wins in zip(groups, np.bincount(table.argmax(axis=0)[alone], minlength=len(groups)), strict=True):
        group.wins = int(wins)
    owner = {(id(c.matrix), c.root): group for group in groups for c in group.members}
    for group in groups:
        if (root := group.members[0].root) and root.radicand:
            group.twin = owner.get((id(group.members[0].matrix), root._replace(sign=-root.sign)))

    forms = _Forms(sizes)
    doubtful = sorted((each for each in groups if not each.wins), key=lambda each: each.strengths.mean())
    for group in track("Finding the binding ones", doubtful):
        others = [each for each in groups if each.binding and each is not group]
        usable = [each.members[0] for each in others if each.twin is None or each.twin in others]
        own = group.members[0]
        group.binding = not (
            _is_weaker_copy(group, others)
            or (_follows(own, [each for each in usable if each.linear], forms) if own.linear else in_box(own, usable))
        )
    return sorted(groups, key=lambda each: (not each.binding, -max(each.wins, each.twin.wins if each.twin else 0)))


def _is_weaker_copy(group: Repeats, others: list[Repeats]) -> bool:
    def is_stronger(other: Repeats) -> bool:
        return other.strengths[0] > group.strengths[0] and abs(other.spectrum[1, -1] / group.spectrum[1, -1] - 1) < 1e-9

    return any(_same_shape(each.spectrum, group.spectrum) for each in others if is_stronger(each))


class _Forms:
    """Quadratic forms, as symmetric matrices in the real and imaginary parts of the variables."""

    def __init__(self, sizes: Sizes) -> None:
        self._vectors: dict[Variable, np.ndarray] = {}
        units = iter(np.eye(sum(1 if is_real_group(each) else 2 for each in sizes)))
        for group in sizes:
            vector = next(units) + (0j if is_real_group(group) else 1j * next(units))
            for variable, size in group.items():
                self._vectors[variable], self._vectors[variable.conjugate] = size * vector, size * vector.conj()

    def support(self, condition: Condition) -> set[int]:
        return {int(k) for each in condition.variables for k in np.flatnonzero(self._vectors[each])}

    def _of(self, poly: Polynomial, kept: list[int]) -> Floats:
        """A real quadratic polynomial, or the squared size of a linear one."""
        if not poly:
            return np.zeros((len(kept), len(kept)))
        factors = np.array([float(each.factor) * (1j if each.imaginary else 1) for each in poly])
        left = factors[:, None] * np.array([self._vectors[each.variables[0]][kept] for each in poly])
        if len(poly[0].variables) == 1:
            return np.outer(left.sum(axis=0), left.sum(axis=0).conj()).real
        form = (left.T @ np.array([self._vectors[each.variables[1]][kept] for each in poly])).real
        return (form + form.T) / 2

    def _diagonal(self, condition: Condition, kept: list[int]) -> list[Floats]:
        """The diagonal of T†T."""
        entries, weights = condition.matrix.entries, [float(each) for each in condition.matrix.weights]
        if not condition.matrix.signed:
            return [weight * self._of(entries[a][a], kept) for a, weight in enumerate(weights)]
        return [
            weight * np.tensordot(weights, [self._of(entry, kept) for entry in row], 1)
            for row, weight in zip(entries, weights, strict=True)
        ]

    def above(self, condition: Condition, kept: list[int]) -> Floats:
        """A form that is never below the strength: the sum over the eigenvalues of its factor."""
        root = condition.root
        if root is None:
            return np.sum(self._diagonal(condition, kept), axis=0)
        if not root.radicand:
            return self._of(root.centre, kept)
        if not condition.matrix.signed:
            return 2 * self._of(root.centre, kept)
        return (2 if root.centre else 1) * (self._of(root.centre, kept) + self._of(root.radicand, kept))

    def below(self, condition: Condition, kept: list[int]) -> list[Floats]:
        """Forms that stay under 1 where the condition and its twin hold."""
        if condition.root and not condition.root.radicand:
            return [self._of(condition.root.centre, kept)]
        return self._diagonal(condition, kept) if condition.whole else []


def _follows(doubtful: Condition, usable: list[Condition], forms: _Forms) -> bool:
    own = forms.support(doubtful)
    supports = {each: found for each in usable if (found := forms.support(each)) & own}
    wider = own.union(*supports.values())
    kept = sorted(wider if len(wider) <= _LARGEST_PROOF else own)
    covers = []
    for condition, support in supports.items():
        places = [*kept, *sorted(support - set(kept))]
        covers += [_least_over_rest(each, len(kept)) for each in forms.below(condition, places)]
    if not covers:
        return False
    target = forms.above(doubtful, kept)
    if len(kept) > _LARGEST_PROOF:
        return any(np.linalg.eigvalsh(each - target)[0] > -_SLACK * target.max() for each in covers)
    return lightest_cover(target, covers) <= 1 + _SLACK


def _least_over_rest(form: Floats, count: int) -> Floats:
    """The minimum of a form over all but its first `count` parameters."""
    if count == len(form):
        return form
    across = form[count:, :count]
    return form[:count, :count] - across.T @ np.linalg.lstsq(form[count:, count:], across, rcond=1e-13)[0]
