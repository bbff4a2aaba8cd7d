"""The examples of arXiv:2511.15524."""

from typing import NamedTuple


class Preset(NamedTuple):
    helicities: str
    derivatives: int
    incoming: tuple[int, int]
    spin: str
    amplitude: str
    operator: str = ""  # the catalogue entry whose process this is
    legs: tuple[str, ...] = ()  # its particles, in the paper's order
    remark: str = ""


def _first(incoming: tuple[int, int], spin: str) -> Preset:
    legs = ("ebar_1", "Hbar", "Hbar", "Hbar", "lbar_1")
    remark = "The paper's O₁ is the conjugate of LeHD. It calls leg 1 e⁺ and leg 5 L†."
    return Preset("-1/2 0 0 0 1/2", 1, incoming, spin, "<13>[35]", "LeHD_11", legs, remark)


_SECOND = Preset(
    "-1/2 0 0 0 0 1/2",
    1,
    (2, 3),
    "0",
    "<15>[56]",
    "e2H4D_11",
    ("ebar_1", "H", "H", "Hbar", "Hbar", "e_1"),
    "The paper's O₂ is e2H4D, less the factor i that makes it Hermitian.",
)
PRESETS = {
    "Five scalars (sections 3 and 4)": Preset("0 0 0 0 0", 2, (1, 2), "0", "s24"),
    "Two fermions, three scalars (section 3)": Preset("-1/2 0 0 0 1/2", 1, (2, 3), "1", "<13>[35]"),
    "2 → 4 with two fermions (section 4)": Preset("0 0 0 0 -1/2 1/2", 1, (1, 2), "0", "<25>[26]"),
    "O₁, incoming H†H† (table 1)": _first((2, 3), "0"),
    "O₁, incoming e H† (table 2)": _first((1, 2), "1/2"),
    "O₁, incoming e L (section 5.1)": _first((1, 5), "1"),
    "O₂, incoming HH (section 5.2)": _SECOND,
    "2 → 2, four scalars (section 2)": Preset("0 0 0 0", 4, (1, 2), "2", "s13^2"),
}
