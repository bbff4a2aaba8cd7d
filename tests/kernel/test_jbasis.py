import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import evaluate, rambo, spinors, two_body, wigner_d
from samples import REFERENCE

import pwexplore as pw
from pwexplore.kernel.spinors.ybasis import allowed_derivatives, y_polys
from pwexplore.kernel.waves import casimir

METHODS = ["gram-schmidt", "eigen", "subchannel"]


@st.composite
def bases(draw, most=6):
    twice = draw(st.lists(st.sampled_from([0, 0, 0, -1, 1, -2, 2, -3, 3, -4, 4]), min_size=3, max_size=most - 1))
    twice.append(sum(twice) % 2)
    small = []
    for derivatives in allowed_derivatives(tuple(twice), 2):
        try:
            with pw.limits(basis_size=12):
                small += [derivatives] * bool(y_polys(tuple(twice), derivatives))
        except pw.InputError:
            break
    helicities, derivatives = ([h / 2 for h in twice], draw(st.sampled_from(small))) if small else ([0] * len(twice), 2)
    return pw.j_basis(helicities, derivatives, draw(st.permutations(range(1, len(twice) + 1)))[:2])


@pytest.mark.parametrize("row", REFERENCE["degeneracies"])
def test_reference_degeneracies(row):
    basis = pw.j_basis(row["helicities"], row["derivatives"], row["incoming"])
    assert basis.degeneracies == {sp.S(spin): count for spin, count in row["degeneracies"].items()}


@given(bases(most=10))
def test_the_y_basis_is_independent_and_the_degeneracies_add_up(basis):
    size = len(basis.y_basis)
    point = spinors(rambo(len(basis.helicities) - 2, 4 * size, np.random.default_rng(0)), (1, 2))
    values = np.array([evaluate(each, *point) * np.ones(4 * size) for each in basis.y_basis])
    assert np.linalg.matrix_rank(values) == size == sum(basis.degeneracies.values())


@given(bases())
def test_different_j_are_orthogonal_and_metrics_are_positive(basis):
    waves = [(spin, k, wave) for spin in basis for k, wave in enumerate(basis[spin].amplitudes[:2])]
    for spin, k, a in waves:
        for other, m, b in waves:
            expected = basis[spin].metric[k, m] if spin == other else 0
            assert pw.inner(a, b, len(basis.helicities), basis.incoming) == expected
    assert all(np.linalg.eigvalsh(space.overlaps).min() > 0 for space in basis.values())


@given(bases(), st.randoms())
def test_relabelling_changes_nothing_physical(basis, random):
    n = len(basis.helicities)
    new = dict(zip(range(1, n + 1), random.sample(range(1, n + 1), n), strict=True))
    helicities = [basis.helicities[old - 1] for old in sorted(new, key=new.get)]
    moved = pw.j_basis(helicities, basis.derivatives, [new[k] for k in basis.incoming])
    assert moved.degeneracies == basis.degeneracies
    for spin, space in basis.items():
        c = sp.Matrix(moved[spin].decompose(space.amplitudes[0].relabel(new)))
        assert sp.expand((c.T * moved[spin].metric * c)[0]) == space.norms[0]


@given(bases(most=4))
def test_two_to_two_waves_are_wigner_functions(basis):
    theta, h = np.linspace(0.3, 2.8, 7), [float(each) for each in basis.helicities]
    (a, b), (c, d) = basis.incoming, (k for k in (1, 2, 3, 4) if k not in basis.incoming)
    for spin, space in basis.items():
        (wave,) = space.amplitudes
        scale = np.sqrt(float((space.norms[0] * 8 * sp.pi * (2 * spin + 1)).subs(pw.s, 1)))
        values = evaluate(wave, *two_body(theta, basis.incoming)) / scale
        expected = wigner_d(float(spin), h[a - 1] - h[b - 1], h[d - 1] - h[c - 1], theta)
        assert np.allclose(values, expected) or np.allclose(values, -expected)


