"""Input that a program could take for something else: each gets its right value, or a message with the mend."""

import copy
import json
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import pwexplore as pw

FIT = Path(__file__).parents[1] / "docs" / "fit.yaml"


def test_points_are_read_by_label():
    check, right = pw.prior(["phiBox", "phiD"], "2 TeV"), 9 / np.pi**2
    series = pd.Series({"phiD": 6, "phiBox": 0})
    records = np.array([(6.0, 0.0)], dtype=[("phiD", float), ("phiBox", float)])
    for point in (series, pd.DataFrame([series]), records, [dict(series)], {"cHDD": Decimal(6)}):
        assert check.strength(point) == pytest.approx(right)
    assert check.strength({"phiBox": [0, 0], "phiD": [1, 2]}) == pytest.approx([0.0253, 0.1013], abs=1e-4)
    with pytest.raises(pw.InputError, match="not prepared for"):
        check(pd.Series({"phiD": 1, "phiW": 1}))


@pytest.mark.parametrize(
    ("read", "text", "mend"),
    [
        (pw.amplitude, "⟨12⟩2", r"\^2"),
        (pw.amplitude, "<12> [34]3", r"\^3"),
        (pw.amplitude, "(s12 + s13)2", r"\^2"),
        (pw.operator, "(Hbar[i] H[i])2", r"\^2"),
        (pw.operator, "(H† H)3", r"\^3"),
    ],
)
def test_a_flattened_superscript(read, text, mend):
    with pytest.raises(pw.InputError, match=mend):
        read(text)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("2×10−3", r"10\^-3"),
        ("1.5 · 10-12", r"10\^-12"),
        ("3×104", r"10\^4"),
        ("1/16pi^2", "ambiguous"),
        ("1/4π", "ambiguous"),
        ("1/2sqrt(2)", "ambiguous"),
        ("0.12 +- 0.03", "ambiguous"),
        ("0.12 ± 0.03", "ambiguous"),
        ("0.12(3)", "uncertainty"),
        ("0.1–0.3", "range"),
    ],
)
def test_an_ambiguous_coefficient(value, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds({"phiD": value})


@pytest.mark.parametrize(
    ("value", "right"),
    [("2×10⁻³", "1/500"), ("1/(16pi^2)", "1/(16*pi**2)"), ("1/16*pi^2", "pi**2/16"), ("2*10-3.5", "33/2")],
)
def test_their_plain_spellings_still_read(value, right):
    assert pw.bounds({"phiD": value}).coefficient == sp.sympify(right)


@pytest.mark.parametrize(
    ("text", "helicities"),
    [("+ 0 + 0 0 0", [1, 0, 1, 0, 0, 0]), ("- 1/2 0 0 + 1/2", [-0.5, 0, 0, 0.5]), ("- - 0 0", [-1, -1, 0, 0])],
)
def test_a_lone_sign_is_a_particle(text, helicities):
    derivatives = 1 if "/" in text else 0
    assert [float(each) for each in pw.j_basis(text, derivatives).helicities] == helicities


def test_coefficients_in_gev():
    silent, stated = pw.bounds({"FT0": 1e-12}), pw.bounds({"FT0": 1e-12}, unit="GeV")
    assert (silent.sqrt_s_max, stated.sqrt_s_max) == pytest.approx((1393, 1.393), rel=1e-3)
    assert 'unit="GeV"' in str(silent)
    assert "GeV^-4" in str(stated)
    assert "GeV" not in str(pw.bounds("FT0"))
    assert pw.prior(["FT0"], 1.393, unit="GeV").strength([1e-12]) == pytest.approx(1, rel=3e-3)
    assert pw.extents(["FT0"], 1.393, unit="GeV")["FT0"].alone == pytest.approx(1e-12, rel=2e-3)
    assert pw.region("FT0", "phiD", 1.393, unit="GeV").intercepts == pytest.approx(
        (1e-12, 8e-6 * np.pi / 1.393**2), rel=2e-3
    )
    assert pw.bounds(FIT, unit="GeV").sqrt_s_max == pw.bounds(FIT).sqrt_s_max


def test_the_result_says_that_a_conjugate_doubled_a_hermitian_part():
    fields = "P: scalar su2=2 hypercharge=1/2"
    mixed = pw.bounds(pw.operator("(H† H)² + (H† P)²", fields))
    apart = pw.bounds({pw.operator("(H† H)²"): 2, pw.operator("(H† P)²", fields): 1})
    assert mixed.strength() == pytest.approx(apart.strength())
    assert "doubles its Hermitian part" in str(mixed)


def document(basis, values, **more):
    return json.dumps({"eft": "SMEFT", "basis": basis, "scale": 1000, "values": values} | more).encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document("Warsaw up", {"phi": {"Re": 1e-6, "Im": 1e-6}}), "must be real"),
        (document("Warsaw up", {"phi": 1e-6}, scale=None), "no scale"),
        *((document(basis, {}), "has no translation") for basis in ("Warsaw mass", "SMEFTsim_top", "SMEFTsim_MFV")),
        (b"# model\nBLOCK SMEFT\n 1 1.0e-1 # cG\n", "no scale"),
        (b"import model SMEFTatNLO\ngenerate p p > t t~\n", "MadGraph"),
        (document("Warsaw", {"phiDD": 1e-6}), "phiD"),
    ],
)
def test_a_file_that_cannot_be_used_names_its_cause(content, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.read_wcxf(content)


def test_a_basis_in_any_case_and_an_unknown_name_at_zero():
    for basis in ("WARSAW", "warsaw UP"):
        assert pw.read_wcxf(document(basis, {"phiD": 1e-6, "nonsense": 0})) == {"phiD": 1}


@pytest.mark.parametrize("energy", ["13 TeV", "13000GeV", Decimal(13), Fraction(26, 2), sp.Integer(13), sp.sqrt(169)])
def test_energies_and_numbers_of_any_type(energy):
    result = pw.bounds(pd.Series({"phiD": Fraction(1, 2), "phi": Decimal("0.5")}))
    assert json.loads(result.export("json", sqrt_s=energy))["strength"] == pytest.approx(result.strength(13))
    assert pw.region("phiD", "phiW", energy).sqrt_s == pw.extents(["phiD"], energy).sqrt_s == 13
    assert pw.explorer("region", energy=energy).result.sqrt_s == 13


def test_round_off_and_floats_that_stand_for_fractions():
    assert pw.field("X", "scalar", su3=3, hypercharge=-1 / 3).hypercharge == sp.Rational(-1, 3)
    assert pw.bounds({"phiD": 1 + 1e-17j}).coefficient == 1
    assert pw.bounds(str(FIT)).sqrt_s_max == pw.bounds(pw.read_wcxf(FIT)).sqrt_s_max


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("s^2_{12}", "s12^2"),
        ("Spab[1,2,3]", "<12>[23]"),
        ("SpinorAngleBracket[1,2]", "<12>"),
        (r"\langle 1|p_2p_3|4\rangle", "<12>[23]<34>"),
        ("<14>[45],", "<14>[45]"),
        (r"s_{12}\,.", "s12"),
    ],
)
def test_amplitudes_from_papers_and_packages(text, plain):
    assert pw.amplitude(text) == pw.amplitude(plain)


