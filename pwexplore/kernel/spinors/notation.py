"""The reader of amplitudes and numbers. The grammar is in `amplitude.lark`."""

import re
import unicodedata
from collections.abc import Sequence
from contextvars import ContextVar
from functools import cache
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import sympy as sp
from lark import Lark, Token, Transformer, v_args

from ...support.errors import InputError, quote
from ...support.input import slips
from ...support.input.reading import clean, parse, without_full_stop
from ...support.limits import check
from ...support.scalars import ONE, exact
from . import brackets
from .polynomial import BracketSum, add, constant, value_of
from .shorthands import check_shorthands

_HEAD = re.compile(r"^\s*(?:[MAℳ]|\\mathcal ?\{?[MA]\}?|\{\\cal [MA]\})\s*=")
_work: ContextVar[int] = ContextVar("work", default=0)


def read_polynomial(text: str) -> BracketSum:
    plain = without_full_stop(clean(text, "The amplitude"))
    plain = _HEAD.sub(lambda head: " " * len(head[0]), plain)  # so that positions in messages stay true
    check_shorthands(plain)
    _check_slips(text, plain, only_numbers=False)
    return _read(plain, "Write brackets as <12> and [12], and invariants as s12.")


def number(value: Any) -> sp.Expr:
    """An exact number, from a number or from text such as `1e-3`, `1.5D-3`, `1/160**2`, `1+2i` or `0,5`."""
    if not isinstance(value, str):
        return exact(value)
    text = clean(value, "The number").strip()
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InputError(f"The comma in {text} is ambiguous. Write a decimal point, or leave the comma out.")
    if re.fullmatch(r"[+-]?[0-9]+,[0-9]+([eEdD][+-]?[0-9]+)?", text):
        text = text.replace(",", ".")
    _check_slips(value, text, only_numbers=True)
    if re.fullmatch(r"-?[0-9]+\.?[0-9]*(e[+-]?[0-9]{1,2})?", text):
        return literal(text)  # a table holds many of these, and they need no grammar
    result = _read(text, "Write a number such as 0.5, 1e-3, 1/160**2 or 1+2i.")
    if result.dimension:
        raise InputError(f"Expected a number, and {quote(value)} holds brackets.")
    return value_of(result)


def literal(text: str) -> sp.Rational:
    """The value of digits with an optional point and exponent, or of one character such as ½."""
    if not text.isascii():
        return sp.Rational(*map(int, unicodedata.normalize("NFKC", text).split("⁄")))
    text = text.lower().replace("d", "e").replace("*^", "e")  # as Fortran and Mathematica write an exponent
    digits, _, exponent = text.partition("e")
    check("digits", len(text), "The number of digits in a number")
    check("digits", len(digits) + abs(int(exponent or 0)), "The number of digits in a number")
    return sp.Rational(text)


def _check_slips(original: str, plain: str, *, only_numbers: bool) -> None:
    slips.check_powers_of_ten(original, plain)
    slips.check_uncertainty(plain, only_numbers=only_numbers)
    slips.check_quotients(plain, only_numbers=only_numbers)
    slips.check_roots(plain)
    slips.check_flat_superscripts(plain, r"[>\]]|\\r(?:angle|brack)|(?<!\\)\)|[0-9]\}|pi|Pi|π|s_?[0-9]++|[₀-₉]")


