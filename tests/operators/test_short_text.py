"""Operators as papers print them, against their explicit spellings."""

import pytest
from samples import formula

import pwexplore as pw


@pytest.mark.parametrize(
    ("short", "explicit"),
    [
        ("(H† H)²", "(Hbar[i] H[i])^2"),
        ("(H† H)³/3!", "1/6 (Hbar[i] H[i])^3"),
        ("(H† tau[A] H) W[A,mu,nu] B[mu,nu]", "phiWB"),
        ("(qbar[3] sigma[mu,nu] T[A] u[3]) Htilde G[A,mu,nu]", "uG_33"),
        ("(lbar[1] e[2] H)(H† H)", "ephi_12"),
        ("(H† H) □(H† H)", "phiBox"),
        ("(H^dagger H)^3", "phi"),
        (r"[(D_\mu H)^\dagger D_\nu H]\times[(D^\mu H)^\dagger D^\nu H]", "FS0"),
        (r"(iH^\dagger \overleftrightarrow{D}_\mu H)(\bar{e}_{\mathrm{R}1} \gamma^\mu e_\mathrm{R1})", "phie_11"),
        ("i (H† <->D[mu] H) (ebar[1] gamma[mu] e[1])", "phie_11"),
        ("i (H† <->D[I,mu] H) (lbar[1] tau[I] gamma[mu] l[1])", "phil3_11"),
        ("(qbar[1] gamma[mu] T[A] q[2]) (ubar[3] gamma[mu] T[A] u[3])", "qu8_1233"),
        ("(D[mu,nu](H†) H) (H† D[mu,nu](H))", "(D[mu](D[nu](Hbar[i])) H[i]) (Hbar[j] D[mu](D[nu](H[j])))"),
        (
            "(lbar[1] D[(mu,nu)](e[1]) H) (D[mu](H†) D[nu](H))",
            "(lbar[i,1] D[mu](D[nu](e[1])) H[i]) (D[mu](Hbar[j]) D[nu](H[j]))",
        ),
    ],
)
def test_short_text_is_its_explicit_spelling(short, explicit):
    assert pw.operator(short).amplitudes == pw.operator(explicit).amplitudes


def test_the_reading_is_shown():
    assert "Read as Hbar[i] H[i] Hbar[j] H[j]" in str(pw.operator("H† H H† H"))
    assert "was read as (Hbar[i] H[i])^2" in str(pw.bounds("(H† H)²"))


def test_the_symmetric_colour_tensor_is_that_of_the_generators():
    """d^ABC = 2 tr({T^A, T^B} T^C), so on a symmetric product it is 4 tr(T^A T^B T^C)."""
    fields = "X: real scalar su3=8; S: real scalar"
    traced = pw.operator("4 T[A,a,b] T[B,b,c] T[J,c,a] X[A] X[B] X[J] S", fields)
    assert pw.operator("d[A,B,J] X[A] X[B] X[J] S", fields).amplitudes == traced.amplitudes


@pytest.mark.parametrize(
    "text", ["H† H† H H", "(qbar[1] gamma[mu] u[1]) (H† H) D[mu](H† H)", "(H† H) (l[1] C l[1]) H H"]
)
def test_a_contraction_in_doubt_is_refused(text):
    with pytest.raises(pw.InputError, match=r"\[[a-z]"):
        pw.operator(text)


@pytest.mark.parametrize(("name", "text"), [("Dlr", "Dlr^4"), ("Q", "Q^4"), ("i", "i^4"), ("Box", "Box^4")])
def test_a_declared_field_wins_over_a_word(name, text):
    declared = pw.field(name, "real scalar")
    assert pw.bounds(pw.operator(text, [declared])).waves[0].strength == formula("9/(4*pi**2)")


@pytest.mark.parametrize(
    ("text", "field", "strength"),
    [
        ("(Xbar[i,j,k] X[i,j,k])^2", "X: scalar su2=4 hypercharge=3/2", "25/(16*pi**2)"),
        ("X[i,j,k] Hbar[i] Hbar[j] Hbar[k] + h.c.", "X: scalar su2=4 hypercharge=3/2", "3/(8*pi**2)"),
        ("Xbar[a,b] X[b,c] Xbar[c,g] X[g,a]", "X: scalar su3=6", "1/pi**2"),
        # A singlet of n complex components has the eigenvalue 2 (n + 1), and of n real ones 4 (n + 2).
        ("(X† X)²", "X: scalar su2=9", "(20/(8*pi))**2"),
        ("(X† X)²", "X: scalar su3=-6", "(14/(8*pi))**2"),
        ("(X† X)²", "X: real scalar su2=5", "(28/(8*pi))**2"),
    ],
)
def test_larger_multiplets(text, field, strength):
    assert pw.bounds(pw.operator(text, field)).waves[0].strength == formula(strength)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"|H|^2 \bar{Q}_L H d_R", "'Q' is unknown. The fields are H, l, e, q"),
        (r"(\bar t_R \gamma_\mu t_R)^2", "'t' is unknown. The fields"),
        ("(Hdag H)^3", "'Hdag' is unknown"),
        ("(H^+ H)^3", "a charge or a conjugate"),
        ("(H†1 H)^3", "H_1†"),
        ("H^0 |H|^4", "no charge"),
        ("(H† H)^3 (12)", "equation's number"),
        ("Re (H† H)^3", "real part"),
        ("(H† H)^3 + h.c. + |H|^6", "Close it in parentheses"),
    ],
)
def test_a_refusal_names_the_word_at_fault(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.operator(text)
