import json

import numpy as np
import pytest
import sympy as sp
from oracles import two_to_two_eigenvalues
from samples import REFERENCE, formula

import pwexplore as pw


def spectrum(result, unit):
    """{(particles, isospin, J): strength in the unit}"""
    return {
        (" ".join(sorted(wave.incoming.pairs[0][1])), str(wave.incoming.isospin), str(wave.J)): wave.strength
        / formula(unit)
        for wave in result.waves
    }


def test_every_wave_of_the_papers_first_operator():
    rows = {
        ("Hbar Hbar", "H H", "1", "0"): "3/16384",
        ("Hbar Hbar", "H H", "0", "1"): "3/16384",
        ("Hbar ebar_1", "H e_1", "1/2", "1/2"): "21/32768",
        ("Hbar lbar_1", "H l_1", "1", "1/2"): "3/8192",
        ("Hbar lbar_1", "H l_1", "0", "1/2"): "3/16384",
        ("ebar_1 lbar_1", "e_1 l_1", "1/2", "1"): "1/16384",
    }
    expected = {(pair, *key[2:]): sp.S(value) for key, value in rows.items() for pair in key[:2]}
    assert spectrum(pw.bounds({"LeHD_11": 1}), "s**3/pi**4") == expected


def test_every_wave_of_the_papers_second_operator():
    rows = {
        ("H H", "1", "0"): 737280,
        ("Hbar Hbar", "1", "0"): 737280,
        ("H Hbar", "0", "1"): 491520,
        ("H Hbar", "0", "0"): 655360,
        ("H Hbar", "1", "1"): 4423680,
        ("H Hbar", "1", "0"): 5898240,
        ("e_1 ebar_1", "0", "1"): 737280,
    } | {(f"{h} {e}", "1/2", "1/2"): 245760 for h in ("H", "Hbar") for e in ("e_1", "ebar_1")}
    assert spectrum(pw.bounds({"e2H4D_11": 1}), "s**4/pi**6") == {key: sp.Rational(1, x) for key, x in rows.items()}
    strongest = pw.bounds({"e2H4D": np.eye(3)}).waves[0]
    assert (strongest.strength, strongest.incoming.describe()) == (formula("s**4/(163840*pi**6)"), "H Hbar")
    assert list(strongest.finals.values()) == pytest.approx([1 / 3] * 3)


def paper_table(name, legs, incoming):
    (table,) = (each for each in pw.bounds(name).tables if each.legs == legs and each.incoming == incoming)
    return {"".join(indices): row for indices, row in table.rows.items()}


def test_the_papers_tables():
    legs, r = ("ebar_1", "Hbar", "Hbar", "Hbar", "lbar_1"), sp.sqrt(2)
    half = sp.Rational(3, 2)
    first = {"1122": (0, 3), "1212": (-half, -half), "1221": (half, -half)}
    second = {"1122": (3 / r, 3 / r), "1212": (3 / r, -3 / r), "1221": (-3 * r, 0)}
    flipped = str.maketrans("12", "21")
    first, second = ({**rows, **{k.translate(flipped): v for k, v in rows.items()}} for rows in (first, second))
    # Our J = 1 wave has the opposite sign to the paper's, and so has the second wave of table 2.
    ours = paper_table("LeHD_11", legs, (2, 3))
    assert {key: (-row[1][0], row[0][0]) for key, row in ours.items()} == first
    ours = paper_table("LeHD_11", legs, (1, 2))
    assert {key: (row[sp.S.Half][0], -row[sp.S.Half][1]) for key, row in ours.items()} == second
    ours = paper_table("e2H4D_11", ("ebar_1", "H", "H", "Hbar", "Hbar", "e_1"), (2, 3))
    assert {key: abs(row[0][0]) for key, row in ours.items()} == dict.fromkeys(
        ["1212", "1221", "2112", "2121"], 2 * r
    ) | dict.fromkeys(["1111", "2222"], 4 * r)
    assert not any(row[1][0] or row[0][1] for row in ours.values())


def test_basis_states_alone_give_the_papers_master_formula():
    weaker = pw.bounds("LeHD_11").basis_states
    found = {(wave.incoming.describe(), wave.J): wave.strength / formula("s**3/pi**4") for wave in weaker.waves}
    assert found["Hbar[1] Hbar[1]", 0] == sp.Rational(3, 16384)
    assert found["Hbar[1] Hbar[2]", 0] == found["Hbar[1] Hbar[2]", 1] == sp.Rational(3, 16384)
    assert pw.bounds("phiBox").basis_states.strength(1) < 0.9 * pw.bounds("phiBox").strength(1)


