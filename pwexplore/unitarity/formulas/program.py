"""What all generated code shares. It is for a scan that should not depend on this package.

The symbols are c[0], c[1] and so on. Their names appear only as quoted text.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy.printing.str import StrPrinter

from ...support.errors import InputError, quote
from ...support.printing import in_ascii
from ...support.scalars import s, to_complex
from ...support.sheet import FORMS

LANGUAGES = {"numpy": "py", "c": "c"}
_ENERGY = sp.Symbol("sqrt_s", positive=True)
_NUMPY = """
import numpy as np

SYMBOLS = [{symbols}]
REAL = [{real}]
PI, I = np.pi, 1j
size, conj, power = np.abs, np.conj, np.power


def root(x):
    return np.sqrt(np.maximum(np.real(x), 0))


def columns(c):
    c = np.moveaxis(np.asarray(c) * 1.0, -1, 0)
    if len(c) != len(SYMBOLS) or (np.iscomplexobj(c) and c[np.array(REAL, dtype=bool)].imag.any()):
        raise ValueError("Give one value for each of SYMBOLS, and a real one where REAL says so.")
    return c

"""
_C = """
#include <complex.h>
#include <math.h>

#define PI 3.14159265358979323846

static inline double size(double complex z) { return cabs(z); }
static inline double root(double complex x) { return sqrt(fmax(creal(x), 0)); }
static inline double complex power(double complex z, int n) { return n ? z * power(z, n - 1) : 1; }
"""


class Program(NamedTuple):
    """Functions of these symbols. Their expressions read the same in Python and in C, so a run of one checks both."""

    symbols: Sequence[sp.Symbol]
    real: frozenset[sp.Symbol]

    def expression(self, value: sp.Expr) -> str:
        printer = _Printer({symbol: k for k, symbol in enumerate(self.symbols)})
        return str(printer.doprint(value.xreplace({s: _ENERGY**2})))

    def run(self, functions: str) -> dict[str, Any]:
        """The NumPy functions by name. Without the names of the symbols, the code holds nothing that a user wrote."""
        module: dict[str, Any] = {}
        exec(self._numpy_head([""] * len(self.symbols)) + functions, module)
        return module

    def in_numpy(self, notes: Sequence[str], functions: str) -> str:
        head = self._numpy_head([each.name for each in self.symbols])
        return "".join(f"# {_comment(each)}\n" for each in notes) + head + functions

    def in_c(self, notes: Sequence[str], functions: str) -> str:
        comments = [*map(_comment, notes)]
        for k, symbol in enumerate(self.symbols):
            comments.append(f"c[{k}]: {_quoted(symbol.name)}, {'real' if symbol in self.real else 'complex'}")
        return "".join(f"/* {each} */\n" for each in comments) + _C + functions

    @property
    def c_type(self) -> str:
        return "double" if self.real.issuperset(self.symbols) else "double complex"

    def _numpy_head(self, names: Sequence[str]) -> str:
        flags = ", ".join(str(each in self.real) for each in self.symbols)
        return _NUMPY.format(symbols=", ".join(map(_quoted, names)), real=flags)


def read_form(form: Any) -> str:
    """That of a table, or one of the `LANGUAGES`."""
    if not isinstance(form, str) or form.lower() not in (*FORMS, *LANGUAGES):
        raise InputError(f"The format {quote(form)} is unknown. Use {', '.join([*FORMS, *LANGUAGES])}.")
    return form.lower()


class _Printer(StrPrinter):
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


def _quoted(text: str) -> str:
    """A string for Python that is also safe in a comment of C: no mark in it can end or continue one."""
    return '"' + "".join(c if c.isascii() and (c.isalnum() or c in " _.,:;()^-+='") else _escape(c) for c in text) + '"'


def _comment(note: str) -> str:
    """One line of ASCII, in which nothing ends or opens a comment of C."""
    line = in_ascii(" ".join(note.split()))
    return re.sub(r"(?<=[*])(?=/)|(?<=/)(?=[*])|(?<=[?])(?=[?])", " ", re.sub(r"[^ -~]", " ", line))


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}" if ord(character) < 0x10000 else f"\\U{ord(character):08x}"
