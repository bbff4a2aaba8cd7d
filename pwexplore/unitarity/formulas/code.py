"""Inequalities as a NumPy function and as a C function, for a scan that should not depend on this package.

The symbols are c[0], c[1] and so on. Their names appear only as quoted text.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from sympy.printing.str import StrPrinter

from ...support.printing import in_ascii
from ...support.scalars import s, to_complex
from .checks import ENERGY, Probe, agree

_ENERGY = sp.Symbol("sqrt_s", positive=True)
_ABOUT = (
    "Partial-wave unitarity, written by pwexplore. A point is allowed where strength(c, sqrt_s) <= 1.",
    "c holds one value for each symbol, in the order given below, and sqrt_s is in TeV.",
)
_NUMPY = '''
import numpy as np

SYMBOLS = [{symbols}]
REAL = [{real}]
PI, I = np.pi, 1j
size, conj, power = np.abs, np.conj, np.power


def root(x):
    return np.sqrt(np.maximum(np.real(x), 0))


def largest(n, entries):
    """The largest size of an eigenvalue of a Hermitian matrix, given its lower triangle by rows."""
    entries = np.stack(np.broadcast_arrays(*entries), axis=-1)
    matrix = np.zeros(entries.shape[:-1] + (n, n), dtype=complex)
    matrix[(..., *np.tril_indices(n))] = entries
    return np.abs(np.linalg.eigvalsh(matrix)).max(axis=-1)


def strength(c, sqrt_s{default}):
    """The largest eigenvalue of T^dagger T. An array of points has the symbols along its last axis."""
    c = np.moveaxis(np.asarray(c) * 1.0, -1, 0)
    if len(c) != len(SYMBOLS) or (np.iscomplexobj(c) and c[np.array(REAL, dtype=bool)].imag.any()):
        raise ValueError("Give one value for each of SYMBOLS, and a real one where REAL says so.")
    worst = np.zeros(c.shape[1:])
{body}
    return worst


def allowed(c, sqrt_s{default}):
    return strength(c, sqrt_s) <= 1
'''
_C = """
#include <complex.h>
#include <math.h>

#define PI 3.14159265358979323846

static inline double size(double complex z) {{ return cabs(z); }}
static inline double root(double complex x) {{ return sqrt(fmax(creal(x), 0)); }}
static inline double complex power(double complex z, int n) {{ return n ? z * power(z, n - 1) : 1; }}

/* Whether shift + sign * matrix has only positive eigenvalues, by Cholesky's method. */
static inline int is_positive(int n, const double complex entries[], double shift, double sign) {{
    double complex l[n][n];
    for (int a = 0; a < n; a++)
        for (int b = 0; b <= a; b++) {{
            double complex x = sign * entries[a * (a + 1) / 2 + b] + (a == b ? shift : 0);
            for (int k = 0; k < b; k++) x -= l[a][k] * conj(l[b][k]);
            if (a == b && !(creal(x) > 0)) return 0;
            l[a][b] = a == b ? sqrt(creal(x)) : x / creal(l[b][b]);
        }}
    return 1;
}}

/* The largest size of an eigenvalue of a Hermitian matrix, given its lower triangle by rows. */
static inline double largest(int n, const double complex entries[]) {{
    double low = 0, high = 0;
    for (int k = 0; k < n * (n + 1) / 2; k++) high += 2 * cabs(entries[k]);
    while (high - low > 1e-14 * high && high > 1e-300) {{
        double middle = (low + high) / 2;
        if (is_positive(n, entries, middle, 1) && is_positive(n, entries, middle, -1)) high = middle;
        else low = middle;
    }}
    return high;
}}

