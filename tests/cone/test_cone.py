"""The cone through `pw.positivity`. The reference values come from a programme on explicit states."""

import json
import pickle
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.cone import forward_cone
from pwexplore.support.solvers import conic

REFERENCE = json.loads((Path(__file__).parent / "reference.json").read_text())
SCALARS = "S: real scalar; P: real scalar"


@cache
def cone_of(name):
    return pw.positivity(REFERENCE[name]["terms"])


def at(expression, cone, point):
    return float(expression.xreplace(dict(zip(cone.symbols, map(sp.sympify, point), strict=True))))


@pytest.mark.parametrize("name", REFERENCE)
def test_points_on_both_sides_of_the_boundary(name):
    cone, points = cone_of(name), REFERENCE[name]["points"]
    values, allowed = np.array([each["values"] for each in points]), [each["allowed"] for each in points]
    assert cone(values).tolist() == allowed
    assert cone(values[:2] * 1e-40).tolist() == cone(values[:2] * 1e40).tolist() == allowed[:2]
    assert cone.violated(values[0]) is None
    broken = cone.violated(values[1])
    assert sp.Poly(broken).total_degree() == 1
    assert at(broken, cone, values[1]) < 0 <= min(at(broken, cone, each) for each in values[allowed])


@pytest.mark.parametrize(
    ("terms", "faces"),
    [
        ("FS0 FS1 FS2", "a, a + c, a + b + c"),
        ("FT8 FT9", "b, 2*a + b"),
        (
            "FT0 FT1 FT2 FT3",
            "c, c + 2*d, 4*b + c + 2*d, 8*a + 4*b + 3*c + 2*d, 4*a + 4*b + 3*c + 5*d, 12*a + 4*b + 5*c + 3*d",
        ),
        ("B4.1 B4.2 B4.3", "a, b, 4*a*b - c**2"),
        ("e4D2_1111", "-a,"),
        ("FT8 FT1odd", "a, b, -b"),
        ("FM0 FT5", "a, -a, b, -b"),
    ],
)
def test_faces(terms, faces):
    cone = pw.positivity(dict(zip(terms.split(), "abcd", strict=False)))
    assert cone.complete
    assert sorted(map(str, cone.inequalities)) == sorted(map(str, sp.sympify(faces)))


def test_the_forty_faces_of_four_gluons():
    cone = cone_of("G4")
    rows = np.array([[each.coeff(symbol) for symbol in cone.symbols] for each in cone.inequalities], dtype=int)
    assert cone.complete and len({tuple(row) for row in rows}) == len(rows) == 40 and abs(rows).max() <= 120


def test_two_scalars_have_the_cone_of_zhang_and_zhou():
    """Their O1 to O4 are these, and S P → S P needs the last."""
    texts = ["S S S S", "P P P P", "S S P P", "S P S P"]
    terms = [
        pw.operator("D[mu]({}) D[mu]({}) D[nu]({}) D[nu]({})".format(*each.split()), fields=SCALARS) for each in texts
    ]
    cone = pw.positivity(dict(zip(terms, "abcd", strict=True)))
    a, b, c, d = cone.symbols
    assert cone.complete and set(cone.inequalities) == {a, b, d, 2 * sp.sqrt(a * b) - c, 2 * sp.sqrt(a * b) + c + d}
    assert cone([1, 4, 4, 0]) and not cone([1, 4, 4.001, 0])
    assert cone.certificate([1, 1, 0, -1]).particles == ("P S",)


@pytest.mark.parametrize(
    ("point", "allowed"),
    [
        ({}, True),
        ({"FT8": 1}, True),
        ({"FT8": -1}, False),
        ({"FM0": 1}, False),
        ({"FT8": -0.15, "FT9": 0.1 + 0.2}, True),
        ({"FT0": 1, "FT8": 1, "FT5": 2}, True),  # a perfect square
        ({"FT0": 1, "FT8": 1, "FT5": 2.0001}, False),
        ({"FT8": 1, "FT1odd": 1e-7}, False),  # outside by only 1e-14, beside a face
        ({"FT5": -1, "FT7": 4, "FT6": 1e-20}, True),  # each of the two parts is inside, and amplitudes cancel
        ({"FT8": 1, "FS0": -1e-30}, False),
        ({"FT8": 1, "FS0": 1e-30, "FM2": 1e-16}, True),
        ({"FT8": 1, "FS0": 1e-30, "FM2": 1e-14}, False),
    ],
)
def test_points_on_faces_and_of_very_different_sizes(point, allowed):
    cone = cone_of("quartic, all 34")
    assert cone(point) is allowed
    if not allowed:
        exact = [sp.Rational(str(point.get(key, 0))) for key in cone.keys]
        broken = cone.violated(point)
        assert at(broken, cone, exact) < 0 <= at(broken, cone, REFERENCE["quartic, all 34"]["points"][0]["values"])


