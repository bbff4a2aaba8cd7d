"""A whole Lagrangian or potential as one text, which becomes rows once the user has said which it is."""

from ....coefficients.models.pasted import is_lagrangian, split_lagrangian
from ...html import controls, markup
from ...html.elements import div, tag
from ...state.settings import TermRow

_KINDS = {"L": "It is a Lagrangian L", "V": "It is a potential V"}


def box(text: str, note: str, count: int) -> str:
    """It folds up when it is empty and the `count` of rows changes, as after a text has become rows."""
    hint = "l1/2 (H† H)^2 + l3 (H† H)(P† P) + …"
    area = controls.area("Lagrangian or potential", "pasted", text, hint=hint, rows=3)
    advice = markup.muted("Declare fields of your own below. The rows hold L, so those of V get a minus sign.")
    body = div(area, _buttons("paste", enabled=bool(text.strip())), note, advice, css="pw-column pw-paste")
    return tag(
        "details", tag("summary", "Paste a Lagrangian or potential"), body, open="" if text else None, data_key=count
    )


def _buttons(action: str, *, enabled: bool = True) -> str:
    return markup.row(*(controls.button(words, f"{action}:{kind}", enabled=enabled) for kind, words in _KINDS.items()))


def rows(text: str, kind: str, fields: str) -> list[TermRow]:
    return [TermRow(text=each.operator, value=each.value) for each in split_lagrangian(text, fields).rows_of(kind)]


def offer(k: int, row: TermRow, fields: str) -> str:
    """For a row whose text is no one operator: buttons that make rows of it, if it is a sum with coefficients."""
    if row.kind != "operator" or not is_lagrangian(row.text, fields):
        return ""
    return markup.remarks(["This text has its own coefficients. Say what it is, to get its rows."]) + _buttons(
        f"split:{k}"
    )