/* Not a number in c gives infinity. */
double strength(const {kind} c[], double sqrt_s) {{
    double worst = 0;
    if (isnan(sqrt_s)) return INFINITY;
    for (int k = 0; k < {count}; k++)
        if (isnan(cabs(c[k]))) return INFINITY;
{body}
    return worst;
}}
"""


class Step(NamedTuple):
    """A strength, or a Hermitian matrix whose largest eigenvalue in size, to this power, is one."""

    value: sp.Expr | sp.Matrix
    power: int = 1


class CodePrinter(StrPrinter):
    """Expressions that read the same in Python and in C."""

    def __init__(self, places: Mapping[sp.Symbol, int]) -> None:
        super().__init__({"order": "none"})
        self._places = places

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return f"c[{self._places[symbol]}]" if symbol in self._places else "sqrt_s"

    _print_Dummy = _print_Symbol

    def _print_Rational(self, number: sp.Rational) -> str:
        return f"{number.p}.0" if number.q == 1 else f"{number.p}.0/{number.q}.0"

    _print_Integer = _print_Rational

    def _print(self, value: Any, **options: Any) -> str:
        """Both languages lack most of SymPy's constants, so those become decimals."""
        if isinstance(value, sp.Expr) and value.is_number and not _is_plain(value):
            number = to_complex(value)
            return f"({number.real!r} + {number.imag!r}*I)" if number.imag else f"({number.real!r})"
        return str(super()._print(value, **options))

    def _print_Pow(self, value: sp.Pow, rational: bool = False) -> str:
        base = self._print(value.base)
        base = f"root({base})" if value.exp.q == 2 else base
        whole = abs(value.exp.p)
        text = f"power({base}, {whole})" if whole > 1 else base if value.exp.q == 2 else f"({base})"
        return text if value.exp > 0 else f"(1.0/{text})"

    def _print_Abs(self, value: sp.Abs) -> str:
        return f"size({self._print(value.args[0])})"

    def _print_conjugate(self, value: sp.conjugate) -> str:
        return f"conj({self._print(value.args[0])})"

    def _print_Pi(self, _: sp.Expr) -> str:
        return "PI"


def _is_plain(number: sp.Expr) -> bool:
    """Whether the code can spell it with its own marks, given its parts."""
    if number.is_Pow:
        return bool(number.exp.is_Integer or (number.exp.is_Rational and number.exp.q == 2 and number.base.is_positive))
    return bool(number.is_Rational or number.is_Add or number.is_Mul or number in (sp.pi, sp.I))


def quoted(text: str) -> str:
    """A string for Python that is also safe in a comment of C: no mark in it can end or continue one."""
    return '"' + "".join(c if c.isascii() and (c.isalnum() or c in " _.,:;()^-+='") else _escape(c) for c in text) + '"'


def comment(note: str) -> str:
    """One line of ASCII, in which nothing ends or opens a comment of C."""
    line = in_ascii(" ".join(note.split()))
    return re.sub(r"(?<=[*])(?=/)|(?<=/)(?=[*])|(?<=[?])(?=[?])", " ", re.sub(r"[^ -~]", " ", line))


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}" if ord(character) < 0x10000 else f"\\U{ord(character):08x}"


def source_code(
    language: str,
    steps: Sequence[Step],
    symbols: Sequence[sp.Symbol],
    real: frozenset[sp.Symbol],
    notes: Sequence[str],
    probe: Probe | None,
) -> str:
    """`language` is "numpy" or "c". The two share their expressions, which are run at the `probe` as a check."""
    printer = CodePrinter({symbol: k for k, symbol in enumerate(symbols)})

    def code(value: sp.Expr) -> str:
        return str(printer.doprint(value.xreplace({s: _ENERGY**2})))

    in_numpy, in_c = [], []
    for value, power in steps:
        if isinstance(value, sp.MatrixBase):
            entries = "".join(f"\n        {code(value[a, b])}," for a in range(value.rows) for b in range(a + 1))
            in_numpy.append(f"power(largest({value.rows}, [{entries}\n    ]), {power})")
            in_c.append(f"power(largest({value.rows}, (double complex[]){{{entries}\n    }}), {power})")
        else:
            in_numpy.append(code(value))
            in_c.append(in_numpy[-1])

    def numpy_code(names: Sequence[str]) -> str:
        return _NUMPY.format(
            symbols=", ".join(map(quoted, names)),
            real=", ".join(str(each in real) for each in symbols),
            default="" if any(step.value.has(s) for step in steps) else "=None",
            body="\n".join(f"    worst = np.maximum(worst, np.real({each}))" for each in in_numpy),
        )

    if probe:
        module: dict[str, Any] = {}
        exec(numpy_code([""] * len(symbols)), module)  # without the names, it holds nothing that a user wrote
        columns = [probe.values.get(each, 0 * probe.strengths) for each in symbols]
        points = np.reshape(columns, (len(symbols), len(probe.strengths))).T
        agree(module["strength"](points, ENERGY), probe.strengths, "The generated code")
    comments = [*_ABOUT, *map(comment, notes)]
    if language == "numpy":
        return "".join(f"# {each}\n" for each in comments) + numpy_code([each.name for each in symbols])
    comments += [f"c[{k}]: {quoted(x.name)}, {'real' if x in real else 'complex'}" for k, x in enumerate(symbols)]
    return "".join(f"/* {each} */\n" for each in comments) + _C.format(
        kind="double" if real.issuperset(symbols) else "double complex",
        count=len(symbols),
        body="\n".join(f"    worst = fmax(worst, creal({each}));" for each in in_c),
    )
