"""The self-test's first page, which a lab signs and files."""

import platform
from importlib.metadata import version
from itertools import groupby

from openpyxl import Workbook

from xl_uncert._version import __version__
from xl_uncert.functions.registry import all_functions
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page
from xl_uncert.templates.selftest.cases_sheet import ADD_IN_VERSION, Cases, afresh, count_passed

COVER = "Self-test"
VERDICT, CLOCK = "A4", "B7"

_SCOPE = (
    "Each case is a formula whose result is known from another program, from a calculation by hand "
    "or from the manual's rules. The sheet Cases names those sources, and the sources of the data. "
    "The cases call every function and ask for every item of every report. They show that the "
    "add-in calculates correctly in this spreadsheet on this computer. They do not show that a "
    "method suits your measurement, or that your own workbooks use it correctly."
)


def software() -> str:
    """What the results depend on, besides xl-uncert and the spreadsheet."""
    return f"Python {platform.python_version()}, numpy {version('numpy')}, scipy {version('scipy')}"


def system() -> str:
    return f"{platform.system()} {platform.release()}, {platform.machine()}"


def write_cover(book: Workbook, cases: Cases) -> None:
    page = Page(book, COVER, (36, 12, 12, 12, 12, 12))
    page.put("A1:F1", "Self-test of xl-uncert", styles.TITLE)
    page.put(
        "A2:F2",
        "The spreadsheet calculates every case each time that it opens this file. If the result "
        "below is empty, choose Enable Editing. Fill in the yellow cells, then print this page.",
        styles.REMARK,
    )
    _write_verdict(page, len(cases))
    for row, points in ((1, 32), (2, 32), (4, 36)):
        page.set_height(row, points)
    _write_versions(page)
    row = _write_scope(page, cases, 16)
    page.put(f"A{row}:F{row}", "Signatures", styles.SECTION)
    for column, heading in (("B{0}:C{0}", "Name"), ("D{0}", "Date"), ("E{0}:F{0}", "Signature")):
        page.put(column.format(row + 1), heading, styles.UNIT)
        for below, label in enumerate(("Tested by", "Reviewed by"), row + 2):
            page.put(f"A{below}", label, styles.LABEL)
            page.put(column.format(below), None, styles.FIELD)
            page.set_height(below, 32)


def _write_verdict(page: Page, count: int) -> None:
    passed = count_passed(1, count)
    page.put(
        "A4:F4",
        f'=IF(NOT(ISTEXT({ADD_IN_VERSION})),"FAIL: the add-in is not installed, or does not start. '
        f'Run xl-uncert doctor.",IF({passed}={count},"PASS: all {count} cases agree.",'
        f'"FAIL: "&({count}-{passed})&" of {count} cases do not agree."))',
        styles.VERDICT,
    )
    page.tint("A4:F4", 'LEFT($A$4,4)="PASS"', styles.PALE_GREEN)
    page.tint("A4:F4", 'LEFT($A$4,4)="FAIL"', styles.PALE_RED)


def _write_versions(page: Page) -> None:
    page.put("A6:F6", "What was tested", styles.SECTION)
    labels = (
        "Calculated on",
        "Version of the add-in",
        "Version that wrote this file",
        "   with",
        "   on the system",
        "Computer",
        "Spreadsheet and its version",
        "Record number",
    )
    page.put_column("A7", labels, styles.LABEL)
    page.put("B7:F7", "=NOW()", styles.LABEL, "yyyy-mm-dd hh:mm")
    page.put("B8:F8", afresh("UNCERT_VERSION()"), styles.LABEL)
    page.define(ADD_IN_VERSION, "B8")
    for row, text in enumerate((__version__, software(), system()), 9):
        page.enter(f"B{row}:F{row}", text, styles.LABEL)
    for row, entry in enumerate((platform.node(), None, None), 12):
        page.enter(f"B{row}:F{row}", entry, styles.TEXT_ENTRY)


def _write_scope(page: Page, cases: Cases, row: int) -> int:
    """A row for each family of functions. Returns the next free row."""
    functions = all_functions()
    page.put(f"A{row}:F{row}", "Scope and result", styles.SECTION)
    page.put(f"A{row + 1}:F{row + 1}", _SCOPE, styles.REMARK)
    page.set_height(row + 1, 72)
    page.put(f"A{row + 2}", "Subject", styles.TEXT_HEADING)
    page.put_row(f"B{row + 2}", ("Functions", "Items", "Cases", "Passed", "Result"), styles.HEADING)
    row, top, first = row + 3, row + 3, 1

    def family(subject: str) -> str:
        return functions[subject].family.value if subject in functions else subject

    for title, group in groupby((subject for subject, _ in cases), family):
        subjects = list(group)
        tested = [functions[name] for name in set(subjects) if name in functions]
        items = sum(len(function.report.meanings) for function in tested if function.report)
        passed = "=" + count_passed(first, first + len(subjects) - 1)
        _write_counts(page, row, title, [len(tested), items, len(subjects), passed])
        row, first = row + 1, first + len(subjects)
    _write_counts(page, row, "All", [f"=SUM({column}{top}:{column}{row - 1})" for column in "BCDE"])
    page.tint(f"F{top}:F{row}", f'F{top}="PASS"', styles.PALE_GREEN)
    page.tint(f"F{top}:F{row}", f'F{top}="FAIL"', styles.PALE_RED)
    return row + 2


def _write_counts(page: Page, row: int, title: str, counts: list[int | str]) -> None:
    page.put(f"A{row}", title, styles.LABEL)
    page.put_row(f"B{row}", [*counts, f'=IF(E{row}=D{row},"PASS","FAIL")'], styles.RESULT, "0;;–")
