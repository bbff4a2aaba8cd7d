import json

import numpy as np
import pytest
from samples import ALL_STATES, two_doublets
from scipy.optimize import minimize

import pwexplore as pw

KEYS = [
    ["FS0", "FS1", "FM0", "FM1", "FT0", "FT2", "phiBox"],
    ["qq1_3333", "qq3_3333", "qu1_3333", "qu8_3333", "quqd1_3333", "quqd8_3333"],
    ["eB_12", "leB2H.1_12", "phiB", "phiBtilde", "phie_12", "e2H2D3.1_12"],
]


@pytest.mark.parametrize("row", ALL_STATES["floating"], ids=lambda row: " ".join(row["alone"]))
def test_reference_extents(row):
    found = pw.extents(list(row["alone"]), row["sqrt_s"], states=row["states"])
    assert {key: each.alone for key, each in found.items()} == pytest.approx(row["alone"], rel=1e-9)
    assert {key: each.floating for key, each in found.items()} == pytest.approx(row["floating"], rel=1e-6)


@pytest.mark.parametrize("keys", KEYS)
def test_a_floating_bound_is_reached_and_a_plain_search_finds_no_more(keys):
    found, check = pw.extents(keys, 1.5), pw.prior(keys, 1.5)
    for key, each in found.items():
        assert check(each.point)
        assert abs(each.point[key]) == pytest.approx(each.floating)
        assert each.floating >= each.alone == pytest.approx(pw.bounds(key).coefficient_max(1.5))
    # The largest value of the first is one over the least norm of T while it is 1.
    units = np.array([each.alone for each in found.values()])
    least = minimize(
        lambda rest: check.strength(np.append(1, rest) * units), np.zeros(len(keys) - 1) + 0.01, method="Nelder-Mead"
    )
    assert 0.9 * found[keys[0]].floating < units[0] / np.sqrt(least.fun) < found[keys[0]].floating * (1 + 1e-7)


def test_a_complex_coefficient_takes_its_best_phase():
    """This operator has a Hermitian part, so no rotation of the fields takes up the phase."""
    term = pw.operator("(2 + I) (B[mu,nu] B[mu,nu])^2 + (1 - 3 I) (B[mu,nu] Btilde[mu,nu])^2")
    sizes = pw.prior([term], 1).strength(np.exp(1j * np.linspace(0, np.pi, 20001))[:, None]) ** -0.5
    assert sizes.max() > 1.1 * sizes[0]
    assert pw.extents([term, "phiD"], 1)[term].alone == pytest.approx(sizes.max(), rel=1e-3)


def test_a_flat_direction_is_named():
    found = pw.extents(["FS0", "FS2", "H4D4.1", "G"], 2)
    assert (found["FS2"].floating, found["FS2"].flat) == (np.inf, pytest.approx({"FS2": 1, "H4D4.1": -1}))
    assert found["FS0"].floating == pytest.approx(pw.extents(["FS0", "FS2"], 2)["FS0"].floating)
    assert "FS2 = 1, H4D4.1 = -1" in str(found)
    assert "Left out: G" in str(found)
    assert json.loads(found.export("json"))["rows"][1]["floating"] is None
    strip = found.projection("FS0", "FS2")
    assert abs(strip.flat).tolist() == [[0, 1]]
    assert abs(strip.boundary[0, 0]) == pytest.approx(found["FS0"].floating)


def test_the_projection_is_the_shadow_of_the_allowed_set():
    keys = ["FS0", "FS1", "FS2"]
    corners = pw.extents(keys, 1).projection("FS0", "FS1").boundary
    third = np.linspace(-100, 100, 20001)
    for point in np.vstack([corners, (corners + np.roll(corners, 1, axis=0)) / 2]):
        least = pw.prior(keys, 1).strength({"FS0": point[0], "FS1": point[1], "FS2": third}).min()
        assert least == pytest.approx(1, abs=2e-3)


def test_couplings_need_no_energy():
    found = pw.extents(list(two_doublets()))
    assert "TeV" not in str(found)
    assert next(iter(found.values())).alone == pytest.approx(4 * np.pi / 3)
    with pytest.raises(pw.InputError, match="energy"):
        pw.extents(["phiD"])


def test_a_parameter_helps_through_an_empty_cell():
    keys = [pw.operator(text, "S: real scalar") for text in ("(H† H)^2 + 3 (H† H) S^2", "S^4")]
    least = pw.prior(keys).strength({keys[0]: 1, keys[1]: np.linspace(-3, 3, 60001)}).min()
    assert pw.extents(keys)[keys[0]].floating == pytest.approx(least**-0.5, rel=1e-5) == pytest.approx(2.9619, abs=1e-4)


def holds(corners, points):
    """Whether a convex polygon, whose corners run anticlockwise, holds all the points."""
    sides, offsets = np.roll(corners, -1, axis=0) - corners, points[:, None] - corners
    return (sides[:, 0] * offsets[..., 1] - sides[:, 1] * offsets[..., 0] > -1e-9 * abs(corners).max() ** 2).all()


@pytest.mark.parametrize(
    "model",
    [
        ["FS1", "FM0", "FT0"],
        ["phiBox", "phiW", "FT1"],
        {"FS1": "x", "FM2": "y + 30", "FT8": "w - x/20"},
        {"phiBox": "x", "phiW": "y", "phiB": "w", "phiD": "27 + w/10"},
    ],
    ids=str,
)
def test_projections_and_intervals_hold_every_sampled_point(model):
    found, check, random = pw.extents(model, 1), pw.prior(model, 1), np.random.default_rng(0)
    low, high = np.array([each.interval for each in found.values()]).T
    points = low + (high - low) * random.uniform(-0.05, 1.05, (15_000, 3))
    points = points[check(points)]
    assert len(points) > 100
    assert (low <= points.min(axis=0)).all()
    assert (points.max(axis=0) <= high).all()
    assert all(check(each.point) for each in found.values())
    corners = found.projection(*list(found)[:2]).boundary
    assert holds(corners, points[:, :2])
    assert np.array([corners.min(axis=0), corners.max(axis=0)]) == pytest.approx(np.array([low, high])[:, :2], rel=1e-5)


def test_an_optimum_that_falls_short_of_its_dual_bound_is_not_shown(monkeypatch):
    from pwexplore.support.solvers import conic

    def careless(objective, cones, solve=conic.maximize):
        found = solve(objective, cones)
        return found._replace(point=np.where(objective == 0, 0.9, 1) * found.point)

    monkeypatch.setattr(conic, "maximize", careless)
    with pytest.raises(pw.InputError, match="passes the check"):
        pw.extents(["FS0", "FS1", "FS2"], 2)
