"""The self-test workbook, which holds no results until a spreadsheet has calculated it."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.properties import CalcProperties

from xl_uncert._version import __version__
from xl_uncert.formulas import values
from xl_uncert.formulas.syntax.addresses import Area, column_letters
from xl_uncert.formulas.values import ErrorValue, Value
from xl_uncert.functions.examples import Example
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.document import new_workbook
from xl_uncert.templates.layout.page import Page
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package

Cases = Sequence[tuple[str, Example]]

SHEET = "Self-test"
FIRST_ROW = 10
_HEADINGS = (
    "No.",
    "Formula",
    "Expected",
    "Result",
    "Tolerance",
    "Verdict",
    "Source of the expected value",
)
_WIDTHS = (5, 50, 21, 21, 10, 9, 52)
_RESULT_COLUMN, _VERDICT_COLUMN = 4, 6
_VERSION = "$C$6"
# Beside the columns A to H, which an example's own cells may use.
_BESIDE_CELLS = "J1"
# In the order of ERROR.TYPE.
_ERRORS = (values.NULL, values.DIV0, values.VALUE, values.REF, values.NAME, values.NUM, values.NA)
_PLACEHOLDER = re.compile(r"\{([a-z_]\w*)\}")

_WORDS = replace(styles.LABEL, name="Case text", size=9, wrap=True, shrink=False)
_FIGURE = replace(_WORDS, name="Case value", align="right")
_MARK = replace(_WORDS, name="Case verdict", align="center", bold=True)
_LINE_POINTS = 12.5


@dataclass(frozen=True)
class Outcome:
    number: int
    subject: str
    example: Example
    result: Value
    passed: bool


def selftest_workbook(cases: Cases) -> bytes:
    book = new_workbook("Self-test of xl-uncert")
    book.calculation = CalcProperties(fullCalcOnLoad=True)
    page, data = Page(book, SHEET, _WIDTHS), _Data(book)
    last = FIRST_ROW + len(cases) - 1
    _write_head(page, f"$F${FIRST_ROW}:$F${last}")
    for number, (_, example) in enumerate(cases, 1):
        _write_case(page, number, example, _result_formula(book, data, number, example))
    page.tint(f"F{FIRST_ROW}:F{last}", f'F{FIRST_ROW}="PASS"', styles.PALE_GREEN)
    page.tint(f"F{FIRST_ROW}:F{last}", f'F{FIRST_ROW}="FAIL"', styles.PALE_RED)
    page.sheet.page_setup.orientation = "landscape"
    page.sheet.print_title_rows = f"{FIRST_ROW - 1}:{FIRST_ROW - 1}"
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def outcomes(cases: Cases, content: bytes) -> list[Outcome]:
    """What the workbook shows when `recalc` calculates it."""
    shown = Book(Package(calculate(content).content)).sheets[SHEET].values
    return [
        Outcome(
            row - FIRST_ROW + 1,
            subject,
            example,
            shown.get((row, _RESULT_COLUMN)),
            shown.get((row, _VERDICT_COLUMN)) == "PASS",
        )
        for row, (subject, example) in enumerate(cases, FIRST_ROW)
    ]


def as_written(example: Example) -> str:
    """The formula with the names of its data in place of their addresses."""
    return _PLACEHOLDER.sub(r"\1", example.formula)


def _afresh(formula: str) -> str:
    """NOW makes every spreadsheet calculate the cell on opening, even once results are saved."""
    return f"=IF(NOW()>0,{formula})"


def _write_head(page: Page, verdicts: str) -> None:
    passed, count = f'COUNTIF({verdicts},"PASS")', f"ROWS({verdicts})"
    page.put("A1:G1", "Self-test of xl-uncert", styles.TITLE)
    page.put(
        "A2:G2",
        "The spreadsheet calculates every case each time that it opens this file. If the verdict "
        "below is empty, choose Enable Editing.",
        styles.REMARK,
    )
    page.put(
        "A4:G4",
        f'=IF(NOT(ISTEXT({_VERSION})),"FAIL: the add-in is not installed, or does not start. '
        f'Run xl-uncert doctor.",IF({passed}={count},"PASS: all "&{count}&" cases agree.",'
        f'"FAIL: "&({count}-{passed})&" of "&{count}&" cases do not agree."))',
        styles.VERDICT,
    )
    page.tint("A4:G4", 'LEFT($A$4,4)="PASS"', styles.PALE_GREEN)
    page.tint("A4:G4", 'LEFT($A$4,4)="FAIL"', styles.PALE_RED)
    for row, label, content, shown in (
        (5, "Version that wrote this file", __version__, ""),
        (6, "Version of the add-in", _afresh("UNCERT_VERSION()"), ""),
        (7, "Calculated on", "=NOW()", "yyyy-mm-dd hh:mm"),
    ):
        page.put(f"A{row}:B{row}", label, styles.LABEL)
        page.put(f"C{row}", content, styles.RESULT, shown)
    for row, label in enumerate(("Computer", "Spreadsheet", "Checked by"), 5):
        page.put(f"E{row}:F{row}", label, styles.LABEL)
        page.put(f"G{row}", None, styles.FIELD)
    for column, heading in zip("ABCDEFG", _HEADINGS, strict=True):
        style = styles.TEXT_HEADING if column in "BG" else styles.HEADING
        page.put(f"{column}{FIRST_ROW - 1}", heading, style)
    for row, points in ((1, 32), (4, 28), (FIRST_ROW - 1, 20)):
        page.set_height(row, points)


def _write_case(page: Page, number: int, example: Example, formula: str) -> None:
    row, expect = FIRST_ROW + number - 1, example.expect
    agrees = _agreement(expect, row)
    page.put(f"A{row}", number, _FIGURE)
    page.enter(f"B{row}", as_written(example), _WORDS)
    _enter(page, f"C{row}", str(expect) if isinstance(expect, ErrorValue) else expect, _FIGURE)
    page.put(f"D{row}", formula, _FIGURE)
    page.put(f"E{row}", example.tolerance if _is_number(expect) else "exact", _FIGURE, "0E+00")
    # An add-in that does not start gives #VALUE!, which some cases expect.
    page.put(
        f"F{row}", f'=IF(AND(ISTEXT({_VERSION}),IFERROR({agrees},FALSE)),"PASS","FAIL")', _MARK
    )
    page.enter(f"G{row}", example.source, _WORDS)
    texts = ((as_written(example), 1), (str(expect), 2), (example.source, 6))
    lines = max(math.ceil(len(text) / _WIDTHS[column]) for text, column in texts)
    page.set_height(row, 3 + _LINE_POINTS * max(lines, 1))


def _is_number(value: Value) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _agreement(expect: Value, row: int) -> str:
    expected, result = f"C{row}", f"D{row}"
    if isinstance(expect, ErrorValue):
        return f"ERROR.TYPE({result})={_ERRORS.index(expect.code) + 1}"
    if isinstance(expect, bool):
        return f"{result}={expected}"
    if _is_number(expect):
        allowed = f"E{row}*IF({expected}=0,1,ABS({expected}))"
        return f"AND(ISNUMBER({result}),ABS({result}-{expected})<={allowed})"
    return f"EXACT({result},{expected})"


def _enter(page: Page, address: str, value: Value, style: styles.Style) -> None:
    if isinstance(value, bool | ErrorValue):
        page.put(address, value if isinstance(value, bool) else value.code, style)
    else:
        page.enter(address, value, style)


class _Data:
    """A sheet with each case's ranges side by side, one case below the other."""

    def __init__(self, book: Workbook) -> None:
        self._page = Page(book, "Data", [12] * 12)
        self._row = 1

    def place(self, number: int, example: Example) -> dict[str, str]:
        """The reference for each name in the formula."""
        names = dict.fromkeys(_PLACEHOLDER.findall(example.formula))
        if not names:
            return {}
        page, top, left = self._page, self._row + 1, 2
        page.put(f"A{self._row}", f"Case {number}", styles.TEXT_HEADING)
        references = {}
        for name in names:
            rows: list[Any] = [
                r if isinstance(r, list | tuple) else [r] for r in example.data[name]
            ]
            area = Area("", top, left, top + len(rows) - 1, left + max(map(len, rows)) - 1)
            page.put(area._replace(top=top - 1, bottom=top - 1).a1, name, styles.SPAN_HEADING)
            for row, cells in enumerate(rows, top):
                for column, value in enumerate(cells, left):
                    _enter(page, f"{column_letters(column)}{row}", value, styles.CELL)
            references[name] = page.reference(area.a1)
            left, self._row = area.right + 1, max(self._row, area.bottom + 2)
        return references


def _result_formula(book: Workbook, data: _Data, number: int, example: Example) -> str:
    references = data.place(number, example)
    formula = _afresh(_PLACEHOLDER.sub(lambda name: references[name[1]], example.formula))
    if not example.cells:
        return formula
    own = Page(book, f"Case {number}", [12] * 9 + [50])
    for address, value in example.cells.items():
        if isinstance(value, str) and value.startswith("="):
            own.put(address, value, styles.CELL)
        else:
            _enter(own, address, value, styles.CELL)
    own.put(_BESIDE_CELLS, formula, styles.RESULT)
    return "=" + own.reference(_BESIDE_CELLS)