@pytest.mark.parametrize(
    ("terms", "completion"),
    [
        ("B4.1 B4.2 B4.3", lambda g, h: (g * g, h * h, 2 * g * h)),
        ("FS0 FS2 FS1", lambda g, h: (g, h, -g - h)),
    ],
)
def test_floats_that_a_model_holds_on_a_face_are_inside(terms, completion):
    """Their last digits put about half of them outside."""
    x = sp.Symbol("x", real=True)
    for g, h in np.random.default_rng(1).uniform(0.1, 2, (4, 2)).tolist():
        values = dict(zip(terms.split(), completion(g, h), strict=True))
        assert pw.positivity({key: value * x for key, value in values.items()}).inequalities == [x]
        assert pw.positivity(values | {"FT0": "a"})([[1], [-1]]).tolist() == [True, False]
    values[terms.split()[-1]] *= 1 + 1e-8
    assert not pw.positivity(values | {"FT0": "a"})([1])


def test_one_symbol_has_one_inequality():
    values = {"e4D2_1111": "-2 x", "e4D2_2222": "-3 x", "e4D2_1221": "-x", "e4D2_1122": "x", "e4D2_1112": "x/5"}
    cone = pw.positivity(values)
    assert cone.complete and cone.inequalities == list(cone.symbols)


def test_a_flavour_rotation_changes_nothing():
    """Any Hermitian array C[p, r, s, t] is a model with one real symbol."""
    rotation = np.array([[3, 4j, 0], [4j, 3, 0], [0, 0, 5]]) / 5
    cone, answers = pw.positivity([f"e4D2_{each}" for each in ("1111", "2222", "1122", "1221", "1112", "1212")]), []
    for values in [each["values"] for each in REFERENCE["two flavours"]["points"][:2]] + [[-1, 0, 0, 0, 0, 0]]:
        array = np.zeros((3, 3, 3, 3), dtype=complex)
        for key, value in zip(cone.keys, values, strict=True):
            p, r, s, t = (int(each) - 1 for each in key[-4:])
            array[p, r, s, t] += value
            array[r, p, t, s] += 0 if pw.operator(key).hermitian else value
        array = np.einsum("pa,rb,sc,td,abcd", rotation.conj(), rotation, rotation.conj(), rotation, array).round(12)
        array = (array + array.transpose(2, 3, 0, 1)) / 2
        model = {"e4D2": np.vectorize(lambda x: sp.nsimplify(x, rational=True) * sp.Symbol("x", real=True))(array)}
        assert pw.positivity(model)([1]) == cone(values)
        answers.append(cone(values))
    assert answers == [True, False, True]


def test_a_heavy_scalar_lands_in_the_cone():
    """Coupled to a sum of dimension-4 operators O, it leaves O² / 2m²."""
    pieces = ["B[{0},{1}] B[{0},{1}]", "B[{0},{1}] Btilde[{0},{1}]", "W[{2},{0},{1}] W[{2},{0},{1}]"]
    pieces += ["D[{0}](Hbar[{3}]) D[{0}](H[{3}])"]
    pairs = [(a, b) for a in range(4) for b in range(a, 4)]
    cone = pw.positivity(
        [pieces[a].format("mu", "nu", "A", "i") + " " + pieces[b].format("rh", "si", "J", "j") for a, b in pairs]
    )
    for couplings in [1.0, -2, 3, 5], [0.3, 0.7, -1.1, 0]:
        point = np.array([couplings[a] * couplings[b] * (1 if a == b else 2) for a, b in pairs])
        assert cone(point) and not cone(-point)
        point[1] *= 1.001
        assert not cone(point)


def test_a_heavy_scalar_with_any_couplings_lies_in_the_cone_of_all_quartic_operators():
    """It lies on many faces at once, and its floats miss each of them."""
    for w, b, h in np.random.default_rng(0).normal(size=(40, 3)).tolist():
        point = {"FT0": w * w, "FT8": b * b, "FS1": h * h, "FT5": 2 * w * b, "FM0": 2 * w * h, "FM2": 2 * b * h}
        assert cone_of("quartic, all 34")(point)


def test_a_heavy_vector_lands_in_the_cone():
    """Coupled to a current J, it leaves -(1/2m²) J (1 - □/m²) J, whose second term is -∂J·∂J / 2m⁴."""
    square = "- D[nu](ebar gamma[mu] e) D[nu](ebar gamma[mu] e)"
    mixed = "- D[nu](ebar gamma[mu] e) D[nu](lbar gamma[mu] l)"
    texts = [square, mixed, square.replace("ebar", "lbar").replace(" e)", " l)")]
    cone = pw.positivity([pw.operator(each)[1, 1, 1, 1] for each in texts])
    for right, left in (1, 2), (3, -1), (0, 1):
        point = np.array([right**2, 2 * right * left, left**2])
        assert cone(point) and not cone(-point)
    assert not cone([1, 4.01, 4])


def test_terms_that_it_cannot_constrain_are_named():
    cone = pw.positivity(["phiBox", "FT8", "H8", "W", "udH2D3_11"])
    assert cone.free == ("phiBox", "H8", "W", "udH2D3_11") and "phiBox, H8, W, udH2D3_11" in str(cone)
    assert "three-field" in str(cone) and cone([-5, 1, -5, 7, 1j]) and not cone([5, -1e-20, 5, 0, 0])
    assert pw.positivity(["phiD"]).inequalities == [] and pw.positivity(["phiD"])([-1])


