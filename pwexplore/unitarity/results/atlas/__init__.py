"""The bound on each operator of the catalogue, taken alone."""

from .flavour_entries import atlas_names
from .listing import ORDERS, Atlas, atlas

__all__ = ["ORDERS", "Atlas", "atlas", "atlas_names"]
