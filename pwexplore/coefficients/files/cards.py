"""A MadGraph param card, read into its model's parameters in TeV units, with the card's own Λ and couplings."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from ...support.errors import InputError
from ...support.notes import Remark
from ...support.scalars import RANGE
from ..catalogue.codes import couplings
from ..catalogue.codes.definitions import entry_factors
from ..catalogue.codes.dictionaries import QUARTIC, SMEFTSIM, parameters_of
from ..catalogue.codes.naming import NameInCode, Names, name_in_code, naming_of, read_naming
from ..catalogue.parameters import couplings_in, entry_values, meaning_notes
from .card_models import Place, fitting_codes, parameter_values, scale_place
from .les_houches import read_lines

_KEPT = Decimal("0.9999999")  # a restriction's mark for a parameter that stays free
_EXPLAINED = 6  # parameters whose definitions the notes give
_SUSPECT = Decimal("1e-4")  # GeV^-4: a quartic coupling of this size has its scale at 10 GeV


def read_card(text: str, names: Names = None, file_name: str = "") -> dict[NameInCode, float]:
    """The parameters that are not zero, each over Λ² where the model has one."""
    lines, given = read_lines(text), read_naming(names)
    codes = fitting_codes(lines, given.code if given else None)
    naming = given or naming_of(codes[0])
    written = parameter_values(lines, naming.code)
    if not written:
        raise InputError(f"This card of {' or '.join(codes)} holds no coefficient.")
    numbers = {(each.block, each.indices): each.value for each in lines}
    naming = naming.with_couplings(_couplings(numbers, naming.code), "card")
    scale = _scale(numbers, naming.code)
    factor = Decimal(10) ** 12 if scale is None else (1000 / scale) ** 2
    values = {name: float(value * factor) for name, value in written.items() if abs(value * factor) >= 1 / RANGE}
    for name in values:
        if abs(values[name]) > RANGE:
            raise InputError(f"The card's {name} is {written[name]:g}, which is too large to be meant.")

    units = "in GeV^-4" if scale is None else f"with its Lambda = {float(scale):g} GeV"
    model = codes[0] if len(codes) == 1 else f"{' or '.join(codes)}, which agree on it"
    notes = [f"The card is one of {model}. Its values are read {units}, and shown in TeV units."]
    notes += _doubts({name: written[name] for name in values}, naming.code, file_name)
    if _has_mixing(numbers) and any(couplings_in(parameters_of(naming.code)[name], naming) for name in values):
        notes.append("The card's CKM matrix is taken as 1, which affects only terms with a down-type Yukawa coupling.")
    if len(values) <= _EXPLAINED:
        notes += [note for name in values for note in meaning_notes(parameters_of(naming.code)[name], naming)]
    else:
        listing = f'pw.catalogue(names="{naming.code}") lists them.'
        notes.append(Remark("Each parameter stands for a sum of operators.", "names", listing))
    naming = replace(naming, card_notes=tuple(notes))
    # A card of zeros is a Lagrangian too, so one of them stays.
    values = values or {list(written)[-1]: 0.0}
    return {name_in_code(name, naming): value for name, value in values.items()}


def as_entries(card: Mapping[NameInCode, float]) -> dict[str, complex]:
    """The same coefficients under the catalogue's names."""
    total: dict[str, complex] = {}
    for key, value in card.items():
        for name, factor in entry_values(parameters_of(key.naming.code)[key], key.naming).items():
            total[name] = total.get(name, 0) + complex(factor) * value
    return {name: value if value.imag else value.real for name, value in total.items() if value}


def _scale(numbers: Mapping[Place, Decimal], code: str) -> Decimal | None:
    place = scale_place(code)
    if place is None:
        return None
    where = f"entry 1 of the block {place[0].upper()}"
    if place not in numbers:
        raise InputError(f"The card has no scale Λ. Add it in GeV, as {where}.")
    if not Decimal("1e-3") <= numbers[place] <= Decimal("1e20"):
        raise InputError(f"The card's scale Λ, {where}, is {float(numbers[place]):g}. It must be an energy in GeV.")
    return numbers[place]


def _couplings(numbers: Mapping[Place, Decimal], code: str) -> dict[str, float]:
    """Those for which the card has the inputs. SMINPUTS 1 is M_W, α or 1/α, depending on the model."""
    inputs, masses, yukawa = (
        {indices[0]: float(value) for (block, indices), value in numbers.items() if block == name}
        for name in ("sminputs", "mass", "yukawa")
    )
    found: dict[str, float] = {}
    with suppress(ValueError, ArithmeticError):
        if code in SMEFTSIM and yukawa:  # a restriction drops the masses that are zero
            found |= couplings.yukawa_couplings(yukawa, inputs.get(2, couplings.FERMI))
        if code == "SMEFT@NLO" and 3 in inputs:
            found |= couplings.strong_coupling(inputs[3])
        if code == "SMEFT@NLO" and masses.keys() >= {23, 24}:
            found |= couplings.weak_angle(masses[24] / masses[23])
        if code == "dim6top" and inputs.keys() >= {1, 2} and 23 in masses:
            found |= couplings.weak_angle(couplings.cosine_from_alpha(1 / inputs[1], inputs[2], masses[23]))
        if all(0 <= value <= 100 for value in found.values()) and 1e-6 < found.get("cw", 0.5) < 1 - 1e-6:
            return found
    raise InputError("The card's blocks SMINPUTS, MASS and YUKAWA give no physical couplings. Mend their values.")


def _has_mixing(numbers: Mapping[Place, Decimal]) -> bool:
    return any(block == "ckmblock" and value for (block, _), value in numbers.items())


def _doubts(written: Mapping[str, Decimal], code: str, file_name: str) -> Iterator[str]:
    """Signs that a value in the card is a placeholder."""
    sizes = [abs(value) for value in written.values()]
    dummies = len(set(sizes)) == len(sizes) >= 10 and all(len(each.normalize().as_tuple().digits) < 3 for each in sizes)
    counted = [10 * each for each in sizes[:3]] in ([1, 2, 3], [2, 3, 4])
    if _KEPT in sizes or dummies or counted or "restrict" in file_name.lower():
        yield "It looks like a restriction card, whose values are dummies. They are taken as they stand."
    if code in QUARTIC:
        large = [name for name, value in written.items() if abs(value) >= _SUSPECT]
        if large := [name for name in large if entry_factors(parameters_of(code)[name].definition)]:
            yield (
                f"Far too large for GeV^-4, yet taken as written: {_listed(large)}. Older models list such defaults "
                "for parameters that have no vertex in them; set those to zero."
            )
    elif tiny := [name for name, value in written.items() if abs(value) <= Decimal("1e-5")]:
        yield f"Cards often write 1e-5 or less for zero. These are taken as they stand: {_listed(tiny)}."


def _listed(names: list[str]) -> str:
    return ", ".join(names[:6]) + (f" and {len(names) - 6} more" if len(names) > 6 else "")
