"""`xl-uncert budget`: a copy of a saved workbook with a sheet for one result's budget."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from xl_uncert import atomic
from xl_uncert.budget_sheet import BudgetPlan, NoBudgetError, describe_sheet, plan_budget
from xl_uncert.budget_sheet.ranges import numbers_in
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Rows
from xl_uncert.recalc.batch.conversion import convert_if_needed
from xl_uncert.recalc.batch.converted import calculate_converted
from xl_uncert.recalc.batch.saving import read_workbook
from xl_uncert.recalc.calculation.targets import NoTargetError, find_target
from xl_uncert.recalc.calculation.workbook import Calculated, calculate
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import FindingKind
from xl_uncert.soffice import Converter
from xl_uncert.xlsx.adding import add_sheet
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import Package
from xl_uncert.xlsx.reader import SavedWorkbook


@dataclass(frozen=True)
class BudgetCopy:
    """`table` is the new sheet's table of inputs with its headings, and `notes` are sentences."""

    content: bytes
    sheet: str
    plan: BudgetPlan
    table: Rows
    statement: str
    notes: tuple[str, ...]


def write_budget(
    source: Path, target: Path, result: str, stop_at: Sequence[str] = (), exact: Sequence[str] = ()
) -> BudgetCopy:
    """Raises FileError or NoBudgetError, and then has written nothing."""
    if target.suffix.lower() != (suffix := suffix_of_copy(source)):
        raise FileError(f"The name of the copy must end in {suffix}, unlike {target}.")
    if target.exists():
        raise FileError(f"{target} exists, and was left as it is. Give another name with --out.")
    with Converter() as converter:
        conversion = convert_if_needed(source, Options(), converter)
    if conversion:
        calculated = calculate_converted(*conversion, Options())
        copy = with_budget(calculated.content, result, stop_at, exact, calculated)
    else:
        copy = with_budget(read_workbook(source), result, stop_at, exact)
    try:
        atomic.write(target, copy.content, overwrite=False)
    except OSError as fault:
        raise FileError(f"{target} could not be written: {atomic.cause(fault)}.") from None
    return copy


def suffix_of_copy(source: Path) -> str:
    return ".xlsm" if source.suffix.lower() == ".xlsm" else ".xlsx"


def with_budget(
    content: bytes,
    result: str,
    stop_at: Sequence[str] = (),
    exact: Sequence[str] = (),
    calculated: Calculated | None = None,
) -> BudgetCopy:
    """The references are as for `--get`. `calculated` spares recalculating `content` here.

    The new sheet goes by recalculated values. The other sheets stay as they are, byte for byte.
    """
    calculated = calculated or calculate(content)
    current = Book(Package(calculated.content))
    workbook = SavedWorkbook(current)
    cell = _one_cell(current, result)
    _refuse_if_kept(calculated, cell)
    stops = [at for text in stop_at for at in _numbers(current, workbook, text)]
    plan = plan_budget(workbook, cell, stops, [_area(current, text) for text in exact])
    sheet = describe_sheet(plan, current.sheet_names)

    book = Book(Package(content))
    part = add_sheet(book, sheet)
    filled = Book(Package(calculate(book.package.content()).content))
    book.package.replace(part, filled.package.parse(part))

    values = SavedWorkbook(filled).values
    table, statement, problem = (
        values(sheet.names[f"Budget_{name}"]) for name in ("inputs", "statement", "problem")
    )
    if problem != [[""]]:
        raise NoBudgetError(str(problem[0][0]) if problem else "Its sheet cannot be calculated.")
    notes = (*plan.notes, *_notes(book, calculated))
    said = str(statement[0][0]) if statement else ""
    return BudgetCopy(book.package.content(), sheet.name, plan, table, said, notes)


def _area(book: Book, reference: str) -> Area:
    try:
        target = find_target(book, reference)
    except NoTargetError as reason:
        raise NoBudgetError(f"{reference} {reason}.") from None
    if not isinstance(target, Area):
        raise NoBudgetError(f"{reference} is a name for a formula or a value, not for a cell.")
    return target


def _one_cell(book: Book, reference: str) -> Cell:
    area = _area(book, reference)
    if area.size > 1 and area not in book.sheets[area.sheet].merged:
        raise NoBudgetError(f"{reference} is {area.size:,} cells, but a budget is of one result.")
    return area.first


def _numbers(book: Book, workbook: SavedWorkbook, reference: str) -> list[Cell]:
    area = _area(book, reference)
    return list(numbers_in(workbook, area)) or [area.first]


def _refuse_if_kept(calculated: Calculated, cell: Cell) -> None:
    kept = {
        finding.cell: finding
        for finding in calculated.findings
        if finding.kind in (FindingKind.KEPT, FindingKind.DEPENDENT)
    }
    if finding := kept.get(str(cell)):
        origin = kept.get(finding.origin, finding)
        raise NoBudgetError(f"{origin.cell} cannot be calculated without Excel. {origin.message}")


def _notes(book: Book, calculated: Calculated) -> Iterator[str]:
    yield from (each.message for each in calculated.findings if each.kind is FindingKind.NOTE)
    if stale := [change.cell for change in calculated.changes if change.old is not None]:
        yield (
            f"Recalculation changes {len(stale):,} of the saved values, the first in {stale[0]}. "
            "The budget goes by the new ones; xl-uncert recalc --check lists them."
        )
    settings = book.root.find("{*}calcPr")
    if settings is not None and settings.get("calcMode") == "manual":
        yield "The workbook calculates only on request: press F9 after you fill in the budget."
    if book.package.is_signed:
        yield "The original's digital signature does not hold for the copy."