def test_a_model_speaks_in_its_symbols_and_holds_its_numbers():
    a = sp.Symbol("a", real=True)
    cone = pw.positivity({"FS0": a, "FS2": sp.sqrt(2) * a, "FS1": -2})
    assert cone.symbols == (a,) and cone([0.83]) and not cone([0.82])
    assert sp.expand(cone.violated([0.82]) - (a + sp.sqrt(2) * a - 2)) == 0
    never = pw.positivity({"FS0": -1, "FT8": "b"})
    assert not never([1]) and never.violated([1]) == -1 and "allows no point" in str(never)


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ({"FS0": 1, "FS2": -1, "phiD": -3, "g2": 0.63}, "lie in the cone"),
        ({"FS0": 1, "FS2": -2}, "they break FS0 + FS2 ≥ 0"),
        ({"FT0": 1, "FM0": "1/2"}, "they break FM0 = 0"),
    ],
)
def test_numbers_alone_are_told_whether_they_pass(values, verdict):
    assert verdict in str(pw.positivity(values)) and "All other terms are zero" in str(pw.positivity(values))


def test_a_flavour_array_is_tested_through_a_common_factor():
    array = -np.array([[1, 2j, 0], [-2j, 4, 0], [0, 0, 1]])
    with pytest.raises(pw.InputError, match="Multiply it by a real symbol"):
        pw.positivity({"e2B2D": array})
    x = sp.Symbol("x", real=True)
    assert pw.positivity({"e2B2D": array * x})(1) and not pw.positivity({"e2B2D": (array + np.eye(3) / 99) * x})(1)


def test_complex_coefficients():
    cone = pw.positivity(["e4D2_1111", "e4D2_2222", "e4D2_1221", "e4D2_1212"])
    phases = np.exp(1j * np.arange(4))
    assert all(cone([-1, -1, 0, 0.99 * each]) and not cone([-1, -1, 0, 1.01 * each]) for each in phases)
    point = [-1, -1, 0, 1.5j]
    assert at(cone.violated(point), cone, point) < 0


def test_contacts():
    elastic = pw.contact("<12>^2 [34]^2", species="A A A A")
    flip = pw.contact("[12]^2 [34]^2", species="A A A A")
    cone = pw.positivity([elastic, flip])
    assert cone([1, 0]) and not cone([-1, 0]) and not cone([0, 1]) and "conjugate" in str(cone)
    assert not cone([1 + 0.1j, 0])  # no Lagrangian has this
    assert cone([1, 0.49j]) and not cone([1, 0.51j])


def test_it_prints_exports_and_pickles(tmp_path):
    cone = pickle.loads(pickle.dumps(cone_of("B4")))
    assert "4 B4.1 B4.2 - B4.3² ≥ 0" in str(cone) and r"\ge 0" in cone._repr_latex_()
    assert json.loads(cone.export("json"))["complete"] is True
    assert all("B" in cone.export(form) for form in ("latex", "csv", "mathematica"))
    points, module = np.random.default_rng(0).normal(1, size=(50, 3)), {}
    exec(cone.export("numpy"), module)
    assert module["allowed"](points).tolist() == cone(points).tolist()
    main = "int main(void) { return allowed((double[]){1, 1, 1.9}) + 2 * allowed((double[]){1, 1, 2.1}); }"
    (tmp_path / "cone.c").write_text(cone.export("c") + main)
    subprocess.run(["cc", "cone.c", "-lm"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "a.out"], check=False).returncode == 1


def test_a_case_above_the_limits_is_refused():
    for name in "forward_pairs", "forward_amplitudes":
        with pw.limits(**{name: 2}), pytest.raises(pw.InputError, match=name):
            pw.positivity(REFERENCE["transverse"]["terms"])


def test_a_wrong_answer_of_the_solver_is_not_shown(monkeypatch):
    cone, honest = cone_of("transverse"), conic.maximize
    assert not cone.complete

    def careless(objective, cones):
        found = honest(objective, cones)
        return found._replace(point=found.point * 0 + 1, multipliers=found.multipliers * 0)

    monkeypatch.setattr(conic, "maximize", careless)
    with pytest.raises(pw.InputError, match="solver"):
        cone(REFERENCE["transverse"]["points"][0]["values"])


@pytest.mark.parametrize(
    "mistake",
    [lambda found: found[:1], lambda found: [found[0]._replace(value=found[0].value - found[1].value), *found]],
)
def test_wrong_formulas_are_not_shown(monkeypatch, mistake):
    honest = forward_cone.formulas

    def careless(*arguments, **options):
        found = honest(*arguments, **options)
        return found._replace(conditions=mistake(found.conditions))

    monkeypatch.setattr(forward_cone, "formulas", careless)
    with pytest.raises(pw.InputError, match="check"):
        str(pw.positivity(["FT0", "FT1", "FT2", "FT3"]))
