"""HTML for controls. `view.js` reports a click on `data-act`, and a new value of `data-set`, to Python."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from ...support.limits import limit


def _attributes(**values: Any) -> str:
    named = {key.replace("_", "-"): value for key, value in values.items() if value is not None}
    return "".join(f' {key}="{escape(str(x).lower() if isinstance(x, bool) else str(x))}"' for key, x in named.items())


def button(
    html: str,
    action: str,
    *,
    small: bool = False,
    name: str | None = None,
    pressed: bool | None = None,
    expanded: bool | None = None,
    enabled: bool = True,
    tip: str | None = None,
) -> str:
    """`name` is what a screen reader says. A button that is not enabled keeps the focus, and does nothing."""
    states = {"aria_pressed": pressed, "aria_expanded": expanded, "aria_disabled": None if enabled else True}
    attributes = _attributes(data_act=action, data_key=name, aria_label=name, title=tip, **states)
    return f'<button type="button" class="pw-button{" pw-small" if small else ""}"{attributes}>{html}</button>'


def upload(label: str, action: str) -> str:
    return (
        f'<button type="button" class="pw-button" data-choose="1" data-key="{action}">{label}</button>'
        f'<input type="file" hidden data-upload="{action}" data-most="{limit("file_size")}">'
    )


def _field(label: str, control: str, note: str, css_class: str) -> str:
    caption = f'<span aria-hidden="true">{escape(label)}</span>'
    return f'<div class="pw-field {css_class}"><label>{caption}{control}</label><div class="pw-note">{note}</div></div>'


def text(label: str, name: str, value: str, *, hint: str = "", note: str = "", css_class: str = "") -> str:
    """`note` is HTML for the place under it."""
    attributes = _attributes(aria_label=label, data_set=name, value=value, placeholder=hint or None)
    control = f'<input type="text" spellcheck="false" autocomplete="off" autocapitalize="off"{attributes}>'
    return _field(label, control, note, css_class)


def menu(label: str, name: str, value: Any, options: Iterable[tuple[Any, str]], css_class: str = "") -> str:
    """The options are values with their words."""
    listed = "".join(f'<option value="{escape(str(each))}">{escape(words)}</option>' for each, words in options)
    control = f"<select{_attributes(aria_label=label, data_set=name, value=str(value))}>{listed}</select>"
    return _field(label, control, "", css_class)


def checkbox(html: str, name: str, value: bool, label: str | None = None) -> str:
    attributes = _attributes(aria_label=label, data_set=name, value=str(value))
    return f'<label class="pw-check"><input type="checkbox"{attributes}>{html}</label>'


def slider(label: str, name: str, value: float, stops: Sequence[float]) -> str:
    """It reports the position of a stop."""
    attributes = _attributes(aria_label=label, aria_valuetext=f"{value:g}", data_set=name, value=stops.index(value))
    control = f'<span class="pw-slider"><input type="range" min="0" max="{len(stops) - 1}"{attributes}>{value:g}</span>'
    return _field(label, control, "", "pw-wide")


def group(*controls: str, css_class: str = "") -> str:
    return f'<div class="pw-controls {css_class}">{"".join(controls)}</div>'
