"""The Operators view with terms that have three fields."""

import pytest
from explorers import click, enter, part, words

import pwexplore as pw

FIT = b"eft: SMEFT\nbasis: Warsaw\nvalues: {phiBox: 1e-6, W: 1e-6}"


def test_a_three_field_term_turns_exchange_on_and_one_click_adds_the_couplings():
    app = pw.explorer(terms={"phiBox": 1})
    assert "Exchange" not in words(app, "bounds")
    enter(app, "terms", "row:0:text", "W")
    enter(app, "bounds", "limit", "[-0.5, 0.6]")
    assert "Exchange is on, since W has three fields. The gauge couplings are zero." in words(app, "bounds")
    assert "exchanging" in words(app, "waves")

    click(app, "bounds", "gauge:on")
    expected = pw.bounds({"W": -0.5, "g1": 0.36, "g2": 0.63, "g3": 1.06}, exchange=True).sqrt_s_max
    assert f"Unitarity fails above √s = {expected:.4g} TeV, at C = −0.5" in words(app, "bounds")
    assert "g2 = 0.63" in words(app, "bounds")
    assert "exchange=True" in app.panels["bounds"].output.code

    click(app, "bounds", "gauge:off")
    assert app.result.strength(1) == pytest.approx(0.2279726632)


def test_the_x3_values_of_a_file_count_once_asked():
    app = pw.explorer(page="operators")
    part(app, "terms").act("wcxf", "fit.yaml", FIT)
    assert app.result.left_out == ("W",)
    click(app, "bounds", "exchange:on")
    assert app.exchange
    assert app.result.strength(1) == pytest.approx(0.2279726632)


def test_the_search_offers_the_yukawa_couplings():
    app = pw.explorer(page="operators")
    enter(app, "terms", "words", "Yukawa")
    click(app, "terms", "show:yt")
    assert app.result.coefficient_max() == pytest.approx(2.894405)
    assert "2.894" in words(app, "bounds", "waves")


def test_the_region_and_the_extents_hold_the_gauge_couplings():
    app = pw.explorer(terms={"W": 1, "g2": 0.63, "phiW": 1}, energy=1)
    region, floating = app.panels["region"], app.panels["floating"]
    assert region.result.intervals[0] == pytest.approx(floating.result["W"].interval_alone)
    assert region.result.intervals[0].high == pytest.approx(
        pw.bounds({"W": 1, "g2": 0.63}, exchange=True).coefficient_max(1)
    )
    assert list(floating.result) == ["W", "phiW"]
    again = {}
    exec(region.code, again)
    assert again["result"].intervals == region.result.intervals


def test_a_gauge_coupling_under_another_name_is_one_on_the_page_too():
    app = pw.explorer(terms={"y_t": 1, "g_s": 1.1})
    assert "since y_t has three fields. The gauge couplings are g3 = 1.1, and else zero." in words(app, "bounds")
    click(app, "bounds", "gauge:off")
    assert "The gauge couplings are zero." in words(app, "bounds")


@pytest.mark.parametrize("terms", [{"yb": 0.02, "g3": 1.06}, {"yt": 1, "(H† H)^2": -1}], ids=str)
def test_the_headline_and_the_bars_lead_with_the_wave_that_limits_the_couplings(terms):
    """It is not the strongest at the given values, which is linear in them."""
    app = pw.explorer(terms=terms)
    assert app.result.waves[0].coefficient_max(1) > 1.4 * app.result.coefficient_max()
    assert "2.894" in words(app, "bounds").partition("As given")[0]
    widths = [bar.get_width() for bar in pw.plot(app.result).axes[0].patches]
    assert widths[0] == pytest.approx(2.894405)
    assert widths == sorted(widths)
