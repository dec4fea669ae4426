"""`xl-uncert budget` on the result cells of real workbooks.

    python benchmarks/budget.py ../shared/workbooks ../shared/large

A result cell is a number that a formula gives and that no other formula reads. For each, the
sensitivities are held against central differences through `--set`, and the copy is validated.
"""

import argparse
import io
import math
import random
import re
import sys
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from openxml_audit import OpenXmlValidator

from xl_uncert.budget_sheet import NoBudgetError
from xl_uncert.budget_sheet.ranges import numbers_in, referenced_areas
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.functions.cell_models import find_numbers
from xl_uncert.recalc.budget_copy import BudgetCopy, with_budget
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package
from xl_uncert.xlsx.reader import SavedWorkbook

LARGE = 5_000
STEP, TOLERANCE = 1e-6, 1e-4
MAY_CHANGE = {
    "[Content_Types].xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
}


def result_cells(book: Book, count: int) -> list[Cell]:
    """A seeded choice, with one cell of each formula that is filled down or across."""
    workbook, kinds = SavedWorkbook(book), {}
    for name, sheet in book.sheets.items():
        for place, formula in sheet.formulas.items():
            if type(sheet.values.get(place)) is float:
                kind = re.sub(r"\$?[A-Z]{1,3}\$?\d+", "", formula.source)
                kinds.setdefault((name, kind), Cell(name, *place))
    rows = {(cell.sheet, cell.row) for cell in kinds.values()}
    is_large = sum(len(sheet.formulas) for sheet in book.sheets.values()) > LARGE
    read = {
        area
        for name, sheet in book.sheets.items()
        for place in sheet.formulas
        if not is_large or (name, place[0]) in rows
        for area in referenced_areas(workbook, Cell(name, *place))
    }
    last = [
        cell
        for cell in kinds.values()
        if referenced_areas(workbook, cell) and not any(area.holds(cell) for area in read)
    ]
    return random.Random(1).sample(last, min(count, len(last)))


def after_setting(content: bytes, settings: Mapping[Cell, float], reference: object) -> float:
    named = {str(cell): value for cell, value in settings.items()}
    value = calculate(content, named, [str(reference)]).values[str(reference)]
    return value if isinstance(value, float) else math.nan


def sensitivity_faults(
    content: bytes, copy: BudgetCopy, most: int, tally: Counter
) -> Iterator[str]:
    workbook, result = SavedWorkbook(Book(Package(content))), copy.plan.result
    column = copy.table[0].index("Sensitivity")
    rows = list(zip(copy.plan.inputs, copy.table[1:], strict=True))
    # --set does not replace a formula, not even one such as =1/3.
    rows = [row for row in rows if not (row[0].cell and workbook.formulas(row[0].cell.area))]
    for given, row in random.Random(1).sample(rows, min(most, len(rows))):
        areas = [given.cell.area] if given.cell else given.readings
        cells = {cell: x for area in areas for cell, x in numbers_in(workbook, area).items()}
        step = STEP * (max(map(abs, cells.values())) or 1)
        up, down = (
            after_setting(content, {cell: x + side for cell, x in cells.items()}, result)
            for side in (step, -step)
        )
        nudged, noise = (up - down) / (2 * step), 1e-12 * abs(up) / step
        tally["sensitivities"] += 1
        if math.isnan(nudged):
            # Such as a number that is also the key of an exact lookup.
            tally["sensitivities whose nudge leaves the result without a value"] += 1
        elif not isinstance(row[column], float):
            yield f"{given.name} has no sensitivity, and nudging gives {nudged:.8g}"
        elif math.isclose(row[column], nudged, rel_tol=TOLERANCE, abs_tol=noise):
            tally["sensitivities that agree"] += 1
        else:
            yield f"{given.name} has {row[column]:.8g}, but nudging gives {nudged:.8g}"


def lost_inputs(content: bytes, result: Cell) -> Iterator[str]:
    """With every typed number that the budget does not mention changed, the result must stay."""
    book = Book(Package(content))
    workbook = SavedWorkbook(book)
    found = find_numbers(workbook, result)
    known = {*found.cells, *found.selectors}
    others = {
        cell: value * (1 + 1e-7) or 1e-7
        for name, sheet in book.sheets.items()
        for place, value in sheet.values.items()
        if type(value) is float and (cell := Cell(name, *place)) not in known
        if not workbook.formulas(cell.area)
        if not any(area.holds(cell) and area.first != cell for area in sheet.merged)
    }
    before, after = (after_setting(content, settings, result) for settings in ({}, others))
    if not math.isclose(before, after, rel_tol=1e-11):
        yield f"numbers that are not listed move the result from {before} to {after}"


