"""Priors, regions, inequalities and extents with exchange, each against `pw.bounds` or against the prior."""

import numpy as np
import pytest
import sympy as sp
from matplotlib.path import Path

import pwexplore as pw
from pwexplore.cli import main

AXION = pw.operator("S B[mu,nu] Btilde[mu,nu]", "S: real scalar")
SHIFT = pw.operator("D[mu](S) D[mu](Hbar[i] H[i])", "S: real scalar")
DOUBLET = "P: scalar su2=2 hypercharge=1/2"
TWO_DOUBLETS = {
    "(H† H)^2": "-l1/2",
    "(P† P)^2": "-l2/2",
    "(H† H)(P† P)": "-l3",
    "(H† P)^2 + h.c.": "-l5/2",
    "(qbar[i,a,3] u[a,3]) eps[i,j] Pbar[j] + h.c.": "yt",
    "yb": "yb",
    "ytau": "ytau",
}
MODELS = {
    "two doublets": {pw.operator(text, DOUBLET): value for text, value in TWO_DOUBLETS.items()},
    "axion": {AXION: "c", "B4.1": "b", "g1": "g", "phiB": "b + 0.2"},
    "one symbol on two dimensions": {"yt": "y", "uG_33": "y/2", "g3": 1.1},
}


def at_point(model, values):
    def number(value):
        expression = sp.sympify(value, {name: sp.Symbol(name) for name in values})
        return complex(expression.subs(values))

    return {key: number(value) for key, value in model.items()}


@pytest.mark.parametrize("name", MODELS)
def test_the_prior_the_binding_inequalities_and_their_code_give_the_strength_of_the_bound(name):
    model, chance = MODELS[name], np.random.default_rng(0)
    found, check = pw.inequalities(model, exchange=True), pw.prior(model, 1.7, exchange=True)
    imaginary = np.array([each not in found.real for each in found.symbols])
    points = chance.normal(size=(300, len(imaginary))) + 1j * imaginary * chance.normal(size=(300, len(imaginary)))
    points *= chance.uniform(0, 3, (300, 1)) * (chance.random(points.shape) < 0.7)
    values = dict(zip(check.keys, points[0], strict=True))
    assert check.strength(values) == pytest.approx(pw.bounds(at_point(model, values), exchange=True).strength(1.7))

    code = {}
    exec(found.export("numpy"), code)
    assert 20 < check(points).sum() < 280
    assert (code["allowed"](points, 1.7) == check(points)).all()
    assert code["strength"](points, 1.7) == pytest.approx(check.strength(points))


def test_each_point_of_a_prior_has_the_energy_of_its_bound():
    check = pw.prior({AXION: "c", "B4.1": "b", "g1": 0.36}, 1, exchange=True)
    points = [(1, -0.7), (0.2, 3)]
    expected = [pw.bounds({AXION: c, "B4.1": b, "g1": 0.36}, exchange=True).sqrt_s_max for c, b in points]
    assert check.sqrt_s_max(points) == pytest.approx(expected)


def test_inequalities_are_formulas_in_the_couplings():
    def first(model):
        return str(pw.inequalities(model, exchange=True)[0]).partition(": ")[2]

    assert first({"yt": "y"}) == "3 |y|² ≤ 8π"
    assert first(["W"]) == "3 W² s² ≤ 2π"
    texts = [str(each) for each in pw.inequalities(["W", "g2"], exchange=True)]
    assert "W(-) W(-) (isospin 0), J = 0: 3 |W (W s - g2)| s ≤ 2π" in texts
    assert "|g y| ≤ 8π" in str(pw.inequalities({"yt": "y/sqrt(2)", "g3": "g"}, exchange=True))
    assert "alone gives no bound" in str(pw.inequalities(["g2"], exchange=True))


@pytest.mark.parametrize(
    "model",
    [{"W": "x", "FT0": "y"}, {SHIFT: "x", "phiBox": "y"}, {"yt": "x", "uG_33": "y + 5", "g3": 2}],
    ids=["W and FT0", "a band along a parabola", "around another point"],
)
def test_a_region_holds_the_allowed_points_and_no_others(model):
    region, check = pw.region("x", "y", 2, model=model, exchange=True), pw.prior(model, 2, exchange=True)
    low, high = np.quantile(region.boundary, [0.02, 0.98], axis=0)
    points = np.random.default_rng(1).uniform(low - 0.1 * (high - low), high + 0.1 * (high - low), (4000, 2))
    if "goes on" in str(region):
        points /= 4
    strengths, inside = check.strength(points), Path(region.boundary).contains_points(points)
    assert inside.sum() > 40
    assert (inside == (strengths <= 1))[abs(strengths - 1) > 0.03].all()
    pw.plot(region)


