"""WCxf, the exchange format for Wilson coefficients, in which values are in powers of GeV."""

import math
import os
import re
import unicodedata
from decimal import Decimal
from typing import Any

from ...operators.operator import Operator
from ...support.errors import InputError, quote
from ...support.input.documents import decode, read_bytes, read_json_or_yaml
from ...support.limits import check
from ...support.progress import track
from ...support.scalars import RANGE, is_round_off
from ..catalogue.codes.naming import NameInCode, Names, read_naming
from ..catalogue.entries import entries
from ..catalogue.lookup import named
from ..catalogue.names import THREE_FIELD
from .cards import as_entries, read_card
from .les_houches import is_les_houches, without_events
from .values import marked_in_tev

_TRANSLATED = ("Warsaw up", "Higgs-Warsaw up", "SMEFTsim_general")  # the bases that wilson can bring to Warsaw
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def read_wcxf(file: Any, *, names: Names = None) -> dict[str, Any]:
    """The SMEFT coefficients in a WCxf file, JSON or YAML, in TeV units and ready for `pwexplore.bounds`.

    `file` is a path, an open file or the bytes of one. A basis other than Warsaw needs `wilson`.
    A MadGraph param card is translated to the same names; `names` gives its model where the card leaves it open.
    """
    values = read_file(file, names)
    return marked_in_tev(as_entries(values)) if any(isinstance(key, NameInCode) for key in values) else values


def read_file(file: Any, names: Names = None, file_name: str = "") -> dict[Any, Any]:
    """A WCxf file or a param card, in TeV units. A card's keys are its own parameters, and know their code."""
    read_naming(names)
    text = decode(without_events(read_bytes(file, "a WCxf file or a param card")))
    if not re.search(r"(?m)^\W*eft\W*:|\"eft\"", text):
        if is_les_houches(text):
            path = file if isinstance(file, str | os.PathLike) else getattr(file, "name", file_name)
            return marked_in_tev(read_card(text, names, os.path.basename(str(path))))
        _refuse_other_cards(text)
    return marked_in_tev(_from_document(text))


def _from_document(text: str) -> dict[str, complex]:
    document = read_json_or_yaml(text)
    if not isinstance(document, dict):
        raise InputError("This is no WCxf file, with the keys eft, basis, scale and values, and no param card.")
    for key in ("eft", "basis", "values"):
        if key not in document:
            raise InputError(f"This is no complete WCxf file: the key {key} is missing.")
    return _coefficients(document["eft"], document["basis"], document.get("scale"), document["values"])


def from_wilson(source: Any) -> dict[str, complex]:
    wc = getattr(source, "wc", source)
    if not all(hasattr(wc, name) for name in ("eft", "basis", "scale", "dict")):
        raise InputError(f'Give the coefficients as a dict such as {{"phiBox": 1}}, not {quote(source)}.')
    return _coefficients(wc.eft, wc.basis, wc.scale, wc.dict)


def _refuse_other_cards(text: str) -> None:
    if re.search(r"(?im)^[ \t]*(import[ \t]+model|generate[ \t]|launch\b|set[ \t]+\w+[ \t])|=[ \t]*nevents", text):
        raise InputError("This is a MadGraph card of commands or of run settings. Give the param card of that run.")


def _coefficients(eft: Any, basis: Any, scale: Any, values: Any) -> dict[str, complex]:
    if _folded(eft).startswith("wet"):
        raise InputError(
            f"This holds the low-energy theory {quote(eft)}, and the bounds are for the unbroken SMEFT. "
            "Give SMEFT coefficients."
        )
    if _folded(eft) != "smeft":
        raise InputError(f"The eft must be SMEFT, and {quote(eft)} is not.")
    if not isinstance(values, dict):
        raise InputError("The key values must map names to numbers.")
    check("terms", len(values), "The number of coefficients")
    numbers = {name: _complex(value, name) for name, value in values.items()}
    if _folded(basis) != "warsaw":
        numbers = _translated(basis, scale, numbers)
    largest = max(map(abs, numbers.values()), default=0.0)
    result: dict[str, complex] = {}
    for name, value in track("Reading coefficients", numbers.items()):
        try:
            operator = _warsaw_operator(name)
        except InputError:
            if value:
                raise
            continue  # some codes write every name that they know, with zeros
        if operator is None or operator.hermitian:
            value = _real_part(name, value, largest)
        shift = 3 * ((operator.dimension if operator else 6) - 4)
        real, imaginary = (float(Decimal(repr(part)).scaleb(shift)) for part in (value.real, value.imag))
        if abs(complex(real, imaginary)) < 1 / RANGE:
            real = imaginary = 0.0  # what running leaves of a coefficient that it hardly reaches
        result[name] = complex(real, imaginary) if imaginary else real
    return result


