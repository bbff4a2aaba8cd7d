"""The commands and their flags."""

import argparse
import secrets
from pathlib import Path
from typing import Any

from .. import __version__
from ..coefficients.catalogue.codes.dictionaries import CODES
from ..coefficients.flavour import FLAVOURS
from ..coefficients.options import STATES
from ..support.sheet import FORMS
from ..unitarity.formulas.program import LANGUAGES
from ..unitarity.results.atlas import ORDERS
from .arguments import Once

_EXAMPLES = """examples:
  pwexplore bounds phiBox=0.3 phie_12=1+2i --sqrt-s "13 TeV"
  pwexplore bounds "(H† H)^3 = 2" --states all --format latex
  pwexplore bounds "S^5" --field "S: real scalar"
  pwexplore bounds ctW=1 cpQM=0.3 --names SMEFT@NLO
  pwexplore bounds W=0.5 g2=0.63 --exchange
  pwexplore bounds fit.yaml --plot bounds.pdf
  pwexplore inequalities FS0=a FS1=b "FS2 = 2a - b" --format c
  pwexplore extents FS0 FS1 FS2 --sqrt-s 2
  pwexplore extents FS0=a FS2=a FS1 phiD=0.5 --sqrt-s 2
  pwexplore positivity FT0 FT1 FT2 FT3
  pwexplore validity limits.csv --column observed --plot validity.pdf
  pwexplore atlas top dipole --sort all"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, Once)


def make_parser() -> argparse.ArgumentParser:
    style: dict[str, Any] = {"epilog": _EXAMPLES, "formatter_class": argparse.RawDescriptionHelpFormatter}
    about = "Partial-wave unitarity bounds. With no command, it opens the dashboard."
    parser = _Parser(prog="pwexplore", description=about, **style)
    parser.add_argument("--version", action="version", version=f"pwexplore {__version__}")
    parser.add_argument("--port", type=int, help="the dashboard's port (default: 8866, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="serve the dashboard without opening it")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    parser.add_argument("--t", dest="theme", choices=("light", "dark"), default="light", help=argparse.SUPPRESS)
    about = "let in only those who know a token, which is random unless given; without it, all local users can connect"
    parser.add_argument("--token", nargs="?", const=secrets.token_hex(24), help=about)
    commands = parser.add_subparsers(dest="command")

    command = commands.add_parser("bounds", help="the bounds on given coefficients", **style)
    _add_terms(command, "NAME, operator text, a WCxf file or a param card; add =VALUE, which is 1 by default")
    _add_energy(command, "also give the strength and Lambda at this energy")
    _add_output(command, list(FORMS), "Lambda against s")

    command = commands.add_parser("inequalities", help="the bounds as formulas", **style)
    _add_terms(command, "NAME or operator text; add =VALUE for a value that is linear in symbols of your own")
    _add_output(command, [*FORMS, *LANGUAGES])

    command = commands.add_parser("extents", help="each coefficient's bound while the others float", **style)
    _add_terms(command, "NAME, operator text, or a file for the names in it; in =VALUE only the symbols float")
    _add_energy(command, "the energy, which dimension-4 couplings do not need")
    command.add_argument("--positivity", action="store_true", help="keep to the forward cone too, and give intervals")
    _add_output(command, list(FORMS), "a bar chart")
    command.add_argument("--p", dest="plot", type=Path, help=argparse.SUPPRESS)

    command = commands.add_parser("positivity", help="the cone of dimension-8 terms, or the test of a point", **style)
    _add_terms(command, "NAME, operator text or a file; add =VALUE, and with numbers alone that point is tested", False)
    _add_output(command, [*FORMS, *LANGUAGES])

    command = commands.add_parser("validity", help="the energy at which each measured limit fails", **style)
    _add_terms(command, 'the file of a table, - for one on the standard input, or limits such as "FT0=[-0.12, 0.11]"')
    command.add_argument("--a-max", default="0.5", help="the largest allowed |a_J| (default: 0.5)")
    command.add_argument("--column", help="the column that holds the limits, where several could")
    command.add_argument("--fixed", action="append", metavar="NAME=VALUE", help="a term that keeps its value")
    command.set_defaults(unit=None)  # a table may state its own
    _add_output(command, list(FORMS), "a bar chart")

    command = commands.add_parser("atlas", help="the bound on each named operator", **style)
    _add_search(command)
    command.add_argument("--sort", choices=list(ORDERS), default="catalogue")
    _add_output(command, list(FORMS), "the bounds by class")

    command = commands.add_parser("catalogue", help="list the named operators, or a code's parameters")
    _add_search(command)
    _add_names(command)
    return parser


def _add_search(command: argparse.ArgumentParser) -> None:
    command.add_argument("words", nargs="*", help="keep those that match every word")
    command.add_argument("--exchange", action="store_true", help="list the operators with three fields too")


def _add_terms(command: argparse.ArgumentParser, about: str, unitarity: bool = True) -> None:
    command.add_argument("terms", nargs="+", metavar="TERM", help=about)
    command.add_argument("--flavour", choices=FLAVOURS, help="the assumption for free flavour indices (or --flavor)")
    command.add_argument("--field", action="append", default=[], help='a field of your own, as in "S: real scalar"')
    command.add_argument("--unit", default="TeV", metavar="{TeV,GeV}", help="of the typed coefficients (default: TeV)")
    if unitarity:
        command.add_argument("--states", choices=STATES, default="pairs", help="the incoming states (default: pairs)")
        about = "count three-field terms, and g1, g2 and g3 beside them"
        command.add_argument("--exchange", action="store_true", help=about)
    _add_names(command)
    # argparse takes the first letters of a flag, but only while they fit no second one.
    spellings = ["--flavor", "--flavo", "--flav", "--fla", "--fl"]
    command.add_argument(*spellings, dest="flavour", choices=FLAVOURS, help=argparse.SUPPRESS)


def _add_names(command: argparse.ArgumentParser) -> None:
    about = f'the code whose parameters the terms are: {", ".join(CODES)}; couplings may follow, as in "SMEFiT, g3=1.1"'
    command.add_argument("--names", metavar="CODE", help=about)


def _add_energy(command: argparse.ArgumentParser, about: str) -> None:
    command.add_argument("--sqrt-s", metavar="ENERGY", help=f'{about}: a number of TeV, or as in "500 GeV"')
    command.add_argument("--s", dest="sqrt_s", help=argparse.SUPPRESS)


def _add_output(command: argparse.ArgumentParser, forms: list[str], picture: str = "") -> None:
    command.add_argument("--format", choices=forms, default="text")
    if picture:
        command.add_argument("--plot", type=Path, metavar="FILE", help=f"write {picture} to a .pdf, .svg or .png file")
