"""Shorthands that papers use in amplitudes, and whose meaning depends on the paper. Each is refused with its mend."""

import re

from ...support.errors import Ambiguous, InputError, quote

# A word made of s, t and u, unless its s goes on with labels, as in s12, s[1,2], s_{12} and s^2_{12}.
_LABELS = r"\s*[_0-9₀-₉]|\s*[({[]\s*[0-9][0-9,\s]+[])}]|\^(?:[0-9]+|\{[0-9]+\})_|[⁰¹²³⁴-⁹]+[_0-9₀-₉({[]"
_MANDELSTAM = re.compile(rf"(?<![A-Za-z\\])[stu]+(?![A-Za-z])(?!(?<=s)(?:{_LABELS}))")
_EXCHANGE = re.compile(r"<->|↔|\\leftrightarrow|(?<![A-Za-z])(?:perm|cyc|sym)")
_CONJUGATE = re.compile(r"[hH]\.\s*[cC]|c\.\s*c")
_SCALE = re.compile(r"Λ|Lambda")


def check_shorthands(text: str) -> None:
    if _EXCHANGE.search(text):
        raise InputError(
            "Write out each term of a sum over permutations. Or give one term and name the legs, as in A B S S S: "
            "the amplitude is then summed over those with one name."
        )
    if _CONJUGATE.search(text):
        raise InputError(
            "The conjugate of an amplitude is a process of its own, with reversed helicities. Leave it out."
        )
    if _SCALE.search(text):
        raise InputError("Leave Λ out of the amplitude. Its power follows from the number of legs and brackets.")
    if match := re.search(r"(?<![A-Za-z\\])s\s*\[\s*([0-9])\s*([0-9])\s*\]", text):
        a, b = match.groups()
        raise Ambiguous.between(
            f"{quote(match[0])} is ambiguous: it is one invariant, or s times a bracket.",
            [text.replace(match[0], f"s{a}{b} "), text.replace(match[0], f"s12 [{a}{b}]")],
        )
    _check_mandelstam(text)


def _check_mandelstam(text: str) -> None:
    """Papers differ in which leg they pair with leg 1 in t."""
    if not _MANDELSTAM.search(text):
        return
    first, second = (_with_labels(text, {"s": "s12", "t": t, "u": u}) for t, u in (("s13", "s14"), ("s14", "s13")))
    if first == second:
        raise InputError(f"An invariant needs the labels of its legs. If s is that of 1 and 2, write:\n    {first}")
    raise Ambiguous.between("An invariant needs the labels of its legs, since t is s13 or s14.", [first, second])


def _with_labels(text: str, invariants: dict[str, str]) -> str:
    return _MANDELSTAM.sub(lambda match: " ".join(invariants[letter] for letter in match[0]), text).strip()
