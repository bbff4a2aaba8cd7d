"""How a call reads its terms and what it counts. Each public call makes one record from its keywords."""

from dataclasses import dataclass

import numpy as np

from ..support.errors import InputError, quote
from .catalogue.codes.naming import Names, read_naming
from .flavour import FLAVOURS
from .units import read_unit

STATES = ("pairs", "all")


@dataclass(frozen=True)
class Options:
    """Every field is checked here, so the code that is handed the record need not check it again."""

    flavour: str | None = None  # the assumption for free flavour indices
    states: str = "pairs"  # the incoming states that count
    unit: str = "TeV"  # of the coefficients
    names: Names = None  # the code whose parameters the keys are
    exchange: bool = False  # whether terms with three fields count

    def __post_init__(self) -> None:
        if self.flavour is not None and (not isinstance(self.flavour, str) or self.flavour not in FLAVOURS):
            raise InputError(f"The flavour assumption {quote(self.flavour)} is unknown. Use {', '.join(FLAVOURS)}.")
        if not isinstance(self.states, str) or self.states not in STATES:
            raise InputError(f'The states are "pairs" or "all", and {quote(self.states)} is neither.')
        if not isinstance(self.exchange, bool | np.bool_):
            raise InputError(f"exchange is True or False, and {quote(self.exchange)} is neither.")
        object.__setattr__(self, "exchange", bool(self.exchange))
        object.__setattr__(self, "unit", read_unit(self.unit))
        object.__setattr__(self, "names", read_naming(self.names))
