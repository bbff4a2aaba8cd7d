"""The values of a WCxf file or a card, to search and to switch off."""

from ....coefficients.catalogue.codes.definitions import definition_text
from ....coefficients.catalogue.codes.dictionaries import parameters_of
from ....coefficients.catalogue.codes.naming import chosen_code
from ....coefficients.catalogue.names import read_name
from ...html import controls, markup
from ...html.elements import tag
from ...state.settings import TermRow

_PAGE = 8
_LONGEST_SUM = 40  # characters


def matching(term: TermRow, words: str) -> list[tuple[str, float, float]]:
    """Those whose names hold one of the words, the largest first."""
    wanted = [(word if term.detail else str(read_name(word) or word)).lower() for word in words.split()]
    found = [each for each in term.values if not wanted or any(word in each[0].lower() for word in wanted)]
    return sorted(found, key=lambda each: -abs(complex(each[1], each[2])))


def value_list(term: TermRow, position: int, words: str, page: int) -> str:
    found, off = matching(term, words), set(term.off)
    shown = markup.page_range(page, _PAGE, len(found))
    rows = [
        markup.TableRow(
            [
                controls.checkbox(tag("code", name), f"use:{position}:{_index(term, name)}", name not in off),
                (f"{real:.4g} {'+' if imaginary > 0 else '−'} {abs(imaginary):.4g}i" if imaginary else f"{real:.4g}"),
                *([markup.muted(_meaning(name, term))] if term.detail else []),
            ]
        )
        for name, real, imaginary in found[shown.start : shown.stop]
    ]
    switches = (
        controls.button(f"Switch {'these' if words.strip() else 'all'} {word}", f"switch:{position}:{word}", small=True)
        for word in ("on", "off")
    )
    count = f"{markup.plural(len(term.values), 'value')} in TeV units" + (f", {len(off):,} off" if off else "")
    return (
        markup.muted(count)
        + controls.text(
            "Search the values",
            f"filter:{position}",
            words,
            hint="such as cH" if term.detail else "such as phiq or _33",
            css_class="pw-wide",
        )
        + (markup.table([""] * len(rows[0].cells), rows, "pw-values") if rows else markup.muted("No name matches."))
        + markup.row(markup.pager(f"page:{position}", shown.start // _PAGE, _PAGE, len(found), "values"), *switches)
    )


def _meaning(name: str, card: TermRow) -> str:
    parameter = parameters_of(chosen_code(card.detail)).get(name)
    return definition_text(parameter.definition, _LONGEST_SUM) if parameter else ""


def _index(term: TermRow, name: str) -> int:
    return next(k for k, each in enumerate(term.values) if each[0] == name)
