"""Many gauge multiplets in one process, where components stand in place of singlets."""

import pickle

import pytest
import sympy as sp

import pwexplore as pw
from pwexplore.operators.gauge import coupling
from pwexplore.support.errors import LimitError

OCTET, TRIPLET = pw.field("X", "real scalar", su3=8), pw.field("X", "real scalar", su2=3)
KINETIC = " D[mu] X[B] D[mu] X[B]"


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
def test_components_and_singlets_agree(text, states, monkeypatch):
    fields = [pw.field("X", "real scalar", su2=5)]

    def found(operator):
        value = 1 if operator.hermitian else 1 + 2j
        result = pw.bounds({operator: value, "phi": 3, "phiD": 0.2}, states=states)
        waves = sorted(wave.strength_at(2) * wave.incoming.multiplicity for wave in result.waves)
        tables = [table.rows for table in pw.bounds(operator).tables]
        return waves, operator.amplitudes, sorted(map(str, tables))

    singlets = found(pw.operator(text, fields=fields))
    monkeypatch.setattr(coupling, "is_crowded", lambda reps: len(reps) > 4)
    components = found(pw.operator("1 " + text, fields=fields))  # other text, since rules are cached by theirs
    assert components[0] == pytest.approx(singlets[0])
    assert components[1:] == singlets[1:]


def test_all_states_of_a_crowded_process_are_refused_before_the_work():
    operator, stages = pw.operator("(X[A] X[A])^4", fields=[OCTET]), []
    with pytest.raises(LimitError, match='states="pairs"'), pw.progress(lambda stage, _: stages.append(stage)):
        pw.bounds(operator, states="all")
    assert "Projecting on J" not in stages
