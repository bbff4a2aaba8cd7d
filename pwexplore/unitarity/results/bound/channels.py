"""The waves of a bound that one incoming pair starts."""

from collections.abc import Iterable, Sequence
from numbers import Integral

from ....kernel.spinors.amplitude import twice_helicities
from ....kernel.spinors.process import read_pair
from ....operators.contact import Contact
from ....operators.states import Multiplet
from ....support.errors import InputError, quote
from ...matrix.incoming import particle_sets
from .bounds import Bounds
from .waves import Wave


def waves_in_channel(result: Bounds, channel: Sequence[int | str]) -> list[Wave]:
    """The channel is two legs of a lone contact amplitude, such as (1, 2), or names, such as ("H", "Hbar")."""
    if isinstance(channel, str) or not isinstance(channel, Iterable):
        raise InputError('Give the channel as two legs, such as (1, 2), or as names, such as ("H", "Hbar").')
    if all(isinstance(each, Integral) for each in channel):
        legs = _legs(result, channel)
        return [wave for wave in result.waves if legs in map(sorted, particle_sets(wave.incoming))]
    names = sorted(map(str, channel))
    waves = [wave for wave in result.waves if names in (sorted(each) for _, each in wave.incoming.pairs)]
    if result.waves and not waves:
        raise InputError(
            f"No wave starts from {quote(' '.join(names))}. Name the particles as the table of waves does, "
            f"such as {result.waves[0].incoming.pairs[0][1]}."
        )
    return waves


def _legs(result: Bounds, channel: Sequence[int | str]) -> list[Multiplet]:
    terms = [entry.term for entry in result.lagrangian.entries]
    if len(terms) != 1 or not isinstance(terms[0], Contact):
        raise InputError('Only a lone contact amplitude has numbered legs. Name the particles, as in ("H", "Hbar").')
    species = terms[0].species
    twice = twice_helicities(terms[0].amplitude, len(species))
    return sorted(Multiplet(twice[label - 1], species[label - 1]) for label in read_pair(channel, len(species)))
