"""The commands that make workbooks from templates."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

if TYPE_CHECKING:
    from xl_uncert.importing.options import Choice
    from xl_uncert.templates.creating import Created

commands = typer.Typer()

_PARTS = "If the data file holds several analytes or levels"
_READING = "If the data file is ambiguous"


def _option(panel: str, metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=panel)


@commands.command()
def new(
    template: Annotated[str, Argument(help="One of those that `xl-uncert templates` lists.")],
    file: Annotated[
        Path | None, Argument(help="The new workbook; TEMPLATE.xlsx by default.", readable=False)
    ] = None,
    data: Annotated[
        Path | None,
        Option(metavar="FILE", help="Your data: CSV, text, .xlsx, .xls or .ods.", readable=False),
    ] = None,
    assignments: Annotated[
        list[str] | None,
        Option("--set", metavar="FIELD=VALUE", help="Fill in a field, such as Operator=Kim."),
    ] = None,
    pdf: Annotated[bool, Option("--pdf", help="Also write a PDF. Needs LibreOffice.")] = False,
    where: Annotated[
        list[str] | None, _option(_PARTS, "COLUMN=VALUE", "Take only these rows. May be repeated.")
    ] = None,
    by: Annotated[
        list[str] | None, _option(_PARTS, "COLUMN", "A record for each value, and a summary.")
    ] = None,
    pool: Annotated[
        bool, Option("--pool", help="Take all rows together.", rich_help_panel=_PARTS)
    ] = False,
    columns: Annotated[
        str | None, _option(_READING, "A,B", "Columns, by heading or number.")
    ] = None,
    sheet: Annotated[str | None, _option(_READING, "NAME", "The sheet to read.")] = None,
    decimal: Annotated[str | None, _option(_READING, "MARK", "A comma or a point.")] = None,
    encoding: Annotated[str | None, _option(_READING, "NAME", "Such as cp1250.")] = None,
    skip: Annotated[list[str] | None, _option(_READING, "5,9-12", "Lines to leave out.")] = None,
    keep: Annotated[
        list[str] | None, _option(_READING, "5,9-12", "Lines that are data, however they look.")
    ] = None,
    across: Annotated[
        bool, Option("--across", help="Read each line as a column.", rich_help_panel=_READING)
    ] = False,
    dates: Annotated[str | None, _option(_READING, "ORDER", "dmy or mdy, for 01/02/2026.")] = None,
) -> None:
    """Make a calculated form from a template. It never overwrites a file.

    Exit status: 0 done, 1 the form needs an entry or lacks its PDF, 2 nothing was made.
    """
    from xl_uncert.cli import data_options
    from xl_uncert.importing.options import Options
    from xl_uncert.recalc.calculation.entries import read_assignments
    from xl_uncert.recalc.results import Status, UsageError
    from xl_uncert.templates.creating import OpenQuestionError, create
    from xl_uncert.xlsx.errors import FileError

    target = file.with_suffix(".xlsx") if file and not (file.suffix or file.is_dir()) else file
    try:
        options = Options(
            columns=columns.split(",") if columns else (),
            sheet=sheet,
            decimal=data_options.decimal_mark(decimal),
            encoding=encoding,
            where=data_options.conditions(where or ()),
            by=tuple(by or ()),
            pool=pool,
            skip=data_options.line_numbers(skip or (), "--skip"),
            keep=data_options.line_numbers(keep or (), "--keep"),
            across=across,
            dates=data_options.date_order(dates),
        )
        created = create(template, target, data, options, read_assignments(assignments or []), pdf)
    except (UsageError, FileError) as fault:
        print(fault, file=sys.stderr)
        if isinstance(fault, OpenQuestionError):
            # Path has dropped the ./ that kept a name with a leading dash from being an option.
            start = ["new", template, *([re.sub("^-", "./-", str(file))] if file else [])]
            fields = [word for each in assignments or () for word in ("--set", each)]
            _offer(fault.choices, [*start, "--data", str(data), *fields, *["--pdf"] * pdf])
        raise typer.Exit(Status.FAILED) from None
    _report(created, is_sample=data is None)
    raise typer.Exit(Status.OK if created.is_complete else Status.ATTENTION)


def _offer(choices: Sequence["Choice"], start: list[str]) -> None:
    from xl_uncert.cli.data_options import as_arguments
    from xl_uncert.cli.shell import command_lines

    for choice in choices:
        print(f"\nTo {choice.label}:", file=sys.stderr)
        for line in command_lines([*start, *as_arguments(choice.options)]):
            print(f"  {line}", file=sys.stderr)


def _report(created: "Created", is_sample: bool) -> None:
    for record in created.records:
        with_what = ", with sample data" if is_sample else ""
        print(*record.notes, f"Wrote {record.path}{with_what}.", record.verdict, sep="\n")
        if created.summary:
            print()
    if created.summary:
        print(f"Wrote {created.summary}, with a row for each record.")
    for path in created.pdfs:
        print(f"Wrote {path}.")
    if created.pdf_fault:
        print(created.pdf_fault, file=sys.stderr)


@commands.command()
def templates() -> None:
    """List the templates, and the columns that each takes from a data file."""
    from xl_uncert.templates.forms import TEMPLATES

    width = max(map(len, TEMPLATES)) + 2
    for template in TEMPLATES.values():
        print(f"{template.name:{width}}{template.summary}")
        print(f"{'':{width}}Columns: {template.layout.takes}")
    print("\nxl-uncert new TEMPLATE [FILE] [--data FILE] makes one.")
