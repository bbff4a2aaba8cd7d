import re
import sys
import threading
from html import unescape

import numpy as np
import pytest
from explorers import click, enter, html, part, words

import pwexplore as pw
from pwexplore.widgets.panels.operators import question as terms
from pwexplore.widgets.panels.terms.syntax_help import EXAMPLES
from pwexplore.widgets.state.presets import PRESETS

NAMES = ["process", "subspaces", "orthogonalize", "scale", "bounds", "inequalities", "region", "floating", "atlas"]
FILE = {"kind": "wcxf", "text": "fit.yaml", "values": [["phiBox", 1, 0], ["phiD", 0.5, 0], ["phie_12", 1e-3, 1e-3]]}


@pytest.fixture
def app():
    return pw.explorer()


def test_only_the_view_on_show_computes(app):
    assert [name for name in NAMES if app.panels[name].html] == NAMES[:4]


def test_a_typed_amplitude_sets_the_derivatives_and_is_not_lost_in_silence(app):
    enter(app, "process", "amplitude", "s24^2")
    assert app.panels["subspaces"].result.derivatives == 4
    enter(app, "process", "helicities", "1 1 0 0")
    assert "Your amplitude s24^2 was taken out" in words(app, "process")


def test_helicities_that_make_no_process_dim_every_result(app):
    enter(app, "process", "particle:0", "1")
    assert "odd number of fermions" in words(app, "process")
    assert all(app.panels[name].stale for name in NAMES[:4])
    enter(app, "process", "particle:4", "-1")
    assert "pw-error" not in html(app)
    assert not any(app.panels[name].stale for name in NAMES[:4])


def test_a_floating_point_wave_shows_few_digits():
    app = pw.explorer(derivatives=4)
    assert not app.panels["orthogonalize"].result.exact
    assert not re.search("<mn>[0-9.]{12}", html(app, "scale", "orthogonalize"))
    bound = app.panels["scale"].result.sqrt_s_max
    click(app, "scale", "send")
    assert app.result.sqrt_s_max == pytest.approx(bound)
    assert not re.search("<mn>[0-9.]{12}", html(app, "terms", "waves", "bounds"))


@pytest.mark.parametrize("name", PRESETS)
def test_presets(app, name):
    enter(app, "process", "example", name)
    preset = PRESETS[name]
    assert "pw-error" not in html(app)
    assert app.panels["subspaces"].result.incoming == preset.incoming
    assert part(app, "example").shown == bool(preset.operator)
    if preset.operator:
        legs = "with legs {} and {} incoming".format(*preset.incoming)
        assert legs in words(app, "example")
        assert legs in words(app, "waves")
        assert "H†h = 0" in words(app, "process")


STATES = [
    {},
    {"helicities": "-1 -1/2 0 0 1/2", "derivatives": 3, "spin": 2, "method": "subchannel", "pair": (3, 5)},
    {"species": "A B S S S", "derivatives": 4, "incoming": (1, 3), "wave": 1},
    {"method": "gram-schmidt", "order": "3 1", "amplitude": "s24\u00a0+ 2 s34", "view": "coefficient", "limit": "0,3"},
    {
        "helicities": "0 0 0 0 0 0",
        "terms": {"phi": 1e-6, "phiD": 2e-7, "FS0": 0},
        "unit": "GeV",
        "states": "all",
        "plane": ("phi", "phiD"),
    },
    {
        "fields": "S: real scalar",
        "flavour": "universal",
        "matrices": False,
        "x": "S^4 (Hbar[i] H[i])",
        "y": "phie",
        "energy": 7.5,
        "terms": [
            {"text": "S^5", "value": "1/160**2"},
            {"text": "eB", "detail": "1 2", "value": "1/3 + 2i"},
            {"text": "phie", "value": "1e-3"},
            {"text": "(Hbar[k] H[k]) (lbar[i,p] e[r]) H[i] + h.c.", "detail": "23"},
            {"kind": "amplitude", "text": r"\langle 14\rangle [45]", "detail": "a b b c x'"},
            {"kind": "wcxf", "text": "fit'\n.yaml", "value": "2", "values": [["eB_12", 0.1, 0.2], ["G", 1, 0]]},
            {"text": "FT0", "on": False},
        ],
    },
]


@pytest.mark.parametrize("settings", STATES)
def test_show_as_python_reproduces_each_panel(settings):
    app = pw.explorer(**settings, search="H8")
    assert "pw-error" not in html(app, *NAMES)
    assert not re.search("&lt;/?[a-z]", html(app, *NAMES, "terms", "waves"))  # our own markup, escaped by mistake
    for name, panel in app.panels.items():
        names = {}
        exec(panel.code, names)
        if name == "bounds":  # the page adds a note where two rows hold one name
            assert list(map(str, names["result"].waves)) == list(map(str, panel.result.waves))
        else:
            assert str(names["result"]) == str(panel.result) != "None"


