"""The partners of the indices that operator text leaves out.

A conjugate contracts with the next plain field of its representation, through any tau[A] or T[A] between them.
Parentheses are closed first. Two fields that are left over at the end have only each other. Anything else is refused,
and so is a contraction that reaches across another multiplet of its group, which may be meant as a matrix.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

from ....support.errors import Ambiguous, InputError
from ...fields import FieldsByName, field_named
from ...gauge.groups import Rep
from ..indices import COLOUR, FLAVOUR, GAUGE, GLUON, ISOSPIN, WEAK, slots
from ..tree import (
    OMITTED,
    Factors,
    Modulus,
    Node,
    Parentheses,
    Power,
    Sum,
    Word,
    index_counts,
    mapped,
)
from ..writing import node_text
from .conjugation import with_bar_turned

CONJUGATE, PLAIN, MATRIX, REAL = "conjugate", "plain", "matrix", "real"
_LETTERS = {ISOSPIN: "ijkmn", COLOUR: "abc", WEAK: "IJK", GLUON: "ABE", FLAVOUR: "prst"}
Sort = tuple[int, int]  # the n of SU(n), and the number of fundamental indices


class OpenEnd(NamedTuple):
    """Omitted indices that have no partner yet."""

    role: str  # for a flavour, the name of its field
    rep: Rep | None  # None for a flavour
    names: tuple[str, ...]
    place: int  # of its word, counted from the left

    @property
    def sort(self) -> Sort | None:
        """Only ends of one sort can meet."""
        return self.rep and (self.rep.n, abs(self.rep.rank))


class Contraction:
    """Gives each omitted index a placeholder, joins the placeholders, and then finds letters for them."""

    def __init__(self, body: Node, fields: FieldsByName) -> None:
        self.rivals: list[tuple[OpenEnd, OpenEnd]] = []  # a plain end, and a conjugate that it might have met instead
        self.crossed: set[OpenEnd] = set()
        self._fields = fields
        self._places = count()
        self._ends: list[OpenEnd] = []
        self._sealed: set[OpenEnd] = set()  # doublets and quarks that are contracted within parentheses
        self._turned: set[str] = set()  # the placeholders of real multiplets that get, or lose, a bar
        self._kinds: dict[str, str] = {}
        self._same: dict[str, str] = {}
        self._letters: dict[str, str] = {}
        self._backwards: list[list[OpenEnd]] = []  # a plain field and then a conjugate, alone in their parentheses
        self._taken = set(index_counts(body))

    def read(self, body: Node) -> tuple[Node, list[OpenEnd]]:
        """The body with placeholders, and the gauge ends that found no partner."""
        body, ends = self._visit(body)
        return body, [end for end in self._close(ends) if end.rep]

    def exchange(self, plain: OpenEnd, conjugate: OpenEnd) -> dict[str, str]:
        """The renaming that joins these two, and their former partners to each other."""
        size, root = len(plain.names), self._root(conjugate.names[0])
        partner = next(end for end in self._ends if end != conjugate and self._root(end.names[0]) == root)
        a, b = plain.names, partner.names[:size]
        return dict(zip(a + b, b + a, strict=True))

    def _visit(self, node: Node) -> tuple[Node, list[OpenEnd]]:
        if isinstance(node, Word):
            word, ends = self._word(node)
            self._ends += ends
            return word, ends
        found: list[list[OpenEnd]] = []
        earlier = len(self._ends)

        def child(each: Node) -> Node:
            new, ends = self._visit(each)
            found.append(ends)
            return new

        new = mapped(node, child)
        ends = self._shared(found) if isinstance(node, Sum) else list(chain(*found))
        if isinstance(node, Factors):
            ends = self._joined(ends)
        elif isinstance(node, Power) and node.exponent < 2 and isinstance(node.inside, Word) and ends:
            raise InputError(
                f"{node_text(node)} is ambiguous: a superscript digit is a power. Write a flavour as e[1]."
            )
        elif isinstance(node, Modulus) or (isinstance(node, Power) and node.exponent != 1):
            ends = self._under_power(node, ends)
        if isinstance(node, Parentheses | Power | Modulus):
            self._sealed |= {end for end in self._ends[earlier:] if end not in ends and end.sort and end.sort[1] == 1}
        return new, ends

    def _under_power(self, node: Power | Modulus, ends: list[OpenEnd]) -> list[OpenEnd]:
        """Nothing stays open. The indices of one field may join the two copies of a square."""
        if any(end.rep is None for end in ends):
            raise InputError("A fermion within a power needs its flavour, as in e[1].")
        ends = self._close(ends) if isinstance(node, Power) else ends
        real = all(end.rep and end.rep.conjugate == end.rep for end in ends)
        one_field = len({end.place for end in ends}) == 1 and ends[0].role != MATRIX
        if ends and not (one_field and node.exponent % 2 == 0 and (real or isinstance(node, Modulus))):
            error = Ambiguous if isinstance(node, Modulus) else InputError  # a power may have no reading at all
            raise error(
                f"The contraction of the omitted indices in {node_text(node)} is ambiguous. "
                "Write |H|^4 or (H† H)^2 for a multiplet, or each copy with its indices."
            )
        return []

    def _close(self, ends: list[OpenEnd]) -> list[OpenEnd]:
        """Join what has only one possible partner, where nothing further can come."""
        left = []
        for sort, same in _by_sort(ends).items():
            a, b = same[0], same[-1]
            if sort and len(same) == 2 and a.rep and a.rep.conjugate == b.rep and MATRIX not in (a.role, b.role):
                self._pair(a, b)
            else:
                left += same
        return left

    def _word(self, node: Word) -> tuple[Node, list[OpenEnd]]:
        place = next(self._places)
        field = field_named(node.name, self._fields)
        if node.name in ("tau", "T") and OMITTED in node.indices:
            n = 2 if node.name == "tau" else 3
            names = self._new(GAUGE[n][0]), self._new(GAUGE[n][0])
            return replace(node, indices=node.indices[:1] + names), [OpenEnd(MATRIX, Rep(n, 1), names, place)]
        if field is None or len(node.indices) != len(slots(field)):
            return node, []
        bar, kinds = node.name.endswith("bar"), slots(field)
        tilde = node.name.removesuffix("bar").endswith("tilde") and field.kind == "scalar" and field.su2 == 2
        indices = tuple(index or self._new(kind) for index, kind in zip(node.indices, kinds, strict=True))
        added = [index for index in indices if index in self._kinds]
        ends = [OpenEnd(node.name, None, (name,), place) for name in added if self._kinds[name] == FLAVOUR]
        for rep in field.reps:
            if own := tuple(name for name in added if self._kinds[name] in GAUGE[rep.n]):
                # The tilde conjugates the colour of a doublet, and its eps turns the isospin back.
                conjugate = bar != (tilde and rep.n == 3)
                role = REAL if field.real and rep.adjoint else CONJUGATE if conjugate else PLAIN
                ends.append(OpenEnd(role, rep.conjugate if conjugate else rep, own, place))
        if tilde:
            inner = self._new(ISOSPIN)
            plain = Word(field.name if bar else field.name + "bar", (inner, *indices[1:]))
            return Parentheses(Factors((Word("eps", (indices[0], inner)), plain))), ends
        return replace(node, indices=indices), ends

    def _joined(self, ends: list[OpenEnd]) -> list[OpenEnd]:
        """The ends of a product that stay open."""
        left = _by_sort(ends)
        for sort, same in left.items():
            a, b = same[0], same[-1]
            if len(same) == 2 and a.rep and a.rep.conjugate == a.rep == b.rep and a.role == b.role:
                self._pair(a, b)
                left[sort] = []
            elif sort:
                self.rivals += [(pair[0], pair[1]) for pair in self._backwards if set(pair) < set(same)]
                left[sort] = self._chains(same)
                if [end.role for end in same] == [PLAIN, CONJUGATE]:
                    self._backwards.append(same)
        return [end for end in ends if end in left[end.sort]]

    def _pair(self, a: OpenEnd, b: OpenEnd) -> None:
        if a.rep and a.rep.real and a.role == b.role:
            self._turned.add(a.names[0])
        self._note_crossed(a, b)
        self._join(a.names, b.names)

    def _note_crossed(self, first: OpenEnd, last: OpenEnd) -> None:
        for end in self._ends:
            between = first.place < end.place < last.place and end not in self._sealed
            if between and end.sort and first.sort and end.sort[0] == first.sort[0] and end.sort != first.sort:
                self.crossed.add(end)

    def _chains(self, ends: list[OpenEnd]) -> list[OpenEnd]:
        """Join each conjugate to the next plain field, through the matrices between them."""
        left: list[OpenEnd] = []
        for end in ends:
            start = max((k for k, each in enumerate(left) if each.role != MATRIX), default=len(left))
            line = [*left[start:], end]
            if not _is_chain(line):
                left.append(end)
                continue
            self.rivals += [(end, each) for each in left[:start] if each.role == CONJUGATE]
            self._note_crossed(line[0], end)
            names, size = [name for each in line for name in each.names], len(end.names)
            for k in range(0, len(names), 2 * size):
                self._join(names[k : k + size], names[k + size : k + 2 * size])
            del left[start:]
        return left

    def _shared(self, terms: list[list[OpenEnd]]) -> list[OpenEnd]:
        """The ends of a sum, which its terms must have in common."""
        if len({tuple(end[:2] for end in ends) for ends in terms}) > 1:
            terms = [self._close(ends) for ends in terms]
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
            word = with_bar_turned(node) if self._turned & set(node.indices) else node
            return replace(word, indices=tuple(map(self._letter, node.indices)))
        return mapped(node, self.named)

    def _letter(self, index: str) -> str:
        if index not in self._kinds:
            return index
        root = self._root(index)
        if root not in self._letters:
            self._letters[root] = next(each for each in index_letters(self._kinds[root]) if each not in self._taken)
            self._taken.add(self._letters[root])
        return self._letters[root]


def _is_chain(line: list[OpenEnd]) -> bool:
    first, last = line[0], line[-1]
    if (first.role, last.role) != (CONJUGATE, PLAIN) or not first.rep or first.rep.conjugate != last.rep:
        return False
    return len(line) == 2 or first.rep.rank < 0  # a matrix acts on a fundamental to its right


def _by_sort(ends: list[OpenEnd]) -> dict[Sort | None, list[OpenEnd]]:
    result: dict[Sort | None, list[OpenEnd]] = {}
    for end in ends:
        result.setdefault(end.sort, []).append(end)
    return result


def index_letters(kind: str) -> Iterator[str]:
    yield from _LETTERS[kind]
    yield from (f"{_LETTERS[kind][0]}{k}" for k in count(1))
