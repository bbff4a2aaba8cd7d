"""The tree of an operator, written as text that reads back, and as LaTeX."""

import re
from collections.abc import Mapping

import sympy as sp

from ...support import tex
from ..fields import Field
from ..states import latex_name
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
    Power,
    Sum,
    Word,
)

_GREEK = {name: "\\" + name for name in tex.GREEK.values()} | {"al": r"\alpha", "be": r"\beta"}
_GREEK |= {letter: "\\" + name for letter, name in tex.GREEK.items()}
_SYMBOLS = {"gamma": r"\gamma", "sigma": r"\sigma", "tau": r"\tau", "delta": r"\delta", "eps": r"\epsilon", "I": "i"}
_SYMBOLS |= dict.fromkeys([BOTH_WAYS, "Dlr"], r"\overleftrightarrow{D}")


def written(index: str) -> str:
    """An index without the mark that keeps the copies in a power apart."""
    return index.partition("#")[0]


def latex_index(index: str) -> str:
    opening, name, digits, closing = re.findall(r"(\(?)([^()0-9]*)([^()]*)(\)?)", written(index))[0]
    letter = _GREEK.get(name, name)
    return opening + (f"{letter}_{{{digits}}}" if name and digits else letter + digits) + closing


def as_text(tree: OperatorTree) -> str:
    return _text(tree.body) + (" + h.c." if tree.plus_conjugate else "")


def as_latex(tree: OperatorTree, fields: Mapping[str, Field]) -> str:
    return _latex(tree.body, fields) + (r" + \text{h.c.}" if tree.plus_conjugate else "")


def _signed(node: Sum, pieces: list[str]) -> str:
    joined = " ".join(f"{'+' if sign > 0 else '-'} {piece}" for sign, piece in zip(node.signs, pieces, strict=True))
    return joined.removeprefix("+ ")


def _text(node: Node) -> str:
    if isinstance(node, Number):
        return node.written
    if isinstance(node, Word):
        return f"{node.name}[{','.join(node.indices)}]" if node.indices else node.name
    if isinstance(node, Factors):
        pieces = [
            f"* {_text(each)}" if k and isinstance(each, Number) else _text(each) for k, each in enumerate(node.items)
        ]
        return " ".join(pieces).replace(" /", "/")
    if isinstance(node, Sum):
        return _signed(node, [_text(each) for each in node.items])
    inside = _text(node.inside)
    if isinstance(node, Derivative):
        return f"D[{','.join(node.indices)}]" + (inside if isinstance(node.inside, Parentheses) else f"({inside})")
    if isinstance(node, Power):
        return f"{inside}^{node.exponent}"
    return {Parentheses: "({})", Dagger: "{}†", Divisor: "/{}"}[type(node)].format(inside)


def _latex(node: Node, fields: Mapping[str, Field]) -> str:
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
        if node.indices[0].startswith("box"):
            return rf"\partial^{{2}}{inside}"
        return "".join(f"D{_subscript((index,))}" for index in node.indices) + inside
    if isinstance(node, Power | Dagger):
        base = inside if inside.endswith(")") or "^" not in inside else f"{{{inside}}}"
        return f"{base}^{{{node.exponent}}}" if isinstance(node, Power) else rf"{base}^{{\dagger}}"
    return f"({inside})" if isinstance(node, Parentheses) else inside


def _subscript(indices: tuple[str, ...]) -> str:
    return f"_{{{' '.join(map(latex_index, indices))}}}" if indices else ""


def _name(name: str, fields: Mapping[str, Field]) -> str:
    if name.endswith("bar"):
        stem = name.removesuffix("bar")
        fermion = stem in fields and "fermion" in fields[stem].kind
        return rf"\bar{{{_name(stem, fields)}}}" if fermion else rf"{_name(stem, fields)}^{{\dagger}}"
    if name.endswith("tilde"):
        return rf"\tilde{{{latex_name(name.removesuffix('tilde'))}}}"
    return latex_name(name) if name in fields or name not in _SYMBOLS else _SYMBOLS[name]
