from collections import Counter
from itertools import permutations

import numpy as np
import pytest
import sympy as sp
from oracles import evaluate, rambo
from samples import ALL_STATES, formula

import pwexplore as pw
from pwexplore.coefficients.given import Given
from pwexplore.coefficients.lagrangian import lagrangian
from pwexplore.coefficients.options import Options
from pwexplore.unitarity.matrix.blocks import blocks
from pwexplore.unitarity.matrix.scope import transitions_of

MIXED = [
    {"phi": 2, "ephi_12": 1 + 1j, "phiD": 0.1, "phie_12": 0.3j, "llphiphi_12": 0.2, "LH_12": 1j},
    {"LeHD_12": 1 - 2j, "phil1_12": 0.2, "LHW_12": 1j, "e2H4D_22": 3},
    {"uG_13": 1j, "phiG": 0.2, "phiGtilde": 0.1, "quGH3_13": 2, "q4H2.2_1331": 1, "G3H2.1": 1, "qqql_1123": 1j},
]


def terms(coefficients):
    return {pw.operator(key, "S: real scalar") if "S" in key else key: complex(*x) for key, x in coefficients.items()}


@pytest.mark.parametrize("row", ALL_STATES["bounds"], ids=lambda row: " ".join(row["coefficients"])[:40])
def test_reference_bounds(row):
    pairs, everything = (pw.bounds(terms(row["coefficients"]), states=each) for each in ("pairs", "all"))
    assert (pairs.strength(row["sqrt_s"]), everything.strength(row["sqrt_s"])) == pytest.approx(
        (row["pairs"], row["all"]), rel=1e-9
    )
    if "all_exact" in row:
        assert everything.waves[0].strength.subs(pw.s, 1) == formula(row["all_exact"])


@pytest.mark.parametrize("coefficients", MIXED)
def test_t_is_hermitian_and_never_weaker_than_on_pairs(coefficients):
    vertex = lagrangian([Given(*each) for each in coefficients.items()], Options()).vertex
    t = transitions_of([vertex], "all")
    matrix = np.zeros((len(t.kets), len(t.kets)), dtype=complex)
    for block in blocks(t, [vertex]):
        matrix[np.ix_(block.rows.places, block.columns.places)] = sum(1.7**k * x for k, x in block.by_power().items())
    assert np.allclose(matrix, matrix.conj().T, rtol=1e-12, atol=1e-18)
    energies = np.array([0.3, 1.7, 9])
    everything, pairs = (pw.bounds(coefficients, states=each).strength(energies) for each in ("all", "pairs"))
    assert everything[1] == pytest.approx(np.linalg.norm(matrix, 2) ** 2)
    assert (everything >= pairs * (1 - 1e-12)).all()


def test_a_flavour_rotation_changes_nothing():
    random = np.random.default_rng(1)
    a, b, c = random.normal(size=(3, 3, 3)) + 1j * random.normal(size=(3, 3, 3))
    u, v = np.linalg.qr(c)[0], np.linalg.qr(c.T)[0]
    before = {"e2H4D": a + a.conj().T, "ephi": b}
    after = {"e2H4D": u.conj().T @ before["e2H4D"] @ u, "ephi": v.conj().T @ b @ u}
    spectra = [sorted(wave.strength_at(4) for wave in pw.bounds(each, states="all").waves) for each in (before, after)]
    assert spectra[0] == pytest.approx(spectra[1], rel=1e-8)


def test_eigenvalues_come_in_whole_multiplets():
    """The doublet is four real fields, whose states know no isospin. Each must appear once in the count."""
    fields = "; ".join(f"{name}: real scalar" for name in "SXUV")
    real = pw.bounds({pw.operator("(S^2 + X^2 + U^2 + V^2)^3", fields): "1/8"}, states="all")
    counted = Counter()
    for wave in pw.bounds("phi", states="all").waves:
        counted[wave.strength] += wave.incoming.multiplicity
    assert counted == Counter(wave.strength for wave in real.waves)


