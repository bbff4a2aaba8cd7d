"""Traits that are views of the shared state, so that `ipywidgets.link` and `observe` work on an explorer."""

from dataclasses import fields
from typing import Any

import traitlets

from ..coefficients.measured import read_limit
from ..support.errors import InputError, quote
from .panels.operators import rows
from .panels.operators.question import question_of
from .panels.partial_waves import bases
from .state import changes
from .state.keywords import merged
from .state.settings import Settings
from .state.shared import SharedState

SETTINGS = [each.name for each in fields(Settings)]


class SettingError(InputError, traitlets.TraitError):
    """A value that a setting cannot take."""


class Setting(traitlets.TraitType):
    """It holds no value: it reads and writes the `shared_state` of its explorer."""

    def get(self, owner: Any, cls: Any = None) -> Any:
        return getattr(owner.shared_state.settings, str(self.name))

    def set(self, owner: Any, value: Any) -> None:
        state: SharedState = owner.shared_state
        name = str(self.name)
        try:
            new = merged(state.settings, {name: value})
            if getattr(new, name) == getattr(state.settings, name) and not state.held:
                return
            _check_meaning(name, new)
        except InputError as error:
            raise SettingError(str(error)) from None
        state.load(new)
        state.settle()


def _check_meaning(name: str, settings: Settings) -> None:
    """Refuse what reads well and yet does not fit. `update` takes it, as a control does, and the panel reports it."""
    if name == "terms":
        _ = question_of(settings).coefficients
    elif name in ("x", "y") and getattr(settings, name) not in question_of(settings).parameters:
        rows.read_operator(getattr(settings, name), settings.fields, settings.names)
    elif name == "limit" and settings.limit.strip():
        read_limit(settings.limit)
    elif name == "amplitude" and settings.amplitude.strip():
        changes.check_amplitude(settings.amplitude, settings.helicities)
    elif name == "spin" and settings.spin not in (basis := bases.basis_of(settings)):
        raise InputError(f"This channel has no J = {quote(settings.spin)}. It has {', '.join(map(str, basis))}.")
    elif name == "wave" and settings.wave >= (count := len(bases.chosen(settings))):
        raise InputError(f"The wave must be from 0 to {count - 1}.")


# One trait for each field of the settings.
HasSettings: Any = type("HasSettings", (traitlets.HasTraits,), {name: Setting() for name in SETTINGS})
