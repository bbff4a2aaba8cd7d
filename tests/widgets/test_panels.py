import threading

import ipywidgets
import pytest

import pwexplore as pw
from pwexplore.widgets.panels import bounds as bounds_panel
from pwexplore.widgets.presets import PRESETS


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def control(widget, label):
    return next(each for each in descendants(widget) if getattr(each, "description", "") == label)


def page(widget):
    """All the HTML under a widget, once its work is done."""
    for each in descendants(widget):
        getattr(each, "result", None)
    views = (
        each.value if isinstance(each, ipywidgets.HTML) else getattr(each, "html", "") for each in descendants(widget)
    )
    return "".join(html for html in views if not html.startswith("<style>"))


@pytest.fixture
def app():
    return pw.explorer()


def test_it_opens_on_the_five_scalars(app):
    assert app.panels["subspaces"].result.degeneracies == {0: 3, 1: 2}
    assert page(app).count("pw-figure") == 3
    assert "pw-error" not in page(app)


@pytest.mark.parametrize("name", PRESETS)
def test_presets(app, name):
    control(app, "Example from the paper").value = name
    assert "pw-error" not in page(app)
    assert app.panels["subspaces"].result.incoming == PRESETS[name]["incoming"]


STATES = [
    {},
    {"helicities": "-1 -1/2 0 0 1/2", "derivatives": 3, "spin": 2, "method": "subchannel", "pair": (3, 5)},
    {"method": "gram-schmidt", "order": "3 1", "amplitude": "s24\u00a0+ 2 s34", "view": "coefficient", "limit": "0,3"},
    {
        "fields": "S: real scalar",
        "flavour": "universal",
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
def test_show_as_python_reproduces_each_view(settings):
    app = pw.explorer(**settings)
    assert "pw-error" not in page(app)
    for panel in app.panels.values():
        names = {}
        exec(panel.code, names)
        assert str(names["result"]) == str(panel.result) != "None"


@pytest.mark.parametrize("name", ["process", "subspaces", "orthogonalize", "bounds", "region"])
def test_a_panel_alone(name, app):
    alone = pw.explorer(name)
    assert str(alone.result) == str(app.panels[name].result)
    assert len(alone.panels) <= 2


@pytest.mark.parametrize(
    ("panel", "label", "text", "cause"),
    [
        ("process", "Helicities", "0 0 0 1/2", "odd number of fermions"),
        ("process", "Helicities", "0 0 zero 0", "no helicity"),
        ("orthogonalize", "Amplitude to decompose", "s24/s34", "pole"),
        ("bounds", "Amplitude", "s16", "out of range"),
        ("bounds", "Coefficient", "1,000", "ambiguous"),
        ("bounds", "Fields of your own", "S: ghost", "unknown"),
        ("region", "Horizontal", "phibox", "Did you mean phiBox"),
    ],
)
def test_bad_input_shows_beside_its_field_and_the_result_stays(app, panel, label, text, cause):
    panel = app.panels[panel]
    before, field = panel.result, control(panel, label)
    good, field.value = field.value, text
    holders = [each for each in descendants(panel) if "pw-field" in each._dom_classes and field in descendants(each)]
    assert panel.result is before
    assert cause in page(holders[0])
    assert field.value == text
    field.value = good
    assert "pw-error" not in page(app)


def test_markup_in_users_text_stays_text():
    hostile = r"<img src=x onerror=alert(1)>\href{x}{y}"
    app = pw.explorer(terms=[{"kind": "wcxf", "text": hostile, "values": [["phi", 1, 0]]}, {"text": "phi"}])
    for field in (each for each in descendants(app) if isinstance(each, ipywidgets.Text)):
        for text in (hostile, hostile[:5]):
            good, field.value = field.value, text
            assert "<img" not in page(app)
            field.value = good
    app.update(terms=[{"kind": "wcxf", "text": "a", "values": [[hostile, 0, 0]]}])
    assert "<img" not in page(app)


def test_a_wave_goes_to_the_bounds_and_the_users_rows_are_kept():
    app = pw.explorer(terms={"phi": 3}, spin=1)
    app.panels["orthogonalize"]._act("send", "1")
    wave = app.panels["orthogonalize"].result.amplitudes[1]
    assert str(app.result) == str(pw.bounds({pw.contact(wave, 5): 1}))
    assert (control(app, "Operator").value, control(app, "Use").value) == ("phi", False)


def test_a_stale_result_never_replaces_a_newer_one(monkeypatch):
    app, release, finished = pw.explorer("bounds", terms={"phi": 1}), threading.Event(), threading.Event()

    def slow(values, flavour):
        result = pw.bounds(values, flavour=flavour)
        if "phiD" in values:
            release.wait()
            finished.set()
        return result

    monkeypatch.setattr(bounds_panel, "bounds", slow)
    control(app, "Operator").value = "phiD"
    assert "Cancel" in app.panels["bounds"]._status.html
    control(app, "Operator").value = "phiBox"
    release.set()
    assert str(app.result) == str(pw.bounds("phiBox"))
    assert finished.is_set()


def test_a_fault_of_our_own_is_reported_without_a_traceback(monkeypatch, caplog):
    app = pw.explorer("bounds")
    monkeypatch.setattr(bounds_panel, "bounds", lambda *_, **__: 1 / 0)
    control(app, "Coefficient").value = "2"
    assert "ZeroDivisionError" in page(app)
    assert "Traceback" not in page(app)
    assert "Traceback" in caplog.text


def test_every_row_of_a_mixed_result_opens():
    app = pw.explorer("bounds", terms={"eB_12": 1, "phiB": 0.5, "FT8": 2, "ephi_12": 1})
    for k in range(8):
        app.panels["bounds"]._act("open", str(k))
        assert "Gauge indices" in page(app)
        assert "pw-error" not in page(app)
