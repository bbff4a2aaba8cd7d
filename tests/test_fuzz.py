"""Any text gives a result or an InputError. `--hypothesis-profile=long` searches for much longer."""

import base64
import json
import re
import zlib
from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

import pwexplore as pw
from pwexplore.coefficients.catalogue.entries import entries
from pwexplore.widgets.panels.operators.syntax_help import EXAMPLES
from pwexplore.widgets.state import storage
from pwexplore.widgets.state.settings import Settings

AMPLITUDES = ["-2<13>[35] - <14>[45]", r"\frac{1}{2} s_{12}^2 + Sqrt[2] s13 s[1,4]", "(1+2i)/3 <1|2+3|4] ab[1,2]²"]
WCXF = ["eft: SMEFT\nbasis: Warsaw\nscale: 1e3\nvalues:\n  phi: &a 1e-6\n  phie_12: {Re: *a, Im: 2.0}\n"]
WCXF += ['{"eft": "SMEFT", "basis": "Warsaw", "scale": 1, "values": {"ee_1112": {"Re": 1e-7, "Im": 2}, "G": 1}}']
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


@given(mutated(AMPLITUDES) | st.text(max_size=12))
def test_amplitudes(text):
    with suppress(pw.InputError):
        value = pw.amplitude(text)
        assert reread(str(value)) == value


def reread(text):
    try:
        return pw.amplitude(text)
    except pw.InputError as error:
        raise AssertionError(text) from error


@given(mutated(["{-1/2, 0, +1, ½}", "2 -2 0 0 0"]), st.integers(0, 4))
def test_helicities(text, derivatives):
    with suppress(pw.InputError):
        assert len(pw.y_basis(text, derivatives)) > 0


@given(mutated([entry.text for entry in entries().values()][::3] + [each.text for each in EXAMPLES]))
def test_operators(text):
    with suppress(pw.InputError):
        operator = pw.operator(text)
        assert operator.latex()
        assert pw.bounds({operator: 1}, flavour="first").sqrt_s_max >= 0


@given(mutated(WCXF).map(lambda text: text.encode(errors="replace")) | st.binary(max_size=30))
def test_wcxf(content):
    with suppress(pw.InputError):
        assert pw.bounds(pw.read_wcxf(content)).sqrt_s_max > 0


def as_link(text):
    return "state=" + base64.urlsafe_b64encode(zlib.compress(text.encode(errors="replace"))).decode()


@given(
    mutated([json.dumps(json.loads(storage.to_file(Settings())))]).map(as_link)
    | mutated([storage.to_query(Settings())])
)
def test_links(link):
    with suppress(pw.InputError):
        settings = storage.from_query(link)
        assert settings is None or storage.from_file(storage.to_file(settings)) == settings


@given(mutated(["2a - b/3 + 1", "(l1 + conj(z))/sqrt(2) - 1e-3 i z"]))
def test_symbolic_values(text):
    with suppress(pw.InputError):
        assert pw.inequalities({"eB_11": text}).export("c")


@given(mutated(["[-0.5, 1.2]", "-1e-3 < C < 2", "0,3"]))
def test_limits(text):
    with suppress(pw.InputError):
        assert pw.bounds("phiD").crossover(text) > 0


@given(mutated(["top dipole", "helicities -1/2 0 0 1/2, derivatives 1", "class 9 dimension 8", "C_{HWB}", "l e H^2"]))
def test_searches(text):
    with suppress(pw.InputError):
        assert set(pw.catalogue(text)) <= set(entries())
