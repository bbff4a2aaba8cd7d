"""The panel that gives the bound on the terms as formulas."""

from collections.abc import Iterator
from functools import lru_cache

from ....unitarity.results.inequalities import Inequalities, inequalities, inequality_table
from ...html import controls, markup
from ...html.elements import div, join, tag
from ...html.markup import TableRow
from ...output import Output, keywords_code, script
from ...state.settings import Settings
from . import positivity
from .notes import for_the_page
from .question import EMPTY, PHYSICS, Question, question_of, uses_symbols
from .tabs import TabPanel

_PAGE = 10


class InequalitiesPanel(TabPanel):
    name = "inequalities"
    about = (
        "The bound for any values. Each term gets a symbol, unless you type symbols of your own as coefficients. "
        "An inequality that follows from the binding ones is marked."
    )
    reads = (*PHYSICS, "matrices", "positivity")
    _page = 0

    def _reset(self, before: Settings | None) -> None:
        self._page = 0

    def _controls(self, settings: Settings) -> str:
        about = "A symbol for every flavour entry, where none is given"
        matrices = "" if uses_symbols(settings) else controls.checkbox(about, "matrices", settings.matrices)
        return join(matrices, positivity.switch(settings, self._offers_positivity))

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._start()

    def _compute(self, settings: Settings) -> Iterator[Output]:
        question = question_of(settings)
        if not question.coefficients:
            yield Output(None, markup.notice(EMPTY))
            return
        if settings.matrices and not question.has_symbols:
            question = question.with_option("flavour", None)
        self._offers_positivity = positivity.has_dimension_8(question)
        result = _inequalities(question)
        shown = markup.page_range(self._page, _PAGE, len(result))
        items, rows = result[shown.start : shown.stop], []
        for each, (_, spin, incoming, formula) in zip(items, inequality_table(items).rows, strict=True):
            state = markup.math(incoming.latex) + ("" if each.binding else div(markup.muted("follows from the others")))
            rows.append(
                TableRow([markup.math(formula.latex), markup.spin(spin), state], "" if each.binding else "pw-implied")
            )
        lines, cone = [f"result = pw.inequalities({question.model_code}{keywords_code(question.keywords)})"], ""
        if settings.positivity:
            cone, line = positivity.table(question)
            lines.append(line)
        code = script(*lines)
        html = [
            cone,
            tag("h3", "Unitarity") if cone else "",
            markup.table(["Inequality", "Wave", "Incoming"], rows, "pw-formulas"),
            markup.pager("page", shown.start // _PAGE, _PAGE, len(result), "inequalities"),
            for_the_page([*question.legend, *result.notes], question),
            markup.exports(code, figure=False, more={"numpy": "NumPy", "c": "C"}),
        ]
        yield Output(result, join(*html), code)


@lru_cache(maxsize=2)
def _inequalities(question: Question) -> Inequalities:
    return inequalities(question.model, **question.keywords)
