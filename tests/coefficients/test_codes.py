"""Other codes' parameters, against values worked out by hand, `wilson`, and each other."""

import csv
import io
import pickle
import random
import re
from math import pi, sqrt

import pytest
import wilson

import pwexplore as pw
from pwexplore.cli import main
from pwexplore.coefficients.catalogue.codes.definitions import entry_factors
from pwexplore.coefficients.catalogue.codes.dictionaries import CODES, parameters_of
from pwexplore.unitarity.formulas.decimals import in_decimals

COT = 79.8244 / sqrt(91.1876**2 - 79.8244**2)


def waves(result):
    return [wave.sqrt_s_max for wave in result.waves]


@pytest.mark.parametrize(
    ("names", "values", "means"),
    [
        ("SMEFT@NLO", {"ctW": 1, "cpQM": 0.3}, {"uW_33": -1, "uB_33": -COT, "phiq1_33": 0.3}),
        ("smeftatnlo", {"ctG": 1, "uG_33": 1}, {"uG_33": 1 - sqrt(4 * pi * 0.1184)}),
        ("SMEFT@NLO, g3=2, sw=0.5", {"ctG": 1, "ctZ": 1, "uB_33": 1}, {"uG_33": -2, "uB_33": 3}),
        ("dim6top", {"ctG": 1, "ctGI": 2, "uG_33": 3j}, {"uG_33": -1 + 1j}),
        ("SMEFiT", {"Oee1122": 1, "Oll1221": 1}, {"ee_1122": 4, "ll_1221": 2}),
        ("SMEFTsim U35", {"cll1": 1}, {f"ll_{p}{r}{r}{p}": 2 - (p == r) for p in "123" for r in "123" if p <= r}),
        ("SMEFTsim_topU3l_MwScheme_UFO", {"c_{Hj}^{(3)}/\\Lambda^2": 1}, {"phiq3_11": 1, "phiq3_22": 1}),
        ("SMEFTsim top", {"ctgre": 1, "C_{H\\Box}": 2}, {"uG_33": 1, "phiBox": 2}),
        ("dim6top", {r"c_{te}^{(\ell)}": 1}, {"eu_1133": 1, "eu_2233": 1, "eu_3333": 1}),
        (None, {r"f_{S02}/\Lambda^4": 2, r"\mathcal{O}_{S,1}": 1}, {"FS0": 2, "FS2": 2, "FS1": 1}),
        ("Eboli20", {"f_{M,5}/Λ^4": 2, "FT3": 5}, {"FM5": 1}),
    ],
)
def test_a_parameter_stands_for_its_operators(names, values, means):
    assert waves(pw.bounds(values, names=names)) == pytest.approx(waves(pw.bounds(means)))


IN_PAPERS = {
    "dim6top": r"c_{\varphi Q}^{-} cpQM; c−φQ cpQM; c3φQ cpQ3; c_{tW}^{I} ctWI; c_{\PQt\PZ}^{[I]} ctZI; Im(ctG) ctGI; "
    r"c_{Qq}^{3,8} cQq83; c_{Qq}^{18} cQq81; c_{Qq}^{31} cQq13; c_{Ql}^{-(1)} cQlM1; c^{3(2)}_{Q\ell} cQl32; "
    r"c_{t}^{S(\ell)} ctlSi; cT(ℓ)t ctlTi; c_{b}^{SI(3)} cblSI3; c_{tq}^{(8)} ctq8; c_{QtQb}^{1I} cQtQb1I",
    "SMEFTatNLO-NLO": r"c_{\varphi q}^{(3)} cpq3i; c_{\varphi Q}^{(-)} cpQM; c_{\varphi l_1}^{(3)} c3pl1; "
    r"c_{\varphi l_3} cpl3; c_{\varphi\mu} cpmu",
    "SMEFiT": r"c_{tG} OtG; c81qq O81qq; c_{Qq}^{1,8} O81qq; c_{tq}^{8} O8qt; c_{\tau\varphi} Otap; "
    r"c_{\varphi Q}^{(3)} O3pQ3; c_{\varphi u} Opui",
    "SMEFTsim_U35_MwScheme_UFO-massless": r"c_{ll}' cll1; c_{qq}^{(3)\prime} cqq31; c(3)Hq cHq3; c_{uH} cuHRe; "
    r"\tilde{c}_{HWB} cHWBtil; \tilde c_W cWtil",
    "SMEFTsim top": r"ctG ctGRe; c_{eH}^{22} ceHRe22; c_{Qj}^{(8,3)} cQj38",
}


