"""Small workbooks for tests: built from a dict of cells, recalculated in this process."""

import io
import zipfile
from dataclasses import dataclass

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package

SHEET = "Sheet1"


def _split(reference):
    sheet, _, address = reference.rpartition("!")
    return sheet or SHEET, address


def build(cells, names=None):
    """An openpyxl workbook. A key is `A1` or `Other sheet!A1`; a range holds an array formula.

    A list fills a column from its key downwards, and a list of lists fills rows.
    """
    workbook = openpyxl.Workbook()
    workbook.active.title = SHEET
    for reference, content in cells.items():
        title, address = _split(reference)
        sheet = workbook[title] if title in workbook else workbook.create_sheet(title)
        area = parse_area(title, address)
        if ":" in address:
            sheet[area.first.a1] = ArrayFormula(area.a1, content)
            continue
        for down, row in enumerate(content if isinstance(content, list) else [content]):
            for across, value in enumerate(row if isinstance(row, list) else [row]):
                sheet.cell(area.top + down, area.left + across, value)
    for name, definition in (names or {}).items():
        workbook.defined_names[name] = DefinedName(name, attr_text=definition)
    return workbook


def content_of(workbook):
    """The bytes of an openpyxl workbook, or of one built from a dict of cells."""
    if isinstance(workbook, bytes):
        return workbook
    buffer = io.BytesIO()
    (build(workbook) if isinstance(workbook, dict) else workbook).save(buffer)
    return buffer.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist()}


def packed(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as package:
        for name, part in parts.items():
            package.writestr(name, part)
    return buffer.getvalue()


def edited(workbook, old, new, part="xl/worksheets/sheet1.xml"):
    """The file with a piece of its XML replaced, for what openpyxl cannot write."""
    parts = parts_of(content_of(workbook))
    assert old.encode() in parts[part], parts[part]
    return packed({**parts, part: parts[part].replace(old.encode(), new.encode())})


class Saved:
    """The values saved in a file: `saved["A1"]`, or rows for `saved["Other!A1:B2"]`."""

    def __init__(self, content):
        self.content = content
        self.book = Book(Package(content))

    def __getitem__(self, reference):
        title, address = _split(reference)
        area, values = parse_area(title, address), self.book.sheets[title].values
        rows = [
            [values.get((row, column)) for column in range(area.left, area.right + 1)]
            for row in range(area.top, area.bottom + 1)
        ]
        return rows if ":" in address else rows[0][0]


@dataclass
class Recalculated:
    """Indexed like Saved. An error is an ErrorValue; its cause is in `findings`, by cell."""

    saved: Saved
    findings: dict
    changes: tuple

    def __getitem__(self, reference):
        return self.saved[reference]

    @property
    def content(self):
        return self.saved.content


def recalculated(workbook, names=None, **options):
    """Takes a dict of cells, an openpyxl workbook or bytes, and the options of `calculate`."""
    source = build(workbook, names) if isinstance(workbook, dict) else workbook
    done = calculate(content_of(source), **options)
    findings = {finding.cell.removeprefix(SHEET + "!"): finding for finding in done.findings}
    return Recalculated(Saved(done.content), findings, done.changes)


def value_of(formula, cells=None, names=None):
    """What a formula, given with its `=`, shows in Z99 beside these cells. It must be computed."""
    done = recalculated({**(cells or {}), "Z99": formula}, names)
    assert all(finding.kind == "error" for finding in done.findings.values()), done.findings
    return done["Z99"]
