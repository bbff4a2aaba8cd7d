"""Tables of limits as people save them: each gives the same intervals, or a message that names the cause."""

import io
import json

import pandas as pd
import pytest

import pwexplore as pw

RIGHT = {"FT0": (-0.12, 0.11), "FM0": (-2.7, 2.9)}
CSV = "name,lower,upper\nFT0,-0.12,0.11\nFM0,-2.7,2.9\n"
LATEX = r"""\begin{table}\caption{Limits at 95\% CL, at $\sqrt{s}=13$ TeV.}
\begin{tabular}{lcc}\hline
 & Observed [TeV$^{-4}$] & Expected [TeV$^{-4}$] \\ \hline
$f_{\mathrm{T},0}/\Lambda^{4}$ & $[-0.12, 0.11]$ & $[-0.2, 0.2]$ \\ % the best one
$f_{M,0}/\Lambda^4$ & [$-$2.7, 2.9] & [$-$3.6, 3.7] \\ \hline
\end{tabular}\end{table}"""
HEPDATA = """independent_variables:
- header: {name: Coupling}
  values:
  - {value: '$f_{T,0}/\\Lambda^{4}$'}
  - {value: '$f_{M,0}/\\Lambda^{4}$'}
dependent_variables:
- header: {name: Observed lower, units: GeV^-4}
  values: [{value: -1.2e-13}, {value: -2.7e-12}]
- header: {name: Observed upper, units: GeV^-4}
  values: [{value: 11e-14}, {value: 2.9e-12}]
"""
ERROR_BARS = """independent_variables:
- header: {name: Coupling}
  values: [{value: FT0}, {value: FM0}]
dependent_variables:
- header: {name: Best fit, units: 'TeV$^{-4}$'}
  values:
  - {value: 0.01, errors: [{asymerror: {minus: -0.13, plus: 0.1}, label: 95% CL}]}
  - {value: 0.1, errors: [{symerror: 2.8, label: 95% CL}]}
"""
TWO_COLUMNS = "Coupling Observed Expected\nfT0/Λ4 [−0.12, 0.11] [−0.2, 0.2]\nfM0/Λ4 [−2.7, 2.9] [−3.6, 3.7]\n"
HEPDATA_CSV = "#: name: Table 9\n#: description: Limits\n\n" + "".join(
    f"#: Limit,{kind}\n#: SQRT(S) [GeV],13000\nOperator,95% CL [TeV^-4]\nFT0,{first}\nFM0,{second}\n\n"
    for kind, first, second in [
        ("Observed lower", -0.12, -2.7),
        ("Observed upper", 0.11, 2.9),
        ("Expected lower", -0.2, -3.6),
        ("Expected upper", 0.2, 3.7),
    ]
)
TWO_ROWS = "name,,limit\nFT0,Obs.,[-0.12, 0.11]\n,Exp.,[-0.2, 0.2]\nFM0,Obs.,[-2.7, 2.9]\n,Exp.,[-3.6, 3.7]"


