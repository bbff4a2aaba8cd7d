"""Fields: those of the Standard Model, and the ones that users declare."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..kernel.spinors.notation import number
from ..support.errors import InputError, quote
from ..support.input.letters import greek_letter
from ..support.input.reading import clean
from ..support.scalars import whole
from .gauge.groups import Rep
from .states import Multiplet

# Twice the helicity of each particle that the field annihilates.
KINDS = {"real scalar": (0,), "scalar": (0,), "left fermion": (-1,), "right fermion": (1,), "vector": (-2, 2)}
_KIND_ADVICE = {
    "majorana": "A Majorana fermion is one left or right fermion, whose Yukawa term is 1/2 S (N C N) + h.c.",
    "dirac": "A Dirac fermion is two fields, a left and a right one, whose Yukawa term is S (Lbar R) + h.c.",
    "fermion": "A Dirac fermion is two fields, a left and a right one.",
    "pseudoscalar": "A pseudoscalar is a real scalar. Its terms say what its parity is, as in I S (Lbar R) + h.c.",
}
_OTHER_KIND_NAMES = {"complex scalar": "scalar", "real vector": "vector", "gauge boson": "vector"}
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


FieldsByName = Mapping[str, Field]


def field(
    name: str,
    kind: str = "scalar",
    *,
    su2: int | str = 1,
    su3: int | str = 1,
    hypercharge: Any = 0,
    flavours: int | str = 1,
    Y: Any = None,
    flavors: int | str | None = None,
) -> Field:
    """Declare a field for `pwexplore.operator`.

    `kind` is "real scalar", "scalar" or "complex scalar", "left fermion", "right fermion" or "vector". `su2` is 1 to
    9, and `su3` is 1, 3, -3 or "3bar", 6, -6 or 8. `Y` and `flavors` are other names for `hypercharge` and `flavours`.
    Its indices come in the order isospin, colour, Lorentz, flavour. An SU(2) triplet and a colour octet have one
    adjoint index, and the other multiplets have symmetric fundamental ones.
    """
    if (Y is not None and hypercharge != 0) or (flavors is not None and flavours != 1):
        raise InputError("Give only one of Y and hypercharge, and only one of flavors and flavours.")
    name, kind = _name(name), _kind(kind)
    su2, su3 = _size(su2, "su2"), _size(su3, "su3")
    flavours = _size(flavours if flavors is None else flavors, "flavours")
    if su2 not in _SU2 or su3 not in _SU3:
        raise InputError("su2 must be from 1 to 9, and su3 must be 1, 3, -3, 6, -6 or 8.")
    if not 1 <= flavours <= _MOST_FLAVOURS:
        raise InputError(f"A field has 1 to {_MOST_FLAVOURS} flavours.")
    result = Field(name, kind, su2, su3, _hypercharge(hypercharge if Y is None else Y), flavours)
    if result.real and (result.hypercharge or su2 % 2 == 0 or su3 not in (1, 8)):
        raise InputError(f"A {kind} is its own conjugate, so it takes no hypercharge, an odd su2, and su3 = 1 or 8.")
    return result


def _name(given: Any) -> str:
    """A subscript is part of the name, so Φ_1, Φ₁ and \\Phi_{1} are all Φ1."""
    name = re.sub(r"^\\([A-Za-z]+)", lambda command: greek_letter(command[1]) or command[0], str(given))
    name = re.sub(r"(?<=.)_(?:\{(\w+)\}|(\w+))$", r"\1\2", name)
    name = name[:1] + unicodedata.normalize("NFKC", name[1:])
    if not isinstance(given, str) or not re.fullmatch(r"[A-Za-zΑ-Ωα-ωϕ][A-Za-z0-9]{0,15}", name):
        raise InputError(
            f"A field's name is a Latin or Greek letter, then up to 15 Latin letters or digits, unlike {quote(given)}."
        )
    if name in (*CONSTANTS, *"γτεδ") or name.endswith(("bar", "tilde")):
        raise InputError(f"The name {name} has a meaning in operator text. Choose another.")
    return name


def _kind(given: Any) -> str:
    words = [word for word in re.findall(r"[^\s-]+", str(given).lower()) if word not in ("handed", "weyl", "field")]
    kind = _OTHER_KIND_NAMES.get(" ".join(words), " ".join(words))
    if not isinstance(given, str) or kind not in KINDS:
        advice = next((f" {each}" for word, each in _KIND_ADVICE.items() if word in words), "")
        raise InputError(f"The kind {quote(str(given).strip())} is unknown. Use {', '.join(KINDS)}.{advice}")
    return kind


def _size(given: Any, what: str) -> int:
    """A conjugate representation, written 3bar, 3* or \\bar{3}, is negative."""
    if not isinstance(given, str):
        return whole(given, what)
    bar = re.fullmatch(r"([36])\s*(?:bar|b|\^?\*|[\u0304\u0305])|(?:\\?bar|\\overline)\s*\{?([36])\}?", given.strip())
    return -int(bar[1] or bar[2]) if bar and what == "su3" else whole(number(given), what)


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
_OPTIONS = {"su2": "su2", "su3": "su3", "hypercharge": "hypercharge", "y": "hypercharge"}
_OPTIONS |= dict.fromkeys(["flavours", "flavors", "generations"], "flavours")
# A new line or a comma ends a declaration only where the next one begins.
_BETWEEN = re.compile(r";|[\n\r,](?=\s*[^\s:;,=]+\s*:)")
_QUANTUM_NUMBERS = re.compile(r"\(([^(),=]+),([^(),=]+)(?:,([^(),=]+)\)|\)_(\{.*\}|\S+))")  # (3,2,1/6) or (3,2)_{1/6}
_OPTION_NAME = re.compile(r"((?<![\w\\])[A-Za-z][\w()]*)\s*=")


def read_fields(declared: Declared) -> tuple[Field, ...]:
    """Fields from `field`, or from text that has a semicolon or a new line between them."""
    found: list[Field] = []
    for item in declared if isinstance(declared, Iterable) and not isinstance(declared, str) else [declared]:
        if isinstance(item, Field):
            found.append(item)
        elif not isinstance(item, str) or item.strip():
            found += [_declaration(part) for part in _BETWEEN.split(clean(item, "A field")) if part.strip()]
    names = [each.name for each in (*STANDARD_MODEL, *found)]
    for each in found:
        if names.count(each.name) > 1:
            raise InputError(f"There is already a field called {each.name}. Choose another name.")
    return tuple(found)


def _declaration(text: str) -> Field:
    name, colon, rest = text.partition(":")
    kind, *settings = _OPTION_NAME.split(_QUANTUM_NUMBERS.sub(_as_options, rest))
    options: dict[str, str] = {}
    for key, value in zip(settings[::2], settings[1::2], strict=True):
        option = _OPTIONS.get(re.sub(r"[()]|_[Lc]$", "", key).lower())
        if option in options:
            raise InputError(f"The field {name.strip()} has {option} twice. Give it once.")
        if option is None:
            raise _unreadable(text)
        # Words of the kind may follow an option, as in `su2=2 scalar`.
        options[option], *more = re.split(r"[\s,]+(?=(?!bar)[A-Za-z]{3})", value.strip(), maxsplit=1)
        kind = " ".join([kind, *more])
    if not colon or ":" in rest:
        raise _unreadable(text)
    return field(name.strip(), kind.replace(",", " "), **{key: value.strip(" ,") for key, value in options.items()})


def _as_options(numbers: re.Match[str]) -> str:
    return f" su3={numbers[1]} su2={numbers[2]} Y={numbers[3] or numbers[4]} "


def _unreadable(text: str) -> InputError:
    return InputError(
        f"Cannot read the field {quote(text.strip())}. Write it as 'S: real scalar', with any of su2=2, su3=3, "
        "Y=1/2 and flavours=3 after it. Put a semicolon or a new line between fields."
    )


def field_named(name: str, fields: FieldsByName) -> Field | None:
    """The field behind a name such as Hbar, Wtilde or Htildebar."""
    return fields.get(name.removesuffix("bar").removesuffix("tilde"))


def by_name(declared: Iterable[Field]) -> dict[str, Field]:
    """The fields that a text may use: those of the Standard Model, and the declared ones."""
    return {each.name: each for each in (*STANDARD_MODEL, *declared)}
