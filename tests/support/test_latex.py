"""Exported tables compile with pdflatex and amsmath alone, and fit the page of an article."""

import re
import shutil
import subprocess

import pytest
from samples import two_doublets

import pwexplore as pw
from pwexplore.support.tex import sentence

TABLES = {
    "mixed bound": lambda: pw.bounds({"phiB": 1, "FT8": 2, "phiBox": 0.3, "uG_23": 1 + 2j, "qq1_1233": 1, "phi": 2}),
    "Greek names": lambda: pw.bounds(pw.contact("s12 s34", species="φ φ Ω_a ο' χ†")),
    "Greek indices and fields": lambda: pw.bounds(
        {pw.operator("Φ† Φ (ebar[α] γ[μa] e[ο]) (χbar γ[μa] χ) B[ς,ρ1] B[ς,ρ1]", "Φ: scalar; χ: left fermion"): 1},
        flavour="first",
    ),
    "large basis": lambda: pw.j_basis("0 0 0 0 0 0", 4),
    "floating-point waves": lambda: pw.j_basis("0 0 0 0 0", 4)[0].orthogonalize("eigen"),
    "region": lambda: pw.region("phiBox", "phiW", 2),
    "quartic gauge": lambda: pw.inequalities(pw.catalogue("aqgc")),
    "flavour": lambda: pw.inequalities(["LeHD", "phiBox", "phie"]),
    "two doublets": lambda: pw.inequalities(two_doublets()),
    "extents": lambda: pw.extents(["FS2", "H4D4.1", "phiBox", "(H† H)² B[mu,nu] B[mu,nu]"], 2),
    "atlas": lambda: pw.atlas("l e H W B"),
    "atlas with marks": lambda: pw.atlas("class 13"),
}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("name", TABLES)
def test_a_table_compiles_and_fits(name, tmp_path):
    table = TABLES[name]().export("latex")
    text = f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{table}\\end{{document}}"
    (tmp_path / "table.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "table.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    assert re.findall(r"Overfull .*", run.stdout) == []


def test_notes_in_a_notebook_set_their_units_and_keep_the_rest_as_text():
    shown = pw.extents(["FS0", "FS1"], 2).latex()
    assert r"\mathrm{TeV}^{-4}" in shown and r"\sqrt{s}" in shown and r"\wedge" not in shown
    assert sentence(r"\input{a} Lambda^(d-4) x^2") == (
        r"{\backslash}\text{input}{\{}\text{a}{\}}\ {\Lambda}^{d-4}\ \text{x}{\wedge}\text{2}"
    )
