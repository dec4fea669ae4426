"""The self-test's cases as rows, each with a verdict that is itself a formula."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook

from xl_uncert.formulas import values
from xl_uncert.formulas.syntax.addresses import Area, column_letters
from xl_uncert.formulas.values import ErrorValue, Value
from xl_uncert.functions.examples import Example
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

Cases = Sequence[tuple[str, Example]]

SHEET = "Cases"
FIRST_ROW = 4
RESULT_COLUMN, VERDICT_COLUMN = 4, 6
# The cover has the cell, which holds text only where the add-in answers.
ADD_IN_VERSION = "Add_in_version"
_HEADINGS = {
    "No.": 5,
    "Formula": 48,
    "Expected": 18,
    "Result": 18,
    "Tolerance": 10,
    "Verdict": 8,
    "Source of the data": 34,
    "Source of the expected value": 34,
}
_WIDTHS = tuple(_HEADINGS.values())
# Beside the columns A to H, which an example's own cells may use.
_BESIDE_CELLS = "J1"
# In the order of ERROR.TYPE.
_ERRORS = (values.NULL, values.DIV0, values.VALUE, values.REF, values.NAME, values.NUM, values.NA)
_PLACEHOLDER = re.compile(r"\{([a-z_]\w*)\}")

_WORDS = replace(styles.LABEL, name="Case text", size=9, wrap=True, shrink=False)
_FIGURE = replace(_WORDS, name="Case value", align="right")
_MARK = replace(_WORDS, name="Case verdict", align="center", bold=True)
_LINE_POINTS = 12.5
_CHARACTERS_A_WIDTH = 1.1


def write_cases(book: Workbook, cases: Cases) -> None:
    page, data = Page(book, SHEET, _WIDTHS), _Data(book)
    page.put("A1:H1", "The cases", styles.TITLE)
    for column, heading in zip("ABCDEFGH", _HEADINGS, strict=True):
        style = styles.TEXT_HEADING if column in "BGH" else styles.HEADING
        page.put(f"{column}{FIRST_ROW - 1}", heading, style)
    page.set_height(1, 32)
    page.set_height(FIRST_ROW - 1, 20)
    for number, (_, example) in enumerate(cases, 1):
        _write_case(page, number, example, _result_formula(book, data, number, example))
    verdicts = f"F{FIRST_ROW}:F{FIRST_ROW + len(cases) - 1}"
    page.tint(verdicts, f'F{FIRST_ROW}="PASS"', styles.PALE_GREEN)
    page.tint(verdicts, f'F{FIRST_ROW}="FAIL"', styles.PALE_RED)
    page.sheet.page_setup.orientation = "landscape"
    page.sheet.print_title_rows = f"{FIRST_ROW - 1}:{FIRST_ROW - 1}"
    page.sheet.freeze_panes = f"A{FIRST_ROW}"


def count_passed(first: int, last: int) -> str:
    """A formula for how many of the cases with these numbers pass."""
    return f'COUNTIF({SHEET}!$F${FIRST_ROW + first - 1}:$F${FIRST_ROW + last - 1},"PASS")'


def as_written(example: Example) -> str:
    """The formula with the names of its data in place of their addresses."""
    return _PLACEHOLDER.sub(r"\1", example.formula)


def afresh(formula: str) -> str:
    """NOW makes every spreadsheet calculate the cell on opening, even once results are saved."""
    return f"=IF(NOW()>0,{formula})"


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
        f"F{row}",
        f'=IF(AND(ISTEXT({ADD_IN_VERSION}),IFERROR({agrees},FALSE)),"PASS","FAIL")',
        _MARK,
    )
    page.enter(f"G{row}", example.data_source, _WORDS)
    page.enter(f"H{row}", example.source, _WORDS)
    texts = (
        (as_written(example), 1),
        (str(expect), 2),
        (example.data_source, 6),
        (example.source, 7),
    )
    lines = max(
        math.ceil(len(text) / (_CHARACTERS_A_WIDTH * _WIDTHS[column])) for text, column in texts
    )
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
    """A sheet with each case's ranges side by side. Cases with the same data share them."""

    def __init__(self, book: Workbook) -> None:
        self._page = Page(book, "Data", [12] * 12)
        self._row = 1
        self._placed: dict[str, dict[str, str]] = {}

    def place(self, number: int, example: Example) -> dict[str, str]:
        """The reference for each name in the formula."""
        names = dict.fromkeys(_PLACEHOLDER.findall(example.formula))
        if not names:
            return {}
        key = repr([(name, example.data[name]) for name in names])
        if key in self._placed:
            return self._placed[key]
        page, top, left = self._page, self._row + 1, 2
        page.put(f"A{self._row}", f"Case {number}", styles.TEXT_HEADING)
        references = self._placed[key] = {}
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
    formula = afresh(_PLACEHOLDER.sub(lambda name: references[name[1]], example.formula))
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