def intervals(source, **options):
    return {row.term.label: tuple(row.limit) for row in pw.validity(source, **options).values()}


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace("\n", "\r\n"),
        CSV.upper(),
        CSV.replace(",", "\t"),
        CSV.replace(",", ";").replace(".", ","),
        "Limits from our fit,,\n,,\n" + CSV.replace("\nFM0", "\n\n,,\nFM0"),
        "# in TeV^-4\n" + CSV,
        "# 12/10/2024, doi.org/10.1000/182, a 2x2 fit, 139/fb\n" + CSV,
        "where,upper,lower,name\nWW,0.11,-0.12,FT0\nWZ,2.9,-2.7,FM0\n",
        "upper,name,lower\n0.11,FT0,-0.12\n2.9,FM0,-2.7\n",
        "name,best fit,min,max\nFT0,0.01,-1.2D-1,1.1d-1\nFM0,0.3,-2.7E0,2.9\n",
        'name,"95% CL"\nFT0,"[-0.12, 0.11]"\nFM0,"[-2.7, 2.9]"\n',
        "name,2.5%,50%,97.5%\nFT0,-0.12,0,0.11\nFM0,-2.7,0.1,2.9\n",
        "name,lower [10^-3 TeV^-4],upper [10^-3 TeV^-4]\nFT0,-120,110\nFM0,-2700,2900\n",
        ",FT0,FM0\nlower,-0.12,-2.7\nupper,0.11,2.9\n",
        "| name | limit |\n|---|---|\n| `FT0` | [-0.12, 0.11] |\n| `FM0` | [-2.7, 2.9] |\n",
        "FT0 -0.12 0.11\nFM0 -2.7 2.9",
        "fT,0/Λ⁴ [–0.12, 0.11]\nfM,0/Λ⁴ [–2.7, 2.9]",
        "-0.12 < FT0 < 0.11\n-2.7 < FM0 < 2.9",
        "FT0: [-0.12, 0.11]\nFM0: [-2.7, 2.9]",
        json.dumps(RIGHT),
        HEPDATA,
        ERROR_BARS,
        "name,limit,name,limit\nFT0,[-0.12, 0.11],FM0,[-2.7, 2.9]\nFT1,-",
        "fT 0 /Λ4 [−0.12, 0.11]\nf M,0 /Λ 4 [ − 2.7 , 2.9 ]",
        pd.read_csv(io.StringIO(CSV)).to_csv(),
        pd.read_csv(io.StringIO(CSV)).to_json(),
        str(pd.read_csv(io.StringIO(CSV))),
        "T0 [-0.12, 0.11]\nM0 [-2.7, 2.9]",
        r"\textbf{$f_{T0}$} & \numrange{-0.12}{0.11} \\[\cmsTabSkip] \rowcolor{gray} $C_{M,0}$ & [-2.7, 2.9] \\",
        [("FT0", -0.12, 0.11), ("FM0", -2.7, 2.9)],
        "FT0 ∈ [−1.2, 1.1] × 10−1\nFM0 ∈ [-2.7,2.9]†",
        r"FT0~\cite{a} & $[-1.2, 1.1]\cdot 10^{-1}$ \\ FM0 & [--2.7, 2.9] \\",
        "name,limit,unitarity bound,ref\nFT0,[-0.12, 0.11],2.4,[3, 4]\nFM0,[-2.7, 2.9],1.6,[5]",
    ],
)
def test_spellings_of_one_table(text):
    assert intervals(text) == RIGHT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_in_other_encodings(tmp_path, encoding):
    path = tmp_path / "my limits.csv"
    path.write_text("Résultats\n" + CSV, encoding=encoding)
    assert intervals(path) == intervals(str(path)) == intervals(io.BytesIO(path.read_bytes())) == RIGHT


def test_pandas_objects():
    frame = pd.read_csv(io.StringIO(CSV))
    for each in (frame, frame.set_index("name"), frame.set_index("name").T, pd.Series(RIGHT)):
        assert intervals(each) == RIGHT


@pytest.mark.parametrize("text", [LATEX, TWO_COLUMNS])
def test_the_user_chooses_among_columns(text):
    with pytest.raises(pw.InputError, match=r"Several columns.*'Observed', 'Expected'"):
        pw.validity(text)
    assert intervals(text, column="observed") == intervals(text, column=1) == RIGHT
    assert intervals(text, column="Expected")["FM0"] == (-3.6, 3.7)
    with pytest.raises(pw.InputError, match="No column of limits is called 'seen'"):
        pw.validity(text, column="seen")


