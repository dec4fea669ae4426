"""One worksheet as it was saved: its values, its formulas and its layout."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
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
# The columns met so far, by their letters.
_COLUMNS: dict[str, int] = {}
_error = lru_cache(maxsize=32)(ErrorValue)


class Formula(NamedTuple):
    """The formula at `place`. Cells that share one have its `source` as written at `origin`.

    `extent` is the range of an array formula, which may change size only if it `spills`.
    """

    source: str
    origin: Place
    place: Place
    extent: Area | None = None
    spills: bool = False
    # Why it cannot be computed, where the file alone shows that.
    obstacle: str = ""

    @property
    def text(self) -> str:
        down, across = self.place[0] - self.origin[0], self.place[1] - self.origin[1]
        try:
            return shift(self.source, down, across) if down or across else self.source
        except FormulaSyntaxError:
            return self.source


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
    """The cells of the row with this number, each with its column."""
    column, digits = 0, str(number)
    for cell in row.iterchildren(namespace_of(row) + "c"):
        written = cell.get("r") or ""
        known = written.endswith(digits) and _COLUMNS.get(written.removesuffix(digits))
        column = known or (_column_of(written, number) if written else column + 1)
        if column > LAST_COLUMN or not 0 < number <= LAST_ROW:
            raise ValueError(f"the cell {written} is off the sheet")
        yield column, cell


def _column_of(written: str, row: int) -> int:
    address = _ADDRESS.fullmatch(written)
    if not address or int(address[2]) != row:
        raise ValueError(f"the cell {written} is in row {row}")
    return _COLUMNS.setdefault(address[1], column_number(address[1]))


class SheetReader:
    """Fills a Sheet from its XML."""

    def __init__(self, sheet: Sheet, strings: Sequence[str], date1904: bool) -> None:
        self._sheet, self._strings, self._date1904 = sheet, strings, date1904
        self._masters: dict[str | None, Formula] = {}
        self._followers: dict[str | None, list[Place]] = defaultdict(list)

    def read(self, root: Element) -> None:
        sheet = self._sheet
        try:
            self._read_cells(root)
        except (ValueError, IndexError) as fault:
            raise damaged(
                f"the sheet {sheet.name} has a cell that cannot be read ({fault})"
            ) from None
        self._share_formulas()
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
                place = number, column
                # A slice is several times as quick as lxml's iterator.
                for child in cell[:]:  # type: ignore[index]
                    if (tag := child.tag) == value_tag:
                        if (value := self._value(cell.get("t"), child.text)) is not None:
                            values[place] = value
                    elif tag == formula_tag:
                        self._formula(place, cell, child)
                    elif tag == inline_tag:
                        values[place] = rich_text(child)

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
            return _error(text)
        if kind == "d":
            moment = datetime.fromisoformat(
                text if "-" in text else "1899-12-30T" + text.lstrip("T")
            )
            return date_serial(moment, self._date1904 and "-" in text)
        number = float(text)
        return number if math.isfinite(number) else ErrorValue("#NUM!")

    def _formula(self, place: Place, cell: Element, element: Element) -> None:
        kind, written = element.get("t"), element.text
        text = unescape(written).removeprefix("=") if written else ""
        formulas = self._sheet.formulas
        if kind in ("array", "dataTable"):
            anchor = Cell(self._sheet.name, *place)
            extent = parse_area(anchor.sheet, element.get("ref") or anchor.a1)
            if extent is None or extent.first != anchor or extent.size > 4 * LAST_ROW:
                raise ValueError(f"the array formula in {anchor.a1} has no proper range")
            obstacle = "is a what-if data table" if kind == "dataTable" else ""
            spills = cell.get("cm", "0") != "0"
            formulas[place] = Formula(text, place, place, extent, spills, obstacle)
        elif text:
            formulas[place] = Formula(text, place, place)
            if kind == "shared":
                self._masters[element.get("si")] = formulas[place]
        elif kind == "shared":
            self._followers[element.get("si")].append(place)

    def _share_formulas(self) -> None:
        formulas = self._sheet.formulas
        for group, places in self._followers.items():
            if master := self._masters.get(group):
                source, origin = master.source, master.origin
                formulas.update({place: Formula(source, origin, place) for place in places})
            else:
                obstacle = "is shared with a cell that no longer has it"
                formulas.update({at: Formula("", at, at, obstacle=obstacle) for at in places})
