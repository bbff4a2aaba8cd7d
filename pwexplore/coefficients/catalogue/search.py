"""The catalogue's search. It matches whole words, fields and particles, and never a part of a word."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from ...kernel.spinors.process import read_helicities
from ...operators.operator import Operator, vertex_of
from ...operators.tensors import helicities
from ...operators.vertex import processes
from ...support.errors import InputError, quote
from ...support.input.letters import greek_letter
from ...support.limits import check
from ...support.printing import superscript
from ...support.progress import track
from .codes.definitions import entry_factors
from .entries import CLASSES, CatalogueEntry, entries
from .names import code_dependent, readings, stem_and_superscript
from .particles import Particle, fields_in, holds, is_cp_odd, is_hermitian, names_a_particle, particles_in

EntryTest = Callable[[CatalogueEntry], bool]
_FILLERS = "a an the of and with all to into operator coupling violating violation decay boson field sector term"


class Query(NamedTuple):
    tests: list[EntryTest]
    particles: list[Particle]
    generation: int  # of every fermion, or 0


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower().replace("ψ", "psi").replace("^", "")


def _singular(word: str) -> str:
    return word.removesuffix("s") if len(word) > 4 and not word.endswith(("ss", "ggs", "us")) else word


@cache
def _words(entry: CatalogueEntry) -> set[str]:
    """What it answers to: its words, its class, and its name with and without the superscript."""
    stem = re.sub("[0-9].*", "", entry.name) if "aQGC" in entry.words else stem_and_superscript(entry.name)[0]
    return {_singular(word) for word in _fold(f"{entry.name} {stem} {entry.kind} {entry.words}").split()}


def _has(*words: str) -> EntryTest:
    return lambda entry: _words(entry) >= set(words)


def _fermions(count: int, fields: str = "lequd") -> EntryTest:
    return lambda entry: len(entry.fermions) == count and set(entry.fermions) <= set(fields)


def _is_semileptonic(entry: CatalogueEntry) -> bool:
    return bool({*entry.fermions} & {*"le"} and {*entry.fermions} & {*"qud"})


def _breaks_lepton_number_by_two(entry: CatalogueEntry) -> bool:
    return "lepton number" in entry.words


# Each phrase, in any letter case and with spaces for hyphens, and the test that it stands for. Longer ones come first.
_PHRASES: dict[str, EntryTest] = {
    r"(four|4) ?(fermions?|fermi|f)": _fermions(4),
    r"(two|2) ?fermions?": _fermions(2),
    r"bosonic": _fermions(0),
    r"semi ?leptonic": _is_semileptonic,
    r"0 ?(v|ν|nu) ?(bb|ββ|2β|2b|beta ?beta)|(neutrino ?less )?double beta( decay)?": _breaks_lepton_number_by_two,
    r"lnv|majorana|lepton number": _breaks_lepton_number_by_two,
    r"neutrino mass(es)?": _has("neutrino", "mass"),
    r"bnv": _has("baryon"),
    r"chromo ?(magnetic|electric)( dipoles?| moments?)?": lambda e: "dipole" in _words(e) and "G" in fields_in(e),
    r"g 2|edms?|(magnetic|electric)( dipoles?)?( moments?)?": _has("dipole"),
    r"vbs|qgcs?": _has("aqgc"),
    r"a?tgcs?": _has("triple"),
    r"self (coupling|interaction)s?": _has("potential"),
    r"s parameter": lambda entry: entry.name == "phiWB",
    r"t parameter": lambda entry: entry.name == "phiD",
    r"oblique( parameters?| corrections?)?": lambda entry: entry.name in ("phiWB", "phiD"),
    r"drell yan": lambda entry: _is_semileptonic(entry) and "baryon" not in _words(entry),
    r"cp ?odd": is_cp_odd,
    r"cp ?(even|conserving)": lambda entry: not is_cp_odd(entry),
    r"cpv|cp( violating| violation)?": lambda entry: is_cp_odd(entry) or not is_hermitian(entry),
}
_GENERATIONS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3}
_DIMENSIONS = {"five": 5, "six": 6, "seven": 7, "eight": 8}
_ARROW = r"->|[→>]"
# Particles that people write without spaces, as in ttH, hγγ or b→sμμ. Those of the second kind spell English words too.
_IN_A_RUN = r"(mu|tau|nu|gamma|[tbglhHWZτμνγ])(?:bar)?\+?"
_IN_A_PROCESS = r"(mu|tau|nu|gamma|[tbglhHWZτμνγcsudeq])(?:bar)?\+?"


def read_dimension(dimension: Any) -> int | None:
    if dimension is None:
        return None
    match = re.fullmatch(r"\s*([0-9]{1,3})(\.0*)?\s*", str(dimension)) if len(quote(dimension)) < 12 else None
    if not match:
        raise InputError(f"The dimension is a whole number, such as 6, and {quote(dimension)} is not.")
    return int(match[1])


def read_query(text: str) -> Query:
    tests: list[EntryTest] = []
    text = _without_tex(text)
    rest = " ".join(re.sub(f"{_ARROW}|[,;−-]", " ", text).split())

    def take(phrase: str) -> re.Match[str] | None:
        nonlocal rest
        match = re.search(rf"(?<!\S)(?:{phrase})(?!\S)", rest, re.I)
        if match:
            rest = f"{rest[: match.start()]} {rest[match.end() :]}"
        return match

    if match := take(rf"(?:dim(?:ension)? ?=? ?|d ?= ?)[\"']?([0-9]{{1,3}}|{'|'.join(_DIMENSIONS)})[\"']?"):
        dimension = _DIMENSIONS.get(match[1].lower()) or int(match[1])
        tests.append(lambda entry: entry.dimension == dimension)
    if match := take(r"class (\S+)"):
        kind = _fold(match[1])
        tests.append(lambda entry: _in_class(entry, kind))
    match = take(rf"({'|'.join(_GENERATIONS)}) (?:generation|family)")
    generation = _GENERATIONS[match[1].lower()] if match else 0
    if generation:
        tests.append(lambda entry: bool(entry.fermions))
    tests += [test for phrase, test in _PHRASES.items() if take(phrase)]

    words = _spelled_out(rest)
    if any(_fold(entry.kind) == _fold("".join(words)) for entry in entries().values()) and re.search("[0-9]", rest):
        words = ["".join(words)]  # a class, written with spaces as in H^4 D^4
    apart = [each for word in words for each in _run_of_particles(word, re.search(_ARROW, text) is not None)]
    beside, words = apart != words or any(map(names_a_particle, words)), apart
    particles = []
    for word in words:
        # Alone, H6 is a class and phi is a name, before they are counts of a field.
        found = [] if re.fullmatch(r"H\^?[68]|phi", word) and len(words) == 1 else particles_in(word, beside)
        particles += found
        if not found and _singular(word.lower()) not in _FILLERS.split():
            tests.append(_has(_singular(_fold(word))))
    return Query(tests, particles, generation)


def _spelled_out(text: str) -> list[str]:
    """The words, with "four top" as four times top."""
    text = re.sub(r"(?i)\b(tops?|bottom|charm|strange|up|down) quarks?\b", r"\1", text)
    text = re.sub(r"(?i)(?<!\S)(?:four ?|4 ?)(top|t|quark|lepton|muon|electron|photon|gluon)s?\b", r"\1 " * 4, text)
    return text.split()


def _without_tex(text: str) -> str:
    text = re.sub(r"\\(?:to|(?:long)?rightarrow)(?![a-z])", "→", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\\(?:bar|overline|mathrm|text)(?![a-z])|[${}\u0304\u0305]|\^(?=\{?[-+])", "", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda command: greek_letter(command[1]) or command[0], text)
    return text.replace(r"\ell", "l")


def _run_of_particles(word: str, in_process: bool) -> list[str]:
    """The particles of a word such as ttH or sμμ, or else the word. Outside a process, a name such as ll is a name."""
    particle = _IN_A_PROCESS if in_process or re.search("[τμνγ]", word) else _IN_A_RUN
    is_word = word in _FILLERS.split() or particles_in(word, True) or (not in_process and readings(word))
    return re.findall(particle, word) if not is_word and re.fullmatch(f"(?:{particle})+", word) else [word]


def find_entries(text: str) -> list[str]:
    """The names of the entries that match. One that the text names, or whose whole class it names, comes first."""
    check("text_length", 100 * len(text), "The work for a search this long")
    if text.lower().startswith("helicities"):
        return _by_helicities(text)
    named = [name.family for name in readings(text)] if not code_dependent(text) else []
    named += [name.partition("_")[0] for each in code_dependent(text) for name in entry_factors(each.definition)]
    query = read_query(text)
    found = [each for each in entries().values() if holds(each, query.particles)]
    for test in query.tests:
        found = list(filter(test, found))
    if len(query.particles) > 1:
        found.sort(key=lambda entry: (len(fields_in(entry)), entry.dimension))
    found.sort(key=lambda entry: (_fold(entry.name) != _fold(text), _fold(entry.kind) != _fold(text)))
    return list(dict.fromkeys([*(name for name in named if name in entries()), *(each.name for each in found)]))


def _in_class(entry: CatalogueEntry, word: str) -> bool:
    numbered = {str(k): kind for k, kind in enumerate(CLASSES, 1)}
    if word in numbered:
        return entry.murphy and entry.kind == numbered[word]
    return _fold(entry.kind) == word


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
