"""The slider that two panels share."""

from ...html import controls
from ...state.settings import Settings
from .tabs import TabPanel

_STEPS = (1, 1.1, 1.2, 1.36, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_STOPS = [*(round(step * decade, 3) for decade in (0.1, 1.0, 10.0) for step in _STEPS), 100.0]


class EnergyPanel(TabPanel):
    _needs_energy = True  # dimension-4 couplings do not
    _extra = _STOPS[0]  # an energy from a keyword or a file, which need not be a stop

    def _slider(self, settings: Settings) -> str:
        if settings.energy not in _STOPS:
            self._extra = settings.energy
        return controls.slider("√s [TeV]", "energy", settings.energy, self._stops) if self._needs_energy else ""

    @property
    def _stops(self) -> list[float]:
        return sorted({*_STOPS, self._extra})

    def _finish(self, error: BaseException | None) -> None:
        if error and not self._needs_energy:
            self._needs_energy = True  # another energy may be the mend
            self._draw_controls()
        super()._finish(error)

    def _set_energy(self, position: str) -> None:
        self._state.change(energy=self._stops[int(position)])
