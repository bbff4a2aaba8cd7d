"""The sign that positivity leaves to one term, when all others are zero."""

from enum import StrEnum

import numpy as np

from ..operators.vertex import Vertex
from ..support.progress import muted
from .crossing import is_elastic
from .forward import forward_parts
from .forward_cone import ForwardCone


class SignAlone(StrEnum):
    """The cone holds no whole line but where M is zero, so a term that may have either sign is a free one."""

    FREE = "either"
    POSITIVE = "positive"
    NEGATIVE = "negative"
    NEITHER = "cannot stand alone"

    def allows(self, value: float) -> bool:
        return self is SignAlone.FREE or not value or self is (SignAlone.POSITIVE if value > 0 else SignAlone.NEGATIVE)


def sign_alone(vertex: Vertex) -> SignAlone:
    """Of a real coefficient on the Hermitian vertex of a term."""
    parts = forward_parts([vertex])
    if not parts:
        return SignAlone.FREE
    # Without an elastic amplitude the trace of P is zero.
    if not any(is_elastic(element.cell) for part in parts for element in part.hermitian):
        return SignAlone.NEITHER
    with muted():
        cone = ForwardCone([vertex])
        if cone.holds(np.array([1.0])):
            return SignAlone.POSITIVE
        return SignAlone.NEGATIVE if cone.holds(np.array([-1.0])) else SignAlone.NEITHER
