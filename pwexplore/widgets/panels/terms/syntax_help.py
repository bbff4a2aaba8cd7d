"""The syntax of operators and fields, with examples that load."""

from typing import NamedTuple

from ...html import controls, markup
from ...html.elements import tag


class Example(NamedTuple):
    about: str
    text: str
    fields: str = ""


EXAMPLES = (
    Example("Gauge indices may be left out", "(H† H)³"),
    Example("Or written: a repeated index is summed", "(Hbar[i] tau[A,i,j] H[j]) W[A,mu,nu] B[mu,nu]"),
    Example("Derivatives, and a modulus", "|H† D_mu H|²"),
    Example("TeX, as in a paper's source", r"|H|^2 G^A_{\mu\nu} \tilde{G}^{A\mu\nu}"),
    Example("The left-right derivative; p and r are flavours", "i (H† <->D[mu] H) (ebar[p] gamma[mu] e[r])"),
    Example("Fixed flavours, and the conjugate", "(qbar[3] sigma[mu,nu] T[A] u[3]) Htilde G[A,mu,nu] + h.c."),
    Example("A scalar of your own", "S^6/6!", "S: real scalar"),
    Example("A second doublet", "(H† P)² + h.c.", "P: complex scalar su2=2 Y=1/2"),
    Example("A sterile fermion", "(Nbar gamma[mu] N) (ebar[1] gamma[mu] e[1])", "N: right fermion"),
)
_RULES = (
    "The fields are H, l, e, q, u and d, with bar or † for a conjugate, and B, W and G, with tilde for a dual. "
    "The tensors are eps, delta, tau, T, f and d, and a fermion line takes gamma, sigma and C.",
    "Write a product with a space and a conjugate with † or ^*. A derivative acts on the next field or parenthesis.",
    "Declare each field on its own line: a name such as S or Φ1, a colon, and one of real scalar, complex scalar, "
    "left fermion, right fermion, vector. Add su2=1 to 9, su3=3, 3bar, 6, 6bar or 8, Y= and flavours= as needed.",
    "A coefficient may be complex, as in 1+2i, or linear in symbols, as in 2a - b or λ₁/2.",
)


def syntax_help() -> str:
    items = (
        tag("li", markup.muted(each.about), controls.button(tag("code", each.text), f"example:{k}", small=True))
        for k, each in enumerate(EXAMPLES)
    )
    return markup.fold("Syntax and examples", tag("ul", *items, css="pw-examples") + markup.remarks(_RULES))
