import numpy as np
import pytest
import sympy as sp
from samples import formula

import pwexplore as pw

CURRENT = "I (Hbar[i] D[mu](H[i]) - D[mu](Hbar[i]) H[i])"
S, N, X = pw.field("S", "real scalar"), pw.field("N", "right fermion"), pw.field("X", "vector")


def amplitudes(text, fields=()):
    return pw.operator(text, fields).amplitudes


@pytest.mark.parametrize(
    ("left", "right"),
    [
        # Fierz
        ("(ebar[1] gamma[mu] e[2]) (ebar[3] gamma[mu] e[1])", "(ebar[1] gamma[mu] e[1]) (ebar[3] gamma[mu] e[2])"),
        ("(lbar[i,1] gamma[mu] l[i,2]) (ebar[3] gamma[mu] e[1])", "-2 (lbar[i,1] e[1]) (ebar[3] l[i,2])"),
        (
            "(lbar[j,1] sigma[mu,nu] e[1]) eps[j,k] (qbar[k,a,1] sigma[mu,nu] u[a,1])",
            "eps[j,k] (-4 (lbar[j,1] e[1]) (qbar[k,a,1] u[a,1]) - 8 (lbar[j,1] u[a,1]) (qbar[k,a,1] e[1]))",
        ),
        # Completeness of the generators, and Schouten
        ("(Hbar[i] tau[A,i,j] H[j])^2", "(Hbar[i] H[i])^2"),
        (
            "(ubar[a,1] gamma[mu] u[b,1]) T[A,a,b] (dbar[c,1] gamma[mu] d[g,1]) T[A,c,g]",
            "(ubar[a,1] gamma[mu] u[b,1]) (dbar[b,1] gamma[mu] d[a,1])/2"
            " - (ubar[a,1] gamma[mu] u[a,1]) (dbar[c,1] gamma[mu] d[c,1])/6",
        ),
        (
            "eps[i,j] eps[m,n] (l[i,1] C l[m,2]) H[j] H[n]",
            "(eps[i,m] eps[j,n] - eps[i,n] eps[j,m]) (l[i,1] C l[m,2]) H[j] H[n]",
        ),
        (
            "I f[A,J,K] T[K,a,b] (ubar[a,1] gamma[mu] u[b,1]) G[A,nu,rho] D[mu](G[J,nu,rho])",
            "(T[A,a,c] T[J,c,b] - T[J,a,c] T[A,c,b]) (ubar[a,1] gamma[mu] u[b,1]) G[A,nu,rho] D[mu](G[J,nu,rho])",
        ),
        (
            "2 I eps[A,J,K] tau[K,i,j] Hbar[i] H[j] W[A,mu,nu] W[J,nu,rho] B[rho,mu]",
            "(tau[A,i,k] tau[J,k,j] - tau[J,i,k] tau[A,k,j]) Hbar[i] H[j] W[A,mu,nu] W[J,nu,rho] B[rho,mu]",
        ),
        # Integration by parts
        ("(Hbar[i] H[i]) D[mu](D[mu](Hbar[j] H[j]))", "-D[mu](Hbar[i] H[i]) D[mu](Hbar[j] H[j])"),
        # Charge conjugation, and the dual
        (f"{CURRENT} (ebar[1] gamma[mu] e[2])", f"-{CURRENT} (e[2] C gamma[mu] C ebar[1])"),
        ("(Hbar[i] H[i]) Btilde[mu,nu] Btilde[mu,nu]", "-(Hbar[i] H[i]) B[mu,nu] B[mu,nu]"),
        ("(Hbar[i] H[i]) Btilde[mu,nu] B[mu,nu]", "1/2 (Hbar[i] H[i]) eps[mu,nu,al,be] B[al,be] B[mu,nu]"),
        # A summed flavour
        (
            f"{CURRENT} delta[p,r] (ebar[p] gamma[nu] e[r]) delta[mu,nu]",
            f"{CURRENT} (ebar[1] gamma[mu] e[1] + ebar[2] gamma[mu] e[2] + ebar[3] gamma[mu] e[3])",
        ),
    ],
)
def test_equal_operators_have_equal_amplitudes(left, right):
    def free_of_i(text):
        return amplitudes(f"(1 + 2 I) ({text})")

    assert free_of_i(left) == free_of_i(right) != {}


def test_the_sign_of_the_dual_against_explicit_gamma_matrices():
    pauli = [np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])]
    gamma = [np.block([[0 * each, each], [each * (-1 if k else 1), 0 * each]]) for k, each in enumerate(pauli)]
    right = (np.eye(4) + 1j * gamma[0] @ gamma[1] @ gamma[2] @ gamma[3]) / 2
    # The dual of sigma has the lower 01 component eps_0123 sigma^23, and sigma_01 = -sigma^01.
    dual, plain = 1j * gamma[2] @ gamma[3] @ right, -1j * gamma[0] @ gamma[1] @ right
    ratio = complex(np.round(dual[2, 3] / plain[2, 3]))
    dipole = "(lbar[i,1] sigma[mu,nu] e[1]) H[i] B{}[mu,nu]"
    assert amplitudes(dipole.format("tilde")) == {k: ratio * v for k, v in amplitudes(dipole.format("")).items()}


