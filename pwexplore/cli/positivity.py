"""The command for positivity: a cone, or the test of one point."""

from collections.abc import Sequence
from typing import Any

from ..coefficients.given import is_path
from ..coefficients.lagrangian import lagrangian
from ..coefficients.models.symbolic import holds_symbols
from ..coefficients.options import Options
from ..unitarity.results.positivity import ASSUMED, cone_and_point, positivity, positivity_table
from .arguments import Typed, as_symbols, with_values


def positivity_text(terms: Sequence[Typed], fields: Sequence[str], form: str, options: dict[str, Any]) -> str:
    if not all(is_path(text) or (value is not None and not holds_symbols(value)) for text, value in terms):
        return positivity(as_symbols(terms, fields, options["names"]), **options).export(form)
    values = lagrangian(with_values(terms, fields, options["names"]), Options(**options, exchange=True))
    found = cone_and_point(values)
    broken = found and found[0].certificate(found[1])
    if found and broken:
        notes = ["Positivity fails: these values break an inequality that every completion obeys.", *found[0].legend]
    else:
        notes = ["Positivity holds." if found else "Positivity says nothing here: no term has dimension 8."]
    notes += [ASSUMED, *values.notes]
    if form == "text" and not broken:
        return "\n".join([*notes, ""])
    return positivity_table([broken] if broken else []).export(form, notes, {"allowed": not broken})
