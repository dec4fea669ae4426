"""The report as a workbook: a sheet of files, a sheet of cells, and one about the run."""

import errno
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

from lxml import etree
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill

from xl_uncert.formulas.syntax.addresses import LAST_ROW, column_letters
from xl_uncert.formulas.values import Result
from xl_uncert.recalc.reports.records import REPORT_CREATOR, Run, details, path_text, status_text
from xl_uncert.recalc.results import FileResult
from xl_uncert.xlsx.package import escape

_LONGEST_TEXT = 32_767
_LINE_POINTS, _MOST_LINES = 15, 20
_WRAPPED = Alignment(wrap_text=True, vertical="top")


class _Table:
    """A sheet with a header row. It goes on in another sheet when it is full."""

    def __init__(self, book: Workbook, title: str, columns: Sequence[tuple[str, int]]) -> None:
        self._book, self._title, self._columns = book, title, columns
        self._start_sheet()

    def add(self, *values: Result) -> None:
        if self._rows == LAST_ROW:
            self._start_sheet()
        self._rows += 1
        # LibreOffice does not always make a row as high as its wrapped text.
        sizes = zip(values, self._columns, strict=True)
        lines = max(
            len(text) // (width - 4) + 1 for text, (_, width) in sizes if isinstance(text, str)
        )
        self._sheet.row_dimensions[self._rows].height = _LINE_POINTS * min(lines, _MOST_LINES)
        with _disk_faults():
            self._sheet.append([self._cell(value) for value in values])
        del self._sheet.row_dimensions[self._rows]

    def _start_sheet(self) -> None:
        self._sheet: Any = self._book.create_sheet(self._title)
        self._sheet.freeze_panes = "A2"
        self._sheet.print_title_rows = "1:1"
        self._sheet.page_setup.orientation = "landscape"
        self._sheet.page_setup.fitToHeight = 0
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        for number, (_, width) in enumerate(self._columns, 1):
            self._sheet.column_dimensions[column_letters(number)].width = width
        headings = [self._cell(heading) for heading, _ in self._columns]
        for cell in headings:
            cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
            cell.fill = PatternFill("solid", start_color="1F3864")
        self._sheet.append(headings)
        self._rows = 1

    def _cell(self, value: Result) -> Any:
        cell: Any = WriteOnlyCell(self._sheet)
        cell.alignment = _WRAPPED
        if isinstance(value, float):
            # openpyxl would cut the number to 16 digits.
            cell.value, cell.data_type = repr(value), "n"
        elif isinstance(value, int | None):
            cell.value = value
        else:
            text = "see the sheet Cells" if isinstance(value, list) else str(value)
            # Text stays text, also where it starts with "=".
            cell.value, cell.data_type = escape(text)[:_LONGEST_TEXT], "s"
        return cell


@contextmanager
def writing(stream: BinaryIO, run: Run) -> Iterator[Callable[[FileResult], None]]:
    book = Workbook(write_only=True)
    book.properties.creator = REPORT_CREATOR
    collected = [(reference, 18) for reference in run.get]
    counts = [("Formulas", 10), ("Changed", 10), ("Findings", 10), ("Failure", 40)]
    hashes = [("SHA-256", 42), ("Output", 36), ("Output SHA-256", 42)]
    files = _Table(book, "Files", [("File", 36), ("Status", 14), *collected, *counts, *hashes])
    values = [("Old", 20), ("New", 20), ("Message", 70)]
    cells = _Table(book, "Cells", [("File", 36), ("Kind", 14), ("Cell", 22), *values])
    about = _Table(book, "Run", [("Item", 24), ("Value", 30)])
    facts: Mapping[str, Result] = {
        "xl-uncert version": run.version,
        "Started": run.started,
        "Mode": run.mode,
        "Frozen": run.frozen,
    }
    for item, value in facts.items():
        about.add(item, value)

    def add(result: FileResult) -> None:
        file = path_text(result.source)
        files.add(
            *(file, status_text(result), *map(result.values.get, run.get)),
            *(result.formulas, len(result.changes), len(result.findings), result.failure),
            *(result.source_sha256, path_text(result.target), result.target_sha256),
        )
        for detail in details(result):
            cells.add(file, *detail)

    yield add
    with _disk_faults():
        book.save(stream)


@contextmanager
def _disk_faults() -> Iterator[None]:
    """The sheets go through temporary files, for whose faults lxml has an error of its own."""
    try:
        yield
    except etree.LxmlError as fault:
        raise OSError(getattr(errno, str(fault).removeprefix("IO_"), 0), str(fault)) from None
