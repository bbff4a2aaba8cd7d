"""What a bound says where T is quadratic in some coefficients."""

import json
import pickle

import numpy as np
import pytest
import sympy as sp

import pwexplore as pw

AXION = pw.operator("S B[mu,nu] Btilde[mu,nu]", "S: real scalar")
MAJORANA = pw.operator("1/2 S (N C N) + h.c.", "S: real scalar; N: right fermion")
# Two of its vertices are minus the contact, so a strength with both rises, falls and rises again.
SHIFT = pw.operator("D[mu](S) D[mu](Hbar[i] H[i])", "S: real scalar")
MIXED = {AXION: 0.6, "B4.1": -0.4, "yt": 0.3, "uG_33": 0.2}


def bounds(terms, **options):
    return pw.bounds(terms, exchange=True, **options)


def scaled(terms, factor):
    return {key: value if key in ("g1", "g2", "g3") else factor * value for key, value in terms.items()}


@pytest.mark.parametrize(
    ("term", "size"),
    [("W", 2 * sp.pi / 3), ("G", 4 * sp.pi / 9), ("yt", 8 * sp.pi / 3), (MAJORANA, 4 * sp.pi)],
    ids=str,
)
def test_exact_bounds_on_the_square_of_a_coefficient(term, size):
    result = bounds({term: 1})
    assert result.waves[0].strength.subs(pw.s, 1) == 1 / size**2
    assert result.coefficient_max(1) == pytest.approx(float(sp.sqrt(size)))


def test_a_wave_names_what_it_exchanges():
    result = bounds({"yt": 1, "(Hbar H)^2": 0.1})
    assert str(result.waves[0]) == "q_3 ubar_3 (isospin 1/2, colour 1), J = 0, exchanging H: 9/(64*pi**2) <= 1"
    lines = {(str(wave.incoming), wave.J): wave.exchanged for wave in result.waves}
    assert lines["H Hbar (isospin 1)", 1] == ("u_3",)
    assert lines["H Hbar (isospin 0)", 0] == ()
    assert json.loads(pickle.loads(pickle.dumps(result)).export("json"))["rows"][0]["exchanged"] == ["H"]
    assert max(wave.J for wave in result.waves) >= 2


def test_g2_moves_the_bound_on_w_by_up_to_a_fifth_and_is_held():
    alone, result = bounds("W"), bounds({"W": -2, "g2": 0.63})
    root = (np.sqrt(0.63**2 + 8 * np.pi / 3) - 0.63) / 2
    assert result.coefficient_max([1, 2]) == pytest.approx([root, root / 4])
    assert 0.8 < root / alone.coefficient_max(1) < 0.81
    assert result.crossover(root) == pytest.approx(1) == bounds({"W": 1, "g2": 0.63}).crossover((-root, 1.2 * root))
    assert "g2 = 0.63" in str(result)
    assert "gauge couplings are zero" in str(alone)


@pytest.mark.parametrize("terms", [MIXED | {"g3": 1}, {SHIFT: 2, "phiBox": -1}], ids=["g3", "cancelling"])
def test_the_largest_factor_and_the_crossover_are_the_first(terms):
    result = bounds(terms)
    factor = result.coefficient_max(2)
    assert bounds(scaled(terms, factor)).strength(2) == pytest.approx(1)
    assert all(bounds(scaled(terms, share * factor)).strength(2) < 1 for share in (0.4, 0.8))
    assert bounds(scaled(terms, 0.7)).sqrt_s_max == pytest.approx(result.crossover(0.7))
    assert min(wave.coefficient_max(2) for wave in result.waves[:60]) >= factor * (1 - 1e-9)


def test_a_strength_that_falls_again_stops_at_its_first_peak():
    """T is (x - x²) times that of phiBox, so at a high energy x = 1 is allowed, and values below it are not."""
    result, contact = bounds({SHIFT: 1, "phiBox": -0.5}), pw.bounds({"phiBox": 0.5})
    assert not result.waves
    assert result.coefficient_max(20) == pytest.approx((1 - np.sqrt(1 - 4 * contact.coefficient_max(20) / 0.5)) / 2)


def test_drivers_are_scaled_derivatives():
    terms = {"W": 0.5, "g2": 0.63, "phiW": 0.4}
    base = bounds(terms)
    slopes = {
        key: np.log(bounds(terms | {key: x * 1.000001}).strength(2) / base.strength(2)) for key, x in terms.items()
    }
    assert base.drivers(2) == pytest.approx({key: x / sum(slopes.values()) for key, x in slopes.items()}, abs=1e-4)


