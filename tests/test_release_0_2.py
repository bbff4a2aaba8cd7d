"""A user's program, written against release 0.2.0. It uses public calls and flags only, and must keep passing."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from matplotlib.figure import Figure

import pwexplore as pw
from pwexplore.cli import main

FIT = Path(__file__).parents[1] / "docs" / "fit.yaml"
FORMS = ("text", "latex", "csv", "json", "mathematica")
s, pi = pw.s, sp.pi


def test_the_names():
    released = "InputError amplitude atlas bounds catalogue contact explorer extents field inequalities inner j_basis"
    released += " limits operator phase_space plot prior progress read_wcxf region s volume y_basis"
    assert set(released.split()) <= set(pw.__all__)
    assert all(callable(getattr(pw, name)) for name in released.split() if name != "s")


def test_short_text_names_and_multiplets():
    assert pw.operator("(H† H)³").amplitudes == pw.operator("phi").amplitudes
    assert pw.operator("(H† H) □ (H† H)").amplitudes == pw.operator("cHbox").amplitudes
    assert pw.operator(r"C_{\varphi e}^{12}").name == pw.operator("cHe_12").name == "phie_12"
    part = pw.operator("cHeRe12")
    assert (part.real, bool(part.notes)) == (True, True)
    quadruplet = pw.operator("(Xbar[i,j,k] X[i,j,k])^2", fields="X: scalar su2=4 hypercharge=3/2")
    assert pw.bounds(quadruplet).waves[0].strength == 25 / (16 * pi**2)
    assert pw.operator("B4.1").dimension == 8


def test_bounds():
    result = pw.bounds(coefficients=pd.Series({"phi": 1e-6}), states="all", unit="GeV")
    assert (result.states, result.unit, result.waves[0].strength) == ("all", "GeV", 9 * s**2 / (1024 * pi**6))
    assert result.strength(sqrt_s="500 GeV") == pytest.approx(result.strength(0.5))
    assert result.drivers(sqrt_s=2) == result.waves[0].drivers() == {"phi": pytest.approx(1)}
    assert result.crossover(limit=(-2e-6, 1e-6)) == pytest.approx(result.crossover("[-2e-6, 1e-6]"))
    assert result.notes
    assert all(isinstance(note, str) for note in result.notes)
    assert result.waves[0].incoming.summary(style="text") == "H H Hbar (isospin 1/2)"
    assert pw.bounds("phiBox").waves[0].tables[0].share == pytest.approx(1)
    assert pw.bounds({"phiBox": 1, "W": 1}).left_out == ("W",)
    coupling = pw.bounds({"(H† H)²": 1})
    assert (coupling.strength(), coupling.coefficient_max()) == pytest.approx((9 / (16 * np.pi**2), 4 * np.pi / 3))
    data = json.loads(result.export("json"))
    assert data.keys() >= {"unit", "states"}
    keys = "incoming_state final_states isospin colour multiplicity formula block eigenvalue"
    assert data["rows"][0].keys() >= set(keys.split())
    assert pickle.loads(pickle.dumps(result)).sqrt_s_max == result.sqrt_s_max
    assert pw.bounds(FIT).sqrt_s_max == pytest.approx(pw.bounds(pw.read_wcxf(FIT.read_bytes())).sqrt_s_max)
    assert isinstance(pw.read_wcxf(FIT), dict)
    axes = Figure().add_subplot()
    assert pw.plot(pw.bounds("phi"), ax=axes, view="strength", beside=pw.bounds("phi", states="all")) is axes.figure


def test_inequalities():
    a, b, c = sp.symbols("a b c")
    found = pw.inequalities(coefficients={"FS0": a, "FS1": "b", "FS2": c}, flavour=None, states="pairs", unit="TeV")
    assert (found.symbols, found.real, found.states, found.unit) == ((a, b, c), {a, b, c}, "pairs", "TeV")
    first = found[0]
    assert sp.expand(first.strength - s**4 * (3 * a + 7 * b + 5 * c) ** 2 / (2304 * pi**2)) == 0
    assert (first.binding, first.J, first.incoming.isospin, first.matrix.shape) == (True, 0, 0, (1, 1))
    assert (first.channels[0].J, first.channels[0].incoming.isospin) == (0, 0)
    assert all(found.export(form=form) for form in (*FORMS, "c"))
    assert found.notes
    scan = {}
    exec(found.export("numpy"), scan)
    assert (scan["SYMBOLS"], scan["REAL"]) == (["a", "b", "c"], [True] * 3)
    assert scan["allowed"]([[1, 0, 0], [4, 0, 0]], sqrt_s=2).tolist() == [True, False]
    row = json.loads(found.export("json"))["rows"][0]
    assert row.keys() >= {"binding", "J", "incoming", "inequality", "strength", "matrix", "matrix_power", "channels"}
    assert [each.name for each in pw.inequalities(["phiBox", "(H† H)^3"]).symbols] == ["phiBox", "c2"]
    assert pw.inequalities(["LeHD"])[0].strength is None


def test_extents():
    found = pw.extents(keys=["FS0", "FS1", "FS2"], sqrt_s=2, flavour=None, states="pairs", unit="TeV")
    assert (list(found), found.sqrt_s, found.states, found.unit) == (["FS0", "FS1", "FS2"], 2, "pairs", "TeV")
    one = found["FS1"]
    assert (one.alone, one.floating) == pytest.approx((3 * np.pi / 7, 9 * np.pi / 5))
    assert (one.term.name, one.flat, abs(one.point["FS1"])) == ("FS1", None, pytest.approx(one.floating))
    assert pw.extents(["FS2", "H4D4.1"], 2)["FS2"].flat == pytest.approx({"FS2": 1, "H4D4.1": -1})
    shadow = found.projection(x="FS0", y="FS1")
    assert ([term.name for term in shadow.terms], shadow.sqrt_s, shadow.unit) == (["FS0", "FS1"], 2, "TeV")
    assert (shadow.boundary.shape[1], shadow.alone.shape[1], shadow.flat.shape) == (2, 2, (0, 2))
    assert abs(shadow.boundary[:, 1]).max() == pytest.approx(one.floating, rel=1e-3)
    for result in (found, shadow):
        assert all(result.export(form=form) for form in FORMS)
        assert result.notes
        assert pw.plot(result).axes
    row = json.loads(found.export("json"))["rows"][0]
    assert row.keys() >= {"coefficient", "alone", "floating", "point", "flat"}
    assert list(pw.extents(pw.catalogue("FS0"), 2)) == ["FS0"]
    assert list(pw.extents({"phiBox": 0.3, "phiD": 1}, 2)) == ["phiBox", "phiD"]


def test_fits():
    check = pw.prior(["phiBox", "phiD"], "2 TeV", states="all", unit="GeV")
    assert (check.sqrt_s, check.states, check.unit) == (2, "all", "GeV")
    assert check(pd.DataFrame({"phiD": [6e-6, 7e-6], "phiBox": [0, 0]})).tolist() == [True, False]
    assert pw.prior({"phiBox": 0.3, "phiD": 1}, 2).keys == ("phiBox", "phiD")
    assert pw.prior(["(H† H)²"])([4])
    region = pw.region("phiBox", "phiD", 2, states="all", unit="GeV")
    assert (region.states, region.unit, region.intercepts[1]) == ("all", "GeV", pytest.approx(2e-6 * np.pi))
    assert all(edge.inequality.text and edge.inequality.latex for edge in region.edges)
    assert region.notes


def test_the_atlas():
    table = pw.atlas(search="H4D4", dimension=8, sort="pairs")
    row = table["H4D4.1"]
    assert (row.name, row.entry, row.kind, row.dimension, row.mark) == ("H4D4.1", "H4D4.1", "H⁴D⁴", 8, "")
    assert (row.pairs.strength, row.pairs.J) == (pw.bounds(row.operator).waves[0].strength, 0)
    assert row.all.lambda_min == pytest.approx(pw.bounds("H4D4.1").lambda_min(1))
    assert row.pairs.incoming.pairs
    assert row.pairs.outgoing.text
    assert [each.name for each in table.sorted(by="name")[:2]] == sorted(each.name for each in table)[:2]
    assert all(table.export(form=form) for form in FORMS)
    assert table.notes
    assert pw.plot(table).axes
    assert pw.atlas("uG_33")[0].entry == "uG_33"


def test_each_name_that_is_listed_has_a_contact_bound():
    names = [*pw.catalogue("gluon", dimension=6), *(row.entry for row in pw.atlas("Warsaw bosonic"))]
    assert all(pw.bounds(name, flavour="first").waves for name in names)


def test_the_explorer():
    app = pw.explorer(
        **{"page": "operators", "terms": {"FS0": 1, "FS1": 2}, "states": "all", "unit": "TeV", "tab": "floating"},
        **{"search": "H4D4", "sort": "all", "energy": 2},
    )
    assert app.result.states == "all"
    assert app.panels["floating"].result["FS1"].alone == pytest.approx(3 * np.pi / 7)
    assert len(app.panels["inequalities"].result) > 0
    assert "H4D4.1" in [row.name for row in app.panels["atlas"].result]
    scale = pw.explorer("scale", helicities="0 0 0 0", derivatives=2, amplitude="s12")
    assert scale.result.waves[0].strength == s**2 / (64 * pi**2)


def test_the_command(capsys, tmp_path):
    def run(*arguments):
        assert main(arguments) == 0
        return capsys.readouterr().out

    data = run("bounds", "phi=1e-6", "--states", "all", "--unit", "GeV", "--sqrt-s", "1000", "GeV", "--format", "json")
    assert json.loads(data)["strength"] == pytest.approx(9 / (1024 * np.pi**6))
    assert "double strength(" in run("inequalities", "FS0=a", "FS1=b", "FS2 = 2a - b", "--format", "c")
    assert "5.6549" in run("extents", "FS0", "FS1", "FS2", "--sqrt-s", "2", "--plot", str(tmp_path / "bars.pdf"))
    assert "phiBox" in run("extents", str(FIT), "--s", "2", "--flavor", "first", "--format", "csv")
    assert "H4D4.1" in run("atlas", "H4D4", "--sort", "all", "--format", "csv", "--plot", str(tmp_path / "atlas.png"))
    # argparse takes a flag's first letters, so a new flag must leave those of the released ones their meaning.
    assert run("bounds", "phi", "--st", "all", "--u", "TeV", "--sq", "2", "--fo", "csv", "--fi", "S: scalar")
    assert run("extents", "phi", "--sq", "2", "--p", str(tmp_path / "short.svg"))
    assert main(["--p", "0", "--n", "--t", "dark"]) == 2
