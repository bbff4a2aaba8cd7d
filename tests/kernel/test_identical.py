import json
import pickle
from itertools import combinations

import pytest
import sympy as sp

import pwexplore as pw

METHODS = ("gram-schmidt", "eigen", "subchannel")


@pytest.mark.parametrize(
    ("helicities", "species", "derivatives", "distinct", "identical"),
    [
        ("0 0 0 0 0", "S S S S S", 2, {0: 3, 1: 2}, {0: 1}),
        ("0 0 0 0 0", "A B S S S", 4, {0: 6, 1: 7, 2: 3}, {0: 2, 1: 1, 2: 1}),
        ("0 0 0 0 0 0", "S S S S S S", 4, {0: 22, 1: 22, 2: 6}, {0: 3, 2: 1}),
        ("-1/2 -1/2 1/2 1/2", "e e f f", 2, {0: 1, 1: 1}, {0: 1}),
    ],
)
def test_identical_particles_admit_fewer_waves(helicities, species, derivatives, distinct, identical):
    assert pw.j_basis(helicities, derivatives).degeneracies == distinct
    assert pw.j_basis(helicities, derivatives, species=species).degeneracies == identical


@pytest.mark.parametrize("method", METHODS)
def test_admitted_waves_have_the_symmetry_and_the_metric_of_their_integrals(method):
    basis = pw.j_basis("-1/2 0 -1/2 0 0", 2, incoming=(2, 4), species="e S e T S").orthogonalize(method)
    assert basis.identical == [(1, 3), (2, 5)]
    for space in basis.values():
        for k, wave in enumerate(space.amplitudes):
            assert (wave.relabel({1: 3, 3: 1}) + wave).reduce(5) == 0
            assert [complex(c) for c in space.decompose(wave)] == pytest.approx(
                [int(j == k) for j in range(len(space))]
            )
            row = [pw.inner(wave, other, 5, (2, 4)) for other in space.amplitudes]
            assert [size(x / space.norms[k]) for x in row] == pytest.approx([int(j == k) for j in range(len(space))])


def size(value):
    return float(value.subs(pw.s, 1))


@pytest.mark.parametrize(
    ("amplitude", "species", "derivatives"),
    [
        ("s24 + 2i s34 - sqrt(2) s15", None, 2),
        ("s13 s24 + 2 s34^2", "A B S S S", 4),
        ("s12^2 + 3 s12 s34", "S S S S S S", 4),
        ("<12>[34] s13 + 2 <12>[34] s12", "e e f f", 2),
        ("<12> s34 + 3 <13>[34]<42>", "e e S S T", 2),
        ("[12]^2 <34>^2 s13^2", "A A A A", 4),
        ("<14>[45]", "e H H K l", 1),
        ("3", "S S S T", 0),
    ],
)
def test_the_sum_gives_the_strength_that_bounds_finds_in_every_channel(amplitude, species, derivatives):
    term = pw.contact(amplitude, None if species else 5, species)
    count, waves = len(term.species), pw.bounds(term).waves
    helicities, found = term.amplitude.helicities(count), {}
    for pair in combinations(range(1, count + 1), 2):
        particles = tuple(sorted((term.species[k - 1], helicities[k - 1]) for k in pair))
        if any(particles == seen for seen, _ in found):
            continue
        basis = pw.j_basis(helicities, derivatives, pair, species)
        for spin, before in basis.strength_sum(amplitude).items():
            assert sp.expand(sum(before.squares) + sum(before.cross_terms.values()) - before.total) == 0
            assert sp.expand(sum(before.cross_terms.values()) - before.cross) == 0
            for method in METHODS:
                after = basis[spin].orthogonalize(method).strength_sum(amplitude)
                assert (after.total, after.cross, after.cross_terms) == (before.total, 0, {})
                assert size(sum(after.squares)) == pytest.approx(size(before.total), rel=1e-9, abs=0)
            if before.total:
                found[particles, spin] = before
    ours = sorted((each.J, size(each.strength), each.sqrt_s_max) for each in found.values())
    theirs = sorted((wave.J, size(wave.strength), wave.sqrt_s_max) for wave in waves)
    assert len(ours) == len(theirs)
    for a, b in zip(ours, theirs, strict=True):
        assert (a[0], a[1:]) == (b[0], pytest.approx(b[1:], rel=1e-9, abs=0))


