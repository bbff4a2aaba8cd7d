"""Exchange by a second route: Dirac matrices, polarisation vectors and propagators, for real scalars and Weyl fermions.

L = -1/2 y[a,i,j] φ_a ψ_i ψ_j + h.c., with D = ∂ + i A t. Each ψ is the left half of a Majorana spinor.
"""

from itertools import combinations, permutations, product

import numpy as np
from scipy.linalg import expm

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron([[0, 1], [1, 0]], np.eye(2)), *(np.kron([[0, 1], [-1, 0]], each) for each in PAULI)])
METRIC = np.array([1, -1, -1, -1])
LEFT, RIGHT = np.diag([1, 1, 0, 0]), np.diag([0, 0, 1, 1])
CONJUGATION = 1j * GAMMA[2]


def real_form(generators):
    """Those of a complex scalar (φ' + i φ'')/√2, on its real fields."""
    return np.array([1j * np.block([[t.imag, t.real], [-t.real, t.imag]]) for t in np.array(generators, complex)])


def real_couplings(y):
    """Likewise its Yukawa couplings."""
    return np.concatenate([y, 1j * y]) / np.sqrt(2)


def wigner_d(twice_j, theta):
    m = np.arange(twice_j, -twice_j - 1, -2) / 2
    up = np.diag(np.sqrt(twice_j / 2 * (twice_j / 2 + 1) - m[1:] * (m[1:] + 1)), 1)
    return expm(-theta * (up - up.T) / 2)


class Theory:
    def __init__(self, y, on_scalars, on_fermions):
        self.yukawa = np.einsum("aij,xy->aixjy", y, LEFT) + np.einsum("aij,xy->aixjy", y.conj(), RIGHT)
        chiral = np.einsum("Aij,xy->Aixjy", on_fermions, LEFT) - np.einsum("Aij,xy->Aixjy", on_fermions.conj(), RIGHT)
        self.gauge = np.einsum("m,mzx,Aixjy->Amizjy", METRIC, GAMMA, chiral)
        self.on_scalars, self.sizes = on_scalars, (len(y), y.shape[1], len(on_scalars))
        scalars, fermions, vectors = self.sizes
        self.states = [(0, a) for a in range(scalars)]
        self.states += [*product((1, -1), range(fermions)), *product((2, -2), range(vectors))]
        self.twice = np.array([twice for twice, _ in self.states])

    def leg(self, theta, outgoing):
        """The incoming momentum, and the three kinds of field that each state gives."""
        c, s, count = np.cos(theta), np.sin(theta), len(self.states)
        turn = np.array([[1, 0, 0, 0], [0, c, 0, s], [0, 0, 1, 0], [0, -s, 0, c]])
        shapes = zip(self.sizes, [(), (4,), (4,)], strict=True)
        phi, psi, vector = (np.zeros((count, size, *more), complex) for size, more in shapes)
        for n, (twice, k) in enumerate(self.states):
            if twice == 0:
                phi[n, k] = 1
            elif abs(twice) == 1:
                u = np.kron(np.eye(2), wigner_d(1, theta))[:, 2 if twice > 0 else 1]
                psi[n, k] = CONJUGATION @ u.conj() if outgoing else u
            else:
                vector[n, k] = turn @ [0, 1, (-1j if outgoing else 1j) * twice / 2, 0] / np.sqrt(2)
        return turn @ [0.5, 0, 0, 0.5] * (-1 if outgoing else 1), phi, psi, vector

    def ordered(self, a, b, c, d):
        """The effective Lagrangian, with its four fields taken from the four legs in turn."""
        flowing = c[0] + d[0]
        slash = np.einsum("m,mxy->xy", flowing * METRIC, GAMMA)
        dot = lambda p, vector: np.einsum("m,nAm->nA", p * METRIC, vector)  # noqa: E731
        bar = lambda leg: leg[2] @ CONJUGATION.T @ GAMMA[0]  # noqa: E731
        by_scalar = lambda leg: np.tensordot(leg[1], self.yukawa, 1)  # noqa: E731
        by_vector = lambda leg: np.tensordot(leg[3], self.gauge, 2)  # noqa: E731

        def yukawa_source(x, y):
            return -np.einsum("mix,aixjy,njy->mna", bar(x), self.yukawa, y[2], optimize=True) / 2

        def gauge_source(x, y):
            return -2 * np.einsum("mA,Aab,nb->mna", dot(y[0], x[3]), self.on_scalars, y[1], optimize=True)

        total = np.tensordot(yukawa_source(a, b), yukawa_source(c, d) + 2 * gauge_source(c, d), (2, 2))
        for first, second in (by_scalar(b), by_scalar(c) + by_vector(c)), (by_vector(b), by_scalar(c)):
            left, right = np.einsum("kix,lixjy->kljy", bar(a), first), np.einsum("mjziy,niy->mnjz", second, d[2])
            total += np.tensordot(left @ slash, right, ((2, 3), (2, 3)))
        return -total / (2 * flowing @ (METRIC * flowing))

    def amplitude(self, theta):
        """M[3, 4, 1, 2]: the coefficient of a3† a4† a2 a1."""
        legs = [self.leg(theta, True), self.leg(theta + np.pi, True), self.leg(np.pi, False), self.leg(0, False)]
        odd, total = np.ix_(*[self.twice % 2] * 4), 0
        for order in permutations(range(4)):
            swaps = sum(odd[i] * odd[j] for i, j in combinations(order, 2) if i > j)
            total = total + (-1) ** swaps * self.ordered(*(legs[k] for k in order)).transpose(np.argsort(order))
        return total.swapaxes(2, 3).reshape(len(self.states) ** 2, -1)

    def strengths(self, most):
        """For each 2J. Every pair of states stands twice among the ordered ones, hence a factor 1/2."""
        difference = (self.twice[:, None] - self.twice).ravel()
        nodes, weights = np.polynomial.legendre.leggauss(most // 4 + 3)
        amplitudes, found = [self.amplitude(np.arccos(x)) for x in nodes], {}
        for twice_j in range(most + 1):
            kept = np.flatnonzero((abs(difference) <= twice_j) & (difference % 2 == twice_j % 2))
            rows = (twice_j - difference[kept]) // 2
            t = sum(
                weight * each[np.ix_(kept, kept)] * wigner_d(twice_j, np.arccos(x))[np.ix_(rows, rows)].T
                for x, weight, each in zip(nodes, weights, amplitudes, strict=True)
            )
            found[twice_j] = np.linalg.norm(t / (32 * np.pi), 2) ** 2
        return found
