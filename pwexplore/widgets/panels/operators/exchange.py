"""What the page says of exchange, with the buttons that change it."""

from dataclasses import replace

from ....coefficients.catalogue.parameters import three_field_name
from ....coefficients.catalogue.standard_model import GAUGE_VALUES, standard_name
from ...html import controls, markup
from ...state.settings import Settings, TermRow
from .question import Question, exchange_rows

_NAMED = 3  # terms that a sentence lists


def notice(settings: Settings, question: Question) -> str:
    """Nothing, unless a term has three fields or is a gauge coupling."""
    names = question.keywords.get("names")
    in_files = [each.key for each in question.given if each.unit and each.value and three_field_name(each.key, names)]
    rows = exchange_rows(question)
    couplings = [f"{standard_name(row.text)} = {row.value.strip()}" for row in rows if row.is_gauge_coupling]
    typed = [row.text.strip() for row in rows if not row.is_gauge_coupling]
    if not question.keywords.get("exchange"):
        if not in_files:
            return ""
        count = controls.button("Count exchange", "exchange:on", small=True)
        return markup.notice(f"{_three_fields(in_files)}, and only contacts count so far. ", count)
    if not typed and not in_files:
        alone = (
            "A gauge coupling alone gives no bound here. It counts beside a term with three fields, such as W or yt."
        )
        return markup.notice(alone) if couplings else ""

    words = f"Exchange is on, since {_three_fields([*typed, *in_files])}. "
    buttons: list[str]
    if couplings:
        words += f"The gauge couplings are {', '.join(couplings)}{', and else zero' if len(couplings) < 3 else ''}. "
        buttons = [controls.button("Set them to zero", "gauge:off", small=True)]
    else:
        words += "The gauge couplings are zero. "
        tip = ", ".join(f"{name} = {value}" for name, value in GAUGE_VALUES.items()) + ", at about 1 TeV"
        buttons = [controls.button("Use the Standard Model's", "gauge:on", small=True, tip=tip)]
    if not rows:
        buttons += [" ", controls.button("Turn exchange off", "exchange:off", small=True)]
    return markup.notice(words, *buttons)


def _three_fields(texts: list[str]) -> str:
    """Operator text is too long for a sentence."""
    if len(texts) > _NAMED or any(" " in each for each in texts):
        return "a term has three fields" if len(texts) == 1 else f"{len(texts)} terms have three fields"
    return f"{', '.join(texts)} {'has' if len(texts) == 1 else 'have'} three fields"


def with_gauge_couplings(settings: Settings, on: bool) -> tuple[TermRow, ...]:
    """The rows with the Standard Model's couplings, or with all couplings switched off. An example stays."""
    if not on:
        return tuple(replace(row, on=False) if row.is_gauge_coupling else row for row in settings.terms)
    kept = replace(settings, terms=tuple(replace(row, example=False) if row.on else row for row in settings.terms))
    return kept.with_terms([TermRow(text=name, value=value) for name, value in GAUGE_VALUES.items()], alone=False)
