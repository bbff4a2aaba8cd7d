"""The Hermitian conjugate of a part of an operator's text."""

from dataclasses import replace

from ....support.errors import InputError
from ...fields import FieldsByName, field_named
from ..tree import (
    IMAGINARY_UNIT,
    Divisor,
    Factors,
    Modulus,
    Node,
    Number,
    Parentheses,
    Sum,
    Word,
    children,
    mapped,
    words,
)

_REAL_TENSORS = ("tau", "T", "eps", "delta", "f", "gamma", "sigma", "C")


def conjugate(node: Node, fields: FieldsByName) -> Node:
    """Factors change their order, so that the conjugate of (lbar gamma[mu] e) is (ebar gamma[mu] l)."""
    if _has_open_line(node, fields):
        name = fermions(node, fields)[0].name.removesuffix("bar")
        raise InputError(f"A † on the fermion {name} is ambiguous. Write {name}bar, in a fermion line.")
    return _conjugate(node, fields)


def fermions(node: Node, fields: FieldsByName) -> list[Word]:
    found = ((word, field_named(word.name, fields)) for word in words(node) if not _is_colour_tensor(word))
    return [word for word, field in found if field and "fermion" in field.kind]


def with_bar_turned(word: Word) -> Word:
    return replace(word, name=word.name.removesuffix("bar") if word.name.endswith("bar") else word.name + "bar")


def _has_open_line(node: Node, fields: FieldsByName) -> bool:
    """Whether each term has an odd number of fermions."""
    if isinstance(node, Word):
        return bool(fermions(node, fields))
    odd = [_has_open_line(child, fields) for child in children(node)]
    return any(odd) if isinstance(node, Sum) else sum(odd) % 2 == 1


def _is_colour_tensor(word: Word) -> bool:
    return word.name == "d" and len(word.indices) == 3


def _conjugate(node: Node, fields: FieldsByName) -> Node:
    if isinstance(node, Number):
        return Parentheses(Sum((node,), (-1,))) if node == IMAGINARY_UNIT else node
    if isinstance(node, Modulus):
        return node
    if not isinstance(node, Word):
        node = mapped(node, lambda child: _conjugate(child, fields))
        return _reversed(node) if isinstance(node, Factors) else node
    if node.name in ("tau", "T") and len(node.indices) == 3:
        return replace(node, indices=(node.indices[0], node.indices[2], node.indices[1]))
    field = field_named(node.name, fields)
    if node.name in _REAL_TENSORS or _is_colour_tensor(node) or (field and field.real and not field.reps[0].real):
        return node
    return with_bar_turned(node)


def _reversed(node: Factors) -> Factors:
    divisors = [each for each in node.items if isinstance(each, Divisor)]
    return Factors((*(each for each in reversed(node.items) if each not in divisors), *divisors))
