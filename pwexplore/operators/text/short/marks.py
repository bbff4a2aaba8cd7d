"""Scripts and accents, made into the names, indices, daggers and powers that they stand for."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

import sympy as sp

from ....support.errors import InputError, quote
from ....support.input.letters import greek_name
from ...fields import FieldsByName, field_named
from ..indices import TENSOR_SLOTS
from ..scripts import Script, read_script
from ..tree import (
    BOTH_WAYS,
    IMAGINARY_UNIT,
    Dagger,
    Derivative,
    Marked,
    Modulus,
    Node,
    Number,
    Parentheses,
    Power,
    Word,
    children,
    index_counts,
    mapped,
    words,
)
from ..writing import node_text
from .conjugation import fermions

# A field that the user declared wins over these words.
_WORDS = {"epsilon": "eps", "varepsilon": "eps", "Dlr": BOTH_WAYS}
_NUMBERS = {"I": IMAGINARY_UNIT, "i": IMAGINARY_UNIT, "pi": Number(sp.pi, "pi")}
_CHIRALITY = {"left fermion": "L", "right fermion": "R"}


def without_marks(node: Node, fields: FieldsByName) -> Node:
    node = _unmarked(with_plain_names(node, fields), fields)
    _check_superscript_c(node, fields)
    taken = index_counts(node)
    return _with_derivative_indices(node, None, (name for k in count(1) if (name := f"mu{k}") not in taken))


def _declared_name(name: str, fields: FieldsByName) -> str | None:
    """The name of a field as it was declared, with any bar or tilde. Φ1 and Phi1 stand for each other."""
    if field_named(name, fields):
        return name
    stem = name.removesuffix("bar").removesuffix("tilde")
    alike = [each for each in fields if greek_name(each).removeprefix("var") == greek_name(stem).removeprefix("var")]
    return alike[0] + name[len(stem) :] if len(alike) == 1 else None


def with_plain_names(node: Node, fields: FieldsByName) -> Node:
    """Each word under its one spelling. A subscript may be part of a field's name, as in Φ_1."""
    if isinstance(node, Marked) and (whole := _with_subscript_in_name(node, fields)):
        return whole
    if not isinstance(node, Word):
        return mapped(node, lambda child: with_plain_names(child, fields))
    if (node.name in TENSOR_SLOTS and node.indices) or field_named(node.name, fields):
        return node
    if name := _declared_name(node.name, fields):
        return replace(node, name=name)
    spelled = greek_name(node.name)
    if spelled in _NUMBERS and not node.indices:
        return _NUMBERS[spelled]
    return replace(
        node, name=_WORDS.get(spelled, spelled if spelled in ("gamma", "sigma", "tau", "delta") else node.name)
    )


def _with_subscript_in_name(node: Marked, fields: FieldsByName) -> Node | None:
    mark = unicodedata.normalize("NFKC", re.sub("^(?=[₀-₉])", "_", node.mark))
    label = re.fullmatch(r"_\s*\{?\s*([A-Za-z0-9]+)(?:[\s,]([^{}]*))?\}?", mark)
    stem = node.inside
    while isinstance(stem, Marked | Dagger | Power):
        stem = stem.inside
    if not label or not isinstance(stem, Word):
        return None
    subscript = label[1]
    core = stem.name.removesuffix("bar").removesuffix("tilde")
    name = _declared_name(core + subscript + stem.name[len(core) :], fields)
    if name is None:
        return None
    if (short := fields.get(core)) and short.flavours > 1 and subscript.isdigit():
        raise InputError(f"{core}_{subscript} is ambiguous. Write the field {core}{subscript}, or {core}[{subscript}].")
    whole = with_plain_names(_on_word(node.inside, node.mark, lambda word: replace(word, name=name)), fields)
    return Marked(whole, f"_{{{label[2]}}}") if label[2] else whole


