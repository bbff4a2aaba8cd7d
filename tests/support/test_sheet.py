import csv
import io
import json

import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.support.sheet import Sheet

HOSTILE = ["=1+1", "+SUM(A1)", "-2", "@x", r"\input{x} $ & % _", '"] <b>']
SHEET = Sheet({"text": "T"}, [[each] for each in HOSTILE])


def test_text_stays_text_in_a_spreadsheet():
    cells = [row[0] for row in csv.reader(io.StringIO(SHEET.export("csv")))][1:]
    assert cells == ["'" + each for each in HOSTILE[:4]] + HOSTILE[4:]


def test_text_stays_text_in_latex_json_and_mathematica():
    assert r"{\backslash}\text{input}{\{}\text{x}{\}}\text{ }{\$}\text{ }{\&}" in SHEET.export("latex")
    assert [row["text"] for row in json.loads(SHEET.export("json"))["rows"]] == HOSTILE
    assert r'{"\"] <b>"}' in SHEET.export("mathematica")


def test_mathematica_has_the_papers_brackets_and_its_own_powers_of_ten():
    assert "{0, ab[1,4]*sb[4,5], {(1/3072)*s^3/Pi^3}}" in pw.j_basis("-1/2 0 0 0 1/2", 1, (2, 3)).export("mathematica")
    assert "1.5*^-20" in Sheet({"x": "x"}, [[sp.Float(1.5e-20) * pw.s]]).export("mathematica")


def test_an_unknown_format():
    with pytest.raises(pw.InputError, match="Use text, latex"):
        SHEET.export("xls")
