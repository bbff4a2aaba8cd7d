"""The table of waves, and the gauge-component tables that open from its rows."""

from collections.abc import Sequence
from html import escape

import sympy as sp

from ..support.sheet import latex
from ..unitarity.bounds import Bounds
from ..unitarity.tables import GaugeTable
from ..unitarity.waves import Wave, wave_table
from . import markup

PAGE = 8
_MOST_TABLES, _MOST_ROWS, _MOST_WAVES = 3, 24, 8


def waves(result: Bounds, page: int, opened: int | None) -> str:
    shown = markup.page_range(page, PAGE, len(result.waves))
    rows: list[Sequence[str] | str] = []
    cells = wave_table([result.waves[k] for k in shown]).rows
    for k, (incoming, representation, spin, finals, strength, energy) in zip(shown, cells, strict=True):
        strongest = f"{energy:.8e}" == f"{result.sqrt_s_max:.8e}"
        toggle = markup.button(
            "▾" if k == opened else "▸",
            f"open:{k}",
            "pw-small pw-toggle",
            aria_expanded=str(k == opened).lower(),
            aria_label=f"Gauge components of wave {k + 1}",
        )
        rows.append(
            [
                toggle,
                markup.math(incoming.latex) + f'<div class="pw-muted">{escape(representation.text)}</div>',
                markup.spin(spin),
                markup.math(finals.latex),
                markup.math(strength.latex + r" \le 1"),
                markup.math(latex(energy)) + ' <span class="pw-badge">strongest</span>' * strongest,
            ]
        )
        if k == opened:
            rows.append(_components(result.waves[k]))
    head = ["", "Incoming", "Wave", "Outgoing", "Bound, with <i>s</i> in TeV²", "Largest √<i>s</i> [TeV]"]
    return markup.table(head, rows) + markup.pager("page", shown.start // PAGE, PAGE, len(result.waves), "waves")


def _components(wave: Wave) -> str:
    tables = [each for each in wave.tables[: 4 * _MOST_TABLES] if wave.J in each.basis][:_MOST_TABLES]
    more = markup.muted(f"Python has all {len(wave.tables)} processes in the wave's .tables.")
    return "".join(_table(each, wave.J) for each in tables) + more * (len(wave.tables) > len(tables))


def _table(table: GaugeTable, spin: sp.Rational) -> str:
    space = table.basis[spin]
    count = min(len(space), _MOST_WAVES)
    a, b = table.incoming
    title = markup.math(rf"\mathcal{{M}}({table.process_latex()})") + markup.muted(f" with legs {a} and {b} incoming")
    basis = [
        [markup.math(f"B_{{{k + 1}}} = {space.amplitudes[k].latex()}"), markup.math(f"g = {sp.latex(space.norms[k])}")]
        for k in range(count)
    ]
    live = [(indices, row[spin]) for indices, row in table.rows.items() if any(row[spin])]
    rows = [
        [escape(" ".join(filter(None, indices)) or "–"), *(markup.expression(_short(c)) for c in row[:count])]
        for indices, row in live[:_MOST_ROWS]
    ]
    head = ["Gauge indices", *(markup.math(f"C_{{{k + 1}}}") for k in range(count))]
    cut = markup.muted(f"Cut from {len(live)} rows and {len(space)} waves.") * (
        len(live) > len(rows) or len(space) > count
    )
    both = f"{markup.table(['', ''], basis)}<div>{markup.table(head, rows)}{cut}</div>"
    return f'<div class="pw-line">{title}</div><div class="pw-pair">{both}</div>'


def _short(value: sp.Expr) -> sp.Expr:
    return value if len(str(value)) < 30 else value.evalf(5)