@pytest.mark.parametrize("name", NAMES)
def test_a_panel_alone(name):
    alone = pw.explorer(name, search="H8")
    assert str(alone.result) == str(pw.explorer(search="H8").panels[name].result)
    assert len(alone.panels) <= 2


@pytest.mark.parametrize(
    ("holder", "panel", "field", "good", "text", "cause"),
    [
        ("process", "scale", "helicities", "0 0 0 0 0", "0 0 zero 0", "no helicity"),
        ("process", "scale", "amplitude", "", "s24/s34", "pole"),
        ("process", "scale", "species", "", "a b c", "5 particles but 3 species"),
        ("process", "scale", "amplitude", "", "<12>^2", "the process has 0 0 0 0 0"),
        ("terms", "bounds", "row:0:text", "s12", "s16", "out of range"),
        ("terms", "bounds", "row:0:value", "1", "1,000", "ambiguous"),
        ("terms", "bounds", "fields", "", "S: ghost", "unknown"),
        ("region", "region", "x", "phiBox", "phibox", "Did you mean phiBox"),
    ],
)
def test_bad_input_shows_beside_its_field_and_the_dimmed_result_stays(holder, panel, field, good, text, cause):
    app = pw.explorer(panel)
    before = app.result
    enter(app, holder, field, text)
    assert (app.result, app.panels[panel].stale) == (before, True)
    html(app, holder)
    assert cause in unescape(part(app, holder).controls)
    assert f'value="{text}"' in unescape(part(app, holder).controls)
    enter(app, holder, field, good)
    assert "pw-error" not in html(app)
    assert not app.panels[panel].stale


def test_markup_in_users_text_stays_text():
    hostile = r'"><img src=x onerror=alert(1)>\href{x}{y}'
    app = pw.explorer(
        terms=[{"kind": "wcxf", "text": hostile, "values": [["phi", 1, 0]]}, {"text": "phi"}], search="H8"
    )
    for page, tab in (("waves", "waves"), ("operators", "waves"), ("operators", "region"), ("atlas", "waves")):
        app.update(page=page, tab=tab)
        for each in (each for each in app.children[1].children if each.shown):
            for field, good in re.findall(r'type="text"[^>]*data-set="([^"]*)" value="([^"]*)"', html(app, each.name)):
                each.act("set", field, hostile)
                assert "<img" not in html(app)
                each.act("set", field, unescape(good))
    app.update(page="operators", terms=[{"kind": "wcxf", "text": "a", "values": [[hostile, 0, 0]]}])
    assert "<img" not in html(app)


def test_a_chip_does_the_same_whatever_came_before():
    for start in ({}, {"terms": {"phi": 3}}):
        app = pw.explorer("bounds", **start)
        for name in ("phiBox", "phiD"):
            click(app, "terms", f"show:{name}")
            assert list(app.result.drivers()) == [name]
        click(app, "terms", "add:phiBox")
        assert set(app.result.drivers()) == {"phiBox", "phiD"}
    assert 'data-set="row:0:text" value="phi"' in html(app, "terms")


@pytest.mark.parametrize("position", range(len(EXAMPLES)))
def test_each_example_of_the_syntax_loads(position):
    app = pw.explorer("bounds", fields="Z: real scalar")
    click(app, "terms", f"example:{position}")
    assert "pw-error" not in html(app)
    assert [key.text for key in app.result.drivers()] == [EXAMPLES[position].text]
    assert "Z: real scalar" in html(app, "terms")


def test_a_limit_never_passes_to_another_coefficient():
    app = pw.explorer("bounds", terms={"phiD": 1})
    enter(app, "bounds", "limit", "[-0.5, 0.2]")
    enter(app, "terms", "row:0:value", "7")
    assert f"fails above √s = {np.sqrt(16 * np.pi):.3g}" in words(app, "bounds")
    enter(app, "terms", "row:0:text", "phiBox")
    assert "fails above" not in words(app, "bounds")
    assert "typed for other terms" in words(app, "bounds")
    click(app, "bounds", "apply")
    assert f"fails above √s = {np.sqrt(16 * np.pi / 3):.4g}" in words(app, "bounds")


def test_a_file_has_an_energy_for_its_headline_and_values_to_switch_off():
    app = pw.explorer("bounds", terms=[FILE])
    assert "The bound is reached ats=2.894" in words(app, "bounds")
    assert "Λ≥" not in words(app)
    assert "phiBox100.0%" in words(app, "bounds")
    enter(app, "terms", "filter:0", "cHbox")
    assert "phie_12" not in words(app, "terms")
    click(app, "terms", "switch:0:off")
    assert list(app.result.drivers()) == ["phiD", "phie_12"]
    enter(app, "terms", "use:0:0", "True")
    assert next(iter(app.result.drivers())) == "phiBox"


