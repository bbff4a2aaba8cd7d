"""The panel that shows the paper's table for the operator behind an example."""

from collections.abc import Iterator

from ....coefficients.labels import term_latex
from ...html import markup
from ...html.elements import div, join
from ...html.markup import TableRow
from ...output import Output
from ...state.examples import example_waves, preset_of
from ...state.settings import Settings
from .. import wave_table
from .frame import PartialWavesPanel


class ExamplePanel(PartialWavesPanel):
    name, title = "example", "The paper's operator in this channel"
    about = (
        "The panel for Λ takes one amplitude among distinct particles. The operator sums such amplitudes over "
        "identical particles and gauge indices, so its bound differs."
    )
    reads = ("example", "helicities", "incoming", "spin")

    def _is_shown(self, settings: Settings) -> bool:
        return super()._is_shown(settings) and preset_of(settings) is not None

    def _compute(self, settings: Settings) -> Iterator[Output]:
        preset = preset_of(settings)
        assert preset is not None
        result, waves = example_waves(settings)
        entry = result.lagrangian.entries[0]
        pair = sorted(preset.legs[label - 1] for label in settings.incoming)
        table = next(
            each
            for each in result.tables
            if sorted(each.legs) == sorted(preset.legs) and sorted(each.legs[k - 1] for k in each.incoming) == pair
        )
        rows = [
            TableRow(wave_table.cells(result, wave), "pw-chosen" if str(wave.J) == settings.spin else "")
            for wave in waves
        ]
        html = [
            markup.line(rf"\mathcal{{O}} = {term_latex(entry.term)}"),
            markup.remarks([preset.remark, *result.lagrangian.notes]),
            markup.table(wave_table.HEAD, rows),
            div(wave_table.gauge_table(table, list(table.basis))),
        ]
        yield Output(result, join(*html))
