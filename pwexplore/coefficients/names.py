"""Names of catalogue entries."""

from .catalogue import THREE_FIELD, THREE_FIELD_REASON, entries  # noqa


def is_known(text: str) -> bool:
    return text.strip().partition("_")[0] in (*entries(), *THREE_FIELD)


def three_field_name(key):
    return key if key in THREE_FIELD else ""
