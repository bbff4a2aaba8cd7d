"""The panel that shows the unitarity bounds."""

from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np

from ...coefficients.given import Given, Term
from ...coefficients.lagrangian import lagrangian
from ...coefficients.names import THREE_FIELD_REASON
from ...operators.operator import Operator
from ...plots import plot
from ...plots.style import coefficient_unit
from ...support.sheet import latex
from ...unitarity.bounds import Bounds, bounds
from .. import markup, wave_table
from ..panel import Output, beside, drawn
from ..settings import REACHES, Settings
from ..term_list import TermList, file_note
from ..terms import read_terms
from ..view import box, show_if

FLAVOUR_MENU = [
    ("One entry (first by default)", "first"),
    ("Universal diagonal", "universal"),
    ("Third generation only", "third"),
]


class BoundsPanel(TermList):
    name, title, lane = "bounds", "Bounds", "bounds"
    about = (
        "Unitarity asks that the largest eigenvalue of <i>T</i>†<i>T</i> on two-particle states stay below 1 for every "
        "<i>J</i>; for a 2 → 2 wave <i>a</i> that is |Re <i>a</i>| ≤ ½. Only tree-level contact amplitudes count, with "
        "massless particles, no gauge or Yukawa couplings, and <i>C</i> = <i>c</i>/Λ<sup><i>d</i>−4</sup>."
    )
    reads = ("terms", "fields", "flavour", "view", "axis", "log", "reach", "limit")

    def _build(self) -> list[Any]:
        self._page = 0
        self._opened: int | None = None
        self._cache: tuple[Any, Any] = (None, None)
        flavour = self._bind(
            "flavour", w.Dropdown(description="Flavour, where no entry is given", options=FLAVOUR_MENU)
        )
        fields = w.Text(description="Fields of your own", placeholder="such as S: real scalar; N: right fermion")
        self._limit = self._field(
            "limit", self._bind("limit", w.Text(description="Your limit on |C|", placeholder="such as 0.1"))
        )
        menus = {
            "view": ("Show", [("Lower bound on Λ", "scale"), ("Largest |C|", "coefficient")]),
            "axis": ("Against", [("s", "s"), ("√s", "sqrt_s")]),
            "log": ("Axes", [("Linear", False), ("Logarithmic", True)]),
            "reach": ("Up to √s", [(f"{reach:g} TeV", reach) for reach in REACHES]),
        }
        controls = {name: w.Dropdown(description=label, options=options) for name, (label, options) in menus.items()}
        for name in ("axis", "log", "reach"):
            self._bind(name, controls[name])
        self._bound["view"] = self._watch(controls["view"], self._set_view)
        return [
            *self._build_terms(),
            box(flavour, self._field("fields", self._bind("fields", fields), "pw-wide")),
            box(*controls.values(), self._limit, css_class="pw-controls pw-ruled"),
        ]

    def _set_view(self, view: str) -> None:
        # The largest |C| falls like a power of the energy, which only logarithmic axes show well.
        self._state.change(view=view, log=view == "coefficient", axis="sqrt_s" if view == "coefficient" else "s")

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        super()._sync(settings, before)
        show_if(self._limit, settings.view == "coefficient")
        if before is None or _physics(before) != _physics(settings):
            self._page, self._opened = 0, None
            self._sync_terms(settings.terms)

    def _on_page(self, page: str) -> None:
        self._page = int(page)
        self._refresh()

    def _on_open(self, position: str) -> None:
        self._opened = None if self._opened == int(position) else int(position)
        self._refresh()

    def _solve(self, settings: Settings) -> tuple[Bounds | None, str, dict[Any, str]]:
        """The bounds, their coefficients as Python, and the preview of each row."""
        if self._cache[0] != _physics(settings):
            values, readings, code = read_terms(settings)
            notes = {("term", k): file_note(term) for k, term in enumerate(settings.terms) if term.kind == "wcxf"}
            for k, reading in readings.items():
                with beside(("term", k)):
                    lagrangian([Given(reading.key, settings.terms[k].value)], settings.flavour)
                notes["term", k] = _preview(reading.key, settings.flavour)
            self._cache = (
                _physics(settings),
                (bounds(values, flavour=settings.flavour) if values else None, code, notes),
            )
        return self._cache[1]

    def _compute(self, settings: Settings) -> Output:
        result, coefficients, notes = self._solve(settings)
        if result is None:
            return Output(
                None,
                '<p class="pw-notice">Pick an operator from the catalogue, or type one, to see its bounds.</p>',
                "",
            )
        options: dict[str, Any] = {
            "view": settings.view,
            "x": settings.axis,
            "log": settings.log,
            "sqrt_s_max": settings.reach,
        }
        headline = _headline(result)
        if settings.view == "coefficient" and settings.limit.strip():
            with beside("limit"):
                headline.append(("Your limit is the stronger below", _energy(result.crossover(settings.limit))))
            options["limit"] = settings.limit
        code = (
            f"import pwexplore as pw\n\ncoefficients = {coefficients}\n"
            f"result = pw.bounds(coefficients, flavour={settings.flavour!r})\n"
            f"figure = pw.plot(result, {', '.join(f'{key}={value!r}' for key, value in options.items())})\n"
        )
        figure = partial(plot, result, **options)
        left_out = f'<p class="pw-notice">Left out: {", ".join(result.left_out)}, because {THREE_FIELD_REASON}.</p>'
        html = [
            markup.facts(headline),
            left_out * bool(result.left_out),
            drawn(figure, "The bound against the energy, for each channel"),
            wave_table.waves(result, self._page, self._opened) if result.waves else "",
            markup.exports(code, figure=True),
        ]
        return Output(result, "".join(html), code, figure, notes)


def _preview(term: Term, flavour: str) -> str:
    facts = [f"dimension {term.dimension}", f"coefficient{coefficient_unit(term.dimension) or ' without unit'}"]
    if isinstance(term, Operator) and term.shape:
        facts.append("universal" if flavour == "universal" else f"{flavour} generation")
    return f'<div class="pw-preview"><div>{markup.math(term.latex())}</div>{markup.muted(", ".join(facts))}</div>'


def _physics(settings: Settings) -> tuple[Any, ...]:
    return settings.terms, settings.fields, settings.flavour


def _energy(value: float) -> str:
    return markup.math(rf"\sqrt{{s}} = {latex(float(value))}\ \mathrm{{TeV}}") if value < np.inf else "every energy"


def _headline(result: Bounds) -> list[tuple[str, str]]:
    if not 0 < result.sqrt_s_max < np.inf:
        return [("Unitarity", f"{'holds' if result.sqrt_s_max else 'fails'} at every energy")]
    strongest = result.waves[0]
    return [
        ("Lower bound on the scale", markup.math(rf"\mathrm{{Λ}} \ge {latex(result.lambda_min(1.0))}\,\sqrt{{s}}")),
        ("At Λ = 1 TeV, unitary up to", _energy(result.sqrt_s_max)),
        ("Set by", f"{markup.math(strongest.incoming.describe('latex'))} {markup.spin(strongest.J)}"),
    ]
