"""The paper's parametrization of phase space: a simplex times a sphere (arXiv:2511.15524, section 4.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from ...support.errors import InputError
from ...support.limits import check
from ...support.printing import Typeset, lines
from ...support.progress import report
from ...support.scalars import s, to_sympy, whole
from ..spinors.brackets import Poly
from .frame import substitute
from .kinematics import PhasePoints

SinCos = Sequence[tuple[Any, Any]]


def _spinors(theta: SinCos, eta: SinCos, phases: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """(u, v) from sines, cosines and the phases exp(-iξ), in whatever ring they belong to."""
    direction: list[Any] = [1]
    for sin, cos in theta[:-1]:
        direction = [sin * each for each in direction] + [cos]
    sphere = [
        phase * prod(sin for sin, _ in eta[:k]) * (eta[k][1] if k < len(eta) else 1) for k, phase in enumerate(phases)
    ]
    # With r = sin θ times the unit vector `direction`, the Sherman–Morrison matrix O is a polynomial:
    # O = 1 - (1 - cos θ) direction directionᵀ.
    sin, cos = theta[-1]
    along = sum(a * b for a, b in zip(direction, sphere, strict=True))
    v = [b - (1 - cos) * a * along for a, b in zip(direction, sphere, strict=True)]
    return [sin * each for each in direction] + [cos], [*v, -sin * along]


def _sine_powers(finals: int) -> list[int]:
    """The power of the sine of each θ and then each η in the measure. Each cosine stands once."""
    return [2 * i - 1 for i in range(1, finals)] + [2 * (finals - 2 - k) + 1 for k in range(1, finals - 1)]


def _prefactor(finals: int) -> sp.Expr:
    return (2 * sp.pi) ** (4 - 3 * finals) * s ** (finals - 2) / 2


@dataclass(frozen=True, repr=False)
class PhaseSpace(Typeset):
    """N-body phase space. Each final spinor is u_i |k1> + v_i |k2>; θ and η run to π/2, and ξ to 2π."""

    theta: tuple[sp.Symbol, ...]
    eta: tuple[sp.Symbol, ...]
    xi: tuple[sp.Symbol, ...]
    u: tuple[sp.Expr, ...]
    v: tuple[sp.Expr, ...]
    measure: sp.Expr

    def sample(self, count: int, seed: int | None = None) -> PhasePoints:
        """Random points at s = 1, uniform in phase space."""
        if whole(count, "The number of points") < 1:
            raise InputError("The number of points must be at least 1.")
        count, finals, random = int(count), len(self.u), np.random.default_rng(seed)
        sines = [random.random(count) ** (1 / (power + 1)) for power in _sine_powers(finals)]
        pairs = [(sin, np.sqrt(1 - sin**2)) for sin in sines]
        phases = np.exp(-2j * np.pi * random.random((finals - 1, count)))
        u, v = _spinors(pairs[: finals - 1], pairs[finals - 1 :], list(phases))
        return PhasePoints(np.array(u, dtype=complex).T, np.array(v).T)

    def _rows(self) -> list[tuple[str, sp.Expr]]:
        return [(f"{name}_{{{k}}}", x) for name, xs in (("u", self.u), ("v", self.v)) for k, x in enumerate(xs, 1)]

    def latex(self) -> str:
        return lines(f"{name} = {sp.latex(x)}" for name, x in [(r"\text{measure}", self.measure), *self._rows()])

    def __str__(self) -> str:
        return "\n".join(f"{name} = {value}" for name, value in [("measure", self.measure), *self._rows()])


def phase_space(finals: int) -> PhaseSpace:
    """The paper's angles, spinors and measure for this many final particles, and a sampler."""
    finals = read_finals(finals)
    theta, eta, xi = (
        sp.symbols(f"{name}1:{count}", real=True)
        for name, count in (("theta", finals), ("eta", finals - 1), ("xi", finals))
    )
    pairs = [(sp.sin(angle), sp.cos(angle)) for angle in theta + eta]
    u, v = _spinors(pairs[: finals - 1], pairs[finals - 1 :], [sp.exp(-sp.I * angle) for angle in xi])
    density = prod(sin**power * cos for (sin, cos), power in zip(pairs, _sine_powers(finals), strict=True))
    return PhaseSpace(
        theta, eta, xi, tuple(u), tuple(map(sp.expand, v) if finals == 2 else v), _prefactor(finals) * density
    )


def read_finals(finals: int) -> int:
    if whole(finals, "The number of final particles") < 2:
        raise InputError("Phase space needs at least 2 final particles.")
    check("particles", finals + 2, "The number of particles")
    return int(finals)


def integral(a: Poly, b: Poly, finals: int) -> sp.Expr:
    """The integral of conj(a) b over the paper's angles, with the amplitudes in units of √s."""
    powers = _sine_powers(finals)
    count = len(powers)
    ring = fmpq_mpoly_ctx.get(("a", 2 * count + 2 * (finals - 1)))
    variables = ring.gens()
    pairs = list(zip(variables[:count], variables[count : 2 * count], strict=True))
    theta, eta, phases = pairs[: finals - 1], pairs[finals - 1 :], variables[2 * count :]
    u, v = _spinors(theta, eta, phases[: finals - 1])
    _, vbar = _spinors(theta, eta, phases[finals - 1 :])

    def by_winding(poly: Poly, v: list[Any], vbar: list[Any], sign: int) -> dict[tuple[int, ...], Any]:
        """The terms in each Fourier mode of the ξ, with their phases taken off."""
        modes: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        function = substitute(poly, u, v, u, vbar, ring.constant)
        check("terms", len(function) / 10, "The number of terms in the paper's angles")
        for exponents, value in function.terms():
            turns = exponents[2 * count :]
            mode = modes.setdefault(tuple(sign * (turns[k] - turns[k + finals - 1]) for k in range(finals - 1)), {})
            key = (*exponents[: 2 * count], *[0] * len(turns))
            mode[key] = mode.get(key, 0) + value
        return {winding: ring.from_dict(mode) for winding, mode in modes.items()}

    left, right = by_winding(a, vbar, v, -1), by_winding(b, v, vbar, 1)
    integrand = sum((left[winding] * right[winding] for winding in left.keys() & right.keys()), ring.constant(0))
    by_pi_power: dict[int, fmpq] = {}
    for done, (exponents, value) in enumerate(integrand.terms()):
        if done % 4096 == 0:
            report("Integrating over the angles", done / len(integrand))
        pis = 0
        for k, power in enumerate(powers):
            factor, has_pi = _wallis(int(exponents[k]) + power, int(exponents[count + k]) + 1)
            value, pis = value * factor, pis + has_pi
        by_pi_power[pis] = by_pi_power.get(pis, 0) + value
    total = sum(to_sympy(value) * sp.pi**pis for pis, value in by_pi_power.items())
    return _prefactor(finals) * (2 * sp.pi) ** (finals - 1) * total


@lru_cache(maxsize=4096)
def _wallis(sines: int, cosines: int) -> tuple[fmpq, bool]:
    """The integral of sin^m cos^n from 0 to π/2, as a rational and whether π multiplies it."""
    top = prod(range(sines - 1, 0, -2)) * prod(range(cosines - 1, 0, -2))
    has_pi = sines % 2 == cosines % 2 == 0
    return fmpq(top, prod(range(sines + cosines, 0, -2)) * (1 + has_pi)), has_pi
