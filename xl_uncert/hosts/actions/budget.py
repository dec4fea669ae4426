"""The action "Budget for this cell": a new sheet in the open workbook."""

import re
from collections.abc import Callable, Generator, Sequence

from xl_uncert.budget_sheet import NoBudgetError, describe_sheet, plan_budget
from xl_uncert.formulas.syntax.addresses import Cell, parse_area
from xl_uncert.formulas.syntax.references import spelled_sheet
from xl_uncert.formulas.workbook import WorkbookReader
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.sheet_orders import add_sheet
from xl_uncert.hosts.actions.steps import Step, Steps

_OBSTACLES = {
    "protected": "The structure of this workbook is protected, so no sheet can be added. "
    "Unprotect the workbook, or work in a copy.",
    "read-only": "This workbook is open for reading only, so no sheet can be added. "
    "Save a copy, and work in that.",
}
_STOPPING = (
    "The search for inputs can stop at cells on the way, such as a slope or a total. Each is then "
    "one input, whose uncertainty you give."
)
_TYPED_CELL = re.compile(
    r"\s*\$?(?:(?:'(?P<quoted>(?:[^']|'')+)'|(?P<sheet>[^;,]+))[!.])?"
    r"(?P<place>\$?[A-Z]{1,3}\$?\d+)\s*(?:[;,]\s*|$)",
    re.I,
)


def add_budget(
    click: Click, workbook: Callable[[], WorkbookReader], notation: Callable[[str], str]
) -> Steps:
    if (result := click.cell) is None:
        yield steps.warn("Select the cell that calculates your result, and choose this again.")
        return
    if click.obstacle:
        yield steps.warn(_OBSTACLES[click.obstacle])
        return
    yield steps.CALCULATE
    stop_at: Sequence[Cell] = ()
    while True:
        yield steps.progress(f"Finding the inputs of {result}", 0.1)
        try:
            plan = plan_budget(workbook(), result, stop_at)
            break
        except NoBudgetError as refusal:
            stop_at = yield from _cells_to_stop_at(refusal, stop_at, result, workbook)
        if not stop_at:
            return
    yield steps.progress(f"Writing the budget of {result}", 0.5)
    reader = workbook()
    sheet = describe_sheet(plan, reader.sheet_names())
    taken = {name for name in sheet.names if reader.definition(name, result) is not None}
    if refused := (yield add_sheet(sheet, taken, notation)):
        parts = ", ".join(dict.fromkeys(refused.strip(";").split(";")))
        yield steps.warn(f"The budget is there, but {click.program} refused its {parts}.")


def _cells_to_stop_at(
    refusal: NoBudgetError,
    tried: Sequence[Cell],
    result: Cell,
    workbook: Callable[[], WorkbookReader],
) -> Generator[Step, str, list[Cell]]:
    """There are none where stopping cannot help, or the user gives up."""
    problem = f"No budget was made. {refusal}"
    if refusal.stop_at is None and not tried:
        yield steps.warn(problem)
        return []
    typed = "; ".join(map(str, [*tried, *(refusal.stop_at or ())]))
    how = "These leave few enough:" if refusal.stop_at else "Type them, as in B7; Data!C3"
    while typed := (yield steps.ask(f"{problem}\n\n{_STOPPING} {how}", typed)).strip():
        if cells := _typed_cells(typed, result.sheet, workbook().sheet_names()):
            return cells
        problem, how = (
            f'"{typed}" does not name cells of this workbook.',
            "Type them as B7; Data!C3",
        )
    return []


def _typed_cells(text: str, own_sheet: str, sheets: Sequence[str]) -> list[Cell]:
    """In Excel's notation or in Calc's. There are none if any part cannot be read."""
    cells, start = [], 0
    while start < len(text):
        if not (found := _TYPED_CELL.match(text, start)):
            return []
        written = (found["quoted"] or "").replace("''", "'") or found["sheet"] or own_sheet
        sheet = spelled_sheet(written, sheets)
        if not (area := sheet and parse_area(sheet, found["place"].upper())):
            return []
        cells.append(area.first)
        start = found.end()
    return cells
