"""The xl-uncert command. Each command imports what is heavy only when it runs."""

import os
import sys
from contextlib import suppress
from typing import Annotated

import typer

from xl_uncert._version import __version__
from xl_uncert.cli import budget, functions, hosts, menu, recalc, selftest, templates
from xl_uncert.cli.failures import explained, heed_memory_limit
from xl_uncert.cli.terminal import prepare_streams

app = typer.Typer(
    help="Calibration, uncertainty and method validation as spreadsheet formulas.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
for _module in (recalc, budget, templates, hosts, selftest, functions, menu):
    app.add_typer(_module.commands)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"xl-uncert {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    heed_memory_limit()


def main() -> None:
    prepare_streams()
    try:
        _run()
    except Exception as fault:
        if (sentence := explained(fault)) is None:
            raise
        with suppress(OSError):
            print(sentence, file=sys.stderr, flush=True)
        # Python would try once more to write what the disk refused, and change the exit status.
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        sys.exit(2)


def _run() -> None:
    try:
        # On Windows typer would take the name a[1].xlsx for a pattern, and so for a1.xlsx.
        app(prog_name="xl-uncert", windows_expand_args=False)
    finally:
        if sys.stdout is not None:
            with suppress(BrokenPipeError):
                sys.stdout.flush()
