import json
import pickle

import numpy as np
import pandas as pd
import pytest

import pwexplore as pw


@pytest.mark.parametrize(
    "keys", [["phiBox", "phiD", "phiW"], ["phiBox", "FS0", "(H† H)^2", "phi"], ["phiB", "FT8", "llphiphi_11"]], ids=str
)
def test_each_energy_is_that_of_the_bound(keys):
    random = np.random.default_rng(0)
    points = (random.normal(size=(8, len(keys))) * 10 ** random.uniform(-2, 0.8, (8, len(keys)))).round(3)
    expected = [pw.bounds(dict(zip(keys, each, strict=True))).sqrt_s_max for each in points]
    check = pw.prior(keys, 2)
    assert check.sqrt_s_max(points).tolist() == pytest.approx(expected, rel=1e-8)
    assert check.sqrt_s_max(pd.DataFrame(points, columns=keys).iloc[:, ::-1]).tolist() == pytest.approx(expected)
    assert check.sqrt_s_max(points.reshape(2, 4, -1)).shape == (2, 4)
    assert check.sqrt_s_max(points[0]) == pytest.approx(expected[0])
    assert check.sqrt_s_max(0 * points[0]) == np.inf


@pytest.mark.parametrize("excess", [1e-2, 1e-5, -1e-5])
def test_the_first_crossing_counts_however_narrow(excess):
    """The wave J = 0 is 0.9 + h (3 s² - 2 s³). It peaks at s = 1, just above or just below 1, and then falls."""
    keys = [pw.contact(each, species="S S S S") for each in ("1", "s12^2", "s12 s13 s14")]
    check, height = pw.prior(keys, 1), 0.1 + excess
    point = [0.9, 3 * height, -2 * height] / np.sqrt(check.strength(np.eye(3)))
    found = check.sqrt_s_max(point)
    assert found == pytest.approx(pw.bounds(dict(zip(keys, point, strict=True))).sqrt_s_max, rel=1e-7)
    if excess > 0:
        assert found**2 == pytest.approx(sorted(np.roots([-2 * height, 3 * height, 0, -0.1]))[1], rel=1e-7)
        assert pw.prior(keys, 1.2)(point)
    else:
        assert found > 1.2


def test_a_fixed_part_counts():
    check = pw.prior({"FS0": "a", "FS2": "a", "phiD": 0.5, "(H† H)^2": "lam"}, 2)
    expected = [pw.bounds({"FS0": a, "FS2": a, "phiD": 0.5, "(H† H)^2": 1}).sqrt_s_max for a in (-0.3, 0, 0.01)]
    assert check.sqrt_s_max({"a": [-0.3, 0, 0.01], "lam": 1}).tolist() == pytest.approx(expected)
    assert check.sqrt_s_max({"lam": 5}) == 0


def test_a_smefit_result_is_read_as_it_is(tmp_path):
    samples = {"OpD": [0.5, -1.0], "OtG": [0.1, 0.3], "OWWW": [0.2, 0.1], "O81qq": [0.0, 2.0]}
    document = {"free_parameters": list(samples), "logz": -3.2, "best_fit_point": {"OpD": 0.1}, "samples": samples}
    path = tmp_path / "fit_results.json"
    path.write_text(json.dumps(document))
    expected = [pw.bounds({key: x[k] for key, x in samples.items()}, names="SMEFiT").sqrt_s_max for k in (0, 1)]
    for unit in ("TeV", "GeV"):
        check = pw.prior(path, 2, names="SMEFiT", unit=unit)
        assert check.keys == tuple(samples)
        for source in (path, str(path), document):
            assert check.sqrt_s_max(source).tolist() == pytest.approx(expected)
    assert "Left out: OWWW" in str(check.sqrt_s_max(path))
    with pytest.raises(pw.InputError, match="OtG"):
        pw.prior(["OpD"], 2, names="SMEFiT").sqrt_s_max(path)
    with pytest.raises(pw.InputError, match="SMEFiT"):
        pw.prior(path, 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"values": {}}', 'key "samples"'),
        ('{"samples": {"phiD": [1], "phiBox": [1, 2]}}', "different numbers"),
        ('{"samples": {"phiD": [1, NaN]}}', "finite"),
        ('{"samples": {"phiD": [1', "no valid JSON"),
    ],
)
def test_bad_files(content, cause, tmp_path):
    (tmp_path / "fit.json").write_text(content)
    with pytest.raises(pw.InputError, match=cause):
        pw.prior(["phiD", "phiBox"], 2).sqrt_s_max(tmp_path / "fit.json")


def test_the_share_that_is_still_valid():
    found = pw.prior(["phiD"], 2).sqrt_s_max(8 * np.pi / np.array([[1.0], [4], [9], [16], [np.inf]]))
    assert found.tolist() == pytest.approx([1, 2, 3, 4, np.inf])
    assert found.share_valid([0.5, 1.5, 100]).tolist() == pytest.approx([1, 0.8, 0.2])
    assert (found.valid_up_to(0.8), type(found > 2), type(found.min())) == (pytest.approx(2), np.ndarray, np.float64)
    x, y = pw.plot(found).axes[0].lines[0].get_data()
    assert np.interp([0.5, 1.5, 2.5, 4.2], x, y) == pytest.approx([1, 0.8, 0.6, 0.2])
    assert pw.plot(found[:2], log=True, sqrt_s_max=10).axes[0].get_xlim()[1] == 10
    assert str(pickle.loads(pickle.dumps(found))) == str(found)
    assert "Of 5 points" in str(found)
    assert all(found.export(form) for form in ("text", "latex", "csv", "json", "mathematica"))


def test_exchange_and_positivity_count():
    points = {"W": [0.5, -0.5], "phiW": 0.2}
    check = pw.prior({"W": "W", "phiW": "phiW", "g2": 0.63}, 2, exchange=True)
    expected = [pw.bounds({"W": each, "phiW": 0.2, "g2": 0.63}, exchange=True).sqrt_s_max for each in points["W"]]
    assert check.sqrt_s_max(points).tolist() == pytest.approx(expected)
    found = pw.prior(["FS0"], 2, positivity=True).sqrt_s_max([[1], [-1]])
    assert found.tolist() == [pytest.approx(pw.bounds("FS0").sqrt_s_max), 0]
