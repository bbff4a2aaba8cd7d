"""The unit that ends a typed limit, checked against that of the coefficient."""

from typing import Any

from ..support.errors import InputError
from .lagrangian import Lagrangian
from .measured import split_unit


def limit_on(lagrangian: Lagrangian, limit: Any) -> Any:
    """The limit without its unit, which must be that of what is bounded."""
    bare, stated = split_unit(limit)
    if not stated:
        return limit
    if lagrangian.coefficient is None:
        raise InputError(f"A limit on several values is on their common factor, which has no unit. Leave out {stated}.")
    power = 4 - lagrangian.bounded[0].term.dimension
    own = f"{lagrangian.options.unit}^{power}"
    if stated != own:
        mend = f"Set the unit to {stated[:3]}." if stated[3:] == own[3:] else "Check the operator and the power."
        raise InputError(
            f"The limit is in {stated}, and the coefficient {f'is in {own}' if power else 'has no unit'}. {mend}"
        )
    return bare
