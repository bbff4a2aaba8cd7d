"""Many gauge multiplets in one process, where components stand in place of singlets."""

import pickle

import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.coefficients.options import STATES
from pwexplore.operators import gauge_forms, rules, vertex
from pwexplore.support.errors import LimitError

OCTET, TRIPLET = pw.field("X", "real scalar", su3=8), pw.field("X", "real scalar", su2=3)
KINETIC = " D[mu] X[B] D[mu] X[B]"


@pytest.fixture
def choose_components(monkeypatch):
    """Sets the rule for which legs take components. What was cached under another rule has other gauge parts."""

    def forget():
        for cached in (gauge_forms.form_of, rules.compile_rules, vertex._rule, vertex._mirrored):
            cached.cache_clear()

    def choose(rule):
        monkeypatch.setattr(gauge_forms, "has_many_singlets", rule)
        forget()

    yield choose
    forget()


@pytest.mark.parametrize(
    ("text", "field", "number", "power", "pis"),
    [
        ("(X[A] X[A])^4", OCTET, sp.Rational(49, 16384), 4, 10),
        ("(X[A] X[A])^2" + KINETIC, OCTET, sp.Rational(665, 36864), 4, 6),
        ("(X[A] X[A])^3" + KINETIC, TRIPLET, sp.Rational(77, 188743680), 6, 10),
        ("(X[A] X[A])^6", TRIPLET, sp.Rational(1859, 46179488366592), 8, 18),
        ("(Hbar[i] H[i])^5 D[mu] Hbar[j] D[mu] H[j]", OCTET, sp.Rational(461, 61444580041052651520), 10, 18),
    ],
)
def test_the_values_of_version_0_1(text, field, number, power, pis):
    result = pickle.loads(pickle.dumps(pw.bounds(pw.operator(text, fields=[field]))))
    assert result.waves[0].strength == number * pw.s**power / sp.pi**pis


@pytest.mark.parametrize("states", ["pairs", "all"])
@pytest.mark.parametrize(
    "text",
    [
        "(qbar[1] sigma[mu,nu] T[A] u[2]) Htilde G[A,mu,nu] (H† H)",
        "(lbar[1] gamma[mu] tau[I] l[2]) (qbar[1] gamma[nu] q[1]) W[I,mu,nu]",
        "(H† H)^2 D[mu] Hbar[j] D[mu] H[j]",
        "Hbar[i] Hbar[j] X[i,j,k,m] Xbar[k,m,n,g] H[n] H[g]",
    ],
)
def test_components_and_singlets_agree(text, states, choose_components):
    def found():
        own = pw.operator(text, fields=[pw.field("X", "real scalar", su2=5)])
        others = {pw.operator("(H† H)^4"): 3, pw.operator("(H† H) D[mu] Hbar[j] D[mu] H[j]"): 0.2}
        result = pw.bounds({own: 1 if own.hermitian else 1 + 2j, **others}, states=states)
        waves = sorted(wave.strength_at(2) * wave.incoming.multiplicity for wave in result.waves)
        return waves, own.amplitudes, sorted(str(table.rows) for table in pw.bounds(own).tables)

    choose_components(lambda legs: False)
    singlets = found()
    choose_components(lambda legs: len(legs) in (5, 6))  # the others stay on singlets, so both forms meet in one T
    components = found()
    assert components[0] == pytest.approx(singlets[0])
    assert components[1:] == singlets[1:]


def test_six_octets_on_all_states_add_waves_to_those_of_pairs():
    operator = pw.operator("(X[A] X[A])^2" + KINETIC, fields=[OCTET])
    pairs, everything = ({wave.strength for wave in pw.bounds(operator, states=each).waves} for each in STATES)
    assert pairs < everything


def test_too_many_components_are_refused_before_the_work():
    operator, stages = pw.operator("(Zbar[A] Z[A])^6", fields=[pw.field("Z", "scalar", su2=3)]), []
    with pytest.raises(LimitError, match='states="pairs"'), pw.progress(lambda stage, _: stages.append(stage)):
        pw.bounds(operator, states="all")
    assert "Projecting on J" not in stages
