"""The one place where the settings become the terms and the keywords of a public call.

Every panel of the Operators view starts from `question_of(settings)`, so all of them speak of the same terms.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import sympy as sp

from ....coefficients.catalogue.codes.naming import read_naming
from ....coefficients.catalogue.parameters import three_field_name
from ....coefficients.given import Given, term_of
from ....coefficients.models.symbolic_text import read_value
from ....coefficients.options import Options
from ....coefficients.three_field import is_exchange_term, is_gauge_term
from ....operators.fields import read_fields
from ....support.errors import InputError
from ....support.scalars import exact
from ....unitarity.results.bound.bounds import Bounds, bounds
from ...output import beside
from ...state.settings import Settings, TermRow
from .rows import Coefficient, row_coefficients, values_code

# The settings that are fields of `Options`, and keywords of every call.
OPTIONS = ("flavour", "states", "unit", "exchange", "names")
PHYSICS = ("terms", "fields", *OPTIONS)  # the settings that every result depends on
EMPTY = "No term is in use. Pick an operator from the catalogue, type one, or paste a Lagrangian."


class Varied(NamedTuple):
    key: Any  # for `pw.region` and `projection`
    code: str


@dataclass(frozen=True)
class Question:
    rows: tuple[TermRow, ...]
    fields: str
    options: tuple[tuple[str, Any], ...]  # those that are not the defaults
    factor: sp.Expr | None = None  # on the values, to bring them to a measured limit
    held: bool = False  # whether the gauge couplings keep their values, among numbers alone

    @property
    def keywords(self) -> dict[str, Any]:
        return dict(self.options)

    def with_option(self, name: str, value: Any) -> "Question":
        return replace(self, options=_options(self.keywords | {name: value}))

    @property
    def unit(self) -> str:
        return self.keywords.get("unit", Options.unit)

    @property
    def names(self) -> str:
        return self.keywords.get("names", "")

    @property
    def coefficients(self) -> list[Coefficient]:
        return _coefficients(self)

    @property
    def given(self) -> list[Given]:
        return [each.given for each in self.coefficients]

    @property
    def given_code(self) -> str:
        return _given_code(self)

    @property
    def has_symbols(self) -> bool:
        return any(map(_symbols, self.given))

    @property
    def has_values(self) -> bool:
        """Whether the `model` holds values, and is more than a list of terms."""
        return self.has_symbols or self.held

    @property
    def model(self) -> list[Any]:
        """What may vary: the user's symbols, beside which a number stays fixed, or else each term's coefficient."""
        return self.given if self.has_values else list(dict.fromkeys(each.key for each in self.given))

    @property
    def model_code(self) -> str:
        if self.has_values:
            return self.given_code
        return f"[{', '.join({each.given.key: each.code for each in self.coefficients}.values())}]"

    def holding_couplings(self) -> "Question":
        """In a list of terms the gauge couplings would float too. Given with their numbers, they stay fixed."""
        held = [_is_held(each.key, self) for each in self.given]
        return replace(self, held=True) if any(held) and not all(held) and not self.has_symbols else self

    @property
    def parameters(self) -> dict[str, Varied]:
        """What varies in the `model`, under the names that the user knows."""
        if self.has_symbols:
            symbols = (each for given in self.given for each in sorted(_symbols(given), key=str))
            return {str(each): Varied(str(each), repr(str(each))) for each in symbols}
        found: dict[str, Varied] = {}
        for key, code in {each.given.key: each.code for each in self.coefficients}.items():
            if self.held and _is_held(key, self):
                continue
            if "exchange" in self.keywords or not three_field_name(key, self.names):
                name = key if isinstance(key, str) else key.label
                # One amplitude may stand twice, with different particles.
                found[f"{name} ({len(found) + 1})" if name in found else name] = Varied(key, code)
        return found

    @property
    def legend(self) -> list[str]:
        """What the symbols stand for that terms with no name were given."""
        if self.has_symbols:
            return []
        keys = dict.fromkeys(each.key for each in self.given)
        told = [f"c{k} multiplies {key.label}" for k, key in enumerate(keys, 1) if not isinstance(key, str)]
        return ["; ".join(told) + "."] if told else []

    def bounds(self) -> Bounds | None:
        """None where there is no term, or where a value holds a symbol."""
        return _bounds(self) if self.coefficients and not self.has_symbols else None

    @property
    def is_solved(self) -> bool:
        return self in _solved


def question_of(settings: Settings) -> Question:
    question = Question(settings.terms, settings.fields, _options({name: getattr(settings, name) for name in OPTIONS}))
    return question.with_option("exchange", True) if exchange_rows(question) else question


def exchange_rows(question: Question) -> list[TermRow]:
    """The typed rows that count only with exchange, and so turn it on."""
    typed = (row for row in question.rows if row.in_use and row.kind == "operator")
    return [row for row in typed if _needs_exchange(replace(question, rows=(replace(row, value="1"),), factor=None))]


@lru_cache(maxsize=256)
def _needs_exchange(one_row: Question) -> bool:
    try:
        return any(is_exchange_term(term_of(each.key, one_row.keywords.get("names"))) for each in one_row.given)
    except InputError:
        return False  # its card says why


def uses_symbols(settings: Settings) -> bool:
    """Quick enough for drawing a control, since it reads no operator. A value that cannot be read has none."""
    return any(_has_symbol(each.value) for each in settings.terms if each.in_use)


@lru_cache(maxsize=256)
def _has_symbol(value: str) -> bool:
    try:
        return bool(read_value(value).free_symbols)
    except InputError:
        return False


def shown_tab(settings: Settings) -> str:
    """Symbols have no waves to list, so the inequalities stand in for those."""
    return "inequalities" if settings.tab == "waves" and uses_symbols(settings) else settings.tab


def _symbols(given: Given) -> set[sp.Symbol]:
    return getattr(given.value, "free_symbols", set())


def _options(keywords: dict[str, Any]) -> tuple[tuple[str, Any], ...]:
    """An empty text stands for the default too."""
    return tuple((name, value) for name, value in sorted(keywords.items()) if value not in ("", getattr(Options, name)))


@lru_cache(maxsize=8)
def _coefficients(question: Question) -> list[Coefficient]:
    if question.factor is not None:
        # A measured value is no c in c / Λ^(d-4), which the unit on it says.
        return [
            Coefficient(
                Given(key, exact(value) * (1 if _is_held(key, question) else question.factor), unit or question.unit),
                code,
            )
            for (key, value, unit), code in replace(question, factor=None).coefficients
        ]
    with beside("fields"):
        read_fields(question.fields)
    with beside("names"):
        read_naming(question.names)
    found: list[Coefficient] = []
    for k, row in enumerate(question.rows):
        if row.in_use:
            with beside(f"row:{k}:text"):
                found += row_coefficients(row, question.fields, question.names)
    return found


def _is_held(key: Any, question: Question) -> bool:
    """Whether it is a gauge coupling, which no limit scales and no tab varies."""
    keywords = question.keywords
    return "exchange" in keywords and is_gauge_term(term_of(key, keywords.get("names")))


@lru_cache(maxsize=4)
def _given_code(question: Question) -> str:
    return values_code(question.coefficients, question.unit)


_solved: WeakValueDictionary[Question, Bounds] = WeakValueDictionary()  # what the cache of `_bounds` holds


@lru_cache(maxsize=6)
def _bounds(question: Question) -> Bounds:
    result = _solved[question] = bounds(question.given, **question.keywords)
    return result
