"""`--set`: giving a cell or a name a new value before the workbook is calculated."""

from collections.abc import Mapping

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.recalc.calculation.entries import Setting, value_of
from xl_uncert.recalc.calculation.targets import NoTargetError, constant_of, find_target
from xl_uncert.recalc.results import Change
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import Element, escape
from xl_uncert.xlsx.patching import Patches, constant_formula


def apply_settings(book: Book, patches: Patches, settings: Mapping[str, Setting]) -> list[Change]:
    changes: dict[str, Change] = {}
    for reference, setting in settings.items():
        try:
            target = find_target(book, reference)
            if isinstance(target, Area):
                change = _set_cell(book, patches, _input_cell(book, target), setting)
            else:
                change = _set_name(book, target, setting)
            if changes.setdefault(change.cell, change) is not change:
                raise NoTargetError(f"is {change.cell}, which is set twice")
        except NoTargetError as reason:
            raise FileError(f"Nothing was set, because {reference} {reason}.") from None
        except ValueError as fault:
            raise FileError(
                f"Nothing was set, because the value for {reference} {fault}."
            ) from None
    return list(changes.values())


def _input_cell(book: Book, area: Area) -> Cell:
    sheet, cell = book.sheets[area.sheet], area.first
    if area.size > 1 and area not in sheet.merged:
        raise NoTargetError(f"is {area.size:,} cells, not one")
    extents = (formula.extent for formula in sheet.formulas.values() if formula.extent)
    if (cell.row, cell.column) in sheet.formulas or any(extent.holds(cell) for extent in extents):
        raise NoTargetError("holds a formula, which would be lost; set the cell that it reads")
    for merged in sheet.merged:
        if merged.holds(cell) and merged.first != cell:
            raise NoTargetError(f"is hidden in a merged cell; set {merged.first}")
    for table in book.tables.values():
        if table.area.holds(cell) and cell.row < table.area.top + table.header_rows:
            raise NoTargetError(f"is a heading of the table {table.name}; rename it in Excel")
    return cell


def _set_cell(book: Book, patches: Patches, cell: Cell, setting: Setting) -> Change:
    values, place = book.sheets[cell.sheet].values, (cell.row, cell.column)
    old = values.pop(place, None)
    new = value_of(setting, old, book.date1904)
    if new is not None:
        values[place] = new
    patches.to_change(cell.sheet).set_constant(place, new)
    return Change(str(cell), old, new)


def _set_name(book: Book, name: Element, setting: Setting) -> Change:
    old = constant_of(name)
    new = value_of(setting, old, book.date1904)
    if new is None or (isinstance(new, str) and len(new) > 255):
        raise ValueError("must be a number, or text of 1 to 255 characters")
    name.text = escape(constant_formula(new))
    book.package.replace(book.part, book.root)
    return Change(name.get("name", ""), old, new)
