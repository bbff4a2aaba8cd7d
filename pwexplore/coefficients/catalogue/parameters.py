"""The parameters of another code as terms, once the user has named the code."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp

from ...operators.combination import Combination, WeightedOperator
from ...operators.operator import Operator
from ...support.errors import InputError, NotFound, quote
from ...support.notes import Remark
from .codes.couplings import Coupling
from .codes.definitions import definition_text, entry_factors, last_family
from .codes.dictionaries import QUARTIC, SMEFTSIM, CodeParameter, namesakes, parameters_of
from .codes.naming import Names, Naming, naming_for, naming_of
from .lookup import is_name, named
from .names import THREE_FIELD, dimension_of, is_ours, quartic_name, read_name
from .paper_names import parameter_in_paper
from .spellings import code_spelling, plain, without_scale
from .standard_model import standard_term
from .symbols import coefficient_latex

_DIGITS = 15  # of a factor that holds a coupling
_LONGEST = 100  # characters in a name
_LONGEST_SUM = 160  # characters of a definition in a note


def find_parameter(text: Any, names: Names) -> CodeParameter | None:
    """The parameter that a key names, as the code or a paper's table spells it. None for any other term."""
    naming = naming_for(text, names)
    if naming is None or not isinstance(text, str) or len(text) > _LONGEST:
        return None
    return _find(text.strip(), naming.code)


@lru_cache(maxsize=4096)
def _find(text: str, code: str) -> CodeParameter | None:
    table = parameters_of(code)
    if text in table or is_ours(text):
        return table.get(text)
    if quartic := quartic_name(text):
        if code == "aqgc" and plain(text)[0] in "OLC" and (own := table.get("c" + quartic[1:])):
            raise InputError(f"In aqgc, {quote(text)} can be {own.name} or {quartic}. Write the one you mean.")
        return table.get(quartic)
    bare, power = without_scale(plain(text))
    if power not in (None, 4 if code in QUARTIC else 2):
        return None
    if found := parameter_in_paper(bare, code):
        return found
    # MadGraph writes names in lower case. cqq1 is a name of its own elsewhere, and so is never cQQ1.
    if bare.islower() and not namesakes(bare):
        alike = [each for each in table.values() if each.name.lower() == bare]
        if len(alike) == 1:
            return alike[0]
    # An operator with no fermions has no flavours to differ in, so C_{H\Box} is cHbox.
    entry = read_name(bare)
    if entry and not entry.flavours:
        return next((each for each in table.values() if each.definition == entry.family), None)
    return None


def parameter_named(text: Any, names: Names) -> Combination | None:
    """None where the text is one of the catalogue's own names or operator text. Any other name is refused."""
    naming = naming_for(text, names)
    if isinstance(text, str) and quartic_name(text) == "FS02":
        return _fs02(naming)
    if naming is None or not isinstance(text, str):
        return None
    if found := find_parameter(text, naming):
        return combination(found, naming)
    text = text.strip()
    bare = without_scale(plain(text[:_LONGEST]))[0]
    if standard_term(text):
        return None
    if is_ours(bare) or quartic_name(text) or not (is_name(text) or re.match(r"[cCO]_[{\\]", bare)):
        return None
    raise _not_in_the_code(text, naming.code)


def _fs02(naming: Naming | None) -> Combination:
    """ATLAS gives FS0 and FS2 one value, under this name."""
    if naming and naming.code == "Eboli20":
        raise NotFound("FS02 stands for FS0 + FS2, and Eboli20 has no FS2. The model with both is Eboli21.")
    found = combination(CodeParameter("Eboli21", "FS02", "", 0, "FS0; FS2"), naming_of("Eboli21"))
    return replace(found, notes=("FS02 stands for FS0 and FS2 with one value.",))


def _not_in_the_code(text: str, code: str) -> InputError:
    table = parameters_of(code)
    bare, power = without_scale(plain(text[:_LONGEST]))
    spelled = code_spelling(bare, smeftsim=code in SMEFTSIM) or bare
    opening = f"{quote(text)} is no parameter of {code}."
    if spelled in table and power is not None:
        return InputError(f"{spelled} of {code} goes with 1/Λ^{4 if code in QUARTIC else 2}, unlike {quote(text)}.")
    if spelled in table:  # as cpl3 is, for the triplet c_{φl}^{(3)}
        return InputError(f"{quote(text)} may not mean {spelled} of {code}. Write the code's own name for it.")
    if (light := spelled.replace("q", "j")) in table:
        opening += f" There the light quark doublets are j, as in {light}."
    if others := [each.code for each in namesakes(spelled)]:
        return NotFound(f"{opening} It is one of {', '.join(others)}.")
    return NotFound(
        f"{opening} Letter case matters. A search of the catalogue with those names lists the parameters, and the "
        "catalogue's own names, such as phiq3_33, work beside them."
    )


