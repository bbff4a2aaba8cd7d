"""The couplings that stand in a definition's factors, and the inputs from which each code gets them."""

from collections.abc import Mapping
from math import pi, sqrt
from typing import NamedTuple

from .dictionaries import SMEFTSIM

# Each Yukawa coupling with the PDG number of its fermion, and the mass in GeV that SMEFTsim gives it.
FERMIONS = {"yd": 1, "yu": 2, "ys": 3, "yc": 4, "yb": 5, "yt": 6, "ye": 11, "ymu": 13, "ytau": 15}
_MASSES = {1: 4.67e-3, 2: 2.16e-3, 3: 0.093, 4: 1.27, 5: 4.18, 6: 172.76, 11: 5.11e-4, 13: 0.10566, 15: 1.777}
FERMI = 1.166379e-5  # GeV^-2


class Coupling(NamedTuple):
    name: str
    value: float
    source: str  # "default", "card" or "given"


def yukawa_couplings(masses: Mapping[int, float], fermi: float) -> dict[str, float]:
    """y = √2 m / v, with v^-2 = √2 G_F. A fermion that is not listed is massless."""
    return {name: sqrt(2 * sqrt(2) * fermi) * masses.get(number, 0.0) for name, number in FERMIONS.items()}


def strong_coupling(alpha_s: float) -> dict[str, float]:
    return {"g3": sqrt(4 * pi * alpha_s)}


def weak_angle(cosine: float) -> dict[str, float]:
    return {"cw": cosine, "sw": sqrt(1 - cosine**2)}


def cosine_from_alpha(alpha: float, fermi: float, z_mass: float) -> float:
    """M_W / M_Z at tree level, from sw² cw² = π α / (√2 G_F M_Z²)."""
    return sqrt(1 / 2 + sqrt(1 / 4 - pi * alpha / (sqrt(2) * fermi * z_mass**2)))


def default_couplings(code: str) -> dict[str, float]:
    """Every coupling that the code's definitions hold, from the inputs that the code itself comes with."""
    if code in SMEFTSIM:
        return yukawa_couplings(_MASSES, FERMI)
    if code == "SMEFT@NLO":
        return weak_angle(79.8244 / 91.1876) | strong_coupling(0.1184)
    if code == "dim6top":
        return weak_angle(cosine_from_alpha(1 / 127.9, 1.16637e-5, 91.1876))
    if code == "SMEFiT":
        return weak_angle(80.387 / 91.1876) | strong_coupling(0.118)
    return {}
