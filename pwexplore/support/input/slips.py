"""Text that a grammar would accept, but that most likely means something else. It is refused, with the mend."""

import re

from ..errors import InputError, quote

_NUMBER = r"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)"
_PI = r"\\?pi|Pi|π"
_ROOT = r"\\?[sS]qrt|√"
_POWER = r"(?:\s*(?:\^|\*\*)\s*(?:[0-9]+|\{[0-9]+\})|[⁰¹²³⁴-⁹]+)?"
_DIVISOR = rf"(?:(?>{_NUMBER})!?|{_PI}|[iI](?={_PI})|(?:{_ROOT})?\([^()]*\)|(?:{_ROOT})(?:[0-9]+|\{{[0-9]+\}})){_POWER}"


def check_quotients(text: str, *, only_numbers: bool = False) -> None:
    """1/16pi^2 is 1/(16 pi^2) on paper, and (1/16) pi^2 to a program."""
    group = r"|\s*\([^()]*\)" if only_numbers else r"|\s*\([-+0-9.*/ ]*\)"
    factor = (
        rf"\s*(?:{_PI}){_POWER}|\s*(?:{_ROOT})\s*(?:[0-9]+|[({{[][^(){{}}[\]]*[)}}\]])|[iIj](?![A-Za-z0-9_]){group}"
    )
    if match := re.search(rf"/\s*({_DIVISOR})({factor})", text):
        below, after = match[1], match[2].strip()
        raise InputError(
            f"{quote(match[0].strip())} is ambiguous. Write /({below} {after}) to divide by both, "
            f"or /{below} * {after} to divide by the first alone."
        )


def check_roots(text: str) -> None:
    """Without its overline, √2π does not show where the root ends. Nor does 2^1/2 show where the exponent does."""
    if match := re.search(rf"(?:{_ROOT})\s*({_NUMBER})({_PI})", text):
        raise InputError(
            f"{quote(match[0])} is ambiguous. Write sqrt({match[1]}) pi for the root of {match[1]} alone, "
            "or give the root of the product as a decimal."
        )
    if match := re.search(rf"({_NUMBER})\s*(?:\^|\*\*)\s*(-?1)/2(?![0-9.])", text):
        base, power = match.groups()
        raise InputError(f"{quote(match[0])} is ambiguous. Write {base}^({power}/2), or ({base}^{power})/2.")


def check_adjacent_numbers(text: str) -> None:
    """Pasting flattens a fraction to its two numbers, as in 1 2 (H† H)^2."""
    if match := re.search(
        rf"(?<![\w^.{{*])({_NUMBER})\s+({_NUMBER}!?)", re.sub(r"(\^|\*\*|_|frac)\s*[0-9]", "^", text)
    ):
        first, second = match.groups()
        raise InputError(
            f"The numbers {first} and {second} stand side by side, which is ambiguous. "
            f"Write {first}/{second} for a fraction, or {first}*{second} for a product."
        )


def check_uncertainty(text: str, *, only_numbers: bool = False) -> None:
    """0.12 +- 0.03 would be read as a difference. 0.12(3) says the same."""
    mark = r"(?:\+/?-|-/?\+|±|\\pm)"
    # A program that joins two parts of a complex number writes 1+-2i, which is no uncertainty.
    pattern = rf"[0-9.)]\s*{mark}(?!\s*{_NUMBER}\s*\*?\s*[iIj]\b)|\.[0-9]+\([0-9]+\)"
    if match := re.search(pattern if only_numbers else rf"(?<![\w^]){_NUMBER}\s*{mark}\s*{_NUMBER}\s*(?:\)|$)", text):
        raise InputError(
            f"{quote(text[max(0, match.start() - 8) : match.end() + 8].strip())} is ambiguous: it looks like a value "
            "with an uncertainty. Give one number, or write a difference with a plain minus."
        )


def check_powers_of_ten(original: str, text: str) -> None:
    """Pasting flattens 2×10⁻³ to 2×10−3, and 2×10³ to 2×103. `text` is `original` with plain characters."""
    negative = (
        r"(?:\*|\\times|\\cdot)\s*10\s*(-\s*[0-9]+)(?![0-9.]|\s*[*/a-zA-Z<[(\\])|(?:^|\()\s*[-+]?10(-[0-9]+)\s*(?:\)|$)"
    )
    match = re.search(negative, text) or re.search(r"(?:[×·⋅]|\\times|\\cdot)\s*10([1-9][0-9]?)(?![0-9.^])", original)
    if match:
        exponent = "".join(match[match.lastindex or 1].split())
        raise InputError(
            f"{quote(original.strip())} looks like a power of ten whose superscript was lost in pasting. "
            f"Write 10^{exponent}, or an exponent as in 2e{exponent}."
        )
    if re.fullmatch(rf"\s*[-+−]?{_NUMBER}–{_NUMBER}\s*", original):
        raise InputError(f"{quote(original.strip())} is ambiguous: it looks like a range. Give one number.")


def check_flat_superscripts(text: str, closing: str) -> None:
    """A whole number after one of the `closing` marks is a power that lost its superscript, as in <12>2."""
    if match := re.search(rf"(?:{closing})(?:([0-9]+)(?![0-9.])|\s+([0-9]+)(?![0-9.]|\s*/))", text):
        before, power = text[max(0, match.start() - 14) : match.end()].strip(), match[1] or match[2]
        written = before.removesuffix(power).rstrip()
        raise InputError(
            f"{quote(before)} looks like a power whose superscript was lost in pasting. "
            f"Write {written}^{power} for a power, or {written}*{power} for a factor."
        )
