import io
import json
import sys

import pytest
import wilson
import yaml
from samples import full_warsaw
from wilson.util import smeftutil

import pwexplore as pw

VALUES = {"phiBox": 1e-6, "phie_12": 2e-7 - 5e-7j, "llphiphi_12": 1e-4, "G": 3e-7}
IN_TEV = {"phiBox": 1.0, "phie_12": 0.2 - 0.5j, "llphiphi_12": 0.1, "G": 0.3}
HEAD = "eft: SMEFT\nbasis: Warsaw\nscale: 1e3\nvalues:\n"


@pytest.mark.parametrize("form", ["json", "yaml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_files_that_wilson_writes(tmp_path, form, encoding):
    text = wilson.Wilson(VALUES, 1000, "SMEFT", "Warsaw").wc.dump(fmt=form)
    path = tmp_path / "fit"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert pw.read_wcxf(path) == pw.read_wcxf(io.StringIO(text)) == IN_TEV


def test_a_file_pasted_from_a_page():
    text = '```json\n// a fit\n{"eft": " smeft", "basis": "WARSAW", "values": {"phi": "1e-6"}}\n```\n'
    assert pw.read_wcxf(text.encode()) == {"phi": 1.0}


def test_a_wilson_object():
    result = pw.bounds(wilson.Wilson(VALUES, 1000, "SMEFT", "Warsaw"))
    assert result.left_out == ("G",)
    assert result.strength(2) == pw.bounds(IN_TEV).strength(2)


def test_each_coefficient_counts_as_in_wilsons_arrays():
    source = full_warsaw()
    named = pw.read_wcxf(source.wc.dump().encode())
    arrays = smeftutil.wcxf2arrays_symmetrized(source.wc.dict)
    for family in ("llphiphi", "phil3", "eW", "ll", "ee", "qq3", "uu", "le", "qque", "qqql"):
        ours = pw.bounds({name: value for name, value in named.items() if name.startswith(family + "_")})
        theirs = pw.bounds({family: arrays[family] * (1e3 if family == "llphiphi" else 1e6)})
        assert [w.sqrt_s_max for w in ours.waves] == pytest.approx([w.sqrt_s_max for w in theirs.waves], rel=1e-6)


def test_another_basis_goes_through_wilson(monkeypatch):
    up = wilson.Wilson({"phiq1_33": 1e-6, "uW_33": 1e-6}, 1000, "SMEFT", "Warsaw up")
    same = pw.bounds({"phiq1_33": 1, "uW_33": 1}).strength(1)
    assert len(pw.read_wcxf(up.wc.dump().encode())) > 2
    assert pw.bounds(up).strength(1) == pytest.approx(same)
    monkeypatch.setitem(sys.modules, "wilson", None)
    with pytest.raises(pw.InputError, match="needs the package wilson"):
        pw.bounds(up)


def test_round_off_from_running_is_accepted():
    run = wilson.Wilson({"qq1_1231": 1e-7 + 1e-7j, "phiBox": 1e-6}, 1000, "SMEFT", "Warsaw").match_run(
        200, "SMEFT", "Warsaw"
    )
    assert pw.bounds(pw.read_wcxf(run.dump().encode())).sqrt_s_max > 1
    assert pw.read_wcxf((HEAD + "  phi: {Re: 1e-6, Im: 1e-22}").encode()) == {"phi": 1.0}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "  phi: 1e-6\n  phi: 2e-6", "duplicate key 'phi'"),
        ('{"eft": "SMEFT", "basis": "Warsaw", "values": {"phi": 1, "phi": 2}}', "duplicate key 'phi'"),
        (HEAD + "  phiD: .nan", "'phiD' must be a finite"),
        (json.dumps({"eft": "SMEFT", "basis": "Warsaw", "values": {"phiD": float("inf")}}), "'phiD' must be a finite"),
        (HEAD + "  phi: 1e999", "'phi' must be a finite"),
        (HEAD + "  phi: true", "'phi' must be a finite"),
        (HEAD + "  phi: {re: 1}", "only Re and Im"),
        (HEAD + "  phi: {Re: 1e-6, Im: 1e-6}", "must be real"),
        (HEAD + "  ee_1211: 1", "Use ee_1112"),
        (HEAD + "  phie: 1", "no coefficient of the WCxf"),
        (HEAD.replace("SMEFT", "WET") + "  C9_bsmumu: 1", "low-energy"),
        (HEAD.replace("Warsaw", "Mine") + "  phi: 1", "basis 'Mine' is unknown"),
        (HEAD + "  phi: !!python/object/apply:os.getcwd []", "'phi' must be a finite"),
        ("eft: SMEFT\nbasis: Warsaw", "values is missing"),
        ('{"eft": "SMEFT", "values": {', "line 1"),
        (HEAD + "\tphi: 1", "forbids tabs"),
        ("", "empty"),
    ],
)
def test_bad_files(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.read_wcxf(text.encode())


def test_a_missing_file(tmp_path):
    with pytest.raises(pw.InputError, match="Cannot read"):
        pw.read_wcxf(tmp_path / "none.yaml")


def test_the_values_are_saved_as_plain_numbers():
    values = dict(pw.read_wcxf((HEAD + "  phiBox: 1e-6\n  phiD: 1e-6").encode()))
    assert yaml.safe_dump(values) == yaml.dump(values) == "phiBox: 1.0\nphiD: 1.0\n"
    assert json.dumps(values) == '{"phiBox": 1.0, "phiD": 1.0}'
    with_phase = dict(pw.read_wcxf((HEAD + "  phie_12: {Re: 1e-6, Im: 2e-6}").encode()))
    assert yaml.dump(with_phase) == yaml.dump({"phie_12": 1 + 2j})
