import numpy as np
import pytest

import pwexplore as pw

NAMES = ["phiBox", "phi", "eB_12", "phie_11", "FS1", "llphiphi_12"]


def test_the_prior_agrees_with_bounds():
    check, random = pw.prior(NAMES, sqrt_s=2.5), np.random.default_rng(0)
    points = 0.4 * (random.normal(size=(6, 6)) + 1j * random.normal(size=(6, 6)) * [0, 0, 1, 0, 0, 1])
    expected = np.array([pw.bounds(dict(zip(NAMES, point, strict=True))).strength(2.5) for point in points])
    assert check.strength(points) == pytest.approx(expected)
    assert list(check(points)) == list(expected <= 1)
    assert (check({"phiBox": 0.1}), check({"phiBox": 10})) == (True, False)


@pytest.mark.parametrize(
    ("point", "cause"),
    [([1j, 0], "must be real"), ([1], "2 finite"), ([1, np.nan], "2 finite"), ({"phi": 1}, "not prepared")],
)
def test_bad_points(point, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.prior(["phiBox", "phiD"], 1)(point)


@pytest.mark.parametrize(("x", "y"), [("phiBox", "phiD"), ("phiW", "FT0"), ("phie_12", "ee_1111")])
def test_the_boundary_saturates_the_wave_that_it_names(x, y):
    region = pw.region(x, y, sqrt_s=3)
    for k in range(7, len(region.boundary), 61):
        result = pw.bounds(dict(zip((x, y), region.boundary[k], strict=True)))
        assert result.strength(3) == pytest.approx(1)
        tied = [wave for wave in result.waves if wave.strength_at(3) > 1 - 1e-7]
        edge = region.edges[region.edge_of[k]]
        assert (edge.J, edge.incoming.isospin) in [(wave.J, wave.incoming.isospin) for wave in tied]


def test_a_flat_direction_is_infinite():
    region = pw.region("phi", "2 (Hbar[k] H[k])^3", 1)
    assert np.isinf(region.boundary).any()
    assert region.intercepts[0] == pytest.approx(2 * region.intercepts[1])
    assert pw.plot(region).axes[0].get_xlim()[1] < 10 * region.intercepts[0]
