"""The one list of actions, from which the ribbon and the menu are generated."""

from typing import NamedTuple

TITLE = "xl-uncert"


class Action(NamedTuple):
    """`name` is one word of small letters. `icon` is the name of one of Office's own pictures."""

    name: str
    label: str
    group: str
    tip: str
    icon: str


ACTIONS = (
    Action(
        "budget",
        "Budget for this cell",
        "This cell",
        "Add a sheet with the uncertainty budget of the selected result.",
        "ChartTypeBarInsertGallery",
    ),
    Action(
        "why",
        "Why this error",
        "This cell",
        "Explain the error that the selected cell shows.",
        "ErrorChecking",
    ),
    Action(
        "template",
        "New record from a template",
        "Records",
        "Make a form with sample data, for you to replace with your own.",
        "FileNew",
    ),
    Action(
        "data",
        "New record from a data file",
        "Records",
        "Make a form, and fill it from a CSV, text or spreadsheet file.",
        "ImportTextFile",
    ),
    Action(
        "copy",
        "Copy for a customer",
        "Records",
        "Save a copy of this workbook that needs no add-in: our formulas become their values.",
        "FileSaveAs",
    ),
    Action(
        "check",
        "Check a folder",
        "Records",
        "Recalculate every workbook in a folder and report what differs. No workbook is changed.",
        "FileOpen",
    ),
    Action(
        "selftest",
        "Self-test",
        "Help",
        "Run the reference cases, and open a workbook that runs them in this spreadsheet.",
        "AcceptInvitation",
    ),
    Action("manual", "Manual", "Help", "Open the manual in your browser.", "Help"),
)
