"""Work that a kernel can do before its page arrives, so that the first changes are as quick as later ones."""

import gc

from ..coefficients.catalogue.listing import catalogue
from ..unitarity.results.bound.bounds import bounds
from ..unitarity.results.region import region
from .html import markup


def warm_up() -> None:
    """Build the parsers and the group tables, and load what SymPy loads on first use. It makes no widget."""
    markup.math(bounds({"LeHD_11": 1, "uG_33": 1}).waves[0].latex())
    region("phiBox", "phiD", 1)
    catalogue("dipole")
    gc.freeze()  # later collections then skip all that has been loaded
