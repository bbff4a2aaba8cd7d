import pytest

import pwexplore as pw

TABLE = "name  observed  expected\nFT0  [-0.12, 0.11]  [-0.2, 0.2]\nW  [-0.1, 0.2]  [-0.3, 0.3]"


def reproduced(panel):
    names = {}
    exec(panel.code, names)
    return names["result"].export("csv")


def test_a_column_is_chosen_before_any_number_shows():
    app = pw.explorer("validity", table=TABLE)
    panel = app.panels["validity"]
    assert app.result is None and "Choose one" in panel.html
    app.update(table_column="observed", a_max=1)
    assert app.result["FT0"].sqrt_s == pytest.approx(2.815, abs=5e-4)
    assert reproduced(panel) == app.result.export("csv")
    alone = app.result["W"].ends
    app.table_couplings = True
    assert app.result["W"].ends != pytest.approx(alone, rel=0.01)
    assert reproduced(panel) == app.result.export("csv")
    app.close()


def test_a_faulty_column_leaves_the_others_to_choose():
    app = pw.explorer("validity", table=TABLE.replace("[-0.2, 0.2]", "[0.2, -0.2]"), table_column="expected")
    assert app.result is None
    assert "the lower first" in app.panels["validity"].html and "observed</option>" in app.panels["validity"].html
    app.table_column = "observed"
    assert app.result["FT0"].sqrt_s == pytest.approx(2.367, abs=5e-4)
    app.close()


def test_the_text_is_never_a_path(tmp_path):
    path = tmp_path / "limits.csv"
    path.write_text("FT0,-0.12,0.11")
    app = pw.explorer("validity", table=str(path))
    assert app.result is None and "no row with a coefficient" in app.panels["validity"].controls
    app.close()