@pytest.mark.parametrize("row", REFERENCE["several_operators"])
def test_reference_sums(row):
    result = pw.bounds({name: complex(*value) for name, value in row["coefficients"].items()})
    assert result.strength(row["sqrt_s"]) == pytest.approx(row["strength"], rel=1e-11)
    assert result.strength(result.sqrt_s_max) == pytest.approx(1)
    assert result.lambda_min(3) == pytest.approx(3 / result.sqrt_s_max)


def test_contacts():
    strongest = pw.bounds({pw.contact("<14>[45]", particles=5): 1}).waves[0]
    assert (strongest.strength, strongest.J) == (formula("s**3/(12288*pi**4)"), sp.S.Half)
    assert pw.bounds({pw.contact("1", species="S S S S S"): 1}).waves[0].strength == formula("75*s/(128*pi**4)")
    fermions = pw.contact("2<12>[34]", species="a a b b")
    assert pw.bounds({fermions: 1}).strength(1) == pytest.approx(pw.bounds("ee_1111").strength(1))


def test_a_contact_follows_the_master_formula_in_every_channel():
    value = pw.amplitude("(1 + I) <13>[35] s24 + sqrt(2) <14>[45] s34")
    for wave in pw.bounds({pw.contact(value, 5): 1}).waves:
        space = pw.j_basis("-1/2 0 0 0 1/2", 3, tuple(map(int, wave.incoming.pairs[0][1])))[wave.J]
        c = sp.Matrix(space.decompose(value))
        assert sp.expand((c.H * space.metric * c)[0] / (8 * sp.pi * (2 * wave.J + 1)) - wave.strength) == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("s12 - s13", 4, "a b b c"), "vanishes when summed"),
        (("s12 - s34", 4), "vanishes for all momenta"),
        (("<12>", 4, "a b a c"), "boson and a fermion"),
        (("s12", 5, "a b c d"), "4 species"),
        (("s12",), "number of particles"),
        (("s12", 4, r"\input <b> c =d"), "cannot name"),
    ],
)
def test_bad_contacts(arguments, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.contact(*arguments)


@pytest.mark.parametrize(
    "terms",
    [
        {"phiBox": 1, "phiD": 0.7, "phiW": 0.4, "phiWtildeB": -1, "phiWB": 0.3, "phil3_11": 0.8, "phie_11": 2},
        {"qq1_1111": 1, "qq3_1221": 0.5, "qu8_1111": -2, "ud8_1122": 1, "phiq1_11": 1, "phiG": 0.2},
        {"FT1": 1, "FT7": -2, "FM1": 3, "FM5": 4, "FM7": 5, "FS2": 6, "phiB": 0.5, "phiWtilde": -0.2},
        {
            "I (lbar[i,1] sigma[mu,nu] e[1]) H[i] B[mu,nu] - I (ebar[1] sigma[mu,nu] l[i,1]) Hbar[i] B[mu,nu]": 1,
            "phiBtilde": 0.6,
            "le_1111": 1.1,
            "ll_1111": -0.4,
            "phil1_11": 0.9,
        },
    ],
)
def test_coupled_channels_against_wigner_projection_on_all_basis_states(terms):
    terms = {pw.operator(text): value for text, value in terms.items()}
    ours = {}
    for wave in pw.bounds(terms).waves:
        ours.setdefault(float(wave.J), []).extend([wave.strength_at(1)] * wave.incoming.multiplicity)
    theirs = two_to_two_eigenvalues(terms)
    assert ours.keys() == theirs.keys()
    for spin, values in theirs.items():
        assert sorted(ours[spin], reverse=True) == pytest.approx(values, rel=1e-7)


def test_gauge_multiplets_add_up_to_the_trace_over_basis_states():
    result = pw.bounds({"G3H2.1": 1, "W2BH2.2": 2, "q2H4D.3_12": 1j, "uG_11": 0.1, "LHW_12": 0.5})
    coupled = sum(wave.strength_at(2) * wave.incoming.multiplicity for wave in result.waves)
    assert coupled == pytest.approx(sum(wave.strength_at(2) for wave in result.basis_states.waves))


def test_a_flavour_rotation_changes_nothing():
    random = np.random.default_rng(3)

    def matrix():
        return random.normal(size=(3, 3)) + 1j * random.normal(size=(3, 3))

    left, right = (np.linalg.qr(matrix())[0] for _ in range(2))
    current, dipole, odd, four = matrix(), matrix(), matrix(), np.kron(matrix(), matrix()).reshape(3, 3, 3, 3)
    four = four + four.transpose(1, 0, 3, 2).conj()
    current = current + current.conj().T

    def strengths(u, v):
        rotated = {
            "phie": v.conj().T @ current @ v,
            "eW": u.conj().T @ dipole @ v,
            "LeHD": u.T @ odd @ v,
            "le": np.einsum("ap,br,cs,dt,abcd->prst", u.conj(), u, v.conj(), v, four),
        }
        return sorted(wave.strength_at(3) for wave in pw.bounds(rotated).waves)

    assert strengths(left, right) == pytest.approx(strengths(np.eye(3), np.eye(3)), rel=1e-8)


def test_flavour_assumptions():
    def strength(coefficients, flavour=None):
        return pw.bounds(coefficients, flavour=flavour).waves[0].strength

    assert strength({"phie": 2}, "universal") == strength({"phie_11": 2, "phie_22": 2, "phie_33": 2})
    assert strength({"le": 1}, "universal") == strength({f"le_{p}{p}{r}{r}": 1 for p in "123" for r in "123"})
    assert str(pw.bounds({"uG": 1}, flavour="third")) == str(pw.bounds({"uG_33": 1}))


def test_an_array_follows_the_hermiticity_of_each_component():
    op = pw.operator("I (Hbar[i] D[mu](H[i]) - D[mu](Hbar[i]) H[i]) (ebar[1] gamma[mu] e[r])")
    assert str(pw.bounds({op: [1, 2j, 0]}).waves) == str(pw.bounds({"phie_11": 1, "phie_12": 2j}).waves)


def test_the_largest_energy_is_the_first_at_which_the_strength_reaches_one():
    fields = "A: real scalar; Z: real scalar"
    # The amplitude A A -> Z Z is 4c s (s - 1): its size peaks at s = 1/2, where it is c, and vanishes at s = 1.
    low = pw.operator("A A D[mu](D[mu](Z Z))", fields)
    high = pw.operator("A A D[nu](D[nu](D[mu](D[mu](Z Z))))", fields)
    for excess in (0.999999, 1.000001, 1.2):
        result = pw.bounds({low: 16 * np.pi * excess, high: 16 * np.pi * excess})
        (wave,) = (each for each in result.waves if each.incoming.describe() == "A A")
        first = (1 - np.sqrt(1 - 1 / excess)) / 2 if excess > 1 else (1 + np.sqrt(1 + 1 / excess)) / 2
        assert wave.sqrt_s_max**2 == pytest.approx(first, rel=1e-6)


def test_a_wave_without_a_short_form_still_evaluates():
    result = pw.bounds({"FT0": 1, "FM0": 2, "FT5": 3, "phiW": 0.3, "phiB": 0.2, "phiBox": 1, "FS1": 1})
    assert "(numerical)" in result.export("text")
    for wave in result.waves:
        assert float(wave.strength.subs(pw.s, 2.25)) == pytest.approx(wave.strength_at(1.5), rel=1e-6)
        assert sp.lambdify(pw.s, wave.strength)(2.25) == pytest.approx(wave.strength_at(1.5), rel=1e-6)


def test_dimension_four_couplings():
    assert pw.bounds({"(Hbar[i] H[i])^2": 1}).sqrt_s_max == np.inf
    assert pw.bounds({"(Hbar[i] H[i])^2": 100, "phiBox": 1}).sqrt_s_max == 0


def test_the_largest_coefficient_and_its_crossing_with_a_limit():
    result = pw.bounds({"phiBox": -3})
    assert pw.bounds({"phiBox": result.coefficient_max(2)}).sqrt_s_max == pytest.approx(2)
    assert result.crossover(0.1) == pytest.approx(pw.bounds({"phiBox": 0.1}).sqrt_s_max)


def test_zero_coefficients_and_left_out_ones():
    assert (pw.bounds({"phi": 0}).strength(1), pw.bounds({"phi": 0}).sqrt_s_max) == (0, np.inf)
    result = pw.bounds({"phi": 1, "G": 1, "W": 0})
    assert result.left_out == ("G",) == tuple(json.loads(result.export("json"))["left_out"])
    assert "Left out: G" in str(result)


@pytest.mark.parametrize(
    ("coefficients", "cause"),
    [
        ({"phiBox": 1j}, "must be real"),
        ({"ll_1221": "1+2i"}, "must be real"),
        ({"phie": np.triu(np.ones((3, 3)))}, "array must be too"),
        ({"phie": np.eye(2)}, r"shape \(3, 3\)"),
        ({"phie": [[1, 2, 3], [1]]}, "shape"),
        ({"phie": 1}, "phie_11"),
        ({"phi": [1, 2]}, "one number"),
        ({"phi": float("nan")}, "finite"),
        ({"phi": 1e300}, "between"),
        ({pw.amplitude("s12"): 1}, "pw.contact"),
        ({}, "no coefficients"),
        ([1], "dict"),
        ({pw.contact("s12", species="H H a b"): 1, "phi": 1}, "stands for different things"),
    ],
)
def test_bad_coefficients(coefficients, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds(coefficients)


@pytest.mark.parametrize("energy", [-1, 1e200, float("nan"), "x", 1j, None])
def test_bad_energies(energy):
    with pytest.raises(pw.InputError, match="finite energy"):
        pw.bounds("phi").strength(energy)
