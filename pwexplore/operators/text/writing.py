"""The tree of an operator, written as text that reads back, and as LaTeX."""

import re
from itertools import pairwise

import sympy as sp

from ...support import tex
from ...support.input.letters import greek_name
from ..fields import FieldsByName
from ..states import latex_name
from .tree import (
    BOTH_WAYS,
    BOX,
    Dagger,
    Derivative,
    Divisor,
    Factors,
    Marked,
    Modulus,
    Node,
    Number,
    OperatorTree,
    Parentheses,
    PlusConjugate,
    Power,
    Starred,
    Sum,
    Word,
)

_GREEK = {name: "\\" + name for name in tex.GREEK.values()} | {"al": r"\alpha", "be": r"\beta"}
_SYMBOLS = {"gamma": r"\gamma", "sigma": r"\sigma", "tau": r"\tau", "delta": r"\delta", "eps": r"\epsilon", "I": "i"}
_SYMBOLS |= {BOTH_WAYS: r"\overleftrightarrow{D}"}


def written(index: str) -> str:
    """An index without the mark that keeps the copies in a power apart."""
    return index.partition("#")[0]


def latex_index(index: str) -> str:
    opening, name, digits, closing = re.findall(r"(\(?)([^()0-9]*)([^()]*)(\)?)", written(index))[0]
    letter = _GREEK.get(greek_name(name)) or (name if name.isascii() else f"{{{tex.text(name)}}}")
    return opening + (f"{letter}_{{{digits}}}" if name and digits else letter + digits) + closing


def as_text(tree: OperatorTree) -> str:
    return node_text(tree.body) + (" + h.c." if tree.plus_conjugate else "")


def as_latex(tree: OperatorTree, fields: FieldsByName) -> str:
    return _latex(tree.body, fields) + (r" + \text{h.c.}" if tree.plus_conjugate else "")


def _signed(node: Sum, pieces: list[str]) -> str:
    joined = " ".join(f"{'+' if sign > 0 else '-'} {piece}" for sign, piece in zip(node.signs, pieces, strict=True))
    return joined.removeprefix("+ ")


def node_text(node: Node) -> str:
    if isinstance(node, Number):
        return node.written
    if isinstance(node, Word):
        indices = [index for index in node.indices if index]
        return f"{node.name}[{','.join(indices)}]" if indices else node.name
    if isinstance(node, Factors):
        text = node_text(node.items[0])
        for before, each in pairwise(node.items):
            if isinstance(each, Divisor) or (isinstance(before, Starred) and not before.spaced):
                text += node_text(each)
            else:
                text += (" * " if isinstance(each, Number) and not isinstance(before, Starred) else " ") + node_text(
                    each
                )
        return text
    if isinstance(node, Sum):
        return _signed(node, [node_text(each) for each in node.items])
    inside = node_text(node.inside)
    if isinstance(node, Derivative):
        head = BOX if _is_box(node) else f"D[{','.join(node.indices)}]" if node.indices else "D"
        if isinstance(node.inside, Word | Dagger) and "(" not in inside:
            return f"{head}({inside})"
        return head + (inside if inside.startswith("(") else f" {inside}")
    if isinstance(node, Power | Modulus):
        return f"{inside}^{node.exponent}" if isinstance(node, Power) else f"|{inside}|^{node.exponent}"
    if isinstance(node, Marked):
        return f"{node.mark}{{{inside}}}" if node.mark.startswith("\\") else inside + node.mark
    if isinstance(node, PlusConjugate):
        return f"{inside} {'+' if node.sign > 0 else '-'} h.c."
    return {Parentheses: "({})", Dagger: "{}†", Divisor: "/{}", Starred: "{}*"}[type(node)].format(inside)


def _is_box(node: Derivative) -> bool:
    return bool(node.indices) and node.indices[0].startswith(BOX)


def _latex(node: Node, fields: FieldsByName) -> str:
    if isinstance(node, Number):
        return node.written if node.written.endswith("!") else sp.latex(node.value)
    if isinstance(node, Word):
        return _name(node.name, fields) + _subscript(node.indices)
    if isinstance(node, Sum):
        return _signed(node, [_latex(each, fields) for each in node.items])
    if isinstance(node, Factors):
        result = ""
        for each in node.items:
            piece = _latex(each, fields)
            if isinstance(each, Divisor):
                result = rf"\frac{{{result}}}{{{piece}}}"
            else:
                result += piece if not result else rf"\cdot {piece}" if piece[0].isdigit() else rf"\,{piece}"
        return result
    inside = _latex(node.inside, fields)
    if isinstance(node, Derivative):
        if _is_box(node):
            return rf"\partial^{{2}}{inside}"
        return "".join(f"D{_subscript((index,))}" for index in node.indices) + inside
    if isinstance(node, Power | Dagger):
        base = inside if isinstance(node.inside, Parentheses) or "^" not in inside else f"{{{inside}}}"
        return f"{base}^{{{node.exponent}}}" if isinstance(node, Power) else rf"{base}^{{\dagger}}"
    if isinstance(node, Modulus):
        return f"|{inside}|^{{{node.exponent}}}"
    if isinstance(node, PlusConjugate):
        return rf"{inside} {'+' if node.sign > 0 else '-'} \text{{h.c.}}"
    return f"({inside})" if isinstance(node, Parentheses) else inside


def _subscript(indices: tuple[str, ...]) -> str:
    return f"_{{{' '.join(latex_index(index) for index in indices if index)}}}" if any(indices) else ""


def _name(name: str, fields: FieldsByName) -> str:
    if name.endswith("bar"):
        stem = name.removesuffix("bar")
        fermion = stem in fields and "fermion" in fields[stem].kind
        return rf"\bar{{{_name(stem, fields)}}}" if fermion else rf"{_name(stem, fields)}^{{\dagger}}"
    if name.endswith("tilde"):
        return rf"\tilde{{{latex_name(name.removesuffix('tilde'))}}}"
    return latex_name(name) if name in fields or name not in _SYMBOLS else _SYMBOLS[name]
