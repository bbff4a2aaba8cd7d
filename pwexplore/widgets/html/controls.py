"""HTML for controls. `view.js` reports a click on `data-act`, and a new value of `data-set`, to Python."""

from collections.abc import Iterable, Sequence
from typing import Any

from markupsafe import Markup

from ...support.limits import limit
from .elements import div, span, tag

_VERBATIM: dict[str, Any] = {"spellcheck": False, "autocomplete": "off", "autocapitalize": "off"}


def button(
    content: str,
    action: str,
    *,
    small: bool = False,
    name: str | None = None,
    pressed: bool | None = None,
    expanded: bool | None = None,
    enabled: bool = True,
    tip: str | None = None,
) -> Markup:
    """`name` is what a screen reader says. A button that is not enabled keeps the focus, and does nothing."""
    aria: dict[str, Any] = {"aria_label": name, "aria_pressed": pressed, "aria_expanded": expanded}
    aria["aria_disabled"] = None if enabled else True
    css = "pw-button pw-small" if small else "pw-button"
    return tag("button", content, css=css, type="button", data_act=action, data_key=name, title=tip, **aria)


def upload(label: str, action: str) -> Markup:
    chooser = tag("input", type="file", hidden="", data_upload=action, data_most=limit("file_size"))
    return tag("button", label, css="pw-button", type="button", data_choose=1, data_key=action) + chooser


def _field(label: str, control: Markup, note: str, css_class: str) -> Markup:
    labelled = tag("label", span(label, aria_hidden=True), control)
    return div(labelled, div(note, css="pw-note"), css=f"pw-field {css_class}")


def text(label: str, name: str, value: str, *, hint: str = "", note: str = "", css_class: str = "") -> Markup:
    """`note` stands under it."""
    box = tag("input", type="text", **_VERBATIM, aria_label=label, data_set=name, value=value, placeholder=hint or None)
    return _field(label, box, note, css_class)


def area(label: str, name: str, value: str, *, hint: str = "", note: str = "", rows: int = 1) -> Markup:
    """A box for text of several lines, which grows with it."""
    box = tag("textarea", **_VERBATIM, rows=rows, aria_label=label, data_set=name, value=value, placeholder=hint)
    return _field(label, box, note, "pw-mono")


def menu(label: str, name: str, value: Any, options: Iterable[tuple[Any, str]], css_class: str = "") -> Markup:
    """The options are values with their words."""
    listed = (tag("option", words, value=str(each)) for each, words in options)
    return _field(label, tag("select", *listed, aria_label=label, data_set=name, value=str(value)), "", css_class)


def checkbox(content: str, name: str, value: bool, label: str | None = None) -> Markup:
    box = tag("input", type="checkbox", aria_label=label, data_set=name, value=str(value))
    return tag("label", box, content, css="pw-check")


def slider(label: str, name: str, value: float, stops: Sequence[float]) -> Markup:
    """It reports the position of a stop."""
    shown, last, place = f"{value:g}", len(stops) - 1, stops.index(value)
    bar = tag(
        "input", type="range", min=0, max=last, aria_label=label, aria_valuetext=shown, data_set=name, value=place
    )
    return _field(label, span(bar, shown, css="pw-slider"), "", "pw-wide")


def group(*controls: str, css_class: str = "") -> Markup:
    return div(*controls, css=f"pw-controls {css_class}")
