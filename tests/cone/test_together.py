"""Positivity with unitarity: intervals, priors, regions and projections, and the command line."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import pwexplore as pw
from pwexplore.cli import main
from pwexplore.plots.bounds import bounds_chart
from pwexplore.plots.extents import extents_chart
from pwexplore.plots.region import projection_chart, region_chart

REFERENCE = json.loads((Path(__file__).parent / "reference.json").read_text())


@pytest.mark.parametrize("name", [name for name, each in REFERENCE.items() if each["intervals"]])
def test_intervals(name):
    terms, expected = REFERENCE[name]["terms"], REFERENCE[name]["intervals"]
    found = pw.extents(terms, 1, positivity=True)
    for key, ends in expected.items():
        assert found[key].interval == pytest.approx(ends, rel=1e-4, abs=0)
    assert pw.prior(terms, 1, positivity=True)([found[key].point for key in terms[:3]]).all()


def test_intervals_on_faces_and_with_no_inside():
    found = pw.extents(["FM0", "FT8", "FT1odd", "phiD"], 1, positivity=True)
    plain = pw.extents(["FT8", "phiD"], 1)
    assert found["FM0"].interval == found["FT1odd"].interval == found["FM0"].interval_alone == (0, 0)
    assert found["FT8"].interval == pytest.approx((0, plain["FT8"].floating))
    assert found["phiD"].interval == pytest.approx(plain["phiD"].interval)
    assert "Free under positivity" in str(found)
    chart = extents_chart(found)
    assert "with positivity" in chart.title.text and [len(each.x) for each in chart.dots] == [2, 2]


def test_intervals_do_not_depend_on_the_unit_and_scale_with_the_energy():
    found = pw.extents(["FS0", "FS1", "FS2"], 10, unit="GeV", positivity=True)
    assert np.array(found["FS1"].interval) * 1e16 == pytest.approx(REFERENCE["H4D4"]["intervals"]["FS1"], rel=1e-4)


def test_numbers_that_are_held_fixed():
    found = pw.extents({"B4.1": 1, "B4.2": 0.25, "B4.3": "c"}, 0.5, positivity=True)
    assert found["c"].interval == pytest.approx((-1, 1), rel=1e-5)
    found = pw.extents({"FS0": "a", "FS1": -2}, 1, positivity=True)
    assert found["a"].interval.low == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize(
    ("value", "cause"), [(-1, "break positivity"), (-1e-12, "break positivity"), (1e3, "Make those smaller")]
)
def test_an_empty_set_names_the_condition_that_fails(value, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.extents({"FS0": value, "FT8": "a"}, 1, positivity=True)


@pytest.mark.parametrize("small", [1e-4, 1e-6, 2e-9, 1e-9, 1e-12])
def test_small_numbers_that_are_held_fixed(small):
    """The square of FT5 is at most 4 FT0 FT8, however far that lies below the bound from unitarity."""
    for beside in {}, {"FS0": 1}, {"FS0": "d"}:
        found = pw.extents({"FT0": small, "FT8": small, "FT5": "c", **beside}, 1, positivity=True)["c"]
        assert [*found.interval, *found.interval_alone] == pytest.approx([-2 * small, 2 * small] * 2, rel=1e-6, abs=0)
    found = pw.extents({"FS0": "a", "FS2": -small, "FS1": "b"}, 1, positivity=True)
    assert found["a"].interval_alone.low == pytest.approx(small, rel=1e-8, abs=0)


def test_an_interval_too_narrow_for_the_solver_says_so():
    found = pw.extents({"FT0": "a", "FT8": 1e-12, "FT5": "c"}, 1, positivity=True)
    (note,) = (each for each in found.notes if "too narrow" in each)
    true = 2 * np.sqrt(1e-12 * found["a"].floating)
    assert found["c"].floating <= true * 1.001 <= found["c"].floating + float(note.split()[-2])


@pytest.mark.parametrize("terms", [["FT0", "FT1", "FT2", "FT3"], ["FT8", "FT9", "FT0", "FT2", "FT5", "FT7"]])
def test_a_prior_asks_both(terms):
    points = np.random.default_rng(0).uniform(-0.3, 1.5, (2, 12, len(terms))) * 2.2
    unitary, positive = pw.prior(terms, 1)(points), pw.positivity(terms)(points)
    both = pickle.loads(pickle.dumps(pw.prior(terms, 1, positivity=True)))
    assert (unitary & positive).any() and (unitary & ~positive).any() and (positive & ~unitary).any()
    assert (both(points) == unitary & positive).all() and both([0] * len(terms)) is True


def holds(corners, points):
    """Whether each point is inside a convex polygon that runs against the clock."""
    sides, offsets = np.roll(corners, -1, axis=0) - corners, points[:, None] - corners
    return (sides[:, 0] * offsets[..., 1] - sides[:, 1] * offsets[..., 0] >= 0).all(axis=1)


@pytest.mark.parametrize("model", [{"FT8": "x", "FT9": "y"}, {"B4.1": "x", "B4.3": "y", "B4.2": 0.5}])
def test_a_region_is_where_the_prior_passes(model):
    region, prior = pw.region("x", "y", 1, model=model, positivity=True), pw.prior(model, 1, positivity=True)
    points = np.random.default_rng(0).uniform(-1.1, 1.1, (2000, 2)) * abs(region.boundary).max(axis=0)
    assert prior(region.boundary).all()
    assert (holds(region.boundary, points) != prior(points)).sum() <= 2 < prior(points).sum()
    listed = {each.inequality for each in pw.positivity(model).bounds}
    assert {edge.inequality for edge in region.edges if edge.J is None} <= listed
    assert "positivity of B B" in str(region) and "positivity of B B" in region.export("csv")
    assert [bool(each.label) for each in region_chart(region).shades] == [False, True]


def test_regions_with_no_inside():
    line = pw.region("FT8", "FM0", 1, positivity=True)
    assert not line.boundary[:, 1].any() and line.intervals == ((0, pytest.approx(line.boundary.max())), (0, 0))
    assert [each.inequality.text for each in line.edges] == ["FM0 = 0"] and "y alone may only be 0" in str(line)
    point = pw.region("FT5", "FM0", 1, positivity=True)
    assert point.boundary.tolist() == [[0, 0]] and region_chart(point).dots


def test_a_projection_holds_every_allowed_point():
    terms = ["FS0", "FS1", "FS2"]
    found = pw.extents(terms, 1, positivity=True)
    shadow = found.projection("FS0", "FS1")
    points = np.random.default_rng(0).uniform(-90, 90, (20_000, 3))
    points = points[pw.prior(terms, 1, positivity=True)(points)]
    assert len(points) > 100 and holds(shadow.boundary, points[:, :2]).all()
    ends = np.array([shadow.boundary.min(axis=0), shadow.boundary.max(axis=0)]).T
    assert ends == pytest.approx(np.array([found[key].interval for key in terms[:2]]), abs=1e-3)
    assert projection_chart(shadow).shades[1].label and pw.plot(shadow).axes


@pytest.mark.parametrize(
    ("values", "ends"), [({"FT0": -1}, (-1, 0)), ({"e4D2_1111": 1}, (0, 1)), ({"FM0": 1}, (-1, 1))]
)
def test_the_figure_of_a_limit_shades_the_excluded_sign(values, ends):
    shade = bounds_chart(pw.bounds(values), limit=(-1, 2), positivity=True).shades[-1]
    assert shade.label and (np.sign(shade.y.min()), np.sign(shade.y.max())) == ends


def test_the_command_line(capsys):
    def run(line):
        assert main(line.split()) == 0
        return capsys.readouterr().out

    assert "2 FT8 + FT9 ≥ 0" in run("positivity FT8 FT9")
    assert "FS0 + FS2 ≥ 0" in run("positivity FS0=1 FS2=-2") and "holds" in run("positivity FS0=1 FS2=-1")
    assert json.loads(run("positivity FT8=-1 --format json"))["allowed"] is False
    assert "says nothing" in run("positivity H8=1 FS0=0") and "scattering: phiD." in run("positivity FS0=1 phiD=1")
    assert "[0, 70.37" in run("extents FS0 FS1 FS2 --sqrt-s 1 --positivity")
