"""A name is written in each spelling, and must give the same term or be refused."""

import random
import re

import pytest

import pwexplore as pw
from pwexplore.coefficients.catalogue.entries import entries
from pwexplore.coefficients.catalogue.names import Name, read_name, stem_and_superscript

# S is the stem, N the superscript, F the flavours, and L those with commas between them.
ONE_READING = [
    "C_{S}^{(N)F}",
    "C_{S}^{F(N)}",
    "C_{S}^{(N),F}",
    "C_{S}^{(N)\\,F}",
    "C_{S,F}^{(N)}",
    "C^{(N)}_{S,F}",
    "C^{(N)F}_{S}",
    "$\\mathcal{O}_{S}^{(N)F}$",
    "Q_{S}^{(N)}[L]",
    "[C_{S}^{(N)}]_{F}",
    "(C_{S}^{(N)})_{F}",
    "C_{S}^{(N)}_{F}",
]
DOUBTFUL = ["C_{S}^{NF}", "C_{S}^{FN}", "C_{S}^{N,F}", "C_{S}^{F,N}", "C_{S,F}^{N}", "cSNF", "cSN_F", "C_{S}^{F}(N)"]


def spelled(template, name, higgs):
    stem, superscript = stem_and_superscript(name.family)
    if entries()[name.family].murphy:
        stem = re.sub("([0-9])", r"^\1", stem)
    if not superscript:
        template = re.sub(r"\(N\)(,|\\,)?|N,|,N|N", "", template)
    if not name.flavours:
        template = re.sub(r"\[L\]|_\{F\}|,F|F,|_F|F", "", template)
    parts = {"S": stem.replace("phi", higgs), "N": superscript, "F": name.flavours, "L": ",".join(name.flavours)}
    return re.sub("[SNFL]", lambda letter: parts[letter[0]], template.replace("^{}", ""))


def some_names(seed, count):
    chance = random.Random(seed)
    warsaw = [name for name, entry in entries().items() if entry.wcxf]
    others = [name for name, entry in entries().items() if not entry.wcxf and not name.startswith("F")]
    for family in 3 * warsaw + chance.sample(others, count):
        flavours = "".join(chance.choice("123") for _ in entries()[family].fermions)
        yield Name(family, flavours), chance.choice(["H", "\\varphi ", "\\phi ", "φ"])


@pytest.mark.parametrize("seed", [1, 2])
def test_each_spelling_gives_the_same_name_or_none(seed):
    for name, higgs in some_names(seed, 200):
        for template in ONE_READING:
            text = spelled(template, name, higgs)
            assert read_name(text) in ((name,) if entries()[name.family].wcxf else (name, None)), text
        for template in DOUBTFUL:
            text = spelled(template, name, higgs)
            if "cSNF" in template or not re.search(r"\^\{(NF|FN)", template) or name.family[-1:].isalpha():
                assert read_name(text) in (name, None), text


def test_a_name_that_a_code_reads_otherwise_says_so():
    assert "Eboli20" in str(pw.bounds("f_{M,5}"))
    assert "SMEFTsim U35" in str(pw.bounds("cHq3", flavour="first"))
    assert "UFO" in str(pw.bounds("cHudRe12"))


def test_digits_in_one_run_are_refused_where_both_ends_fit():
    with pytest.raises(pw.InputError, match="phiq1_13 or as phiq3_11"):
        pw.operator("C_{Hq}^{113}")


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("C_{Hq}^{11(3)}", "phiq3_11"),
        ("C_{lq,1123}^{(1)}", "lq1_1123"),
        ("C_{Hq,33}^{(1)}", "phiq1_33"),
        ("C_{HWB}/\\Lambda^2", "phiWB"),
        ("cHW/Λ²", "phiW"),
        *[(each, "FT0") for each in ("fT0", "f_{T,0}/Λ^4", "$f_\\mathrm{T0}/\\Lambda^4$", "F_{T0}", "f_T0", "fT0/Λ⁴")],
        ("$f_{\\text{M6}}/\\Lambda^{4}$", "FM6"),
        ("\\frac{f_{S,1}}{\\Lambda^4}", "FS1"),
    ],
)
def test_names_as_papers_and_tables_write_them(spelling, name):
    assert pw.operator(spelling).name == name
    assert pw.bounds({spelling: 1}).sqrt_s_max == pw.bounds(name).sqrt_s_max


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Oee1122", '"SMEFiT" it is 4 ee_1122'),
        ("Oll1221", '"SMEFiT" it is 2 ll_1221'),
        ("Oeb", '"SMEFiT" it is ed_1133'),
        ("ctG", '"SMEFT@NLO" it is -g3 uG_33; in "dim6top" it is -uG_33.*names='),
        ("c_{\\varphi t}", "SMEFT@NLO"),
        ("cll1221", "SMEFTsim top.*SMEFT@NLO"),
        ("f_{T,0}/Λ^2", "1/Λ\\^4"),
        ("cHW/Λ^4", "1/Λ\\^2"),
        ("C_{tG}", "not in the catalogue"),
    ],
)
def test_a_name_with_several_meanings_is_refused_with_them(name, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds({name: 1})


@pytest.mark.parametrize("name", ["eb", "phib", "phiq2", "phiDD", "uB_3", "FT10", "lq2_1111", "cHQ", "phiw_11", "Oeb2"])
def test_a_suggestion_names_no_other_operator(name):
    with pytest.raises(pw.InputError) as error:
        pw.operator(name)
    offered = re.findall(r"Did you mean (\w+)", str(error.value))
    assert offered in ([], ["phiW_11"])


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("Q_{H^4}^{(1)}", "H4D4.1"),
        ("C_{H^6}^{(2)}", "H6D2.2"),
        (r"C_{\substack{ll \\ 1221}}", "ll_1221"),
        (r"C^{(3)}_{\substack{Hq\\12}}", "phiq3_12"),
        (r"C_{\underset{33}{uG}}", "uG_33"),
    ],
)
def test_names_from_the_papers_on_the_bases(spelling, name):
    assert pw.operator(spelling).name == name


@pytest.mark.parametrize(("text", "ours"), [("cll1122", "ll_1122"), ("Oll1122", "ll_1122"), ("Oeu", "eu")])
def test_a_name_that_is_ours_and_a_codes_is_refused_with_both(text, ours):
    with pytest.raises(pw.InputError, match=f"it is (2 ll_1122|eu_1111 . eu_1122).*write {ours}[.]"):
        pw.operator(text)


@pytest.mark.parametrize("text", ["Q_{H^4}", "C_{H^4}^{(4)}", "C_{3W}", r"C_{eH}^{\mu\mu}", "C_{Hq}^{(-)}", "C_6"])
def test_a_coefficient_that_we_lack_is_refused_as_a_name(text):
    with pytest.raises(pw.InputError, match=r"not in the catalogue|takes 2 flavour"):
        pw.operator(text)
