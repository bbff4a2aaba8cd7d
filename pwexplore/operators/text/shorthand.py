"""Short operator text, spelled out: daggers, the left-right derivative, omitted indices and Htilde."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from ...support.errors import InputError
from ..fields import Field, field_named
from .contraction import with_indices
from .syntax import (
    BOTH_WAYS,
    Dagger,
    Derivative,
    Divisor,
    Factors,
    Node,
    Number,
    OperatorTree,
    Parentheses,
    Sum,
    Word,
    mapped,
    walk,
)

Fields = Mapping[str, Field]
_I = Number(sp.I, "I")


def spelled_out(tree: OperatorTree, fields: Fields) -> OperatorTree:
    """The same operator with every index written, and none of the short forms."""
    return with_indices(replace(tree, body=_plain(tree.body, fields)), fields)


def _plain(node: Node, fields: Fields) -> Node:
    node = mapped(node, lambda child: _plain(child, fields))
    # A field that the user declared wins over these words.
    if isinstance(node, Word) and node.name not in fields:
        if node.name in ("I", "i") and not node.indices:
            return _I
        if node.name == "Dlr":
            return replace(node, name=BOTH_WAYS)
    if isinstance(node, Parentheses) and isinstance(node.inside, Parentheses):
        return node.inside
    if isinstance(node, Dagger):
        return _conjugate(node.inside, fields)
    if isinstance(node, Factors):
        return _without_both_ways(node, fields)
    return node


def _conjugate(node: Node, fields: Fields) -> Node:
    if isinstance(node, Number):
        return Parentheses(Sum((node,), (-1,))) if node == _I else node
    if not isinstance(node, Word):
        node = mapped(node, lambda child: _conjugate(child, fields))
        return _reversed(node) if isinstance(node, Factors) else node
    field = field_named(node.name, fields)
    if field is None:
        if node.name in ("tau", "T") and len(node.indices) == 3:
            return replace(node, indices=(node.indices[0], node.indices[2], node.indices[1]))
        return node if node.name in ("tau", "T", "eps", "delta", "f") else replace(node, name=node.name + "bar")
    if node.name == "d" and len(node.indices) == 3:
        return node
    if "fermion" in field.kind:
        raise InputError(f"A † on the fermion {field.name} is ambiguous. Write {field.name}bar, in a fermion line.")
    if field.real and not field.reps[0].real:
        return node
    return replace(node, name=node.name.removesuffix("bar") if node.name.endswith("bar") else node.name + "bar")


def _reversed(node: Factors) -> Factors:
    divisors = [each for each in node.items if isinstance(each, Divisor)]
    return Factors((*(each for each in reversed(node.items) if each not in divisors), *divisors))


def _without_both_ways(node: Factors, fields: Fields) -> Node:
    """A <->D[mu] B is A (D B) - (D A) B, and <->D[I,mu] has tau[I] between the two fields."""
    items = list(node.items)
    at = next((k for k, each in enumerate(items) if isinstance(each, Word) and each.name == BOTH_WAYS), None)
    if at is None:
        return node
    mark = items[at]
    assert isinstance(mark, Word)
    holders = [k for k, each in enumerate(items) if _holds_a_field(each, fields)]
    before, after = [k for k in holders if k < at], [k for k in holders if k > at]
    if not before or not after or len(mark.indices) not in (1, 2):
        raise InputError("The left-right derivative stands between two fields, as in H† <->D[mu] H or <->D[I,mu].")
    left, right = items[before[-1]], items[after[0]]
    tau = [Word("tau", mark.indices[:1])] if len(mark.indices) == 2 else []
    middle = [*items[before[-1] + 1 : at], *tau, *items[at + 1 : after[0]]]
    forward = Factors((left, *middle, Derivative(right, mark.indices[-1:])))
    backward = Factors((Derivative(left, mark.indices[-1:]), *middle, right))
    items[before[-1] : after[0] + 1] = [Parentheses(Sum((forward, backward), (1, -1)))]
    if len(items) == 1:
        return items[0]
    return _without_both_ways(Factors(tuple(items)), fields)


def _holds_a_field(node: Node, fields: Fields) -> bool:
    return any(isinstance(each, Word) and field_named(each.name, fields) for each in walk(node))
