"""A parameter's definition, written with flavour sums, made into a sum of WCxf entries.

A definition is a list of products with `;` between them, such as `-1 cw /sw uB_33; -1 uW_33` or `Yu[p] uG_pp`.
The last word of a product is an entry, and the words before it multiply: numbers, `I`, and couplings, where `/sw`
divides. In an entry's flavours p and r run over all three generations, and i and j over the first two. `Yu[p]`,
`Yd[p]` and `Ye[p]` are the Yukawa couplings of generation p. The word `symmetric` gives every entry that a symmetry
of the operator makes equal to this one the same value.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product

import sympy as sp

YUKAWAS = {"Yu": ("yu", "yc", "yt"), "Yd": ("yd", "ys", "yb"), "Ye": ("ye", "ymu", "ytau")}
_RANGES = {"p": "123", "r": "123", "i": "12", "j": "12"}
_TWO_EQUAL_CURRENTS = {"ll", "qq1", "qq3", "uu", "dd", "ee"}
_HERMITIAN = _TWO_EQUAL_CURRENTS | {"lq1", "lq3", "eu", "ed", "ud1", "ud8", "le", "lu", "ld", "qe"}
_HERMITIAN |= {"qu1", "qu8", "qd1", "qd8", "phil1", "phil3", "phie", "phiq1", "phiq3", "phiu", "phid"}


@cache
def entry_factors(definition: str) -> dict[str, sp.Expr]:
    """The factor of each entry, with the couplings as symbols."""
    total: dict[str, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for text in definition.split(";"):
        *words, entry = text.split()
        family, _, pattern = entry.partition("_")
        for generations in _assignments(pattern):
            flavours = "".join(generations.get(each, each) for each in pattern)
            equal = _equal_entries(family, flavours)
            if family in _HERMITIAN and min(_equal_entries(family, _conjugate(flavours))) < min(equal):
                continue  # WCxf keeps the conjugate entry, which brings this one with it
            factor = sp.Mul(*(_factor(word, generations) for word in words if word != "symmetric"))
            name = f"{family}_{min(equal)}" if flavours else family
            total[name] += factor * len(equal) if "symmetric" in words else factor
    return {name: factor for name, factor in sorted(total.items()) if factor != 0}


def last_family(definition: str) -> str:
    """One of the operators in it, which it has even where every factor is zero."""
    return definition.split()[-1].partition("_")[0]


def _assignments(pattern: str) -> Iterator[dict[str, str]]:
    letters = sorted(set(pattern) & set(_RANGES))
    for values in product(*(_RANGES[letter] for letter in letters)):
        yield dict(zip(letters, values, strict=True))


def _equal_entries(family: str, flavours: str) -> set[str]:
    """The flavours that give the same operator: two equal currents commute, and ee obeys a Fierz identity too."""
    if family not in _TWO_EQUAL_CURRENTS:
        return {flavours}
    p, r, s, t = (flavours[k] for k in range(4))
    equal = {p + r + s + t, s + t + p + r}
    if family == "ee":
        equal |= {p + t + s + r, s + r + p + t}
    return equal


def _conjugate(flavours: str) -> str:
    return "".join(second + first for first, second in zip(flavours[::2], flavours[1::2], strict=True))


def _factor(word: str, generations: dict[str, str]) -> sp.Expr:
    if word == "I":
        return sp.I
    if word.startswith("/"):
        return 1 / sp.Symbol(word[1:])
    if word[:2] in YUKAWAS:
        generation = int(generations.get(word[3], word[3]))
        return sp.Symbol(YUKAWAS[word[:2]][generation - 1])
    return sp.Symbol(word) if word[0].isalpha() else sp.Rational(word)


def definition_text(definition: str, longest: int | None = None) -> str:
    """The sum as one line, such as `-cw/sw uB_33 - uW_33`. Beyond `longest` characters it ends in dots."""
    products: list[str] = []
    for name, factor in entry_factors(definition).items():
        written = (f"({factor})" if factor.is_Add else str(factor)).replace("**", "^").replace("*", " ")
        if longest and products and len(" + ".join([*products, written, name])) > longest:
            products.append("…")
            break
        products.append({"1": name, "-1": f"-{name}"}.get(written, f"{written} {name}"))
    return " + ".join(products).replace("+ -", "- ") or "0"
