"""Rows for waves, and the gauge-component tables that open from them."""

from collections.abc import Collection

import sympy as sp

from ...unitarity.results.bound.bounds import Bounds
from ...unitarity.results.bound.cells import particles_cell, strength_cell
from ...unitarity.results.bound.tables import GaugeTable
from ...unitarity.results.bound.wave_table import finals_cell
from ...unitarity.results.bound.waves import Wave
from ..html import markup
from ..html.elements import div, join
from ..html.markup import TableRow
from . import headline

HEAD = ("Incoming", "Wave", "Outgoing", "Strength ≤ 1", "Bound")
_MOST_TABLES, _MOST_ROWS, _MOST_WAVES = 3, 16, 8


def cells(result: Bounds, wave: Wave, remark: str = "") -> list[str]:
    under = ", ".join(filter(None, [wave.incoming.representation(), remark]))
    figures = [f"{each.sqrt_s_max:.8e} {each.strength_at(1):.8e}" for each in (wave, result.waves[0])]
    return [
        markup.math(wave.incoming.describe("latex")) + div(under, css="pw-muted"),
        markup.spin(wave.J),
        markup.math(finals_cell(wave).latex) + _exchanged(wave),
        markup.math(strength_cell(wave.strength).latex),
        headline.bound_of(result, wave) + markup.badge("strongest" if figures[0] == figures[1] else ""),
    ]


def _exchanged(wave: Wave) -> str:
    return (
        div("exchanging ", markup.math(particles_cell(wave.exchanged_legs).latex), css="pw-muted")
        if wave.exchanged
        else ""
    )


def components(wave: Wave) -> str:
    """The tables with the largest shares of the wave's strength."""
    tables = [each for each in wave.tables[:_MOST_TABLES] if abs(each.share or 0) >= 5e-4 and wave.J in each.basis]
    if not tables and wave.exchanged:
        return markup.muted("The tables are for contact amplitudes, and this wave comes from exchange.")
    if not tables:
        return markup.muted("The tables are for incoming pairs, which have no share in this wave.")
    html = join(*(gauge_table(each, [wave.J], with_share=len(wave.tables) > 1) for each in tables))
    if any((each.share or 0) <= -5e-4 for each in wave.tables):
        html += markup.remarks(["The shares add up to 100%. A negative one interferes destructively."])
    if len(wave.tables) > len(tables):
        html += markup.muted(f"Python has all {len(wave.tables)} processes in the wave's .tables.")
    return html


def gauge_table(table: GaugeTable, spins: Collection[sp.Rational], *, with_share: bool = False) -> str:
    waves = [(spin, k) for spin in spins for k in range(len(table.basis[spin]))]
    shown, (a, b) = waves[:_MOST_WAVES], table.incoming
    about = f" with legs {a} and {b} incoming"
    if with_share:
        about += f": {table.share:.1%} of the strength".replace("-", "−")
    title = markup.math(rf"\mathcal{{M}}({table.process_latex()})") + markup.muted(about)
    names = [rf"^{{J={spin}}}_{{{k + 1}}}" for spin, k in shown]
    basis = [
        TableRow(
            [
                markup.math(f"B{name} = {table.basis[j].amplitudes[k].latex()}"),
                markup.math(f"g = {sp.latex(table.basis[j].norms[k])}"),
            ]
        )
        for name, (j, k) in zip(names, shown, strict=True)
    ]
    live = [(indices, row) for indices, row in table.rows.items() if any(any(row[spin]) for spin in spins)]
    rows = [
        TableRow([" ".join(filter(None, indices)) or "–", *(markup.expression(_short(row[j][k])) for j, k in shown)])
        for indices, row in live[:_MOST_ROWS]
    ]
    coordinates = markup.table(["Gauge indices", *(markup.math(f"C{name}") for name in names)], rows, "pw-tight")
    if len(live) > len(rows) or len(waves) > len(shown):
        coordinates += markup.muted(
            f"Cut from {markup.plural(len(live), 'row')} and {markup.plural(len(waves), 'wave')}."
        )
    return div(title, css="pw-line") + div(markup.table(["", ""], basis), div(coordinates), css="pw-pair")


def _short(value: sp.Expr) -> sp.Expr:
    """A long exact number, such as one from a file, shows five digits."""
    digits = max((len(str(abs(each.p))) for each in value.atoms(sp.Rational)), default=0)
    return value.evalf(5, chop=True) if digits > 5 or value.has(sp.Float) or len(str(value)) > 30 else value
