import pytest
from explorers import words

import pwexplore as pw
from pwexplore.coefficients.measured import read_interval


@pytest.mark.parametrize(
    "text",
    [
        *("-0.12 +0.3", "-0.12+0.3", "-0.12 0.3", "−0.12 & 0.3", "[-1.2, 3]×10^-1", r"$(-12, 30) \times 10^{-2}$"),
        *(r"-0.12 < f_{T,0}/\Lambda^{4} < 0.3", r"-0.12 \leq C_{Hq}^{(3)} \le 0.3", "-0.12 ≤ κ / Λ² ≤ 0.3"),
    ],
)
def test_intervals_as_papers_write_them(text):
    assert read_interval(text) == (-0.12, 0.3)


@pytest.mark.parametrize(
    "text", ["|C| < 0.3", r"|f_{T0}/\Lambda^4| \le 0.3", r"$\pm 0.3$", "+/-0.3", "≤ 3e-1", "3×10^-1"]
)
def test_sizes(text):
    assert read_interval(text) == (-0.3, 0.3)


@pytest.mark.parametrize(
    "text", ["0.3-0.1", "0.02 +0.09 -0.04", "0.02^{+0.09}_{-0.04}", "0.01 ± 0.05", "-0.3 – 0.1", "0.1 0.3", "< 0.1+0.2"]
)
def test_a_range_or_a_value_with_errors_is_not_summed(text):
    with pytest.raises(pw.InputError, match="two ends"):
        read_interval(text)


@pytest.mark.parametrize("text", ["1 < Λ < 3", "0 < C^2 < 3", "0 < C^{2} < 3", "|C²| < 3", "0 < sqrt(C) < 3", "C < 3"])
def test_a_limit_on_something_else_is_refused(text):
    with pytest.raises(pw.InputError):
        read_interval(text)


@pytest.mark.parametrize("unit", ["TeV^-4", " TeV⁻⁴", " /TeV^4", r"\,\mathrm{TeV}^{-4}", " TeV−4"])
def test_a_limit_may_state_the_unit_of_its_coefficient(unit):
    text = "[-0.12, 0.11]" + unit
    assert pw.bounds("FT0").crossover(text) == pytest.approx(pw.bounds({"FT0": 0.12}).sqrt_s_max)
    assert "fails above √s = 2.367 TeV" in words(pw.explorer("bounds", terms={"FT0": 1}, limit=text), "bounds")


@pytest.mark.parametrize(
    ("terms", "text", "cause"),
    [
        ({"FT0": 1}, "1e-13 GeV^-4", "Set the unit to GeV"),
        ({"FT0": 1}, "0.1 TeV^-2", "Check the operator"),
        ({"FT0": 1}, "3 TeV", "Check the operator"),
        ({"FT0": 1, "FT1": 1}, "0.1 TeV^-4", "common factor, which has no unit"),
    ],
)
def test_another_unit_is_refused(terms, text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.plot(pw.bounds(terms), limit=text)
    page = words(pw.explorer("bounds", terms=terms, limit=text), "bounds")
    assert cause in page
    assert "Unitarity fails" not in page
