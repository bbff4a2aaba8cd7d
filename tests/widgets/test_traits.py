"""The explorer as a widget among others."""

import gc
import threading
import time
import weakref
from dataclasses import fields
from pathlib import Path

import ipywidgets as w
import numpy as np
import pytest

import pwexplore as pw
from pwexplore.support.progress import track
from pwexplore.widgets.panels.operators import question
from pwexplore.widgets.state.jobs import Worker
from pwexplore.widgets.state.settings import Settings

SAMPLE = Path(__file__).with_name("stored") / "version-3.json"
DOCS = Path(__file__).parents[2] / "docs"


def test_a_link_works_both_ways():
    app, slider = pw.explorer("subspaces", helicities="0 0 0 0"), w.IntSlider(4)
    w.link((slider, "value"), (app, "derivatives"))
    assert app.result.degeneracies == {0: 1, 1: 1, 2: 1}
    app.panels["process"].act("set", "derivatives", "2")
    assert slider.value == 2
    app.derivatives = np.int64(6)
    assert (slider.value, app.result.derivatives) == (6, 6)


def test_every_setting_is_a_trait_that_takes_its_own_values():
    source, app = pw.explorer("process", state=SAMPLE), pw.explorer("process")
    names, seen = [each.name for each in fields(Settings)], []
    app.observe(lambda change: seen.append(change.name), names)
    different = {name for name in names if getattr(app, name) != getattr(source, name)}
    app.fields = source.fields
    for name in [*names, "page"]:
        setattr(app, name, getattr(source, name))
    assert app.link() == source.link()
    assert set(seen) >= different > {"terms"}


def test_the_result_is_observed_once_and_observers_may_read_and_set():
    app, seen = pw.explorer("subspaces", helicities="0 0 0 0"), []

    def follow(change):
        seen.append((change.old.derivatives, change.new.derivatives, app.result is change.new))
        app.derivatives = 6

    app.observe(follow, "result")
    app.search, app.derivatives = "H8", 4
    assert app.result.derivatives == 6
    assert seen == [(2, 4, True), (4, 6, True)]


def test_work_that_ends_at_once_is_observed_on_the_callers_thread(monkeypatch):
    app, threads, start = pw.explorer("process"), [], Worker.start
    app.observe(lambda change: threads.append(threading.current_thread()), ["derivatives", "result"])
    monkeypatch.setattr(Worker, "start", lambda worker, job: (start(worker, job), worker.join(30)))
    app.derivatives = 4
    assert threads == [threading.current_thread()] * 2


def test_slow_work_on_another_view_is_observed(monkeypatch):
    app, release, seen = pw.explorer(), threading.Event(), threading.Event()
    app.observe(lambda change: app.result is change.new and seen.set(), "result")
    monkeypatch.setattr(question, "bounds", lambda *given, **options: release.wait() and pw.bounds(*given, **options))
    app.update(terms={"phiD": 1.2345}, page="waves")
    seen.clear()
    release.set()
    assert seen.wait(30)


def test_explorers_share_a_state_and_close_one_by_one():
    first = pw.explorer("scale")
    second, seen = pw.explorer("orthogonalize", state=first, spin=1), []
    first.observe(lambda change: seen.append(change.new), "method")
    second.panels["orthogonalize"].act("set", "method", "gram-schmidt")
    assert (first.spin, second.result.J, seen) == ("1", 1, ["gram-schmidt"])
    first.close()
    second.spin = 0
    assert second.result.J == 0


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("derivatives", 3), ("derivatives", "two"), ("helicities", "1/2 0 0 0"), ("incoming", (1, 9))],
        *[("method", "qr"), ("spin", 7), ("wave", 99), ("amplitude", "<12>^2"), ("energy", -1), ("log", "yes")],
        *[("terms", {"phibox": 1}), ("terms", 5), ("x", "nothing"), ("limit", -1), ("fields", "S: ghost")],
        *[("terms", {"phiBox": 1j}), ("terms", {"phi": 1e-70}), ("terms", {"e2H4D": np.eye(3)}), ("table", "junk")],
        *[("terms", {pw.operator("S^5", "S: real scalar"): 1}), ("table_column", "observed"), ("plane", ("a", "b"))],
        *[("pair", (1, 3)), ("derivatives", 2.5)],
    ],
)
def test_a_bad_value_raises_and_changes_nothing(name, value):
    app, seen = pw.explorer("process"), []
    before = app.link()
    app.observe(seen.append)
    with pytest.raises(pw.InputError):
        setattr(app, name, value)
    assert (app.link(), seen) == (before, [])


