"""The Operators view: what stays and what leaves, and whether each tab answers the question on the screen."""

import json
from pathlib import Path

import numpy as np
import pytest
from explorers import click, enter, html, part, words

import pwexplore as pw

STORED = Path(__file__).with_name("stored")
FIT = b"eft: SMEFT\nbasis: Warsaw\nvalues: {phiBox: 1e-6}"
OTHER_FIT = b'{"eft": "SMEFT", "basis": "Warsaw", "values": {"phiW": 2e-6, "phiB": 1e-6}}'
DOUBLET = "P: scalar su2=2 hypercharge=1/2"


def header(app):
    return app.children[0]


def rows(app):
    return {each.text: each.on for each in app.terms}


@pytest.fixture
def app():
    opened = pw.explorer()
    header(opened).act("page", "operators")
    return opened


def test_the_view_opens_on_an_example_that_every_tab_shows():
    app = pw.explorer()
    enter(app, "process", "helicities", "1 1 -1 -1")
    header(app).act("page", "operators")
    assert "An example" in words(app, "terms")
    assert set(app.result.drivers()) == set(app.panels["floating"].result) == {"phiBox", "phiD"}
    assert [each.name for each in app.panels["region"].result.terms] == ["phiBox", "phiD"]


@pytest.mark.parametrize("demonstration", [None, "example:0"])
@pytest.mark.parametrize(
    "action",
    [("add", "FT0"), ("show", "FT0"), ("set", "row:0:text", "FT0"), ("new", "operator"), ("wcxf", "FT0", FIT)],
)
def test_no_demonstration_stays_in_a_bound(app, demonstration, action):
    if demonstration:
        click(app, "terms", demonstration)
    part(app, "terms").act(*action)
    html(app)
    assert [each.text for each in app.terms if each.in_use] == ([] if action[0] == "new" else ["FT0"])


@pytest.mark.parametrize(
    "action",
    [("new", "amplitude"), ("add", "phi"), ("show", "phi"), ("example", "1"), ("wcxf", "fit", FIT)],
)
def test_what_the_user_entered_is_never_lost(action):
    app = pw.explorer(helicities="-1/2 0 0 0 1/2", amplitude="<13>[35]", terms={"phiD": 7})
    click(app, "scale", "send")
    part(app, "terms").act(*action)
    html(app)
    enter(app, "process", "example", "O₂, incoming HH (section 5.2)")
    enter(app, "process", "helicities", "0 0 0 0")
    assert {("phiD", "7"), ("<13>[35]", "1")} <= {(each.text, each.value) for each in app.terms}


def test_an_upload_replaces_the_last_unless_it_is_added(app):
    part(app, "terms").act("wcxf", "first", FIT)
    part(app, "terms").act("wcxf", "second", OTHER_FIT)
    assert (set(app.result.drivers()), rows(app)) == ({"phiW", "phiB"}, {"second": True})
    assert 'data-upload="add_file"' in html(app, "terms")
    part(app, "terms").act("add_file", "first", FIT)
    html(app)
    assert set(app.result.drivers()) == {"phiW", "phiB", "phiBox"}


@pytest.mark.parametrize("content", [FIT, OTHER_FIT])
def test_open_takes_a_file_of_coefficients(content, tmp_path):
    app = pw.explorer(derivatives=4)
    header(app).act("open", "fit", content)
    (tmp_path / "fit.yaml").write_bytes(content)
    assert (app.page, app.derivatives) == ("operators", 4)
    assert app.result.sqrt_s_max == pytest.approx(pw.bounds(tmp_path / "fit.yaml").sqrt_s_max)


