"""The inequalities of a positivity cone as a NumPy function and as a C function."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from ...support.scalars import exact
from .checks import agree
from .program import Program

_ABOUT = "Positivity, written by pwexplore. c holds one value for each symbol, in the order given below."
_NUMPY = '''
def values(c):
    """Each of these must be >= 0. An array of points has the symbols along its last axis."""
    c = columns(c)
    rows = [{body}
    ]
    return np.reshape([np.real(each) + np.zeros(c.shape[1:]) for each in rows], (len(rows), *c.shape[1:]))


def allowed(c):
    return (values(c) >= 0).all(axis=0)
'''
_C = """
int allowed(const {kind} c[]) {{
    return 1{body};
}}
"""


def cone_code(language: str, program: Program, inequalities: Sequence[sp.Expr], notes: Sequence[str]) -> str:
    """`language` is "numpy" or "c". The code is run at one point as a check."""
    symbols, real = program
    parts = {sp.re(z): (z + sp.conjugate(z)) / 2 for z in symbols if z not in real}
    parts |= {sp.im(z): (z - sp.conjugate(z)) / (2 * sp.I) for z in symbols if z not in real}
    rows = [program.expression(each.xreplace(parts)) for each in inequalities]
    functions = _NUMPY.format(body="".join(f"\n        {each}," for each in rows))
    point = [complex(np.cos(k + 1), 0 if each in real else np.sin(k + 1)) for k, each in enumerate(symbols)]
    numbers = dict(zip(symbols, map(exact, point), strict=True))
    # The root of a negative number counts as zero, which is its real part.
    expected = np.array([complex(each.xreplace(numbers)).real for each in inequalities])
    agree(program.run(functions)["values"](point), expected, "The generated code")

    if language == "numpy":
        return program.in_numpy([_ABOUT, *notes], functions)
    body = "".join(f"\n        && creal({each}) >= 0" for each in rows)
    return program.in_c([_ABOUT, *notes], _C.format(kind=program.c_type, body=body))
