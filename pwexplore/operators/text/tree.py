"""The tree of an operator's text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import is_, or_

import sympy as sp

BOTH_WAYS = "<->D"
BOX = "□"  # begins the summed index of a □, which no text can hold
OMITTED = ""  # stands in the slot of an index that the text leaves out


@dataclass(frozen=True)
class Number:
    value: sp.Expr
    written: str


@dataclass(frozen=True)
class Word:
    """A field, a tensor or a Dirac matrix. Parentheses on its indices symmetrise them."""

    name: str
    indices: tuple[str, ...] = ()
    columns: tuple[int, ...] = ()  # for sub- and superscripts that have no slot yet: how far right each one stands


@dataclass(frozen=True)
class Derivative:
    inside: Node
    indices: tuple[str, ...]


@dataclass(frozen=True)
class Parentheses:
    inside: Node


@dataclass(frozen=True)
class Dagger:
    inside: Node


@dataclass(frozen=True)
class Divisor:
    inside: Node


@dataclass(frozen=True)
class Power:
    inside: Node
    exponent: int


@dataclass(frozen=True)
class Modulus:
    """|inside|^exponent, with an even exponent."""

    inside: Node
    exponent: int


@dataclass(frozen=True)
class Marked:
    """With a script or an accent as it was typed. What that means depends on the fields."""

    inside: Node
    mark: str


@dataclass(frozen=True)
class Starred:
    """With a star between it and the next factor, which may be a product or a conjugate."""

    inside: Node
    spaced: bool  # whether a space follows the star


@dataclass(frozen=True)
class PlusConjugate:
    """inside + h.c. or inside - h.c., within parentheses."""

    inside: Node
    sign: int


@dataclass(frozen=True)
class Factors:
    items: tuple[Node, ...]


@dataclass(frozen=True)
class Sum:
    items: tuple[Node, ...]
    signs: tuple[int, ...]


Wrapper = Derivative | Parentheses | Dagger | Divisor | Power | Modulus | Marked | Starred | PlusConjugate
Node = Number | Word | Factors | Sum | Wrapper
IMAGINARY_UNIT = Number(sp.I, "I")


@dataclass(frozen=True)
class OperatorTree:
    body: Node
    plus_conjugate: bool


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Number | Word):
        return ()
    return node.items if isinstance(node, Factors | Sum) else (node.inside,)


def with_children(node: Node, new: tuple[Node, ...]) -> Node:
    if isinstance(node, Number | Word) or all(map(is_, new, children(node))):
        return node
    return replace(node, items=new) if isinstance(node, Factors | Sum) else replace(node, inside=new[0])


def mapped(node: Node, function: Callable[[Node], Node]) -> Node:
    """The node with a function applied to each of its children."""
    return with_children(node, tuple(map(function, children(node))))


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in children(node):
        yield from walk(child)


def words(node: Node) -> list[Word]:
    return [each for each in walk(node) if isinstance(each, Word)]


def product_of(items: list[Node]) -> Node:
    return Factors(tuple(items)) if len(items) > 1 else items[0]


def renamed(node: Node, new: dict[str, str]) -> Node:
    """With other letters for some indices."""
    node = mapped(node, lambda child: renamed(child, new))
    if not isinstance(node, Word | Derivative):
        return node
    bare = [index.strip("()") for index in node.indices]
    return replace(node, indices=tuple(i.replace(b, new.get(b, b)) for i, b in zip(node.indices, bare, strict=True)))


def index_counts(node: Node) -> Counter[str]:
    """How often each lettered index stands in a term. One that is open under a square counts twice."""
    return Counter(_indices(node))


def _indices(node: Node) -> list[str]:
    found = [_indices(child) for child in children(node)]
    if isinstance(node, Sum):
        return list(reduce(or_, map(Counter, found)).elements())
    listed = [index for each in found for index in each]
    if isinstance(node, Word | Derivative):
        listed += [index.strip("()") for index in node.indices if index and not index.isdigit()]
    is_square = isinstance(node, Power | Modulus) and node.exponent > 1
    return 2 * list(dict.fromkeys(listed)) if is_square else listed
