"""The slot of each written index.

Indices in brackets come in the order of the slots, and may leave out the isospin, the colour or the flavour. Sub- and
superscripts come in any order. Each index takes the kind that it has on its other end, and one with no other end is a
flavour. Where that leaves a choice, every choice is returned.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice, permutations, product
from typing import NamedTuple, TypeVar

from ....support.errors import InputError
from ....support.input.letters import greek_letter
from ...fields import FieldsByName, field_named
from ..indices import COLOUR, FLAVOUR, GLUON, ISOSPIN, LORENTZ, TENSOR_SLOTS, WEAK, slots
from ..tree import BOTH_WAYS, OMITTED, Derivative, Node, Sum, Word, index_counts, mapped, walk, words

Choice = TypeVar("Choice")
MOST_READINGS = 256
_MAY_BE_OMITTED = ({ISOSPIN, WEAK}, {COLOUR, GLUON}, {FLAVOUR})
_FORMS = TENSOR_SLOTS | {BOTH_WAYS: [(LORENTZ,), (WEAK, LORENTZ)]}
_MOST_SCRIPTS = 6  # on one word, since every order of them is tried


class Placement(NamedTuple):
    """A word with an entry in each slot, and the kinds that this gives its indices."""

    word: Word
    kinds: dict[str, str]


def placements(node: Node, fields: FieldsByName) -> list[Node]:
    """The tree with an index, or OMITTED, in every slot: once for each way to place them."""
    if isinstance(node, Sum):
        found = [placements(item, fields) for item in node.items]
        return [replace(node, items=items) for items in _limited(product(*found))]
    counts = index_counts(node)
    options = [_options(word, fields) for word in words(node)]
    certain: dict[str, set[str]] = defaultdict(set)
    for each in walk(node):
        for index in each.indices if isinstance(each, Derivative) else ():
            certain[index.strip("()")].add(LORENTZ)
    for listed in options:
        for index, kind in listed[0].kinds.items() if len(listed) == 1 else ():
            certain[index].add(kind)
    options = [_fitting(word, listed, certain, counts) for word, listed in zip(words(node), options, strict=True)]
    choices = _limited(_consistent(options, {})) or [[listed[0].word for listed in options]]
    return [_with_words(node, iter(choice)) for choice in choices]


def _limited(choices: Iterator[Choice]) -> list[Choice]:
    found = list(islice(choices, MOST_READINGS + 1))
    if len(found) > MOST_READINGS:
        raise InputError("Too many indices are ambiguous. Write them all in brackets, as in q[i,a,p].")
    return found


def _with_words(node: Node, new: Iterator[Word]) -> Node:
    return next(new) if isinstance(node, Word) else mapped(node, lambda child: _with_words(child, new))


def _options(word: Word, fields: FieldsByName) -> list[Placement]:
    """Every way to fill the slots. The first is the one that the order in a bracket stands for."""
    if word.name == "sigma" and word.columns and len(word.indices) in (1, 3) and not _is_greek(word.indices[0]):
        word = replace(word, name="tau")  # a Pauli matrix
    field = None if (word.name, len(word.indices)) == ("d", 3) else field_named(word.name, fields)
    if field:
        forms, groups = [slots(field)], [group for group in _MAY_BE_OMITTED if group & set(slots(field))]
    else:
        forms, groups = _FORMS.get(word.name, []), [{ISOSPIN, COLOUR}] if word.name in ("tau", "T") else []
    omissions = [set().union(*some) for k in range(len(groups) + 1) for some in combinations(groups, k)]
    found = []
    for form, omitted in product(forms, omissions):
        written = [k for k, kind in enumerate(form) if kind not in omitted]
        if len(written) == len(word.indices):
            found += [_placed(word, form, dict(zip(written, order, strict=True))) for order in _orders(word)]
    if word.columns:
        found = [each for each in found if _in_written_order(word, each)]
        most = max(map(_greek_lorentz_indices, found), default=0)
        found = [each for each in found if _greek_lorentz_indices(each) == most]
    # With no way to fill its slots a word stays as it is, and is refused later with the slots that it has.
    return found or [Placement(replace(word, columns=()), {})]


def _orders(word: Word) -> list[tuple[str, ...]]:
    if not word.columns:
        return [word.indices]
    if len(word.indices) > _MOST_SCRIPTS:
        raise InputError(f"{word.name} has more than {_MOST_SCRIPTS} indices. Write them in brackets.")
    return list(dict.fromkeys(permutations(word.indices)))


def _placed(word: Word, form: tuple[str, ...], at: dict[int, str]) -> Placement:
    indices = tuple(at.get(k, OMITTED) for k in range(len(form)))
    return Placement(Word(word.name, indices), {index.strip("()"): form[k] for k, index in at.items()})


def _in_written_order(word: Word, placement: Placement) -> bool:
    """Whether the indices of each kind go from left to right. Two that stand above each other may go either way."""
    column = dict(zip(word.indices, word.columns, strict=True))
    written = [index for index in placement.word.indices if index]
    pairs = combinations(written, 2)
    return all(column[a] <= column[b] for a, b in pairs if len({placement.kinds[i.strip("()")] for i in (a, b)}) == 1)


def _is_greek(index: str) -> bool:
    return bool(greek_letter(index.strip("()0123456789")))


def _greek_lorentz_indices(placement: Placement) -> int:
    return sum(kind == LORENTZ and _is_greek(index) for index, kind in placement.kinds.items())


def _fitting(
    word: Word, listed: list[Placement], certain: dict[str, set[str]], counts: Counter[str]
) -> list[Placement]:
    def fits(index: str, kind: str) -> bool:
        return kind == FLAVOUR if counts[index] < 2 else kind in certain.get(index, {kind})

    fitting = [each for each in listed if all(fits(*pair) for pair in each.kinds.items())]
    # A lone index in a bracket, as in l[p], is the flavour unless its other end says otherwise.
    usual = [each for each in listed if not word.columns and _omits_every_gauge_index(each)]
    return [each for each in usual if each in fitting] or fitting or usual or listed[:1]


def _omits_every_gauge_index(placement: Placement) -> bool:
    return OMITTED in placement.word.indices and set(placement.kinds.values()) <= {LORENTZ, FLAVOUR}


def _consistent(options: list[list[Placement]], kinds: dict[str, str]) -> Iterator[list[Word]]:
    """One placement for each word, such that the words that have a choice give each index one kind."""
    at = next((k for k, listed in enumerate(options) if len({each.word for each in listed}) > 1), None)
    if at is None:
        yield [listed[0].word for listed in options]
        return
    for each in options[at]:
        if all(kinds.get(index, kind) == kind for index, kind in each.kinds.items()):
            yield from _consistent([*options[:at], [each], *options[at + 1 :]], kinds | each.kinds)
