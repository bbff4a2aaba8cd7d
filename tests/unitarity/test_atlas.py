import csv
import io

import pytest
from samples import formula

import pwexplore as pw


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
