"""A pasted Lagrangian becomes the rows that one would type."""

import pytest
import sympy as sp
from samples import two_doublets

import pwexplore as pw
from pwexplore.coefficients.models.pasted import is_lagrangian, split_lagrangian
from pwexplore.coefficients.models.symbolic_text import read_value

FIELDS = "P: scalar su2=2 Y=1/2; S: real scalar; N: right fermion"
TEX = r"""\begin{align}
V(\Phi_1, \Phi_2) = & \frac{\lambda_1}{2} \left(\Phi_1^\dagger \Phi_1\right)^2 + \frac12 \lambda_2 |\Phi_2|^4 \\
  & + \lambda_3 (\Phi_1^\dagger \Phi_1)(\Phi_2^\dagger \Phi_2) + \lambda_4 |\Phi_1^\dagger \Phi_2|^2 \nonumber \\
  & + \left\{ \frac{1}{2} \lambda_5 (\Phi_1^\dagger \Phi_2)^2
    + \big[\lambda_6 (\Phi_1^\dagger \Phi_1) + \lambda_7 (\Phi_2^\dagger \Phi_2)\big] \Phi_1^\dagger \Phi_2
    + {\rm h.c.} \right\} \,, \label{eq:V}
\end{align}"""


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (
            "l1/2 (H† H)^2 + l3 (H† H)(P† P) + (l5/2 (H† P)^2 + h.c.)",
            [("l1/2", "(H† H)^2"), ("l3", "(H† H) (P† P)"), ("l5/2", "(H† P)^2 + h.c.")],
        ),
        ("-λ/4! S^4 - 0.13 |H|^4 + S^2 H† H", [("-λ/24", "S^4"), ("-0.13", "|H|^4"), ("1", "S^2 H† H")]),
        ("-(a S^4 - 2 (b S^2 + c |H|^2) |P|^2)", [("-a", "S^4"), ("2*b", "S^2 |P|^2"), ("2*c", "|H|^2 |P|^2")]),
        ("l5/2 ((H† P)^2 + h.c.)", [("l5/2", "((H† P)^2 + h.c.)")]),
        ("a (H† P)^2 + b (H† H)(H† P) + h.c.", [("a", "(H† P)^2 + h.c."), ("b", "(H† H) (H† P) + h.c.")]),
        ("z/2 (H† P)^2 + z^*/2 (P† H)^2", [("z/2", "(H† P)^2 + h.c.")]),
        ("conj(z) (H† P)^2 + z (P† H)^2", [("conj(z)", "(H† P)^2 + h.c.")]),
        ("a (H† P)^2 + a (P† H)^2", [("a", "(H† P)^2 + (P† H)^2")]),
        ("i a (H† P)^2 - i a (P† H)^2", [("a", "i (((H† P)^2) - ((P† H)^2))")]),
        ("(a + b)*S**4 + lam_HS*S**2*(H†*H)", [("a + b", "S^4"), ("lam_HS", "S^2*(H†*H)")]),
        ("i c (H† <->D[mu] H)(Nbar γμ N)", [("c", "i ((H† <->D[mu] H) (Nbar γμ N))")]),
        (r"C_{H\Box} |H|^2 \Box |H|^2 + f_{T0} S^8", [("C_HBox", "|H|^2 □ |H|^2"), ("f_T0", "S^8")]),
        (r"\frac\lambda4 S^4 + \frac{a_1^{}}2 |H|^4 \tag{2}", [("λ/4", "S^4"), ("a_1/2", "|H|^4")]),
        (r"\displaystyle\frac 1{4!} \lambda_{\text{\tiny S}} S^4", [("λ_S/24", "S^4")]),
        ("C (N C N) S^2 + h.c.", [("C", "(N C N) S^2 + h.c.")]),
        (r"\frac{\delta_2}{2} |H|^2 S^2 + 2×10⁻³ S^4", [("δ_2/2", "|H|^2 S^2"), ("1/500", "S^4")]),
    ],
)
def test_rows(text, rows):
    pasted = split_lagrangian(text, FIELDS)
    assert (list(pasted.rows), pasted.kind) == (rows, None)
    assert is_lagrangian(text, FIELDS) or text.startswith("C ")


@pytest.mark.parametrize(
    ("head", "kind"),
    [
        ("L =", "L"),
        ("V=", "V"),
        (r"V \equiv", "V"),
        (r"\mathcal{L}_{\rm eff} \supset", "L"),
        ("−ℒ ⊃", "V"),
        ("ΔV(S) =", "V"),
    ],
)
def test_the_kind(head, kind):
    pasted = split_lagrangian(f"{head} a S^4 - 0.5 |H|^4", FIELDS)
    assert pasted.kind == kind
    assert [row.value for row in pasted.rows_of(kind)] == (["a", "-0.5"] if kind == "L" else ["-a", "0.5"])


