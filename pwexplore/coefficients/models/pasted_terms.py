"""The terms of a pasted Lagrangian, each parted into its value and its fields."""

import re
from dataclasses import dataclass, replace

from ...operators.fields import FieldsByName, field_named
from ...operators.text.scripts import read_script
from ...operators.text.short.marks import with_plain_names, without_marks
from ...operators.text.tree import (
    BOTH_WAYS,
    Dagger,
    Derivative,
    Divisor,
    Factors,
    Marked,
    Modulus,
    Node,
    Parentheses,
    PlusConjugate,
    Power,
    Starred,
    Sum,
    Word,
    children,
    product_of,
    walk,
    words,
)
from ...operators.text.writing import node_text
from ...support.errors import Ambiguous, InputError, quote
from ...support.limits import check

# The numbers of indices with which these words are tensors. With any other, as in f_{T0} or C_H, they are symbols.
_TENSORS = {"gamma": (1,), "sigma": (1, 2, 3), "tau": (1, 3), "T": (1, 3), "f": (3,), "eps": (2, 3, 4), "delta": (2,)}
_FUNCTION = re.compile(r"\b(?i:sqrt|conj|conjugate|re|im|exp|log|ln|sin|cos|tan|cbrt)$")


@dataclass(frozen=True)
class PastedTerm:
    sign: int
    values: tuple[Node, ...]  # factors
    factors: tuple[Node, ...]  # of the operator
    fields: FieldsByName
    conjugated_with: Node | None = None  # the sum that a + h.c. closes, if this term is in one

    @property
    def value(self) -> str:
        text = "1" if not self.values or isinstance(self.values[0], Divisor) else ""
        for each in self.values:
            is_argument = isinstance(each, Parentheses) and _FUNCTION.search(text)
            text += node_text(each) if not text or is_argument or isinstance(each, Divisor) else f" * {node_text(each)}"
        return text

    @property
    def operator(self) -> str:
        body = product_of(list(self.factors))
        whole = isinstance(body, Parentheses) and isinstance(body.inside, Factors)
        return node_text(children(body)[0] if whole else body)

    @property
    def text(self) -> str:
        return " ".join(([self.value] if self.values else []) + [node_text(each) for each in self.factors])

    @property
    def signed_text(self) -> str:
        if self.conjugated_with:
            return f"+ ({'-' * (self.sign < 0)}{self.text} + h.c.)"
        return f"{'+' if self.sign > 0 else '-'} {self.text}"

    @property
    def lower_kind(self) -> str:
        """What a term with fewer than three fields is called, or nothing."""
        body = without_marks(Factors(self.factors), self.fields)
        count = _field_count(body, self.fields)
        if count != 2:
            return "linear term" if count < 2 else ""
        found = [field_named(word.name, self.fields) for word in words(body)]
        kinetic = any(field and field.kind == "vector" for field in found) or _has_derivative(body)
        return "kinetic term" if kinetic else "mass term"

    @property
    def leading_field(self) -> tuple[str, str] | None:
        """A field that stands first as a symbol would, and the text of the other factors."""
        rest: list[Node] = [each for each in self.factors[1:] if not isinstance(each, Divisor)]
        if not rest or not isinstance(_base(self.factors[0]), Word) or isinstance(self.factors[0], Power):
            return None
        return node_text(self.factors[0]), node_text(product_of(rest))


def with_whole_subscripts(text: str, fields: FieldsByName) -> str:
    """On a symbol the subscript is the whole word, as in λ_Hφ or λ_Φ2. On a field or a D it is an index, as in D_μH."""

    def braced(match: re.Match[str]) -> str:
        is_symbol = match[1] != "D" and _is_symbol(Marked(Word(match[1]), "_a"), fields)
        return f"{match[1]}_{{{match[2]}}}" if is_symbol and len(match[2]) > 1 and not match[2].isascii() else match[0]

    return re.sub(r"(?<![A-Za-z\\])([A-Za-zΑ-ω][A-Za-z0-9]*)_([A-Za-zΑ-ω0-9]++)(?![_^†*\[⁰¹²³⁴-⁹])", braced, text)


def split_terms(node: Node, fields: FieldsByName) -> list[PastedTerm]:
    """Sums that hold symbols are multiplied out. All others stay within their operator."""
    if isinstance(node, Sum):
        found = [(sign, split_terms(item, fields)) for sign, item in zip(node.signs, node.items, strict=True)]
        return [replace(term, sign=sign * term.sign) for sign, terms in found for term in terms]
    if isinstance(node, PlusConjugate):
        terms = split_terms(node.inside, fields)
        if node.sign < 0 or any(term.conjugated_with for term in terms):
            raise InputError(
                f"The reach of h.c. in {quote(node_text(node), 80)} is unclear. "
                "Write each term that has one as (c O + h.c.), and no other h.c. around it."
            )
        return [replace(term, conjugated_with=node) for term in terms]
    if isinstance(node, Parentheses) and _is_operator_part(node, fields):
        return split_terms(node.inside, fields)
    terms = [PastedTerm(1, (), (), fields)]
    for item in _factors(node):
        terms = [new for term in terms for new in _times(term, item)]
        check("terms", 20 * len(terms), "The work for this many terms")
    return terms


