from itertools import chain, combinations

import pytest

import pwexplore as pw
from pwexplore.kernel.spinors.process import read_helicities
from pwexplore.kernel.waves.identical import LegNames
from pwexplore.kernel.waves.mixture import mixture


@pytest.mark.parametrize(
    ("helicities", "derivatives"),
    [("0 0 0 0", 2), ("1 1 1 1", 0), ("0 0 0 0 0", 2), ("-1 -1/2 0 0 1/2", 1), ("1/2 1/2 1/2 1/2 0", 0)],
)
def test_it_has_parts_in_several_waves_of_every_channel(helicities, derivatives):
    legs = LegNames(read_helicities(helicities))
    value = mixture(legs, derivatives)
    for pair in combinations(legs.labels, 2):
        basis = pw.j_basis(helicities, derivatives, pair)
        for waves in (basis, *map(basis.orthogonalize, ("eigen", "gram-schmidt", "subchannel"))):
            lowest, *others = waves.decompose(value).values()
            assert sum(map(bool, lowest if len(lowest) > 1 else chain(lowest, *others))) > 1


def test_it_gives_way_where_identical_particles_cancel_it(monkeypatch):
    monkeypatch.setattr("pwexplore.kernel.waves.mixture._WEIGHTS", (1, -1))
    assert mixture(LegNames((0,) * 4), 2) == pw.amplitude("s24 - s34")
    assert mixture(LegNames((0,) * 4, tuple("aSSb")), 2) == pw.amplitude("s34")
    assert not LegNames((0,) * 4, tuple("SSSS")).summed(mixture(LegNames((0,) * 4, tuple("SSSS")), 2))


def test_a_lone_amplitude_has_no_weight():
    assert mixture(LegNames((2, 2, -2, -2)), 0) == pw.amplitude("[12]^2 <34>^2")
