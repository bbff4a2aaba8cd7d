"""The reader of operator text. It gives the tree of the text as written, and knows no field."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import sympy as sp
from lark import Lark, Token, Transformer, v_args

from ...kernel.spinors.notation import literal, number
from ...support import slips
from ...support.errors import InputError, quote
from ...support.limits import check
from ...support.reading import clean, parse, without_full_stop

BOTH_WAYS = "<->D"
_SPELLINGS = {"γ": "gamma", "σ": "sigma", "τ": "tau", "ε": "eps", "ϵ": "eps", "δ": "delta"}
_ACCENTS = str.maketrans({"\u0303": "tilde", "\u0304": "bar", "\u0305": "bar"})


@dataclass(frozen=True)
class Number:
    value: sp.Expr
    written: str


@dataclass(frozen=True)
class Word:
    """A field, a tensor or a Dirac matrix. Parentheses on its indices symmetrise them."""

    name: str
    indices: tuple[str, ...] = ()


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
class Factors:
    items: tuple[Node, ...]


@dataclass(frozen=True)
class Sum:
    items: tuple[Node, ...]
    signs: tuple[int, ...]


Node = Number | Word | Derivative | Parentheses | Dagger | Divisor | Power | Factors | Sum


@dataclass(frozen=True)
class OperatorTree:
    body: Node
    plus_conjugate: bool


def read(text: str) -> OperatorTree:
    plain = without_full_stop(clean(text, "The operator"))
    if re.search(r"[A-Za-z]~|~[A-Z]", text):
        raise InputError("A ~ beside a field is ambiguous. Write a dual as Btilde, and a space as a space.")
    check("fields", max(map(len, re.findall(r"(?:(?:[D∂]\s*\[[^]]*\]|□)\s*)+", plain)), default=0) / 30, "A derivative")
    slips.check_powers_of_ten(text, plain)
    slips.check_uncertainty(plain)
    slips.check_quotients(plain)
    # A derivative's bracket and a number's own parentheses may well have a factor after them.
    slips.check_flat_superscripts(plain, r"(?<=[]A-Za-z†)])\)|\](?=[0-9])|†")
    hint = "Write fields as H[i] or l[i,p], derivatives as D[mu](…), and fermion lines in parentheses."
    return parse(_parser(), unicodedata.normalize("NFD", plain), hint)


def mapped(node: Node, function: Callable[[Node], Node]) -> Node:
    """The node with a function applied to each of its children."""
    if isinstance(node, Number | Word):
        return node
    if isinstance(node, Factors | Sum):
        return replace(node, items=tuple(map(function, node.items)))
    return replace(node, inside=function(node.inside))


def walk(node: Node) -> Iterator[Node]:
    yield node
    if not isinstance(node, Number | Word):
        for child in node.items if isinstance(node, Factors | Sum) else [node.inside]:
            yield from walk(child)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("operator.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="operator", parser="lalr", transformer=_TreeBuilder(), maybe_placeholders=False)


def _indices(tokens: tuple[Any, ...]) -> tuple[str, ...]:
    return tuple("".join(each.split()) for each in tokens if each.type == "INDEX")


@v_args(inline=True)
class _TreeBuilder(Transformer[Token, Any]):
    def operator(self, body: Node, conjugate: Token | None = None) -> OperatorTree:
        return OperatorTree(body, conjugate is not None)

    def sum(self, *items: Any) -> Node:
        signed: Any = items if isinstance(items[0], Token) else ("+", *items)
        signs = tuple(-1 if each == "-" else 1 for each in signed[::2])
        return signed[1] if signs == (1,) else Sum(signed[1::2], signs)

    def product(self, *items: Node) -> Node:
        check("terms", 40 * len(items), "The work for a product of this many factors")
        return Factors(items) if len(items) > 1 else items[0]

    def divisor(self, inside: Node) -> Node:
        return Divisor(inside)

    def raise_to(self, base: Node, exponent: Token) -> Node:
        power = literal(unicodedata.normalize("NFKC", exponent))
        if not power.is_Integer:
            raise InputError(f"A power must be a whole number, and {quote(exponent)} is not.")
        check("power", power, "The power")
        return Power(base, int(power))

    def number(self, digits: Token) -> Node:
        return Number(literal(digits), str(digits))

    def factorial(self, digits: Token) -> Node:
        value = literal(digits)
        if not value.is_Integer:
            raise InputError(f"A factorial takes a whole number, and {quote(digits)} is not.")
        check("power", value, "The number before a !")
        return Number(sp.factorial(value), f"{value}!")

    def root(self, digits: Token) -> Node:
        return Number(number(f"sqrt({digits})"), f"sqrt({digits})")

    def group(self, inside: Node, dagger: Token | None = None) -> Node:
        return Dagger(Parentheses(inside)) if dagger else Parentheses(inside)

    def symbol(self, name: Token, *rest: Token) -> Node:
        word = BOTH_WAYS if re.search("<->|↔|\u20e1", name) else _SPELLINGS.get(name, name.translate(_ACCENTS))
        node: Node = Word(word, _indices(rest))
        for _ in (each for each in rest if each.type == "DAGGER"):
            node = Dagger(node)
        return node

    def derivative(self, *items: Any) -> Node:
        return Derivative(items[-1], _indices(items[:-1]))

    def box(self, mark: Token, inside: Node) -> Node:
        return Derivative(inside, (f"box{mark.start_pos}",) * 2)