@pytest.mark.parametrize(
    ("twice", "derivatives", "side"),
    [((-1, 0, 0, 0, 1), 3, (1, 3)), ((-2, 1, 1, 0, 0), 2, (2, 4, 5)), ((0,) * 6, 2, (2, 5))],
)
def test_the_general_w_squared_agrees_with_the_pair_casimir(twice, derivatives, side):
    basis = y_polys(twice, derivatives)
    assert casimir.spin_matrix_by_division(basis, side, len(twice)) == casimir.spin_matrix(basis, side, len(twice))


def test_a_three_three_split_is_checked_for_closure():
    assert pw.j_basis("1/2 " * 6, 0, (1, 2, 3)).degeneracies == {sp.S("1/2"): 4, sp.S("3/2"): 1}
    with pytest.raises(pw.InputError, match="not closed"):
        pw.j_basis("0 0 0 0 0 0", 2, (1, 2, 3))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("process", [("0 0 0 0 0", 4, (2, 4)), ("-1 -1/2 0 0 1/2", 1, (1, 3)), ("0 " * 6, 2, (1, 2))])
def test_orthogonal_bases_are_orthogonal_and_complete(method, process):
    basis = pw.j_basis(*process).orthogonalize(method)
    n, value = len(basis.helicities), basis.y_basis[0] * (1 + 2j) + sp.sqrt(3) * basis.y_basis[-1]
    rest = value
    for spin, coordinates in basis.decompose(value).items():
        space = basis[spin]
        direct = sp.Matrix([[pw.inner(a, b, n, basis.incoming) for a in space.amplitudes] for b in space.amplitudes])
        assert space.metric.is_diagonal()
        if space.exact:
            assert direct == space.metric
        else:
            assert ((direct - space.metric) / space.norms[0]).norm() < 1e-9
        rest -= sum(c * wave for c, wave in zip(coordinates, space.amplitudes, strict=True))
    exact = all(space.exact for space in basis.values())
    assert rest == 0 if exact else abs(pw.inner(rest, rest, n) / pw.inner(value, value, n)) < 1e-18


def test_gram_schmidt_follows_the_order():
    space = pw.j_basis("0 0 0 0 0", 2)[0]
    assert space.orthogonalize(order=[2, 0, 1]).amplitudes[0] == space.amplitudes[2]
    with pytest.raises(pw.InputError, match="each position from 0 to 2"):
        space.orthogonalize(order=[1, 2, 3])


def test_subchannel_waves_have_the_spin_that_they_state():
    space = pw.j_basis("0 0 0 0 0", 4)[1].orthogonalize("subchannel", pair=(3, 5))
    pair = pw.j_basis("0 0 0 0 0", 4, (3, 5))
    found = [[spin for spin, c in pair.decompose(wave).items() if any(c)] for wave in space.amplitudes]
    assert found == [[spin] for spin in space.pair_spins]
    assert set(space.pair_spins) == {0, 1, 2}


def test_floats_are_announced():
    space = pw.j_basis("0 0 0 0 0", 4)[0].orthogonalize("eigen")
    assert not space.exact
    assert "irrational eigenvalue" in str(space)
    assert "irrational eigenvalue" in space.export("latex")


def test_j_is_read_in_any_form():
    basis = pw.j_basis("-1/2 0 0 0 1/2", 1)
    assert basis["1/2"] is basis[0.5] is basis[sp.S.Half]
    assert 1 not in basis
    with pytest.raises(pw.InputError, match="J takes the values 1/2"):
        basis[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("0 0 0 0 0", 1), "Use 0, 2, 4"), (("1/2 0 0 0", 1), "odd number of fermions"), (("0 0 0 0", -2), "negative")],
)
def test_no_amplitude(arguments, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.j_basis(*arguments)


@pytest.mark.parametrize(("text", "cause"), [("<12>", "helicities"), ("s12^2", "mass dimension 4")])
def test_decomposing_a_stranger(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.j_basis("0 0 0 0 0", 2).decompose(text)