def test_a_setting_that_breaks_another_is_refused():
    app = pw.explorer("process", terms={"S^5": 1}, fields=["S: real scalar"], order="1 1 2")
    for name, value in [("fields", None), ("method", "gram-schmidt")]:
        with pytest.raises(pw.InputError):
            setattr(app, name, value)


@pytest.mark.parametrize(
    ("terms", "options"),
    [
        ("phiBox", {}),
        ({pw.contact("<14>[45]/3", particles=5): 2j, pw.contact("1", species="A A B B"): 1}, {}),
        ({pw.operator("phie")[1, 2]: 2j, pw.operator("(H† H)^3"): 1}, {}),
        (DOCS / "param_card.dat", {}),
        (pw.read_wcxf(DOCS / "fit.yaml") | {"phiD": 1e-7}, {"unit": "gev"}),
    ],
)
def test_the_terms_are_those_of_the_library(terms, options):
    app = pw.explorer("bounds", **options)
    app.terms = terms
    assert app.result.sqrt_s_max == pytest.approx(pw.bounds(terms, **options).sqrt_s_max)


def test_values_as_other_widgets_and_the_library_give_them():
    app = pw.explorer("scale", species="A B C C C")
    app.helicities, app.derivatives, app.spin, app.species = np.zeros(5), 4.0, 1.0, None
    app.amplitude, app.table = pw.amplitude("s12 s34"), {"FT0": (-0.12, 0.11), "FM0": 2.9}
    assert (app.derivatives, app.spin, app.species) == (4, "1", "")
    assert app.result.sqrt_s_max == pw.bounds(pw.contact("s12 s34", particles=5)).sqrt_s_max
    assert pw.explorer("validity", state=app.panels["scale"]).result["FM0"].limit == (-2.9, 2.9)
    with pytest.raises(AttributeError, match="on its explorer"):
        app.panels["scale"].derivatives = 2


def test_an_old_result_warns():
    app = pw.explorer("bounds", terms={"phiD": 1})
    before = app.result
    app.update(terms={"phiBox": 1j})
    with pytest.warns(UserWarning, match="must be real") as caught:
        assert app.result is before
    assert caught[0].filename == __file__


def test_a_choice_that_does_not_exist_warns():
    with pytest.warns(UserWarning, match="no J = '9'") as first:
        app = pw.explorer("orthogonalize", spin=9)
    with pytest.warns(UserWarning, match="from 0 to 1") as second:
        app.update(spin=1, wave=5)
    assert {first[0].filename, second[0].filename} == {__file__}


def test_raised_limits_hold_outside_their_block():
    with pw.limits(particles=17):
        app = pw.explorer("process", helicities="0 " * 17, derivatives=0)
    before, app.energy = app.link(), 3
    app.update(reach=30)
    assert (app.energy, app.reach) == (3, 30) and app.link() != before


def test_half_typed_text_does_not_block_another_setting():
    app = pw.explorer("process")
    app.panels["process"].act("set", "amplitude", "s24 +")
    app.energy = 3
    assert (app.energy, app.amplitude) == (3, "s24 +")


def test_layouts_are_separate():
    first, second = pw.explorer("scale"), pw.explorer("scale")
    first.layout.width = "300px"
    first.panels["scale"].layout.width = "200px"
    assert (second.layout.width, first.panels["process"].layout.width) == (None, None)


def test_close_frees_widgets_and_threads(monkeypatch):
    made, threads = [], set(threading.enumerate())
    monkeypatch.setattr(question, "bounds", lambda *_, **__: [time.sleep(0.01) for _ in track("Waiting", range(10**4))])
    w.Widget.on_widget_constructed(lambda widget: made.append(weakref.ref(widget)))
    try:
        app = pw.explorer()
    finally:
        w.Widget.on_widget_constructed(None)
    app.terms = {"phiD": 2.3456}
    assert set(threading.enumerate()) - threads
    app.close()
    assert not set(threading.enumerate()) - threads
    assert len(made) > 15
    assert all(each().comm is None for each in made if each())
    del app
    gc.collect()
    assert not any(each() for each in made)


def test_a_panel_of_another_view_computes_once_it_is_displayed():
    app = pw.explorer(search="H8")
    app.panels["atlas"]._ipython_display_()
    app.search = "FT9"
    app.panels["atlas"].workers[0].wait(whole=True)
    assert "FT9" in app.panels["atlas"].html
    assert app.page == "waves"


def test_a_panic_ends_the_job(monkeypatch):
    class Panic(BaseException):
        pass

    def panic(*_, **__):
        raise Panic

    app = pw.explorer("bounds", terms={"phiD": 1})
    before = app.result
    monkeypatch.setattr(question, "bounds", panic)
    app.terms = {"phiD": 3.4567}
    assert app.result is before
    assert "Panic" in app.panels["bounds"].status
