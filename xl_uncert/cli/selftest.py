"""The selftest command."""

from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from xl_uncert.templates.selftest import Outcome

commands = typer.Typer()

_STEM = "xl-uncert-selftest"


@commands.command()
def selftest(
    file: Annotated[
        Path | None,
        typer.Argument(dir_okay=False, help=f"The workbook to write: {_STEM}.xlsx by default."),
    ] = None,
) -> None:
    """Run the reference cases, and write a workbook that runs them in your spreadsheet."""
    from xl_uncert import atomic
    from xl_uncert.templates.selftest import outcomes, selftest_workbook
    from xl_uncert.templates.selftest.cases import selftest_cases

    # An earlier self-test may be a signed record.
    if file and file.exists():
        raise typer.BadParameter(f"{file} exists, and is never written over.")
    if file and file.suffix.lower() != ".xlsx":
        raise typer.BadParameter(f"{file} must end in .xlsx.")
    cases = selftest_cases()
    content = selftest_workbook(cases)
    found = outcomes(cases, content)
    for line in _report(found):
        typer.echo(line)
    file = file or _free_name()
    try:
        atomic.write(file, content, overwrite=False)
    except OSError as fault:
        typer.echo(f"{file} could not be written: {atomic.cause(fault)}.", err=True)
        raise typer.Exit(2) from None
    typer.echo(f"Wrote {file}. Open it in Excel or LibreOffice to test the add-in there.")
    raise typer.Exit(0 if all(outcome.passed for outcome in found) else 1)


def _free_name() -> Path:
    names = (Path(f"{_STEM}{f'-{number}' * (number > 1)}.xlsx") for number in count(1))
    return next(name for name in names if not name.exists())


def _report(found: list["Outcome"]) -> Iterator[str]:
    from xl_uncert._version import __version__
    from xl_uncert.templates.selftest.cases_sheet import as_written
    from xl_uncert.templates.selftest.cover import software, system

    yield f"xl-uncert {__version__}, {software()}, {system()}"
    for subject, group in groupby(found, lambda outcome: outcome.subject):
        own = list(group)
        failed = [outcome for outcome in own if not outcome.passed]
        verdict = "FAIL" if failed else "PASS"
        yield f"{verdict}  {subject:<22} {len(own) - len(failed)} of {len(own)}"
        for each in failed:
            yield (
                f"      Case {each.number}: {as_written(each.example)} gives {each.result}, "
                f"not {each.example.expect}"
            )
    if failures := sum(not outcome.passed for outcome in found):
        yield f"FAIL: {failures} of {len(found)} cases do not agree."
    else:
        yield f"PASS: all {len(found)} cases agree."
