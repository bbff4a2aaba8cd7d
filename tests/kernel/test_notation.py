import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import pwexplore as pw
from pwexplore.kernel.spinors.notation import number

SPELLINGS = {
    "<12>": [
        *("<1 2>", "<1,2>", "<1|2>", "⟨12⟩", "ab[1,2]", "Spaa[1, 2]", r"\langle 12\rangle", r"\ab{12}", "-<21>"),
        *(r"$\left\langle 1\,2 \right\rangle$", "−⟨2\u00a01⟩", r"\( \langle12\rangle \)"),
        *("za(1,2)", "spa(1,2)", r"\spa1.2", r"\spa{1}.{2}", "M = <12>", r"\mathcal{A} = \langle12\rangle"),
    ],
    "[12]": ["sb[1,2]", "Spbb[1,2]", r"\sb{12}", "[1|2]", r"\left[12\right]", "zb(1,2)", r"\spb1.2"],
    "s12 s34/4": ["(p1·p2)(p3·p4)", "p1.p2*p3.p4", r"(k_1\cdot k_2)(k_{3} \cdot k_{4})", "p₁·p₂ p₃·p₄"],
    "<12>[24] + <13>[34]": ["<1|2+3|4]", "⟨1|(2+3)|4]", "<1|p2+p_3|4]", "[4|2+3|1>", "⟨1|p₂+p₃|4]"],
    "<12>[24] - <13>[34]": ["<1|2-3|4]", "<1|-3+2|4]"],
    "[12]<23>[34]": ["[1|2|3|4]"],
    "<12>[21]": ["s12", "s_{12}", "s[1,2]", "s21", "s_12", "s₁₂", "s(1,2)"],
    "s12 + s13 + s23": ["s123", "s_{123}", "s[1,2,3]", "s[123]"],
    "s12 s12": ["s12^2", "s12**2", "s12²", "s_{12}^{2}", "s12*s12", r"s12 \cdot s12", "(s12)^(2)"],
    "sqrt(2) s12": ["Sqrt[2] s12", r"\sqrt{2} s12", "√2 s12", "2^(1/2) s12", "2 s12/sqrt(2)"],
    "s12/2": [
        r"\frac{1}{2} s12",
        r"\frac12 s12",
        "0.5 s12",
        "1/2 s12",
        "½ s12",
        "5e-1 s12",
        "5.*^-1 s12",
        "s12 + -1/2*s12",
        r"\frac{s12}{2}",
        "2^-1 s12",
    ],
    "<1,10>[10,11]": ["<1 10>[10 11]", "ab[1,10] sb[10,11]", "<1|10|11]"],
    "(1 + 2 I) s[3,12]": ["(1+2i) s_{3,12}", "(1+2j)*s[3,12]"],
}


@pytest.mark.parametrize(("clean", "text"), [(clean, each) for clean, texts in SPELLINGS.items() for each in texts])
def test_spellings(clean, text):
    assert pw.amplitude(text) == pw.amplitude(clean) != 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<12> + [12]", "different helicities"),
        ("s12 + s12^2", "different mass dimensions"),
        ("1/s12", "pole"),
        ("<12>^-1", "pole"),
        ("s12/0", "zero"),
        ("<12>[3 + 4", "position 8"),
        ("s12 +", "position 6.*ends too soon"),
        ("s12 & s13", "position 5"),
        ("<110>", "above 9"),
        ("<123>", "ambiguous"),
        ("s110", "above 9"),
        ("<0,1>", "out of range"),
        ("<12]", "wrong mark"),
        ("<1|2|3>", "wrong mark"),
        ("sqrt(s12)", "square root"),
        ("s12^(1/3)", "whole number"),
        ("1 000 s12", "side by side"),
        ("", "empty"),
        ("s [12][34]", r"(?s)s12 \[34\].*s12 \[12\]\[34\]"),
        ("<13>[35] + (3<->4)", "name the legs"),
        (r"s13^2 + \text{perms}", "name the legs"),
        ("<12> + h.c.", "process of its own"),
        (r"s12/\Lambda^2", "Leave Λ out"),
        ("p1.p1", "different particles"),
        ("__import__('os')", "position 1"),
    ],
)
def test_bad_text_names_its_cause(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.amplitude(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-3", "1/1000"),
        ("1/160**2", "1/25600"),
        ("1+2i", "1+2*I"),
        ("0,5", "1/2"),
        ("−0,125", "-1/8"),
        ("4 pi", "4*pi"),
    ],
)
def test_numbers(text, value):
    assert number(text) == sp.S(value)


