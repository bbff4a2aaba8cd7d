"""The inequalities of a positivity cone as a NumPy function and as a C function. The symbols are as in `code.py`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp

from ...support.scalars import exact
from .checks import agree
from .code import CodePrinter, comment, quoted

_ABOUT = "Positivity, written by pwexplore. c holds one value for each symbol, in the order given below."
_NUMPY = '''
import numpy as np

SYMBOLS = [{symbols}]
REAL = [{real}]
PI, I = np.pi, 1j
size, conj, power = np.abs, np.conj, np.power


def root(x):
    return np.sqrt(np.maximum(np.real(x), 0))


def values(c):
    """Each of these must be >= 0. An array of points has the symbols along its last axis."""
    c = np.moveaxis(np.asarray(c) * 1.0, -1, 0)
    if len(c) != len(SYMBOLS) or (np.iscomplexobj(c) and c[np.array(REAL, dtype=bool)].imag.any()):
        raise ValueError("Give one value for each of SYMBOLS, and a real one where REAL says so.")
    rows = [{body}
    ]
    return np.reshape([np.real(each) + np.zeros(c.shape[1:]) for each in rows], (len(rows), *c.shape[1:]))


def allowed(c):
    return (values(c) >= 0).all(axis=0)
'''
_C = """
#include <complex.h>
#include <math.h>

#define PI 3.14159265358979323846

static inline double size(double complex z) {{ return cabs(z); }}
static inline double root(double complex x) {{ return sqrt(fmax(creal(x), 0)); }}
static inline double complex power(double complex z, int n) {{ return n ? z * power(z, n - 1) : 1; }}

int allowed(const {kind} c[]) {{
    return 1{body};
}}
"""


def cone_code(
    language: str,
    inequalities: Sequence[sp.Expr],
    symbols: Sequence[sp.Symbol],
    real: frozenset[sp.Symbol],
    notes: Sequence[str],
) -> str:
    """`language` is "numpy" or "c". The two share their expressions, which are run at one point as a check."""
    printer = CodePrinter({symbol: k for k, symbol in enumerate(symbols)})
    parts = {sp.re(z): (z + sp.conjugate(z)) / 2 for z in symbols if z not in real}
    parts |= {sp.im(z): (z - sp.conjugate(z)) / (2 * sp.I) for z in symbols if z not in real}
    rows = [printer.doprint(each.xreplace(parts)) for each in inequalities]

    def numpy_code(names: Sequence[str]) -> str:
        flags = ", ".join(str(each in real) for each in symbols)
        body = "".join(f"\n        {each}," for each in rows)
        return _NUMPY.format(symbols=", ".join(map(quoted, names)), real=flags, body=body)

    module: dict[str, Any] = {}
    exec(numpy_code([""] * len(symbols)), module)  # without the names, it holds nothing that a user wrote
    point = [complex(np.cos(k + 1), 0 if each in real else np.sin(k + 1)) for k, each in enumerate(symbols)]
    numbers = dict(zip(symbols, map(exact, point), strict=True))
    # The root of a negative number counts as zero, which is its real part.
    expected = np.array([complex(each.xreplace(numbers)).real for each in inequalities])
    agree(module["values"](point), expected, "The generated code")

    comments = [_ABOUT, *map(comment, notes)]
    if language == "numpy":
        return "".join(f"# {each}\n" for each in comments) + numpy_code([each.name for each in symbols])
    comments += [f"c[{k}]: {quoted(x.name)}, {'real' if x in real else 'complex'}" for k, x in enumerate(symbols)]
    kind = "double" if real.issuperset(symbols) else "double complex"
    body = "".join(f"\n        && creal({each}) >= 0" for each in rows)
    return "".join(f"/* {each} */\n" for each in comments) + _C.format(kind=kind, body=body)
