"""Operators as papers print them have the amplitude of their explicit spelling, or are refused with each reading."""

from pathlib import Path

import pytest

import pwexplore as pw
from pwexplore.operators.operator import vertex_of
from pwexplore.operators.vertex import conjugate

FIELDS = r"""
    Φ1: complex scalar su2=2 Y=1/2
    \Phi_2: complex scalar su2=2 Y=1/2
    P: scalar su2=2 Y=1/2
    R: scalar su2=2 su3=3 Y=7/6
    S: real scalar
    Z: complex scalar
    X: real scalar su2=3
    Δ: complex scalar su2=3 Y=1
    F: real scalar su2=5
    O: real scalar su3=8
    N: right-handed fermion
    χ: left fermion
"""
LINES = Path(__file__).with_name("papers.tsv").read_text(encoding="utf-8").splitlines()
SPELLINGS = [line.split("\t") for line in LINES if not line.startswith("#")]


def vertex(text):
    operator = pw.operator(text, FIELDS)
    return vertex_of(operator[(1, 2, 3, 1)[: len(operator.shape)]] if operator.shape else operator)


def readings(text):
    with pytest.raises(pw.InputError, match="ambiguous") as refusal:
        pw.operator(text, FIELDS)
    return [line.strip() for line in str(refusal.value).splitlines() if line.startswith(" ")]


@pytest.mark.parametrize(("printed", "explicit"), SPELLINGS)
def test_a_printed_operator_is_its_explicit_spelling(printed, explicit):
    assert vertex(printed) == vertex(explicit) != {}
    assert pw.operator(printed, FIELDS).latex().isascii()


@pytest.mark.parametrize("text", ["|H|^2 □ |H|^4", "|H† D P|^2 F^2", "i (Z† <->D_mu Z^3)(Nbar γμ N)", "(∂S)^4"])
def test_how_a_text_was_read_can_be_pasted(text):
    assert vertex(str(pw.operator(text, FIELDS)).partition("Read as ")[2] or text) == vertex(text)


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("(H† D[mu] H)* (H† D[mu] H)", ["(H† D[mu] H)^2", "phiD"]),
        ("(H†DμH)∗(H†DμH)", ["(H† D[mu] H)^2", "phiD"]),
        ("(Z* Z)^2", ["Z^4", "(Zbar Z)^2"]),
        ("(Z*Z)^2", ["Z^4", "(Zbar Z)^2"]),
        ("Z^2* Z^2", ["Z^4", "(Zbar Z)^2"]),
        ("(H† P)* (H† P)", ["(H† P)^2", "(P† H)(H† P)"]),
        ("D[mu] Z* D[mu] Z S^2", ["(D[mu] Z)^2 S^2", "|D[mu] Z|^2 S^2"]),
        ("(ebar[1] γμ e[2])* (ebar[1] γμ e[2])", ["(ebar[1] γμ e[2])^2", "(ebar[2] γμ e[1]) (ebar[1] γμ e[2])"]),
        ("(H† H) □ (H† H)^2", ["(H† H) □(H† H) □(H† H)", "(H† H) □((H† H) (H† H))"]),
        ("(H† H) D^2 (H† H)^2", ["(H† H) □(H† H) □(H† H)", "(H† H) □((H† H) (H† H))"]),
        ("H† Δ† Δ H", ["(H† H)(Δ† Δ)", "1/2 Δ†[A] Δ[J] (H† tau[A] tau[J] H)"]),
        ("H† (Δ Δ†) H", ["(H† H)(Δ† Δ)", "1/2 Δ[A] Δ†[J] (H† tau[A] tau[J] H)"]),
        ("H† X^2 H", ["(H† H) X^2", "(H† H) X^2/2"]),
        ("H† X H S", ["S X[A] (H† tau[A] H)/sqrt(2)"]),
        ("H† P† H P", ["(H† P)(P† H)", "(H† H)(P† P)"]),
        ("H† (P P†) H", ["(H† H)(P† P)", "(H† P)(P† H)"]),
        (
            "(qbar[i,1] γμ q[j,2]) (qbar[j,3] γμ q[i,3])",
            [
                "(qbar[i,a,1] γμ q[j,a,2]) (qbar[j,b,3] γμ q[i,b,3])",
                "(qbar[i,a,1] γμ q[i,b,2]) (qbar[j,b,3] γμ q[j,a,3])",
                "(qbar[i,a,1] γμ q[j,b,2]) (qbar[j,b,3] γμ q[i,a,3])",
            ],
        ),
        (
            r"(D_\mu H^\dagger D_\nu H) B^\mu_\rho B^{\nu\rho}",
            ["(D[mu] H† D[nu] H) B[mu,rho] B[nu,rho]", "(D[mu] H† D[nu] H) B[rho,mu] B[nu,rho]"],
        ),
    ],
)
def test_each_reading_is_offered_ready_to_paste(text, meanings):
    offered = list(map(vertex, readings(text)))
    assert len(offered) == len(meanings) and all(vertex(each) in offered for each in meanings)


