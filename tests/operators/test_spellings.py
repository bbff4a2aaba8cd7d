"""A random term or value, written in random spellings, has the meaning that it was built with, or is refused.

A spelling that begins with ? has a second reading in some company, and only text with such a part may be refused.
"""

from itertools import count

import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pwexplore as pw
from pwexplore.coefficients.models.symbolic_text import read_value
from pwexplore.operators.operator import vertex_of

FIELDS = "S: real scalar; Z: scalar; Φ2: scalar su2=2 Y=1/2; X: real scalar su2=3; Δ: scalar su2=3 Y=1"
# Invariant factors: the explicit spelling, and then the others. Each factor gets its own number in place of #.
FACTORS = [
    ["Hbar[i#] H[i#]", "(H† H)", "|H|^2", r"\left|H\right|²", "(H^* H)", r"{H}^{\dagger} {H}", "?H* H", "?H H†"],
    ["Hbar[i#] Φ2[i#]", "(H† Φ2)", r"(H^\dagger \Phi_2)", "(Φ₂† H)†", "(Phi2† H)^*", "?(Φ2† H)* ", "?Φ2 H†"],
    ["Zbar Z", "|Z|^2", "Z† Z", "Z Z^*", r"\bar{Z} Z", "?Z* Z", "?Z Z* "],
    ["Z Z", "Z^2", "Z²", "Z**2", "(Z†^2)†", "?Z*Z"],
    ["S S", "S^{2}", "S*S", "S* S", "|S|^2"],
    ["X[A#] X[A#]", "X^2", "(X X)", "|X|^2", r"(X \cdot X)", "X[A#]^2", "?X X"],
    ["Δbar[A#] Δ[A#]", "|Δ|^2", r"(\Delta^\dagger \Delta)", "?Δ† Δ", "?Δ Δ†", "?Δ* Δ"],
    ["Hbar[i#] tau[A#,i#,j#] H[j#] X[A#] S", "(H† tau[A#] H) X[A#] S", r"S X^{A_#} (H† \sigma^{A_#} H)", "?H† X H S"],
    ["D[mu#](Hbar[i#]) D[mu#](H[i#])", "|D H|^2", r"|D_{\mu_#} H|^2", "((D[mu#] H)† D[mu#] H)", "?D[mu#] H* D[mu#] H"],
    ["D[mu#](S) D[mu#](S)", "(∂S)^2", r"\partial_{\mu_#} S \partial^{\mu_#} S", "?D[mu#](S)^2", "?D[mu#] S^2"],
    ["D[mu#,mu#](S S)", "□(S^2)", r"\Box (S S)", "D^2 (S²)", "□|S|^2", "?□ S^2", "?□ (S)^2"],
    ["B[mu#,nu#] B[mu#,nu#]", r"B_{\mu_#\nu_#} B^{\mu_#\nu_#}", "Bμν²"],
    [
        "(qbar[i#,a#,1] d[a#,2]) H[i#]",
        "(qbar[1] d[2] H)",
        r"(\bar q_1 H d_{R2})",
        "(qbar[i#,1] d[2]) H[i#]",
        r"(H† \bar d_2 q_1)†",
        "?(H† dbar[2] q[1])* ",
    ],
]
PRODUCTS = [" ", " * ", r"\,", r" \cdot ", " × ", "\n"]
NUMBERS = {
    sp.Rational(1, 2): ["1/2", "0.5", "½", r"\frac{1}{2}", r"\tfrac12", "5e-1", "?5D-1"],
    sp.sqrt(2): ["sqrt(2)", "√2", r"\sqrt{2}"],
    4 * sp.pi: ["4π", "4 pi", r"4\pi", "4*pi", "?4pi"],
    sp.I: ["i", "I", "?i"],
}
a, z, lam = sp.symbols("a z λ_1")
SYMBOLS = {a: ["a"], lam: ["λ₁", "λ_1", r"\lambda_1", r"\lambda_{1}"], sp.conjugate(z): ["conj(z)", "z^*", "z†", "?z*"]}


def read_or_refuse(reader, parts):
    """The reading of the text, or None if it was refused and was free to be."""
    try:
        return reader("".join(parts).replace("?", ""))
    except pw.InputError:
        if not any("?" in part for part in parts):
            raise


def vertex(text):
    return vertex_of(pw.operator(f"(1 + 2 I) {text}", FIELDS))


@settings(max_examples=max(80, settings.default.max_examples))
@given(st.lists(st.sampled_from(FACTORS), min_size=2, max_size=3), st.data())
def test_every_spelling_of_a_term_has_its_amplitude(factors, data):
    numbers = count(1)
    explicit, parts = [], []
    for spellings in factors:
        own = str(next(numbers))
        explicit.append(f"({spellings[0].replace('#', own)})")
        parts += [data.draw(st.sampled_from(PRODUCTS)), data.draw(st.sampled_from(spellings)).replace("#", own)]
    # A product with □ can vanish on shell, and is then refused in each spelling.
    right = read_or_refuse(vertex, ["?", *explicit])
    found = read_or_refuse(vertex, parts[1:] if right else ["?", *parts[1:]])
    assert found in (right, None)


@settings(max_examples=max(120, settings.default.max_examples))
@given(
    st.lists(st.tuples(st.sampled_from(list(NUMBERS)), st.sampled_from(list(SYMBOLS))), min_size=1, max_size=3),
    st.data(),
)
def test_every_spelling_of_a_value_has_its_value(terms, data):
    right, parts = 0, []
    for number, symbol in terms:
        sign = data.draw(st.sampled_from(["+", " + ", "-", " − "]))
        right += number * symbol * (1 if "+" in sign else -1)
        first, second = (data.draw(st.sampled_from(each)) for each in (NUMBERS[number], SYMBOLS[symbol]))
        between = data.draw(st.sampled_from([" ", "*", " * ", "·", r"\,", "?"]))
        parts += [sign, first, between, second]
    found = read_or_refuse(read_value, parts)
    assert found is None or sp.expand(found - right) == 0
