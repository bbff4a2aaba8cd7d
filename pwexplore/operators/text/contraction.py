"""The indices that operator text leaves out.

A conjugate contracts with the next plain field of its representation, through any tau[A] or T[A] between them.
Parentheses are closed first. Two fields that are left over at the end have only each other. Anything else is refused.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

from ...support.errors import InputError
from ..fields import Field, field_named
from ..gauge.groups import Rep
from .indices import COLOUR, FLAVOUR, GAUGE, GLUON, ISOSPIN, WEAK, slots
from .syntax import Derivative, Factors, Node, OperatorTree, Parentheses, Power, Sum, Word, mapped, walk
from .writing import as_text

CONJUGATE, PLAIN, MATRIX, REAL = "conjugate", "plain", "matrix", "real"
_LETTERS = {ISOSPIN: "ijkmn", COLOUR: "abc", WEAK: "IJK", GLUON: "ABE", FLAVOUR: "prst"}


class End(NamedTuple):
    """Omitted indices that have no partner yet."""

    role: str  # for a flavour, the name of its field
    rep: Rep | None  # None for a flavour
    names: tuple[str, ...]

    @property
    def sort(self) -> tuple[int, int] | None:
        """Only ends of one sort can meet."""
        return self.rep and (self.rep.n, abs(self.rep.rank))


def with_indices(tree: OperatorTree, fields: Mapping[str, Field]) -> OperatorTree:
    reader = _Reader(tree.body, fields)
    body, ends = reader.visit(tree.body)
    left = [end for end in reader.close(ends) if end.rep]
    result = replace(tree, body=reader.named(body))
    if left:
        raise InputError(
            "Some omitted gauge indices have no partner, so their contraction is ambiguous or not invariant. "
            f"Start from {as_text(result)}, and join each index to another, with eps[i,j] between like doublets."
        )
    if reader.ambiguous:
        raise InputError(f"The contraction of the omitted indices is ambiguous. Write them, as in {as_text(result)}.")
    return result


class _Reader:
    """Gives each omitted index a placeholder, joins the placeholders, and then finds letters for them."""

    def __init__(self, body: Node, fields: Mapping[str, Field]) -> None:
        self.ambiguous = False
        self._fields = fields
        self._kinds: dict[str, str] = {}
        self._same: dict[str, str] = {}
        self._letters: dict[str, str] = {}
        self._backwards: list[set[End]] = []  # a plain field and then a conjugate, alone in their parentheses
        indexed = (each for each in walk(body) if isinstance(each, Word | Derivative))
        self._taken = {index.strip("()") for each in indexed for index in each.indices}

    def visit(self, node: Node) -> tuple[Node, list[End]]:
        if isinstance(node, Word):
            return self._symbol(node)
        found: list[list[End]] = []

        def child(each: Node) -> Node:
            new, ends = self.visit(each)
            found.append(ends)
            return new

        node = mapped(node, child)
        if isinstance(node, Sum):
            return node, self._shared(found)
        ends = list(chain(*found))
        if isinstance(node, Factors):
            return node, self._joined(ends)
        if isinstance(node, Power) and node.exponent != 1 and (ends := self.close(ends)):
            if any(end.rep is None for end in ends):
                raise InputError("A fermion within a power needs its flavour, as in e[1].")
            self.ambiguous = True
        return node, ends

    def close(self, ends: list[End]) -> list[End]:
        """Join what has only one possible partner, where nothing further can come."""
        left = []
        for sort, same in _by_sort(ends).items():
            a, b = same[0], same[-1]
            if sort and len(same) == 2 and a.rep and a.rep.conjugate == b.rep and MATRIX not in (a.role, b.role):
                self._join(a.names, b.names)
            else:
                left += same
        return left

    def _symbol(self, node: Word) -> tuple[Node, list[End]]:
        if node.name in ("tau", "T") and len(node.indices) == 1:
            n = 2 if node.name == "tau" else 3
            names = self._new(GAUGE[n][0]), self._new(GAUGE[n][0])
            return replace(node, indices=node.indices + names), [End(MATRIX, Rep(n, 1), names)]
        field = field_named(node.name, self._fields)
        if field is None:
            return node, []
        bar, kinds = node.name.endswith("bar"), slots(field)
        tilde = node.name.removesuffix("bar").endswith("tilde") and field.kind == "scalar" and field.su2 == 2
        gauge = [kind for kind in kinds if kind in (ISOSPIN, WEAK, COLOUR, GLUON)]
        indices, ends = node.indices, []
        if FLAVOUR in kinds and len(indices) == len(kinds) - len(gauge) - 1:
            indices += (self._new(FLAVOUR),)
            ends.append(End(node.name, None, indices[-1:]))
        if gauge and len(indices) == len(kinds) - len(gauge):
            added = tuple(map(self._new, gauge))
            indices = added + indices
            for rep in (each for each in field.reps if each.size > 1):
                own = tuple(name for name in added if self._kinds[name] in GAUGE[rep.n])
                # The tilde conjugates the colour of a doublet, and its eps turns the isospin back.
                conjugate = bar != (tilde and rep.n == 3)
                role = REAL if field.real and rep.adjoint else CONJUGATE if conjugate else PLAIN
                ends.append(End(role, rep.conjugate if conjugate else rep, own))
        if tilde and indices:
            inner = self._new(ISOSPIN)
            plain = Word(field.name if bar else field.name + "bar", (inner, *indices[1:]))
            return Parentheses(Factors((Word("eps", (indices[0], inner)), plain))), ends
        return replace(node, indices=indices), ends

    def _joined(self, ends: list[End]) -> list[End]:
        """The ends of a product that stay open."""
        left = _by_sort(ends)
        for sort, same in left.items():
            if sort and [end.role for end in same] == [REAL, REAL]:
                self._join(*(end.names for end in left[sort]))
                left[sort] = []
            elif sort:
                self.ambiguous |= any(pair < set(same) for pair in self._backwards)
                left[sort] = self._chains(same)
                if [end.role for end in same] == [PLAIN, CONJUGATE]:
                    self._backwards.append(set(same))
        return [end for end in ends if end in left[end.sort]]

    def _chains(self, ends: list[End]) -> list[End]:
        """Join each conjugate to the next plain field, through the matrices between them."""
        left: list[End] = []
        for end in ends:
            start = max((k for k, each in enumerate(left) if each.role != MATRIX), default=len(left))
            line = [*left[start:], end]
            if not _is_chain(line):
                left.append(end)
                continue
            self.ambiguous |= any(each.role == CONJUGATE for each in left[:start])
            names, size = [name for each in line for name in each.names], len(end.names)
            for k in range(0, len(names), 2 * size):
                self._join(names[k : k + size], names[k + size : k + 2 * size])
            del left[start:]
        return left

    def _shared(self, terms: list[list[End]]) -> list[End]:
        """The ends of a sum, which its terms must have in common."""
        if len({tuple(end[:2] for end in ends) for ends in terms}) > 1:
            terms = [self.close(ends) for ends in terms]
        for ends in terms[1:]:
            if [end[:2] for end in ends] != [end[:2] for end in terms[0]]:
                raise InputError(
                    "The terms of a sum leave different indices open. Write their gauge and flavour indices."
                )
            for a, b in zip(terms[0], ends, strict=True):
                self._join(a.names, b.names)
        return terms[0]

    def _new(self, kind: str) -> str:
        name = f"?{len(self._kinds)}"
        self._kinds[name] = kind
        return name

    def _root(self, name: str) -> str:
        while name in self._same:
            name = self._same[name]
        return name

    def _join(self, first: Sequence[str], second: Sequence[str]) -> None:
        for a, b in zip(map(self._root, first), map(self._root, second), strict=True):
            if a != b:
                self._same[b] = a

    def named(self, node: Node) -> Node:
        if isinstance(node, Word):
            return replace(node, indices=tuple(map(self._letter, node.indices)))
        return mapped(node, self.named)

    def _letter(self, index: str) -> str:
        if index not in self._kinds:
            return index
        root = self._root(index)
        if root not in self._letters:
            self._letters[root] = next(each for each in _supply(self._kinds[root]) if each not in self._taken)
            self._taken.add(self._letters[root])
        return self._letters[root]


def _is_chain(line: list[End]) -> bool:
    first, last = line[0], line[-1]
    if (first.role, last.role) != (CONJUGATE, PLAIN) or not first.rep or first.rep.conjugate != last.rep:
        return False
    return len(line) == 2 or first.rep.rank < 0  # a matrix acts on a fundamental to its right


def _by_sort(ends: list[End]) -> dict[tuple[int, int] | None, list[End]]:
    result: dict[tuple[int, int] | None, list[End]] = {}
    for end in ends:
        result.setdefault(end.sort, []).append(end)
    return result


def _supply(kind: str) -> Iterator[str]:
    yield from _LETTERS[kind]
    yield from (f"{_LETTERS[kind][0]}{k}" for k in count(1))
