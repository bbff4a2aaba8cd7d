"""The controls for the options of a bound, and the catalogue's offers."""

from ....coefficients.catalogue.entries import entries
from ....unitarity.results.atlas import atlas_names
from ...html import controls, markup
from ...html.elements import span
from ...state.settings import Settings

FLAVOUR_MENU = [("first", "First generation"), ("universal", "Universal diagonal"), ("third", "Third generation")]
_OFFERED = ("LeHD", "e2H4D", "phiBox", "phiD", "phi", "eW", "qq1", "FT0", "H8")
_MATCHES = 12


def option_menus(settings: Settings) -> str:
    """One control for each of the `OPTIONS` in `question.py`."""
    return controls.group(
        controls.menu("Free flavours", "flavour", settings.flavour, FLAVOUR_MENU),
        controls.menu("Incoming states", "states", settings.states, [("pairs", "Pairs"), ("all", "All states")]),
        controls.menu("Unit", "unit", settings.unit, [("TeV", "TeV"), ("GeV", "GeV")]),
        css_class="pw-menus",
    )


def chips(words: str) -> str:
    names = atlas_names(words) if words.strip() else _OFFERED
    shown = []
    for name in names[:_MATCHES]:
        entry = entries()[name.partition("_")[0]]
        about = markup.muted(", ".join(filter(None, [entry.kind, entry.mark])))
        show = controls.button(f"{name} " + about, f"show:{name}", small=True, tip=entry.text)
        shown.append(span(show, controls.button("+", f"add:{name}", small=True, name=f"Add {name}"), css="pw-chip"))
    rest = f"{len(names) - _MATCHES} more match. " if len(names) > _MATCHES else ""
    advice = f"{rest}A name shows that operator alone, and + adds it." if names else "No operator matches."
    return markup.row(*shown) + markup.muted(advice)