def test_the_terms_before_and_after_by_hand():
    space, unit = pw.j_basis("0 0 0 0 0", 2)[0], pw.s**2 * pw.volume(3)
    before = space.strength_sum("s34 + 2 s35")
    assert before.coordinates == (-1, 2, 0)
    assert before.squares == (unit / 6, 4 * unit / 6, 0)
    assert before.cross_terms == {(0, 1): 4 * unit / 12}
    after = space.orthogonalize("eigen").strength_sum("s34 + 2 s35")
    assert after.squares == (unit, unit / 24, unit / 8)
    assert after.shares == pytest.approx((6 / 7, 1 / 28, 3 / 28))
    assert after.strength == 7 * unit / 6 / (8 * sp.pi)


def test_a_wave_of_one_channel_can_sum_to_zero():
    basis = pw.j_basis("0 0 0 0 0", 2, species="S S S S S")
    assert basis.decompose("s12") == {0: [1]}
    assert basis.symmetrize("s12") == 0
    assert (basis[0].strength_sum("s12").strength, basis[0].strength_sum("s12").sqrt_s_max) == (0, float("inf"))


def test_an_amplitude_without_the_symmetry_is_not_decomposed():
    basis = pw.j_basis("0 0 0 0 0", 2, species="A B S S S")
    with pytest.raises(pw.InputError, match=r"not even .* legs 4 and 5.*symmetrize"):
        basis.decompose("s34")
    assert basis.decompose(basis.symmetrize("s34")) == {0: [2]}


def test_a_channel_may_admit_no_wave():
    basis = pw.j_basis("-1/2 0 0 0 1/2", 1, (1, 5), species="e H H H l")
    assert (basis.degeneracies, basis.transfer.shape, len(basis.orthogonalize())) == ({}, (0, 2), 0)
    assert "admit no wave" in str(basis)
    assert json.loads(basis.export("json"))["rows"] == []
    with pytest.raises(pw.InputError, match="admit no wave"):
        basis[1]


def test_a_third_identical_particle_mixes_the_spins_of_a_pair():
    space = pw.j_basis("0 0 0 0 0", 4, species="A B S S S")[0].orthogonalize("subchannel")
    assert space.pair_spins == (0, (0, 2))
    of_pair = pw.j_basis("0 0 0 0 0", 4, (3, 4))
    assert [[spin for spin, c in of_pair.decompose(wave).items() if any(c)] for wave in space.amplitudes] == [
        [0],
        [0, 2],
    ]
    assert pw.inner(*space.amplitudes, 5) == 0


@pytest.mark.parametrize(
    ("species", "message"),
    [("S S S", "4 particles but 3"), ("e e e f", "boson and a fermion"), ("", "empty"), (7, "text"), ([], "0 species")],
)
def test_bad_species(species, message):
    with pytest.raises(pw.InputError, match=message):
        pw.j_basis("-1/2 -1/2 0 0", species=species)


def test_results_print_export_draw_and_pickle():
    basis = pw.j_basis("0 0 0 0 0", 4, species="S S T T T")
    found = pickle.loads(pickle.dumps(basis[0].strength_sum("s34^2")))
    assert (found.final_orders, found.incoming_orders) == (6, 2)
    assert "l! = 6" in str(found)
    assert "l! = 6" in basis.strength_sum("s34^2").latex()
    assert json.loads(found.export("json"))["strength"] == str(found.strength)
    for form in ("text", "latex", "json", "mathematica"):
        assert "S S T T T" in basis.export(form)
    assert len(pw.plot(basis[0]).axes[1].images) == 2


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (r"(\phi_1, \phi_{2}, h, h)", "φ_1 φ_2 h h"),
        (r"$H\, H^\dagger\, \bar q\, \overline{\nu}$", "H H† qbar νbar"),
        ("[π⁺; π⁻; π⁰; π⁰]", "π+ π- π0 π0"),
        (r"\{S^*, S, W^{+}, h₁\}", "S* S W+ h_1"),
        (r"\phi \varphi Z' Z^\prime_1", "φ varphi Z' Z'_1"),
    ],
)
def test_names_as_papers_write_them(text, names):
    assert pw.contact("1", species=text).species == tuple(names.split())


@pytest.mark.parametrize(
    ("text", "cause"),
    [("H H -> H H", "antiparticle"), ("φ ϕ a b", "one particle or two"), ("A B S^2 C", "cannot name")],
)
def test_names_with_two_readings_are_refused(text, cause):
    with pytest.raises(pw.InputError, match=cause):
        pw.contact("1", species=text)
