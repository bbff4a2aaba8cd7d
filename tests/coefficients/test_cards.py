"""Param cards, written here. The expected values are worked out by hand from each model's definitions."""

import gzip
import pickle
import re
from math import pi, sqrt

import pytest

import pwexplore as pw
from pwexplore.cli import main

U35 = """\
# A card of SMEFTsim U35
Block SMEFTcutoff
    1 2.000000e+03 # LambdaSMEFT
Block SMEFT
    2 1.000000e+00 # cW
    4 8.000000e-01 # cHbox
   15 4.000000e+00 # cuGRe
   22 1.200000e+00 # cHl3
   30 0.000000e+00 # cll1
Block SMINPUTS
    1 8.038700e+01 # MW
    2 1.200000e-05 # Gf
Block YUKAWA
    6 1.500000e+02 # ymt
DECAY 6 Auto # WT
"""
U35_MEANS = {"W": 0.25, "phiBox": 0.2, "uG_33": 150 * sqrt(2 * sqrt(2) * 1.2e-5)}
U35_MEANS |= {f"phil3_{p}{p}": 0.3 for p in "123"}
NLO = """\
BLOCK DIM6
  1 1.0e3 # lambda
BLOCK DIM62F
  23 2.0 # ctw
  24 0.5 # ctg
BLOCK MASS
  23 100 # mz
  24 80 # mw
BLOCK SMINPUTS
  3 0.1 # as
"""
DIM6TOP = "Block DIM6\n 1 500 # Lambda\n 2 0 # ctp\n 17 1 # ctGI\n 74 0 # ctQqu1\nBlock FCNC\n 1 0 # ctpx13\n"
EBOLI = "Block anoinputs\n 3 1e-12 # FM0\n 8 4e-12 # FM5\n 9 2e-12 # FM6\n 14 1 # FT3\n"


def read(text, **options):
    return pw.read_wcxf(text.encode(), **options)


def without_comments(text):
    return "\n".join(line.partition("#")[0] for line in text.splitlines())


@pytest.mark.parametrize(
    ("card", "means"),
    [
        (U35, U35_MEANS),
        (NLO, {"uW_33": -2, "uB_33": -2 * 0.8 / 0.6, "uG_33": -0.5 * sqrt(0.4 * pi)}),
        (DIM6TOP, {"uG_33": -4j}),
        (EBOLI, {"FM0": 2, "FM5": 2}),
        ("Block anoinputs\n 3 1e-12\n 21 0\n", {"FS2": 1}),
        ("Block aqgc_bis\n 14 1e-12 # cT2\n", {"FT8": -2, "FT9": 4}),
        ("Block smeftcutoff\n 1 1000\nBlock smeft\n 7 2 # set of param :1*cHW, -1*cHB\n", {"phiW": 2, "phiB": -2}),
    ],
)
def test_a_card_means_its_models_operators(card, means, tmp_path):
    assert read(card) == pytest.approx(means)
    path = tmp_path / "param_card.dat"
    path.write_text(card)
    assert pw.bounds(path, unit="GeV").strength(2) == pytest.approx(pw.bounds(means).strength(2))


def test_a_cards_result_speaks_in_its_names(tmp_path, capsys):
    path = tmp_path / "param_card.dat"
    path.write_text(U35)
    result = pickle.loads(pickle.dumps(pw.bounds(str(path))))
    keys = ["cHbox", "cuGRe", "cHl3"]
    assert set(result.drivers()) <= set(keys)
    assert result.left_out == ("cW",)
    assert all(words in str(result) for words in ("SMEFTsim U35", "2000 GeV", "from the card", "stands for"))
    assert "restriction" not in str(result)
    assert list(pw.extents(path, 2)) == [each.name for each in pw.inequalities(str(path)).symbols] == keys
    for command in (["bounds"], ["inequalities"], ["extents", "--sqrt-s", "2"]):
        assert main([*command, str(path)]) == 0
        assert "cHl3" in capsys.readouterr().out


@pytest.mark.parametrize(
    "change",
    [
        str.lower,
        str.upper,
        lambda text: text.replace("\n", "\r\n\r\n"),
        lambda text: text.replace("e+0", "D+0").replace("e-0", "d-0"),
        lambda text: text.replace(".", ","),
        lambda text: text.replace("Block SMEFT\n", "Block SMEFT Q= 1.0e3 # at a scale\n").replace("    ", "\t"),
        lambda text: "Our second benchmark point\n\n" + text,
        lambda text: text.replace("# cHbox", "# tuned by the fit"),
        lambda text: f"<header>\n<MGRunCard>\n 10 = nevents\n</MGRunCard>\n<slha>\n{text}</slha>\n<init>\n 1 2\n",
    ],
)
def test_a_card_as_people_save_it(change):
    assert pw.read_wcxf(change(U35).encode("utf-16")) == pytest.approx(U35_MEANS)


@pytest.mark.parametrize(("name", "pack"), [("events.lhe", bytes), ("events.lhe.gz", gzip.compress)])
def test_the_card_of_an_event_file_above_the_size_limit(tmp_path, name, pack):
    events = "".join(f"<event>\n 5 1 {k**3}\n</event>\n" for k in range(3000))
    (tmp_path / name).write_bytes(pack(f"<header>\n<slha>\n{U35}</slha>\n</header>\n{events}".encode()))
    with pw.limits(file_size=5000):
        assert pw.read_wcxf(tmp_path / name) == pytest.approx(U35_MEANS)


