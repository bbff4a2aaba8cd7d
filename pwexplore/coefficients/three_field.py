"""Terms that count only with exchange: what the default does with them, and what a result says of them."""

from collections.abc import Iterable, Sequence

import sympy as sp

from ..operators.combination import Combination
from ..operators.contact import Contact
from ..operators.fields import Field
from ..operators.operator import Operator, fields_of, is_gauge_coupling, needs_exchange
from ..support.errors import InputError
from .given import Term

REASON = "an X³ operator has three fields, so it has no 2-to-N contact amplitude"
OPTION = "With exchange=True, or --exchange in a terminal, such terms scatter by exchange."


class NeedsExchange(InputError):
    """A term was given that counts only with `exchange=True`."""


def _operators(term: Term) -> list[Operator]:
    if isinstance(term, Combination):
        return [each.operator for each in term.summands]
    return [] if isinstance(term, Contact) else [term]


def is_exchange_term(term: Term) -> bool:
    """Whether it has a part with three fields, or is a gauge coupling."""
    return any(map(needs_exchange, _operators(term)))


def is_gauge_term(term: Term) -> bool:
    return isinstance(term, Operator) and is_gauge_coupling(term)


def fields_in(terms: Iterable[Term]) -> frozenset[Field]:
    return frozenset(field for term in terms for each in _operators(term) for field in fields_of(each))


def check_is_contact(term: Term) -> None:
    if is_gauge_term(term):
        raise NeedsExchange(
            f"{term.label} is a gauge coupling, and the contact bound takes those as zero. "
            "With exchange=True, or --exchange in a terminal, it joins terms with three fields."
        )
    if is_exchange_term(term):
        raise NeedsExchange(f"{term.label} has three fields, and a contact amplitude needs at least four. {OPTION}")


def only_left_out(names: Iterable[str]) -> NeedsExchange:
    return NeedsExchange(f"{', '.join(names)} alone gives no contact bound: {REASON}. {OPTION}")


def left_out_note(names: Iterable[str]) -> str:
    return f"Left out: {', '.join(names)}, because {REASON.replace('³', '3')}. {OPTION}"


def exchange_notes(terms: Sequence[Term], couplings: Sequence[str], twice_j_max: int) -> list[str]:
    """What a result with exchange counts. `couplings` has each gauge coupling that it took, as in "g2 = 0.63"."""
    if all(is_gauge_term(term) for term in terms if is_exchange_term(term)):
        return [
            "A gauge coupling alone gives no bound here: a gauge boson between two gauge vertices leaves a Coulomb "
            "pole, which has no partial waves. It counts beside a term with three fields."
        ]
    counted = (
        "It counts exchange: every 2-to-2 tree diagram but those with two gauge vertices. "
        f"No wave above J = {sp.Rational(twice_j_max, 2)} can be the strongest."
    )
    if not couplings:
        return [counted, "The gauge couplings are zero. To count them, give g1, g2 or g3 as terms."]
    others = ", and the others are zero" if len(couplings) < 3 else ""
    return [counted, f"The gauge couplings are held at {', '.join(couplings)}{others}."]