def test_symmetric_gauge_states_agree_with_the_general_ones():
    """A term with derivatives, however small, makes the same particles take all their gauge states."""
    alone, joined = (pw.bounds({"phi": 1} | more, states="all") for more in ({}, {"H6D2.1": 1e-12}))
    assert [w.strength_at(1) for w in joined.waves[: len(alone.waves)]] == pytest.approx(
        [w.strength_at(1) for w in alone.waves]
    )


def test_three_to_three_with_fermions_and_derivatives_by_monte_carlo():
    """The kernel M(Y → X) between random points of both phase spaces has the singular values of T."""
    random, count = np.random.default_rng(3), 1200
    sides = []
    for _ in range(2):
        p = rambo(3, count, random)
        plus = np.sqrt(p[..., 0] + p[..., 3])
        sides.append(np.stack([plus + 0j, (p[..., 1] + 1j * p[..., 2]) / plus], axis=-1))
    # The incoming particles are a fermion and two identical scalars, and so are the outgoing ones.
    angle = {k: sides[0][None, :, at] for at, k in enumerate((1, 2, 3))}
    angle |= {k: -sides[1][:, None, at] for at, k in enumerate((6, 4, 5))}
    square = {k: value.conj() * (1 if k < 4 else -1) for k, value in angle.items()}
    value = pw.amplitude("<12>[26] s24 + 2 <14>[46] s35")
    swaps = [dict(zip((2, 3, 4, 5), a + b, strict=True)) for a in permutations((2, 3)) for b in permutations((4, 5))]
    kernel = sum(evaluate(value.relabel(each), angle, square) for each in swaps)
    largest = np.linalg.norm(kernel, 2) / count * float(pw.volume(3).subs(pw.s, 1)) / 2

    waves = pw.bounds(pw.contact(value, species="f a a b b g"), states="all").waves
    wave = next(each for each in waves if sorted(each.incoming.pairs[0][1]) == ["a", "a", "f(-)"])
    assert np.sqrt(wave.strength_at(1)) == pytest.approx(largest, rel=0.06)
    assert sorted(next(iter(wave.finals)).split()) == ["b", "b", "g(-)"]


def test_a_wave_names_its_channel_and_its_drivers():
    result = pw.bounds({"phi": 3, "phiBox": 0.02}, states="all")
    wave = pw.bounds("phi", states="all").waves[0]
    assert (wave.J, wave.incoming.isospin, wave.incoming.pairs) == (0, sp.S.Half, [(1, ("H", "H", "Hbar"))])
    assert wave.finals == {"H H Hbar": pytest.approx(1)}
    assert sum(result.waves[2].drivers().values()) == pytest.approx(1)
    assert pw.prior(["phi", "phiBox"], 10, states="all").strength([3, 0.02]) == pytest.approx(result.strength(10))
    assert pw.region("phi", "phiBox", 1, states="all").intercepts[0] == pytest.approx(32 * np.pi**3 / 3)


@pytest.mark.parametrize("states", ["pairs", "all"])
def test_drivers_are_logarithmic_derivatives(states):
    values, step = {"phiBox": 0.3, "phiD": 0.5, "phi": 40, "phiW": 0.1, "ephi_12": 3 + 4j, "FS0": -0.2}, 1e-6
    result = pw.bounds(values, states=states)
    shares = result.drivers(sqrt_s=2)
    for key, share in shares.items():
        moved = pw.bounds(values | {key: values[key] * (1 + step)}, states=states)
        assert share == pytest.approx(np.log(moved.strength(2) / result.strength(2)) / (2 * step), abs=1e-4)
    assert list(shares.values()) == sorted(shares.values(), reverse=True)
    assert result.drivers() == result.drivers(result.sqrt_s_max)


def test_the_default_says_what_it_counts():
    assert 'two-particle incoming states. With states="all"' in str(pw.bounds("phi"))
    assert 'states="all"' not in str(pw.bounds("LeHD_11"))
    assert "holds" not in str(pw.bounds("(H† H)²"))


def test_too_much_work_is_refused_before_it_starts():
    stages = set()
    with pw.progress(lambda stage, _: stages.add(stage)), pytest.raises(pw.InputError, match='use states="pairs"'):
        pw.bounds(pw.contact("1", 16), states="all")
    assert "Projecting on J" not in stages