@pytest.mark.parametrize("value", ["1,000", "1,2,3", "s12", float("nan"), float("inf"), None, True, sp.Symbol("x")])
def test_bad_numbers(value):
    with pytest.raises(pw.InputError):
        number(value)


@pytest.mark.parametrize(
    "text",
    [
        "-1/2,0,0,0,1/2",
        "{-1/2, 0, 0, 0, +1/2}",
        "[-0.5 0 0 0 0.5]",
        "(−½ 0 0 0 ½)",
        r"$\{-\frac{1}{2},0,0,0,\frac12\}$",
        r"(1^{-1/2}, 2^0, 3^0, 4^{0}, 5^{+\frac12})",
        "5^1/2 4⁰ 3⁰ 2⁰ 1^-1/2",
        [-0.5, 0, 0, "0", sp.S.Half],
    ],
)
def test_helicity_spellings(text):
    assert pw.y_basis(text, 1) == pw.y_basis("-1/2 0 0 0 1/2", 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 0 0", "at least 4"),
        ("0 0 0 3", "no helicity"),
        ("0 0 0 1/3", "no helicity"),
        ("-0,5 0 0 0,5", "ambiguous"),
        ("0,,0,0,0", "missing"),
        ("1-1 0 0 0", "no helicity"),
        ("+ + -> + +", "\n    1 1 -1 -1$"),
        (r"-1/2 0 \to 0 0 -1/2", "\n    -1/2 0 0 0 1/2$"),
        ("1^- 2^- 2^+ 4^+", "each label"),
        ("1^- 2^- 0 0", "each label"),
    ],
)
def test_bad_helicities(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.y_basis(text)


@given(
    st.lists(st.sampled_from(["0", "1", "-3/7", "I", "sqrt(2)/3", "1-I", "sqrt(6) I", "pi"]), min_size=5, max_size=5),
    st.booleans(),
)
def test_every_printed_form_reads_back(coefficients, high):
    value = sum(number(c) * each for c, each in zip(coefficients, pw.y_basis("-1/2 1/2 0 0 0", 3), strict=False))
    value = value.relabel({5: 11} if high else {})
    assert pw.amplitude(str(value)) == pw.amplitude(value.latex()) == pw.amplitude(value.mathematica()) == value


@pytest.mark.parametrize("text", ["1^- 2^+ 3^- 4^+", "1-,2+,3-,4+", "1⁻ 3⁻ 2⁺ 4⁺", "-1+1-1+1"])
def test_gluons_as_papers_list_them(text):
    assert pw.j_basis(text, 0).helicities == (-1, 1, -1, 1)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("s^2 - 2tu", ["s12^2 - 2 s13 s14"] * 2),
        ("s(t-u)", ["s12 (s13 - s14)", "s12 (s14 - s13)"]),
        ("t s_{12} + s^2_{12}", ["s13 s12 + s12^2", "s14 s12 + s12^2"]),
        ("<12>[34] s²", ["<12>[34] s12^2"]),
    ],
)
def test_s_t_and_u_are_refused_with_readings_that_can_be_pasted(text, readings):
    with pytest.raises(pw.InputError) as refusal:
        pw.amplitude(text)
    assert list(map(pw.amplitude, str(refusal.value).splitlines()[1:])) == list(map(pw.amplitude, readings))
