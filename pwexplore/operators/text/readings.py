"""Every way to read a text, of which only one may be an operator.

A star may be a product or a conjugate, a derivative may or may not reach over a power, and an index may fit two slots.
Nothing is chosen. Each reading is built, and the text is refused if two of them are different operators.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from math import prod
from typing import TypeVar

from ...support.errors import Ambiguous, InputError, LimitError
from ..fields import CONSTANTS, FieldsByName, field_named
from .indices import unknown_name
from .short.marks import without_marks
from .short.placement import MOST_READINGS, placements
from .short.spelling import holds_a_field, spelled_out
from .tree import (
    BOTH_WAYS,
    Dagger,
    Derivative,
    Node,
    OperatorTree,
    Parentheses,
    Power,
    Starred,
    Word,
    children,
    index_counts,
    walk,
    with_children,
    words,
)
from .writing import as_text

Built = TypeVar("Built")


def only_reading(
    tree: OperatorTree,
    fields: FieldsByName,
    build: Callable[[OperatorTree, OperatorTree], Built],
    meaning: Callable[[Built], object],
) -> Built:
    """What `build` makes of the text as written and as spelled out. Readings with an equal `meaning` are one."""
    found: list[tuple[str, Built]] = []
    unclear: list[str] = []  # readings that are ambiguous in turn
    errors: list[InputError] = []
    for written, has_twin in _readings(tree, fields):
        try:
            spelled = spelled_out(written, fields)
            built = build(written, spelled)
        except LimitError:
            raise
        except Ambiguous as error:
            unclear.append(as_text(written))
            errors.insert(len(unclear) - 1, error)
        except InputError as error:
            errors.append(error)
        else:
            if all(meaning(built) != meaning(other) for _, other in found):
                found.append((as_text(spelled if has_twin else written), built))
    if not found:
        raise errors[0]
    if len(found) == 1 and not unclear:
        return found[0][1]
    texts = [text for text, _ in found] + unclear
    raise Ambiguous.between("The operator is ambiguous.", texts)


def first_reading(tree: OperatorTree, fields: FieldsByName) -> OperatorTree:
    """The text spelled out, where any reading will do: it is the catalogue's, or only its fields are counted."""
    return spelled_out(_readings(tree, fields)[0][0], fields)


def in_written_order(flavours: tuple[str, ...], written: OperatorTree) -> tuple[str, ...]:
    """Free flavours are numbered as they first appear in the text, also where a dagger turns the fields around."""
    named = (index for index in index_counts(written.body) if index in flavours)
    return tuple(next(named) if index in index_counts(written.body) else index for index in flavours)


def _readings(tree: OperatorTree, fields: FieldsByName) -> list[tuple[OperatorTree, bool]]:
    """Each reading, and whether another differs from it only in the slots of its indices."""
    body = without_marks(tree.body, fields)
    for word in words(body):
        if word.name not in (*CONSTANTS, BOTH_WAYS) and not field_named(word.name, fields):
            raise unknown_name(word.name, fields)
    conjugated = {word.name.removesuffix("bar") for word in words(body) if word.name.endswith("bar")}
    conjugated |= {word.name for each in walk(body) if isinstance(each, Dagger) for word in words(each)}
    found = []
    for variant in _variants(body, fields, conjugated):
        placed = placements(variant, fields)
        found += [(replace(tree, body=each), len(placed) > 1) for each in placed]
        _check_count(len(found))
    return found


def _check_count(count: int) -> None:
    if count > MOST_READINGS:
        raise InputError(
            "The operator has too many readings to try. Write a product with a space, a conjugate with †, "
            "and the power of a derivative as (D[mu] S)^2 or D[mu](S^2)."
        )


def _variants(node: Node, fields: FieldsByName, conjugated: set[str]) -> list[Node]:
    """The tree with each choice for its stars and for the reach of its derivatives."""
    choices = [_variants(child, fields, conjugated) for child in children(node)]
    _check_count(prod(map(len, choices)))
    found: list[Node] = []
    for new in (with_children(node, each) for each in product(*choices)):
        if isinstance(new, Starred):
            found += [new.inside, _daggered(new.inside)] if _may_conjugate(new, fields, conjugated) else [new.inside]
        elif isinstance(new, Dagger):
            found.append(_daggered(new.inside))
        elif isinstance(new, Derivative) and isinstance(power := new.inside, Power):
            found.append(replace(power, inside=Parentheses(replace(new, inside=power.inside))))
            found.append(replace(new, inside=Parentheses(power)))
        else:
            found.append(new)
    return found


def _daggered(node: Node) -> Node:
    """A dagger commutes with a power and a derivative, so it stands on their base."""
    return replace(node, inside=_daggered(node.inside)) if isinstance(node, Power | Derivative) else Dagger(node)


def _may_conjugate(node: Starred, fields: FieldsByName, conjugated: set[str]) -> bool:
    """With no space, as in (…)*(…), a star is a product. The exception is S*S, where nothing else conjugates S."""
    base = node.inside
    while isinstance(base, Derivative):
        base = base.inside
    if node.spaced:
        is_conjugate = isinstance(base, Dagger) or (isinstance(base, Word) and base.name.endswith("bar"))
        return holds_a_field(base, fields) and not is_conjugate
    field = fields.get(base.name) if isinstance(base, Word) else None
    return field is not None and field.kind == "scalar" and field.name not in conjugated