@pytest.mark.parametrize("names", IN_PAPERS)
def test_parameters_as_papers_write_them(names):
    wanted = dict(pair.rsplit(" ", 1) for pair in IN_PAPERS[names].split("; "))
    assert {text: pw.operator(text, names=names).name for text in wanted} == wanted


def test_smeftsim_general_is_what_wilson_translates_it_to():
    table = parameters_of("SMEFTsim general")
    theirs = wilson.wcxf.Basis["SMEFT", "SMEFTsim_general"].all_wcs
    assert set(table) == set(theirs)
    chance = random.Random(3)
    values = {name: chance.uniform(-1, 1) for name in theirs if not name.startswith("cHud")}
    warsaw = wilson.Wilson(values, 1000, "SMEFT", "SMEFTsim_general").wc.translate("Warsaw up").dict
    ours = {}
    for name, value in values.items():
        for entry, factor in entry_factors(table[name].definition).items():
            ours[entry] = ours.get(entry, 0) + complex(factor) * value
    assert ours == pytest.approx({name: value * 1e6 for name, value in warsaw.items() if abs(value) > 1e-15})


@pytest.mark.parametrize("code", CODES)
def test_every_definition_is_made_of_wcxf_entries_and_has_a_place_of_its_own(code):
    warsaw = set(wilson.wcxf.Basis["SMEFT", "Warsaw"].all_wcs) | set(pw.catalogue("aQGC"))
    table = parameters_of(code).values()
    assert {entry for each in table for entry in entry_factors(each.definition)} <= warsaw
    places = [(each.block, each.number) for each in table if each.block]
    assert len(set(places)) == len(places)


def test_an_octet_of_a_code_is_the_operator_that_its_name_says():
    text = "(qbar[i,a,3] gamma[mu] T[A,a,b] q[i,b,3]) (qbar[j,c,{0}] gamma[mu] T[A,c,g] q[j,g,{0}])"
    written = pw.bounds({text.format(1): 1, text.format(2): 1})
    for names, name in (("SMEFT@NLO", "cQq81"), ("SMEFiT", "O81qq"), ("SMEFTsim top", "cQj18")):
        assert waves(pw.bounds(name, names=names)) == pytest.approx(waves(written))


def test_every_call_speaks_in_the_codes_names(capsys):
    keys, names = ["ctW", "ctZ"], "SMEFT@NLO"
    result = pw.bounds({"ctW": 1, "ctZ": 0.5, "cWWW": 1}, names=names)
    assert (set(result.drivers()), result.left_out) == (set(keys), ("cWWW",))
    assert "cw = 0.87539" in str(result)
    assert pw.prior(keys, 2, names=names).strength({"c_{tZ}": 0.5, "ctW": 1}) == pytest.approx(result.strength(2))
    alone = pw.bounds("ctW", names=names).coefficient_max(2)
    assert pw.extents(keys, 2, names=names)["ctW"].alone == pytest.approx(alone)
    assert pw.region(*keys, 2, names=names).intercepts[0] == pytest.approx(alone)
    formulas = pw.inequalities(keys, names=names)
    assert [each.name for each in formulas.symbols] == keys
    assert pickle.loads(pickle.dumps(result)).sqrt_s_max == result.sqrt_s_max
    assert main(["bounds", "ctW=1", "c_{tZ}=0.5", "--names", names]) == 0
    assert f"{result.sqrt_s_max:.4g} TeV" in capsys.readouterr().out