def _unmarked(node: Node, fields: FieldsByName) -> Node:
    node = mapped(node, lambda child: _unmarked(child, fields))
    if not isinstance(node, Marked):
        return node
    inside, mark = node.inside, node.mark
    if mark in (r"\bar", r"\tilde"):
        return _on_word(inside, mark, lambda word: replace(word, name=word.name + mark[1:]))
    if mark == "{}":
        return _on_word(inside, mark, _with_gap)
    script = read_script(mark)
    if script.indices:
        inside = _on_word(inside, mark, lambda word: _with_indices(word, script, mark, fields))
    if script.transpose:
        inside = _on_word(inside, mark, lambda word: _transposed(word, fields))
    if script.conjugate == "star" and not any(field_named(each.name, fields) for each in words(inside)):
        raise InputError(f"The * after {quote(node_text(inside))} is followed by no factor, and conjugates no field.")
    if script.conjugate:
        inside = Dagger(inside)
    return inside if script.power is None else Power(inside, script.power)


def _on_word(node: Node, mark: str, change: Callable[[Word], Word]) -> Node:
    """The mark belongs to the one word within, as in (D_mu H)^j."""
    if isinstance(node, Word):
        return change(node)
    if not isinstance(node, Dagger | Power | Parentheses | Derivative | Marked):
        raise InputError(f"The mark {mark} belongs on one field or tensor, and {quote(node_text(node))} is not one.")
    return replace(node, inside=_on_word(node.inside, mark, change))


def _with_gap(word: Word) -> Word:
    """After {} a script begins to the right of all before it. Columns count from there, so these become negative."""
    return replace(word, columns=tuple(column - max(word.columns) - 1 for column in word.columns))


def _with_indices(word: Word, script: Script, mark: str, fields: FieldsByName) -> Word:
    if len(word.indices) != len(word.columns):
        raise InputError(f"{node_text(word)} has indices both in brackets and in {mark}. Write them all in one way.")
    added = list(zip(script.indices, script.columns, strict=True))
    field = field_named(word.name, fields)
    if field and field.kind in _CHIRALITY:
        if any(index in ("L", "R") and index != _CHIRALITY[field.kind] for index, _ in added):
            raise InputError(f"{field.name} is a {field.kind}, so {field.name}{mark} is not this field.")
        if field.su3 == 1 and {"e", "mu", "tau"} & set(script.indices):
            raise InputError(
                f"{field.name}{mark} is ambiguous. Write a generation as a digit, and an index as another letter."
            )
        added = [(index, column) for index, column in added if index not in ("L", "R")]
    indices = word.indices + tuple(index for index, _ in added)
    return replace(word, indices=indices, columns=word.columns + tuple(column for _, column in added))


def _transposed(word: Word, fields: FieldsByName) -> Word:
    """A column of components is the same as a row. An adjoint field may be meant as a matrix, which is not."""
    field = field_named(word.name, fields)
    if field is None or any(rep.adjoint or abs(rep.rank) > 1 for rep in field.reps):
        raise InputError(f"The transpose of {word.name} is ambiguous. Write its indices.")
    return word


def _check_superscript_c(node: Node, fields: FieldsByName) -> None:
    """On a fermion, c is a colour where a tensor has it too. Elsewhere it may mark the charge conjugate."""
    found = fermions(node, fields)
    on_tensors = {index for word in words(node) if word not in found for index in word.indices}
    for word in found:
        if word.columns and {"c", "C"} & set(word.indices) - on_tensors:
            name = word.name.removesuffix("bar")
            raise InputError(
                f"The c on {name} is ambiguous. Write a charge conjugate with C, as in "
                f"({name} C {name}), or use another letter for an index."
            )


def _with_derivative_indices(node: Node, index: str | None, letters: Iterator[str]) -> Node:
    """A derivative may leave out its index where it is the only one to do so within a square, as in (∂S)²."""
    if isinstance(node, Power | Modulus) and node.exponent % 2 == 0 and _bare_derivatives(node.inside) == 1:
        index = next(letters)
    if isinstance(node, Derivative) and not node.indices:
        if index is None:
            raise InputError(
                "A derivative needs its index, as in D[mu] H or D_mu H, except in a square such as |D H|^2."
            )
        node = replace(node, indices=(index,))
    return mapped(node, lambda child: _with_derivative_indices(child, index, letters))


def _bare_derivatives(node: Node) -> int:
    if isinstance(node, Power | Modulus) and node.exponent % 2 == 0:
        return 0
    return (isinstance(node, Derivative) and not node.indices) + sum(map(_bare_derivatives, children(node)))
