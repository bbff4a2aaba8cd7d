"""The panel in which the process is chosen."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from string import ascii_lowercase

from markupsafe import Markup

from ....coefficients.catalogue.search import class_of
from ....kernel.spinors.process import helicity_text, read_helicities
from ....kernel.spinors.ybasis import y_basis
from ....operators.states import operator_class
from ....support.errors import InputError, LimitError
from ...html import controls, markup
from ...html.elements import div
from ...output import Output, script
from ...state import changes
from ...state.examples import named_legs
from ...state.presets import PRESETS
from ...state.settings import Settings
from ...state.shared import SharedState
from . import amplitudes, bases
from .diagram import diagram, helicity_label
from .frame import AMPLITUDE, PartialWavesPanel

_y_basis = lru_cache(maxsize=1)(y_basis)  # so that a new amplitude or channel announces no new result
_HELICITIES = [(twice, helicity_label(twice)) for twice in range(-4, 5)]


class ProcessPanel(PartialWavesPanel):
    name, title = "process", "Process"
    about = Markup(
        "Click two legs to make them the incoming pair. Every leg counts as incoming: enter an outgoing particle as "
        "its antiparticle, with −<i>h</i>. Legs are distinct unless you give them the same name."
    )
    reads = AMPLITUDE

    def __init__(self, state: SharedState, in_dashboard: bool) -> None:
        super().__init__(state, in_dashboard)
        self._typed: str | None = None  # the helicities as the user spelled them
        self._draft: tuple[int, ...] = ()  # those in the menus, while they admit no amplitude
        self._problem = ""
        self._dropped: dict[str, str] = {}  # the user's names and amplitude, where they gave way to a new process
        self._emptied = False  # the user has cleared the box of the amplitude, to type another
        self._newest = 0  # the leg clicked last

    def _reset(self, before: Settings | None) -> None:
        self._notes = {}

    def _follow(self, before: Settings | None) -> None:
        settings, cause = self._state.settings, self._state.cause
        self._emptied = self._emptied and before is not None and cause == "process:amplitude"
        if before is None:
            self._typed, self._draft, self._problem, self._dropped = None, (), "", {}
        else:
            if before.species.strip() and not settings.species:
                self._dropped["species"] = before.species
            if before.amplitude.strip() and settings.amplitude_placed and not before.amplitude_placed:
                self._dropped["amplitude"] = before.amplitude
            self._dropped.pop(cause.removeprefix("process:"), None)
        super()._follow(before)

    def _controls(self, settings: Settings) -> str:
        twice, pair = read_helicities(settings.helicities), tuple(sorted(settings.incoming))
        examples = [("", "None: a process of your own"), *((name, name) for name in PRESETS)]
        typed = settings.helicities if self._typed is None else self._typed
        derivatives = sorted({*changes.offered_derivatives(twice), settings.derivatives})
        pairs = [(f"{a} {b}", f"{a} and {b}") for a, b in combinations(range(1, len(twice) + 1), 2)]
        left = [
            controls.menu("Example from the paper", "example", settings.example, examples, "pw-wide"),
            controls.text("Helicities", "helicities", typed, note=self._problem, css_class="pw-wide pw-mono"),
            self._particles(self._draft or twice),
            controls.group(
                controls.menu("Derivatives", "derivatives", settings.derivatives, [(d, str(d)) for d in derivatives]),
                controls.menu("Incoming pair", "incoming", f"{pair[0]} {pair[1]}", pairs),
                css_class="pw-menus",
            ),
        ]
        try:
            names, note = bases.legs_of(settings).names, self._dropped_note("species", "The names {} were taken out.")
        except InputError as error:
            names, note = (), markup.alert(str(error))
        if not settings.species.strip() and (fields := named_legs(settings)):
            names = tuple(each.unicode() for each in fields)
            note = note or markup.muted("Gauge indices keep the example's legs distinct.")
        picture = div(diagram(twice, pair, names), css="pw-dim" if self._state.held else "")
        species = controls.text(
            "Names of the legs", "species", settings.species, hint=_hint(twice), note=note, css_class="pw-names pw-mono"
        )
        top = div(div(*left, css="pw-column"), picture, css="pw-split")
        return top + controls.group(self._amplitude_box(settings), species)

    def _particles(self, twice: tuple[int, ...]) -> str:
        menus = (controls.menu(f"Leg {k + 1}", f"particle:{k}", each, _HELICITIES) for k, each in enumerate(twice))
        fewer = controls.button("−", "remove", name="Remove the last particle", enabled=len(twice) > 4)
        more = controls.button("+", "add", name="Add a particle")
        return controls.group(*menus, markup.row(fewer, more), css_class="pw-particles")

    def _amplitude_box(self, settings: Settings) -> str:
        text, hint = settings.amplitude, ""
        note = self._dropped_note("amplitude", "Your amplitude {} was taken out.")
        if self._emptied:
            text, hint, note = "", text, markup.muted("Until you type one, the amplitude is the one in grey.")
        elif not text.strip():
            text = self._notes.get("wave", "")
        else:
            try:
                changes.check_amplitude(text, settings.helicities)
            except InputError as error:
                note = markup.alert(str(error))
                if changes.helicities_of(text, settings.helicities):
                    note += controls.button("Take its helicities", "adopt", small=True)
        return controls.text("Amplitude", "amplitude", text, hint=hint, note=note, css_class="pw-wide pw-mono")

    def _dropped_note(self, name: str, words: str) -> str:
        return markup.muted(words.format(self._dropped[name][:200])) if name in self._dropped else ""

    def _set_helicities(self, text: str) -> None:
        self._typed = text
        self._take(text)

    def _set_particle(self, position: str, value: str) -> None:
        twice = list(self._twice)
        twice[int(position)] = int(value)
        self._edit(tuple(twice))

    def _on_add(self) -> None:
        self._edit((*self._twice, 0))

    def _on_remove(self) -> None:
        self._edit(self._twice[:-1])

    @property
    def _twice(self) -> tuple[int, ...]:
        return self._draft or read_helicities(self._state.settings.helicities)

    def _edit(self, twice: tuple[int, ...]) -> None:
        self._typed = helicity_text(twice)
        self._take(self._typed)

    def _take(self, text: str) -> None:
        """Helicities that make no process are held, and every result of the old one is dimmed."""
        settings = self._state.settings
        try:
            self._draft = read_helicities(text)
            settings = changes.with_process(settings, self._draft)
            self._draft, self._problem, self._state.held = (), "", ""
        except InputError as error:
            still = markup.muted(f"The dimmed results are still for {settings.helicities}.")
            self._problem, self._state.held = markup.alert(str(error)) + still, text or " "
        self._state.move(settings)

    def _move(self, settings: Settings) -> None:
        self._typed, self._draft, self._problem, self._state.held = None, (), "", ""
        self._state.move(settings)

    def _set_derivatives(self, value: str) -> None:
        settings = self._state.settings
        self._move(changes.with_process(settings, read_helicities(settings.helicities), int(value)))

    def _set_incoming(self, value: str) -> None:
        self._on_channel(*value.split())

    def _set_example(self, name: str) -> None:
        settings = self._state.settings
        self._move(changes.with_example(settings, name) if name else replace(settings, example=""))

    def _set_species(self, text: str) -> None:
        self._state.move(replace(self._pinned, species=text, example="", order="", wave=0))

    def _set_amplitude(self, text: str) -> None:
        """The number of derivatives follows the amplitude."""
        self._emptied = not text.strip()
        if self._emptied:
            self._state.move(changes.with_opening_amplitude(self._state.settings))
            return
        settings = replace(self._state.settings, amplitude=text, amplitude_placed=False)
        twice, derivatives = read_helicities(settings.helicities), changes.derivatives_of(text, settings.helicities)
        if derivatives is not None:
            with suppress(LimitError):  # its bound needs no basis
                settings = changes.with_process(settings, twice, derivatives)
        self._state.move(settings)

    def _on_adopt(self) -> None:
        settings = self._state.settings
        if helicities := changes.helicities_of(settings.amplitude, settings.helicities):
            derivatives = changes.derivatives_of(settings.amplitude, helicities)
            self._move(changes.with_process(settings, read_helicities(helicities), derivatives))

    def _on_leg(self, label: str) -> None:
        incoming, newest, self._newest = self._state.settings.incoming, self._newest, int(label)
        # A click on an incoming leg keeps it for the next click, so that two clicks always choose their two legs.
        if int(label) not in incoming:
            self._on_channel(*sorted((newest if newest in incoming else incoming[1], int(label))))

    def _on_atlas(self) -> None:
        settings = self._state.settings
        search = f"helicities {settings.helicities}, derivatives {settings.derivatives}"
        self._state.change(page="atlas", search=search, atlas_page=0)

    def _compute(self, settings: Settings) -> Iterator[Output]:
        basis, twice = _y_basis(settings.helicities, settings.derivatives), read_helicities(settings.helicities)
        name, dimension = operator_class(twice, settings.derivatives)
        facts = [
            ("Scattering", f"2 → {len(twice) - 2}"),
            ("Class", markup.math(name)),
            ("Dimension", str(dimension)),
            ("Amplitudes", f"{len(basis):,}"),
        ]
        if self._in_dashboard and class_of(twice, settings.derivatives):
            facts.append(("In the catalogue", controls.button("Operators with these helicities", "atlas", small=True)))
        code = script(f"result = pw.y_basis({settings.helicities!r}, derivatives={settings.derivatives})")
        output = Output(basis, markup.facts(facts) + markup.exports(code, figure=False, tables=False), code)
        yield output
        if not settings.amplitude.strip():
            with suppress(InputError):  # the panel that holds the error reports it
                yield replace(output, notes={"wave": amplitudes.written_out(settings).amplitude})


def _hint(twice: tuple[int, ...]) -> str:
    """Names that make the legs of one helicity identical, from the third on."""
    letters = dict(zip(dict.fromkeys(twice[2:]), ascii_lowercase[2:], strict=False))
    return "such as a b " + " ".join(letters[each] for each in twice[2:])