def test_a_potential_from_a_tex_source_gives_the_bound_of_the_typed_one():
    fields = "Φ1: scalar su2=2 Y=1/2\nΦ2: scalar su2=2 Y=1/2"
    rows = split_lagrangian(TEX, fields).rows_of("V")
    point = dict(zip(sp.symbols("λ_1:8"), [1, 2, -3, sp.S.Half, 1 + 2 * sp.I, 0, 0], strict=True))
    pasted = {pw.operator(row.operator, fields): read_value(row.value).subs(point) for row in rows}
    typed = two_doublets(*list(point.values())[:5])
    assert [row.value for row in rows[-2:]] == ["-λ_6", "-λ_7"]
    assert pw.bounds(pasted).strength() == pytest.approx(pw.bounds(typed).strength())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("m^2 H† H + a S^4", "the mass term"),
        (r"|D_\mu H|^2 - \frac14 B_{\mu\nu} B^{\mu\nu} - a |H|^4", "kinetic term .* or the kinetic term"),
        (r"i \bar N \slashed{D} N + a S^4", "kinetic term"),
        ("t S + a S^4", "linear term"),
        ("λS^4", "holds no field"),
        ("a (H† H)^2 + b (H† P)^2 + h.c.", "reach"),
        ("-[a (H† H)^2 + b (H† P)^2 + h.c.]", "reach"),
        ("a (H† P)^2 + h.c. + b S^4", "h.c."),
        ("i (a (H† P)^2 + h.c.)", "move it inside"),
        ("a (H† P)^2 + b S^4", "not Hermitian"),
        ("z* (H† P)^2 + h.c.", "ambiguous"),
        ("S (H† H)^2 + b S^4", "is a field"),
        (r"\frac{d_2}{4} S^4", "is a field"),
        ("e/2 (H† H)^2", "is a field"),
        ("a (H† H)(Q† Q)", "Declare it"),
        ("a (H† H - v^2)^2", "multiply out"),
        ("L = c/Λ^2 |H|^6 - k/(2Λ^2) S^6", r"L = c \|H\|\^6 \+ \(-k/2\) S\^6"),
        ("g^2 S^4", "not linear"),
        ("a S^4 + …", "dots"),
        ("λ 2 |P|^4", "lost in pasting"),
        ("λ1 2 |H|^4", "lost in pasting"),
        ("λ |H|^2 S 2", "lost in pasting"),
        (r"V = λ S^4 \qquad (2.1)", "equation's number"),
        ("a Re[(H† P)^2]", r"\(O \+ h.c.\)/2"),
        ("S^4\nS^6", "no sign"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        split_lagrangian(text, FIELDS)


def test_both_reaches_of_a_closing_conjugate_can_be_pasted():
    with pytest.raises(pw.InputError) as refusal:
        split_lagrangian("a |H|^4 - b (H† P)^2 + h.c.", FIELDS)
    once, doubled = (split_lagrangian(line, FIELDS).rows for line in str(refusal.value).splitlines()[1:])
    assert once == (("a", "|H|^4"), ("-b", "(H† P)^2 + h.c."))
    assert doubled == (("a", "|H|^4 + h.c."), once[1])


def test_an_operator_is_no_lagrangian():
    assert not any(
        is_lagrangian(text, FIELDS) for text in ["phiD", "2 S^4 + |H|^4", "(H† H", "C_{HWB}", "(Q† Q)^2", ""]
    )


def test_a_field_that_is_glued_to_a_symbol_may_be_its_subscript():
    fields = "φ: real scalar"
    with pytest.raises(pw.InputError, match=r"λ_\{φ\}\n +λ φ"):
        split_lagrangian("V = λφ φ^4", fields)
    assert split_lagrangian("V = λφ^4 + κφ²|D_μH|²", fields).rows == (("λ", "φ^4"), ("κ", "φ^2 |D[mu](H)|^2"))


def test_a_factor_or_a_term_before_the_equals_sign_is_not_dropped():
    for head in ("V/2", "L - V", r"V \cdot 4", r"\mathcal{L}/g^2"):
        with pytest.raises(pw.InputError, match="Move it behind the ="):
            split_lagrangian(head + " = k |H|^4")
    for head in (r"\mathcal{L}_{\text{tree-level}}", r"L/\sqrt{-g}", "L(S, S*)"):
        assert split_lagrangian(head + " = k |H|^4").kind == "L"
