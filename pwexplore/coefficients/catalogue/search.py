"""The catalogue's search, in the words that people use."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from functools import cache

from ...kernel.spinors.process import read_helicities
from ...operators.fields import STANDARD_MODEL, field_named
from ...operators.operator import Operator, vertex_of
from ...operators.text import syntax
from ...operators.text.expansion import expand
from ...operators.text.shorthand import spelled_out
from ...operators.vertex import helicities, processes
from ...support.limits import check
from ...support.printing import superscript
from ...support.progress import track
from .codes.definitions import entry_factors
from .entries import CLASSES, CatalogueEntry, entries
from .names import code_dependent, read_name

Test = Callable[[CatalogueEntry], bool]
_FILLERS = {"the", "an", "of", "and", "with", "all", "operator", "operators", "coupling", "couplings", "violating"}
_FIELDS = {each.name: each for each in STANDARD_MODEL}


def _fermions(entry: CatalogueEntry) -> list[str]:
    return re.findall(r"\b([lequd])(?:bar)?\[(?:[a-z],)*[prst]\]", entry.text)


def _only(fields: str, needed: str, count: int | None = None) -> Test:
    def test(entry: CatalogueEntry) -> bool:
        found = _fermions(entry)
        return set(found) <= set(fields) and bool(set(found) & set(needed)) and count in (None, len(found))

    return test


def _has(word: str) -> Test:
    return lambda entry: word in _haystacks()[entry.name]


def _breaks_lepton_number_by_two(entry: CatalogueEntry) -> bool:
    return "lepton number" in entry.words


# Each phrase, as `_fold` leaves it, with the test that it stands for. Longer ones come first.
_PHRASES: dict[str, Test] = {
    r"(four|4) ?(tops?|t)|tttt": _only("qu", "qu", 4),
    r"(four|4) ?quarks?": _only("qud", "qud", 4),
    r"(four|4) ?leptons?": _only("le", "le", 4),
    r"(four|4) ?(fermions?|fermi|f)": lambda entry: len(_fermions(entry)) == 4,
    r"semi ?leptonic": lambda entry: bool({*_fermions(entry)} & {*"le"} and {*_fermions(entry)} & {*"qud"}),
    r"0 ?(v|ν|nu) ?(bb|ββ|2β|2b|beta ?beta)|(neutrino ?less )?double beta( decay)?": _breaks_lepton_number_by_two,
    r"lnv|majorana": _breaks_lepton_number_by_two,
    r"bnv": _has("baryon number"),
    r"chromo ?(magnetic|electric)( dipoles?| moments?)?": lambda entry: "dipole" in entry.words and "G" in entry.name,
    r"g ?2(?![\w.])|edms?|(magnetic|electric)( dipoles?)?( moments?)?": _has("dipole"),
    r"tops?( quarks?)?|charm|up quarks?": lambda entry: "u" in _fermions(entry) or set(_fermions(entry)) == {"q"},
    r"bottom( quarks?)?|strange|down quarks?": lambda entry: "d" in _fermions(entry) or set(_fermions(entry)) == {"q"},
    r"electrons?|muons?|taus?": lambda entry: bool({*_fermions(entry)} & {*"le"}),
    r"gluons?": lambda entry: re.search(r"\bG(tilde)?\[", entry.text) is not None,
    r"vbs": _has("aqgc"),
}


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower().replace("ψ", "psi").replace("^", "").replace("-", " ")


@cache
def _haystacks() -> dict[str, str]:
    shared = cache(_fold)
    return {
        name: f"{name.lower()} {shared(f'{each.kind} {each.words} dimension {each.dimension}')}"
        for name, each in entries().items()
    }


def search(text: str) -> list[str]:
    """The names of the entries that match. One that the text names, or whose whole class it names, comes first."""
    check("text_length", 100 * len(text), "The work for a search this long")
    if found := _by_helicities(text) if text.lower().startswith("helicities") else _by_fields(text):
        return found
    tests, rest = [], " ".join(_fold(text).split())
    if match := re.search(r"\b(?:dim(?:ension)? ?|d ?= ?)([0-9]+)\b", rest):
        tests.append(lambda entry, wanted=int(match[1][:3]): entry.dimension == wanted)
        rest = rest.replace(match[0], " ")
    if match := re.search(r"\bclass (\S+)", rest):
        numbered = {str(k): _fold(kind) for k, kind in enumerate(CLASSES, 1)}
        tests.append(lambda entry, word=match[1]: _in_class(entry, word, numbered))
        rest = rest.replace(match[0], " ")
    literal = [_has(word) for word in rest.split()]
    meant = []
    for phrase, test in _PHRASES.items():
        rest, count = re.subn(rf"(?<!\S)(?:{phrase})(?!\S)", " ", rest)
        meant += [test] if count else []
    meant += [_has(word.removesuffix("s") if len(word) > 4 else word) for word in rest.split() if word not in _FILLERS]

    def matches(entry: CatalogueEntry) -> bool:
        return all(test(entry) for test in tests) and (all(t(entry) for t in literal) or all(t(entry) for t in meant))

    named = [name.family] if (name := read_name(text)) else []
    named += [entry.partition("_")[0] for each in code_dependent(text) for entry in entry_factors(each.definition)]
    found = [name for name, entry in entries().items() if matches(entry)]
    whole = _fold(text).strip()
    kinds = {kind for kind in {entries()[name].kind for name in found} if _fold(kind) == whole}
    found.sort(key=lambda name: (name.lower() != whole, entries()[name].kind not in kinds))
    return list(dict.fromkeys([*(name for name in named if name in entries()), *found]))


def _in_class(entry: CatalogueEntry, word: str, numbered: dict[str, str]) -> bool:
    if word in numbered:
        return entry.words.startswith("Murphy") and _fold(entry.kind) == numbered[word]
    return _fold(entry.kind) == word


def _by_fields(text: str) -> list[str]:
    """For a list such as "l e H W": the entries that have all those fields, the ones with no others first."""
    pieces = [
        re.fullmatch(r"([HlequdBWGLQ])(?:bar|tilde|†)?\^?([1-9]?)", word) for word in re.findall(r"[^\s,]+", text)
    ]
    if len(pieces) < 2 or not all(pieces):
        return []
    wanted: Counter[str] = Counter()
    for piece in filter(None, pieces):
        wanted[piece[1] if piece[1] in _FIELDS else piece[1].lower()] += int(piece[2] or 1)
    likely = (each for each in entries().values() if all(re.search(rf"\b{name}", each.text) for name in wanted))
    found = [each for each in likely if wanted <= _content(each)]
    return [each.name for each in sorted(found, key=lambda each: (_content(each).total(), each.dimension))]


@cache
def _content(entry: CatalogueEntry) -> Counter[str]:
    term = expand(spelled_out(syntax.read(entry.text), _FIELDS).body)[0]
    fields = (field_named(each.name, _FIELDS) for each in term.factors if each.is_field)
    return Counter(each.name for each in fields if each)


def class_of(twice: tuple[int, ...], derivatives: int) -> str | None:
    """The catalogue's class with these numbers of fermions, vectors, scalars and derivatives, if it has one."""
    sizes = [abs(each) for each in twice]
    counts = {"ψ": sizes.count(1), "X": sizes.count(2), "H": sizes.count(0), "D": derivatives}
    powers = {letter: superscript(count) if count > 1 else "" for letter, count in counts.items()}
    kind = "".join(letter + powers[letter] for letter, count in counts.items() if count)
    return kind if max(sizes) <= 2 and any(entry.kind == kind for entry in entries().values()) else None


def _by_helicities(text: str) -> list[str]:
    """For "helicities -1/2 0 0 0 1/2, derivatives 1": the entries whose amplitude or its conjugate has those."""
    listed, _, count = text[len("helicities") :].partition("derivatives")
    twice = read_helicities(listed.strip(" ,:"))
    numbers = [int(count)] if re.fullmatch(r"\s*[0-9]\s*", count) else range(5)
    kinds = {class_of(twice, each) for each in numbers}
    wanted = tuple(sorted(twice)), tuple(sorted(-each for each in twice))

    def has_them(entry: CatalogueEntry) -> bool:
        vertex = next(filter(None, map(vertex_of, Operator(entry.text))))
        return any(helicities(legs) in wanted for legs in processes(vertex))

    return [
        each.name for each in track("Searching", [e for e in entries().values() if e.kind in kinds]) if has_them(each)
    ]