def filled_in_faults(copy: BudgetCopy) -> Iterator[str]:
    """With 0.01 % in each empty cell, u must be the root sum of squares."""
    value, u, c = map(copy.table[0].index, ("Value", "Standard uncertainty", "Sensitivity"))
    first = Book(Package(copy.content)).name_element("Budget_inputs", copy.sheet).text
    top = int(re.findall(r"\$(\d+)", first)[0])
    us = [1e-4 * abs(row[value]) if row[u] is None else row[u] for row in copy.table[1:]]
    empty = {
        Cell(copy.sheet, top + down, u + 1): given
        for down, (row, given) in enumerate(zip(copy.table[1:], us, strict=True), 1)
        if row[u] is None
    }
    expected = math.hypot(
        *(row[c] * each for row, each in zip(copy.table[1:], us, strict=True) if each)
    )
    found = after_setting(copy.content, empty, f"{copy.sheet}!Budget_u")
    if not math.isclose(found, expected, rel_tol=1e-9):
        yield f"filled in, u is {found}, not {expected}"


def validation_errors(content: bytes, book: Book) -> Counter:
    """The original's large sheets are emptied first: they are unchanged, and take many minutes."""
    package = Package(content)
    for sheet in book.sheets.values():
        if len(sheet.values) > LARGE:
            root = package.parse(sheet.part)
            root.find("{*}sheetData").clear()
            package.replace(sheet.part, root)
            for part in book.parts_of_kind("calcChain").values():
                chain = package.parse(part)
                del chain[1:]
                package.replace(part, chain)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "copy.xlsx")
        path.write_bytes(package.content())
        errors = OpenXmlValidator(max_errors=0).validate(path).errors
    return Counter((error.part_uri, error.description) for error in errors)


def changed_parts(content: bytes, copy: bytes) -> Iterator[str]:
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(io.BytesIO(copy)) as new:
        for name in set(old.namelist()) - MAY_CHANGE:
            if old.read(name) != new.read(name):
                yield f"the part {name} has changed"


def cause_of(refusal: NoBudgetError) -> str:
    if "and a budget holds" in str(refusal):
        return "more than 200 inputs"
    return re.sub(r"('[^']+'|\w+)![A-Z0-9:]+|\b\d[\d.,e+-]*", "…", str(refusal))[:110]


def run(path: Path, cells: int, tally: Counter, refusals: Counter) -> None:
    content = path.read_bytes()
    book = Book(Package(content))
    is_large = sum(len(sheet.formulas) for sheet in book.sheets.values()) > LARGE
    errors_before = validation_errors(content, book)
    for cell in result_cells(book, 2 if is_large else cells):
        tally["result cells"] += 1
        try:
            copy = with_budget(content, str(cell))
        except NoBudgetError as refusal:
            refusals[cause_of(refusal)] += 1
            print(f"{path.name} {cell}: refused. {refusal}", flush=True)
            continue
        new_errors = validation_errors(copy.content, book) - errors_before
        faults = [
            *sensitivity_faults(content, copy, 2 if is_large else 8, tally),
            *([] if is_large else lost_inputs(content, cell)),
            *filled_in_faults(copy),
            *changed_parts(content, copy.content),
            *(f"{part}: {error}" for part, error in new_errors),
        ]
        tally.update({"budgets": 1, "copies that validate": not new_errors, "faults": len(faults)})
        print(
            f"{path.name} {cell}: {len(copy.plan.inputs)} inputs", *faults, sep="\n  ", flush=True
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="workbooks, or folders of them")
    parser.add_argument("--cells", type=int, default=6, help="result cells of each small workbook")
    arguments = parser.parse_args()
    tally, refusals = Counter(), Counter()
    for named in arguments.paths:
        for path in sorted(named.glob("*.xlsx")) if named.is_dir() else [named]:
            run(path, arguments.cells, tally, refusals)
    print("", *(f"{count:5} {what}" for what, count in tally.items()), "Refusals:", sep="\n")
    print(*(f"{count:5} {cause}" for cause, count in refusals.most_common()), sep="\n")
    return int(tally["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main())
