"""The reader of operator text. It gives the tree of the text as written, and knows no field."""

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
from ...support.input.reading import clean, parse, without_full_stop
from ...support.limits import check
from .scripts import Script, read_script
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
    children,
    product_of,
)

_HINT = "Write fields as H, H[i] or l[i,p], derivatives as D[mu](…), and fermion lines in parentheses."
_MOST_MARKS = 6
_ACCENTS = str.maketrans({"\u0303": "tilde", "\u0304": "bar", "\u0305": "bar"})
# Spellings that the grammar needs in one form.
_REWRITES = {
    r"\\overleftrightarrow\s*\{\s*(D|\\partial)\s*((?:[_^](?:\\[a-z]+|\w|\{[^{}]*\})\s*)+)\}": r"<->D\2",
    r"([+-])[\s~]*(?:\\(?:text|textrm|mathrm|mbox)\s*)?\{\s*(?:\\(?:rm|it)\s*)?([hHc]\.\s*[cC])\.?\s*\}": r"\1 \2.",
    r"\\(?:mathcal|cal)\s*\{D\}|\{\\cal\s+D\}": " D",
    r"\\ell(?![a-z])\s*": " l ",
    r"(?<![\w\\^{\[,])i(?=[HD][_^†])": "i ",
    r"\^dag(?:ger)?(?![a-z])": "†",
    r"(\\times|\\cdot|\bRe|\bIm)\[": r"\1 [",
}


def read(text: str) -> OperatorTree:
    # A PDF has ∗ for a conjugate and no space after it, so that star is in doubt wherever it stands.
    spaced = re.sub("(?<!∗)∗(?![∗ ])", "∗ ", text) if isinstance(text, str) else text
    plain = without_full_stop(clean(spaced, "The operator"))
    _check_slips(text, plain)
    plain = with_tidy_tex(plain)
    for pattern, spelling in _REWRITES.items():
        plain = re.sub(pattern, spelling, plain)
    tree: OperatorTree = parse(_parser(), unicodedata.normalize("NFD", plain), _HINT)
    return tree


