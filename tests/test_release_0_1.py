"""A user's program, written against release 0.1.0. It uses public calls and flags only, and must keep passing."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.cli import main

FIT = Path(__file__).parents[1] / "docs" / "fit.yaml"
FORMS = ("text", "latex", "csv", "json", "mathematica")
s, pi = pw.s, sp.pi


def test_amplitudes_and_phase_space():
    a = pw.amplitude(text="<13>[35]")
    assert str(2 * a + a.relabel(new={3: 4}) / 1 - 0) == "2 <13>[35] + <14>[45]"
    assert (a.dimension, a.exact, a.helicities(particles=5)[0]) == (2, True, -sp.S.Half)
    assert (a.conjugate().latex(), a.mathematica()) == (r"\langle 35\rangle[13]", "ab[1,3]*sb[3,5]")
    assert (a**2).reduce(particles=5).equals(other="<13>^2 [35]^2", particles=5)
    for method in ("moments", "angles"):
        value = pw.inner(a="<14>[45]", b="<14>[45]", particles=5, incoming=(2, 3), method=method)
        assert value == s**3 / (3072 * pi**3)
    assert pw.volume(finals=3) == s / (256 * pi**3)
    space = pw.phase_space(finals=3)
    assert [len(each) for each in (space.theta, space.eta, space.xi, space.u, space.v)] == [2, 1, 2, 3, 3]
    points = space.sample(count=4, seed=1)
    assert points.momenta.shape == (4, 3, 4)
    assert points.evaluate(value="s12", incoming=(1, 2)) == pytest.approx([1] * 4)


def test_bases():
    assert len(pw.y_basis(helicities=[0] * 5, derivatives=2)) == 5
    basis = pw.j_basis(helicities="0 0 0 0 0", derivatives=2, incoming=(1, 2))
    assert (basis.degeneracies, basis.derivatives, basis.incoming) == ({0: 3, 1: 2}, 2, (1, 2))
    assert basis.casimir.shape == basis.transfer.shape == (5, 5) == (len(basis.y_basis), len(basis.helicities))
    assert list(basis.orthogonalize(method="subchannel", pair=(3, 4)).decompose(value="s34")) == [0, 1]
    space = basis["0"].orthogonalize(method="gram-schmidt", order=[2, 0, 1])
    assert (space.J, space.method, space.exact, space.particles, space.pair_spins) == (0, "gram-schmidt", True, 5, ())
    assert space.metric == sp.diag(*space.norms)
    assert space.overlaps.shape == (3, 3) == (len(space.amplitudes), space.transfer.rows)
    assert all(basis.export(form=form) and space.export(form) for form in FORMS)
    assert len(pw.plot(basis[0], waves=[0, 2]).axes) == 2


def test_operators():
    n = pw.field(name="N", kind="right fermion", su2=1, su3=1, hypercharge=0, flavours=2)
    assert (n.name, n.kind, n.su2, n.su3, n.hypercharge, n.flavours, n.real) == (
        ("N", "right fermion", 1, 1, 0, 2, False)
    )
    op = pw.operator(text="(Hbar[k] H[k]) (lbar[i,p] N[r]) eps[i,j] Hbar[j] + h.c.", fields=[n])
    assert (op.dimension, op.shape, op.hermitian, op.fields, len(list(op))) == (6, (3, 2), False, (n,), 6)
    assert op[1, 2].flavours == (1, 2)
    assert pw.operator("ephi_12").amplitudes["H[1]", "H[1]", "Hbar[1]", "e_2", "lbar_1[1]"] == pw.amplitude("2[45]")
    assert (pw.operator("phie_12").name, pw.operator("phie_12").label) == ("phie_12", "phie_12")
    assert list(pw.catalogue(search="dipole", dimension=7)) == ["LHB", "LHW"]
    term = pw.contact(value="1", particles=5, species="S S S S S")
    assert (term.dimension, term.species, term.amplitude) == (5, ("S",) * 5, pw.amplitude("1"))
    assert pw.bounds(term).waves[0].strength == 75 * s / (128 * pi**4)


def test_bounds():
    result = pw.bounds(coefficients={"LeHD": 2}, flavour="first")
    assert (result.dimensions, result.left_out, result.coefficient) == ((7,), (), 2)
    assert result.strength(sqrt_s=[result.sqrt_s_max, 0]) == pytest.approx([1, 0])
    assert result.lambda_min(sqrt_s=result.sqrt_s_max) == pytest.approx(1)
    assert result.crossover(limit=result.coefficient_max(sqrt_s=3)) == pytest.approx(3)
    wave = result.waves[0]
    assert (len(result.waves), str(wave)) == (12, "H e_1 (isospin 1/2), J = 1/2: 21*s**3/(8192*pi**4) <= 1")
    assert (wave.J, wave.finals) == (sp.S.Half, {"Hbar Hbar lbar_1": pytest.approx(1)})
    assert wave.strength_at(sqrt_s=wave.sqrt_s_max) == pytest.approx(1)
    state = wave.incoming
    assert (state.pairs, state.isospin, state.colour, state.multiplicity) == ([(1, ("H", "e_1"))], sp.S.Half, "1", 2)
    assert (state.leading(style="unicode"), state.describe(style="text")) == ("H e₁", "H e_1")
    assert state.representation() == "isospin 1/2"
    (table,) = wave.tables
    assert (table.legs, list(table.basis), len(table.rows)) == (("l_1", "H", "H", "H", "e_1"), [sp.S.Half], 6)
    assert (len(result.tables), table.incoming) == (8, (2, 5))
    assert result.basis_states.sqrt_s_max == pytest.approx(result.sqrt_s_max)


def test_exports_and_plots():
    result = pw.bounds(pw.read_wcxf(file=FIT))
    data = json.loads(result.export(form="json", sqrt_s=2))
    assert data.keys() >= {"sqrt_s_max_TeV", "left_out", "sqrt_s_TeV", "strength", "lambda_min_TeV", "notes", "rows"}
    columns = ["incoming", "representation", "J", "finals", "strength", "sqrt_s_max_TeV"]
    assert all(isinstance(data["rows"][0][key], str) for key in columns[:5])
    assert len(data["rows"]) == len(result.waves)
    assert next(csv.reader(io.StringIO(result.export("csv"))))[:6] == columns
    assert "{" + json.dumps(columns)[1:-1] in result.export("mathematica")
    figure = pw.plot(result, view="coefficient", x="sqrt_s", log=True, sqrt_s_max=30, limit="0.5")
    assert figure.axes[0].get_xlim()[1] == pytest.approx(30)


def test_fits():
    check = pw.prior(keys=["phiBox", "phiD"], sqrt_s=2, flavour=None)
    assert (check.keys, check.sqrt_s) == (("phiBox", "phiD"), 2)
    assert (check(point=[1.0, 0.5]), check({"phiD": 7})) == (True, False)
    assert check.strength(point=np.eye(2)) == pytest.approx(np.array([9, 1]) / (4 * np.pi**2))
    region = pw.region(x="phiBox", y="phiD", sqrt_s=2, flavour="first")
    assert region.intercepts == pytest.approx((2 * np.pi / 3, 2 * np.pi))
    assert (region.boundary.shape, region.edge_of.shape, region.sqrt_s) == ((720, 2), (720,), 2)
    assert sorted((edge.J, edge.incoming.isospin) for edge in region.edges) == [(0, 0), (0, 1)]
    assert [term.name for term in region.terms] == ["phiBox", "phiD"]
    assert json.loads(region.export("json"))["rows"][0].keys() >= {"x", "y", "incoming", "J"}
    assert pw.plot(region, sqrt_s_frame=1).axes


def test_limits_and_progress():
    stages = []
    with pw.limits(basis_size=4) as sizes, pytest.raises(pw.InputError):
        pw.y_basis("0 0 0 0 0", 2)
    with pw.progress(listener=lambda stage, fraction: stages.append(stage)):
        pw.bounds("phi")
    assert stages
    assert sizes["particles"] == 16


def test_the_explorer(tmp_path):
    app = pw.explorer(
        **{"helicities": "0 0 0 0 0", "derivatives": 2, "incoming": (1, 3), "spin": 1, "method": "subchannel"},
        **{"order": "", "pair": (2, 4), "amplitude": "s24", "terms": {"LeHD": 1}, "fields": "", "flavour": "third"},
        **{"view": "coefficient", "axis": "sqrt_s", "log": True, "reach": 30, "limit": "0.5"},
        **{"x": "phiW", "y": "phiB", "energy": 3},
    )
    assert app.result.waves[0].strength == 21 * s**3 / (32768 * pi**4)
    results = {name: app.panels[name].result for name in ("process", "subspaces", "orthogonalize", "bounds", "region")}
    assert (len(results["process"]), results["subspaces"].incoming, results["orthogonalize"].J) == (5, (1, 3), 1)
    assert results["region"].sqrt_s == 3
    app.update(terms=[{"kind": "amplitude", "text": "s12", "detail": "4"}], energy=2)
    assert app.result.waves[0].strength == s**2 / (64 * pi**2)
    assert app.panels["region"].result.sqrt_s == 2
    names = {}
    exec(app.code, names)
    assert names["result"].sqrt_s_max == app.result.sqrt_s_max
    app.save(path=tmp_path / "state.json")
    assert pw.explorer(panel="bounds", state=tmp_path / "state.json").result.sqrt_s_max == app.result.sqrt_s_max
    assert pw.explorer("region", state=app.link()).result.terms[0].name == "phiW"
    assert pw.explorer().result.lambda_min(1) == pytest.approx(0.1442, abs=1e-4)


def test_the_command(capsys, tmp_path):
    arguments = ["bounds", "S^5 = 2", "eB=1+2i", "phiBox", "0.3", str(FIT), "--field", "S: real scalar"]
    arguments += ["--flavour", "third", "--sqrt-s", "2", "--format", "json", "--plot", str(tmp_path / "plot.svg")]
    assert main(arguments) == 0
    assert json.loads(capsys.readouterr().out)["strength"] == pytest.approx(0.506605918)
    assert (tmp_path / "plot.svg").stat().st_size
    assert main(["bounds", "phi", "--s", "2", "--fl", "first"]) == 0  # argparse takes a flag's first letters
    assert main(["catalogue", "Weinberg"]) == 0
    assert "llphiphi" in capsys.readouterr().out
    assert main(["--port", "0", "--no-browser", "--theme", "dark"]) == 2
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
