"""The actions "Why this error" and "Manual"."""

from collections.abc import Callable

from xl_uncert.formulas.values import ErrorValue, Result
from xl_uncert.formulas.workbook import Range, WorkbookReader
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import Step
from xl_uncert.hosts.installation import manual


def explain_error(click: Click, workbook: WorkbookReader, why: Callable[[Range], Result]) -> Step:
    if (cell := click.cell) is None:
        return steps.warn("Select the cell that shows the error, and choose this again.")
    rows = workbook.values(cell.area)
    if not rows or not isinstance(error := rows[0][0], ErrorValue):
        return steps.say(f"{cell} shows no error. Select a cell that does, and choose this again.")
    cause = why(Range(rows, cell.area, workbook))
    if isinstance(cause, ErrorValue):
        cause = f"The cause could not be found. {cause.cause}".strip()
    return steps.say(f"{cell} shows an error.\n\n{cause or error.code}")


def open_manual() -> Step:
    if page := manual():
        return steps.open_page(page)
    return steps.warn(
        "This installation has no manual. Run the installer of xl-uncert again, which adds it."
    )
