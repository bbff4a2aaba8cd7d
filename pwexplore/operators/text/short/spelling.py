"""Short operator text, spelled out: daggers, the left-right derivative, omitted indices, moduli and powers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from ....support.errors import Ambiguous, InputError
from ...fields import FieldsByName, field_named
from ..indices import FLAVOUR, slots
from ..tree import (
    BOTH_WAYS,
    OMITTED,
    Dagger,
    Derivative,
    Factors,
    Modulus,
    Node,
    OperatorTree,
    Parentheses,
    PlusConjugate,
    Power,
    Sum,
    Word,
    index_counts,
    mapped,
    renamed,
    words,
)
from ..writing import node_text
from .conjugation import conjugate, fermions, with_bar_turned
from .omitted import with_indices


def spelled_out(tree: OperatorTree, fields: FieldsByName) -> OperatorTree:
    """An operator whose indices have been placed, with every index written and none of the short forms."""
    indexed = with_indices(replace(tree, body=_plain(tree.body, fields)), fields)
    return replace(indexed, body=_without_squares(indexed.body, fields, index_counts(indexed.body)))


def _plain(node: Node, fields: FieldsByName) -> Node:
    node = mapped(node, lambda child: _plain(child, fields))
    if isinstance(node, Parentheses) and isinstance(node.inside, Parentheses):
        return node.inside
    if isinstance(node, Dagger):
        return _conjugate(node.inside, fields)
    if isinstance(node, PlusConjugate):
        return Sum((Parentheses(node.inside), Parentheses(_conjugate(node.inside, fields))), (1, node.sign))
    if isinstance(node, Factors):
        return _without_both_ways(node, fields)
    return node


def _conjugate(node: Node, fields: FieldsByName) -> Node:
    result = conjugate(node, fields)
    if OMITTED in _flavours(node, fields):
        raise Ambiguous(
            f"The conjugate of {node_text(node)} turns its flavours around. Write them, as in e[p] or e[1]."
        )
    return result


def _flavours(node: Node, fields: FieldsByName) -> Iterator[str]:
    for word in fermions(node, fields):
        field = field_named(word.name, fields)
        if field and FLAVOUR in slots(field) and word.indices:
            yield word.indices[-1]


def _without_squares(node: Node, fields: FieldsByName, taken: Counter[str]) -> Node:
    """|A|^2 is A† A, and an index that is open in A joins the two. So does the one open index in A^4 = (A^2)^2."""
    node = mapped(node, lambda child: _without_squares(child, fields, taken))
    if isinstance(node, Derivative) and isinstance(node.inside, Power | Factors):
        return replace(node, inside=Parentheses(node.inside))  # so that it reads back with this reach alone
    if not isinstance(node, Modulus | Power) or node.exponent < 2:
        return node
    inside = node.inside
    free = _open_indices(inside)
    if free & set(_flavours(inside, fields)):
        raise Ambiguous(
            f"In {node_text(node)} a flavour may be summed, or the same in each copy. "
            "Write the copies out for a sum, or give each flavour as a digit."
        )
    if node.exponent % 2:
        return node
    # A square closes its indices, so the term may use their letters again, as in |D_mu H|^2 |D_mu S|^2.
    closed = index_counts(inside) if isinstance(node, Modulus) else sorted(free)
    inside = renamed(inside, {index: _fresh(index, taken) for index in closed if taken[index] > 2})
    free = _open_indices(inside)
    if isinstance(node, Modulus):
        square = _times_copy(conjugate(inside, fields), inside, taken)
    elif (first := _with_real_partner(inside, fields, free)) != inside and (
        node.exponent == 2 or isinstance(inside, Word)
    ):
        square = _times_copy(first, inside, taken)
    elif len(free) == 1 and node.exponent > 2:
        square = Parentheses(Power(inside, 2))
    else:
        return Power(inside, node.exponent)
    return square if node.exponent == 2 else Power(square, node.exponent // 2)


def _open_indices(node: Node) -> set[str]:
    return {index for index, times in index_counts(node).items() if times == 1}


def _fresh(index: str, taken: Counter[str]) -> str:
    name = next(name for k in count(1) if (name := f"{index}{k}") not in taken)
    taken[name] = 2
    return name


def _times_copy(first: Node, second: Node, taken: Counter[str]) -> Node:
    """The product, with new letters for the indices that are summed within the first factor."""
    new = {index: _fresh(index, taken) for index, times in index_counts(first).items() if times > 1}
    halves = (renamed(first, new), second)
    return Parentheses(
        Factors(tuple(Parentheses(each) if isinstance(each, Sum | Factors) else each for each in halves))
    )


def _with_real_partner(node: Node, fields: FieldsByName, free: set[str]) -> Node:
    """The square of a real multiplet with fundamental indices is Xbar X, the sum of its squared components."""
    if not isinstance(node, Word):
        return mapped(node, lambda child: _with_real_partner(child, fields, free))
    field = field_named(node.name, fields)
    return (
        with_bar_turned(node) if field and field.reps[0].real and free >= set(node.indices[: field.su2 - 1]) else node
    )


def _without_both_ways(node: Factors, fields: FieldsByName) -> Node:
    """A <->D[mu] B is A (D B) - (D A) B, and <->D[I,mu] has tau[I] between the two fields."""
    items = list(node.items)
    at = next((k for k, each in enumerate(items) if isinstance(each, Word) and each.name == BOTH_WAYS), None)
    if at is None:
        return node
    mark = items[at]
    assert isinstance(mark, Word)
    holders = [k for k, each in enumerate(items) if holds_a_field(each, fields)]
    before, after = [k for k in holders if k < at], [k for k in holders if k > at]
    if not before or not after or len(mark.indices) not in (1, 2):
        raise InputError("The left-right derivative stands between two fields, as in H† <->D[mu] H or <->D[I,mu].")
    left, right = items[before[-1]], items[after[0]]
    tau = [Word("tau", (mark.indices[0], OMITTED, OMITTED))] if len(mark.indices) == 2 else []
    middle = [*items[before[-1] + 1 : at], *tau, *items[at + 1 : after[0]]]
    forward = Factors((left, *middle, Derivative(right, mark.indices[-1:])))
    backward = Factors((Derivative(left, mark.indices[-1:]), *middle, right))
    items[before[-1] : after[0] + 1] = [Parentheses(Sum((forward, backward), (1, -1)))]
    if len(items) == 1:
        return items[0]
    return _without_both_ways(Factors(tuple(items)), fields)


def holds_a_field(node: Node, fields: FieldsByName) -> bool:
    return any(field_named(each.name, fields) for each in words(node))