RESULTS = {
    "amplitude": lambda: pw.amplitude("<12>[34]/sqrt(2)"),
    "y_basis": lambda: pw.y_basis("0 0 0 0", 2),
    "j_basis": lambda: pw.j_basis("0 0 0 0 0", 4).orthogonalize("eigen"),
    "phase_space": lambda: pw.phase_space(3),
    "operator": lambda: pw.operator("(H† H)² B[mu,nu] B[mu,nu]"),
    "contact": lambda: pw.contact("s12", 4),
    "catalogue": lambda: pw.catalogue("dipole"),
    "bounds": lambda: pw.bounds({"phiB": 1, "FT8": 2, "phiBox": 1, "phiW": 1, "FM2": 3}),
    "wave": lambda: pw.bounds("phi", states="all").waves[0],
    "table": lambda: pw.bounds("LeHD_11").tables[0],
    "prior": lambda: pw.prior(["phiD"], 2),
    "region": lambda: pw.region("phiD", "phiW", 2),
    "inequalities": lambda: pw.inequalities(["LeHD", "phiD"]),
    "extents": lambda: pw.extents(["phiD", "phiBox"], 2),
    "projection": lambda: pw.extents(["phiD", "phiBox", "phiW"], 2).projection("phiD", "phiW"),
    "atlas": lambda: pw.atlas("H8"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_pickles_and_copies_before_and_after_printing(name):
    result = RESULTS[name]()
    early, text = pickle.dumps(result), str(result)
    assert result._repr_latex_().startswith("$")
    assert str(pickle.loads(early)) == str(pickle.loads(pickle.dumps(result))) == str(copy.deepcopy(result)) == text
