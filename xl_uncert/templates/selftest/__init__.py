"""The self-test workbook, which holds no results until a spreadsheet has calculated it."""

from dataclasses import dataclass

from openpyxl.workbook.properties import CalcProperties

from xl_uncert.formulas.values import Value
from xl_uncert.functions.examples import Example
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.templates.layout.document import new_workbook
from xl_uncert.templates.saving import content_of
from xl_uncert.templates.selftest.cases_sheet import (
    FIRST_ROW,
    RESULT_COLUMN,
    SHEET,
    VERDICT_COLUMN,
    Cases,
    write_cases,
)
from xl_uncert.templates.selftest.cover import write_cover
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package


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
    write_cover(book, cases)
    write_cases(book, cases)
    return content_of(book)


def outcomes(cases: Cases, content: bytes) -> list[Outcome]:
    """What the workbook shows when `recalc` calculates it."""
    shown = Book(Package(calculate(content).content)).sheets[SHEET].values
    return [
        Outcome(
            row - FIRST_ROW + 1,
            subject,
            example,
            shown.get((row, RESULT_COLUMN)),
            shown.get((row, VERDICT_COLUMN)) == "PASS",
        )
        for row, (subject, example) in enumerate(cases, FIRST_ROW)
    ]
