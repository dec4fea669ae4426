"""One worksheet as it was saved: its values, its formulas and its layout."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from xl_uncert.formulas.dates import date_serial
from xl_uncert.formulas.syntax.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Cell,
    column_number,
    parse_area,
)
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.values import ErrorValue, Value
from xl_uncert.xlsx.package import Element, damaged, is_true, namespace_of, unescape

Place = tuple[int, int]

_ADDRESS = re.compile(r"([A-Za-z]{1,3})([0-9]{1,7})")


class Formula(NamedTuple):
    """`extent` is the range of an array formula, which may change size only if it `spills`."""

    text: str
    extent: Area | None = None
    spills: bool = False
    # Why it cannot be computed, where the file alone shows that.
    obstacle: str = ""


@dataclass
class Sheet:
    """`values` holds the constants and the formulas' saved values, by row and column."""

    name: str
    part: str
    values: dict[Place, Value] = field(default_factory=dict)
    formulas: dict[Place, Formula] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    filters: list[Area] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    # The XML, kept only where there are formulas to patch.
    root: Element | None = None


def rich_text(element: Element) -> str:
    """The text of a shared or inline string, without its phonetic guide."""
    space = namespace_of(element)
    if len(element) == 1 and element[0].tag == space + "t":
        return unescape(element[0].text or "")
    runs = element.findall(space + "t") + element.findall(f"{space}r/{space}t")
    return unescape("".join(run.text or "" for run in runs))


def active_filter(parent: Element, sheet: str) -> list[Area]:
    """The range of a sheet's or a table's filter, if it filters anything."""
    element = parent.find("{*}autoFilter")
    if element is None or not any(
        len(column) for column in element.iterchildren("{*}filterColumn")
    ):
        return []
    return [area] if (area := parse_area(sheet, element.get("ref", ""))) else []


def rows_of(root: Element) -> Iterator[tuple[int, Element]]:
    """Some programs leave out the numbers of rows, and the addresses of cells."""
    number = 0
    for row in root.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r") or number + 1)
        yield number, row


def cells_of(number: int, row: Element) -> Iterator[tuple[int, Element]]:
    column = 0
    for cell in row.iterchildren(namespace_of(row) + "c"):
        if (written := cell.get("r")) is None:
            column += 1
        elif (address := _ADDRESS.fullmatch(written)) and int(address[2]) == number:
            column = column_number(address[1])
        else:
            raise ValueError(f"the cell {written} is in row {number}")
        if not (0 < number <= LAST_ROW and column <= LAST_COLUMN):
            raise ValueError(f"the cell {written} is off the sheet")
        yield column, cell


class SheetReader:
    def __init__(self, sheet: Sheet, strings: Sequence[str], date1904: bool) -> None:
        self._sheet, self._strings, self._date1904 = sheet, strings, date1904
        self._masters: dict[str | None, tuple[Place, str]] = {}
        self._followers: list[tuple[Place, str | None]] = []

    def read(self, root: Element) -> None:
        sheet = self._sheet
        try:
            self._read_cells(root)
        except (ValueError, IndexError) as fault:
            raise damaged(
                f"the sheet {sheet.name} has a cell that cannot be read ({fault})"
            ) from None
        for place, group in self._followers:
            sheet.formulas[place] = self._shared_formula(place, group)
        sheet.filters += active_filter(root, sheet.name)
        merged = (merge.get("ref", "") for merge in root.iterfind("{*}mergeCells/{*}mergeCell"))
        sheet.merged = [area for text in merged if (area := parse_area(sheet.name, text))]
        sheet.root = root if sheet.formulas else None

    def _read_cells(self, root: Element) -> None:
        value_tag, formula_tag, inline_tag = (namespace_of(root) + tag for tag in ("v", "f", "is"))
        values = self._sheet.values
        for number, row in rows_of(root):
            if is_true(row.get("hidden")):
                self._sheet.hidden_rows.add(number)
            for column, cell in cells_of(number, row):
                for child in cell:
                    if child.tag == value_tag:
                        if (value := self._value(cell.get("t"), child.text)) is not None:
                            values[number, column] = value
                    elif child.tag == formula_tag:
                        self._formula((number, column), cell, child)
                    elif child.tag == inline_tag:
                        values[number, column] = rich_text(child)

    def _value(self, kind: str | None, text: str | None) -> Value:
        if kind in ("str", "inlineStr"):
            return unescape(text or "")
        if not text or text.isspace():
            return None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return is_true(text.strip())
        if kind == "e":
            return ErrorValue(text)
        if kind == "d":
            moment = datetime.fromisoformat(
                text if "-" in text else "1899-12-30T" + text.lstrip("T")
            )
            return date_serial(moment, self._date1904 and "-" in text)
        number = float(text)
        return number if math.isfinite(number) else ErrorValue("#NUM!")

    def _formula(self, place: Place, cell: Element, element: Element) -> None:
        kind, text = element.get("t"), unescape(element.text or "").removeprefix("=")
        formulas = self._sheet.formulas
        if kind in ("array", "dataTable"):
            anchor = Cell(self._sheet.name, *place)
            extent = parse_area(anchor.sheet, element.get("ref") or anchor.a1)
            if extent is None or extent.first != anchor or extent.size > 4 * LAST_ROW:
                raise ValueError(f"the array formula in {anchor.a1} has no proper range")
            obstacle = "is a what-if data table" if kind == "dataTable" else ""
            formulas[place] = Formula(text, extent, cell.get("cm", "0") != "0", obstacle)
        elif text:
            formulas[place] = Formula(text)
            if kind == "shared":
                self._masters[element.get("si")] = place, text
        elif kind == "shared":
            self._followers.append((place, element.get("si")))

    def _shared_formula(self, place: Place, group: str | None) -> Formula:
        if group not in self._masters:
            return Formula("", obstacle="is shared with a cell that no longer has it")
        (row, column), text = self._masters[group]
        try:
            return Formula(shift(text, place[0] - row, place[1] - column))
        except FormulaSyntaxError:
            return Formula(text, obstacle="cannot be read")
