"""A whole Lagrangian or potential in one text, split into rows that each have a value and an operator."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from ...operators.fields import Declared, Field, by_name, read_fields
from ...operators.operator import Operator, checked, vertex_of
from ...operators.text import syntax
from ...operators.text.tree import PlusConjugate, Sum, Word
from ...operators.text.writing import node_text
from ...operators.vertex import conjugate
from ...support.errors import Ambiguous, InputError, quote
from ...support.input.reading import clean
from .pasted_terms import PastedTerm, holds_symbols, split_terms, with_whole_subscripts
from .symbolic_text import read_value

_HEAD = re.compile(
    r"\s*(?P<minus>-)?\s*(?:\\[dD]elta|[δΔ])?\s*\{?(?:\\mathcal|\\mathscr|\\cal)?\s*\{?(?P<kind>[LV])(?P<label>[^=⊃+]{0,60}?)(?:[=⊃≡∋]|\\supset|\\equiv|\\ni\b)"
)
_ENVIRONMENT = re.compile(r"\\(?:begin|end|label|tag)\{[^{}]*\}|\\(?:display|text)style|(?<!\\)\\[\[\]]")
_SCALES = sp.symbols("Λ Lambda")


class PastedRow(NamedTuple):
    value: str
    operator: str

    def __str__(self) -> str:
        bare = self.operator.removesuffix(" + h.c.")
        operator = f"({bare})" if isinstance(syntax.read(bare).body, Sum) else bare
        value = self.value if re.fullmatch(r"[\w.]+", self.value) else f"({self.value})"
        return f"{value} {operator}" if bare == self.operator else f"({value} {operator} + h.c.)"


@dataclass(frozen=True)
class PastedLagrangian:
    rows: tuple[PastedRow, ...]  # with the signs as they were written
    kind: str | None  # "L" or "V" where the text begins with L = or V =

    def rows_of(self, kind: str) -> tuple[PastedRow, ...]:
        """The rows of the Lagrangian, if the text is of this kind: L = -V."""
        if kind not in ("L", "V") or self.kind not in (None, kind):
            raise InputError(f"The text is {self.kind or 'L or V'}, and not {quote(kind)}.")
        return self.rows if kind == "L" else tuple(row._replace(value=_negated(row.value)) for row in self.rows)


def is_lagrangian(text: str, fields: Declared = ()) -> bool:
    """Whether it begins with L = or V =, or is a sum of terms with symbols, and so is no single operator."""
    try:
        return bool(_head(text)) or holds_symbols(
            syntax.read(_ENVIRONMENT.sub(_blank, text)).body, by_name(read_fields(fields))
        )
    except InputError:
        return False


def split_lagrangian(text: str, fields: Declared = ()) -> PastedLagrangian:
    """Read a sum such as `V = l1/2 (H† H)^2 + (l5/2 (H† P)^2 + h.c.)`. In each term the value comes first."""
    declared = read_fields(fields)
    head = _head(text)
    body, kind = _ENVIRONMENT.sub(_blank, text)[head.end() if head else 0 :], _kind(head)
    _check_layout(body)
    tree = syntax.read(with_whole_subscripts(body, by_name(declared)))
    terms = split_terms(PlusConjugate(tree.body, 1) if tree.plus_conjugate else tree.body, by_name(declared))
    start = f"{kind} = " if kind else ""
    _check_glued(terms, body)
    _check_field_counts(terms, start)
    _check_symbols(terms, declared)
    rows = [_row(term, declared) for term in terms]
    for group in dict.fromkeys(term.conjugated_with for term in terms if term.conjugated_with):
        _check_reach(rows, [term.conjugated_with == group for term in terms], declared, start)
    _check_scale(rows, start)
    for term in terms:
        _check_linear(term)
    return PastedLagrangian(tuple(_paired(rows, declared)), kind)


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _head(text: str) -> re.Match[str] | None:
    return _HEAD.match(_ENVIRONMENT.sub(_blank, clean(text, "The Lagrangian")))


def _kind(head: re.Match[str] | None) -> str | None:
    if head is None:
        return None
    if re.search(r"[-/*]|\\cdot|\\times", re.sub(r"/\s*\\sqrt|\{[^{}]*\}|\([^()]*\)", "", head["label"])):
        raise InputError(
            f"{quote(head[0].strip())} holds a factor or another term beside {head['kind']}. Move it behind the =."
        )
    return {"L": "V", "V": "L"}[head["kind"]] if head["minus"] else head["kind"]


def _joined(rows: list[PastedRow]) -> str:
    return " + ".join(map(str, rows))


def _negated(value: str) -> str:
    if re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", value):
        return value[1:] if value.startswith("-") else f"-{value}"
    return _value_text(-read_value(value))


def _value_text(value: sp.Expr) -> str:
    return re.sub(r"(?<![\w{,])I(?![\w},'^])", "i", str(value)).replace("conjugate(", "conj(").replace("**", "^")


def _check_layout(text: str) -> None:
    if re.search(r"…|\.\.\.|\\[lc]?dots", text):
        raise InputError("The text leaves terms out with dots. Write them, or remove the dots.")
    if "=" in text:
        raise InputError("Before an = there can only be L or V, to say whether it is a Lagrangian or a potential.")
    if match := re.search(r"(?<![\\\w])(?!(?:sqrt|[iI]|pi)\b)([^\W\d_]\w*)[^\S\n]+([0-9]+)", text):
        raise InputError(
            f"In {quote(match[0])} a subscript, a power or a fraction bar may have been lost in pasting. "
            "Write it with _, ^ or /, or put * before a factor."
        )
    lines = [line for each in text.splitlines() if (line := re.sub(r"\\\\|\\nonumber|\\q?quad|[&$\s]", "", each))]
    for before, line in pairwise(lines):
        if before[-1] not in "+-−*([{" and not re.match(r"[-−+*)\]}]|\\(left\.|right|times|end|[bB]ig)", line):
            raise InputError(f"The line {quote(line)} begins with no sign. Put + before it, or * if a product goes on.")


def _check_glued(terms: list[PastedTerm], text: str) -> None:
    """A PDF sets a subscript on the line, so in λφ φ^4 the first φ may belong to the symbol."""
    for term in terms:
        if not term.values or len(term.factors) < 2 or not isinstance(term.factors[0], Word):
            continue
        symbol, field = node_text(term.values[-1]), node_text(term.factors[0])
        if symbol[-1].isalpha() and re.search(re.escape(symbol + field) + r"(?![\^†⁰¹²³⁴-⁹])", clean(text, "The text")):
            raise Ambiguous.between(
                f"In {symbol}{field}, the {field} may be a subscript or a field.",
                [f"{symbol}_{{{field}}}", f"{symbol} {field}"],
            )


def _check_field_counts(terms: list[PastedTerm], start: str) -> None:
    for term in terms:
        if not term.factors:
            raise InputError(
                f"The term {term.text} holds no field. Leave it out if it is a constant. Otherwise write its "
                "operator in fields, declare those of your own, and put a space between a symbol and a field."
            )
    if found := [f"the {term.lower_kind} {term.text}" for term in terms if term.lower_kind]:
        rest = " ".join(term.signed_text for term in terms if not term.lower_kind).removeprefix("+ ")
        cause = f"The bounds hold at high energy, and do not depend on {' or '.join(found)}."
        raise InputError(f"{cause} Write the rest alone:\n    {start}{rest}" if rest else cause)


def _check_scale(rows: list[PastedRow], start: str) -> None:
    values = [read_value(row.value) for row in rows]
    if any(value.has(*_SCALES) for value in values):
        bare = [_value_text(value.subs(dict.fromkeys(_SCALES, 1))) for value in values]
        text = _joined([row._replace(value=value) for row, value in zip(rows, bare, strict=True)])
        raise InputError(
            "A value stands for the whole coefficient c/Λ^(d-4), and the bound on Λ follows from it. "
            f"Leave Λ out:\n    {start}{text}"
        )


def _check_linear(term: PastedTerm) -> None:
    value = read_value(term.value)
    parts = value.replace(lambda each: isinstance(each, sp.conjugate | sp.re | sp.im), lambda each: sp.Dummy())
    if any(parts.diff(each).free_symbols for each in parts.free_symbols):
        raise InputError(
            f"In {term.text} the value {term.value} is not linear in its symbols. "
            "Give it a symbol of its own, and declare any name that is meant as a field."
        )


def _check_symbols(terms: list[PastedTerm], declared: tuple[Field, ...]) -> None:
    """A field that stands where a value does, and without which the term is an operator too, may be meant as one."""
    symbolic = any(read_value(term.value).free_symbols for term in terms)
    for term in terms:
        if term.leading_field is None or read_value(term.value).free_symbols or not (symbolic or term.value == "1"):
            continue
        name, rest = term.leading_field
        try:
            checked(Operator(rest, declared))
        except InputError:
            continue
        raise Ambiguous(
            f"In {term.text}, {name} is a field, and stands where a value does. Give the symbol another name. "
            f"If the field is meant, put it last, as in {rest} {name}."
        )


def _row(term: PastedTerm, declared: tuple[Field, ...]) -> PastedRow:
    value, operator = term.value, term.operator
    try:
        if not term.conjugated_with and read_value(value).has(sp.I) and Operator(f"i ({operator})", declared).hermitian:
            value, operator = f"({value})/i", f"i ({operator})"
        operator += " + h.c." if term.conjugated_with else ""
        checked(Operator(operator, declared))
    except InputError as error:
        raise type(error)(f"In the term {term.text}: {error}") from None
    is_decimal = re.fullmatch(r"\(?([0-9.]+(?:[eE][-+]?[0-9]+)?)\)?", value)
    text = is_decimal[1].lower() if is_decimal else _value_text(read_value(value))
    return PastedRow(_negated(text) if term.sign < 0 else text, operator)


def _check_reach(rows: list[PastedRow], in_sum: list[bool], declared: tuple[Field, ...], start: str) -> None:
    """The h.c. that closes a sum may or may not reach a Hermitian term, which it would double."""
    once = []
    for row, is_in_sum in zip(rows, in_sum, strict=True):
        bare = row._replace(operator=row.operator.removesuffix(" + h.c."))
        is_real = is_in_sum and Operator(bare.operator, declared).hermitian and not read_value(row.value).has(sp.I)
        once.append(bare if is_real else row)
    if sum(in_sum) > 1 and once != rows:
        raise Ambiguous.between(
            "The reach of the closing h.c. is ambiguous: it may leave the Hermitian terms alone, or double them.",
            [start + _joined(once), start + _joined(rows)],
        )


def _paired(rows: list[PastedRow], declared: tuple[Field, ...]) -> list[PastedRow]:
    """Every row gets its conjugate added, so a term and its written conjugate make one row."""
    result, waiting = [], list(rows)
    while waiting:
        row = waiting.pop(0)
        operator = Operator(row.operator, declared)
        if row.operator.endswith(" + h.c.") or operator.hermitian:
            result.append(row)
            continue
        mirrors = (each for each in waiting if _are_conjugates(operator, Operator(each.operator, declared)))
        other, value = next(mirrors, None), read_value(row.value)
        if other and read_value(other.value) == sp.conjugate(value):
            result.append(row._replace(operator=f"{row.operator} + h.c."))
        elif other and read_value(other.value) == value:
            result.append(row._replace(operator=f"{row.operator} + {other.operator}"))
        elif other and read_value(other.value) == -value and value.has(sp.I):
            result.append(PastedRow(_value_text(value / sp.I), f"i (({row.operator}) - ({other.operator}))"))
        else:
            completed = row._replace(operator=f"{row.operator} + h.c.")
            raise InputError(
                f"The term {row} is not Hermitian, and no other term is its conjugate with the conjugate value. "
                f"Write {completed} for it."
            )
        waiting.remove(other)
    return result


def _are_conjugates(first: Operator, second: Operator) -> bool:
    if first.shape or second.shape or second.text.endswith(" + h.c."):
        return False
    return conjugate(vertex_of(first)) == vertex_of(second)
