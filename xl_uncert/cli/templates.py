"""The commands that make workbooks from templates."""

import sys
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

if TYPE_CHECKING:
    from xl_uncert.templates.forms.template import Template

commands = typer.Typer()

_READING = "If the data file is ambiguous"


@commands.command()
def new(
    template: Annotated[str, Argument(help="One of those that `xl-uncert templates` lists.")],
    file: Annotated[
        Path | None, Argument(help="The new workbook; TEMPLATE.xlsx by default.", readable=False)
    ] = None,
    data: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="CSV, TSV, text or .xlsx, for the sample data.", readable=False
        ),
    ] = None,
    assignments: Annotated[
        list[str] | None,
        Option("--set", metavar="FIELD=VALUE", help="Fill in a field, such as Operator=Kim."),
    ] = None,
    columns: Annotated[
        str | None,
        Option(metavar="A,B", help="Columns, by heading or number.", rich_help_panel=_READING),
    ] = None,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet to read.", rich_help_panel=_READING)
    ] = None,
    decimal: Annotated[
        str | None, Option(metavar="MARK", help="A comma or a point.", rich_help_panel=_READING)
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="Such as cp1250.", rich_help_panel=_READING)
    ] = None,
) -> None:
    """Make a calculated form from a template. It never overwrites a file.

    Exit status: 0 done, 1 the form was made but needs an entry, 2 nothing was made.
    """
    from xl_uncert.importing.table import Options
    from xl_uncert.recalc.calculation.entries import read_assignments
    from xl_uncert.recalc.results import Status, UsageError
    from xl_uncert.templates.creating import create
    from xl_uncert.xlsx.errors import FileError

    try:
        chosen = _find(template)
        mark = {"comma": ",", "point": "."}.get(decimal or "", decimal)
        if mark not in (None, ",", "."):
            raise UsageError("--decimal must be comma or point.")
        options = Options(columns.split(",") if columns else (), sheet, mark, encoding)
        if data is None and options != Options():
            raise UsageError("--columns, --sheet, --decimal and --encoding need --data.")
        target = file or Path(chosen.name)
        target = target if target.suffix or target.is_dir() else target.with_suffix(".xlsx")
        created = create(chosen, target, data, options, read_assignments(assignments or []))
    except (UsageError, FileError) as fault:
        print(fault, file=sys.stderr)
        raise typer.Exit(Status.FAILED) from None
    with_what = "" if data else ", with sample data"
    print(*created.notes, f"Wrote {target}{with_what}.", created.verdict.strip(), sep="\n")
    raise typer.Exit(Status.OK if created.is_complete else Status.ATTENTION)


@commands.command()
def templates() -> None:
    """List the templates, and the columns that each takes from a data file."""
    from xl_uncert.templates.forms import TEMPLATES

    width = max(map(len, TEMPLATES)) + 2
    for template in TEMPLATES.values():
        print(f"{template.name:{width}}{template.summary}")
        print(f"{'':{width}}Columns: {template.layout.takes}")
    print("\nxl-uncert new TEMPLATE [FILE] [--data FILE] makes one.")


def _find(name: str) -> "Template":
    from xl_uncert.recalc.results import UsageError
    from xl_uncert.templates.forms import TEMPLATES

    key = name.strip().lower().replace("_", "-")
    if key in TEMPLATES:
        return TEMPLATES[key]
    close = get_close_matches(key, TEMPLATES, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"There are: {', '.join(TEMPLATES)}."
    raise UsageError(f"There is no template {name}. {hint}")