@pytest.mark.parametrize(
    ("text", "mirror"),
    [
        ("(Hbar[k] H[k]) (lbar[i,1] e[2]) H[i]", "(Hbar[k] H[k]) (ebar[2] l[i,1]) Hbar[i]"),
        ("(lbar[i,1] sigma[mu,nu] e[2]) H[i] B[mu,nu]", "(ebar[2] sigma[mu,nu] l[i,1]) Hbar[i] B[mu,nu]"),
        ("(lbar[j,1] e[2]) (dbar[a,3] q[j,a,1])", "(ebar[2] l[j,1]) (qbar[j,a,1] d[a,3])"),
        (
            "eps[i,j] eps[m,n] (l[i,1] C gamma[mu] e[2]) H[j] H[m] D[mu](H[n])",
            "eps[i,j] eps[m,n] (ebar[2] gamma[mu] C lbar[i,1]) Hbar[j] Hbar[m] D[mu](Hbar[n])",
        ),
    ],
)
def test_the_conjugate_is_the_one_written_by_hand(text, mirror):
    assert pw.operator(f"I {text} - I {mirror}").hermitian
    with pytest.raises(pw.InputError, match="anti-Hermitian"):
        pw.operator(f"{text} - {mirror}")


@pytest.mark.parametrize(
    ("text", "fields", "strength"),
    [
        ("S S S S S", [S], "75*s/(128*pi**4)"),
        ("(D[mu](S) D[mu](S))^2", "S: real scalar", "25*s**4/(576*pi**2)"),
        ("S^4/24", S, "1/(256*pi**2)"),
        # These copy Standard Model operators with one field exchanged.
        ("(Hbar[i] H[i]) X[mu,nu] X[mu,nu]", X, "s**2/(8*pi**2)"),
        ("(Nbar gamma[mu] N) (Nbar gamma[mu] N)", N, "s**2/(4*pi**2)"),
        ("(Pbar[i] P[i])^3", "P: scalar su2=2 hypercharge=1/2", "9*s**2/(2048*pi**6)"),
    ],
)
def test_fields_of_ones_own(text, fields, strength):
    assert pw.bounds({pw.operator(text, fields): 1}).waves[0].strength == formula(strength)


def test_free_flavours_are_numbered_as_they_first_appear():
    op = pw.operator("(Hbar[k] H[k]) (lbar[i,r] e[p]) H[i] + h.c.")
    assert op.shape == (3, 3)
    assert op[1, 2].amplitudes == amplitudes("(Hbar[k] H[k]) (lbar[i,1] e[2]) H[i]")
    with pytest.raises(pw.InputError, match="run from 1 to 3"):
        op[0, 1]


def test_an_operator_shows_its_amplitude():
    shown = pw.operator("LeHD_12")._repr_latex_()
    assert r"\epsilon_{i_{1} i_{2}}\,\epsilon_{i_{3} i_{4}}" in shown
    assert r"\langle 14\rangle[45]" in shown
    assert amplitudes("(Hbar[i] H[i])^2")["H[1]", "H[1]", "Hbar[1]", "Hbar[1]"] == sp.Integer(4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(Hbar[i] H[i]) eps[j,k] H[j] H[k]", "hypercharges"),
        ("H[i] H[i] Hbar[j] Hbar[j]", r"not gauge invariant under SU\(2\)"),
        ("(ubar[a,p] gamma[mu] u[b,r]) (dbar[a,s] gamma[mu] d[b,t])", r"not gauge invariant under SU\(3\)"),
        ("(Hbar[i] H[j]) (Hbar[k] H[k])", "index i is dangling"),
        ("(Hbar[i] D[mu](H[i])) (Hbar[k] H[k])", "not Lorentz invariant"),
        ("(Hbar[i] H[i]) (Hbar[i] H[i])", "stands 4 times"),
        ("(Hbar[i] H[i]) (ebar[p] e[r])", "wrong chirality"),
        ("(Hbar[k] H[k]) (lbar[i,p] gamma[mu] e[r]) D[mu](H[i])", "wrong chirality"),
        ("eps[i,j] eps[m,n] (l[i,p] l[m,r]) H[j] H[n]", r"Write \(l\[i,p\] C l\[m,r\]\)"),
        ("(Hbar[k] H[k]) lbar[i,p] Hbar[j] eps[i,j]", "no partner"),
        ("(Hbar[i] H[i]) (Hbar[j] D[mu](D[mu](H[j])))", "vanishes on shell"),
        ("D[mu]((Hbar[i] H[i]) (ebar[p] gamma[mu] e[r]))", "vanishes on shell"),
        (f"(Hbar[k] H[k]) {CURRENT[2:]} (ebar[p] gamma[mu] e[r])", "anti-Hermitian.*factor I"),
        ("(Hbar[i] H[i])^2 + (Hbar[i] H[i])^3", "different mass dimensions"),
        ("(Hbar[i] H[i]) (lbr[j,p] e[r]) H[j]", "Did you mean lbar"),
        ("(Hbar[i] H[i]) (lbar[j,a,p] e[r]) H[j]", r"takes \[isospin, flavour\]"),
        ("(Hbar[i] H[i]) B[i,nu] B[i,nu]", "joins"),
        ("W[A,mu,nu] W[A,mu,nu]", "at least four"),
        ("(Hbar[i] H[i]", "position 14"),
    ],
)
def test_bad_operators(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.operator(text)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ("H: scalar", "already"),
        ("S: real scalar su2=2", "own conjugate"),
        ("S scalar", "Write it as"),
        ("<b>: scalar", "name"),
    ],
)
def test_bad_fields(fields, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.operator("S^4", fields)
