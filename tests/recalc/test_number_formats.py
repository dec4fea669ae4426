import io

import openpyxl
import pytest

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.recalc.calculation.grid import Grid
from xl_uncert.recalc.calculation.live_sheets import LiveSheets
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package


@pytest.mark.parametrize(
    ("code", "number", "is_percentage"),
    [
        ("General", 0.5, False),
        ("0%", 0.5, True),
        ("0.00%", 0.5, True),
        ("0.000\\ %", 0.5, True),
        ('[Red]0.0%" of reading"', 0.5, True),
        ('0.0" %"', 0.5, False),
        ("0.0\\%", 0.5, False),
        ("0.0_%", 0.5, False),
        ('0.0%;-0.0%;"-"', 0, True),
    ],
)
def test_percent_cells(code, number, is_percentage):
    workbook = openpyxl.Workbook()
    for address in ("B2", "B9"):
        workbook.active[address] = number
        workbook.active[address].number_format = code
    workbook.save(file := io.BytesIO())
    book = Book(Package(file.getvalue()))
    sheets = LiveSheets(book, {"Sheet": Grid(book.sheets["Sheet"], {})}, None)
    expected = {Cell("Sheet", 2, 2)} if is_percentage else set()
    assert sheets.percent_cells(Area("Sheet", 1, 1, 5, 5)) == expected