def holds_symbols(node: Node, fields: FieldsByName) -> bool:
    """Whether a term begins with a symbol, and goes on with fields."""
    terms = split_terms(node, fields)
    return any(term.factors and any(_has_symbol(each, fields) for each in term.values) for term in terms)


def _factors(node: Node) -> list[Node]:
    """The factors of a product, with a fraction as its numerator and its divisor."""
    if isinstance(node, Factors):
        return [each for item in node.items for each in _factors(item)]
    inside = node.inside.items if isinstance(node, Parentheses) and isinstance(node.inside, Factors) else ()
    return list(inside) if len(inside) == 2 and isinstance(inside[1], Divisor) else [node]


def _times(term: PastedTerm, item: Node) -> list[PastedTerm]:
    fields = term.fields
    has_symbol = _has_symbol(item, fields)
    if not _is_operator_part(item, fields):
        if not term.factors or (has_symbol and isinstance(item, Divisor)):
            return [_product(term, PastedTerm(1, (_without_star(item, has_symbol),), (), fields))]
    elif has_symbol and isinstance(item, Parentheses):
        return [_product(term, each) for each in split_terms(item.inside, fields)]
    if has_symbol:
        symbol = next(each for each in _names(item) if _is_symbol(each, fields))
        raise InputError(
            f"{quote(node_text(symbol))} is no field, and stands among the fields in {quote(node_text(item), 60)}. "
            "Declare it if it is a field. If it is a symbol, multiply out so that it comes before the fields of a term."
        )
    return [_product(term, PastedTerm(1, (), (item,), fields))]


def _without_star(item: Node, has_symbol: bool) -> Node:
    if isinstance(item, Divisor):
        return Divisor(_without_star(item.inside, has_symbol))
    if isinstance(item, Starred) and item.spaced and has_symbol:
        text = node_text(item.inside)
        raise Ambiguous.between(f"The * after {text} is ambiguous.", [f"{text} * …", f"conj({text}) …"])
    return item.inside if isinstance(item, Starred) else item


def _product(first: PastedTerm, second: PastedTerm) -> PastedTerm:
    for inner, outer in ((first, second), (second, first)):
        # Only a real number can move under an h.c.
        named_values = [word for each in outer.values for word in words(each) if word.name not in ("pi", "π")]
        if inner.conjugated_with and (named_values or any(_is_operator_part(f, outer.fields) for f in outer.factors)):
            raise InputError(
                f"{outer.text} multiplies a sum that has both symbols and an h.c. If it is real, move it inside, "
                "as in (c O + h.c.)."
            )
    conjugated_with = first.conjugated_with or second.conjugated_with
    values, factors = first.values + second.values, first.factors + second.factors
    return PastedTerm(first.sign * second.sign, values, factors, first.fields, conjugated_with)


def _base(node: Node) -> Node:
    """The node without its scripts and accents."""
    return _base(node.inside) if isinstance(node, Marked | Dagger | Power) else node


def _names(node: Node) -> list[Node]:
    """Each word, with its scripts."""
    return [node] if isinstance(_base(node), Word) else [each for child in children(node) for each in _names(child)]


def _is_symbol(name: Node, fields: FieldsByName) -> bool:
    word = _base(with_plain_names(name, fields))
    if not isinstance(word, Word) or word.indices or word.name == BOTH_WAYS or field_named(word.name, fields):
        return False
    marks = [each.mark for each in walk(name) if isinstance(each, Marked)]
    if word.name == "C" or word.name not in _TENSORS:
        return word.name != "C" or bool(marks)
    try:
        indices = [index for mark in marks for index in read_script(mark).indices]
    except InputError:
        return True
    return len(indices) not in _TENSORS[word.name] or any(map(str.isdigit, indices))


def _has_symbol(node: Node, fields: FieldsByName) -> bool:
    return any(_is_symbol(each, fields) for each in _names(node))


def _is_operator_part(node: Node, fields: FieldsByName) -> bool:
    """Whether it holds a field or a tensor. A lone C may be a symbol or a Dirac matrix, as its place decides."""
    plain = (_base(with_plain_names(each, fields)) for each in _names(node) if not _is_symbol(each, fields))
    return any(isinstance(each, Word) and each.name != "C" for each in plain)


def _has_derivative(node: Node) -> bool:
    return any(isinstance(each, Derivative) for each in walk(node)) or BOTH_WAYS in (w.name for w in words(node))


def _field_count(node: Node, fields: FieldsByName) -> int:
    if isinstance(node, Word):
        return int(field_named(node.name, fields) is not None and (node.name, len(node.indices)) != ("d", 3))
    counts = [_field_count(child, fields) for child in children(node)]
    if isinstance(node, Power | Modulus):
        return node.exponent * counts[0]
    return max(counts) if isinstance(node, Sum) else sum(counts)
