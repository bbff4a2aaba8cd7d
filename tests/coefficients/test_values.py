"""Values as papers and programs write them."""

import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.coefficients.models.symbolic_text import read_value


@pytest.mark.parametrize("text", ["1.5D-3", "1.5d-03", "0.15D-02", "15D-4", "1,5D-3", "１.５e−３", "¾ * 2e-3"])
def test_numbers_as_programs_and_pdfs_write_them(text):
    assert pw.bounds({"phiD": text}).coefficient == sp.Rational(3, 2000)


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("4πλ", "4*pi*λ"),
        (r"4\pi\lambda", "4*pi*λ"),
        ("λπ/2", "pi*λ/2"),
        ("f_π", "f_π"),
        ("λ₁", "λ_1"),
        (r"\lambda_1 + \lambda_{1} + λ_1 + λ₁", "4*λ_1"),
        ("l3 + l_3 + lambda_3", "l3 + l_3 + lambda_3"),
        (r"\lambda_{HS} + \lambda' + \tilde{c}_\gamma", "λ_HS + λprime + ctilde_γ"),
        (r"C_{\varphi\Box} - C_{Hq}^{(3)}", "C_varphiBox - C_Hq_3"),
        ("√2 a", "sqrt(2)*a"),
        ("√2a + b/√2 + sqrt2 c + d/sqrt2", "sqrt(2)*(a + b/2 + c + d/2)"),
        (r"\frac{a}{\sqrt{2}} + \sqrt2 b + Sqrt[2] c + 2^(1/2) d", "sqrt(2)*(a/2 + b + c + d)"),
        (r"-\frac{\lambda}{2}", "-λ/2"),
        (r"\tfrac12 \left(a + b\right)", "(a + b)/2"),
        ("1/2 (a + b)", "(a + b)/2"),
        ("1/2a", "a/2"),
        ("½a + ¼ b", "a/2 + b/4"),
        ("λ/4!", "λ/24"),
        ("2×10⁻³ a − 10^{-2} b", "a/500 - b/100"),
        ("a + i b", "a + I*b"),
        (r"a + \mathrm{i}\,b", "a + I*b"),
        ("xi + phi + chi + psi + ξ", "xi + phi + chi + psi + ξ"),
        ("2e + 3", "2*e + 3"),
        ("2e+3 a", "2000*a"),
        ("2 d - 3", "2*d - 3"),
        ("1.5D-3", "3/2000"),
        ("z* + z^* + z† + conj(z)", "4*conjugate(z)"),
        (r"\lambda_5^{\ast}/2", "conjugate(λ_5)/2"),
        (r"Re z + \mathrm{Im}(z)", "re(z) + im(z)"),
        ("2* a + b*2", "2*a + 2*b"),
        (r"exp(iπ/4) a + e^{i\pi/4} b", "exp(I*pi/4)*(a + b)"),
        ("cos(pi/3) a + log(2) b", "a/2 + log(2)*b"),
        ("𝜆/2", "λ/2"),
    ],
)
def test_values(text, right):
    assert sp.expand(read_value(text) - sp.sympify(right)) == 0


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("a+ib", ["I*b", "i_b"]),
        ("a+bi", ["I*b", "b_i"]),
        ("a + iλ5", ["I*λ5", "i_λ5"]),
        ("4pilambda", ["pi*Symbol('lambda')", "pi_lambda"]),
        ("1.5D-3 a", ["3*a/2000", "3*D/2 - 3*a"]),
        ("0.5d2", ["50", "d2/2"]),
        ("2d-3", ["1/500", "2*d - 3"]),
        ("1.5 e-3", ["3/2000", "3*e/2 - 3"]),
        ("z* i", ["I*z", "I*conjugate(z)"]),
    ],
)
def test_each_reading_of_a_value_is_offered(text, readings):
    with pytest.raises(pw.InputError, match="ambiguous") as refusal:
        read_value(text)
    assert [read_value(line) for line in str(refusal.value).splitlines()[1:]] == list(map(sp.sympify, readings))


@pytest.mark.parametrize(
    "text",
    [
        "a/16π^2",
        "a/2iπ",
        "√2πa",
        "2^1/2 a",
        "0.5 TeV",
        "nan",
        "abs(1+i) a",
        r"\bar{z}",
        r"a \pm b",
        "a 2",
        "٣a",
        "log(0)",
    ],
)
def test_other_values_in_doubt_are_refused(text):
    with pytest.raises(pw.InputError):
        read_value(text)
