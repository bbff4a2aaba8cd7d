"""The gauge components of a process: its amplitude for each choice of basis states."""

from ..kernel.spinors.brackets import Poly
from ..support.limits import check
from .gauge.groups import picked
from .gauge_forms import States, form_of
from .states import Legs
from .tensors import Tensor, arrangements, helicities, reordered_poly


def sorted_components(legs: Legs, tensor: Tensor) -> dict[States, Poly]:
    """The amplitude of each sorted choice of basis states, without those that vanish."""
    found = form_of(legs).components(tensor)
    return {states: found[states] for states in sorted(found) if found[states]}


def gauge_components(legs: Legs, tensor: Tensor) -> dict[States, Poly]:
    """The same, in every order of the states of identical particles."""
    found = {}
    for states, poly in sorted_components(legs, tensor).items():
        for order in arrangements(states, range(len(legs))):
            found[picked(states, order)] = reordered_poly(poly, helicities(legs), order)
            check("terms", len(found), "The number of gauge components")
    return found
