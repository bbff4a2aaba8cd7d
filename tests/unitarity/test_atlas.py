import csv
import io

import pytest
from samples import formula

import pwexplore as pw
from pwexplore.coefficients.catalogue.lookup import independent_components


def test_each_row_is_the_bound_on_the_entry_that_it_names():
    atlas = pw.atlas("dimension 7")
    assert [row.name for row in atlas] == list(pw.catalogue("dimension 7"))
    assert (atlas["LHB"].entry, atlas["LeHD"].entry) == ("LHB_12", "LeHD_11")
    for row in atlas:
        for states in ("pairs", "all"):
            result, limit = pw.bounds(row.entry, states=states), getattr(row, states)
            assert (limit.strength, limit.lambda_min) == (result.waves[0].strength, pytest.approx(result.lambda_min(1)))


def test_the_values_of_the_reference():
    (row,) = pw.atlas("H8")
    assert (row.pairs.strength, row.all.strength) == (
        formula("5*s**4/(2097152*pi**10)"),
        formula("25*s**4/(262144*pi**10)"),
    )
    assert len(row.all.incoming.pairs[0][1]) == 4
    assert pw.atlas("uG_33")[0].entry == "uG_33"


def test_sorting_and_exports():
    atlas = pw.atlas("class 13", sort="all")
    sizes = [row.all.lambda_min for row in atlas]
    assert sizes == pytest.approx(sorted(sizes, reverse=True))
    rows = list(csv.DictReader(io.StringIO(atlas.sorted("name").export("csv"))))
    assert (rows[0]["entry"], rows[0]["change"]) == ("d2H4D_11", "mended")
    assert all("mended" in atlas.export(form) for form in ("text", "latex", "json", "mathematica"))
    assert str(pw.atlas("no such thing")).startswith("No operator matches.")
    with pytest.raises(pw.InputError, match="sorts by"):
        pw.atlas("X⁴", sort="size")


@pytest.mark.parametrize(
    ("search", "entries"),
    [
        ("top dipole", "uG_33 uW_33 uB_33"),
        ("four-top", "qq1_3333 qq3_3333 uu_3333 qu1_3333 qu8_3333"),
        ("muon g-2", "eW_22 eB_22"),
        ("b to s mu mu", "lq1_2223 lq3_2223 ed_2223 ld_2223 qe_2322 ledq_2223"),
        ("third generation Yukawa", "ephi_33 uphi_33 dphi_33"),
    ],
)
def test_a_search_for_particles_shows_their_generations(search, entries):
    assert [row.entry for row in pw.atlas(search, dimension="6")] == entries.split()


def test_flavour_patterns():
    patterns = pw.atlas("LHW").patterns("LHW")
    assert [row.entry for row in pw.atlas("LHW patterns")] == [row.entry for row in patterns]
    assert patterns["LHW_12"].pairs.strength / patterns["LHW_11"].pairs.strength == formula("9/4")
    assert "LHW patterns" in str(pw.atlas("LHW"))
    assert [row.entry for row in pw.atlas("flavour patterns of eW")] == ["eW_11"]


@pytest.mark.parametrize("name", ["phil3", "LHB", "ee", "duue"])
def test_every_entry_has_the_bound_of_one_pattern(name):
    listed = {round(row.pairs.lambda_min, 9) for row in pw.atlas(name).patterns(name)}
    parts = list(independent_components(pw.operator(name)))[::2]
    assert {round(pw.bounds(part).lambda_min(1), 9) for part in parts} <= listed


def test_an_entry_that_repeats_another_is_marked():
    (row,) = pw.atlas("eu2dD2.2")
    assert row.mark == "minus eu2dD2.1"
    assert not pw.bounds({row.entry: 1, row.entry.replace(".2", ".1"): 1}).waves
