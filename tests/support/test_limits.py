import pytest

import pwexplore as pw
from pwexplore.support.errors import LimitError

ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 9)}]\n" for k in range(1, 12)
)
WIDE = "(" + "+".join(f"s{i}{j}" for i in range(1, 9) for j in range(i + 1, 10)) + ")"
DERIVED = "".join(f"D[m{k}](D[m{k}](" for k in range(12)) + "(Hbar[i] H[i])^3" + "))" * 12
TOO_LARGE = {
    "power": lambda: pw.amplitude("(s12+s13+s14)^9999"),
    "tower": lambda: pw.amplitude("9^9^9^9"),
    "nested powers": lambda: pw.amplitude("((((9^60)^60)^60)^60)"),
    "exponent": lambda: pw.amplitude("1e999999999"),
    "terms": lambda: pw.amplitude(WIDE + "^20"),
    "product": lambda: pw.amplitude(WIDE * 20),
    "chain": lambda: pw.amplitude("<1|" + "2+3+4+5|" * 40 + "6>"),
    "nesting": lambda: pw.amplitude("(" * 10_000 + "s12" + ")" * 10_000),
    "length": lambda: pw.amplitude("s12+" * 100_000),
    "label": lambda: pw.amplitude("<1," + "9" * 9000 + ">"),
    "basis": lambda: pw.j_basis("0 " * 12, 40),
    "derivatives": lambda: pw.y_basis("0 0 0 0", 10**9),
    "particles": lambda: pw.inner("s12", "s12", 10**6),
    "reduction": lambda: pw.amplitude("s12^20").reduce(12),
    "frame": lambda: pw.inner("(s34 s56 s78 s35 s46 s38)^5", "1", 8),
    "identical": lambda: pw.contact("s12 s23^2 s45^3 s67 s89^2", species="S " * 12),
    "fields": lambda: pw.operator("(Hbar[i] H[i])^30"),
    "product rule": lambda: pw.operator(DERIVED),
    "gauge components": lambda: pw.operator("(G[A,mu,nu] G[A,mu,nu])^6"),
    "operator nesting": lambda: pw.operator("(" * 10_000),
    "factors": lambda: pw.operator("H " * 5000),
    "search": lambda: pw.catalogue("H " * 5000),
    "symbols": lambda: pw.inequalities(pw.catalogue("four fermion", dimension=6)),
    "aliases": lambda: pw.read_wcxf(ALIASES.encode()),
    "file": lambda: pw.read_wcxf(b" " * 3_000_000),
    "file nesting": lambda: pw.read_wcxf(b"a: " + b"[" * 100 + b"]" * 100),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_what_is_too_large_is_refused(name):
    with pytest.raises(LimitError, match="above the limit"):
        TOO_LARGE[name]()


def test_a_caller_can_raise_a_limit():
    with pw.limits(basis_size=2000):
        assert len(pw.y_basis("0 " * 6, 10)) == 1886
    with pytest.raises(LimitError, match=r"pw.limits\(basis_size="):
        pw.y_basis("0 " * 6, 10)
    with pytest.raises(pw.InputError, match="Did you mean basis_size"), pw.limits(basis=1):
        pass


def test_long_work_reports_progress(capsys):
    stages = set()
    with pw.progress(lambda stage, fraction: stages.add(stage)):
        assert pw.j_basis("0 " * 6, 4)[0].metric
    assert {"Diagonalizing W²", "Integrating over phase space"} <= stages
    with pw.progress():
        pw.j_basis("0 " * 6, 4)
    assert "%|" in capsys.readouterr().err