def _read(text: str, hint: str) -> BracketSum:
    _work.set(0)
    return parse(_parser(), text, hint)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("amplitude.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="sum", parser="lalr", transformer=_AmplitudeBuilder(), maybe_placeholders=False)


def _spend(terms: int) -> None:
    """Count terms over the whole text, so that many large products are refused like one huge one."""
    _work.set(_work.get() + terms)
    check("terms", _work.get() / 4, "The number of expanded terms")


def _from_poly(poly: brackets.Poly) -> BracketSum:
    return BracketSum({ONE: poly} if poly else {})


def _size(value: BracketSum) -> int:
    return sum(map(len, value.parts.values()))


def _label(text: str) -> int:
    digits = "".join(filter(str.isdigit, unicodedata.normalize("NFKC", text)))
    check("particles", int(digits[:9]), f"The label {quote(digits)}")
    if digits.startswith("0"):
        raise InputError(f"The label {quote(digits)} is out of range: particles are numbered from 1.")
    return int(digits)


def _numbers_in(text: str) -> list[str]:
    return re.findall("[0-9]+", unicodedata.normalize("NFKC", text))


def _labels(written: Sequence[str]) -> list[int]:
    """Labels, where a lone run of digits holds one label in each digit."""
    run = len(written) == 1
    items = list(written[0]) if run else written
    if len(set(items)) < len(items) or len(items) < 2 or (run and "0" in items):
        raise InputError(
            f"{quote(' '.join(written))} does not name different particles, numbered from 1. "
            "Set labels above 9 apart, as in <1,10> or s[1,10]."
        )
    return [_label(item) for item in items]


def _chain(angle: bool, labels: Sequence[int], momenta: Sequence[list[tuple[int, int]]] = ()) -> BracketSum:
    if len(labels) != 2:
        raise InputError(
            f"A bracket with the labels {quote(''.join(map(str, labels)))} is ambiguous: it takes two. "
            "Write <1,12> for a label above 9, and <1|2|3] for a chain."
        )
    check("power", len(momenta), "The length of a chain")
    _spend(prod(map(len, momenta)) * (1 + len(momenta)))
    terms = []
    for choice in product(*momenta):
        path = [labels[0], *(label for _, label in choice), labels[1]]
        terms.append(brackets.chain(angle, path, prod(sign for sign, _ in choice)))
    return _from_poly(brackets.total(terms))


@v_args(inline=True)
class _AmplitudeBuilder(Transformer[Token, BracketSum]):
    def sum(self, first: BracketSum, *rest: Any) -> BracketSum:
        terms = [-each if sign == "-" else each for sign, each in zip(rest[::2], rest[1::2], strict=True)]
        return add([first, *terms]) if terms else first

    def negate(self, _: Token, value: BracketSum) -> BracketSum:
        return -value

    def keep(self, _: Token, value: BracketSum) -> BracketSum:
        return value

    def multiply(self, a: BracketSum, b: BracketSum) -> BracketSum:
        _spend(_size(a) * _size(b))
        return a * b

    def juxtapose(self, a: BracketSum, b: BracketSum) -> BracketSum:
        if not b.dimension and value_of(b).is_Rational and not a.dimension:
            raise InputError(f"The numbers {quote(a)} and {quote(b)} stand side by side. Put * between them.")
        return self.multiply(a, b)

    def divide(self, a: BracketSum, b: BracketSum) -> BracketSum:
        return self.multiply(a, b**-1)

    def raise_to(self, base: BracketSum, exponent: BracketSum) -> BracketSum:
        power = value_of(exponent)
        if exponent.dimension or not power.is_Rational or power.q > 2:
            raise InputError(f"A power must be a whole number, and {quote(exponent)} is not.")
        result = (self.root(base) if power.q == 2 else base) ** power.p
        _spend(_size(result) * _size(base))
        return result

    def superscript(self, base: BracketSum, digits: Token) -> BracketSum:
        plain = unicodedata.normalize("NFKC", digits).replace("−", "-")
        return self.raise_to(base, constant(literal(plain)))

    def number(self, digits: Token) -> BracketSum:
        return constant(literal(digits))

    def constant(self, name: Token) -> BracketSum:
        return constant(sp.I if name in ("i", "I", "j") else literal(name) if name.isnumeric() else sp.pi)

    def root(self, inside: BracketSum | Token) -> BracketSum:
        inside = self.number(inside) if isinstance(inside, Token) else inside
        value = value_of(inside)
        if inside.dimension or not value.is_Rational or abs(value.p) * value.q > 10**60:
            raise InputError(f"A square root takes a rational number of at most 60 digits, not {quote(inside)}.")
        _spend(50)
        return constant(sp.sqrt(value))

    def short_fraction(self, text: Token) -> BracketSum:
        top, bottom = (constant(int(digit)) for digit in text if digit.isdigit())
        return top / bottom

    def labels(self, *written: Token) -> list[int]:
        return _labels(written)

    def invariant(self, labels: list[int] | Token) -> BracketSum:
        if isinstance(labels, Token):
            labels = _labels([unicodedata.normalize("NFKC", labels).lstrip("s_")])
        return _from_poly(brackets.mandelstam(labels))

    def dot_product(self, text: Token) -> BracketSum:
        return self.invariant(_labels(_numbers_in(text))) / constant(2)

    def dotted_bracket(self, text: Token) -> BracketSum:
        return _chain(text.startswith(r"\spa"), _labels(_numbers_in(text)))

    def raised_invariant(self, head: Token, labels: list[int] | Token) -> BracketSum:
        power = "".join(filter(str.isdigit, unicodedata.normalize("NFKC", head)))
        return self.raise_to(self.invariant(labels), constant(literal(power)))

    def named_bracket(self, name: Token, *written: Token) -> BracketSum:
        opens_angle = name.type in ("ANGLE_NAME", "ANGLE_SQUARE_NAME")
        mixed = name.type in ("ANGLE_SQUARE_NAME", "SQUARE_ANGLE_NAME")
        if len(written) < 3 and not mixed:
            return _chain(opens_angle, _labels(written))
        if len(written) % 2 != mixed or len(written) < 3:
            raise InputError(f"{name} takes an {'odd number of labels, from 3' if mixed else 'even number of labels'}.")
        first, *middle, last = map(_label, written)
        return _chain(opens_angle, [first, last], [[(1, label)] for label in middle])

    def opening(self, mark: Token) -> bool:
        return mark in ("<", ">", r"\langle", r"\rangle")

    closing = opening

    def momentum(self, *tokens: Token) -> list[tuple[int, int]]:
        before = ["+", *tokens]
        return [(-1 if before[k] == "-" else 1, _label(t)) for k, t in enumerate(tokens) if t not in ("+", "-")]

    def bracket(self, opens_angle: bool, *inside: Any) -> BracketSum:
        *items, closes_angle = inside
        momenta = [item for item in items if isinstance(item, list)]
        ends = [item for item in items if isinstance(item, Token)]
        if (opens_angle == closes_angle) == bool(len(momenta) % 2):
            raise InputError(
                f"The bracket at position {ends[0].start_pos} closes with the wrong mark. "
                "Write <12> or [12]; with one momentum, <1|2|3]; with two, <1|2|3|4>."
            )
        return _chain(opens_angle, [_label(end) for end in ends] if momenta else _labels(ends), momenta)
