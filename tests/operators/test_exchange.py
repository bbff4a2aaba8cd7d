"""The amplitudes of exchange: against reference values, explicit Feynman rules, and field redefinitions."""

import json
from pathlib import Path

import numpy as np
import pytest
from feynman import PAULI, Theory, real_couplings, real_form

import pwexplore as pw
from pwexplore.operators.exchange import currents
from pwexplore.unitarity.exchange import elements

REFERENCE = json.loads((Path(__file__).parents[1] / "reference-exchange.json").read_text(encoding="utf-8"))


def bounds(terms, fields=(), **options):
    return pw.bounds({pw.operator(text, fields): value for text, value in terms.items()}, exchange=True, **options)


def by_twice_j(result, sqrt_s=1):
    found = {}
    for wave in result.waves:
        found[int(2 * wave.J)] = max(found.get(int(2 * wave.J), 0), wave.strength_at(sqrt_s))
    return found


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: " & ".join(row["coefficients"]))
def test_reference_values_and_hermiticity(row):
    result = bounds({text: complex(*value) for text, value in row["coefficients"].items()}, row["fields"])
    assert result.strength(row["sqrt_s"]) == pytest.approx(row["strength"], rel=1e-8)
    found = {str(j): x for j, x in by_twice_j(result, row["sqrt_s"]).items() if j <= 4}
    assert found == pytest.approx(row["by_twice_J"], rel=1e-8)

    t = {}
    for block in (sector.block for sector in result._sectors):
        matrix = sum(block.by_power().values())
        for (i, row_ket), (k, column_ket) in pairs(block):
            t[row_ket, column_ket] = matrix[i, k]
    assert max(abs(value - np.conj(t.get((b, a), 0))) for (a, b), value in t.items()) < 1e-14


def pairs(block):
    return ((row, column) for row in enumerate(block.rows.kets) for column in enumerate(block.columns.kets))


def test_majorana_fermions_with_complex_flavour_matrices_against_feynman_rules():
    first, second = np.array([[1, 0.5j], [0.5j, -0.3]]), np.array([[0.2j, 0.7], [0.7, 1 + 1j]])
    terms = {"-1/2 S (N[p] C N[r]) + h.c.": first, "-1/2 P (N[p] C N[r]) + h.c.": second}
    ours = by_twice_j(bounds(terms, "N: left fermion flavours=2; S: real scalar; P: real scalar"))
    theirs = Theory(np.array([first, second]), np.zeros((0, 2, 2)), np.zeros((0, 2, 2))).strengths(5)
    assert ours == pytest.approx(theirs, rel=1e-10)


def test_a_lepton_number_violating_triplet_with_gauge_couplings_against_feynman_rules():
    y, g1, g2 = 0.6 + 0.8j, 0.9, 1.3
    terms = {"-1/2 (l[i,1] C l[k,1]) eps[i,j] tau[A,j,k] X[A] + h.c.": y, "g1": g1, "g2": g2}
    ours = by_twice_j(bounds(terms, "X: scalar su2=3 hypercharge=1"))
    adjoint = -1j * np.array([np.cross(row, np.eye(3)) for row in np.eye(3)])
    on_scalars = real_form([g1 * np.eye(3), *(g2 * adjoint)])
    on_fermions = np.array([-g1 / 2 * np.eye(2), *(g2 * PAULI / 2)])
    theirs = Theory(real_couplings(y * np.array([[0, 1], [-1, 0]]) @ PAULI), on_scalars, on_fermions).strengths(5)
    assert ours == pytest.approx(theirs, rel=1e-10)


GAUGE = {"g1": 0.4, "g2": 0.7, "g3": 1.1}
# The kinetic term of each field, less itself, after a shift by c = 1 times two other fields. Nothing scatters.
SHIFTS = {
    "a real scalar": (
        "S: real scalar",
        ["D[mu](S) D[mu](Hbar[i] H[i])", "1/2 D[mu](Hbar[i] H[i]) D[mu](Hbar[j] H[j])"],
    ),
    "a doublet fermion": (
        "N: left fermion",
        [
            "I (lbar[i,2] gamma[mu] D[mu](N Hbar[j])) eps[i,j] + h.c.",
            "I H[i] (Nbar gamma[mu] D[mu](N Hbar[i]))",
        ],
    ),
    "a Majorana-like fermion": (
        "N: left fermion; M: right fermion; S: scalar",
        ["I (Nbar gamma[mu] C D[mu](S Mbar)) + h.c.", "I S (Mbar gamma[mu] D[mu](Sbar M))"],
    ),
    "a sextet": (
        "X: scalar su3=6 hypercharge=4/3",
        [
            "D[mu](Xbar[a,b]) D[mu]((u[a,1] C u[b,1])) + h.c.",
            "D[mu]((ubar[b,1] C ubar[a,1])) D[mu]((u[a,1] C u[b,1]))",
        ],
    ),
    "a quadruplet": (
        "X: scalar su2=4 hypercharge=1/2; Q: real scalar su2=5",
        [
            "D[mu](Xbar[i,j,k]) D[mu](Q[i,j,k,m] H[n]) eps[m,n] + h.c.",
            "D[mu](Qbar[i,j,k,r] Hbar[t]) eps[r,t] D[mu](Q[i,j,k,m] H[n]) eps[m,n]",
        ],
    ),
}