@pytest.mark.parametrize(
    "text",
    [
        HEPDATA_CSV,
        TWO_ROWS,
        "name,type,limit\nFT0,obs,[-0.12, 0.11]\nFM0,obs,[-2.7, 2.9]\nFT0,exp,[-0.2, 0.2]\nFM0,exp,[-3.6, 3.7]",
        pd.DataFrame(
            {"limit": [(-0.12, 0.11), (-0.2, 0.2), (-2.7, 2.9), (-3.6, 3.7)]},
            pd.MultiIndex.from_product([list(RIGHT), ["observed", "expected"]]),
        ),
        "name\tObserved (expected)\nFT0\t[-0.12, 0.11] ([-0.2, 0.2])\nFM0\t[-2.7, 2.9] ([-3.6, 3.7])",
        "Coupling Exp. lower Exp. upper Obs. lower Obs. upper\nFT0 -0.2 0.2 -0.12 0.11\nFM0 -3.6 3.7 -2.7 2.9",
    ],
)
def test_observed_and_expected_limits_in_other_layouts(text):
    with pytest.raises(pw.InputError, match="Several columns"):
        pw.validity(text)
    assert intervals(text, column="observed") == RIGHT
    assert intervals(text, column="expected") == {"FT0": (-0.2, 0.2), "FM0": (-3.6, 3.7)}


def test_names_as_a_pdf_gives_them():
    text = "c−(ℓ)Qℓ [−1.5, 2.2]\nc−φQ [−6, 8]"
    assert intervals(text, names="dim6top") == {"cQlMi": (-1.5, 2.2), "cpQM": (-6, 8)}


def test_a_limit_for_each_clipping_energy():
    text = "name,cut-off [TeV],lower,upper\nFT0,1.5,-5,6\nFT0,inf,-0.12,0.11\nFM0,1.5,-20,30\nFM0,inf,-2.7,2.9"
    assert intervals(text, column="inf") == RIGHT
    assert intervals(text, column="at 1.5") == {"FT0": (-5, 6), "FM0": (-20, 30)}


