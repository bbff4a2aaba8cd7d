"""The eigenvalues of one block of K = T†T as SymPy expressions in s: exact, wherever that is short."""

from hashlib import blake2s
from itertools import product
from typing import Any, ClassVar
from weakref import WeakValueDictionary

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly

from ...support.scalars import s, split, to_sympy
from .blocks import Block
from .spectrum import Spectrum

_MOST_COLUMNS = 60
_LONGEST_OUTPUT = 240  # characters


class Eigenvalue(sp.Function):
    """An eigenvalue with no short closed form. It turns into a number when s does."""

    spectrum: ClassVar[Spectrum]
    index: ClassVar[int]

    @classmethod
    def eval(cls, value: sp.Expr) -> sp.Expr | None:
        return sp.Float(float(cls._imp_(float(value)))) if value.is_number and value.is_nonnegative else None

    @classmethod
    def _imp_(cls, value: Any) -> Any:
        """What `sympy.lambdify` calls."""
        return cls.spectrum.values(np.sqrt(value))[..., cls.index]

    def _latex(self, printer: Any, exp: str = "") -> str:
        return rf"\kappa_{{{self.index + 1}}}({printer._print(self.args[0])})" + (f"^{{{exp}}}" if exp else "")

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _eigenvalue, (self.spectrum, self.index, self.args[0])


_classes: WeakValueDictionary[str, type[Eigenvalue]] = WeakValueDictionary()


def _eigenvalue(spectrum: Spectrum, index: int, argument: sp.Expr) -> sp.Expr:
    """Each eigenvalue is a class of its own. It is named after its matrix, so that a copy equals the original."""
    digest = blake2s(spectrum.matrices.tobytes() + spectrum.powers.tobytes(), digest_size=8).hexdigest()
    name = f"eigenvalue{index + 1}_{digest}"
    return _classes.setdefault(name, type(name, (Eigenvalue,), {"spectrum": spectrum, "index": index}))(argument)


def strengths(block: Block, spectrum: Spectrum, rounded: bool) -> list[sp.Expr]:
    """The eigenvalues that are not zero, largest first. `rounded` coefficients give floats."""
    result = []
    exact = [] if rounded or min(block.shape) > _MOST_COLUMNS else _exact(block, spectrum)
    for k, value in enumerate(spectrum.values(1.0)[: spectrum.rank]):
        if k < len(exact) and exact[k] is not None and len(str(exact[k])) <= _LONGEST_OUTPUT:
            result.append(exact[k])
        elif len(spectrum.powers) == 1:
            result.append(sp.Float(value) * s ** int(spectrum.powers[0]))
        elif min(block.shape) == 1:
            result.append(_trace(_parts(block), sp.Float))
        else:
            result.append(_eigenvalue(spectrum, k, s))
    return result


def _parts(block: Block) -> dict[sp.Expr, fmpq_mat]:
    """A matrix with the eigenvalues of K, as rational matrices times products of units and powers of s and π."""
    plain, weighted = {}, {}
    for source, matrix in block.parts.items():
        plain[source], weighted[source] = fmpq_mat(*block.shape), fmpq_mat(*block.shape[::-1])
        for (row, column), value in matrix.items():
            plain[source][row, column] = value
            weighted[source][column, row] = value * block.rows.weights[row] * block.columns.weights[column]
    parts: dict[sp.Expr, fmpq_mat] = {}
    zero = fmpq_mat(min(block.shape), min(block.shape))
    for a, b in product(block.parts, repeat=2):
        # T†T and TT† share their eigenvalues, so the smaller will do.
        square = weighted[a] * plain[b] if block.shape[1] <= block.shape[0] else plain[b] * weighted[a]
        for unit, factor in split(a.unit.conjugate() * b.unit):
            key = unit * s ** sp.Rational(a.power + b.power, 2) / sp.pi ** (a.pis + b.pis)
            parts[key] = parts.get(key, zero) + square * factor
    return {key: matrix for key, matrix in parts.items() if matrix != zero}


def _trace(parts: dict[sp.Expr, fmpq_mat], convert: Any = sp.S) -> sp.Expr:
    traces = ((key, sum(matrix[k, k] for k in range(matrix.nrows()))) for key, matrix in parts.items())
    return sp.Add(*(key * convert(to_sympy(trace)) for key, trace in traces if trace))


def _exact(block: Block, spectrum: Spectrum) -> list[sp.Expr | None]:
    size = min(block.shape)
    parts = _parts(block)
    trace = _trace(parts)
    if spectrum.rank == 1:
        return [trace]
    common = {key / sp.I if key.has(sp.I) else key for key in parts}
    if len(common) == 1:
        key, zero = common.pop(), fmpq_mat(size, size)
        return [None if x is None else x * key for x in _roots(parts.get(key, zero), parts.get(sp.I * key))]
    if spectrum.rank == 2:
        # The two eigenvalues follow from the traces of K and K².
        squares: dict[sp.Expr, fmpq_mat] = {}
        for (x, a), (y, b) in product(parts.items(), repeat=2):
            squares[x * y] = squares.get(x * y, fmpq_mat(size, size)) + a * b
        gap = sp.sqrt(sp.factor_terms(sp.expand(2 * _trace(squares) - trace**2)))
        return [(trace + gap) / 2, (trace - gap) / 2]
    return []


def _roots(real: fmpq_mat, imaginary: fmpq_mat | None) -> list[sp.Expr | None]:
    """The eigenvalues of real + i imaginary, largest first, with None for each that has no short form."""
    if imaginary is not None:
        # This real matrix has each eigenvalue twice.
        pairs = list(zip(real.tolist(), imaginary.tolist(), strict=True))
        real = fmpq_mat([a + [-x for x in b] for a, b in pairs] + [b + a for a, b in pairs])
    found = []
    for factor, count in real.charpoly().factor()[1]:
        values = sorted(float(root.real) for root, _ in factor.complex_roots())
        found += list(zip(values, _solve(factor), strict=True)) * (count if imaginary is None else count // 2)
    return [root for _, root in sorted(found, key=lambda pair: -pair[0])]


def _solve(factor: fmpq_poly) -> list[sp.Expr | None]:
    """The roots of an irreducible polynomial, all of which are real, in rising order."""
    coefficients = [to_sympy(fmpq(x)) for x in factor.coeffs()]
    if factor.degree() == 1:
        return [-coefficients[0] / coefficients[1]]
    if sum(len(str(x)) for x in coefficients) > _LONGEST_OUTPUT / 2:
        return [None] * factor.degree()
    if factor.degree() == 2:
        c, b, a = coefficients
        gap = sp.sqrt((b * b - 4 * a * c) / (4 * a * a))
        return [sp.together(-b / (2 * a) + sign * gap) for sign in (-1, 1)]
    polynomial = sp.Poly(coefficients[::-1], sp.Symbol("x"))
    return [sp.CRootOf(polynomial, k) for k in range(factor.degree())]