def test_extents_give_a_three_field_coefficient_alone():
    result = pw.extents({"W": "c", "g2": 0.63, "phiW": "b", "ytau": "y"}, 1, exchange=True)
    ends = [sign * pw.bounds({"W": sign, "g2": 0.63}, exchange=True).coefficient_max(1) for sign in (-1, 1)]
    assert result["c"].interval_alone == pytest.approx(ends)
    assert result["y"].alone == pytest.approx(pw.bounds({"ytau": 1, "g2": 0.63}, exchange=True).coefficient_max())
    assert np.isnan(result["c"].floating)
    assert result["b"].floating == pytest.approx(pw.extents(["phiW"], 1)["phiW"].alone)
    assert "not convex" in str(result)
    pw.plot(result)
    with pytest.raises(pw.InputError, match="does not float"):
        result.projection("b", "c")


def test_contacts_float_beside_a_three_field_term_that_is_held():
    result = pw.extents({SHIFT: 2, "phiBox": "a"}, 2, exchange=True)["a"]
    size = pw.bounds("phiBox").coefficient_max(2)
    assert result.interval == pytest.approx((-2 - size, -2 + size))


def test_among_numbers_alone_the_gauge_couplings_keep_their_values():
    numbers = {"W": 1, AXION: 2, "g2": 0.63}
    ends = [sign * pw.bounds({"W": sign, "g2": 0.63}, exchange=True).coefficient_max(1) for sign in (-1, 1)]
    check = pw.prior(numbers, 1, exchange=True)
    assert check.keys == ("W", AXION)
    assert check.strength({"W": ends[1]}) == pytest.approx(1)
    assert pw.extents(numbers, 1, exchange=True)["W"].interval_alone == pytest.approx(ends)
    assert pw.region("W", "phiW", 1, model={"g2": 0.63}, exchange=True).intervals[0] == pytest.approx(ends)
    assert pw.positivity({"FT8": 1, "g2": 0.63})([1])


def test_extents_find_a_three_field_symbol_that_may_not_be_zero():
    top = np.sqrt(8 * np.pi / 3)
    assert pw.extents({"yt": "y - 3"}, exchange=True)["y"].interval_alone == pytest.approx((3 - top, 3 + top))
    with pytest.raises(pw.InputError, match="while y is zero"):
        pw.extents({"yt": "y - 3", "(H† H)^2": "a"}, exchange=True)
    with pytest.raises(pw.InputError, match="No values of y"):
        pw.extents({"yt": "y", "(H† H)^2": 9}, exchange=True)


@pytest.mark.parametrize("value", ["g", "1 - g", "g - h"])
def test_a_gauge_coupling_that_varies_is_not_said_to_be_zero(value):
    model = {"yt": 1, "g2": value, "g1": 0.5}
    for call in (pw.extents, pw.prior, pw.inequalities):
        assert "The gauge coupling g2 varies, with g1 = 0.5 and g3 = 0." in str(call(model, exchange=True))


def test_the_command_line(capsys):
    assert main(["bounds", "W=-1", "g2=0.63", "--exchange", "--sqrt-s", "1"]) == 0
    assert "the strength is 0.605701" in capsys.readouterr().out
    assert main(["inequalities", "yt=y", "--exchange"]) == 0
    assert "3 |y|² ≤ 8π" in capsys.readouterr().out
    assert main(["extents", "W", "g2=0.63", "--exchange", "--sqrt-s", "1"]) == 0
    assert "[-1.16609, 1.70621]" in capsys.readouterr().out
    assert main(["bounds", "yt"]) == 2
    assert "--exchange" in capsys.readouterr().err


def test_a_term_that_a_redefinition_removes_says_why_it_has_no_bound():
    current = pw.operator("D[mu](S) (ebar[3] gamma[mu] e[3])", "S: real scalar")
    assert "redefinition" in str(pw.bounds(current, exchange=True))
    assert "redefinition" not in str(pw.bounds({current: 1, "ytau": 1}, exchange=True))
    assert "redefinition" not in str(pw.bounds({"W": 0, "g2": 1}, exchange=True))


def test_a_fixed_term_that_is_left_out_is_not_said_to_count():
    text = str(pw.validity({"phiW": 1}, fixed={"W": 1}))
    assert "taken alone" in text
    assert "Left out: W" in text
