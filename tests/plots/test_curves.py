from io import BytesIO
from itertools import pairwise

import pytest

import pwexplore as pw


def legend(figure):
    return figure.axes[0].get_legend_handles_labels()[1]


@pytest.mark.parametrize(
    "terms",
    [
        {"FT0": 1, "FT1": 2, "FT5": 1, "FM0": 3},
        {"phiW": 1, "phiB": 2, "phiBox": 0.3, "phiWB": 1},
        {"ll_1111": 1, "ll_1122": 3, "ll_2222": -2},
        {pw.contact("s13 s24 + 2 s34^2", 6): 1},
        {pw.contact("[12]^4", species="X X a b"): 1, pw.contact("[12]^2", species="X X a b"): 1},
    ],
)
def test_every_curve_has_a_name_of_its_own(terms):
    figure = pw.plot(pw.bounds(terms))
    curves = [line for line in figure.axes[0].lines if len(line.get_xdata()) > 2]
    names = [each.split("and ")[0] for each in legend(figure)]
    assert len(curves) == len(set(names))


def test_a_helicity_does_not_look_like_a_charge():
    result = pw.bounds("FT0")
    assert "W(+)" in result.export("csv")
    assert "is that of the helicity" in str(result)
    assert "helicity" not in str(pw.bounds("phiD"))
    assert "W_{h={+}1}" in result.latex()
    for typeset in (result.latex(), result.export("latex"), *legend(pw.plot(result))):
        assert "(+)" not in typeset
        assert "(-)" not in typeset
    assert "h={+}1" in "".join(legend(pw.plot(result)))


def test_a_channel_is_marked_by_its_legs_or_its_names():
    result = pw.bounds(pw.contact("s13", species="a b c c"))
    for channel in [(4, 3), ("c", "c")]:
        first = pw.plot(result, channel=channel).axes[0].lines[0]
        assert first.get_label() == r"$c\,c,\ J = 0\ \text{(your channel, and 1 more)}$"
        (wave,) = (each for each in result.waves if each.incoming.pairs[0][1] == ("c", "c"))
        assert first.get_ydata()[-1] == pytest.approx(15 / wave.sqrt_s_max)
    bars = pw.plot(pw.bounds(pw.contact("1", species="a b c c")), channel=(1, 3)).axes[0]
    assert "your channel" in bars.get_yticklabels()[0].get_text()


def test_the_strongest_wave_is_drawn_beside_a_channel_with_many():
    result = pw.bounds(pw.contact("s13^6", 4))
    lines = pw.plot(result, channel=(1, 2)).axes[0].lines
    assert max(line.get_ydata()[-1] for line in lines[:5]) == pytest.approx(15 / result.sqrt_s_max)


@pytest.mark.parametrize(("channel", "cause"), [((1, 2), "lone contact"), (("H", "X"), "No wave"), ("H H", "Give")])
def test_a_channel_that_is_none(channel, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.plot(pw.bounds("phiD"), channel=channel)


@pytest.mark.parametrize(("species", "summed"), [("g g a b", True), ("g a g b", False), ("a b c d", False)])
def test_the_title_says_when_an_amplitude_is_summed(species, summed):
    figure = pw.plot(pw.bounds(pw.contact("[12]^2 <34>^2", species=species)))
    assert ("permutations" in figure.axes[0].get_title()) == summed


def test_no_curve_hides_under_that_of_the_marked_channel():
    result = pw.bounds(pw.contact("2 s24 - s34 - 4 s45", 5))
    ends = sorted(line.get_ydata()[-1] for line in pw.plot(result, channel=(1, 2)).axes[0].lines[:5])
    assert all(higher > 1.01 * lower for lower, higher in pairwise(ends))


def test_the_names_of_legs_are_typeset():
    term = pw.contact("s13", species=r"\bar{q} \phi_1^* W+ H†")
    assert term.latex().startswith(r"\mathcal{M}({\bar{q}}, {{\phi}_{1}^{\ast}}, {W^{+}}, {H^{\dagger}})")
    figure = pw.plot(pw.bounds(term), channel=(1, 2))
    figure.savefig(BytesIO(), format="svg")
    assert r"\bar{q}" in "".join(legend(figure))


def test_a_dashed_curve_lies_over_its_solid_equal():
    result = pw.bounds(pw.contact("<13>[35] + 4 <14>[45]", species="e H H S l"))
    *_, dashed, solid = pw.plot(result, channel=(1, 2)).axes[0].lines[:5]
    assert dashed.get_ydata() == pytest.approx(solid.get_ydata())
    assert (dashed.get_linestyle(), solid.get_linestyle()) == ("--", "-")
    assert dashed.get_zorder() > solid.get_zorder()
