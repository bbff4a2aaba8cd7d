"""Phase-space averages in closed form.

(u, v) are two columns of a Haar-random U(N) matrix. Given u, v is uniform on the sphere orthogonal to it, and
the |u_i|² are Dirichlet distributed. So, with t = a + c = b + d and |c| = |d|, the mean of u^a ū^b v^c v̄^d is

    1/(N-1)_|c|  Σ_k  (-1)^(|c|-|k|) (|c|-|k|)! / (N)_(|t|-|k|)  Π_i C(c_i,k_i) C(d_i,k_i) k_i! (t_i-k_i)!
"""

from collections.abc import Sequence
from functools import lru_cache
from math import comb, factorial, perm

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpz, fmpz_mat, fmpz_poly
from numpy.typing import NDArray

from ...support.limits import check
from ...support.linear import from_rows, keys_of
from ...support.progress import track
from .frame import check_size

_BASE = 1 << 10  # packs the (t, c, d) of one particle into one integer
_FEW = 16  # monomials, up to which sorting out the distinct moments costs more than it saves
_CHUNK = 500_000  # moments handled at once, which bounds the memory and the time between reports


def gram(functions: Sequence[fmpq_mpoly]) -> fmpq_mat:
    """The means of conj(f) g, for functions of one J_z and the same final helicities."""
    vectors = [dict(zip(each.monoms(), each.coeffs(), strict=True)) for each in functions]
    monomials = keys_of(vectors)
    size = len(monomials)
    if not size:
        return fmpq_mat(len(functions), len(functions))
    check_size(size)
    rows = from_rows(vectors, monomials)

    u, v, ubar, vbar = np.array(monomials, dtype=np.int64).reshape(size, 4, -1).transpose(1, 0, 2)
    plain = ((u + v) * _BASE + v) * _BASE + vbar
    conjugated = ((ubar + vbar) * _BASE + vbar) * _BASE + v
    if size <= _FEW:
        pairs = np.sort(conjugated[:, None] + plain).reshape(size * size, -1).tolist()
        means = fmpq_mat(size, size, [_moment(tuple(codes)) for codes in pairs])
        return rows * means * rows.transpose()

    found, places = _distinct_moments(conjugated, plain)
    moments, scale = fmpq_mat(
        1, len(found), [_moment(codes) for codes in track("Summing moments", found)]
    ).numer_denom()
    values = np.array([int(each) for each in moments.entries()], dtype=object)
    columns, denominator = rows.transpose().numer_denom()
    half = []
    for where in track("Assembling the metric", places):
        half += (fmpz_mat(len(where) // size, size, values[where].tolist()) * columns).entries()
    return rows * fmpq_mat(fmpz_mat(size, len(functions), half)) / (denominator * scale)


def _distinct_moments(
    conjugated: NDArray[np.int64], plain: NDArray[np.int64]
) -> tuple[list[tuple[int, ...]], list[NDArray[np.int32]]]:
    """The moments that pairs of monomials need, and the place of each pair among them, in chunks of rows.

    A moment is symmetric in the particles, so few are distinct. Each particle's code gets a short number,
    and the sorted numbers of a pair are compared as whole machine words.
    """
    size, finals = plain.shape
    (left, left_at), (right, right_at) = (np.unique(each.ravel(), return_inverse=True) for each in (conjugated, plain))
    codes, numbers = np.unique((left[:, None] + right).ravel(), return_inverse=True)
    table = numbers.astype(np.min_scalar_type(len(codes))).reshape(len(left), -1)
    per_word, step = 8 // table.itemsize, max(1, _CHUNK // size)
    found: dict[tuple[int, ...], int] = {}
    places = []
    for start in track("Integrating over phase space", range(0, size, step)):
        chunk = table[left_at.reshape(size, 1, finals)[start : start + step], right_at.reshape(size, finals)]
        keys = np.zeros((len(chunk) * size, finals + -finals % per_word), dtype=table.dtype)
        keys[:, :finals] = np.sort(chunk.reshape(-1, finals))
        where = np.zeros(len(keys), dtype=np.int64)
        for word in keys.view(np.uint64).T:
            rank = np.unique(word, return_inverse=True)[1]
            where = np.unique(where * len(keys) + rank, return_inverse=True)[1] if where.any() else rank
        examples = np.empty(where.max() + 1, dtype=np.int64)
        examples[where] = np.arange(len(where))
        known = [found.setdefault(tuple(row), len(found)) for row in codes[keys[examples, :finals]].tolist()]
        check("frame_terms", len(found) / 50, "The work for the phase-space moments")
        places.append(np.array(known, dtype=np.int32)[where])
    return list(found), places


@lru_cache(maxsize=100_000)
def _moment(codes: tuple[int, ...]) -> fmpq:
    product = fmpz_poly([1])
    for code in codes:
        product *= _factor(code)
    rest = sum(codes) // _BASE
    n, (t, c) = len(codes), divmod(rest, _BASE)
    # Over the common denominator (N)_t, the k-th term gains the top k factors of that rising factorial.
    total = fmpz(0)
    for k, coefficient in enumerate(product.coeffs()):
        total += coefficient * ((-1) ** (c - k) * factorial(c - k) * perm(n + t - 1, k))
    return fmpq(total, _rising(n, t) * _rising(n - 1, c))


@lru_cache(maxsize=4096)
def _factor(code: int) -> fmpz_poly:
    t, c, d = code // _BASE**2, code // _BASE % _BASE, code % _BASE
    return fmpz_poly([comb(c, k) * perm(d, k) * factorial(t - k) for k in range(min(c, d) + 1)])


def _rising(start: int, count: int) -> int:
    return perm(start + count - 1, count)
