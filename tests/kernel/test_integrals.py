import numpy as np
import pytest
import sympy as sp
from oracles import evaluate, plain_sympy_integral, rambo, spinors
from samples import REFERENCE, formula

import pwexplore as pw
from pwexplore.kernel.phase_space import kinematics


@pytest.mark.parametrize("row", REFERENCE["inner_products"])
@pytest.mark.parametrize("method", ["moments", "angles"])
def test_reference_inner_products(row, method):
    assert pw.inner(row["a"], row["b"], row["particles"], row["incoming"], method) == formula(row["value"])


@pytest.mark.parametrize("finals", range(2, 9))
def test_the_measure_integrates_to_the_volume(finals):
    assert pw.inner(1, 1, finals + 2, method="angles") == pw.volume(finals)
    assert pw.volume(2) == 1 / (8 * sp.pi)


def test_the_symbolic_spinors_integrate_to_the_same():
    wave = "2<25>[24] + <35>[34]"
    assert plain_sympy_integral([(2, 2, 5, 2, 4), (1, 3, 5, 3, 4)], 3) == pw.inner(wave, wave, 5)


def test_the_first_argument_is_conjugated():
    assert pw.inner("I s13", "sqrt(2) s13 s12", 4) == -sp.I * sp.sqrt(2) * pw.s * pw.inner("s13", "s13", 4)


@pytest.mark.parametrize(
    ("a", "b", "particles", "incoming"),
    [
        ("<14>[45]", "I <13>[35] + <14>[45]", 5, (2, 3)),
        ("s13 s45", "<13>[34]<45>[51]", 6, (6, 2)),
        ("<12>^2[34]^2", "<12>^2[34]^2 s15", 7, (1, 3)),
        ("s[3,10]", "s[1,9]", 10, (1, 2)),
    ],
)
def test_monte_carlo_agrees(a, b, particles, incoming):
    count = 60_000
    exact = complex((pw.inner(a, b, particles, incoming) / pw.volume(particles - 2)).subs(pw.s, 1))
    point = spinors(rambo(particles - 2, count, np.random.default_rng(1)), incoming)
    sample = pw.phase_space(particles - 2).sample(count, seed=2)
    for values in (
        evaluate(a, *point).conj() * evaluate(b, *point),
        sample.evaluate(a, incoming).conj() * sample.evaluate(b, incoming),
    ):
        error = values.std() / np.sqrt(count)
        assert abs(values.mean() - exact) < 4 * error < 0.2 * abs(exact)


def test_sampled_momenta_are_massless_and_conserved():
    momenta = pw.phase_space(5).sample(10, seed=0).momenta
    assert np.allclose(momenta.sum(axis=1), [1, 0, 0, 0])
    assert np.allclose(momenta**2 @ [1, -1, -1, -1], 0)


def test_a_dalitz_plot_has_the_right_axes_and_mean():
    x, y = np.array([0.2, 0.5]), np.array([0.3, 0.1])
    assert np.allclose(kinematics.dalitz(pw.amplitude("s34 + 2 s45"), (1, 2), 0, x, y), (x + 2 * y) ** 2)
    space = pw.j_basis("-1/2 0 0 0 1/2", 3, (1, 2))["3/2"]
    x, y = np.random.default_rng(0).dirichlet([1, 1, 1], 40_000).T[:2]
    mean = kinematics.dalitz(space.amplitudes[0], (1, 2), 1.5, x, y).mean()
    assert mean == pytest.approx(float((space.norms[0] / pw.volume(3)).subs(pw.s, 1)), rel=0.02)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("<12>", "[12]", 4), "different helicities"),
        (("s16", "s12", 5), "label 6 is out of range"),
        (("s12", "s12", 5, (1, 6)), "label '6' is out of range"),
        (("s12", "s12", 5, (1, 1)), "different particles"),
        (("s12", "s12", 6, (1, 2, 3)), "exactly two"),
        (("s12", "s12", 5, (1, 2), "guess"), "moments"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.inner(*arguments)
