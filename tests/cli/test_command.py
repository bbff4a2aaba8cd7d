import io
import json
import os
import socket
import subprocess
import sys

import pytest

import pwexplore as pw
from pwexplore.cli import main


def run(capsys, *arguments):
    code = main(arguments)
    return code, *capsys.readouterr()


def test_a_table(capsys):
    code, out, _ = run(capsys, "bounds", "LeHD_11")
    assert code == 0
    assert "21*s**3/(32768*pi**4)" in out


def test_names_text_and_a_file_add_up(capsys, tmp_path):
    path = tmp_path / "fit.yaml"
    path.write_text("eft: SMEFT\nbasis: Warsaw\nscale: 1000\nvalues: {phiBox: 1e-7, G: 1e-6}")
    arguments = [str(path), "phiBox", "0,2", "(Hbar[i] H[i])^3 = 2", "eB=1+2i", "--flavour", "third", "--sqrt-s", "2"]
    data = json.loads(run(capsys, "bounds", *arguments, "--format", "json")[1])
    assert data["strength"] == pytest.approx(pw.bounds({"phiBox": 0.3, "phi": 2, "eB_33": 1 + 2j}).strength(2))
    assert data["left_out"] == ["G"]


def test_latex_and_a_plot(capsys, tmp_path):
    path = tmp_path / "bounds.pdf"
    out = run(capsys, "bounds", "S^5", "--field", "S: real scalar", "--format", "latex", "--plot", str(path))[1]
    assert r"\frac{75 s}{128 \pi^{4}}" in out
    assert path.read_bytes().startswith(b"%PDF")


def test_the_catalogue(capsys):
    assert run(capsys, "catalogue", "Weinberg")[1].startswith("llphiphi")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["bounds", "phibox"], "Did you mean phiBox"),
        (["bounds", "none.json"], "Cannot read"),
        (["bounds", "phi=x"], "Syntax error"),
        (["bounds", "phi", "--plot", "a.doc"], ".pdf"),
        (["bounds", "phi", "0.12", "+-", "0.03"], "belongs to no term"),
        (["bounds", "phiBox + phiD"], "holds catalogue names"),
        (["bounds", "phi", "--unit", "eV"], "is neither"),
        (["inequalities", "phi=a b"], "not linear"),
        (["extents", "phi=2", "--sqrt-s", "2"], "nothing floats"),
        (["bounds", "FT0", "--sqrt-s", "1", "2"], "'2' belongs to no term"),
        (["bounds", "FT0", "--states", "all", "-2"], "'-2' belongs to no term"),
        (["bounds", "FT0", "--unit=GeV", "=2"], "'=2' belongs to no term"),
        (["inequalities", "FS0=2", "TeV"], "TeV"),
        (["extents", "fit.yaml=2", "--sqrt-s", "2"], "takes none"),
        (["extents", "phi"], "energy"),
        (["--port", "70000"], "65535"),
        (["--token", ""], "empty"),
    ],
)
def test_bad_input(capsys, arguments, cause):
    code, out, error = run(capsys, *arguments)
    assert (code, out) == (2, "")
    assert cause in error


def test_the_import_loads_no_widgets_or_plots():
    code = "import sys, pwexplore; print({'ipywidgets', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("arguments", "coefficients"),
    [
        (["phiBox", "=", "0.3"], {"phiBox": 0.3}),
        (["phiBox=", "-0.3", "phiD", "=2"], {"phiBox": -0.3, "phiD": 2}),
        (["phiBox", "-1e-3", "phiD", "-2/3"], {"phiBox": -1e-3, "phiD": "-2/3"}),
        (["eB", "-i", "--flavor", "third", "phiB=2"], {"eB_33": -1j, "phiB": 2}),
        (["FT0=1e-12", "--unit", "GeV"], {"FT0": 1}),
        (["cHDD=2", "C_{HWB}=1", "(H† H)³=-1"], {"phiD": 2, "phiWB": 1, "phi": -1}),
    ],
)
def test_values_as_people_type_them(capsys, arguments, coefficients):
    data = json.loads(run(capsys, "bounds", *arguments, "--format", "json", "--sqrt-s", "500", "GeV")[1])
    assert data["strength"] == pytest.approx(pw.bounds(coefficients).strength(0.5))