def test_the_readings_have_the_reference_values():
    product, conjugated = (pw.bounds(each).sqrt_s_max for each in readings("(H† D[mu] H)* (H† D[mu] H)"))
    assert (product, conjugated) == pytest.approx((4.093, 5.013), abs=1e-3)
    limits = [pw.extents([pw.operator(each, FIELDS)], 1) for each in readings("H† Δ† Δ H")]
    assert [next(iter(each.values())).alone for each in limits] == pytest.approx([10.26, 16.755], abs=1e-2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("|H|^3 S", "must be even"),
        ("|H| S^3", "even power"),
        ("|H|2 S^2", "even power"),
        ("|H P†|^2", "ambiguous"),
        ("|H† X|^2", "ambiguous"),
        ("(H P†)^2 (H† P)^2 H^2", "ambiguous"),
        ("X^3 S", "ambiguous"),
        ("(D_mu X)^4", "4 times"),
        ("B_{mu nu}^4", "4 times"),
        ("(∂S ∂Z)^2", "needs its index"),
        ("(ebar[p] gamma[mu] e[r])^2", "may be summed"),
        ("(lbar e H)† (H† H)", "flavours"),
        ("e[1]† gamma[mu] e[1] (H† D[mu] H)", "Write ebar"),
        ("1 2 (H† H)^2", "side by side"),
        ("(Φ1† Φ1)2", "superscript"),
        (r"(\bar e^1 \gamma_\mu e^1)(\bar N \gamma^\mu N)", "superscript digit"),
        (r"(\bar e_\tau \gamma_\nu e_\tau)(\bar N \gamma^\nu N)", "generation as a digit"),
        (r"(\bar N \gamma_\mu \gamma_5 N)^2", "one chirality"),
        ("S^2^3", "Two powers"),
        ("√2π S^4", "ambiguous"),
        (r"(\bar e^c \gamma_\mu e^c)(\bar N \gamma^\mu N)", "charge conjugate"),
        (r"(\bar l_i \gamma_\mu l_i)(\bar N \gamma^\mu N)", "ambiguous"),
        (r"(\bar e_L \gamma_\mu e_L)(\bar N \gamma^\mu N)", "right fermion"),
        (r"\mathrm{Tr}(\Delta^\dagger \Delta) |H|^2", "trace"),
        (r"X^T X |H|^2", "transpose"),
        (r"(\varphi^\dagger \varphi)^3", "Write H for the Higgs"),
        (r"\hat{W}_{\mu\nu} W^{\mu\nu} S^2", "TeX command"),
        (r"H^\dagger \tau^{I*} H X^I S", "conjugates no field"),
        (r"(H^\dagger H)_i S^2", "belongs on one field"),
        (r"H^+ H S^2", "a charge or a conjugate"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.operator(text, FIELDS)


@pytest.mark.parametrize("name", ["eW_12", "phiud_12", "lequ3_1231", "duql_1231", "llphiphi_11", "LeHD_12", "LHB_12"])
def test_a_dagger_on_fermion_lines_is_the_conjugate_of_the_vertex(name):
    named = pw.operator(name)
    daggered = pw.operator(f"({named.text.removesuffix('+ h.c.')})†")[named.flavours]
    assert vertex_of(daggered) == conjugate(vertex_of(named))


def test_an_anti_hermitian_text_with_its_conjugate_takes_an_imaginary_coefficient():
    current = "(H† <->D[mu] H) (ebar[1] gamma[mu] e[1]) + h.c."
    assert pw.bounds({current: "i/2"}).strength(2) == pytest.approx(pw.bounds("phie_11").strength(2))
    assert "only the imaginary part" in str(pw.inequalities({current: "z"}))
    with pytest.raises(pw.InputError, match="imaginary one"):
        pw.bounds({current: 1})


@pytest.mark.parametrize(
    "text",
    [
        "Φ1: complex scalar su3=3bar Y=-1/3 flavors=2",
        r"\Phi_{1}: Complex Scalar, SU(3)=\bar{3}, Y = -\frac{1}{3}, generations=2",
        "Φ₁: su3=3* scalar\n  hypercharge=−1/3 flavours = 2",
    ],
)
def test_declarations(text):
    made = pw.field("Φ_1", "complex scalar", su3="3bar", Y="-1/3", flavors=2)
    assert made == pw.field("Φ1", su3=-3, hypercharge=-1 / 3, flavours=2)
    for between in (";", "\n", "\r\n", ", "):
        assert pw.operator("S^4", text + between + "S: real scalar").fields == (made, pw.field("S", "real scalar"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("S: scalar su2=2 su2=3", "twice"), ("S: scalar Y=1 hypercharge=1", "twice"), ("S: Dirac fermion", "two fields")],
)
def test_no_part_of_a_declaration_is_dropped(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.operator("S^4", text)


@pytest.mark.parametrize(
    "numbers", ["(3bar,2,-1/6)", r"(\bar{3}, 2)_{-1/6}", r"~ (3*, 2, -\frac{1}{6})", "(-3,2)_-1/6"]
)
def test_a_field_with_its_quantum_numbers_in_brackets(numbers):
    assert pw.operator("|X|^4", f"X: scalar {numbers}").fields == (pw.field("X", su3=-3, su2=2, Y="-1/6"),)
    with pytest.raises(pw.InputError, match="twice"):
        pw.operator("|X|^4", f"X: scalar {numbers} Y=1")
