"""Positivity on the Operators view: the verdict on the values, the switch, and the table of inequalities."""

from functools import lru_cache
from typing import Any

import numpy as np
from markupsafe import Markup

from ....coefficients.catalogue.parameters import three_field_name
from ....coefficients.given import term_of
from ....cone.forward import forward_parts
from ....cone.forward_cone import ForwardCone
from ....cone.signs import SignAlone
from ....plots.bounds.limit import allowed_sign
from ....support.errors import InputError
from ....support.notes import as_remark
from ....unitarity.results.bound.bounds import Bounds
from ....unitarity.results.positivity import Positivity, cone_and_point, positivity
from ...html import controls, markup
from ...html.elements import div, join, tag
from ...html.markup import TableRow
from ...output import keywords_code
from ...state.settings import Settings
from .notes import for_the_page
from .question import Question

_MOST_ROWS = 48
_MOST_TERMS = 60  # for which the page looks for the inequality that fails
_OTHERS_ZERO = ", while all other terms are zero."
_KEYWORDS = ("flavour", "unit", "names")  # those that `pw.positivity` takes


def keywords(settings: Settings) -> dict[str, Any]:
    return {"positivity": True} if settings.positivity else {}


def switch(settings: Settings, offered: bool) -> str:
    """It stays while it is on, so that it can be turned off."""
    shown = offered or settings.positivity
    return controls.checkbox("With positivity", "positivity", settings.positivity) if shown else ""


def has_dimension_8(question: Question) -> bool:
    terms = (each.key for each in question.given if not three_field_name(each.key, question.names or None))
    return any(term_of(each, question.names or None).dimension == 8 for each in terms)


@lru_cache(maxsize=4)
def verdict(result: Bounds) -> str:
    """Nothing, where positivity says nothing about these terms."""
    if not forward_parts([result.lagrangian.contact]):
        return ""
    try:
        return markup.notice(_judged(result))
    except InputError as error:
        return markup.notice(f"Positivity was not tested. {error}")


def _judged(result: Bounds) -> Markup:
    if ForwardCone([result.lagrangian.contact]).holds(np.ones(1)):
        return Markup("<b>Positivity holds:</b> the values of dimension 8 lie in the forward cone.")
    fails = Markup("<b>Positivity fails:</b> no causal, unitary completion gives these values.")
    count = sum(each.term.dimension == 8 for each in result.lagrangian.entries)
    if count == 1 and allowed_sign(result) is SignAlone.NEITHER:
        return fails + Markup(" This term of dimension 8 cannot stand alone, with either sign.")
    found = cone_and_point(result.lagrangian) if count <= _MOST_TERMS else None
    if not found or not (broken := found[0].certificate(found[1])):
        return fails
    needs = join(" The forward scattering of ", markup.math(broken.scattering.latex), " needs ")
    return join(fails, needs, markup.math(broken.condition.latex), _OTHERS_ZERO, " ", " ".join(found[0].legend))


def limit_verdict(result: Bounds) -> str:
    """For a measured limit, which has values of both signs."""
    sign = allowed_sign(result)
    if sign is SignAlone.FREE:
        return ""
    name = "the common factor" if result.coefficient is None else Markup("<i>C</i>")
    words = {
        SignAlone.POSITIVE: join("allows only ", name, " ≥ 0"),
        SignAlone.NEGATIVE: join("allows only ", name, " ≤ 0"),
        SignAlone.NEITHER: join("excludes both signs of ", name),
    }
    return markup.notice(tag("b", "Positivity "), words[sign], _OTHERS_ZERO)


def _options(question: Question) -> tuple[tuple[str, Any], ...]:
    return tuple(each for each in question.options if each[0] in _KEYWORDS)


@lru_cache(maxsize=2)
def _cone_of(question: Question) -> Positivity:
    return positivity(question.model, **dict(_options(question)))


def table(question: Question) -> tuple[str, str]:
    """The inequalities of the cone, and the line of code that gives them."""
    cone = _cone_of(question)
    cells = ((each.inequality, each.scattering) for each in cone.bounds[:_MOST_ROWS])
    rows = [TableRow([markup.math(each.latex) for each in row]) for row in cells]
    more = [f"These are the first {_MOST_ROWS}. The code gives them all."] if len(cone.bounds) > _MOST_ROWS else []
    own = [each for each in cone.notes[1:] if as_remark(each).kind == "positivity"]
    listed = markup.table(["Inequality", "Particles"], rows, "pw-formulas") if rows else ""
    code = f"cone = pw.positivity({question.model_code}{keywords_code(dict(_options(question)))})"
    return div(tag("h3", "Positivity"), listed, for_the_page([cone.notes[0], *more, *own], None)), code
