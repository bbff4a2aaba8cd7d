"""The catalogue's two files, read into entries. They hold operator text, and no results."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

# Murphy's classes of dimension 8 (arXiv:2005.00059), in his order, each with words to search by.
CLASSES = {
    "X⁴": "gauge boson",
    "H⁸": "Higgs potential",
    "H⁶D²": "Higgs",
    "H⁴D⁴": "Higgs",
    "X³H²": "Higgs gauge boson",
    "X²H⁴": "Higgs gauge boson",
    "X²H²D²": "Higgs gauge boson",
    "XH⁴D²": "Higgs gauge boson",
    "ψ²X²H": "Rayleigh",
    "ψ²XH³": "dipole",
    "ψ²H²D³": "Higgs",
    "ψ²H⁵": "Higgs Yukawa",
    "ψ²H⁴D": "Higgs current",
    "ψ²X²D": "gauge boson",
    "ψ²XH²D": "Higgs gauge boson",
    "ψ²XHD²": "Higgs gauge boson",
    "ψ²H³D²": "Higgs",
    "ψ⁴H²": "four fermion",
    "ψ⁴X": "four fermion",
    "ψ⁴HD": "four fermion",
    "ψ⁴D²": "four fermion",
}
CHANGES = {
    "i": "is mended: it is anti-Hermitian in Murphy's table, and has a factor i here.",
    "bar": "is mended: Murphy's table lacks the bar on its first fermion.",
    "C": "is mended: Murphy's table lacks the C in its first fermion line.",
    "index": "is mended: its gamma matrix has a stray index in Murphy's table.",
    "bracket": "is mended: Murphy's table leaves a bracket open.",
    "bilinear": "is mended: it vanishes in Murphy's table, so the derivative acts on the whole Higgs bilinear here.",
    "invariance": "is mended: it is not gauge invariant in Murphy's table, so the eps on the Higgs is a delta here.",
    "chirality": "is mended: its two lines vanish by chirality in Murphy's table, and each has a gamma matrix here.",
    "added": "is added: it is not in Murphy's table, whose class falls short of its count without it.",
    "minus": "is minus eu2dD2.1 as Murphy's table prints it, so the two are one direction.",
}
_MARKS = {"": "", "added": "added", "minus": "minus eu2dD2.1"}  # every other change is a mend


class CatalogueEntry(NamedTuple):
    name: str
    text: str
    dimension: int
    kind: str  # its class
    words: str
    change: str = ""  # a key of CHANGES, where it differs from its source

    @property
    def wcxf(self) -> bool:
        return self.words.startswith("Warsaw")

    @property
    def murphy(self) -> bool:
        return self.words.startswith("Murphy")

    @property
    def fermions(self) -> str:
        """The field that carries each flavour index, such as llqq for lq1."""
        return _fermions(self.text)

    @property
    def mark(self) -> str:
        """A word or two for lists, where it differs from its source or repeats another entry."""
        return _MARKS.get(self.change, "mended")

    @property
    def notes(self) -> tuple[str, ...]:
        return (f"{self.name} {CHANGES[self.change]}",) if self.change else ()


@cache
def _fermions(text: str) -> str:
    carriers = {index: field for field, index in re.findall(r"\b([lequd])(?:bar)?\[(?:[a-z],)*([prst])\]", text)}
    return "".join(carriers[index] for index in sorted(carriers))


@cache
def entries() -> dict[str, CatalogueEntry]:
    found = {}
    for group in tomllib.loads(Path(__file__).with_name("catalogue.toml").read_text(encoding="utf-8"))["group"]:
        for name, text in group["operators"].items():
            found[name] = CatalogueEntry(name, text, group["dimension"], group["class"], group["words"])
    kinds = list(CLASSES)
    for line in Path(__file__).with_name("dimension8.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        name, number, violates, change, text = line.split("\t")
        kind = kinds[int(number) - 1]
        words = f"Murphy {CLASSES[kind]}" + (" baryon number proton decay" if violates == "yes" else "")
        found[name] = CatalogueEntry(name, text, 8, kind, words, change.strip("-"))
    return found
