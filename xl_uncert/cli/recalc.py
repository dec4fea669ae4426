"""The recalc command."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from xl_uncert.cli.terminal import with_progress

if TYPE_CHECKING:
    from xl_uncert.recalc import BatchRun, Options

commands = typer.Typer()
# As in a shell, the exit status after a signal is this plus its number: 130 for Ctrl+C.
_KILLED_BY = 128


@commands.command()
def recalc(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", help="Workbooks, folders or *.xlsx.", readable=False),
    ],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the copies into this folder.")
    ] = None,
    in_place: Annotated[bool, Option("--in-place", help="Replace the files themselves.")] = False,
    check: Annotated[
        bool, Option("--check", help="Write nothing; list saved values that differ.")
    ] = False,
    assignments: Annotated[
        list[str] | None,
        Option("--set", metavar="REF=VALUE", help="Change a cell or a name in every file."),
    ] = None,
    get: Annotated[
        list[str] | None, Option(metavar="REF", help="Collect a cell, a range or a name.")
    ] = None,
    freeze: Annotated[
        bool, Option("--freeze", help="Replace our formulas by their values.")
    ] = False,
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Write a .json, .csv or .xlsx report.")
    ] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Files at a time; one a core by default.")
    ] = None,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="Give up on a file after this long.")
    ] = 600,
) -> None:
    """Recalculate saved workbooks, without Excel.

    With no mode it writes NAME.recalculated.xlsx beside each original. An .ods or .xls file
    needs LibreOffice, and its copy is an .xlsx.

    Exit status: 0 all well, 1 something needs attention, 2 wrong usage or an unreadable file.
    """
    from xl_uncert.recalc import BatchRun, Options, Status, UsageError
    from xl_uncert.recalc.calculation.entries import read_assignments

    try:
        options = Options(
            out=out,
            in_place=in_place,
            check=check,
            settings=read_assignments(assignments or []),
            get=tuple(dict.fromkeys(get or ())),
            freeze=freeze,
            report=report,
            jobs=jobs,
            timeout=timeout,
        )
        status = _run(BatchRun(paths, options), options)
    except UsageError as fault:
        print(fault, file=sys.stderr)
        raise typer.Exit(Status.FAILED) from None
    raise typer.Exit(status)


def _run(run: "BatchRun", options: "Options") -> int:
    """Prints the results as they come, and accounts for every file however the run ends."""
    from xl_uncert.cli.summary import Summary
    from xl_uncert.recalc import UsageError
    from xl_uncert.recalc.batch.run import stopped_by_signals

    summary = Summary(options)
    with stopped_by_signals(run, "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") as received:
        try:
            for result in with_progress(run, "Recalculating"):
                print(*summary.add(result), sep="", end="", flush=True)
        except UsageError:
            # What is left of a half-written .xlsx report fails again as Python clears it away.
            sys.unraisablehook = lambda _: None
            print(*summary.closing_lines(has_report=False), sep="", end="", flush=True)
            raise
        print(*summary.closing_lines(bool(options.report)), sep="", end="", flush=True)
    return _KILLED_BY + received[0] if received else int(summary.status)
