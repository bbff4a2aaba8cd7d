"""The parameter of a code that a paper's notation names, where the two differ by more than type."""

import re
from collections.abc import Iterator

from .codes.definitions import entry_factors
from .codes.dictionaries import SMEFTSIM, CodeParameter, parameters_of
from .spellings import code_spelling

# In c_{Ql}^{-(1)} and c_{t}^{S[I](l)}: the kind, I for the imaginary part, and the lepton's generation.
_TOP_SCRIPT = re.compile(r"(?P<kind>[-ST138]|\(-\))?(?P<part>I|\[I\])?(?:\((?P<lepton>[123l])\))?")
_HIGGS_AND_LEPTON = re.compile(r"([cO])_\{pl_?\{?([123])\}?\}(?:\^\{?\(?([13])\)?\}?)?")


def parameter_in_paper(text: str, code: str) -> CodeParameter | None:
    """`text` is `plain`, and has no Λ."""
    table = parameters_of(code)
    if code in SMEFTSIM:
        return next((table[name] for name in _smeftsim_names(text) if name in table), None)
    names = list(_top_names(text))
    if code == "SMEFiT":
        return _in_smefit(names)
    return next(filter(None, (table.get(name) or _for_all_leptons(name, code) for name in names)), None)


def _smeftsim_names(text: str) -> Iterator[str]:
    unprimed = re.sub(r"\^?\{\s*(?:\\prime|['′])\s*\}|\^?(?:\\prime|['′])", "", text)
    name = code_spelling(unprimed, smeftsim=True)
    if unprimed != text:
        if re.fullmatch("c(ll|qq[13]|uu|dd)", name):
            yield name + "1"  # the other contraction of the flavours
        return
    yield name
    yield re.sub("^([A-Za-z]+)", r"\1Re", name)  # a real value of a complex coefficient
    yield from _other_order(name)


def _top_names(text: str) -> Iterator[str]:
    """As SMEFT@NLO and dim6top would spell it. A last i stands for several generations."""
    text = re.sub(r"\\?(var)?phi|φ", "p", text.replace("−", "-").replace(r"\ell", "l"))
    text = re.sub(r"\\tau|τ", "ta", re.sub(r"\\mu|μ", "mu", text))
    part = ""
    if match := re.fullmatch(r"\\?(Re|Im)\s*[(\[]?(c.*?)[)\]]?", text):
        text, part = match[2], "I" if match[1] == "Im" else ""
    text = re.sub(r"^([cO])(\^(?:\{[^{}]*\}|.))(_.*)", r"\1\3\2", "".join(text.split()))
    if re.match("[cO][_{]*pl", text) and not text.isalnum():
        # The superscript is the isospin here, and the digit in cpl3 is a generation.
        if match := _HIGGS_AND_LEPTON.fullmatch(text):
            yield f"{match[1]}{'3' if match[3] == '3' else ''}pl{match[2]}"
        return
    head, _, superscript = text.partition("^")
    script = _TOP_SCRIPT.fullmatch(re.sub("[{}]", "", superscript))
    if script and (stem := code_spelling(head, smeftsim=False)):
        kind = (script["kind"] or "").strip("()").replace("-", "M")
        stem += "l" if kind in ("S", "T") and stem in ("ct", "cb") else ""
        name = stem + kind + ("I" if script["part"] else part) + (script["lepton"] or "").replace("l", "i")
    else:
        name = code_spelling(text, smeftsim=False) + part
    yield name
    yield from _other_order(name)
    if name in ("cpq3", "cpqM"):
        yield name + "i"


def _other_order(name: str) -> Iterator[str]:
    """Papers and codes put isospin and colour in either order. A 3 can only be the one, and an 8 the other."""
    if match := re.fullmatch("(cQ[qj])([138])([138])", name):
        yield match[1] + match[3] + match[2]


def _for_all_leptons(name: str, code: str) -> CodeParameter | None:
    """One value for the three generations, as in ctei."""
    table, names = parameters_of(code), [name[:-1] + generation for generation in "123"]
    if not name.endswith("i") or not all(each in table for each in names):
        return None
    return CodeParameter(code, name, "", 0, "; ".join(table[each].definition for each in names))


def _in_smefit(names: list[str]) -> CodeParameter | None:
    """Its papers write c for the O of its files, and otherwise follow SMEFT@NLO."""
    table, theirs = parameters_of("SMEFiT"), parameters_of("SMEFT@NLO")
    for name in names:
        if name[:1] in ("c", "O") and "O" + name[1:] in table:
            return table["O" + name[1:]]
        if name in theirs and name != "cpd":  # before version 4, that was SMEFiT's name for phiBox
            factors = entry_factors(theirs[name].definition)
            return next((each for each in table.values() if entry_factors(each.definition) == factors), None)
    return None
