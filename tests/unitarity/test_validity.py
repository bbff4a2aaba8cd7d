import csv
import io
import json
import math
import pickle

import pytest

import pwexplore as pw
from pwexplore.cli import main

LIMITS = {"FT0": (-0.12, 0.11), "FM0": (-2.7, 2.9), "phiW": 0.3}


def test_the_two_criteria_of_the_experiments():
    assert pw.validity(LIMITS)["FT0"].sqrt_s == pytest.approx(2.367, abs=5e-4)
    assert pw.validity(LIMITS, a_max=1)["FT0"].sqrt_s == pytest.approx(2.815, abs=5e-4)
    assert "2.367, 2.42" in str(pw.validity(LIMITS)) and "2.815" in str(pw.validity(LIMITS))


@pytest.mark.parametrize("a_max", [0.5, 1, 0.3])
@pytest.mark.parametrize("fixed", [{}, {"phiBox": 0.2, "FM1": 3}])
def test_each_end_reaches_a_max_at_its_energy(a_max, fixed):
    for key, row in pw.validity(LIMITS, a_max=a_max, fixed=fixed or None).items():
        for value, energy in zip(row.limit, row.ends, strict=True):
            assert pw.bounds({key: value, **fixed}).strength(energy) == pytest.approx((2 * a_max) ** 2)
        assert row.sqrt_s == min(row.ends)


def test_the_channel_is_that_of_the_bound():
    row, wave = pw.validity(LIMITS)["FM0"], pw.bounds({"FM0": 2.9}).waves[0]
    assert (row.J, str(row.incoming), row.failing_end) == (wave.J, str(wave.incoming), 2.9)


def test_an_end_at_zero_and_a_coupling_of_dimension_4():
    assert pw.validity({"FT0": (0, 0.12)})["FT0"].ends == (math.inf, pytest.approx(2.367, abs=5e-4))
    row = pw.validity({"(H† H)^2": (-1, 5)})["(H† H)^2"]  # the bound is 4π/3
    assert row.ends == (math.inf, 0)
    assert "fails at every energy, at C = 5" in str(row)


def test_a_row_is_found_by_any_spelling():
    table = pw.validity(r"$f_{T,0}/\Lambda^4$ & [-0.12, 0.11] \\ fM0 & [-2.7, 2.9]")
    assert list(table) == ["FT0", "fM0"]
    assert table["FM0"] is table["fM0"] and "FS0" not in table


def test_other_codes_names():
    table = pw.validity("ctW [-0.4, 0.5]\ncpQM [-1, 2]", names="SMEFT@NLO")
    assert table["ctW"].sqrt_s == pytest.approx(pw.bounds({"ctW": 0.5}, names="SMEFT@NLO").sqrt_s_max)
    assert "cpQM" in table.export("latex")


def test_the_sign_that_positivity_allows():
    table = pw.validity({"FT8": 1, "e4D2_1111": 1, "FM0": 1, "phiW": 1})
    assert [row.sign for row in table.values()] == ["positive", "negative", "cannot stand alone", "either"]
    assert "cannot stand alone" in table.export("csv")
    assert "ositivity" in str(table) and "ositivity" not in str(pw.validity({"phiW": 1}))


def test_three_field_terms_are_named_as_left_out():
    table = pw.validity({"W": (-0.2, 0.2), "phiW": 0.3})
    assert list(table) == ["phiW"] and table.left_out == ("W",) and "Left out: W" in str(table)


@pytest.mark.parametrize("a_max", [0.5, 1])
def test_with_exchange_each_end_has_its_own_sign(a_max):
    row = pw.validity({"W": (-0.2, 0.2), "g2": 0.63}, exchange=True, a_max=a_max)["W"]
    assert row == pw.validity({"W": 0.2}, fixed={"g2": 0.63}, exchange=True, a_max=a_max)["W"]
    assert row.ends[0] != pytest.approx(row.ends[1], rel=0.01)
    for value, energy in zip(row.limit, row.ends, strict=True):
        assert pw.bounds({"W": value, "g2": 0.63}, exchange=True).strength(energy) == pytest.approx((2 * a_max) ** 2)
    alone = pw.validity({"W": (-0.1, 0.2)}, exchange=True)["W"]  # W² s² <= 2π/3
    assert alone.ends == pytest.approx([(2 * math.pi / 3 / each**2) ** 0.25 for each in alone.limit])


@pytest.mark.parametrize(
    "options", [{"a_max": 0}, {"a_max": "half"}, {"column": "observed"}, {"fixed": {"FT0": 1}}, {"unit": "MeV"}]
)
def test_bad_options(options):
    with pytest.raises(pw.InputError):
        pw.validity(LIMITS, **options)


def test_exports_agree_and_the_table_pickles():
    table = pickle.loads(pickle.dumps(pw.validity(LIMITS)))
    for rows in (json.loads(table.export("json"))["rows"], list(csv.DictReader(io.StringIO(table.export("csv"))))):
        assert [row["coefficient"] for row in rows] == list(LIMITS)
        assert float(rows[0]["lower"]) == -0.12
        assert float(rows[0]["sqrt_s_upper_TeV"]) == pytest.approx(table["FT0"].ends[1])
        assert float(rows[0]["sqrt_s_TeV_for_a_max_1"]) == pytest.approx(2.815, abs=5e-4)


def test_a_heading_stays_text():
    table = pw.validity("name;\\input{x} obs;expected\nFT0;[-1, 1];[-2, 2]", column="obs")
    assert r"\input" not in table.latex()
    assert all(line.startswith("%") for line in table.export("latex").splitlines() if r"\input" in line)


def test_the_figure_shows_both_criteria():
    table = pw.validity(LIMITS)
    widths = [bar.get_width() for bar in pw.plot(table).axes[0].patches]
    assert widths == pytest.approx(
        [row.sqrt_s for each in (table, pw.validity(LIMITS, a_max=1)) for row in each.values()]
    )


def test_the_command(tmp_path, capsys):
    path = tmp_path / "limits.csv"
    path.write_text("name,observed,expected\nFT0,0.12,0.2\n")
    assert main(["validity", str(path)]) == 2
    assert "--column" in capsys.readouterr().err
    assert main(["validity", str(path), "--column", "observed", "--plot", str(tmp_path / "a.pdf")]) == 0
    assert "fails above sqrt(s) = 2.367 TeV" in capsys.readouterr().out
    assert main(["validity", "FT0=[-0.12, 0.11]", "FM0=0.01", "--a-max", "1"]) == 0
    assert "fails above sqrt(s) = 2.815 TeV, for FT0 = -0.12" in capsys.readouterr().out
    assert main(["validity", "FT0=0.12", "0.3"]) == 2
