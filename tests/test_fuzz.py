"""Any text is refused with an InputError, or read to something that works.

Only the reader may refuse, so no assertion stands where an error is caught. `--hypothesis-profile=long` runs more.
"""

import base64
import json
import re
import zlib

import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import pwexplore as pw
from pwexplore.coefficients.catalogue.entries import entries
from pwexplore.coefficients.measured import read_interval
from pwexplore.coefficients.models.pasted import split_lagrangian
from pwexplore.coefficients.models.symbolic_text import read_value
from pwexplore.operators.operator import explicit_text, vertex_of
from pwexplore.widgets.panels.terms.syntax_help import EXAMPLES
from pwexplore.widgets.state import storage
from pwexplore.widgets.state.settings import Settings

AMPLITUDES = ["-2<13>[35] - <14>[45]", r"\frac{1}{2} s_{12}^2 + Sqrt[2] s13 s[1,4]", "(1+2i)/3 <1|2+3|4] ab[1,2]²"]
WCXF = ["eft: SMEFT\nbasis: Warsaw\nscale: 1e3\nvalues:\n  phi: &a 1e-6\n  phie_12: {Re: *a, Im: 2.0}\n"]
WCXF += ['{"eft": "SMEFT", "basis": "Warsaw", "scale": 1, "values": {"ee_1112": {"Re": 1e-7, "Im": 2}, "G": 1}}']
PRINTED = [r"|H^\dagger D_\mu H|^2", r"\frac12 (\bar q_3 \sigma^{\mu\nu} T^A u_3) \tilde{H} G^A_{\mu\nu} + {\rm h.c.}"]
PHI_D = pw.bounds("phiD")
STRANGE = [
    *"()[]{}<>|,.+-*/^_\\'\"&!:#% \n\0ieIC0199",
    "1e400",
    "^0",
    "/0",
    "sqrt(",
    "pi",
    "²",
    "⁻",
    "٣",
    "\ud800",
    "null",
    "[]",
]


@st.composite
def mutated(draw, samples):
    """A sample with a few of its tokens dropped, repeated, exchanged or replaced."""
    split = re.compile(r"[A-Za-z]+|[0-9]+|.", re.S).findall
    tokens, pool = split(draw(st.sampled_from(samples))), split(draw(st.sampled_from(samples))) + STRANGE
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(tokens)))
        tokens[at : at + draw(st.integers(0, 3))] = draw(st.lists(st.sampled_from(pool), max_size=2))
    return "".join(tokens)


def accepted(reader, *arguments, **keywords):
    """What the reader makes of the input. Refused input does not count as an example, so the assertions always run."""
    try:
        return reader(*arguments, **keywords)
    except pw.InputError:
        reject()


@given(mutated(AMPLITUDES) | st.text(max_size=12))
def test_amplitudes(text):
    value = accepted(pw.amplitude, text)
    assert pw.amplitude(str(value)) == value


@given(mutated(["{-1/2, 0, +1, ½}", "2 -2 0 0 0"]), st.integers(0, 4))
def test_helicities(text, derivatives):
    basis = accepted(pw.y_basis, text, derivatives)
    assert pw.amplitude(str(basis[-1])) == basis[-1]


@given(mutated([entry.text for entry in entries().values()][::3] + [each.text for each in EXAMPLES] + PRINTED))
def test_operators(text):
    operator = accepted(pw.operator, text)
    assert operator.latex().isascii()
    again = pw.operator(explicit_text(operator) or operator.text)
    assert again.shape == operator.shape or operator.flavours
    assert operator.flavours or vertex_of(next(iter(again))) == vertex_of(next(iter(operator)))


@given(mutated(["V = a/2 |H|^4 - (z (lbar[1] e[2] H) H† H + h.c.)", r"\frac{c_1}{2} |H|^6 + 0.3 (a + b) |D_\mu H|^4"]))
def test_pasted_lagrangians(text):
    rows = accepted(split_lagrangian, text).rows
    again = split_lagrangian(" + ".join(map(str, rows))).rows
    assert [read_value(row.value) for row in again] == [read_value(row.value) for row in rows]
    assert [pw.operator(row.operator).dimension for row in again] == [
        pw.operator(row.operator).dimension for row in rows
    ]


@given(mutated(WCXF).map(lambda text: text.encode(errors="replace")) | st.binary(max_size=30))
def test_wcxf(content):
    values = accepted(pw.read_wcxf, content)
    assert all(np.isfinite(value) for value in values.values())
    if any(value for name, value in values.items() if name != "G"):
        assert 0 < pw.bounds(values).strength(1) < np.inf


def as_link(text):
    return "state=" + base64.urlsafe_b64encode(zlib.compress(text.encode(errors="replace"))).decode()


@given(
    mutated([json.dumps(json.loads(storage.to_file(Settings())))]).map(as_link)
    | mutated([storage.to_query(Settings())])
)
def test_links(link):
    settings = accepted(storage.from_query, link)
    assert settings is None or storage.from_file(storage.to_file(settings)) == settings


@given(mutated(["2a - b/3 + 1", "(l1 + conj(z))/sqrt(2) - 1e-3 i z", r"\frac{\lambda_5^*}{2} + √2 λ₁"]))
def test_symbolic_values(text):
    value = accepted(read_value, text)
    assert read_value(str(value)) == value


@given(mutated(["[-0.5, 1.2]", "-1e-3 < C < 2", "0,3"]))
def test_limits(text):
    interval = accepted(read_interval, text)
    assert PHI_D.strength(PHI_D.crossover(text)) * interval.far**2 == pytest.approx(1)


@given(mutated(["top dipole", "helicities -1/2 0 0 1/2, derivatives 1", "class 9 dimension 8", "C_{HWB}", "l e H^2"]))
def test_searches(text):
    assert set(accepted(pw.catalogue, text)) <= set(entries())