def test_a_formula_with_a_coupling_in_it_is_shown_in_decimals():
    shown = str(pw.inequalities(["ctW", "ctZ", "ctG"], names="SMEFT@NLO"))
    assert not re.search("[0-9]{9}", shown)
    limit = re.search(r"\|ctW\| s ≤ ([0-9.]+)", str(pw.inequalities(["ctW"], names="SMEFT@NLO")))
    assert float(limit[1]) == pytest.approx(pw.bounds("ctW", names="SMEFT@NLO").coefficient_max(1), rel=1e-5)


def test_decimals_keep_a_formulas_value():
    point = {"ctW": 0.3, "ctZ": -1.1, "ctG": 0.7, "cpQM": 0.4, "s": 2}
    for each in pw.inequalities(list(point)[:-1], names="SMEFT@NLO"):
        if each.strength is not None:
            values = {symbol: point[symbol.name] for symbol in each.strength.free_symbols}
            assert float(in_decimals(each.strength).subs(values)) == pytest.approx(
                float(each.strength.subs(values)), rel=1e-4
            )


def test_a_user_sees_what_each_stands_for(capsys):
    listed = pw.catalogue("dipole", names="SMEFT@NLO")
    assert list(listed) == ["ctZ", "ctW", "ctG"]
    assert listed["ctG"] == pw.operator("ctG", names="SMEFT@NLO")
    assert listed["ctW"].meaning == "-cw/sw uB_33 - uW_33"
    assert next(csv.DictReader(io.StringIO(listed.export("csv"))))["stands for"] == "1/sw uB_33"
    assert list(pw.extents(listed, 2)) == list(listed)
    assert main(["catalogue", "Oeb", "--names", "smefit"]) == 0
    assert "ed_1133" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("names", "values", "cause"),
    [
        ("SMEFTsim", {"cHW": 1}, "several models"),
        ("HEL", {"cHW": 1}, "unknown"),
        ("SMEFTsim top", {"cHq3": 1}, "It is one of SMEFTsim U35"),
        ("SMEFTsim top", {"cqq1": 1}, "no parameter"),
        ("SMEFTsim top", {"c_{Hq}^{(3)}": 1}, "are j, as in cHj3"),
        ("SMEFTsim U35", {"c_{Hl}'": 1}, "no parameter"),
        ("SMEFT@NLO", {r"c_{\varphi l}^{(3)}": 1}, "may not mean cpl3"),
        ("SMEFiT", {"cφl(3)": 1}, "no parameter"),
        ("SMEFiT", {r"c_{\varphi d}": 1}, "no parameter"),
        ("Eboli20", {"fS02": 1}, "has no FS2"),
        ("aqgc", {"O_{S,1}": 1}, "cS1 or FS1"),
        ("SMEFTsim top", {"c_{Hl}^{11(3)}": 1}, "no parameter"),
        ("SMEFT@NLO", {"cG": 1}, "no parameter"),
        ("SMEFT@NLO", {"cW": 1, "ctG": 1}, "no parameter"),
        ("SMEFT@NLO", {"ctG": 1j}, "real parameter"),
        ("SMEFT@NLO", {"c_{tG}/\\Lambda^4": 1}, "1/Λ\\^2"),
        ("SMEFT@NLO, yt=1", {"ctG": 1}, "only cw, sw, g3"),
        ("SMEFT@NLO, g3=1,2", {"ctG": 1}, "plain number"),
        ("SMEFT@NLO, cw=0.8, sw=0.5", {"ctG": 1}, "only one of cw and sw"),
    ],
)
def test_what_a_code_lacks_is_refused(names, values, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds(values, names=names)
