"""The reader of a value that holds symbols, such as `2a - b/3` or `\\lambda_5/2`. The grammar is in `value.lark`."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import sympy as sp
from lark import Lark, Token, Transformer, v_args

from ...kernel.spinors.notation import literal, number
from ...support.errors import Ambiguous, InputError, quote
from ...support.input import slips
from ...support.input.letters import greek_letter, with_tidy_tex
from ...support.input.reading import clean, parse
from ...support.limits import check
from .symbol_names import NAME, symbol_name

_CONSTANTS = {"i": sp.I, "I": sp.I, "j": sp.I, "pi": sp.pi, "Pi": sp.pi, "π": sp.pi}
_PARTS = {"conj": sp.conjugate, "conjugate": sp.conjugate, "re": sp.re, "im": sp.im}
_OF_NUMBERS = {"exp": sp.exp, "log": sp.log, "ln": sp.log, "sin": sp.sin, "cos": sp.cos, "tan": sp.tan, "cbrt": sp.cbrt}
_LARGEST_ARGUMENT = 100
# Words that nobody means as a symbol: powers of e, units, numbers that are not finite, and functions.
_NO_SYMBOL = re.compile(
    r"[eE]\^.*|[MGTP]eV|(?i:nan|inf|infinity)|oo|None|[Aa]bs|arg|[Ss]qrt|exp|log(?:10)?|ln|(?:arc|a)?(?:sin|cos|tan|cot)h?"
)
# 2d-3, 0.5d2 and 2 e-3, but not 2e-3, which is a number, or 2 e - 3, which is a difference.
_DOUBTFUL_EXPONENT = re.compile(
    r"(?<![\w.])([0-9]+\.?[0-9]*|\.[0-9]+)"
    r"(?:([dD])([-+]?)|\s+([eEdD])([-+])|([eE])\s+([-+])|([eE])([-+])\s+)([0-9]+)(?![0-9.])"
)
_FORTRAN_NUMBER = re.compile(r"\s*[-+]?(?:[0-9.,]+D|[0-9]*[.,][0-9]*d|1d)[-+][0-9]+\s*")  # beyond doubt, as 1.5D-3
_STAR_FIRST = re.compile(r"(\^\s*(?:\*|\\ast|\{\s*(?:\*|\\ast)\s*\}))(_(?:\{[^{}]*\}|\\[A-Za-z]+|\w))")  # \lambda^*_5
_SHORT = r"(?:[A-Za-zα-ωΑ-Ω](?:_?[0-9]+)?)"


def read_value(text: str) -> sp.Expr:
    """A number, or an expression in symbols. Any word other than i, pi and a few functions is a symbol."""
    plain = clean(text, "The coefficient")
    try:
        if not _DOUBTFUL_EXPONENT.search(plain) or _FORTRAN_NUMBER.fullmatch(plain):
            return number(text)
    except InputError:
        if not _has_words(plain):
            raise
    check("terms", 10 * len(plain), "The length of the coefficient")
    _check_slips(text, plain)
    plain = re.sub(r"\\(?:text|mathrm|operatorname)\s*\{(Re|Im|i|e)\}", r" \1 ", plain)
    plain = _STAR_FIRST.sub(r"\2\1", with_tidy_tex(plain).replace("^{}", ""))
    return parse(_parser(), plain, "Write a sum such as 2a - b/3.")


def _has_words(text: str) -> bool:
    """Whether it holds more than `number` reads."""
    text = re.sub(r"(?<=[0-9.])[eE][-+]?[0-9]|\\(?:[dt]?frac|cdot|times|left|right|[bB]igg?[lr]?|quad)", " ", text)
    words = re.findall(r"[A-Za-zα-ορ-ωΑ-Ωϵϕ]+|!", text)
    return any(word not in (*_CONSTANTS, "sqrt", "Sqrt") for word in words) or "_" in text


def _check_slips(text: str, plain: str) -> None:
    slips.check_uncertainty(plain, only_numbers=True)
    slips.check_powers_of_ten(text, plain)
    slips.check_roots(plain)
    # No value divides by a symbol, so 1/2 (a + b) has one reading.
    slips.check_quotients(
        re.sub(r"(?<!/)\([^()]*\)", lambda g: "x" if _has_words(g[0]) else g[0], plain), only_numbers=True
    )
    if match := _DOUBTFUL_EXPONENT.search(plain):
        size, letter, sign, power = (each for each in match.groups() if each is not None)
        readings = [f"{size}e{sign}{power}", f"{size} {letter} {sign} {power}" if sign else f"{size} {letter}{power}"]
        raise Ambiguous.between(
            f"{quote(match[0])} is ambiguous: {letter} may mark an exponent, or be a symbol.",
            [plain[: match.start()] + each + plain[match.end() :] for each in readings],
        )


def _check_glued(name: str) -> None:
    """ib may be one symbol, or i times b."""
    if greek_letter(name.rstrip("0123456789_")):
        return
    word = rf"{_SHORT}|pi|lam(?:bda)?[0-9_]*|kappa[0-9_]*"
    if match := re.fullmatch(rf"(i|I|j|pi)({word})|({_SHORT})(i|j|pi)", name):
        first, second = (each for each in match.groups() if each)
        raise Ambiguous.between(
            f"{quote(name)} is ambiguous: it may be a product, or one symbol.",
            [f"{first} {second}", f"{first}_{second}"],
        )


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("value.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="sum", parser="lalr", transformer=_ValueBuilder())


@v_args(inline=True)
class _ValueBuilder(Transformer[Token, Any]):
    def add(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a + b

    def subtract(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a - b

    def negate(self, a: sp.Expr) -> sp.Expr:
        return -a

    def conjugate(self, a: sp.Expr) -> sp.Expr:
        if a.is_real:
            raise InputError(f"The * after {quote(a)} is followed by no factor.")
        return sp.conjugate(a)

    def multiply(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a * b

    def starred(self, a: sp.Expr, _: Token, b: sp.Expr) -> sp.Expr:
        if a.free_symbols:
            readings = [f"({a})*({b})", f"conj({a})*({b})"]
            raise Ambiguous.between("A * with a space after it is ambiguous: a product, or a conjugate.", readings)
        return a * b

    def juxtapose(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        if b.is_Rational:
            raise InputError(f"The number {quote(b)} follows {quote(a)} with no sign between them. Put * or + there.")
        return a * b

    def divide(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        if b == 0:
            raise InputError("The coefficient divides by zero.")
        return a / b

    def raise_to(self, base: sp.Expr, exponent: Token | sp.Expr) -> sp.Expr:
        if isinstance(exponent, Token):
            exponent = literal(unicodedata.normalize("NFKC", exponent).replace("−", "-"))
        if base in sp.symbols("e E") and exponent.has(sp.I):
            return self.call("exp", exponent)
        if base.is_Symbol and exponent in (0, 1):
            raise Ambiguous(f"In {base}^{exponent} the digit is a power. As a label, write {base}^{{({exponent})}}.")
        if exponent.is_Rational and exponent.q == 2:
            base, exponent = self.call("sqrt", base), 2 * exponent
        if not exponent.is_Integer:
            raise InputError(f"A power must be a whole number, and {quote(exponent)} is not.")
        check("digits", len(str(base)) * abs(exponent), "The number of digits in a power")
        return base**exponent if exponent >= 0 else self.divide(sp.S.One, base**-exponent)

    def number(self, digits: Token) -> sp.Expr:
        return number(str(digits))

    def factorial(self, digits: Token) -> sp.Expr:
        if not digits.isdecimal():
            raise InputError(f"A factorial takes a whole number, and {quote(digits)} is not.")
        check("power", literal(digits), "The number before a !")
        return sp.factorial(int(digits))

    def name(self, word: Token) -> sp.Expr:
        name = symbol_name(word)
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name in ("Re", "Im"):
            raise InputError(f"{name} takes a symbol, as in {name}(z). The real part of an operator is (O + h.c.)/2.")
        if _NO_SYMBOL.fullmatch(name) or not NAME.fullmatch(name):
            raise InputError(
                f"{quote(word)} is no symbol. A value is finite and has no unit, a conjugate is conj(z), "
                f"and {', '.join(_OF_NUMBERS)} and sqrt take a number in parentheses."
            )
        _check_glued(name)
        return sp.Symbol(name)

    def call(self, function: str, inside: Token | sp.Expr) -> sp.Expr:
        name = function.lstrip("\\").lower()
        inside = self.name(inside) if isinstance(inside, Token) else inside
        if name in _PARTS:
            return _PARTS[name](inside)
        if name not in _OF_NUMBERS:
            if not inside.is_Rational:
                raise InputError(f"A square root takes a rational number, and {quote(inside)} is not one.")
            return number(f"sqrt({inside})")
        if (
            inside.free_symbols
            or abs(inside) > _LARGEST_ARGUMENT
            or not (result := _OF_NUMBERS[name](inside)).is_finite
        ):
            raise InputError(f"{name} takes a number of size up to {_LARGEST_ARGUMENT} at which it is finite.")
        return result
