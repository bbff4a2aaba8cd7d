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
    Example("Derivatives", "(D[mu](H†) D[mu](H))²"),
    Example("The left-right derivative; p and r are flavours", "i (H† <->D[mu] H) (ebar[p] gamma[mu] e[r])"),
    Example("Fixed flavours, and the conjugate", "(qbar[3] sigma[mu,nu] T[A] u[3]) Htilde G[A,mu,nu] + h.c."),
    Example("A scalar of your own", "S^6/6!", "S: real scalar"),
    Example("A second doublet", "(H† P)² + h.c.", "P: scalar su2=2 hypercharge=1/2"),
    Example("A sterile fermion", "(Nbar gamma[mu] N) (ebar[1] gamma[mu] e[1])", "N: right fermion"),
)
_FIELDS = (
    "The fields are H, l, e, q, u and d, with bar or † for a conjugate, and B, W and G, with tilde for a dual. "
    "The tensors are eps, delta, tau, T, f and d, and a fermion line takes gamma, sigma and C. "
    "Declare a field as a name, a colon and one of: real scalar, scalar, left fermion, right fermion, vector. "
    "Add su2=1 to 9, su3=3, -3, 6, -6 or 8, hypercharge= and flavours= as needed, and put ; between fields. "
    "A coefficient may be complex, as in 1+2i, or hold symbols, as in 2a - b, for the inequalities."
)


def syntax_help() -> str:
    items = (
        tag("li", markup.muted(each.about), controls.button(tag("code", each.text), f"example:{k}", small=True))
        for k, each in enumerate(EXAMPLES)
    )
    return markup.fold("Syntax and examples", tag("ul", *items, css="pw-examples") + markup.remarks([_FIELDS]))
