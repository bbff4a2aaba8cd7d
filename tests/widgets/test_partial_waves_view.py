import re
from html import unescape

import pytest
import sympy as sp
from explorers import click, enter, html, words

import pwexplore as pw
from pwexplore.plots.figures import figure_of
from pwexplore.widgets.state.presets import PRESETS

METHODS = ("gram-schmidt", "subchannel", "eigen")


@pytest.fixture
def app():
    explorer = pw.explorer()
    yield explorer
    explorer.close()


def box(app):
    return unescape(re.search('data-set="amplitude" value="([^"]*)"', html(app, "process"))[1])


def number_after(text, lead):
    return float(re.search(lead + "[^≥≤]*[≥≤](?:[^=]{0,6}=)?([0-9.]+)", text)[1])


def bar(app):
    return re.search('class="pw-stack"[^>]*aria-label="([^"]*)"', html(app, "orthogonalize"))[1]


@pytest.mark.parametrize(
    ("helicities", "names", "text", "channels"),
    [
        ("-1/2 0 0 0 1/2", "", "<13>[35] + (2 - i) <12>[25]", ["1 2", "2 4"]),
        ("0 0 0 0 0", "A A S S S", "s13^2 + 3 s34 s15", ["1 2", "2 3"]),
        ("-1/2 -1/2 1/2 1/2", "e e f f", "<12>[34] s13^2", ["1 2", "1 3"]),
        ("1 1 -1 -1", "g g g g", "[12]^2 <34>^2", ["1 2", "2 3"]),
        ("0 0 0 0", "a a b c", "3", ["1 2", "1 3"]),
    ],
)
def test_one_amplitude_has_one_bound_whatever_is_chosen(app, helicities, names, text, channels):
    for name, value in (("helicities", helicities), ("species", names), ("amplitude", text)):
        enter(app, "process", name, value)
    expected = pw.bounds(pw.contact(text, len(helicities.split()), names or None))
    overall = 1 / expected.sqrt_s_max if expected.dimensions != (4,) else expected.strength(1) ** -0.5
    for channel, method in zip(channels, METHODS, strict=False):
        enter(app, "process", "incoming", channel)
        enter(app, "orthogonalize", "method", method)
        click(app, "subspaces", f"spin:{list(app.panels['subspaces'].result)[-1]}")
        scale = words(app, "scale")
        assert box(app) == text
        assert number_after(scale, "Over all channels") == pytest.approx(overall, rel=1e-3)
        # One comes from the sum over the waves, and the other from the spectrum of T.
        assert number_after(words(app, "orthogonalize"), "may exceed") == number_after(scale, "In your channel")


def test_the_parts_change_with_the_method_and_the_total_does_not():
    app, bars = pw.explorer("orthogonalize", amplitude="s34 + 2 s35"), set()
    for method in METHODS:
        enter(app, "orthogonalize", "method", method)
        text = words(app, "orthogonalize")
        assert "−B1+2B2" in text
        assert "s3768π3cross term 1, 2" in text
        assert text.count("7s31536π3total") == 2
        bars.add(bar(app))
    assert len(bars) == 3
    assert "wave 1: 57.1%, wave 2: 42.9%" in bars


def test_an_empty_amplitude_is_the_chosen_wave_until_the_page_is_used():
    app = pw.explorer(helicities="-1/2 0 0 0 1/2", method="gram-schmidt")
    for wave in (0, 1):
        app.update(wave=wave)
        chosen = app.panels["orthogonalize"].result.amplitudes[wave]
        assert (app.amplitude, box(app)) == ("", str(chosen))
        assert str(app.panels["scale"].result) == str(pw.bounds(pw.contact(chosen, 5)))
    for panel, name, value in (("orthogonalize", "method", "eigen"), ("process", "incoming", "2 3")):
        enter(app, panel, name, value)
        assert app.amplitude == box(app) == str(chosen)
    app.update(derivatives=3)
    assert app.panels["scale"].result.dimensions == (9,)


def test_a_clicked_wave_becomes_the_amplitude_and_keeps_its_spin():
    app = pw.explorer(derivatives=4, spin=1, amplitude="s12 s34")
    wave = app.panels["orthogonalize"].result.amplitudes[2]
    assert not wave.exact
    click(app, "orthogonalize", "wave:2")
    assert "wave 3: 100.0%" in bar(app)
    assert "Your amplitude s12 s34 was taken out" in words(app, "process")
    parts = app.panels["subspaces"].result.decompose(app.amplitude)
    assert not any(parts[0] + parts[2])
    assert app.panels["scale"].result.sqrt_s_max == pytest.approx(pw.bounds(pw.contact(wave, 5)).sqrt_s_max)


def test_a_new_process_takes_the_fewest_derivatives(app):
    enter(app, "process", "helicities", "0 0 0 0 0 0")
    enter(app, "process", "derivatives", "2")
    enter(app, "process", "helicities", "0 0 0 0 0 0 ")
    assert app.derivatives == 2
    for helicities, dimension in (("1 1 -1 -1", 8), ("-1/2 0 0 0 1/2", 7), ("0 0 0 0", 4)):
        enter(app, "process", "helicities", helicities)
        assert app.panels["scale"].result.dimensions == (dimension,)
        assert "taken out" not in words(app, "process")


