"""Writing values into a sheet's XML, leaving all else in it as it was."""

from bisect import bisect_left

from lxml import etree

from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.values import ErrorValue, Value
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element, escape, is_true, namespace_of
from xl_uncert.xlsx.sheet import Place, cells_of, rows_of

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class SheetPatch:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._space = namespace_of(root)
        self._rows = dict(rows_of(root))
        self._row_numbers = sorted(self._rows)
        self._cells: dict[int, dict[int, Element]] = {}

    def formula(self, place: Place) -> Element | None:
        return self._cell(place).find(self._space + "f")

    def style(self, place: Place) -> int:
        cell = self._cells_in(place[0]).get(place[1]) if place[0] in self._rows else None
        return 0 if cell is None else int(cell.get("s", "0"))

    def set_result(self, place: Place, value: Value) -> None:
        """The saved value of a formula, or of a cell that an array formula fills."""
        cell = self._cell(place)
        last = cell[-1] if len(cell) else cell
        if type(value) is float and last.tag == self._space + "v" and cell.get("t") in (None, "n"):
            # The usual case: a number in place of a number.
            last.text = constant_formula(value)
            return
        self._empty(cell)
        if value is None:
            return
        kind, text = _encoded(value)
        if kind:
            cell.set("t", kind)
        element = self._add(cell, "v", text)
        if text != text.strip():
            element.set(_XML_SPACE, "preserve")

    def set_constant(self, place: Place, value: Value) -> None:
        """A plain value, in place of any formula. Text stays text, whatever it starts with."""
        cell = self._cell(place)
        for formula in cell.findall(self._space + "f"):
            cell.remove(formula)
        cell.attrib.pop("cm", "")
        if not isinstance(value, str):
            self.set_result(place, value)
            return
        self._empty(cell)
        cell.set("t", "inlineStr")
        text = etree.SubElement(self._add(cell, "is", None), self._space + "t")
        text.text = escape(value)
        text.set(_XML_SPACE, "preserve")

    def _empty(self, cell: Element) -> None:
        for child in list(cell):
            if child.tag in (self._space + "v", self._space + "is"):
                cell.remove(child)
        # `vm` ties the old value to its details elsewhere in the file.
        for attribute in ("t", "vm"):
            cell.attrib.pop(attribute, "")

    def _add(self, cell: Element, tag: str, text: str | None) -> Element:
        element = etree.SubElement(cell, self._space + tag)
        element.text = text
        position = int(cell[0].tag == self._space + "f")
        if cell[position] is not element:
            cell.insert(position, element)
        return element

    def _cells_in(self, number: int) -> dict[int, Element]:
        if number not in self._cells:
            self._cells[number] = dict(cells_of(number, self._rows[number]))
        return self._cells[number]

    def _cell(self, place: Place) -> Element:
        number, column = place
        if number not in self._rows:
            self._add_row(number)
        cells = self._cells_in(number)
        if column not in cells:
            self._add_cell(number, column)
        return cells[column]

    def _add_row(self, number: int) -> None:
        data = self.root.find(self._space + "sheetData")
        assert data is not None
        row = self._rows[number] = etree.SubElement(data, self._space + "row", r=str(number))
        position = bisect_left(self._row_numbers, number)
        if position < len(self._row_numbers):
            self._rows[self._row_numbers[position]].addprevious(row)
        self._row_numbers.insert(position, number)

    def _add_cell(self, number: int, column: int) -> None:
        row, cells = self._rows[number], self._cells[number]
        address = Cell("", number, column)
        cell = etree.SubElement(row, self._space + "c", r=address.a1)
        if style := self._inherited_style(row, column):
            cell.set("s", style)
        if earlier := [other for other in cells if other < column]:
            cells[max(earlier)].addnext(cell)
        else:
            row.insert(0, cell)
        cells[column] = cell
        row.attrib.pop("spans", "")
        self._widen_dimension(address)

    def _inherited_style(self, row: Element, column: int) -> str | None:
        """An absent cell shows its row's or column's format; a written one must carry it."""
        if is_true(row.get("customFormat")):
            return row.get("s")
        for span in self.root.iterfind("{*}cols/{*}col"):
            if int(span.get("min", "0")) <= column <= int(span.get("max", "0")):
                return span.get("style")
        return None

    def _widen_dimension(self, cell: Cell) -> None:
        """Some readers look no further than the sheet's stated dimension."""
        dimension = self.root.find(self._space + "dimension")
        area = None if dimension is None else parse_area("", dimension.get("ref", ""))
        if dimension is not None and area and not area.holds(cell):
            top, left = min(area.top, cell.row), min(area.left, cell.column)
            bottom, right = max(area.bottom, cell.row), max(area.right, cell.column)
            dimension.set("ref", Area("", top, left, bottom, right).a1)


def constant_formula(value: float | str | bool | ErrorValue) -> str:
    """A value as formula text; a number in the shortest form that gives it back exactly."""
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value).removesuffix(".0").upper()


def _encoded(value: float | str | bool | ErrorValue) -> tuple[str, str]:
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, ErrorValue):
        return "e", value.code
    if isinstance(value, str):
        return "str", escape(value)
    return "", constant_formula(value)


class Patches:
    """The sheets of a workbook as XML. Only those asked for with `to_change` are written anew."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._sheets: dict[str, SheetPatch] = {}
        self._changed: set[str] = set()

    def to_read(self, name: str) -> SheetPatch:
        if name not in self._sheets:
            sheet = self._book.sheets[name]
            root = self._book.package.parse(sheet.part) if sheet.root is None else sheet.root
            self._sheets[name] = SheetPatch(root)
        return self._sheets[name]

    def to_change(self, name: str) -> SheetPatch:
        self._changed.add(name)
        return self.to_read(name)

    def write(self) -> None:
        for name in self._changed:
            self._book.package.replace(self._book.sheets[name].part, self._sheets[name].root)
