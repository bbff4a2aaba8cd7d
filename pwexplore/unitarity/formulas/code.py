"""The strength as a NumPy function and as a C function."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp

from ...support.scalars import s
from .checks import ENERGY, Probe, agree
from .program import Program

_ABOUT = (
    "Partial-wave unitarity, written by pwexplore. A point is allowed where strength(c, sqrt_s) <= 1.",
    "c holds one value for each symbol, in the order given below, and sqrt_s is in TeV.",
)
_NUMPY = '''
def largest(n, entries):
    """The largest size of an eigenvalue of a Hermitian matrix, given its lower triangle by rows."""
    entries = np.stack(np.broadcast_arrays(*entries), axis=-1)
    matrix = np.zeros(entries.shape[:-1] + (n, n), dtype=complex)
    matrix[(..., *np.tril_indices(n))] = entries
    return np.abs(np.linalg.eigvalsh(matrix)).max(axis=-1)


def strength(c, sqrt_s{default}):
    """The largest eigenvalue of T^dagger T. An array of points has the symbols along its last axis."""
    c = columns(c)
    worst = np.zeros(c.shape[1:])
{body}
    return worst


def allowed(c, sqrt_s{default}):
    return strength(c, sqrt_s) <= 1
'''
_C = """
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


def source_code(
    language: str, program: Program, steps: Sequence[Step], notes: Sequence[str], probe: Probe | None
) -> str:
    """`language` is "numpy" or "c". The code is run at the `probe` as a check."""
    code, symbols = program.expression, program.symbols
    in_numpy, in_c = [], []
    for value, power in steps:
        if isinstance(value, sp.MatrixBase):
            entries = "".join(f"\n        {code(value[a, b])}," for a in range(value.rows) for b in range(a + 1))
            in_numpy.append(f"power(largest({value.rows}, [{entries}\n    ]), {power})")
            in_c.append(f"power(largest({value.rows}, (double complex[]){{{entries}\n    }}), {power})")
        else:
            in_numpy.append(code(value))
            in_c.append(in_numpy[-1])

    functions = _NUMPY.format(
        default="" if any(step.value.has(s) for step in steps) else "=None",
        body="\n".join(f"    worst = np.maximum(worst, np.real({each}))" for each in in_numpy),
    )
    if probe:
        columns = [probe.values.get(each, 0 * probe.strengths) for each in symbols]
        points = np.reshape(columns, (len(symbols), len(probe.strengths))).T
        agree(program.run(functions)["strength"](points, ENERGY), probe.strengths, "The generated code")
    if language == "numpy":
        return program.in_numpy([*_ABOUT, *notes], functions)
    body = "\n".join(f"    worst = fmax(worst, creal({each}));" for each in in_c)
    return program.in_c([*_ABOUT, *notes], _C.format(kind=program.c_type, count=len(symbols), body=body))
