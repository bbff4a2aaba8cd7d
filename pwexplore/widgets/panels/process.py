"""The panel in which the process is chosen."""

from itertools import combinations, takewhile
from typing import Any

import ipywidgets as w

from ...kernel.spinors.process import helicity_text, read_helicities
from ...kernel.spinors.ybasis import allowed_derivatives, y_basis, y_polys
from ...operators.states import operator_class
from ...support.errors import InputError, LimitError
from .. import markup
from ..diagram import diagram, helicity_label
from ..panel import Output, Panel, beside, styled
from ..presets import PRESETS
from ..settings import Settings
from ..view import View, box

_HELICITIES = [(helicity_label(h), h) for h in range(-4, 5)]
_OWN = "None: a process of your own"
_OFFERED = 8  # numbers of derivatives in the menu


class ProcessPanel(Panel):
    name, title, lane = "process", "Process", "process"
    about = (
        "Choose the particles, and click two legs to make them the incoming pair. Helicities count every particle "
        "as incoming: an outgoing particle of helicity <i>h</i> is entered as −<i>h</i>."
    )
    reads = ("helicities", "derivatives")

    def _build(self) -> list[Any]:
        self._preset = self._watch(
            w.Dropdown(description="Example from the paper", options=[_OWN, *PRESETS]), self._load
        )
        self._text = self._watch(w.Text(description="Helicities"), self._typed)
        self._derivatives = self._watch(w.Dropdown(description="Derivatives"), lambda d: self._commit(derivatives=d))
        self._pair = self._watch(w.Dropdown(description="Incoming pair"), lambda pair: self._commit(incoming=pair))
        self._newest = 0  # the leg clicked last
        self._menus: list[w.Dropdown] = []
        self._particles = box(css_class="pw-particles")
        self._count = View(self._act, css_class="pw-count")
        self._drawing = View(self._act)
        left = box(
            styled(self._preset, "pw-wide"),
            self._field("helicities", self._text, "pw-wide"),
            self._particles,
            box(self._derivatives, self._pair),
            css_class="pw-column",
        )
        return [box(left, self._drawing, css_class="pw-split")]

    def _sync(self, settings: Settings, before: Settings | None) -> None:
        keys = ("helicities", "derivatives", "incoming")
        if before and all(getattr(before, key) == getattr(settings, key) for key in keys):
            return
        twice = read_helicities(settings.helicities)
        self._places["helicities"].value = ""
        if before is None or not self._text_reads(twice):
            self._text.value = settings.helicities
        self._show_particles(twice)
        self._derivatives.options = sorted({*_offered(twice), settings.derivatives})
        self._derivatives.value = settings.derivatives
        self._pair.options = [(f"{a} and {b}", (a, b)) for a, b in combinations(range(1, len(twice) + 1), 2)]
        self._pair.value = tuple(sorted(settings.incoming))
        names = [name for name, preset in PRESETS.items() if all(preset[k] == getattr(settings, k) for k in keys)]
        self._preset.value = self._preset.value if self._preset.value in names else next(iter(names), _OWN)
        self._drawing.html = diagram(twice, sorted(settings.incoming))

    def _text_reads(self, twice: tuple[int, ...]) -> bool:
        try:
            return read_helicities(self._text.value) == twice
        except InputError:
            return False

    def _show_particles(self, twice: tuple[int, ...]) -> None:
        while len(self._menus) < len(twice):
            menu = w.Dropdown(description=f"Particle {len(self._menus) + 1}", options=_HELICITIES)
            self._menus.append(self._watch(menu, lambda _: self._set(self._draft)))
        for menu, value in zip(self._menus, twice, strict=False):
            menu.value = value
        self._particles.children = [*self._menus[: len(twice)], self._count]
        fewer = markup.button(
            "−", "remove", aria_label="Remove the last particle", **{"disabled": ""} if len(twice) < 5 else {}
        )
        self._count.html = markup.row(fewer, markup.button("+", "add", aria_label="Add a particle"))

    @property
    def _draft(self) -> tuple[int, ...]:
        """The helicities in the menus, which may not admit an amplitude yet."""
        return tuple(menu.value for menu in self._particles.children[:-1])

    def _typed(self, text: str) -> None:
        with beside("helicities"):
            self._set(read_helicities(text))

    def _set(self, twice: tuple[int, ...]) -> None:
        settings = self._state.settings
        with beside("helicities"):
            read_helicities(helicity_text(twice))
            with self._quietly():
                self._show_particles(twice)
                if not self._text_reads(twice):
                    self._text.value = helicity_text(twice)
            # The nearest number of derivatives that admits an amplitude and fits the limits.
            choices = _offered(twice) or allowed_derivatives(twice, 1) or [0]
            derivatives = min(choices, key=lambda d: (abs(d - settings.derivatives), -d))
            y_polys(twice, derivatives)
        self._places["helicities"].value = ""
        incoming = settings.incoming if max(settings.incoming) <= len(twice) else (1, 2)
        self._commit(helicities=helicity_text(twice), derivatives=derivatives, incoming=incoming)

    def _commit(self, **changes: Any) -> None:
        if any(getattr(self._state.settings, key) != value for key, value in changes.items()):
            self._state.change(**changes, order="", pair=())

    def _load(self, name: str) -> None:
        if name in PRESETS:
            preset = dict(PRESETS[name])
            terms = self._state.settings.with_term(preset.pop("term"))
            self._state.change(**preset, terms=terms)

    def _on_add(self) -> None:
        self._set((*self._draft, 0))

    def _on_remove(self) -> None:
        self._set(self._draft[:-1])

    def _on_leg(self, label: str) -> None:
        incoming = self._state.settings.incoming
        if int(label) in incoming:
            # It stays when the next leg is clicked, so that two clicks always choose their two legs.
            self._newest = int(label)
            return
        kept = self._newest if self._newest in incoming else incoming[1]
        self._newest = int(label)
        self._commit(incoming=tuple(sorted((kept, int(label)))))

    def _compute(self, settings: Settings) -> Output:
        basis = y_basis(settings.helicities, settings.derivatives)
        twice = read_helicities(settings.helicities)
        name, dimension = operator_class(twice, settings.derivatives)
        facts = [
            ("Scattering", f"2 → {len(twice) - 2}"),
            ("Operator class", markup.math(name)),
            ("Dimension", str(dimension)),
            ("Independent amplitudes", f"{len(basis):,}"),
        ]
        call = f"pw.y_basis({settings.helicities!r}, derivatives={settings.derivatives})"
        code = f"import pwexplore as pw\n\nresult = {call}\n"
        return Output(basis, markup.facts(facts) + markup.exports(code, figure=False, tables=False), code)


def _offered(twice: tuple[int, ...]) -> list[int]:
    def fits(derivatives: int) -> bool:
        try:
            return bool(y_polys(twice, derivatives))
        except LimitError:
            return False

    return list(takewhile(fits, allowed_derivatives(twice, _OFFERED)))
