from collections import defaultdict

import numpy as np
import pytest
import sympy as sp
import wilson
from samples import REFERENCE, component_name, formula

import pwexplore as pw
from pwexplore.coefficients.catalogue import THREE_FIELD, entries
from pwexplore.operators.operator import vertex_of
from pwexplore.operators.vertex import conjugate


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


def span(operators, generations):
    """The dimension of the span of all amplitudes and their conjugates."""
    by_content = defaultdict(list)
    for part in (part for each in operators for part in each if max(part.flavours, default=1) <= generations):
        for vertex in (vertex_of(part), conjugate(vertex_of(part))):
            vector = defaultdict(complex)
            for unit, items in vertex.items():
                for key, value in items.items():
                    vector[key] += complex(unit) * float(value)
            if vector:
                by_content[tuple(sorted(leg[1:4] for leg in next(iter(vector))[0]))].append(vector)
    rank = 0
    for vectors in by_content.values():
        keys = {key for vector in vectors for key in vector}
        rank += np.linalg.matrix_rank([[vector.get(key, 0) for key in keys] for vector in vectors])
    return rank


@pytest.mark.parametrize(
    ("dimension", "generations", "count"), [(5, 3, 12), (6, 1, 80), (7, 1, 30), (6, 3, 3041), (7, 3, 1542)]
)
def test_the_catalogue_is_complete(dimension, generations, count):
    assert span(pw.catalogue(dimension=dimension).values(), generations) == count


@pytest.mark.parametrize(
    ("kind", "count"), [("H⁶D²", 2), ("X²H⁴", 10), ("XH⁴D²", 6), ("X³H²", 6), ("ψ²H⁴D", 13), ("ψ²H⁵", 6)]
)
def test_the_dimension_8_classes_have_the_counts_of_murphy(kind, count):
    assert span([pw.operator(name) for name, entry in entries().items() if entry.kind == kind], 1) == count


@pytest.mark.parametrize("name", list(pw.catalogue()))
def test_every_operator_has_exact_waves(name):
    operator = pw.operator(name)
    assert operator.dimension == entries()[name].dimension
    assert operator.hermitian != operator.text.endswith("h.c.")
    waves = pw.bounds({next(part for part in operator if part.amplitudes): 1}).waves
    assert waves
    for wave in waves:
        assert not wave.strength.has(sp.Float)
        assert float(wave.strength.subs(pw.s, 4)) == pytest.approx(wave.strength_at(2), rel=1e-9)


def test_names_and_reality_are_those_of_wcxf():
    sectors = wilson.wcxf.Basis["SMEFT", "Warsaw"].sectors.values()
    theirs = {name: bool((about or {}).get("real")) for each in sectors for name, about in each.items()}
    ours = dict.fromkeys(THREE_FIELD, True)
    for name in (component_name(part) for each in pw.catalogue("Warsaw").values() for part in each):
        try:
            ours[name] = pw.operator(name).hermitian
        except pw.InputError as error:
            assert "redundant" in str(error)
    assert ours == theirs


def test_search():
    assert set(pw.catalogue("dipole", dimension=7)) == {"LHB", "LHW"}
    assert list(pw.catalogue("psi2H3D")) == list(pw.catalogue("lehd")) == ["LeHD"]
    assert len(pw.catalogue("aQGC")) == 20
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
        ("Gtilde", "three fields"),
    ],
)
def test_bad_names(name, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.bounds({name: 1})
