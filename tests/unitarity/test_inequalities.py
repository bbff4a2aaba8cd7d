import ctypes
import json
import subprocess

import numpy as np
import pytest
import sympy as sp
from samples import two_doublets

import pwexplore as pw
from pwexplore.coefficients.given import Given

a, b, c = sp.symbols("a b c", real=True)
z = sp.Symbol("z")
s, pi = pw.s, sp.pi
CASES = {
    "Higgs": (["phiBox", "phiD", "phi", "phiW", "phiWtilde", "phiB", "phiWB"], {}),
    "all states": (["phi", "phiBox", "H6D2.2", "ephi_11"], {"states": "all"}),
    "quartic gauge": ([f"F{name}" for name in ("S0", "S1", "M0", "M2", "M4", "T0", "T5", "T8", "T9")], {}),
    "flavour matrices": (["LeHD", "phie"], {}),
    "symmetric flavours": (["llphiphi", "ee"], {}),
    "mixed dimensions in GeV": (["phiB", "FT8", "eB_12", "leB2H.1_12", "phiBtilde"], {"unit": "GeV"}),
    "four fermions": (["qq1", "qq3", "qu1", "qu8", "quqd1", "quqd8", "uu", "ud8"], {"flavour": "third"}),
}


def random_points(found, check, count):
    """Complex where the symbol is, each of a size that matters, and with many zeros."""
    random, size = np.random.default_rng(0), len(found.symbols)
    imaginary = np.array([each not in found.real for each in found.symbols])
    points = random.normal(size=(count, size)) + 1j * random.normal(size=(count, size)) * imaginary
    return (
        points
        * (random.random((count, size)) < random.uniform(0.2, 1, (count, 1)))
        / np.sqrt(check.strength(np.eye(size)))
    )


@pytest.mark.parametrize("name", CASES)
def test_the_binding_ones_and_both_functions_give_the_bound(name, tmp_path):
    keys, options = CASES[name]
    found = pw.inequalities(keys, **options)
    names = [each.name for each in found.symbols]
    check = pw.prior(names, 1.7, **options)
    points = random_points(found, check, 400)
    right = check.strength(points)
    assert right[0] == pytest.approx(pw.bounds(dict(zip(names, points[0], strict=True)), **options).strength(1.7))

    matrices = sp.lambdify([found.symbols, s], [each.matrix for each in found], dummify=True)
    for point, strength in zip(points[:10], right, strict=False):
        values = [np.linalg.eigvalsh(np.array(each, dtype=complex))[-1] for each in matrices(point, 1.7**2)]
        binding = [x for x, each in zip(values, found, strict=True) if each.binding]
        assert max(values) == pytest.approx(max(binding)) == pytest.approx(strength)

    module = {}
    exec(found.export("numpy"), module)
    assert module["SYMBOLS"] == names
    assert module["strength"](points, 1.7) == pytest.approx(right, rel=1e-7)
    assert module["allowed"](points[0], 1.7) == check(points[0])

    function = compiled(found.export("c"), tmp_path)
    rows = np.ascontiguousarray(points.real if len(found.real) == len(names) else points)
    assert [function(row.ctypes.data, 1.7) for row in rows] == pytest.approx(right, rel=1e-7)


