"""Terms that count only with exchange: what the default does with them, and what a result says of them."""

from collections.abc import Collection, Iterable
from typing import Any

from ..operators.combination import Combination
from ..operators.contact import Contact
from ..operators.fields import Field
from ..operators.operator import Operator, fields_of, is_gauge_coupling, needs_exchange
from ..support.errors import InputError
from ..support.notes import Remark
from .catalogue.parameters import three_field_name
from .given import Term
from .options import Options

REASON = "an X³ operator has three fields, so it has no 2-to-N contact amplitude"
OPTION = "With exchange=True, or --exchange in a terminal, such terms scatter by exchange."


def _operators(term: Term) -> list[Operator]:
    if isinstance(term, Combination):
        return [each.operator for each in term.summands]
    return [] if isinstance(term, Contact) else [term]


def is_exchange_term(term: Term) -> bool:
    """Whether it has a part with three fields, or is a gauge coupling."""
    return any(map(needs_exchange, _operators(term)))


def is_gauge_term(term: Term) -> bool:
    return isinstance(term, Operator) and is_gauge_coupling(term)


def dimensions_of(terms: Collection[Term]) -> frozenset[int]:
    """Gauge couplings beside other terms do not count, so that a result can still name one unit."""
    return frozenset(term.dimension for term in [each for each in terms if not is_gauge_term(each)] or terms)


def fields_in(terms: Iterable[Term]) -> frozenset[Field]:
    return frozenset(field for term in terms for each in _operators(term) for field in fields_of(each))


def check_is_contact(term: Term) -> None:
    if is_gauge_term(term):
        raise InputError(
            f"{term.label} is a gauge coupling, and the contact bound takes those as zero. "
            "With exchange=True, or --exchange in a terminal, it joins terms with three fields."
        )
    if is_exchange_term(term):
        raise InputError(f"{term.label} has three fields, and a contact amplitude needs at least four. {OPTION}")


def only_left_out(names: Iterable[str]) -> InputError:
    return InputError(f"{', '.join(names)} alone gives no contact bound: {REASON}. {OPTION}")


def left_out_note(names: Iterable[str]) -> Remark:
    return Remark(f"Left out: {', '.join(names)}, because {REASON.replace('³', '3')}.", "left out", OPTION)


def left_out_name(key: Any, options: Options) -> str | None:
    """The name to report, if the key stands for an X³ operator that these options leave out."""
    return None if options.exchange else three_field_name(key, options.names)