@pytest.mark.parametrize(
    ("settings", "headline"),
    [
        ({"terms": {"FT0": 1}, "limit": "[-0.12, 0.11]"}, "fails above √s = 2.367 TeV, at C = −0.12 TeV⁻⁴"),
        ({"terms": {"phiD": -3}, "limit": "[-0.2, 0.5]"}, "fails above √s = 7.09 TeV, at C = 0.5 TeV⁻²"),
        ({"terms": {"phiD": 1}, "limit": "5e-7", "unit": "GeV"}, "fails above √s = 7.09 TeV, at C = ±5×10⁻⁷ GeV⁻²"),
        ({"terms": {"phiD": 1, "FT8": 1e-9}, "limit": "[0, 0.5]"}, "7.09 TeV, at 0.5 times the given values"),
        ({"terms": {"(H† H)^2": 1}, "limit": "[-5, 1]"}, "fails at every energy, at C = −5"),
        ({"terms": {"(H† H)^2": 9}, "limit": "4"}, "holds at every energy, at C = ±4"),
    ],
)
def test_a_limit_is_the_headline(settings, headline):
    app = pw.explorer("bounds", **settings)
    html(app)
    first = app.panels["bounds"].html.split("</p>")[0]
    assert first.startswith('<p class="pw-verdict">Unitarity')
    assert first.endswith(headline)
    assert "Λ" not in words(app, "bounds", "waves")


def test_with_a_limit_the_waves_and_the_tables_are_at_its_far_end():
    app = pw.explorer("bounds", terms={"FT0": 1}, limit=(-0.12, 0.11))
    assert "s=2.367" in words(app, "waves")
    sent = []
    app.panels["bounds"].download = lambda name, content: sent.append(content)
    click(app, "bounds", "download:json")
    html(app)
    assert json.loads(sent[0])["sqrt_s_max_TeV"] == pytest.approx(2.367, abs=1e-3)
    assert app.result.coefficient == 1


def test_the_figure_of_a_limit_keeps_its_signs():
    axes = pw.plot(pw.bounds({"phiD": 3}), limit=(-0.5, 0.2)).axes[0]
    marks = [line.get_xydata()[0] for line in axes.lines if line.get_marker() == "o"]
    assert np.allclose(marks, [[np.sqrt(8 * np.pi / 0.5), -0.5], [np.sqrt(8 * np.pi / 0.2), 0.2]])
    labels = " ".join(axes.get_legend_handles_labels()[1])
    assert "C = -0.5" in labels
    assert "your" not in labels


@pytest.mark.parametrize(("value", "unit", "other"), [(1, "GeV", "TeV"), (1e-6, "TeV", "GeV")])
def test_a_new_unit_gives_an_energy_and_a_way_back(value, unit, other):
    app = pw.explorer("bounds", terms={"phiD": value}, unit=other)
    enter(app, "terms", "unit", unit)
    assert "Λ" not in words(app, "bounds", "waves")
    assert ("5.013\xa0GeV" if unit == "GeV" else "5013\xa0TeV") in words(app, "bounds")
    click(app, "bounds", f"unit:{other}")
    assert app.result.sqrt_s_max == pytest.approx(np.sqrt(8 * np.pi))


@pytest.mark.parametrize("tab", ["waves", "inequalities", "region", "floating"])
def test_a_note_on_a_card_is_not_repeated(tab):
    app = pw.explorer(terms={"(H† P)^2": 1, "(H† H)^3": 1}, fields=DOUBLET, tab=tab)
    assert words(app).count("its conjugate was added") == 1
    assert 'states="' not in words(app).replace("'", "")


def test_many_rows_take_a_line_each_and_unfold():
    app = pw.explorer("bounds", terms=dict.fromkeys(["phi", "phiD", "phiW", "phiB"], 1))
    assert "pw-preview" not in html(app, "terms")
    click(app, "terms", "fold:2")
    assert html(app, "terms").count("pw-preview") == 1


def test_the_region_follows_the_terms():
    app = pw.explorer(terms={"FS0": 1, "FS1": 2, "FT0": 3}, tab="region")
    assert str(app.panels["region"].result) == str(pw.region("FS0", "FS1", 2))
    enter(app, "region", "axis:0", "FT0")
    assert str(app.panels["region"].result) == str(pw.region("FT0", "FS1", 2))
    enter(app, "region", "axis:1", "FT0")
    assert str(app.panels["region"].result) == str(pw.region("FS1", "FT0", 2))
    app.terms = {"FS1": 1}
    assert "Add a term" in words(app, "region")


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_state_keeps_its_pair_until_it_is_told_to_follow(version):
    sample = STORED / f"version-{version}.json"
    app, stored = pw.explorer(state=sample, tab="region"), json.loads(sample.read_text())["settings"]
    assert repr(stored["x"]) in app.panels["region"].code
    assert repr(stored["y"]) in app.panels["region"].code
    click(app, "region", "follow")
    assert 'data-set="axis:0"' in html(app, "region")


