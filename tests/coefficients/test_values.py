"""Values as papers and programs write them."""

import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.coefficients.models.pasted import split_lagrangian
from pwexplore.coefficients.models.symbolic_text import read_value
from pwexplore.plots.figures import figure_file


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
        (r"\lambda_{HS} + \lambda_HS + \tilde{c}_\gamma", "2*λ_HS + ctilde_γ"),
        (r"C_{\varphi\Box} - \lambda^*_5", "C_varphiBox - conjugate(λ_5)"),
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
        "c^1",
        "λ^0",
        "e^{ipi}",
        "Re",
    ],
)
def test_other_values_in_doubt_are_refused(text):
    with pytest.raises(pw.InputError):
        read_value(text)


# Each row is one symbol: its LaTeX, and then its spellings.
SYMBOLS = [
    (r"{\lambda}_{1}", "λ_1", "λ₁", r"\lambda_{1}"),
    (r"{{\lambda}^{(1)}}", "λ^{(1)}", r"\lambda^{(1)}"),
    (r"{{\lambda}_{1}^{(1)}}", "λ_1^{(1)}", r"\lambda^{(1)}_1"),
    (r"{\lambda}_{1,1}", "λ_{1,1}"),
    (r"{\lambda}_{11}", "λ_11", r"\lambda_{11}"),
    (r"{\lambda}_{S}", "λ_S", r"\lambda_\mathrm{S}", r"\lambda_\text{S}", r"\lambda_{\rm S}"),
    (r"{{\lambda}_{S}^{\prime }}", "λ'_S", "λ_S'", "λ′_S", r"\lambda^\prime_S", r"\lambda_S^{\prime}"),
    (r"{\lambda}_{S'}", "λ_{S'}"),
    (r"{{\lambda}^{eff}}", "λ^{eff}", r"\lambda^{\rm eff}", r"\lambda^\text{eff}"),
    (r"\tilde{{\lambda}}_{3}", "λtilde_3", r"\tilde\lambda_3", r"\tilde{\lambda}_{3}", "λ̃₃"),
    (r"{\lambda}_{S{\phi}}", "λ_Sφ", r"\lambda_{S\phi}"),
    (r"{\lambda}_{{\phi}2}", "λ_φ2", r"\lambda_{\phi 2}"),
    (r"C_{{\varphi}\tilde{B}}", "C_varphiBtilde", r"C_{\varphi\tilde B}"),
]


@pytest.mark.parametrize("row", SYMBOLS, ids=lambda row: row[1])
def test_a_symbol_is_the_same_in_each_spelling_and_in_a_pasted_potential(row):
    latex, name, *others = row
    for text in (name, *others):
        assert read_value(text) == sp.Symbol(name)
        [pasted] = split_lagrangian(f"V = {text} S^4", "S: real scalar; φ: real scalar").rows_of("V")
        assert (read_value(pasted.value), pasted.operator) == (-sp.Symbol(name), "S^4")
    assert latex in pw.inequalities({"|H|^4": name}).export("latex")


def test_symbols_with_scripts_are_drawn():
    keys = ["FS0", "FS1", "FS2", "FM0", "FM1", "FM2", "FM3", "FM4", "FM5", "FM7", "FT0", "FT1", "FT2"]
    found = pw.extents({key: row[1] for key, row in zip(keys, SYMBOLS, strict=True)}, 1)
    assert found[r"\lambda^{(1)}"].alone == pytest.approx(pw.bounds("FS1").coefficient_max(1))
    assert figure_file(found, "svg")
