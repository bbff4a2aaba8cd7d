"""HTML elements. Every piece is escaped unless it is `Markup`, so users' text stays text wherever it is put.

Put pieces together with `tag`, `join` or `+`. An f-string or `str.join` makes plain text of them again.
"""

from typing import Any

from markupsafe import Markup, escape

_WITHOUT_END = ("input", "br")


def join(*pieces: Any, between: str = "") -> Markup:
    return escape(between).join(pieces)


def tag(name: str, /, *children: Any, css: str = "", **attributes: Any) -> Markup:
    """`css` is the class, `data_key` is written `data-key`, and an attribute that is None is left out."""
    written = f' class="{escape(css.strip())}"' if css else ""
    for key, value in attributes.items():
        if value is not None:
            written += f' {key.replace("_", "-")}="{escape(str(value).lower() if isinstance(value, bool) else value)}"'
    end = "" if name in _WITHOUT_END else f"</{name}>"
    return Markup(f"<{name}{written}>{join(*children)}{end}")


def div(*children: Any, css: str = "", **attributes: Any) -> Markup:
    return tag("div", *children, css=css, **attributes)


def span(*children: Any, css: str = "", **attributes: Any) -> Markup:
    return tag("span", *children, css=css, **attributes)