def test_the_dominant_table_opens_first():
    wave = pw.bounds({"phie_12": 1e-3, "ee_1112": 1e-3, "ee_1122": 1, "le_1111": 1e-3}).waves[0]
    assert sorted(wave.tables[0].legs) == ["e_1", "e_2", "ebar_1", "ebar_2"]
    assert wave.tables[0].share == pytest.approx(1, abs=1e-4)


def test_a_coupling_gets_its_limit():
    text = words(pw.explorer("bounds", terms={"(Hbar[i] H[i])^2": 1}))
    assert "|C|≤4π3=4.189" in text
    assert "Λ≥" not in text
    assert text.count("strongest") == 2  # once in the heading of the list


def test_waves_fold_with_their_conjugates():
    text = words(pw.explorer("bounds", terms={"LeHD_11": 1}), "waves")
    assert text.count("and its conjugate") == len(pw.bounds("LeHD_11").waves) / 2
    assert "0.00" not in " ".join(
        str(wave.incoming) for wave in pw.bounds({"phie_12": 1e-3 + 1e-3j, "phie_11": 1}).waves
    )


def test_the_bound_over_all_states_stands_beside_the_papers():
    app = pw.explorer("bounds", terms={"phi": 1})
    assert "Over all states it is stronger: Λ≥0.05499" in words(app, "bounds")
    assert 'data-tip="all states: H H H† (isospin 1/2), J = 0"' in html(app, "bounds")
    assert app.result.states == "pairs"


def test_symbols_as_coefficients_give_inequalities():
    app = pw.explorer(terms={"phiBox": "a", "phiD": "2a - b"}, tab="inequalities")
    assert "hold symbols" in words(app, "bounds")
    assert "|a-b|s≤8π" in words(app, "inequalities").replace("−", "-")


def test_from_helicities_to_the_atlas_and_on_to_the_operator(app):
    enter(app, "process", "helicities", "-1/2 0 0 0 1/2")
    click(app, "process", "atlas")
    assert [row.name for row in app.panels["atlas"].result] == ["LeHD"]
    click(app, "atlas", "open:LeHD_11")
    assert app.panels["bounds"].shown
    assert str(app.result) == str(pw.bounds("LeHD_11"))


def test_a_stale_result_never_replaces_a_newer_one(monkeypatch):
    app, release = pw.explorer("bounds", terms={"phi": 1}), threading.Event()

    def slow(values, **options):
        if values[0].key == "phiWB":
            release.wait()
        return pw.bounds(values, **options)

    monkeypatch.setattr(terms, "bounds", slow)
    part(app, "terms").act("set", "row:0:text", "phiWB")
    assert "Cancel" in app.panels["bounds"].status
    part(app, "terms").act("set", "row:0:text", "phiBox")
    release.set()
    assert str(app.result) == str(pw.bounds("phiBox"))


def test_a_fault_of_our_own_is_reported_without_a_traceback(monkeypatch, caplog):
    app = pw.explorer("bounds")
    monkeypatch.setattr(terms, "bounds", lambda *_, **__: 1 / 0)
    enter(app, "terms", "row:0:value", "2.718")
    assert "ZeroDivisionError" in html(app)
    assert "Traceback" not in html(app)
    assert "Traceback" in caplog.text


@pytest.mark.parametrize("host", ["Pyodide", "Colab", "no threads left"])
def test_work_runs_in_line_where_threads_fail(monkeypatch, host):
    def refuse(_):
        raise RuntimeError("can't start new thread") if host == "no threads left" else AssertionError(host)

    monkeypatch.setattr(threading.Thread, "start", refuse)
    if host == "Pyodide":
        monkeypatch.setattr(sys, "platform", "emscripten")
    if host == "Colab":
        monkeypatch.setitem(sys.modules, "google.colab", sys)
    app = pw.explorer("bounds", terms={"phiD": 1})
    part(app, "terms").act("wcxf", "fit.yaml", b"eft: SMEFT\nbasis: Warsaw\nvalues: {phiBox: 1e-6}")
    assert "The bound is reached at" in app.panels["bounds"].html


@pytest.mark.parametrize("states", ["pairs", "all"])
def test_every_row_of_a_mixed_result_opens(states):
    app = pw.explorer("bounds", terms={"eB_12": 1, "phiB": 0.5, "FT8": 2, "ephi_12": 100}, states=states)
    for action in re.findall(r'data-act="(open:[^"]*)"', html(app, "waves")):
        click(app, "waves", action)
        assert re.search("Gauge indices|no share in this wave", html(app))
        assert "pw-error" not in html(app)
