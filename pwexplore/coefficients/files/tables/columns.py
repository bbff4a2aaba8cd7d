"""Which columns of a table could be the limit, and the one that the user chose."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ....kernel.spinors.notation import number
from ....support.errors import InputError, quote
from .cells import Content, content, value_text
from .stated_units import names_an_energy, stated_units, without_units

_LOW = {"low", "lower", "lo", "min", "minimum", "negative", "neg", "minus", "left", "from", "down", "lb"}
_HIGH = {"high", "higher", "upper", "hi", "max", "maximum", "positive", "pos", "plus", "right", "to", "up", "ub"}
_LIMIT = {"limit", "limits", "bound", "bounds", "observed", "expected", "cl", "size", "interval"}
_BEST = {"best", "bestfit", "central", "mean", "median"}
_ERRORS = {"error", "err", "uncertainty", "unc", "std", "sigma", "σ"}
_OTHER = {*_BEST, *_ERRORS, "value"}
_STEPS = {"down", "up", "minus", "plus"}  # beside a best fit, these may count from it
_LIKE_AN_INTERVAL = r"(?<![\w^{])[\[(] ?[-+<>]?[0-9.∞][^][()]*[,;][^][()]*[\])]"
_IN_FULL = {"obs": "observed", "exp": "expected"}


class Candidate(NamedTuple):
    """One column of intervals or of sizes, or two that hold the ends."""

    label: str
    columns: tuple[int, ...]


class ChoiceNeeded(InputError):
    """Several columns could be the limit. A page offers the `labels`."""

    labels: tuple[str, ...] = ()


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", without_units(heading))
    words = re.findall(r"[^\W\d_]+(?:\+[^\W\d_]+)*|[0-9]+(?:\.[0-9]+)?", spaced.lower())
    return [_IN_FULL.get(word, word) for word in words]


def _without_side(heading: str) -> str:
    """What the headings of the two ends have in common."""
    sides = "|".join(_LOW | _HIGH)
    return " ".join(re.sub(rf"(?i)[-_ ]?(?<![a-z])(?:{sides})(?![a-z])", " ", without_units(heading)).split()).strip(
        "-_"
    )


def candidates(headings: Sequence[str], columns: dict[int, list[str]]) -> list[Candidate]:
    """`columns` holds the cells of each column other than that of the names."""
    found: list[Candidate] = []
    numeric: list[int] = []
    for k, cells in columns.items():
        contents = [content(cell) for cell in cells]
        if _holds_no_limit(headings[k], contents, headings):
            continue
        if any(_is_error_bar(*pair) for pair in zip(columns.get(k - 1, []), cells, strict=False)):
            numeric = numeric[:-1]  # neither a value nor its error bar is a limit
        elif _is_one_end(headings[k]) and any(re.search("[0-9]", cell) for cell in cells):
            numeric.append(k)  # a cell that is no number is refused later, and never passed over
        elif Content.INTERVAL in contents or any(re.search(_LIKE_AN_INTERVAL, cell) for cell in cells):
            found.append(Candidate(without_units(headings[k]), (k,)))
        elif Content.NUMBER in contents or (set(_words(headings[k])) & _LIMIT and re.search("[0-9]", "".join(cells))):
            numeric.append(k)
    while pair := _next_pair(headings, columns, numeric):
        found.append(Candidate(_without_side(headings[pair[0]]), pair))
        numeric = [k for k in numeric if k not in pair]
    if len(found) == 1 and len(found[0].columns) == 2 and numeric and not any(headings[k] for k in columns):
        return []  # of three bare numbers, any two could be the ends
    if any(set(_words(headings[k])) & _LOW for k in numeric):
        numeric = [k for k in numeric if not set(_words(headings[k])) & _HIGH]  # half of a pair, and so no size
    is_alone = len(numeric) == 1 and not found
    found += [Candidate(without_units(headings[k]), (k,)) for k in numeric if _is_size(headings[k], headings, is_alone)]
    found.sort(key=lambda each: each.columns)
    labels = [each.label for each in found]
    return [
        each if each.label and labels.count(each.label) == 1 else each._replace(label=f"{each.label} ({k})".strip())
        for k, each in enumerate(found, 1)
    ]


def _is_size(heading: str, headings: Sequence[str], is_alone: bool) -> bool:
    """Whether a column of single numbers holds limits, and no measured values or other quantities."""
    words = set(_words(heading))
    if words & _LOW:
        return False
    if words & _LIMIT - {"observed", "expected"}:
        return True
    if words & _OTHER or any(set(_words(each)) & _ERRORS for each in headings):
        return False
    return bool(words & (_LIMIT | _HIGH)) or (is_alone and all(each == "c" or each[0].isdigit() for each in words))


def _holds_no_limit(heading: str, contents: list[Content], headings: Sequence[str]) -> bool:
    """As a column of energies, of references, or of steps from a best fit does."""
    words = set(_words(heading))
    if words & {"ref", "refs", "reference", "references"} or any(each.power == 1 for each in stated_units(heading)):
        return True
    if Content.INTERVAL in contents:
        return False
    has_best_fit = any(set(_words(each)) & _BEST for each in headings)
    return names_an_energy(heading) or heading.endswith((" +", " -")) or bool(has_best_fit and words & _STEPS)


def _is_one_end(heading: str) -> bool:
    """Unlike "lower, upper" above a column of intervals."""
    words = set(_words(heading))
    return bool(words & _LOW) != bool(words & _HIGH)


def _is_error_bar(before: str, cell: str) -> bool:
    return content(before) is Content.NUMBER and value_text(cell).startswith("±")


def _are_quantiles(low: str, high: str) -> bool:
    """As 2.5% and 97.5% are."""
    shares = [re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?%", without_units(each)) for each in (low, high)]
    values = [float(each[1]) for each in shares if each]
    return len(values) == 2 and values[0] < 50 and sum(values) == 100


def _next_pair(headings: Sequence[str], columns: dict[int, list[str]], free: list[int]) -> tuple[int, int] | None:
    for low in free:
        words = set(_words(headings[low]))
        if words & _OTHER - {"value", "sigma", "σ"}:
            continue
        for high in free:
            if _are_quantiles(headings[low], headings[high]):
                return low, high
        if words & _LOW:
            rest = [each for each in _words(headings[low]) if each not in _LOW]
            for high in sorted(free, key=lambda k: (abs(k - low), k < low)):
                others = _words(headings[high])
                # A heading over both ends may stand above the first alone.
                if set(others) & _HIGH and [each for each in others if each not in _HIGH] in (rest, []):
                    return low, high
        elif low + 1 in free and headings[low + 1] in ("", headings[low]) and not words & _OTHER:
            # With no word for the ends, the two could be a value and its error, or two sizes.
            pairs = [(a, b) for a, b in zip(columns[low], columns[low + 1], strict=True) if _are_numbers(a, b)]
            around_zero = sum(1 for a, b in pairs if number(value_text(a)) <= 0 <= number(value_text(b)))
            if 2 * around_zero > len(pairs):
                return low, low + 1
    return None


def _are_numbers(*cells: str) -> bool:
    return all(content(cell) is Content.NUMBER for cell in cells)


def refuse_steps(taken: Candidate, headings: Sequence[str], columns: dict[int, list[str]]) -> None:
    """Two ends hold their best fit between them. Where they do not, they may be steps from it."""
    best_fits = [cells for k, cells in columns.items() if k not in taken.columns and set(_words(headings[k])) & _BEST]
    if len(taken.columns) != 2 or len(best_fits) != 1:
        return
    for row in zip(*(columns[k] for k in taken.columns), best_fits[0], strict=True):
        if _are_numbers(*row):
            low, high, best = (number(value_text(cell)) for cell in row)
            if not low <= best <= high:
                raise InputError(
                    f"The best fit {row[2]} is not between {row[0]} and {row[1]}, so those may be steps from it. "
                    "Give the ends of each interval, or leave out the best fit if they are the ends."
                )


def chosen(found: Sequence[Candidate], column: Any) -> Candidate:
    """`column` is a label, words that only one label has, or a position from 1."""
    if not found:
        raise InputError(
            "No column is sure to hold the limits. Head the two ends with lower and upper, or one size with limit, or "
            "write intervals such as [-0.12, 0.11]. A best fit with its error is no limit, and nor is a bound on Λ."
        )
    if column is None:
        fitting = list(found)
    else:
        wanted = _words(str(column))
        fitting = [each for each in found if each.label == str(column)]
        fitting = fitting or [each for k, each in enumerate(found, 1) if str(k) == str(column)]
        fitting = fitting or [each for each in found if _words(each.label) == wanted]
        fitting = fitting or [each for each in found if wanted and set(wanted) <= set(_words(each.label))]
    if len(fitting) == 1:
        return fitting[0]
    offered = fitting or found
    cause = "Several columns could be the limit" if fitting else f"No column of limits is called {quote(column)}"
    listed = ", ".join(quote(each.label, 80) for each in offered)
    error = ChoiceNeeded(f"{cause}. Choose one with column= (--column in a terminal): {listed}.")
    error.labels = tuple(each.label for each in found)
    raise error
