"""Operator text with its omitted indices filled in, or refused with each way to fill them in."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count

import sympy as sp

from ....support.errors import Ambiguous, InputError
from ...fields import FieldsByName, field_named
from ..indices import GLUON, WEAK, slots
from ..tree import (
    OMITTED,
    Divisor,
    Factors,
    Node,
    Number,
    OperatorTree,
    Parentheses,
    Power,
    Word,
    index_counts,
    mapped,
    renamed,
)
from ..writing import as_text
from .contraction import Contraction, OpenEnd, index_letters


def with_indices(tree: OperatorTree, fields: FieldsByName) -> OperatorTree:
    contraction = Contraction(tree.body, fields)
    body, left = contraction.read(tree.body)
    result = replace(tree, body=contraction.named(body))
    if contraction.crossed:
        raise _crossing(tree, None if left else result, contraction.crossed, fields)
    if left:
        raise InputError(
            "Some omitted gauge indices have no partner, so their contraction is ambiguous or not invariant. "
            f"Start from {as_text(result)}, and join each index to another, with eps[i,j] between like doublets."
        )
    if contraction.rivals:
        other = replace(tree, body=contraction.named(renamed(body, contraction.exchange(*contraction.rivals[0]))))
        raise Ambiguous.between(
            "The contraction of the omitted indices is ambiguous.", [as_text(result), as_text(other)]
        )
    return result


def _crossing(tree: OperatorTree, apart: OperatorTree | None, crossed: set[OpenEnd], fields: FieldsByName) -> Ambiguous:
    """The readings in which the crossed multiplets contract among themselves, and in which they are matrices."""
    cause = "A contraction of omitted indices reaches across another multiplet of the same group, so it is ambiguous."
    readings = [as_text(apart)] if apart else []
    if all(end.rep and end.rep.adjoint for end in crossed):
        letters = (each for each in index_letters(WEAK) if each not in index_counts(tree.body))
        product = _as_matrices(tree.body, count(), {end.place: end for end in crossed}, letters, fields)
        with suppress(InputError):
            readings.append(as_text(with_indices(replace(tree, body=product), fields)))
            cause += " As a matrix, an adjoint X is taken with tr(X† X) = X†[I] X[I]: rescale it if yours differs."
    return Ambiguous.between(cause, readings) if readings else Ambiguous(f"{cause} Write the indices.")


def _as_matrices(
    node: Node, places: Iterator[int], ends: dict[int, OpenEnd], letters: Iterator[str], fields: FieldsByName
) -> Node:
    """With X[I] tau[I]/sqrt(2), or X[A] T[A] sqrt(2), for the adjoint field of each end."""
    if isinstance(node, Power) and isinstance(node.inside, Word):
        place = next(places)
        copies = [_as_matrices(node.inside, iter([place]), ends, letters, fields) for _ in range(node.exponent)]
        return Parentheses(Factors(tuple(copies))) if place in ends else node
    if not isinstance(node, Word):
        return mapped(node, lambda child: _as_matrices(child, places, ends, letters, fields))
    place, field = next(places), field_named(node.name, fields)
    if place not in ends or field is None:
        return node
    letter, weak = next(letters), ends[place].sort == (2, 0)
    slot = slots(field).index(WEAK if weak else GLUON)
    word = replace(node, indices=(*node.indices[:slot], letter, *node.indices[slot + 1 :]))
    matrix, root = Word("tau" if weak else "T", (letter, OMITTED, OMITTED)), Number(sp.sqrt(2), "sqrt(2)")
    return Parentheses(Factors((word, matrix, Divisor(root) if weak else root)))
