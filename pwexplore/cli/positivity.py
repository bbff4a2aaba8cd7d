"""The command for positivity: a cone, or the test of one point."""

from collections.abc import Sequence
from typing import Any

from ..coefficients.given import is_path
from ..coefficients.lagrangian import lagrangian
from ..coefficients.models.symbolic import holds_symbols
from ..coefficients.options import Options
from ..cone.forward import forward_parts
from ..support.errors import InputError
from ..unitarity.formulas.program import LANGUAGES
from ..unitarity.results.positivity import ASSUMED, OTHERS_ZERO, cone_and_point, free_note, positivity, positivity_table
from .arguments import Typed, as_symbols, with_values


def positivity_text(terms: Sequence[Typed], fields: Sequence[str], form: str, options: dict[str, Any]) -> str:
    if not all(is_path(text) or (value is not None and not holds_symbols(value)) for text, value in terms):
        return positivity(as_symbols(terms, fields, options["names"]), **options).export(form)
    values = lagrangian(with_values(terms, fields, options["names"]), Options(**options, exchange=True))
    if form in LANGUAGES:
        raise InputError(f"With numbers alone one point is tested. For the cone as {form} code, leave the values out.")
    found = cone_and_point(values)
    broken = found and found[0].certificate(found[1])
    free = [each.term.label for each in values.entries if not forward_parts([each.vertex])]
    if found and broken:
        notes = ["Positivity fails: no causal, unitary completion gives these values.", OTHERS_ZERO, *found[0].legend]
    elif len(free) < len(values.entries):
        notes = ["Positivity holds."]
    else:
        notes = [
            "Positivity says nothing here: no term with a value has four legs and dimension 8, and scatters forward."
        ]
    notes += [ASSUMED, *([free_note(free)] if free else []), *values.notes]
    if form == "text" and not broken:
        return "\n".join([*notes, ""])
    return positivity_table([broken] if broken else []).export(form, notes, {"allowed": not broken})