def test_columns_whose_names_hold_each_other():
    head = "Process Obs-WW-negative Obs-WW-positive Obs-WW+WZ-negative Obs-WW+WZ-positive\n-----\n"
    text = head + "$f_{\\text{T0}}/\\Lambda^{4}$ -1 2 -0.12 0.11\n$f_{\\text{M0}}/\\Lambda^{4}$ -3 4 -2.7 2.9\n"
    assert intervals(text, column="Obs-WW+WZ") == RIGHT
    assert intervals(text, column="obs ww") == {"FT0": (-1, 2), "FM0": (-3, 4)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,lower,upper\nFT0,-1.2e-13,1.1e-13", "unit of the limits is in doubt"),
        ("name,lower [TeV^-2],upper [TeV^-2]\nFT0,-0.12,0.11", "needs the power -4"),
        ("name,lower [TeV^-4],upper [GeV^-4]\nFT0,-0.12,0.11", "unit is in doubt"),
        ("Limits for Lambda = 2 TeV\nphiW [-0.1, 0.2]", "Lambda = 2 TeV"),
        ("name,limit (x10^-3)\nphiW,0.3", "factor"),
        ("fT0/Λ^2 [-0.12, 0.11]", "dimension is 8"),
        ("name,value,error\nFT0,0.01,0.06", "No column is sure"),
        ("FT0 0.01 ± 0.06\nFM0 0.1 ± 1.4", "No column is sure"),
        ("FT0 [-0.12, 0.11] U [0.3, 0.4]", "two intervals"),
        ("name,lower,upper\nFT0,-0.12,\nFM0,-2.7,2.9", "Line 2 has only one end"),
        ("name,lower,upper\nFT0,0.11,-0.12", "lower first"),
        (CSV + "FT99,-1,1", "Line 4, 'FT99'"),
        (CSV + "fT0,-1,1", "FT0 is given twice"),
        ("name,lower,upper\nFT0,-0,12,0,11", "decimal commas"),
        ("ctW [-0.4, 0.5]", "names="),
        ("name,lower,upper\nFT0,(0.12),0.11", "lower first"),
        ("name,lower,upper\nFT0,0.12-,0.11", "Line 2, 'FT0'"),
        ("name,obs lower,exp upper\nFT0,-0.12,0.11", "No column is sure"),
        ("name,lower,upper\n[FS0,-1,2\nFT0,-0.12,0.11\nFM0,-2.7,2.9", "Line 2 seems to hold a limit"),
        ("foo [-0.4, 0.5]", "'foo' is not in the catalogue"),
        ("name,Lambda\nphiW,1.2\nphiD,3", "nor is a bound on Λ"),
        ("name,best fit,down,up\nFT0,0.3,-0.1,0.1", "No column is sure"),
        ("name,best fit,low,high\nFT0,0.3,-0.1,0.1", "may be steps from it"),
        ("name,limit\nFT0,-0.1 < FM0 < 0.1", "is one on 'FM0'"),
        ({"FT0": "-0.1 < FM0 < 0.1"}, "is one on 'FM0'"),
        ("FT0 -0.12 0.01 0.11", "No column is sure"),
        ("name,limit,scale factor\nphiW,[-1, 2],100", "factor"),
        ("name,limit,Lambda [TeV]\nphiW,[-1, 2],2\nphiD,[-1, 2],2", "Λ = 2 TeV"),
        ("name,observed,name,expected\nFT0,[-0.12, 0.11],FM0,[-2.7, 2.9]", "Give each its own row"),
        ({"FT0": "1,5"}, "one size or two ends"),
        (r"phiBox & [-3, -1], [0.5, 2] \\ phiD & [-1, 1] \\", "Row 1, 'phiBox'"),
        ('{"FT0": [NaN, 0.11], "FM0": [-2.7, 2.9]}', "Entry 1, 'FT0'"),
        ("FM0 [-2.7, 2.9]\nFT0 [-0.12, ?]", "Line 2 seems to hold a limit"),
        ('{"headers": [], "values": []}', "as YAML or CSV"),
        ("name,limit (×0.01)\nphiB,[-1, 2]", "factor '×0.01'"),
        ("name,limit/100\nphiB,[-1, 2]", "factor '/100'"),
        ("name,limit [(10 TeV)$^{-2}$]\nphiB,[-1, 2]", "10 TeV"),
        ("name,c (3 TeV/Λ)^2\nphiB,[-1, 2]", "3 TeV"),
        ("name,limit [G_F]\nphiB,[-1, 2]", "G_F"),
        ("name,significance\nphiB,2", "No column is sure"),
        ("name,mass limit\nphiB,2", "No column is sure"),
        ("name,observed,uncertainty\nphiB,0.2,0.1", "No column is sure"),
        (b"PK\x03\x04\0\0", "save it as CSV"),
        ("foo\n[-0.12, 0.11]\nFM0\n[-2.7, 2.9]", "Line 2 seems to hold a limit"),
        ("name,down,up\nFT0-0.12,0.11\nFM0,-2.7,2.9", "Line 2 seems to hold a limit"),
        ("no such file.csv", "Cannot read"),
    ],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.validity(text)


def test_a_stated_unit_is_not_converted_again():
    assert intervals(HEPDATA, unit="GeV")["FT0"] == (-1.2e-13, 1.1e-13)
    assert pw.validity(HEPDATA, unit="GeV")["FT0"].ends == pytest.approx(pw.validity(RIGHT)["FT0"].ends)
    with pytest.raises(pw.InputError, match="GeV\\^-4, and TeV was given"):
        pw.validity(HEPDATA, unit="TeV")


def test_a_row_with_no_limit_is_named():
    table = pw.validity(CSV + "FS0,-,-\n")
    assert list(table) == ["FT0", "FM0"]
    assert "The table has no limit for FS0." in table.notes
    assert "The table has no limit for FS0." in pw.validity(CSV.replace("FT0,", "FS0,-,-\nFT0,")).notes
    for text in ("FT0 [-0.12, 0.11]\nFS0 unconstrained", "FS0 not measured\nFT0 [-0.12, 0.11]"):
        assert "The table has no limit for FS0." in pw.validity(text).notes


def test_the_name_within_an_interval_may_be_spelled_otherwise():
    for name in ("f_{T,0}/Λ^4", "C", "FT0"):
        assert intervals({"FT0": f"-0.12 < {name} < 0.11"})["FT0"] == (-0.12, 0.11)
