"""The controls for the options of a bound, and the catalogue's offers."""

from collections.abc import Sequence

from ....coefficients.catalogue.codes.couplings import default_couplings
from ....coefficients.catalogue.codes.definitions import definition_text
from ....coefficients.catalogue.codes.dictionaries import CODES, parameters_of
from ....coefficients.catalogue.codes.naming import chosen_code, code_and_couplings
from ....coefficients.catalogue.entries import entries
from ....coefficients.catalogue.listing import catalogue
from ....coefficients.catalogue.standard_model import standard_names, standard_term
from ....coefficients.three_field import is_gauge_term
from ....unitarity.results.atlas import atlas_names
from ...html import controls, markup
from ...html.elements import span
from ...state.settings import Settings

FLAVOUR_MENU = [("first", "First generation"), ("universal", "Universal diagonal"), ("third", "Third generation")]
_CODE_MENU = [("", "pwexplore"), *((code, code) for code in CODES)]
_OFFERED = ("LeHD", "e2H4D", "phiBox", "phiD", "phi", "eW", "qq1", "FT0", "H8")
_MATCHES = 12
_SHORT_SUM = 24  # characters of a definition beside its name
_HINTED = ("yt", "cw", "g3")


def option_menus(settings: Settings) -> str:
    """One control for each of the `OPTIONS` in `question.py`."""
    return controls.group(
        controls.menu("Free flavours", "flavour", settings.flavour, FLAVOUR_MENU),
        controls.menu("Incoming states", "states", settings.states, [("pairs", "Pairs"), ("all", "All states")]),
        controls.menu("Unit", "unit", settings.unit, [("TeV", "TeV"), ("GeV", "GeV")]),
        controls.menu("Names", "names", chosen_code(settings.names), _CODE_MENU),
        css_class="pw-menus",
    )


def couplings_box(names: str, note: str) -> str:
    """Only a code with couplings in its definitions has one."""
    defaults, typed = default_couplings(chosen_code(names)), code_and_couplings(names)[1]
    if not defaults and not typed:
        return note
    hint = "the defaults; or as in " + ", ".join(f"{name}={defaults[name]:.2g}" for name in _HINTED if name in defaults)
    return controls.text("Couplings in the definitions", "couplings", typed, hint=hint, note=note)


def _about(name: str, code: str) -> tuple[str, str]:
    """A few words beside a name, and its tooltip."""
    if code:
        definition = parameters_of(code)[name].definition
        return definition_text(definition, _SHORT_SUM), definition_text(definition)
    if term := standard_term(name):
        return "gauge coupling" if is_gauge_term(term) else "Yukawa", term.text
    entry = entries()[name.partition("_")[0]]
    return ", ".join(filter(None, [entry.kind, entry.mark])), entry.text


def chips(words: str, code: str) -> str:
    """Those of the catalogue, or a code's parameters."""
    names: Sequence[str] = _OFFERED
    if code:
        names = list(map(str, catalogue(words, names=code)))
    elif words.strip():
        names = [*standard_names(words), *atlas_names(words)]
    shown = []
    for name in names[:_MATCHES]:
        about, tip = _about(name, code)
        show = controls.button(f"{name} " + markup.muted(about), f"show:{name}", small=True, tip=tip)
        shown.append(span(show, controls.button("+", f"add:{name}", small=True, name=f"Add {name}"), css="pw-chip"))
    rest = f"{len(names) - _MATCHES} more match. " if len(names) > _MATCHES else ""
    advice = f"{rest}A name shows that operator alone, and + adds it." if names else "No operator matches."
    return markup.row(*shown) + markup.muted(advice)
