"""WCxf, the exchange format for Wilson coefficients, in which values are in powers of GeV."""

import math
import os
import re
import unicodedata
from decimal import Decimal
from typing import Any

from ..support.documents import decode, read_json_or_yaml
from ..support.errors import InputError, quote
from ..support.limits import check, limit
from ..support.progress import track
from ..support.scalars import RANGE
from .catalogue import THREE_FIELD, named

Coefficients = dict[str, float | complex]
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def read_wcxf(file: Any) -> Coefficients:
    """The SMEFT coefficients in a WCxf file, JSON or YAML, in TeV units and ready for `pwexplore.bounds`.

    `file` is a path, an open file or the bytes of one. A basis other than Warsaw needs `wilson`.
    """
    document = read_json_or_yaml(decode(_content(file)))
    if not isinstance(document, dict):
        raise InputError("This is no WCxf file, which holds the keys eft, basis, scale and values.")
    for key in ("eft", "basis", "values"):
        if key not in document:
            raise InputError(f"This is no complete WCxf file: the key {key} is missing.")
    return _coefficients(document["eft"], document["basis"], document.get("scale"), document["values"])


def from_wilson(source: Any) -> Coefficients:
    wc = getattr(source, "wc", source)
    if not all(hasattr(wc, name) for name in ("eft", "basis", "scale", "dict")):
        raise InputError(f'Give the coefficients as a dict such as {{"phiBox": 1}}, not {quote(source)}.')
    return _coefficients(wc.eft, wc.basis, wc.scale, wc.dict)


def _content(file: Any) -> bytes:
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    most = limit("file_size") + 1
    if hasattr(file, "read"):
        content = file.read(most)
        return content.encode(errors="replace") if isinstance(content, str) else content
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"Give the path of a WCxf file, not {quote(file)}.")
    try:
        with open(os.path.expanduser(file), "rb") as stream:
            return stream.read(most)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {quote(file, 200)}: {getattr(error, 'strerror', error)}.") from None


def _coefficients(eft: Any, basis: Any, scale: Any, values: Any) -> Coefficients:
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
        numbers = _translated(basis, _real(scale, "scale"), numbers)
    largest = max(map(abs, numbers.values()), default=0.0)
    result: Coefficients = {}
    for name, value in track("Reading coefficients", numbers.items()):
        operator = None if name in THREE_FIELD else named(name)
        if operator and (operator.shape or operator.dimension > 6):
            raise InputError(f"{quote(name)} is no coefficient of the WCxf Warsaw basis.")
        if operator is None or operator.hermitian:
            # Running and basis changes leave round-off in the imaginary part of a real coefficient.
            if abs(value.imag) > max(1e-6 * abs(value.real), 1e-10 * largest):
                raise InputError(f"{name} is Hermitian, so its coefficient must be real, and {value:g} is not.")
            value = complex(value.real)
        shift = 3 * ((operator.dimension if operator else 6) - 4)
        real, imaginary = (float(Decimal(repr(part)).scaleb(shift)) for part in (value.real, value.imag))
        if abs(complex(real, imaginary)) < 1 / RANGE:
            real = imaginary = 0.0  # what running leaves of a coefficient that it hardly reaches
        result[name] = complex(real, imaginary) if imaginary else real
    return result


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


def _translated(basis: Any, scale: float, values: dict[str, complex]) -> dict[str, complex]:
    try:
        from wilson import wcxf
    except ImportError:
        raise InputError(
            f"The basis is {quote(basis)}, not Warsaw. Check its spelling; another basis needs the package wilson."
        ) from None
    known = {name: each for (eft, name), each in wcxf.Basis.instances.items() if eft == "SMEFT"}
    if not isinstance(basis, str) or basis not in known:
        raise InputError(f"The basis {quote(basis)} is unknown. Use one of {', '.join(known)}.")
    for name in values.keys() - set(known[basis].all_wcs):
        raise InputError(f"{quote(name)} is no coefficient of the basis {basis}.")
    try:
        warsaw = wcxf.WC("SMEFT", basis, scale, wcxf.WC.dict2values(values)).translate("Warsaw")
    except Exception as error:
        raise InputError(f"wilson cannot translate the basis {basis} to Warsaw: {quote(error, 200)}.") from error
    return {name: _complex(value, name) for name, value in warsaw.dict.items()}