@pytest.mark.parametrize("name", SHIFTS)
def test_a_shift_of_a_free_field_scatters_nothing(name):
    fields, (three, four) = SHIFTS[name]
    assert bounds({three: 1} | GAUGE, fields).waves
    assert not bounds({three: 1, four: 1} | GAUGE, fields).waves


def test_a_phase_rotation_moves_an_axion_into_the_yukawa_term():
    derivative = bounds({"D[mu](S) (ebar[3] gamma[mu] e[3])": 0.7, "ytau": 0.5} | GAUGE, "S: real scalar")
    contact = bounds({"I S (lbar[i,3] e[3]) H[i] + h.c.": -0.7 * 0.5, "ytau": 0.5} | GAUGE, "S: real scalar")
    difference = {"D[mu](S) (ebar[3] gamma[mu] e[3])": 0.7, "I S (lbar[i,3] e[3]) H[i] + h.c.": 0.35, "ytau": 0.5}
    assert by_twice_j(derivative, 3) == pytest.approx(by_twice_j(contact, 3))
    assert by_twice_j(bounds(difference, "S: real scalar"), 3) == pytest.approx(by_twice_j(bounds({"ytau": 0.5})))


def test_the_equation_of_motion_of_a_gauge_boson_gives_the_currents_of_all_fields():
    """G → G + J, for the current J of the user's octet fermion. The terms are what the shift adds."""
    current = "I f[A,J,K] (Obar[J] gamma[nu] O[K])"
    other = "I f[A,M,P] (Obar[M] gamma[nu] O[P])"
    terms = {f"{current} D[mu](G[A,mu,nu])": 1, f"-1/2 D[mu]({current}) D[mu]({other})": 1, "g3": 2}
    terms[f"{current} (qbar[i,a,p] gamma[nu] T[A,a,b] q[i,b,p])"] = -2
    terms |= {f"{current} ({name}bar[a,p] gamma[nu] T[A,a,b] {name}[b,p])": -2 for name in "ud"}
    assert bounds(terms, "O: left fermion su3=8").waves
    assert not bounds(terms | {f"{current} {other}": 2}, "O: left fermion su3=8").waves


def test_covariant_derivatives_do_not_commute():
    """[D, D] = i g1 Y B on a singlet, and symmetrised derivatives hold no such part."""
    fields = "X: scalar hypercharge=3"
    commutator = "I B[mu,nu] Xbar (D[mu](D[nu](X)) - D[nu](D[mu](X)))"
    assert bounds({commutator: 1, "g1": 2}, fields).waves
    assert not bounds({commutator: 1, "Xbar X B[mu,nu] B[mu,nu]": 6, "g1": 2}, fields).waves
    with pytest.raises(pw.InputError, match="vanishes"):
        pw.operator("I B[mu,nu] Xbar D[(mu,nu)](X)", fields)


def test_a_sum_that_depends_on_a_reference_spinor_is_noticed(monkeypatch):
    """Every amplitude is checked for it. Without the four-field part of a term, the check must fail."""
    monkeypatch.setattr(currents, "_times", lambda tensor, poly: {})
    with pytest.raises(ArithmeticError, match="reference spinor"):
        pw.operator("Y D[mu](Hbar[i]) D[mu](H[i])", "Y: real scalar")


@pytest.mark.parametrize("terms", [{"Wtilde": 1, "g2": 3, "FT0": 0.2}, {"yt": 1, "yb": 2j, "g3": 4}])
def test_no_wave_above_the_last_is_the_strongest(terms, monkeypatch):
    listed = by_twice_j(bounds(terms))
    monkeypatch.setattr(elements, "last_needed", lambda first, widest: max(listed) + 6)
    more = by_twice_j(bounds(terms))
    assert max(more) >= max(listed) + 5
    assert max(x for j, x in more.items() if j > max(listed)) < max(
        x for j, x in listed.items() if j >= max(listed) - 3
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S^3", "cubic scalar"),
        ("S Hbar[i] H[i]", "cubic scalar"),
        ("Hbar[i] H[i]", "mass term"),
        ("(N C N) + h.c.", "mass term"),
        ("D[mu](S) D[mu](S)", "field redefinition"),
    ],
)
def test_terms_without_partial_waves_are_refused(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        bounds({text: 1}, "S: real scalar; N: left fermion")


def test_a_charged_vector_is_refused_with_its_gauge_coupling_alone():
    term = {"Z[A] V[A,mu,nu] B[mu,nu]": 1}
    assert bounds(term | {"g1": 1}, "Z: real scalar su2=3; V: vector su2=3").waves
    with pytest.raises(pw.InputError, match="charged under g2"):
        bounds(term | {"g2": 1}, "Z: real scalar su2=3; V: vector su2=3")
