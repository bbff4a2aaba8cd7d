"""Positivity on the Operators view."""

import pytest
from explorers import enter, html, words

import pwexplore as pw


def test_the_switch_is_offered_for_dimension_8_and_moves_every_tab():
    app = pw.explorer(terms={"phiD": 1, "phiBox": 1}, tab="floating")
    assert "ositivity" not in html(app)
    app.update(terms={"FT8": 1, "FT9": 1})
    enter(app, "floating", "positivity", "True")
    assert app.panels["floating"].result["FT9"].interval.low == 0
    app.update(tab="region")
    assert "excluded by positivity" in words(app, "region") and "positivity=True" in html(app, "region")
    app.update(tab="inequalities")
    assert "2 inequalities give the whole cone" in words(app, "inequalities")


@pytest.mark.parametrize(
    ("terms", "verdict"),
    [
        ({"FS0": 1, "FS2": -1, "phiD": -3}, "Positivity holds"),
        ({"FS0": 1, "FS2": -2}, "Positivity fails: no causal, unitary completion gives these values. The forward"),
        ({"FT0": 1, "FM0": 1}, ", while all other terms are zero"),
        ({"FM0": 1}, "cannot stand alone"),
    ],
)
def test_a_bound_says_whether_its_values_pass(terms, verdict):
    assert verdict in words(pw.explorer(terms=terms), "bounds")


def test_a_limit_is_told_its_sign_whatever_value_was_typed():
    app = pw.explorer(terms={"FT0": -3}, limit="[-0.12, 0.11]")
    assert "allows only C ≥ 0" in words(app, "bounds") and "excluded by positivity" not in words(app, "bounds")
    enter(app, "bounds", "positivity", "True")
    assert "excluded by positivity" in words(app, "bounds") and "positivity=True" in html(app, "bounds")
