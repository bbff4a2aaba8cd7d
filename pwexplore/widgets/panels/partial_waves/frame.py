"""What the panels of the Partial waves view share."""

from contextlib import suppress
from dataclasses import replace

from ....support.errors import InputError
from ...panel import Panel
from ...state import changes
from ...state.settings import Settings
from . import amplitudes

PROCESS = ("helicities", "species", "derivatives", "incoming")  # the settings behind the J-basis
AMPLITUDE = (*PROCESS, "spin", "method", "order", "pair", "wave", "amplitude")  # and behind the amplitude


class PartialWavesPanel(Panel):
    page = "waves"

    @property
    def _pinned(self) -> Settings:
        """The settings from which a new method, J or channel starts, so that the amplitude stays as it is."""
        with suppress(InputError):  # settings that hold an error have no wave to keep
            return amplitudes.written_out(self._state.settings)
        return self._state.settings

    def _on_spin(self, spin: str) -> None:
        self._state.move(replace(self._pinned, spin=spin, order="", wave=0))

    def _on_channel(self, a: str | int, b: str | int) -> None:
        self._state.move(changes.with_channel(self._pinned, (int(a), int(b))))

    def _on_opening(self) -> None:
        self._state.move(changes.with_opening_amplitude(self._state.settings))
