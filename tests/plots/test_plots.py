import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import pwexplore as pw
from pwexplore.coefficients.labels import coefficient_latex
from pwexplore.plots.chart import spin_colour
from pwexplore.plots.figures import figure_file
from pwexplore.plots.matplotlib_drawing import mathtext
from pwexplore.support.sheet import Formula


@pytest.mark.parametrize(("x", "power"), [("s", 2), ("sqrt_s", 1)])
@pytest.mark.parametrize("log", [False, True])
def test_the_top_curve_is_the_bound_on_lambda(x, power, log):
    result = pw.bounds("LeHD_11")
    axes = pw.plot(result, x=x, log=log).axes[0]
    across, up = axes.lines[0].get_data()
    assert up == pytest.approx((21 / (32768 * np.pi**4)) ** (1 / 6) * across ** (1 / power))
    assert axes.lines[0].get_color() == spin_colour(0.5)
    assert r"$\Lambda = \sqrt{s}$" in axes.get_legend_handles_labels()[1]


def test_a_limit_is_marked_where_it_meets_unitarity():
    axes = pw.plot(pw.bounds({"phiD": 5}), view="coefficient", x="sqrt_s", log=True, limit=0.5).axes[0]
    energy, largest = axes.lines[0].get_data()
    assert largest == pytest.approx(8 * np.pi / energy**2)
    (marker,) = (line for line in axes.lines if line.get_marker() == "o")
    assert marker.get_xydata()[0] == pytest.approx([np.sqrt(16 * np.pi), 0.5])


@pytest.mark.parametrize("coefficients", [{"phi": 0}, {"(Hbar[i] H[i])^2": 1}, {"(Hbar[i] H[i])^2": 99, "phi": 1}])
@pytest.mark.parametrize("view", ["scale", "coefficient"])
def test_results_with_no_finite_bound_still_draw(coefficients, view):
    assert pw.plot(pw.bounds(coefficients), view=view, log=True)._repr_png_().startswith(b"\x89PNG")


def test_a_subspace_shows_its_overlaps_and_shapes():
    heat, dalitz = pw.plot(pw.j_basis("0 0 0 0 0", 2)[0]).axes
    assert (len(heat.images), len(dalitz.images)) == (1, 3)
    cosines, values = pw.plot(pw.j_basis("0 0 0 0", 4)[2]).axes[0].lines[0].get_data()
    assert values == pytest.approx(((3 * cosines**2 - 1) / 2) ** 2)


def test_bad_requests():
    with pytest.raises(pw.InputError, match="There are plots for"):
        pw.plot("phi")
    with pytest.raises(pw.InputError, match="view"):
        pw.plot(pw.bounds("phi"), view="pie")
    with pytest.raises(pw.InputError, match="limit does not apply"):
        pw.plot(pw.region("phiBox", "phiD", 2), limit=1)


def test_a_figure_fits_a_column_and_embeds_its_fonts():
    figure, stream = pw.plot(pw.bounds("qu8_3333"), view="coefficient", log=True, sqrt_s_max="13 TeV"), io.BytesIO()
    figure.savefig(stream, format="pdf")
    axes = figure.axes[0]
    assert b"/CIDFontType2" in stream.getvalue()
    assert b"/Type3" not in stream.getvalue()
    assert figure.get_figwidth() == 3.4
    assert axes.get_ylabel() == r"$|C_{qu}^{(8)3333}|\ [\mathrm{TeV}^{-2}]$"
    assert len(axes.xaxis.get_minorticklocs()) > 0
    figure.draw_without_rendering()
    legend, label = axes.get_legend().get_window_extent(), axes.xaxis.label.get_window_extent()
    assert legend.y1 < label.y0
    assert legend.x1 < figure.bbox.x1


def test_catalogue_names_are_set_in_mathematics():
    for name in [*pw.catalogue(dimension=6), *list(pw.catalogue())[::9]]:
        assert mathtext(Formula(name, coefficient_latex(name))).startswith("$C_"), name


def test_a_plot_goes_into_the_users_axes():
    figure = Figure()
    axes = figure.add_subplot()
    axes.plot([1, 2], [1, 1], label="my limit")
    assert pw.plot(pw.bounds("phi"), ax=axes, beside=pw.bounds("phi", states="all")) is figure
    mine, wider, pairs, *_ = axes.lines
    assert mine.get_label() == "my limit"
    assert wider.get_ydata() == pytest.approx(2**0.25 * pairs.get_ydata())


def test_each_edge_has_its_formula():
    labels = pw.plot(pw.region("phiBox", "phiD", 2)).axes[0].get_legend_handles_labels()[1]
    assert sorted(each.split("\n")[0] for each in labels) == [
        r"$3\,|C_{\varphi □}|\,s \leq 8 \pi$",
        r"$|C_{\varphi □} - C_{\varphi D}|\,s \leq 8 \pi$",
    ]


def test_alone_against_floating_as_bars():
    axes = pw.plot(pw.extents(["phiBox", "phiD"], 1)).axes[0]
    assert [each.get_width() for each in axes.patches] == pytest.approx(np.array([8, 24, 8, 32]) * np.pi / 3)


def test_the_atlas_by_class():
    atlas = pw.atlas("Higgs potential")
    pairs, everything = pw.plot(atlas).axes[0].lines
    assert list(pairs.get_xdata()) == [row.pairs.lambda_min for row in atlas]
    assert (everything.get_xdata() > pairs.get_xdata()).all()


def test_a_label_that_looks_like_mathematics_stays_text():
    assert pw.plot(pw.bounds({pw.contact("s12", species="φ φ a_' b†"): 1}))._repr_png_().startswith(b"\x89PNG")
    assert mathtext(Formula("a $x^$ b", "")) == r"a \$x^\$ b"


def test_a_file_from_a_thread_leaves_the_settings_alone(monkeypatch):
    def refuse(*_):
        raise AssertionError("rcParams were changed")

    monkeypatch.setattr(matplotlib.RcParams, "__setitem__", refuse)
    with ThreadPoolExecutor() as pool:
        content = pool.submit(figure_file, pw.j_basis("0 0 0 0 0", 2)[0], "pdf").result()
    assert content.startswith(b"%PDF") and b"STIX" in content and b"Type3" not in content
