"""Fields: those of the Standard Model, and the ones that users declare."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..kernel.spinors.notation import number
from ..support.errors import InputError, quote
from ..support.reading import clean
from ..support.scalars import whole
from .gauge.groups import Rep
from .states import Multiplet

# Twice the helicity of each particle that the field annihilates.
KINDS = {"real scalar": (0,), "scalar": (0,), "left fermion": (-1,), "right fermion": (1,), "vector": (-2, 2)}
CONSTANTS = ("I", "C", "D", "gamma", "sigma", "eps", "delta", "tau", "T", "f", "sqrt")
_SU2 = {size: Rep(2, size - 1) for size in range(1, 10)} | {3: Rep(2, adjoint=True)}
_SU3 = {1: Rep(3), 3: Rep(3, 1), -3: Rep(3, -1), 6: Rep(3, 2), -6: Rep(3, -2), 8: Rep(3, adjoint=True)}
_MOST_FLAVOURS = 9  # a flavour is one digit in a name such as phie_12


@dataclass(frozen=True)
class Field:
    """A massless field. Make one with `pwexplore.field`."""

    name: str
    kind: str
    su2: int
    su3: int
    hypercharge: sp.Rational
    flavours: int

    @property
    def real(self) -> bool:
        return self.kind in ("real scalar", "vector")

    @property
    def reps(self) -> tuple[Rep, Rep]:
        return _SU2[self.su2]._replace(real=self.real and self.su2 > 3), _SU3[self.su3]

    def multiplets(self, bar: bool) -> list[Multiplet]:
        """What the field, or its conjugate, annihilates."""
        plain = [Multiplet(h, self.name, None if self.real else False, 0, *self.reps) for h in KINDS[self.kind]]
        return [each.conjugate for each in plain] if bar and not self.real else plain


def field(
    name: str, kind: str = "scalar", *, su2: int = 1, su3: int = 1, hypercharge: Any = 0, flavours: int = 1
) -> Field:
    """Declare a field for `pwexplore.operator`.

    `kind` is "real scalar", "scalar", "left fermion", "right fermion" or "vector". `su2` is 1 to 9, and
    `su3` is 1, 3, -3, 6, -6 or 8. Its indices come in the order isospin, colour, Lorentz, flavour. An SU(2) triplet
    and a colour octet have one adjoint index, and the other multiplets have symmetric fundamental ones.
    """
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9]{0,15}", name):
        raise InputError(f"A field's name is a letter and then up to 15 letters or digits, unlike {quote(name)}.")
    if name in CONSTANTS or name.endswith(("bar", "tilde")):
        raise InputError(f"The name {name} has a meaning in operator text. Choose another.")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"The kind {quote(kind)} is unknown. Use {', '.join(KINDS)}.")
    if whole(su2, "su2") not in _SU2 or whole(su3, "su3") not in _SU3:
        raise InputError("su2 must be from 1 to 9, and su3 must be 1, 3, -3, 6, -6 or 8.")
    if not 1 <= whole(flavours, "flavours") <= _MOST_FLAVOURS:
        raise InputError(f"A field has 1 to {_MOST_FLAVOURS} flavours.")
    result = Field(name, kind, int(su2), int(su3), _hypercharge(hypercharge), int(flavours))
    if result.real and (result.hypercharge or su2 % 2 == 0 or su3 not in (1, 8)):
        raise InputError(f"A {kind} is its own conjugate, so it takes no hypercharge, an odd su2, and su3 = 1 or 8.")
    return result


def _hypercharge(given: Any) -> sp.Rational:
    value = number(given)
    if not value.is_Rational:
        raise InputError("The hypercharge must be a fraction, with 1/2 for the Higgs doublet.")
    # Python turns -1/3 into a float before we see it.
    fraction = value.limit_denominator(1000)
    return fraction if abs(fraction - value) < 1e-7 * abs(value) else value


STANDARD_MODEL = (
    field("H", su2=2, hypercharge=sp.Rational(1, 2)),
    field("l", "left fermion", su2=2, hypercharge=sp.Rational(-1, 2), flavours=3),
    field("e", "right fermion", hypercharge=-1, flavours=3),
    field("q", "left fermion", su2=2, su3=3, hypercharge=sp.Rational(1, 6), flavours=3),
    field("u", "right fermion", su3=3, hypercharge=sp.Rational(2, 3), flavours=3),
    field("d", "right fermion", su3=3, hypercharge=sp.Rational(-1, 3), flavours=3),
    field("B", "vector"),
    field("W", "vector", su2=3),
    field("G", "vector", su3=8),
)
Declared = Field | str | Iterable[Field | str]


def read_fields(declared: Declared) -> tuple[Field, ...]:
    """Fields from `field`, or from text such as `S: real scalar; P: scalar su2=2 hypercharge=1/2`."""
    found: list[Field] = []
    for item in declared if isinstance(declared, Iterable) and not isinstance(declared, str) else [declared]:
        if isinstance(item, Field):
            found.append(item)
        elif not isinstance(item, str) or item.strip():
            found += [_declaration(part) for part in clean(item, "A field").split(";") if part.strip()]
    names = [each.name for each in (*STANDARD_MODEL, *found)]
    for each in found:
        if names.count(each.name) > 1:
            raise InputError(f"There is already a field called {each.name}. Choose another name.")
    return tuple(found)


def _declaration(text: str) -> Field:
    name, colon, rest = text.partition(":")
    words = " ".join(rest.replace(",", " ").split()).replace(" =", "=").replace("= ", "=").split()
    options: dict[str, Any] = dict(word.split("=", 1) for word in words if "=" in word)
    if not colon or not options.keys() <= {"su2", "su3", "hypercharge", "flavours"}:
        raise InputError(
            f"Cannot read the field {quote(text.strip())}. Write it as 'S: real scalar', "
            "with any of su2=2, su3=3, hypercharge=1/2 and flavours=3 after it."
        )
    kind = " ".join(word for word in words if "=" not in word)
    return field(name.strip(), kind, **{key: number(value) for key, value in options.items()})


def field_named(name: str, fields: Mapping[str, Field]) -> Field | None:
    """The field behind a name such as Hbar, Wtilde or Htildebar."""
    return fields.get(name.removesuffix("bar").removesuffix("tilde"))


def by_name(declared: Iterable[Field]) -> dict[str, Field]:
    """The fields that a text may use: those of the Standard Model, and the declared ones."""
    return {each.name: each for each in (*STANDARD_MODEL, *declared)}