def compiled(source, folder):
    (folder / "scan.c").write_text(source, encoding="ascii")
    command = ["cc", "-std=c99", "-Wall", "-Werror", "-shared", "-fPIC", "scan.c", "-o", "scan.so", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    function = ctypes.CDLL(str(folder / "scan.so")).strength
    function.argtypes, function.restype = [ctypes.c_void_p, ctypes.c_double], ctypes.c_double
    return function


def texts(found, binding=False):
    return {str(each).partition(": ")[2] for each in found if each.binding or not binding}


def test_the_forms_that_papers_print():
    assert texts(pw.inequalities(["phiBox", "phiD"]), binding=True) == {"3 |phiBox| s ≤ 8π", "|phiBox - phiD| s ≤ 8π"}
    scalar = [each for each in pw.inequalities({"FS0": a, "FS1": b, "FS2": c}) if each.J == 0]
    assert texts(scalar) == {f"|{form}| s² ≤ 48π" for form in ("3 a + b + c", "a + b + 3 c", "3 a + 7 b + 5 c")}
    flavour = pw.inequalities(["LeHD"])
    assert texts(flavour, binding=True) == {"21 s³ λmax(LeHD† LeHD) / (32768π⁴) ≤ 1"}
    assert (flavour[0].J, flavour[0].strength, flavour[0].matrix.shape) == (sp.S.Half, None, (3, 3))
    (summed,) = (each for each in flavour if "3 s³ Σ|LeHD_pr|² / (16384π⁴) ≤ 1" in str(each))
    assert {each.J for each in summed.channels} == {0, 1}
    assert summed.strength.subs(dict.fromkeys(flavour.symbols, sp.I)) == 27 * s**3 / (16384 * pi**4)


def test_photons():
    found = pw.inequalities({"(B[mu,nu] B[mu,nu])^2": a, "(B[mu,nu] Btilde[mu,nu])^2": b})
    for x, y in np.random.default_rng(0).normal(size=(10, 2)):
        largest = max(each.strength.subs({a: x, b: y, s: 1}) for each in found if each.J == 0)
        assert float(largest) == pytest.approx(((abs(x + y) + 5 / 3 * abs(x - y)) / (2 * np.pi)) ** 2)


def test_the_twelve_eigenvalues_of_two_doublets():
    """From Ginzburg and Ivanov, hep-ph/0508020."""
    found = pw.inequalities(two_doublets())
    assert "TeV" not in str(found)
    for values in np.random.default_rng(0).normal(size=(5, 5)):
        l1, l2, l3, l4, l5 = values
        centres = [(1.5 * (l1 + l2), np.hypot(1.5 * (l1 - l2), 2 * l3 + l4)), (l3 + 2 * l4, 3 * l5), (l3, l5), (l3, l4)]
        centres += [((l1 + l2) / 2, np.hypot((l1 - l2) / 2, each)) for each in (l4, l5)]
        right = sorted(abs(centre + sign * gap) for centre, gap in centres for sign in (1, -1))
        point = {symbol: values[int(symbol.name[1]) - 1] for symbol in found.symbols}
        assert sorted(8 * np.pi * float(each.strength.subs(point)) ** 0.5 for each in found) == pytest.approx(right)
        assert pw.prior(list(two_doublets())).strength(-values * [0.5, 0.5, 1, 1, 0.5]) == pytest.approx(
            (right[-1] / 8 / np.pi) ** 2
        )


def test_symbols_that_are_shared_conjugated_or_shifted():
    matrix = sp.Matrix([[a, z, 0], [z.conjugate(), b, 0], [0, 0, 0]])
    values = {
        "phiD": 2 * a - b + 1,
        "FS0": sp.sqrt(2) * a / 3,
        "phie": matrix,
        "eB_12": sp.I * z + 0.5 * a,
        "phiB": sp.re(z),
    }
    found, point = pw.inequalities(values), {a: 0.3, b: -2, z: 1 - 0.7j}
    assert (set(found.symbols), found.real) == ({a, b, z}, {a, b})
    largest = max(
        np.linalg.eigvalsh(np.array(each.matrix.subs(point | {s: 4}), dtype=complex))[-1]
        for each in found
        if each.binding
    )
    assert largest == pytest.approx(pw.bounds({key: sp.expand(x.subs(point)) for key, x in values.items()}).strength(2))


CONSTANTS = [
    sp.exp(sp.I * pi / 4),
    sp.exp(0.3 * sp.I),
    sp.cbrt(2),
    sp.log(2),
    sp.cos(2),
    sp.Pow(-1, sp.S.One / 5),
    sp.E,
]


@pytest.mark.parametrize("constant", CONSTANTS, ids=str)
def test_any_constant_in_formulas_and_code(constant, tmp_path):
    values = {"eB_11": constant * z + a, "phiBox": abs(constant) * a, "phiD": sp.re(constant) * a + b}
    found, point = pw.inequalities(values), {z: 100 - 30j, a: 70, b: -20}
    right = pw.bounds({key: complex(value.subs(point)) for key, value in values.items()}).strength(2)
    assert max(complex(each.strength.subs(point | {s: 4})).real for each in found) == pytest.approx(right)
    module, row = {}, np.array([point[each] for each in found.symbols])
    exec(found.export("numpy"), module)
    assert module["strength"](row, 2) == pytest.approx(right)
    assert compiled(found.export("c"), tmp_path)(row.ctypes.data, 2) == pytest.approx(right)


def test_constants_leave_the_forms_simple():
    assert texts(pw.inequalities({"eB_11": sp.exp(sp.I * pi / 4) * z}), binding=True) == {"|z| s ≤ 4π"}
    assert texts(pw.inequalities({"phiBox": sp.cos(2) * a}), binding=True) == {"3 |a| s ≤ -8π/cos(2)"}
    term = pw.operator("(H† P)² + h.c.", "P: scalar su2=2 hypercharge=1/2")
    rows = [str(each).partition(": ")[2] for each in pw.inequalities({term: "l5/sqrt(2)"})]
    assert rows == ["3 |l5| ≤ 4 sqrt(2) π", "|l5| ≤ 4 sqrt(2) π"]
    found = pw.inequalities(two_doublets(*sp.symbols("l1:5"), z / sp.sqrt(2)))
    assert len(found) == len(texts(found)) == 12
    assert "|2 l3 + 4 l4 + 3 sqrt(2) |z|| ≤ 16π" in texts(found)
    assert "cos" not in str(pw.inequalities({"eB_11": sp.exp(0.3 * sp.I) * z}))


def test_a_wrong_formula_or_wrong_code_is_not_shown(monkeypatch):
    from pwexplore.unitarity.formulas import program, writing

    found = pw.inequalities(["phiBox", "phiD"])
    monkeypatch.setattr(program, "_NUMPY", program._NUMPY.replace("np.pi", "3.14"))
    with pytest.raises(pw.InputError, match="generated code did not agree"):
        found.export("c")
    monkeypatch.setattr(writing, "expression", lambda *given, real=writing.expression: real(*given) + 1)
    with pytest.raises(pw.InputError, match="formula did not agree"):
        str(pw.inequalities(["phiBox", "phiD"]))


def test_symbols_stay_the_users_and_distinct():
    names = ["c_H", "cHbox", "l3", "l_3", "lambda1", "λ1", "i", "pi", "x y", "x  y", "c2"]
    total = sum((k + 1) * sp.Symbol(name) for k, name in enumerate(names))
    found = pw.inequalities([Given("phiBox", total), "(H† H)^3", "phi"])
    labels = found[0]._notation.labels.values()
    assert len({each.text for each in labels}) == len({each.latex for each in labels}) == len(names) + 2
    assert sorted(each.name for each in found.symbols) == sorted([*names, "cc2", "phi"])
    assert "c_{H}" in found.latex()
    assert r"\Box" not in found.latex()
    assert '"pi"' in str(found)
    assert r"\u00" not in "".join(each for each in found.export("c").splitlines() if "c[" not in each)


def test_a_large_block_stays_a_matrix():
    found = pw.inequalities(["lq1"])
    assert len(found.symbols) == 45
    assert found[0].strength is None
    assert "9 × 9 matrix" in str(found)


@pytest.mark.parametrize(
    ("coefficients", "cause"),
    [
        ({"phiD": a * b}, "not linear"),
        ({"phiD": (a + b) ** 10**6}, "not linear"),
        ({"phiD": sp.Abs(a)}, "not linear"),
        ({"phiD": "1/a"}, "not linear"),
        ({"phiD": sp.Symbol("w", complex=True)}, "Hermitian"),
        ({"phiD": sp.I * a}, "Hermitian"),
        ({"phie": sp.Matrix(3, 3, sp.symbols("x:9"))}, "Hermitian"),
        ({"phiD": s * 2}, "squared energy"),
        ({"phiD": a, "phiBox": sp.Symbol("a")}, "Two different symbols"),
        ({"phiD": "__import__('os')"}, "Syntax error"),
        (["phiD", "cHDD"], "only once"),
        ([], "one or more"),
        (["G"], "three fields"),
    ],
)
def test_bad_values(coefficients, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.inequalities(coefficients)


def test_names_stay_text_in_every_export(tmp_path):
    names = ['x"); exit(1); /* */ \\\n#error ??/', "=cmd|1", r"\input{a}$%", "lambda", "Run[1] (* *)"]
    keys = ["eB_11", "eB_12", "phiD", "phiBox", "phiW"]
    found = pw.inequalities(dict(zip(keys, map(sp.Symbol, names), strict=True)))
    module, point = {}, np.array([1j, 2, 3, 4, 5])
    exec(found.export("numpy"), module)
    assert module["SYMBOLS"] == names
    assert compiled(found.export("c"), tmp_path)(point.ctypes.data, 1) == pytest.approx(module["strength"](point, 1))
    assert r"\input" not in "".join(line for line in found.export("latex").splitlines() if line[0] != "%")
    assert 'coupling["Run[1] (* *)"]' in found.export("mathematica")
    assert [each["name"] for each in json.loads(found.export("json"))["symbols"]] == names


@pytest.mark.parametrize(
    ("model", "inequality"),
    [
        ({"|H|^4": "4πa"}, "3 |a| ≤ 1"),
        ({"|H|^4": "π a + b"}, "3 |π a + b| ≤ 4π"),
        ({"|H|^4": "4π"}, "3 ≤ 1"),
        ({"phiBox": 2}, "3 s ≤ 4π"),
        ({"eB_11": "π a + b"}, "|π a + b| s ≤ 4π"),
    ],
)
def test_constants_that_cancel_leave_a_plain_inequality(model, inequality):
    assert str(pw.inequalities(model)[0]).endswith(f": {inequality}")
