"""The `pwexplore` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import __version__
from .coefficients.catalogue import catalogue, is_name, operator
from .coefficients.flavour import FLAVOURS
from .coefficients.names import THREE_FIELD
from .coefficients.wcxf import read_wcxf
from .kernel.spinors.notation import number
from .support.errors import InputError, quote
from .support.sheet import FORMS
from .unitarity.bounds import bounds

_EXAMPLES = """examples:
  pwexplore bounds LeHD_11
  pwexplore bounds phiBox=0.3 phie_12=1+2i --sqrt-s 2
  pwexplore bounds "(Hbar[i] H[i])^3 = 2" --format latex
  pwexplore bounds "S^5" --field "S: real scalar"
  pwexplore bounds fit.yaml --plot bounds.pdf"""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pwexplore", description="Partial-wave unitarity bounds. With no command, it opens the dashboard."
    )
    parser.add_argument("--version", action="version", version=f"pwexplore {__version__}")
    parser.add_argument("--port", type=int, help="the dashboard's port (default: 8866, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="serve the dashboard without opening it")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    commands = parser.add_subparsers(dest="command")

    command = commands.add_parser(
        "bounds", help="print the bounds on operators", epilog=_EXAMPLES, formatter_class=argparse.RawTextHelpFormatter
    )
    command.add_argument(
        "terms", nargs="+", metavar="TERM", help="NAME, operator text or a WCxf file; add =VALUE, in TeV^(4-d)"
    )
    command.add_argument("--flavour", choices=FLAVOURS, help="the assumption for free flavour indices")
    command.add_argument("--field", action="append", default=[], help='a field of your own, as in "S: real scalar"')
    command.add_argument("--sqrt-s", type=float, metavar="TEV", help="also give the strength and Lambda at this energy")
    command.add_argument("--format", choices=list(FORMS), default="text")
    command.add_argument(
        "--plot", type=Path, metavar="FILE", help="write Lambda against s to a .pdf, .svg or .png file"
    )

    command = commands.add_parser("catalogue", help="list the named operators")
    command.add_argument("words", nargs="*", help="keep those that match every word")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        if options.command == "bounds":
            _bounds(options)
        elif options.command == "catalogue":
            _write(f"{catalogue(' '.join(options.words))}\n")
        else:
            from .serve import serve

            if options.port is not None and not 0 < options.port < 65536:
                raise InputError("The port must be from 1 to 65535.")
            serve(options.port, not options.no_browser, options.theme)
    except InputError as error:
        print(f"pwexplore: {error}", file=sys.stderr)
        return 2
    return 0


def _bounds(options: argparse.Namespace) -> None:
    coefficients: dict[Any, Any] = {}
    items: list[str] = []
    for item in options.terms:
        if items and "=" not in items[-1] and re.fullmatch(r"[-+]?[0-9.][-+0-9.,/*^eij]*", item):
            items[-1] += "=" + item  # `phiBox 0.3` is `phiBox=0.3`
        else:
            items.append(item)
    for item in items:
        for key, value in _term(item, options.field).items():
            coefficients[key] = coefficients.get(key, 0) + number(value)
    result = bounds(coefficients, flavour=options.flavour)
    text = result.export(options.format, sqrt_s=options.sqrt_s)
    if options.plot:
        from .plots import plot
        from .plots.style import FORMATS, to_bytes

        form = options.plot.suffix.lower().lstrip(".")
        if form not in FORMATS:
            raise InputError(f"The plot's file must end in .pdf, .svg or .png, unlike {quote(options.plot)}.")
        try:
            options.plot.write_bytes(to_bytes(plot(result), form))
        except OSError as error:
            raise InputError(f"Cannot write {quote(options.plot, 200)}: {error.strerror}.") from None
    _write(text)


def _term(item: str, fields: list[str]) -> dict[Any, Any]:
    named = is_name(item) and item.partition("_")[0] in [*catalogue(), *THREE_FIELD]
    if not named and (item.lower().endswith((".json", ".yaml", ".yml", ".wcxf")) or os.path.exists(item)):
        return read_wcxf(item)
    text, mark, value = item.partition("=")
    return {text.strip() if is_name(text) else operator(text, fields): value if mark else 1}


def _write(text: str) -> None:
    """Print, whatever the terminal's encoding, and stop quietly when a pipe closes."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "replace").decode(encoding), end="", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