def test_a_path_is_no_point():
    with pytest.raises(pw.InputError, match=r"with pw\.read_wcxf"):
        pw.prior(["phiBox"], 2)("param_card.dat")


def test_a_card_that_fits_several_models_needs_names():
    bare = without_comments(U35)
    with pytest.raises(pw.InputError, match=r"fits SMEFTsim general and SMEFTsim U35.*names="):
        read(bare)
    assert read(bare, names="smeftsim u35") == pytest.approx(U35_MEANS)
    assert read(bare, names="SMEFTsim top")["uG_33"] == 1
    assert read(U35, names="SMEFTsim U35, yt=0.5")["uG_33"] == 0.5
    with pytest.raises(pw.InputError, match="Eboli20 and Eboli21"):
        read(without_comments(EBOLI))


@pytest.mark.parametrize(
    ("card", "names", "cause"),
    [
        (U35.replace("cHbox", "cHDD"), None, "Line 6 .* calls SMEFT 4 'cHDD', and in SMEFTsim U35 it is cHbox"),
        (U35, "SMEFTsim top", "Its comments fit SMEFTsim U35"),
        (U35, "dim6top", "none of dim6top"),
        (DIM6TOP.replace("74 0", "74 1"), None, "'ctQqu1' \\(DIM6 74\\)"),
        (DIM6TOP.replace(" 1 0 #", " 1 2 #"), None, "'ctpx13' \\(FCNC 1\\)"),
        (NLO.replace("BLOCK DIM62F", "  7 1 # cg\nBLOCK DIM62F"), None, "'cg' \\(DIM6 7\\)"),
        (U35 + "Block mine\n 1 0.1 # cnew\n", None, "'cnew' \\(MINE 1\\)"),
        ("Block dim6\n 1 3 # CWWWL2\n 2 4 # CWL2\n", None, "CWWWL2"),
        ("Block dim6\n 1 3\n", None, "names="),
        ("Block FRBlock\n 1 1000 # LambdaSMEFT\n", None, "SMEFTsim 2"),
        (U35.replace("2.000000e+03", "0"), None, "scale Λ"),
        (U35.replace("2.000000e+03", "2,000"), None, "2000 or 2.000"),
        (U35.replace("8.000000e-01", "scan:[1,2]"), None, "scan"),
        (U35.replace("8.000000e-01", "nan"), None, "not a number"),
        (U35.replace("   30 0.0", "   22 0.0"), None, "SMEFT 22 twice"),
        (NLO.replace("24 80", "24 180"), None, "no physical couplings"),
    ],
)
def test_a_card_that_cannot_be_used_names_its_cause(card, names, cause):
    with pytest.raises(pw.InputError, match=cause):
        read(card, names=names)


@pytest.mark.parametrize(
    ("card", "doubt"),
    [
        (U35.replace("8.000000e-01", "9.999999e-01"), "restriction"),
        (NLO.replace("0.5", "1e-8"), "for zero.*ctG"),
        (EBOLI.replace("1e-12", "1.0"), "too large.*FM0"),
        (U35.replace("Block YUKAWA\n    6 1.500000e+02 # ymt\n", ""), "defaults.*yt = 0.99"),
    ],
)
def test_doubtful_values_stand_and_are_pointed_out(card, doubt, tmp_path):
    path = tmp_path / "card.dat"
    path.write_text(card)
    assert re.search(doubt, str(pw.bounds(path)))


def test_what_a_file_gave_keeps_its_unit():
    values = pw.read_wcxf(b"eft: SMEFT\nbasis: Warsaw\nvalues:\n  phiD: 1e-6\n")
    right = pw.bounds({"phiD": 1, "phiBox": 2}).sqrt_s_max
    assert values == {"phiD": 1}
    for same in (values, values.copy(), pickle.loads(pickle.dumps(values))):
        assert pw.bounds(same | {"phiBox": 2e-6}, unit="GeV").sqrt_s_max == pytest.approx(right)
    assert pw.bounds(values | {"phiD": 1e-6, "phiBox": 2e-6}, unit="GeV").sqrt_s_max == pytest.approx(right)


def test_a_files_values_keep_their_unit_in_any_dict():
    values = pw.read_wcxf(b"eft: SMEFT\nbasis: Warsaw\nscale: 1000\nvalues: {phiBox: 3e-7, phie_12: {Im: 2e-7}}")
    right = pw.bounds({"phiBox": 0.3, "phie_12": 0.2j, "phiD": 1}).strength(2)
    scaled = {name: -(2 * value) / -2 for name, value in values.items()}
    for same in (values, dict(values), scaled, pickle.loads(pickle.dumps(values))):
        mixed = {**same, "phiD": 1e-6}
        assert pw.bounds(mixed, unit="GeV").strength(2) == pytest.approx(right)
        assert pw.prior(list(mixed), 2, unit="GeV").strength(mixed) == pytest.approx(right)
    values.update(phiBox=3e-7, phiD=1e-6)
    assert pw.bounds(values, unit="GeV").strength(2) == pytest.approx(right)