def _warsaw_operator(name: str) -> Operator | None:
    """None for an X³ operator."""
    if name in THREE_FIELD:
        return None
    operator = named(name)
    if operator.name != name or operator.shape or not entries()[name.partition("_")[0]].wcxf:
        hint = f" Its name there is {operator.name}." if operator.name != name and not operator.real else ""
        raise InputError(f"{quote(name)} is no coefficient of the WCxf Warsaw basis.{hint}")
    return operator


def _real_part(name: str, value: complex, largest: float) -> complex:
    """Running and basis changes leave round-off in the imaginary part of a real coefficient."""
    if not is_round_off(value.imag, value.real, largest):
        raise InputError(f"{name} is Hermitian, so its coefficient must be real, and {value:g} is not.")
    return complex(value.real)


def _folded(name: Any) -> str:
    return unicodedata.normalize("NFKC", name).strip().lower() if isinstance(name, str) else ""


def _complex(value: Any, name: str) -> complex:
    if isinstance(value, complex):
        value = {"Re": value.real, "Im": value.imag}
    if not isinstance(value, dict):
        return complex(_real(value, name))
    if not value or not value.keys() <= {"Re", "Im"}:
        raise InputError(f"The value of {quote(name)} must be a number, or hold only Re and Im.")
    return complex(_real(value.get("Re", 0), name), _real(value.get("Im", 0), name))


def _real(value: Any, name: str) -> float:
    text = "" if isinstance(value, dict | list) else str(value).strip().replace("−", "-")
    if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)) or abs(float(text)) > 1e100:
        raise InputError(f"The value of {quote(name)} must be a finite number, and {quote(value)} is not.")
    return float(text)


def _translated(given: Any, scale: Any, values: dict[str, complex]) -> dict[str, complex]:
    basis = next((each for each in _TRANSLATED if _folded(each) == _folded(given)), None)
    if basis is None:
        known = re.fullmatch(r"warsaw mass|smeftsim_(top|topu3l|u35|mfv)", _folded(given))
        cause = "has no translation to Warsaw, in wilson or here" if known else "is unknown"
        raise InputError(
            f"The basis {quote(given)} {cause}. Use Warsaw, {', '.join(_TRANSLATED)}, or give the values by name."
        )
    if scale is None or scale == "":
        raise InputError(
            f"The file has no scale, which wilson needs to translate {basis}. Add one in GeV, as in scale: 1000."
        )
    try:
        from wilson import wcxf
    except ImportError:
        raise InputError(f"The basis is {basis}, and any but Warsaw needs the package wilson.") from None
    sectors = wcxf.Basis["SMEFT", basis].sectors.values()
    real = {name: bool((about or {}).get("real")) for sector in sectors for name, about in sector.items()}
    largest, checked = max(map(abs, values.values()), default=0.0), {}
    for name, value in values.items():
        if name in real:
            # The translation would drop an imaginary part without a word.
            checked[name] = _real_part(name, value, largest) if real[name] else value
        elif value:
            raise InputError(f"{quote(name)} is no coefficient of the basis {basis}.")
    energy = _real(scale, "scale")
    try:
        warsaw = wcxf.WC("SMEFT", basis, energy, wcxf.WC.dict2values(checked)).translate("Warsaw")
    except Exception as error:
        raise InputError(f"wilson cannot translate the basis {basis} to Warsaw: {quote(error, 200)}.") from error
    return {name: _complex(value, name) for name, value in warsaw.dict.items()}
