"""One model in every call: values that are linear in symbols, with numbers held fixed."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import pwexplore as pw

MODEL = {"FS0": "a", "FS2": "a - b/2", "FS1": "2b + 1/2", "phiD": 1.5, "phiBox": "c"}


def filled(a, b, c):
    return {"FS0": a, "FS2": a - b / 2, "FS1": 2 * b + 0.5, "phiD": 1.5, "phiBox": c}


def test_symbols_tie_coefficients():
    found = pw.extents({"FS0": "a", "FS2": "a"}, 2)
    assert list(found) == ["a"]
    assert found["a"].floating == found[sp.Symbol("a")].alone == pytest.approx(3 * np.pi / 8)
    assert found["a"].interval == pytest.approx((-3 * np.pi / 8, 3 * np.pi / 8))
    assert pw.prior({"phiBox": "2a"}, 2).strength([1]) == pytest.approx(pw.bounds({"phiBox": 2}).strength(2))


def test_a_prior_speaks_in_the_symbols():
    check, points = pw.prior(MODEL, 2), np.random.default_rng(0).normal(size=(4, 3))
    expected = [pw.bounds(filled(*each)).strength(2) for each in points]
    assert check.keys == ("a", "b", "c")
    assert check.strength(points) == pytest.approx(expected)
    assert check.strength(pd.DataFrame(points[:, ::-1], columns=["c", "b", "a"])) == pytest.approx(expected)
    assert check.a_max(dict(zip(sp.symbols("a b c"), points[0], strict=True))) == pytest.approx(expected[0] ** 0.5 / 2)
    assert "on a, b, c" in str(check)
    assert "Held fixed: the numbers on FS1, phiD" in str(check)
    with pytest.raises(pw.InputError, match="not prepared"):
        check({"FS0": 1})


def test_a_complex_symbol():
    model = {"eB_12": "z + 1", "phie_12": "conj(z)", "phiD": "x"}
    expected = pw.bounds({"eB_12": 2 + 2j, "phie_12": 1 - 2j, "phiD": 0.5}).strength(2)
    assert pw.prior(model, 2).strength({"z": 1 + 2j, "x": 0.5}) == pytest.approx(expected)
    radius, found = pw.bounds("eB_12").coefficient_max(2), pw.extents({"eB_12": "z + 1 + 2i"}, 2)["z"]
    assert found.floating == pytest.approx(radius + 5**0.5)
    assert found.interval == pytest.approx((-1 - radius, -1 + radius))


def test_numbers_alone_list_the_keys_and_say_so():
    for result in (pw.extents({"phiBox": 0.3, "phiD": "1"}, 2), pw.prior({"phiBox": 0.3, "phiD": None}, 2)):
        assert "every coefficient floats" in str(result)


def test_a_fixed_part_makes_intervals():
    # The waves ask 3 |x| s <= 8 pi and |x - phiD| s <= 8 pi.
    found = pw.extents({"phiBox": "x", "phiD": 7}, 2)["x"]
    assert found.interval == found.interval_alone == pytest.approx((7 - 2 * np.pi, 2 * np.pi / 3))
    assert str(found) == "x: [0.716815, 2.0944] alone, [0.716815, 2.0944] floating"
    both = pw.extents({"phiBox": "x", "phiD": "7 + y/100", "phiW": "w"}, 2)
    assert both["x"].interval == pytest.approx((-2 * np.pi / 3, 2 * np.pi / 3))
    assert both["w"].interval_alone is None
    assert np.isnan(both["w"].alone)
    assert len(both.projection("x", "w").alone) > 0
    assert json.loads(both.export("json"))["rows"][0]["interval"] == pytest.approx(both["x"].interval)


@pytest.mark.parametrize("call", [pw.extents, lambda model, energy: pw.region("x", "w", energy, model=model)])
def test_an_empty_set_is_explained(call):
    with pytest.raises(pw.InputError, match="No values of x, w are allowed"):
        call({"phiBox": "x", "phiD": 9, "phiW": "w"}, 2)


@pytest.mark.parametrize("model", [MODEL, {"phiBox": "a", "phiD": "7 + b", "FT0": "b/100"}])
def test_the_region_of_two_symbols(model):
    region, check = pw.region("b", "a", 2, model=model), pw.prior(model, 2)
    b, a = region.boundary.T
    assert check.strength({"a": a, "b": b}) == pytest.approx(1)
    assert all("a" in edge.inequality.text or "b" in edge.inequality.text for edge in region.edges)
    assert ("Held at zero: c." in region.notes) == (model is MODEL)
    axes = pw.plot(region).axes[0]
    assert axes.get_xlim()[0] < b.min() < b.max() < axes.get_xlim()[1]
    assert axes.get_ylabel().startswith("$a")


def test_results_of_a_model_print_export_plot_and_pickle():
    found = pw.extents(MODEL, 2)
    for result in (found, found.projection("a", "b"), pw.region("a", "c", 2, model=MODEL)):
        assert str(pickle.loads(pickle.dumps(result))) == str(result)
        assert "FS0" not in result.latex()
        assert all(result.export(form) for form in ("text", "latex", "csv", "json", "mathematica"))
        assert pw.plot(result).axes


@pytest.mark.parametrize("value", ["a^2", "a b", sp.sin(sp.Symbol("a")), sp.Abs(sp.Symbol("a"))])
def test_values_that_are_not_linear_are_refused(value):
    for call in (pw.prior, pw.extents):
        with pytest.raises(pw.InputError, match="not linear"):
            call({"FS0": value, "FS1": "b"}, 2)


def test_a_term_that_is_left_out_keeps_its_place_in_a_point():
    check = pw.prior(["W", "phiD"], 2)
    assert check.strength([5, 1]) == pytest.approx(pw.bounds("phiD").strength(2))
    assert "Left out: W" in str(check)


def test_a_region_owns_its_notes():
    pw.region("phiBox", "phiD", 2).notes.clear()
    assert pw.region("phiBox", "phiD", 2).notes


def test_a_max_is_what_scalar_codes_quote():
    result = pw.bounds({"(H† H)²": -1})
    assert result.a_max() == pytest.approx(3 / (8 * np.pi))
    assert pw.bounds("FT0").a_max([pw.bounds("FT0").sqrt_s_max, 0]) == pytest.approx([0.5, 0])
    assert json.loads(result.export("json", sqrt_s=2))["a_max"] == pytest.approx(3 / (8 * np.pi))
    assert result.export("csv", sqrt_s=2).splitlines()[0].endswith(",strength_at_2_TeV")
