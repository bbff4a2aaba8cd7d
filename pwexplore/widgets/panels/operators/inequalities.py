"""The panel that gives the bound on the terms as formulas."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ....unitarity.results.inequalities import Inequalities, inequalities, inequality_table
from ...html import controls, markup
from ...html.elements import div, join
from ...html.markup import TableRow
from ...output import Output, keywords_code, script
from ...panel import Panel
from ...state.settings import Settings
from . import rows as terms

_PAGE = 10


class InequalitiesPanel(Panel):
    name, page, tab = "inequalities", "operators", "inequalities"
    about = (
        "The bound for any values. Each term gets a symbol, unless you type symbols of your own as coefficients. "
        "An inequality that follows from the binding ones is marked."
    )
    reads = (*terms.PHYSICS, "matrices")
    _page = 0

    def _reset(self, before: Settings | None) -> None:
        self._page = 0

    def _controls(self, settings: Settings) -> str:
        return controls.checkbox("A symbol for every flavour entry, where none is given", "matrices", settings.matrices)

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._start()

    def _compute(self, settings: Settings) -> Iterator[Output]:
        if not terms.coefficients(settings):
            yield Output(None, markup.notice(terms.EMPTY))
            return
        options, remarks = terms.options_of(settings), []
        if terms.has_symbols(settings):
            source, code = tuple(each.given for each in terms.coefficients(settings)), terms.coefficients_code(settings)
        else:
            source, code = terms.keys_of(settings)
            remarks = terms.numbered(source)
            if settings.matrices:
                del options["flavour"]
        result = _inequalities(source, **options)
        shown = markup.page_range(self._page, _PAGE, len(result))
        items, rows = result[shown.start : shown.stop], []
        for each, (_, spin, incoming, formula) in zip(items, inequality_table(items).rows, strict=True):
            state = markup.math(incoming.latex) + ("" if each.binding else div(markup.muted("follows from the others")))
            rows.append(
                TableRow([markup.math(formula.latex), markup.spin(spin), state], "" if each.binding else "pw-implied")
            )
        code = script(f"result = pw.inequalities({code}{keywords_code(options)})")
        html = [
            markup.table(["Inequality", "Wave", "Incoming"], rows, "pw-formulas"),
            markup.pager("page", shown.start // _PAGE, _PAGE, len(result), "inequalities"),
            markup.remarks([*remarks, *terms.for_the_page(result.notes)]),
            markup.exports(code, figure=False, more={"numpy": "NumPy", "c": "C"}),
        ]
        yield Output(result, join(*html), code)


@lru_cache(maxsize=2)
def _inequalities(source: tuple[Any, ...], **options: str) -> Inequalities:
    return inequalities(source, **options)
