"""The Feynman rules of an operator, typeset as on paper."""

from collections.abc import Sequence

from ..kernel.spinors.amplitude import Amplitude
from ..kernel.waves.identical import reordered_poly
from ..support.printing import lines
from ..support.scalars import combine
from .rules import Rules
from .tensors import helicities, sorting_order
from .text.indices import COLOUR, FLAVOUR, GLUON, ISOSPIN, WEAK, ResolvedTerm
from .text.writing import latex_index

_LETTERS = {ISOSPIN: "i", WEAK: "I", COLOUR: "a", GLUON: "A"}
_TENSORS = {"eps": r"\epsilon", "delta": r"\delta", "tau": r"\tau"}


def amplitude_latex(rules: Rules, flavours: Sequence[int]) -> str:
    """The amplitude as on paper: gauge tensors times brackets, before the sum over identical fields."""
    values = dict(zip(rules.free, map(str, flavours), strict=False))
    processes: dict[str, dict[str, Amplitude]] = {}
    permuted = set()
    for rule in rules.rules:
        order = sorting_order(rule.legs)
        names = [[values.get(i, latex_index(i)) for i in leg.indices(FLAVOUR)] for leg in rule.term.legs]
        process = ", ".join(rule.legs[k].latex("".join(names[k])) for k in order)
        piece = Amplitude(combine([(rule.number, reordered_poly(rule.poly, helicities(rule.legs), order))]))
        tensor, pieces = _tensor_latex(rule.term, order), processes.setdefault(process, {})
        pieces[tensor] = pieces.get(tensor, Amplitude()) + piece
        if len(set(rule.legs)) < len(rule.legs):
            permuted.add(process)
    rows = []
    for process, pieces in processes.items():
        terms = [rf"{tensor}\left({piece.latex()}\right)" for tensor, piece in pieces.items() if piece]
        if terms:
            if process in permuted:
                terms[-1] += r" + \text{permutations}"
            rows += [rf"\mathcal{{M}}({process}) = {terms[0]}", *(rf"\qquad + {each}" for each in terms[1:])]
    return lines(rows)


def _tensor_latex(term: ResolvedTerm, order: Sequence[int]) -> str:
    """The gauge tensors of a term, with each index named after its leg."""
    names: dict[str, str] = {}
    pieces = []
    for label, old in enumerate(order, 1):
        for index in term.legs[old].indices(*_LETTERS):
            name = f"{_LETTERS[term.kinds[index]]}_{{{label}}}"
            if names.setdefault(index, name) != name:
                pieces.append(rf"\delta_{{{names[index]} {name}}}")
    for factor in term.constants(*_LETTERS, FLAVOUR):
        indices = " ".join(names.get(index) or latex_index(index) for index in factor.indices)
        pieces.append(f"{_TENSORS.get(factor.name, factor.name)}_{{{indices}}}")
    return r"\,".join(pieces)