def parts_of(app):
    waves = app.panels["subspaces"].result.orthogonalize("eigen").strength_sum(box(app))
    return sum(bool(square) for each in waves.values() for square in each.squares)


def test_every_opening_amplitude_has_parts_in_several_waves(app):
    app._ipython_display_()
    assert parts_of(app) > 1
    for name in PRESETS:
        enter(app, "process", "example", name)
        assert parts_of(app) > 1


@pytest.mark.parametrize(
    ("helicities", "derivatives", "names", "waves"),
    [
        ("0 0 0 0 0", 2, "S S S S S", {0: 1}),
        ("0 0 0 0 0", 4, "A B S S S", {0: 2, 1: 1, 2: 1}),
        ("-1/2 -1/2 1/2 1/2", 2, "e e f f", {0: 1}),
    ],
)
def test_named_legs_leave_the_admitted_waves(helicities, derivatives, names, waves):
    app = pw.explorer("subspaces", helicities=helicities, derivatives=derivatives)
    enter(app, "process", "species", names)
    assert app.result.degeneracies == waves
    assert f"admit {sum(waves.values())} of the" in words(app, "subspaces")


def test_the_symmetry_factors_show_in_the_sum():
    text = words(pw.explorer("orthogonalize", derivatives=0, species="S S S S S", amplitude="1"), "orthogonalize")
    assert "legs 1, 2, 3, 4, 5𝒜=120" in text
    assert "8π·1·3!·2" in text
    assert "75s128π4" in text


def test_an_amplitude_that_sums_to_zero_says_so(app):
    enter(app, "process", "amplitude", "s13 - s14")
    enter(app, "process", "species", "a b S S c")
    assert box(app) == "s13 - s14"
    assert words(app).count("sums to zero over the permutations of the identical legs 3, 4") == 2
    assert app.panels["scale"].result is None
    click(app, "scale", "opening")
    assert str(app.panels["scale"].result) == str(pw.bounds(pw.contact(box(app), species="a b S S c")))
    enter(app, "process", "species", "S S S S S")
    assert "So does every amplitude with 2 derivatives" in words(app, "scale")


def test_identical_particles_can_admit_no_wave():
    app = pw.explorer(helicities="1 1 1 0", derivatives=0, species="g g g S")
    assert not app.panels["subspaces"].result
    assert "admit none" in words(app)
    assert "pw-error" not in html(app)


def test_the_names_go_along_to_operators():
    app = pw.explorer(amplitude="s34", species="A B S S S")
    click(app, "scale", "send")
    assert str(app.result) == str(app.panels["scale"].result)
    assert pw.s**3 / (3072 * sp.pi**4) in [wave.strength for wave in app.result.waves]


def test_the_figure_for_download_marks_the_channel_of_the_page():
    app = pw.explorer("scale", helicities="1 1 -1 -1", derivatives=0, species="W W W W", incoming=(2, 3))
    on_page = re.findall('class="pw-curve" data-tip="([^"]*your channel[^"]*)"', html(app))
    output = app.panels["scale"].output
    labels = figure_of(output.plotted, **output.options).axes[0].get_legend_handles_labels()[1]
    assert on_page == ["W(h=−1) W(h=+1), J = 2 (your channel)"]
    assert [each for each in labels if "your channel" in each] == [
        r"$W_{h={-}1}\,W_{h={+}1},\ J = 2\ \text{(your channel)}$"
    ]
    assert "Wh = +1" in words(app, "process")


@pytest.mark.parametrize("names", ["a b c", "1 2 3 4 5", "a b c d <e>"])
def test_python_refuses_names_that_do_not_fit(app, names):
    with pytest.raises(pw.InputError):
        app.update(species=names)


def test_an_amplitude_of_another_process_offers_its_helicities(app):
    enter(app, "process", "amplitude", "<13>[35] s24")
    click(app, "process", "adopt")
    assert (app.helicities, app.derivatives, box(app)) == ("-1/2 0 0 0 1/2", 3, "<13>[35] s24")
    for text in ("<13", "[12]^6", "<16>"):
        enter(app, "process", "amplitude", text)
        assert "Take its helicities" not in words(app, "process")


def test_the_table_of_channels_says_that_it_is_cut():
    assert "4 of 10 waves" in words(pw.explorer("scale", helicities="0 0 0 0", amplitude="s13"), "scale")


def test_from_python_the_derivatives_follow_the_amplitude_unless_they_are_given(app):
    app.amplitude = "s12^2"
    assert app.derivatives == 4
    assert "no coordinates" not in words(app, "orthogonalize")
    app.update(helicities="-1 -1 1 1", amplitude="<12>^2 [34]^2")
    assert app.derivatives == 0
    app.update(amplitude="<12>^2 [34]^2 s13", derivatives=0)
    assert app.derivatives == 0