def three_field_name(key: Any, names: Names = None) -> str | None:
    """The name to report, if the key stands for an X³ operator."""
    if isinstance(key, Operator):
        return key.name if key.name in THREE_FIELD else None
    if isinstance(key, Combination):
        return key.name if key.summands and all(three_field_name(each.operator) for each in key.summands) else None
    if parameter := find_parameter(key, names):
        return parameter.name if last_family(parameter.definition) in THREE_FIELD else None
    if not isinstance(key, str) or (naming_for(key, names) and not is_ours(key.strip())):
        return None
    name = read_name(key)
    return name.family if name and str(name) in THREE_FIELD else None


@lru_cache(maxsize=4096)
def combination(parameter: CodeParameter, naming: Naming) -> Combination:
    numbers = entry_values(parameter, naming)
    summands = tuple(WeightedOperator(named(name), value) for name, value in numbers.items())
    dimension = dimension_of(last_family(parameter.definition))
    meaning = definition_text(parameter.definition)
    notes = (*(naming.card_notes or meaning_notes(parameter, naming)), *coupling_notes(parameter, naming))
    return Combination(parameter.name, summands, dimension, meaning, definition_latex(parameter), notes)


def entry_values(parameter: CodeParameter, naming: Naming) -> dict[str, sp.Expr]:
    """The coefficient of each catalogue entry when the parameter is 1, without those that vanish."""
    values = {name: _value(factor, naming.couplings) for name, factor in entry_factors(parameter.definition).items()}
    return {name: value for name, value in values.items() if value}


@lru_cache(maxsize=4096)
def _value(factor: sp.Expr, couplings: tuple[Coupling, ...]) -> sp.Expr:
    if not factor.free_symbols:
        return factor
    parts = factor.xreplace({sp.Symbol(each.name): sp.Float(each.value) for each in couplings}).as_real_imag()
    real, imaginary = (sp.Rational(f"{float(each):.{_DIGITS}g}") for each in parts)
    return real + sp.I * imaginary


def meaning_notes(parameter: CodeParameter, naming: Naming) -> list[str]:
    """What it stands for, unless that is the catalogue's entry of the same name."""
    if parameter.definition == parameter.name:
        return []
    opening = f"{parameter.name} of {parameter.code}"
    if not entry_factors(parameter.definition):
        return [f"{opening} has no vertex in that model, so it counts as zero."]
    more = "" if entry_values(parameter, naming) else ", which is zero with these couplings"
    return [f"{opening} stands for {definition_text(parameter.definition, _LONGEST_SUM)}{more}."]


def couplings_in(parameter: CodeParameter, naming: Naming) -> list[Coupling]:
    used = {symbol.name for factor in entry_factors(parameter.definition).values() for symbol in factor.free_symbols}
    return [each for each in naming.couplings if each.name in used]


def coupling_notes(parameter: CodeParameter, naming: Naming) -> list[str]:
    """One note for each source. It lists all couplings from there, so that many parameters share it."""
    notes: list[str] = []
    for source in dict.fromkeys(each.source for each in couplings_in(parameter, naming)):
        chosen = [each for each in naming.couplings if each.source == source]
        listed = ", ".join(f"{each.name} = {each.value:.5g}" for each in chosen)
        if source == "default":
            example = f'names="{naming.code}, {chosen[-1].name}={chosen[-1].value:.2g}"'
            notes.append(
                Remark(f"The couplings have their defaults: {listed}.", "couplings", f"Change one as in {example}.")
            )
        else:
            origin = "from the card" if source == "card" else "as given"
            notes.append(Remark(f"The couplings are {origin}: {listed}.", "couplings"))
    return notes


def definition_latex(parameter: CodeParameter) -> str:
    products = []
    for name, factor in entry_factors(parameter.definition).items():
        written = sp.latex(factor, symbol_names={each: _coupling_latex(each.name) for each in factor.free_symbols})
        written = {"1": "", "-1": "-"}.get(written, rf"\left({written}\right)" if factor.is_Add else written)
        products.append(rf"{written}\,{coefficient_latex(name, 'Q')}".removeprefix(r"\,"))
    return " + ".join(products).replace("+ -", "- ") or "0"


def _coupling_latex(name: str) -> str:
    script = {"mu": r"\mu", "tau": r"\tau", "w": "W"}.get(name[1:], name[1:])
    return f"{name[0]}_{{{script}}}"
