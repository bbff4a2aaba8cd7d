"""What a plot shows, apart from how it is drawn: with matplotlib for print, or as SVG on the explorer's page."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..coefficients.given import Term
from ..coefficients.labels import short_latex, term_coefficient
from ..support.printing import superscript
from ..support.sheet import Formula
from ..unitarity.matrix.incoming import Incoming

FORMATS = ("pdf", "svg", "png")
INK = "#22262b"  # a page swaps this colour for its own text colour
GREY = "#8a8f98"
POSITIVITY = "#AA4499"
DASHES: list[tuple[float, ...]] = [(), (5, 2), (1.2, 1.6), (6, 2, 1.2, 2), (10, 3)]
# From the colour-blind-safe palettes of Okabe and Ito and of Paul Tol, for 2J = 0, 1, 2, …
COLOURS = ("#2B83C6", "#009E73", "#D55E00", "#E69F00", "#CC79A7", "#56B4E9", "#999933", "#AA4499", "#8877CC")


class Axis(NamedTuple):
    label: Formula
    low: float
    high: float
    log: bool = False
    names: tuple[Formula, ...] = ()  # of the rows at 0, 1, 2, …, in place of numbers


class Line(NamedTuple):
    x: Any
    y: Any
    label: Formula
    colour: str = INK
    width: float = 1.0  # in points
    dashes: tuple[float, ...] = ()

    @property
    def layer(self) -> float:
        """Heavy lines lie on top, and dashed ones over their solid equals, which would hide them."""
        return self.width + (0.01 if self.dashes else 0)


class Dots(NamedTuple):
    x: Any
    y: Any
    label: Formula | None
    colour: str = INK
    size: float = 4.0
    names: tuple[str, ...] = ()  # of each dot


class Bars(NamedTuple):
    """Level bars. An infinite one runs to the end of the axis."""

    rows: Any
    values: Any
    label: Formula | None
    colour: str
    height: float
    if_infinite: str = "flat direction"  # the words on such a bar
    starts: Any = None  # where each begins, if not at zero


class Shade(NamedTuple):
    """The outline of what is excluded. With a label it is named in the legend, and has the colour of positivity."""

    x: Any
    y: Any
    label: Formula | None = None


class Note(NamedTuple):
    """Text that ends at a place given in fractions of the axes."""

    x: float
    y: float
    text: str


@dataclass
class Chart:
    title: Formula
    x: Axis
    y: Axis
    lines: list[Line] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    bars: list[Bars] = field(default_factory=list)
    shades: list[Shade] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    guides: dict[str, float] = field(default_factory=dict)  # named places on the x axis


def spin_colour(spin: Any) -> str:
    return COLOURS[int(2 * spin) % len(COLOURS)]


def words(text: str) -> Formula:
    """A label with no mathematics."""
    return Formula(text, "")


def row_axis(names: Iterable[Formula]) -> Axis:
    """Named rows, from the top down."""
    listed = tuple(names)
    return Axis(words(""), len(listed) - 0.4, -0.6, names=listed)


def with_unit(name: Formula, dimension: int, unit: str) -> Formula:
    if dimension == 4:
        return name
    power = 4 - dimension
    return Formula(f"{name.text} [{unit}{superscript(power)}]", rf"{name.latex}\ [\mathrm{{{unit}}}^{{{power}}}]")


def coefficient_label(term: Term) -> Formula:
    """A catalogue entry's coefficient, or C with the typed operator after it."""
    return Formula(term.label, term_coefficient(term, "") or rf"C\ \text{{of}}\ {short_latex(term)}")


def wave_label(spin: Any, state: Incoming, remark: str = "") -> Formula:
    text, latex = f"{state.summary('unicode')}, J = {spin}", rf"{state.summary('latex')},\ J = {spin}"
    return Formula(f"{text} ({remark})", rf"{latex}\ \text{{({remark})}}") if remark else Formula(text, latex)


def energy_title(sqrt_s: float | None, states: str, *, positivity: bool = False) -> Formula:
    parts = []
    if sqrt_s is not None:
        parts.append(Formula(f"√s = {sqrt_s:.4g} TeV", rf"\sqrt{{s}} = {sqrt_s:.4g}\ \mathrm{{TeV}}"))
    if states == "all":
        parts.append(Formula("all states", r"\text{all states}"))
    if positivity:
        parts.append(Formula("with positivity", r"\text{with positivity}"))
    return Formula(", ".join(each.text for each in parts), r",\ ".join(each.latex for each in parts))
