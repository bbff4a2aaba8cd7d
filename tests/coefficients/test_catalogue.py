from collections import Counter

import pytest
import sympy as sp
import wilson
from samples import REFERENCE, formula
from spans import spans

import pwexplore as pw
from pwexplore.coefficients.catalogue.entries import entries
from pwexplore.coefficients.catalogue.lookup import component_name
from pwexplore.coefficients.catalogue.names import code_dependent
from pwexplore.coefficients.catalogue.particles import fields_in
from pwexplore.operators.operator import vertex_of
from pwexplore.operators.vertex import processes


@pytest.mark.parametrize("row", REFERENCE["single_operators"], ids=lambda row: row["name"])
def test_reference_operators(row):
    keys = [row["name"]]
    if "text" in row:
        typed = pw.operator(row["text"])
        keys.append(typed[tuple(row["flavours"])] if row["flavours"] else typed)
    for key in keys:
        result = pw.bounds({key: 1})
        assert result.waves[0].strength.subs(pw.s, 1) == formula(row["exact"])
        assert result.strength(1) == pytest.approx(row["strength"], rel=1e-12)


@pytest.mark.parametrize(("dimension", "counts"), [(5, (2, 12)), (6, (80, 3041)), (7, (30, 1542))])
def test_the_catalogue_is_complete(dimension, counts):
    assert spans(pw.catalogue(dimension=dimension).values()) == counts


# Murphy's counts for one generation and for three. A negative class is its part that violates baryon number.
MURPHY = {k: (count, count) for k, count in enumerate([43, 1, 2, 3, 6, 10, 18, 6], 1)}
MURPHY |= {9: (96, 864), 10: (22, 198), 11: (16, 144), 12: (6, 54), 13: (13, 117), 14: (57, 513), 15: (92, 828)}
MURPHY |= {16: (48, 432), 17: (36, 324), 18: (75, 5517), 19: (156, 12924), 20: (134, 10908), 21: (55, 4059)}
MURPHY |= {-18: (12, 1086), -19: (44, 3456), -20: (32, 2430), -21: (10, 864)}


@pytest.mark.parametrize("number", MURPHY)
def test_each_class_of_dimension_8_has_murphys_counts(number):
    found = pw.catalogue(f"class {abs(number)}")
    assert spans(found[name] for name in found if ("baryon" in entries()[name].words) == (number < 0)) == MURPHY[number]


def test_the_quartic_gauge_operators_are_independent_and_fm6_is_half_of_fm0():
    assert spans(pw.catalogue("aQGC").values()) == (34, 34)
    assert pw.bounds({"FM6": 2, "FM1": 1}).strength(1) == pytest.approx(pw.bounds({"FM0": 1, "FM1": 1}).strength(1))


def test_dimension_8_is_murphys_734_rows_and_six_more():
    rows = [entries()[name] for name in pw.catalogue("Murphy")]
    assert (len(rows), sum(each.mark == "added" for each in rows)) == (740, 6)
    assert Counter(each.kind for each in rows if each.change == "i") == {"XH⁴D²": 6, "ψ²X²D": 22, "ψ²XH²D": 40}
    assert [sum(each) for each in zip(*MURPHY.values(), strict=True)] == [993, 44807]


@pytest.mark.parametrize("name", ["BH4D2.1", "lqudD2.2_1111", "eu2dD2.3_1111"])
def test_a_changed_entry_says_so_wherever_it_is_shown(name):
    family = name.partition("_")[0]
    shown = [pw.operator(name), pw.bounds(name), pw.catalogue(family), pw.prior([name], 1)]
    assert all(entries()[family].mark in text for each in shown for text in (str(each), each.latex()))


def test_every_entry_has_its_dimension_and_its_reality():
    for name, operator in pw.catalogue(exchange=True).items():
        assert (operator.dimension, operator.hermitian) == (entries()[name].dimension, "h.c." not in operator.text), (
            name
        )


@pytest.mark.parametrize("name", list(pw.catalogue())[::9])
def test_operators_have_exact_waves(name):
    waves = pw.bounds({next(part for part in pw.operator(name) if part.amplitudes): 1}, states="all").waves
    assert waves
    for wave in waves:
        assert not wave.strength.has(sp.Float)
        assert float(wave.strength.subs(pw.s, 4)) == pytest.approx(wave.strength_at(2), rel=1e-9)


