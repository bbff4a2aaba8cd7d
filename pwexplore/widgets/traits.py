"""Traits that are views of the shared state, so that `ipywidgets.link` and `observe` work on an explorer."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import traitlets

from ..coefficients.files.tables.columns import ChoiceNeeded
from ..coefficients.files.tables.limits import read_limits
from ..coefficients.given import term_of
from ..coefficients.lagrangian import lagrangian
from ..coefficients.measured import read_limit, split_unit
from ..coefficients.models.model import read_model
from ..coefficients.options import Options
from ..support.errors import InputError, quote
from .panels.operators import rows
from .panels.operators.question import PHYSICS, question_of
from .panels.partial_waves import bases
from .state import changes
from .state.keywords import merged
from .state.settings import SETTINGS, Settings
from .state.shared import SharedState


class SettingError(InputError, traitlets.TraitError):
    """A value that a setting cannot take."""


class Setting(traitlets.TraitType):
    """It holds no value: it reads and writes the `shared_state` of its explorer."""

    def get(self, owner: Any, cls: Any = None) -> Any:
        return getattr(owner.shared_state.settings, str(self.name))

    def set(self, owner: Any, value: Any) -> None:
        state: SharedState = owner.shared_state
        name = str(self.name)
        with state.changing():
            try:
                new = merged(state.settings, {name: value})
                if getattr(new, name) == getattr(state.settings, name) and not state.held:
                    return
                _check_meaning(name, new, state.settings)
            except InputError as error:
                raise SettingError(str(error)) from None
            state.load(new)


def with_keywords(settings: Settings, keywords: Mapping[str, Any], stacklevel: int) -> Settings:
    """As `merged`. It warns of a choice that does not exist, since a panel passes over that and reports nothing."""
    new = merged(settings, keywords)
    for name in keywords.keys() & {"spin", "wave", "pair", "plane", "table_column"}:
        try:
            _check_meaning(name, new, settings)
        except InputError as error:
            warnings.warn(f"The setting {name} is not used. {error}", stacklevel=stacklevel + 1)
    return new


def _check_meaning(name: str, settings: Settings, before: Settings) -> None:
    """Refuse what reads well and yet does not fit. `update` takes it, as a control does, and the panel reports it."""
    if name in PHYSICS:
        # A row that is still being typed must not block a change of an option.
        if (fault := _fault_in_terms(settings)) and (name == "terms" or not _fault_in_terms(before)):
            raise fault
    elif name in ("table", "table_names", "table_unit", "table_column"):
        _check_table(name, settings)
    elif name == "plane":
        known, named = question_of(settings).holding_couplings().parameters, list(filter(None, settings.plane))
        if len(set(named) & known.keys()) < len(named):
            raise InputError(f"The plane is two different names among those of the terms: {', '.join(known)}.")
    elif name in ("order", "method") and settings.order and bases.basis_of(settings):
        bases.method_options(settings)
    elif name == "pair" and set(settings.pair) & set(settings.incoming):
        raise InputError(f"The pair is two final legs, and {settings.incoming} come in.")
    elif name in ("x", "y") and getattr(settings, name) not in question_of(settings).parameters:
        rows.read_operator(getattr(settings, name), settings.fields, settings.names)
    elif name == "limit" and settings.limit.strip():
        read_limit(split_unit(settings.limit)[0])
    elif name == "amplitude" and settings.amplitude.strip():
        changes.check_amplitude(settings.amplitude, settings.helicities)
    elif name == "spin" and settings.spin not in (basis := bases.basis_of(settings)):
        raise InputError(f"This channel has no J = {quote(settings.spin)}. It has {', '.join(map(str, basis))}.")
    elif name == "wave" and settings.wave >= (count := len(bases.chosen(settings))):
        raise InputError(f"The wave must be from 0 to {count - 1}.")


def _fault_in_terms(settings: Settings) -> InputError | None:
    try:
        question = question_of(settings)
        if question.has_symbols:
            read_model(question.model, Options(**question.keywords))
        else:
            lagrangian(question.given, Options(**question.keywords))
    except InputError as error:
        return error
    return None


def _check_table(name: str, settings: Settings) -> None:
    columns: Sequence[str] = []
    if settings.table.strip():
        names = settings.table_names or None
        try:
            read_limits(settings.table.encode(), lambda key: term_of(key, names), settings.table_unit or None, None)
        except ChoiceNeeded as choice:
            columns = choice.labels
    if name == "table_column" and settings.table_column not in ("", *columns):
        offered = f"The columns are {', '.join(map(repr, columns))}." if columns else "The table leaves no choice."
        raise InputError(f"There is no column {quote(settings.table_column)} to choose. {offered}")


# One trait for each field of the settings.
HasSettings: Any = type("HasSettings", (traitlets.HasTraits,), {name: Setting() for name in SETTINGS})
