"""The `pwexplore` command: from its arguments to a result."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from ..coefficients.catalogue.listing import catalogue
from ..coefficients.models.symbolic import holds_symbols
from ..plots.chart import FORMATS
from ..support.errors import InputError, quote
from ..support.progress import progress
from ..unitarity.results.atlas import atlas
from ..unitarity.results.bound.bounds import bounds
from ..unitarity.results.extents import extents
from ..unitarity.results.inequalities import inequalities
from ..unitarity.validity.table import validity
from .arguments import as_symbols, protect_values, typed_terms, with_values
from .limits import typed_limits
from .parser import make_parser
from .positivity import positivity_text
from .terminal import choose_encoding, write


def main(arguments: Sequence[str] | None = None) -> int:
    choose_encoding()
    parser = make_parser()
    options, rest = parser.parse_known_args(protect_values(sys.argv[1:] if arguments is None else arguments))
    # Terms may stand on both sides of a flag.
    if rest and (not hasattr(options, "terms") or any(each.startswith("-") for each in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if options.command and (
        options.port is not None or options.no_browser or options.theme != "light" or options.token
    ):
        parser.error(f"--port, --no-browser, --theme and --token are for the dashboard, not for {options.command}.")
    try:
        if options.command is None:
            from .serve import serve

            serve(options.port, not options.no_browser, options.theme, options.token)
        elif options.command == "catalogue":
            write(f"{catalogue(' '.join(options.words), names=options.names, exchange=options.exchange)}\n")
        else:
            with progress() if sys.stderr.isatty() else nullcontext():
                result, text = _compute(options, [*getattr(options, "terms", []), *rest])
            if getattr(options, "plot", None):
                _save_plot(result, options.plot)
            write(text)
    except InputError as error:
        print(f"pwexplore: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _compute(options: argparse.Namespace, words: list[str]) -> tuple[Any, str]:
    """The result, and its text."""
    result: Any
    if options.command == "atlas":
        result = atlas(" ".join(options.words), sort=options.sort, exchange=options.exchange)
        return result, result.export(options.format)
    shared = {"flavour": options.flavour, "unit": options.unit, "names": options.names}
    if options.command == "positivity":
        return None, positivity_text(typed_terms(words, options.field), options.field, options.format, shared)
    shared |= {"states": options.states, "exchange": options.exchange}
    if options.command == "validity":
        limits = typed_limits(words, options.field, options.names)
        fixed = options.fixed and with_values(typed_terms(options.fixed, options.field), options.field, options.names)
        result = validity(limits, a_max=options.a_max, column=options.column, fixed=fixed, **shared)
        return result, result.export(options.format)
    terms = typed_terms(words, options.field)
    if options.command == "bounds":
        result = bounds(with_values(terms, options.field, options.names), **shared)
        return result, result.export(options.format, sqrt_s=options.sqrt_s)
    model = as_symbols(terms, options.field, options.names)
    if options.command == "inequalities":
        result = inequalities(model, **shared)
    elif all(each.value is not None and not holds_symbols(each.value) for each in terms):
        raise InputError(
            "Numbers are held fixed, so nothing floats. Give some terms no value, or a symbol, as in FS0=a."
        )
    else:
        result = extents(model, options.sqrt_s, positivity=options.positivity, **shared)
    return result, result.export(options.format)


def _save_plot(result: Any, path: Path) -> None:
    from ..plots.figures import figure_file

    form = path.suffix.lower().lstrip(".")
    if form not in FORMATS:
        raise InputError(f"The plot's file must end in .pdf, .svg or .png, unlike {quote(path)}.")
    try:
        path.write_bytes(figure_file(result, form))
    except OSError as error:
        raise InputError(f"Cannot write {quote(path, 200)}: {error.strerror}.") from None