def test_a_name_twice_is_added_and_says_so(capsys):
    assert "phiD was given 2 times, and its values were added: 1 + 2." in run(capsys, "bounds", "phiD", "phiD=2")[1]


def test_all_states(capsys):
    assert "9*s**2/(1024*pi**6)" in run(capsys, "bounds", "phi", "--states", "all")[1]


def test_inequalities(capsys):
    assert "|3 a + b + c| s² ≤ 48π" in run(capsys, "inequalities", "FS0=a", "FS1", "=", "b", "FS2=c")[1]
    assert "3 |a - 2 b| s ≤ 8π" in run(capsys, "inequalities", "phiBox", "=", "-a+2b")[1]
    assert "double strength(" in run(capsys, "inequalities", "phiBox", "phiD", "--format", "c")[1]


def test_extents_and_the_atlas(capsys, tmp_path):
    out = run(capsys, "extents", "phiBox", "phiD", "--sqrt-s", "1 TeV", "--plot", str(tmp_path / "bars.png"))[1]
    assert out.splitlines()[-1].split() == ["phiD", "25.133", "33.51"]
    assert (tmp_path / "bars.png").stat().st_size
    assert "25*s**4/(262144*pi**10)" in run(capsys, "atlas", "H8", "--sort", "all", "--format", "csv")[1]


def test_a_terminal_without_unicode():
    command = [sys.executable, "-m", "pwexplore", "inequalities", "FS0=a"]
    out = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, text=True)
    assert "|a| s^2 <= 16 pi" in out


@pytest.mark.parametrize("code_page", ["cp1252", "gbk", "cp437", "cp932"])
def test_redirected_output_is_utf8(code_page, monkeypatch):
    out, error = (io.TextIOWrapper(io.BytesIO(), code_page, write_through=True) for _ in range(2))
    monkeypatch.setattr(sys, "stdout", out)
    monkeypatch.setattr(sys, "stderr", error)
    with pytest.raises(SystemExit):
        main(["--help"])
    main(["inequalities", "FS0=λ", "--format", "mathematica"])
    main(["bounds", "φ†"])
    assert "(H† H)" in out.buffer.getvalue().decode()
    assert pw.inequalities({"FS0": "λ"}).export("mathematica") in out.buffer.getvalue().decode()
    assert "φ" in error.buffer.getvalue().decode()


def test_the_flags_of_the_server(monkeypatch):
    calls = []
    monkeypatch.setattr("pwexplore.cli.serve.serve", lambda *arguments: calls.append(arguments[2:]))
    for flags in ("", "--t dark", "--th dark --token word", "--token", "--token --no-browser"):
        main(flags.split())
    assert calls[:3] == [("light", None), ("dark", None), ("dark", "word")]
    assert len(calls[3][1]) >= 32 and calls[3] != calls[4]


def test_a_busy_port_gets_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, _, error = run(capsys, "--port", str(port), "--no-browser")
    assert (code, error) == (2, f"pwexplore: The port {port} is in use. Choose another with --port.\n")


@pytest.mark.parametrize("line", ["bounds FT0 --sqrt-s 1 --s 2", "--port 8000 bounds FT0", "--theme dark atlas FS0"])
def test_no_flag_is_dropped(line):
    with pytest.raises(SystemExit):
        main(line.split())


def test_a_model_floats(capsys):
    line = "extents FS0=a --sqrt-s=2000 GeV FS2=a FS1 phiD 0.5 --format json"
    rows = json.loads(run(capsys, *line.split())[1])["rows"]
    expected = pw.extents({"FS0": "a", "FS2": "a", "FS1": "FS1", "phiD": 0.5}, 2)
    assert {row["coefficient"]: tuple(row["interval"]) for row in rows} == {k: x.interval for k, x in expected.items()}


@pytest.mark.parametrize(
    ("command", "a", "b"), [("inequalities", "a", "b"), ("extents", "a", "2"), ("bounds", "3", "2")]
)
def test_a_whole_potential_is_its_rows(capsys, command, a, b):
    field = ("--field", "S: real scalar")
    rows = run(capsys, command, f"|H|^4=-{a}", f"S^4={b}/4", *field)
    assert rows[0] == 0
    assert run(capsys, command, f"V = {a} |H|^4 - {b}/4 S^4", *field) == rows
    assert run(capsys, command, f"L = -{a} |H|^4 + {b}/4 S^4", *field) == rows