def test_with_exchange_each_sign_of_a_limit_has_its_own_energy():
    values = {"W": 1, "phiW": 0.5, "g2": 0.63}
    axes = pw.plot(pw.bounds(values, exchange=True), limit=2).axes[0]
    marks = {y: x for line in axes.lines if line.get_marker() == "o" for x, y in line.get_xydata()}
    at = {k: pw.bounds(values | {"W": k, "phiW": k / 2}, exchange=True).sqrt_s_max for k in (2, -2)}
    assert marks == pytest.approx(at)
    assert at[2] != pytest.approx(at[-2])


@pytest.mark.parametrize(("kind", "sign"), [("L", 1), ("V", -1)])
def test_a_pasted_text_becomes_rows_of_the_lagrangian(kind, sign):
    app = pw.explorer("bounds", terms={"FT0": 2}, fields=DOUBLET)
    enter(app, "terms", "pasted", "0.5 (H† H)^2 - 3 (H† H)(P† P)")
    click(app, "terms", f"paste:{kind}")
    assert [(float(each.value), each.on) for each in app.terms] == [(2, False), (sign * 0.5, True), (sign * -3, True)]
    assert app.pasted == ""


def test_a_pasted_text_that_is_refused_stays_in_its_box(app):
    before = app.terms
    enter(app, "terms", "pasted", "V = l1 (H† H)^2")
    click(app, "terms", "paste:L")
    assert "pw-error" in html(app, "terms")
    assert (app.terms, app.pasted) == (before, "V = l1 (H† H)^2")


def test_a_lagrangian_in_the_box_of_one_term_is_offered_as_rows(app):
    enter(app, "terms", "row:0:text", "a (H† H)^2 + b (H† H)^3")
    click(app, "terms", "split:0:V")
    assert [each.value for each in app.terms] == ["-a", "-b"]


def test_every_tab_speaks_in_the_users_symbols():
    model = {"(H† H)^2": "lambda1/2", "(H† H)(P† P)": "2 b", "(P† P)^2": "1"}
    app = pw.explorer(terms=model, fields=DOUBLET)
    assert app.panels["inequalities"].shown
    floating, region = app.panels["floating"].result, app.panels["region"].result
    assert list(floating) == [each.key for each in region.unknowns] == ["lambda1", "b"]
    assert floating["lambda1"].alone == region.intercepts[0] == pytest.approx(8 * np.pi / 3)
    for name in ("inequalities", "region", "floating"):
        names = {}
        exec(app.panels[name].code, names)
        assert str(names["result"]) == str(app.panels[name].result)


def test_two_terms_that_read_alike_stay_two():
    app = pw.explorer("region", terms=[{"kind": "amplitude", "text": "s12", "detail": count} for count in "45"])
    assert [each.dimension for each in app.result.terms] == [6, 7]


def test_the_tabs_hold_the_gauge_couplings_at_their_values():
    app = pw.explorer(terms={"W": 1, "phiW": 1, "g2": 0.63})
    assert list(app.panels["floating"].result) == ["W", "phiW"]
    for end in app.panels["region"].result.intervals[0]:
        assert pw.bounds({"W": end, "g2": 0.63}, exchange=True).sqrt_s_max == pytest.approx(2, rel=1e-5)


def test_a_negative_share_of_a_wave_is_explained():
    app = pw.explorer("bounds", terms={"FT0": 1})
    assert "interferes" not in words(app, "waves")
    click(app, "waves", "open:1:0")
    assert "A negative one interferes destructively" in words(app, "waves")