def test_names_and_reality_are_those_of_wcxf():
    sectors = wilson.wcxf.Basis["SMEFT", "Warsaw"].sectors.values()
    theirs = {name: bool((about or {}).get("real")) for each in sectors for name, about in each.items()}
    ours = {}
    for name in (component_name(part) for each in pw.catalogue("Warsaw", exchange=True).values() for part in each):
        try:
            ours[name] = pw.operator(name).hermitian
        except pw.InputError as error:
            assert "redundant" in str(error)
    assert ours == theirs


def test_search():
    assert set(pw.catalogue("dipole", dimension=7)) == {"LHB", "LHW"}
    assert (
        list(pw.catalogue("class psi2H3D")) == list(pw.catalogue("lehd")) == list(pw.catalogue("ψ²H³D"))[:1] == ["LeHD"]
    )
    assert list(pw.catalogue("dimension 7")) == list(pw.catalogue("dim-7")) == list(pw.catalogue(dimension=7))
    assert len(pw.catalogue("aQGC")) == 34
    assert "No operator" in str(pw.catalogue("nothing"))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("phibox", "Did you mean phiBox"),
        ("ee_1211", "Use ee_1112"),
        ("phie_21", "Use phie_12"),
        ("qqql_3211", "Use qqql_.* and qqql_"),
        ("phie_1", "takes 2 flavour indices"),
        ("phie_14", "from 1 to 3"),
        ("LHB_11", "vanishes"),
    ],
)
def test_bad_names(name, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds({name: 1})


@pytest.mark.parametrize(
    ("words", "dimension", "names"),
    [
        ("top dipole", 6, "uG uW uB"),
        ("top dipoles", 8, "quGH3 quWH3.1 quWH3.2 quBH3"),
        ("four-top", 6, "qq1 qq3 uu qu1 qu8"),
        ("the Weinberg operator", None, "llphiphi"),
        ("0vbb", 5, "llphiphi"),
        ("0νββ dipole", None, "LHB LHW"),
        ("muon g-2", 6, "eW eB"),
        ("lbar e H W", 6, "eW"),
        ("H, H, G, G", 6, "phiG phiGtilde"),
        ("W", 6, "W Wtilde phiW phiWtilde phiWB phiWtildeB eW uW dW"),
        ("b to s mu mu", "6", "lq1 lq3 ed ld qe ledq"),
        ("mu -> e gamma", 6, "eW eB"),
        *[(each, 6, "eW eB") for each in ("μ→eγ", r"$\mu^+ \to e^+\gamma$", "tau->mugamma")],
        *[(each, 6, "lq1 lq3 ed ld qe ledq") for each in ("b→sμμ", r"b\to s\ell^+\ell^-", "b -> s ee", "b→sμ+μ−")],
        ("ggH", 6, "phiG phiGtilde"),
        (r"t\bar{t}t\bar{t}", 6, "qq1 qq3 uu qu1 qu8"),
        ("WWWW", 6, ""),
        ("WWWW FS", None, "FS0 FS1 FS2"),
        ("ll", None, "ll"),
        ("test", None, ""),
        (r"\psi^2 H^3", None, "ephi uphi dphi"),
        ("Higgs self-coupling dimension six", None, "phi"),
        ("aTGC", None, "G Gtilde W Wtilde"),
        ("oblique", None, "phiD phiWB"),
        ("photon", 7, "LHB LHW"),
        ("CP-odd", 6, "Gtilde Wtilde phiGtilde phiWtilde phiBtilde phiWtildeB"),
        ("top lepton", 6, "lq1 lq3 eu lu qe lequ1 lequ3 duql qque qqql duue"),
        ("H^4 D^2", None, "phiBox phiD"),
        ("phiq", None, "phiq1 phiq3"),
        ("dip", None, ""),
        ("cHDD", None, "phiD"),
        ("ctG", None, "uG"),
        ("helicities -1/2 0 0 0 1/2, derivatives 1", None, "LeHD"),
        ("helicities 1/2 1/2 1/2 1/2", 6, "quqd1 quqd8 lequ1 lequ3 qqql duue"),
    ],
)
def test_search_in_peoples_words(words, dimension, names):
    assert list(pw.catalogue(words, dimension=dimension, exchange=True)) == names.split()


def test_cp_and_fields_agree_with_the_names_and_the_amplitudes():
    assert list(pw.catalogue("CP-odd aQGC")) == [name for name in pw.catalogue("aQGC") if name.endswith("odd")]
    for name in list(pw.catalogue())[::23]:
        vertex = next(filter(None, map(vertex_of, pw.operator(name))))
        assert {tuple(sorted(leg.name for leg in legs)) for legs in processes(vertex)} == {
            tuple(sorted(fields_in(entries()[name])))
        }


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        *[(each, "phiBox") for each in ("cHbox", "C_{H\\Box}", "Q_{\\varphi\\square}", "CHBox", "C_{H□}")],
        *[(each, "phiD") for each in ("cHDD", "Q_HD", "$\\mathcal{O}_{\\phi D}$")],
        *[(each, "phiWtildeB") for each in ("cHWBtil", "C_{H\\tilde{W}B}", "Q_{H\\widetilde W B}")],
        *[(each, "phil3_11") for each in ("cHl3_11", "cHl3Re11", "C_{Hl}^{(3)}[1,1]", "C_{\\varphi\\ell}^{(3),11}")],
        *{
            "cHW": "phiW",
            "cHd": "phid",
            "cH": "phi",
            "C_{HWB}": "phiWB",
            "ceW_22": "eW_22",
            "cuH_33": "uphi_33",
        }.items(),
        *{"cll_1221": "ll_1221", "Q_{qu}^{(8)}": "qu8", "Q_{l^2H^2D^3}^{(1)}": "l2H2D3.1", "C_{LHW}": "LHW"}.items(),
    ],
)
def test_other_spellings_of_a_name(spelling, name):
    operator = pw.operator(spelling)
    assert (operator, operator.name) == (pw.operator(name), name)
    assert f" {name}." in str(pw.bounds({spelling: 1}, flavour="first")).partition("was read as")[2]