def _check_slips(text: str, plain: str) -> None:
    if re.search(r"[A-Za-z]~|~[A-Z]", re.sub(r"\\[a-z]+|~[hH]\.", "", text)):
        raise InputError("A ~ beside a field is ambiguous. Write a dual as Btilde, and a space as a space.")
    if re.search(r"(?<![A-Za-z])[Tt]r\}?\s*(?:\\left)?[(\[]", plain):
        raise InputError(
            "A trace depends on how the matrices are normalised. Write the adjoint indices: for X = X[I] tau[I]/2, "
            "the trace of X X is X[I] X[I]/2."
        )
    if re.search(r"(?:gamma|γ)(?:[_^[]?\{?5|[₅⁵])", plain):
        raise InputError("Each fermion has one chirality, so γ5 is a sign: -1 on a left field, and +1 on a right one.")
    if re.search(r"(?:[hH]\.\s*[cC]|c\.\s*c)\.?(?:[\s&]|\\nonumber|\\\\)*[-+]", plain):
        raise InputError("The reach of an h.c. inside a sum is unclear. Close it in parentheses: (… + h.c.) + ….")
    if re.search(r"\^\{?\+", plain):
        raise InputError("A superscript + may be a charge or a conjugate. Write a conjugate as H† or Hbar.")
    if match := re.search(r"([A-Za-zΑ-ω])†([0-9])", plain):
        readings = [f"{match[1]}_{match[2]}†", f"{match[1]}†^{match[2]}"]
        raise Ambiguous.between(f"In {match[0]} a subscript or a superscript was lost in pasting.", readings)
    if match := re.search(r"(?<![*/+\s-])(?<!sqrt)\s+(\([0-9]+(?:\.[0-9]+)?\))\s*$", plain):
        raise InputError(f"The {match[1]} at the end may be an equation's number. Remove it, or put the factor first.")
    powers = re.findall(r"(?:\||\\[lr]?vert)\s*(\^|\*\*|[⁰¹²³⁴-⁹]|)", plain)
    if len(powers) != 2 * sum(map(bool, powers)):
        raise InputError("A modulus takes two bars and then an even power, as in |H|^2.")
    slips.check_powers_of_ten(text, plain)
    slips.check_uncertainty(plain)
    slips.check_quotients(plain)
    slips.check_roots(plain)
    slips.check_adjacent_numbers(plain)
    # A derivative's bracket and a number's own parentheses may well have a factor after them.
    slips.check_flat_superscripts(plain, r"(?<![0-9.!])\)|[A-Za-zΑ-ω_^][0-9]+\)|\](?=[0-9])|†")


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("operator.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="operator", parser="lalr", transformer=_TreeBuilder(), maybe_placeholders=False)


def _bracket(text: str) -> tuple[str, ...]:
    return tuple("".join(text[text.index("[") + 1 : -1].split()).split(","))


def _boxes(inside: Node, mark: Token, count: int) -> Node:
    for k in range(count):
        inside = _derivative(inside, (f"{BOX}{mark.start_pos}.{k}",) * 2)
    return inside


def _derivative(inside: Node, indices: tuple[str, ...]) -> Node:
    check("nesting", _derivative_depth(inside), "The nesting of derivatives")
    return Derivative(inside, indices)


def _derivative_depth(node: Node) -> int:
    return isinstance(node, Derivative) + max(map(_derivative_depth, children(node)), default=0)


def _only_power(script: Script, mark: str, on: str) -> int:
    if not script.power or script != Script(power=script.power):
        raise InputError(f"{on} takes a power, such as ^2, and {quote(mark)} is none.")
    return script.power


@v_args(inline=True)
class _TreeBuilder(Transformer[Token, Any]):
    def operator(self, body: Node, conjugate: Token | None = None) -> OperatorTree:
        if conjugate and conjugate.startswith("-"):
            return OperatorTree(Parentheses(PlusConjugate(body, -1)), False)
        return OperatorTree(body, conjugate is not None)

    def group(self, inside: OperatorTree) -> Node:
        return Parentheses(PlusConjugate(inside.body, 1) if inside.plus_conjugate else inside.body)

    def braces(self, inside: OperatorTree) -> Node:
        several = inside.plus_conjugate or isinstance(inside.body, Factors | Sum | Derivative | Power)
        return self.group(inside) if several else inside.body

    def sum(self, *items: Any) -> Node:
        signed: Any = items if isinstance(items[0], Token) else ("+", *items)
        signs = tuple(-1 if each == "-" else 1 for each in signed[::2])
        return signed[1] if signs == (1,) else Sum(signed[1::2], signs)

    def product(self, *items: Node) -> Node:
        check("terms", 40 * len(items), "The work for a product of this many factors")
        if isinstance(items[-1], Starred):
            return product_of([*items[:-1], Marked(items[-1].inside, "^*")])
        return product_of(list(items))

    def divisor(self, inside: Node) -> Node:
        return Divisor(inside)

    def starred(self, inside: Node, star: Token) -> Node:
        return Starred(inside, spaced=len(star) > 1)

    def mark(self, inside: Node, mark: Token) -> Node:
        if _mark_count(inside) >= _MOST_MARKS:
            raise InputError(f"One factor has more than {_MOST_MARKS} scripts and daggers.")
        if re.fullmatch(r"\^?\s*\{?\s*(†|\\dag(ger)?)\s*\}?", mark):
            return Dagger(inside)
        text = "^*" if mark.type == "LAST_STAR" else str(mark)
        if not re.fullmatch(r"(\^|\*\*)\s*\{?[\s0-9.]+\}?|[⁰¹²³⁴-⁹]+", text):
            return Marked(inside, text)
        if isinstance(inside, Power | Modulus):
            raise InputError(f"Two powers in a row, the second {quote(text)}, are ambiguous. Add parentheses.")
        power = read_script(text).power or 0
        if not power and isinstance(inside, Word):
            raise InputError(
                f"{inside.name}^0 is ambiguous: the 0 is a power, and no charge. Write the whole multiplet."
            )
        return Power(inside, power)

    def modulus(self, inside: Node, mark: Token) -> Node:
        power = _only_power(read_script(mark), mark, "A modulus")
        if power % 2:
            raise InputError(f"A modulus to the power {power} is no polynomial in the fields. The power must be even.")
        return Modulus(inside, power)

    def number(self, digits: Token) -> Node:
        return Number(literal(digits), str(digits))

    def factorial(self, digits: Token) -> Node:
        value = literal(digits)
        if not value.is_Integer:
            raise InputError(f"A factorial takes a whole number, and {quote(digits)} is not.")
        check("power", value, "The number before a !")
        return Number(sp.factorial(value), f"{value}!")

    def root(self, text: Token) -> Node:
        written = f"sqrt({re.sub(r'^.?sqrt|[√(){} ]', '', text)})"
        return Number(number(written), written)

    def fraction(self, top: Node, bottom: Node) -> Node:
        return Parentheses(Factors((top, Divisor(bottom))))

    def word(self, name: Token, bracket: Token | None = None) -> Node:
        text = BOTH_WAYS if name.type == "BOTH_WAYS" else name.translate(_ACCENTS)
        if command := re.match(r"\\([A-Za-z]+)", name if name.type == "NAME" else ""):
            if not (letter := greek_letter(command[1])):
                raise InputError(f"The TeX command {command[0]} is unknown in an operator. {_HINT}")
            text = letter + text[command.end() :]
        word = Word(text, _bracket(bracket) if bracket else ())
        return Dagger(word) if bracket and bracket.type == "DAGGER_INDICES" else word

    def accent(self, command: Token, inside: Node) -> Node:
        return Marked(inside, r"\tilde" if "tilde" in command else r"\bar")

    def accented_letter(self, text: Token) -> Node:
        return self.accent(text, Word(text[-1]))

    def derivative(self, head: Token, *rest: Any) -> Node:
        *marks, inside = rest
        indices: list[str] = []
        for mark in marks:
            script = Script(indices=_bracket(mark)) if mark.type == "INDICES" else read_script(mark)
            if script.power and script.power % 2 == 0 and len(marks) == 1:
                return _boxes(inside, head, _only_power(script, mark, "A derivative") // 2)
            if script != Script(indices=script.indices, columns=script.columns):
                raise InputError(f"A derivative takes Lorentz indices, or ^2 for □, and {quote(mark)} is neither.")
            indices += script.indices
        return _derivative(inside, tuple(indices))

    def box(self, head: Token, *rest: Any) -> Node:
        *marks, inside = rest
        return _boxes(inside, head, _only_power(read_script(marks[0]), marks[0], "A □") if marks else 1)

    def slashed(self, head: Token, inside: Node) -> Node:
        index = (f"slash{head.start_pos}",)
        return Factors((Word("gamma", index), _derivative(inside, index)))


def _mark_count(node: Node) -> int:
    return 1 + _mark_count(node.inside) if isinstance(node, Marked | Dagger | Power) else 0
