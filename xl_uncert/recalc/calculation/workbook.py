"""Recalculating one workbook in memory, from the bytes of a file to the bytes of its copy."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from lxml import etree

from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.values import CALC, SPILL, VALUE, ErrorValue, Result, Value
from xl_uncert.recalc.calculation.add_in_use import AddInUse
from xl_uncert.recalc.calculation.calculator import Outcome, calculate_book
from xl_uncert.recalc.calculation.comparison import agree, identical
from xl_uncert.recalc.calculation.entries import Setting
from xl_uncert.recalc.calculation.freeze import freeze_book
from xl_uncert.recalc.calculation.get_cells import collect
from xl_uncert.recalc.calculation.hidden_functions import hidden_functions
from xl_uncert.recalc.calculation.regional import LocaleEvidence
from xl_uncert.recalc.calculation.set_cells import apply_settings
from xl_uncert.recalc.results import Change, Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package, namespace_of
from xl_uncert.xlsx.patching import Patches
from xl_uncert.xlsx.sheet import Place

# What comes before calcPr in workbook.xml; Excel refuses any other order.
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
_SMALL = 1e-6


@dataclass(frozen=True)
class Calculated:
    content: bytes
    formulas: int
    findings: tuple[Finding, ...]
    changes: tuple[Change, ...]
    settings: tuple[Change, ...]
    values: Mapping[str, Result]
    breaks_signature: bool


def calculate(
    content: bytes,
    settings: Mapping[str, Setting] | None = None,
    get: Sequence[str] = (),
    freeze: bool = False,
) -> Calculated:
    """Raises FileError for a file that cannot be read, or that lacks a cell to be set."""
    book = Book(Package(content))
    patches = Patches(book)
    locales = LocaleEvidence(book)
    if settings and locales.matters:
        calculate_book(book, locales, {})
        locales.learning = False
    applied = apply_settings(book, patches, settings or {})
    use = AddInUse(book) if freeze else None
    outcome = calculate_book(book, locales, use.names if use else {})
    changes = _without_rounding(book, locales, dict(_write_results(book, patches, outcome)))
    order = {name: number for number, name in enumerate(book.sheets)}
    cells = sorted(outcome.findings, key=lambda cell: (order[cell.sheet], cell.row, cell.column))
    findings = [outcome.findings[cell] for cell in cells]
    values, missing = collect(book, patches, outcome, get)
    findings += [Finding(FindingKind.NOTE, "", message) for message in missing]
    findings += hidden_functions(book)
    if use:
        findings += freeze_book(book, patches, outcome, use)
    if outcome.kept and (applied or changes):
        _ask_for_recalculation(book)
    patches.write()
    copy = book.package.content()
    return Calculated(
        content=copy,
        formulas=sum(len(sheet.formulas) for sheet in book.sheets.values()),
        findings=tuple(findings),
        changes=changes,
        settings=tuple(applied),
        values=values,
        breaks_signature=book.package.is_signed and copy != content,
    )


def _write_results(book: Book, patches: Patches, outcome: Outcome) -> Iterator[tuple[Cell, Change]]:
    for name, sheet in book.sheets.items():
        new = outcome.values[name]
        for place in _differing(sheet.values, new) if sheet.formulas else ():
            saved, value = sheet.values.get(place), new.get(place)
            if _same_newer_error(saved, value):
                continue
            patches.to_change(name).set_result(place, value)
            # LibreOffice saves the booleans of an array as numbers.
            if not agree(saved, value) and not (isinstance(value, bool) and saved == value):
                cell = Cell(name, *place)
                yield cell, Change(str(cell), saved, value)
    for cell, extent in outcome.extents.items():
        place = (cell.row, cell.column)
        if extent != book.sheets[cell.sheet].formulas[place].extent:
            formula = patches.to_change(cell.sheet).formula(place)
            assert formula is not None
            formula.set("ref", extent.a1)


def _differing(saved: Mapping[Place, Value], new: Mapping[Place, Value]) -> list[Place]:
    places = [
        at
        for at, value in new.items()
        if (old := saved.get(at)) is not value and not identical(old, value)
    ]
    return sorted([*places, *(saved.keys() - new.keys())])


def _without_rounding(
    book: Book, locales: LocaleEvidence, changes: Mapping[Cell, Change]
) -> tuple[Change, ...]:
    """A residual magnifies the last digit of a slope, on which no two programs agree.

    So a small difference is none, if the saved value follows from the saved values that it reads.
    """
    if not changes:
        return ()
    numbers = (value for sheet in book.sheets.values() for value in sheet.values.values())
    # Labs write 1E+99 for infinity.
    largest = max((abs(x) for x in numbers if type(x) is float and abs(x) < 1e15), default=0.0)
    small = {
        cell
        for cell, change in changes.items()
        if type(change.old) is float
        and type(change.new) is float
        and math.isclose(change.old, change.new, rel_tol=_SMALL, abs_tol=_SMALL**2 * largest)
    }
    if not small:
        return tuple(changes.values())
    second = calculate_book(book, locales, {}, doubtful=small)
    explained = {
        cell
        for cell in small - second.kept
        if agree(changes[cell].old, second.values[cell.sheet].get((cell.row, cell.column)))
    }
    return tuple(change for cell, change in changes.items() if cell not in explained)


def _same_newer_error(saved: Value, value: Value) -> bool:
    """Excel saves #SPILL! and #CALC! as #VALUE!, with the true error elsewhere in the file."""
    return type(value) is ErrorValue and value.code in (SPILL, CALC) and saved == ErrorValue(VALUE)


def _ask_for_recalculation(book: Book) -> None:
    """Excel trusts saved values; those that we had to keep may now be out of date."""
    element = book.root.find("{*}calcPr")
    if element is None:
        element = etree.SubElement(book.root, namespace_of(book.root) + "calcPr")
        earlier = [book.root.find("{*}" + tag) for tag in _BEFORE_CALCULATION]
        [other for other in earlier if other is not None][-1].addnext(element)
    element.set("fullCalcOnLoad", "1")
    book.package.replace(book.part, book.root)