def test_smeftsim_names_mean_what_wilson_translates_them_to():
    names = wilson.wcxf.Basis["SMEFT", "SMEFTsim_general"].all_wcs
    names = [name for name in names[:15] + names[15::11] if not code_dependent(name)]
    values = {name: (1 + k % 7) / 10 for k, name in enumerate(names)}
    theirs = pw.bounds(
        wilson.Wilson(values, 1000, "SMEFT", "SMEFTsim_general").wc.translate("Warsaw up").dict, unit="GeV"
    )
    ours = pw.bounds(values)
    assert ours.left_out == ("G", "Gtilde", "W", "Wtilde")
    assert [w.sqrt_s_max for w in ours.waves] == pytest.approx([w.sqrt_s_max for w in theirs.waves])


@pytest.mark.parametrize(
    ("name", "relative"),
    [("ctG", "uG_33"), ("OtW", "uW_33"), ("c_{tG}", "uG_33"), ("cll1", "ll_1221"), ("ceeRe1122", "ee_1122")],
)
def test_another_codes_name_is_not_guessed(name, relative):
    with pytest.raises(pw.InputError, match=f"do not guess.*{relative}"):
        pw.operator(name)


def test_the_operators_with_three_fields_are_listed_with_exchange_or_where_nothing_else_matches():
    four = ["G", "Gtilde", "W", "Wtilde"]
    contacts = pw.catalogue()
    assert (
        [name for name in pw.catalogue(exchange=True) if name not in set(contacts)] == four == list(contacts.left_out)
    )
    assert list(pw.catalogue("X³")) == [row.name for row in pw.atlas("triple gauge")] == four
    assert contacts["W"] == contacts.get("W") == pw.operator("W")
    assert all(name in contacts and next(iter(pw.catalogue(name))) == name for name in four)
    assert all("exchange=True" in str(each) for each in (contacts, pw.atlas("Warsaw bosonic", sort="name")))
    row = pw.atlas("Warsaw bosonic", exchange=True)["W"]
    assert row == pw.atlas("Warsaw bosonic")["W"]
    assert row.pairs.lambda_min == pytest.approx(pw.bounds("W", exchange=True).lambda_min(1))