def test_exchange_interferes_with_contacts_over_all_states():
    """With S^5 the pair S S also leaves as three, so its row and its column both grow."""
    terms = {MAJORANA: 2, pw.operator("S^5", "S: real scalar"): 0.3, pw.operator("S^4", "S: real scalar"): 0.5}
    pairs, everything = bounds(terms), bounds(terms, states="all")
    assert everything.sqrt_s_max < 0.95 * pairs.sqrt_s_max
    assert bounds("yt", states="all").strength() == bounds("yt").strength() > bounds("yt").basis_states.strength()


def test_a_flavour_rotation_of_the_yukawa_matrices_changes_nothing():
    turn = np.array([[0.6, 0.8j, 0], [0.8j, 0.6, 0], [0, 0, 1]])
    up, down = np.diag([0.3, 1, 0]), np.diag([0.7, 0, 0])
    rotated = bounds({"Yu": turn @ up, "Yd": turn @ down})
    assert rotated.strength() == pytest.approx(bounds({"Yu_11": 0.3, "yc": 1, "Yd_11": 0.7}).strength())


def test_other_codes_units_and_named_couplings():
    assert bounds({"cW": 1, "g2": 0.63}, names="SMEFTsim top").strength(1) == pytest.approx(0.1512728602)
    assert bounds({"W": 1e-6, "g2": 0.63}, unit="GeV").strength(1) == pytest.approx(0.1512728602)


def test_a_gauge_coupling_alone_gives_no_bound():
    result = bounds({"g2": 0.63})
    assert (result.waves, result.sqrt_s_max) == ((), np.inf)
    assert "alone gives no bound" in str(result)
    assert bounds({"g2": 0.63, "phiW": 1}).strength(2) == pw.bounds("phiW").strength(2)


@pytest.mark.parametrize("term", ["W", "yt", "g2", AXION, pw.operator("G")], ids=str)
def test_the_default_names_the_option(term):
    with pytest.raises(pw.InputError, match="exchange=True"):
        pw.bounds({term: 1})


def test_the_default_leaves_x3_out_and_names_the_option():
    result = pw.bounds({"phiBox": 1, "W": 1, pw.operator("G"): 1})
    assert result.left_out == ("W", "G")
    assert "exchange=True" in result.notes[-1]
    with pytest.raises(pw.InputError, match="True or False"):
        pw.bounds("W", exchange="no")


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("yt", r"y_t; $y_{t}$; Y_t; y_\mathrm{top}; ytop"),
        ("ytau", r"y_\tau; yτ; y_{\tau}; Y_τ"),
        ("ymu", r"y_\mu; yµ"),
        ("Yu", "Y_u; Y^u"),
        ("Yd_23", "Yd23; Y_d^{23}; (Y_d)_{23}; [Y_d]_{23}; Y^d_{23}; y_{d,23}; Y_d²³"),
        ("g1", r"g'; g′; g^\prime; g^{\prime}; g_Y; g_1; g₁"),
        ("g2", "g_2; g_{2}; g_W; gw; g_L"),
        ("g3", r"g_s; gs; g_\mathrm{s}; g_3"),
    ],
)
def test_couplings_as_papers_write_them(name, spellings):
    for text in spellings.split("; "):
        assert (pw.operator(text), pw.operator(text).name) == (pw.operator(name), name)


@pytest.mark.parametrize(
    ("text", "fields", "mend"),
    [
        ("g", "", "g2\n    g3"),
        ("y_e", "", "Ye_11\n    Ye"),
        (r"\alpha_s", "", "g3"),
        ("f_{XYZ}", "", "not in the catalogue"),
        (r"(\bar e_3 \gamma^\mu e_3) Z_\mu", "Z: vector", "stands for its field strength"),
        ("Y_u^{3}", "Y: real scalar flavours=2", "index u"),
        ("S (N C N)", "S: real scalar; N: Majorana fermion", r"1/2 S \(N C N\)"),
        ("B[mu,nu] B[nu,rho] B[rho,mu]", "", "zero by symmetry, or a total"),
    ],
)
def test_a_refusal_gives_the_mend(text, fields, mend):
    with pytest.raises(pw.InputError, match=mend):
        pw.operator(text, fields)


def test_a_search_leads_to_the_named_couplings():
    assert "yt, yb, ytau" in str(pw.catalogue("Yukawa"))
    assert str(pw.catalogue("y_t")).endswith("exchange: yt.")
