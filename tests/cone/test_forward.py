"""M on explicit states, and the signs that follow from it."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest

import pwexplore as pw
from pwexplore.cone.forward import forward_parts
from pwexplore.cone.signs import sign_alone
from pwexplore.operators.gauge import coupling, groups
from pwexplore.operators.states import State, colours, isospins


def vertex(terms):
    return pw.bounds(terms).lagrangian.vertex


def antiparticle(state):
    """With the sign of its gauge state."""
    sign = groups.partners(state.multiplet.su2)[state.isospin][1]
    return state.conjugate, sign


def explicit(terms):
    """Re M + Im M, under the states (k, l, i, j)."""
    m = defaultdict(float)
    for part in forward_parts([vertex(terms)]):
        assert not part.rest
        for (cell, isospin, colour), value in part.hermitian.items():
            weak, strong = coupling.singlets(isospins(cell))[isospin], coupling.singlets(colours(cell))[colour]
            for (a, x), (b, y) in product(weak.table.items(), strong.table.items()):
                kbar, lbar, i, j = map(State, cell, a, b)
                (first, u), (second, v) = antiparticle(kbar), antiparticle(lbar)
                m[first, second, i, j] += u * v * float(part.unit) * float(value * x * y)
    return {states: value for states, value in m.items() if abs(value) > 1e-9}


@pytest.mark.parametrize(
    "terms",
    [
        {"FS0": 1, "FS1": 2.5, "FM2": -3, "FM4": 0.7, "FM6odd": 1.3, "FT4odd": 2, "FT5": 1},
        {"e4D2_1212": 1 + 2j, "l2e2D2.1_1211": 2 - 1j, "l4D2.2_1122": 3, "e2B2D_12": 1j, "l2H2D3.2_11": 1},
        {"leBHD2.1_12": 1 - 1j, "q2G2D.1_11": 2, "q2u2D2.4_1111": 1, "G2B2.1": 1},
    ],
)
def test_m_equals_its_crossed_form(terms):
    m = explicit(terms)
    assert len(m) > 100
    for (k, last, i, j), value in m.items():
        (jbar, u), (lbar, v) = antiparticle(j), antiparticle(last)
        polarisations = (-1) ** sum(abs(each.multiplet.twice) == 2 for each in (j, last))
        assert m[k, jbar, i, lbar] * u * v * polarisations == pytest.approx(value)
        assert m[last, k, j, i] == pytest.approx(value)


def test_the_forward_amplitude_of_one_scalar():
    """(∂S·∂S)² has the amplitude 2 (s² + t² + u²)."""
    term = pw.operator("D[mu](S) D[mu](S) D[nu](S) D[nu](S)", fields="S: real scalar")
    assert np.allclose(list(explicit({term: 1}).values()), [4])


@pytest.mark.parametrize(
    ("name", "sign"),
    [
        *((name, "cannot stand alone") for name in ("FM0", "FT5", "FT7", "e4D2_1122", "B4.3", "FT1odd")),
        *((name, "positive") for name in ("FT8", "FT0", "FS1", "FM1", "G4.1")),
        *((name, "negative") for name in ("e4D2_1111", "e2B2D_11", "e4D2_1221")),
        *((name, "either") for name in ("phiBox", "H8", "LeHD_11", "udH2D3_11")),
    ],
)
def test_the_sign_of_a_term_alone(name, sign):
    assert sign_alone(vertex({name: 1})) == sign
    assert pw.atlas(name)[name].sign == sign


@pytest.mark.parametrize("kind", ["left fermion", "right fermion"])
def test_the_product_of_two_stress_tensors_is_positive(kind):
    """A heavy particle of spin 2 gives +T T', whatever the spins of the light ones."""
    fields = f"S: real scalar; N: {kind}"
    term = pw.operator("I (Nbar gamma[mu] D[nu](N)) D[mu](S) D[nu](S)", fields=fields)
    assert sign_alone(vertex({term: 1})) == "positive"
