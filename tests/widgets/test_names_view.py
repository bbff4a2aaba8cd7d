"""Other codes' names, cards and the atlas, on the page."""

import pytest
from explorers import click, enter, html, part, words

import pwexplore as pw

CARD = b"Block DIM6\n 1 2000 # Lambda\nBlock DIM62F\n 23 2 # ctW\n 24 0.9999999 # ctG\nBlock SMINPUTS\n 3 0.1\n"
BARE = b"Block SMEFTcutoff\n 1 1000\nBlock SMEFT\n 22 1\n"


def reproduced(app):
    names = {}
    exec(app.code, names)
    return names["result"]


def test_the_menu_names_the_code_and_a_box_its_couplings():
    app = pw.explorer(terms={"ctG": 1, "c_{tW}": 2})
    assert "depends on the code" in words(app, "terms")
    enter(app, "terms", "names", "SMEFT@NLO")
    enter(app, "terms", "couplings", "g3=x")
    assert "plain number" in words(app, "terms")
    enter(app, "terms", "couplings", "g3=2")
    right = pw.bounds({"ctG": 1, "ctW": 2}, names="SMEFT@NLO, g3=2").sqrt_s_max
    assert app.result.sqrt_s_max == reproduced(app).sqrt_s_max == right
    assert pw.explorer(state=app.link()).result.sqrt_s_max == right
    assert "ctW of SMEFT@NLO stands for" in words(app, "terms")
    for tab in ("inequalities", "region", "floating"):
        app.update(tab=tab)
        assert "pw-error" not in html(app)
        assert "ctG" in words(app, tab)
    enter(app, "terms", "words", "four-top")
    click(app, "terms", "show:cQQ8")
    assert list(app.panels["bounds"].result.drivers()) == ["cQQ8"]


def test_an_uploaded_card_keeps_its_code_and_couplings(tmp_path):
    path = tmp_path / "card.dat"
    path.write_bytes(CARD)
    app = pw.explorer(page="operators", names="dim6top", unit="GeV")
    part(app, "terms").act("card", "card.dat", CARD)
    html(app, "terms")
    right = pw.bounds(path).sqrt_s_max
    assert app.result.sqrt_s_max == pytest.approx(right)
    assert reproduced(app).sqrt_s_max == pytest.approx(right)
    assert pw.explorer(state=app.link()).result.sqrt_s_max == pytest.approx(right)
    assert all(each in words(app, "terms") for each in ("SMEFT@NLO", "restriction", "-g3 uG_33"))
    app.update(names="SMEFT@NLO, g3=5")
    assert app.result.sqrt_s_max == pytest.approx(pw.bounds(path, names="SMEFT@NLO, g3=5").sqrt_s_max)
    assert reproduced(app).sqrt_s_max == pytest.approx(app.result.sqrt_s_max)


def test_a_card_with_no_comments_takes_the_menus_code():
    app = pw.explorer(page="operators")
    part(app, "terms").act("card", "card.dat", BARE)
    assert "menu Names" in words(app, "terms")
    enter(app, "terms", "names", "SMEFTsim U35")
    part(app, "terms").act("card", "card.dat", BARE)
    html(app, "terms")
    assert list(app.result.drivers()) == ["cHl3"]


@pytest.mark.parametrize("names", ["", "SMEFT@NLO"])
def test_a_typed_path_is_never_opened(names, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "card.dat").write_bytes(CARD)
    app = pw.explorer(terms={"card.dat": 1}, names=names)
    assert app.result is None
    assert "ctW" not in words(app, "bounds")


def test_the_state_holds_the_page_of_the_atlas():
    app = pw.explorer(page="atlas", search="dimension 7")
    click(app, "atlas", "page:1")
    assert "rows 16–" in words(pw.explorer(state=app.link()), "atlas")
    enter(app, "atlas", "search", "0vbb dipole")
    assert app.atlas_page == 0
    click(app, "atlas", "patterns:LHW")
    assert [row.entry for row in app.panels["atlas"].result] == ["LHW_11", "LHW_12"]
