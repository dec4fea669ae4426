"""The budget command."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

if TYPE_CHECKING:
    from xl_uncert.formulas.syntax.addresses import Cell
    from xl_uncert.formulas.values import Rows

commands = typer.Typer()

_SHOWN = ("Name", "Note", "Value", "Unit", "Standard uncertainty", "Sensitivity")


@commands.command()
def budget(
    file: Annotated[Path, Argument(metavar="FILE", help="The workbook.", readable=False)],
    result: Annotated[
        str, Option(metavar="REF", help="The cell that calculates the result, such as Sheet1!B9.")
    ],
    out: Annotated[
        Path | None, Option(metavar="NEW", help="The copy; NAME.budget.xlsx by default.")
    ] = None,
    stop_at: Annotated[
        list[str] | None,
        Option(metavar="REF", help="Take this cell as an input, and not what is behind it."),
    ] = None,
    exact: Annotated[
        list[str] | None, Option(metavar="REF", help="Give the numbers in this range no row.")
    ] = None,
) -> None:
    """Copy a workbook, with a new sheet for the uncertainty budget of one result.

    The sheet lists the typed numbers that the result depends on, for you to give their
    uncertainties. No file is overwritten.

    Exit status: 0 the copy was written, 2 it was not.
    """
    from xl_uncert.budget_sheet import NoBudgetError
    from xl_uncert.formulas.engine import EngineError
    from xl_uncert.recalc.budget_copy import suffix_of_copy, write_budget
    from xl_uncert.xlsx.errors import FileError

    target = out or file.parent / f"{file.stem}.budget{suffix_of_copy(file)}"
    try:
        copy = write_budget(file, target, result, stop_at or (), exact or ())
    except (FileError, NoBudgetError, EngineError) as fault:
        print(f"No budget was made from {file}: {fault}", file=sys.stderr)
        if isinstance(fault, NoBudgetError) and fault.stop_at is not None:
            print(_how_to_stop(fault.stop_at), file=sys.stderr)
        raise typer.Exit(2) from None
    print(f"Wrote {target}, with the budget of {copy.plan.result} on the sheet {copy.sheet}.")
    print(*_table(copy.table), *copy.notes, copy.statement, sep="\n")


def _how_to_stop(cells: Sequence["Cell"]) -> str:
    # A shell would take the quotes off a sheet's name, and REF does not need them.
    options = " ".join(f'--stop-at "{cell.sheet}!{cell.a1}"' for cell in cells)
    return (
        "To stop at a cell on the way, such as a slope or a total, name it with --stop-at REF: it "
        "then is one input, whose uncertainty you give. --exact REF leaves out a range of numbers."
    ) + (f"\nThis leaves few enough: {options}" if cells else "")


def _table(rows: "Rows") -> Iterator[str]:
    columns = [rows[0].index(heading) for heading in _SHOWN]
    texts = [
        [f"{cell:.7g}" if type(cell) is float else str(cell or "") for cell in cells]
        for cells in ([row[column] for column in columns] for row in rows)
    ]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for line in texts:
        yield "  " + "  ".join(map(str.ljust, line, widths)).rstrip()
