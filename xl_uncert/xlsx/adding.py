"""Adding a sheet to a saved workbook. No other sheet is touched."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from lxml import etree

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.charts import add_charts
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.markup import SPREADSHEET_TYPE, Markup, add_child
from xl_uncert.xlsx.new_sheet import Entry, NewSheet, Style, absolute, qualified
from xl_uncert.xlsx.package import Element, escape, is_true, namespace_of
from xl_uncert.xlsx.patching import SheetPatch, constant_formula
from xl_uncert.xlsx.styles import add_styles

_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
_MARGINS = {"left": 0.5, "right": 0.5, "top": 0.5, "bottom": 0.5, "header": 0.3, "footer": 0.3}


def add_sheet(book: Book, sheet: NewSheet) -> str:
    """Put the sheet last in the book's package, and give its part. Its formulas have no values.

    A name that the workbook already has is defined for the new sheet alone.
    """
    protection = book.root.find("{*}workbookProtection")
    if protection is not None and is_true(protection.get("lockStructure")):
        raise FileError(
            "The workbook is protected against new sheets. Turn off Review > Protect Workbook."
        )
    markup, package = Markup.of(book), book.package
    styles = add_styles(book, [entry.style for entry in sheet.entries])
    root = markup.root("spreadsheetml/main", "worksheet")
    _add_layout(root, sheet)
    _add_cells(root, sheet, styles)
    _add_choices(root, sheet)
    add_child(root, "pageMargins", **_MARGINS)
    add_child(root, "pageSetup", paperSize=9, orientation="landscape", fitToHeight=0)
    part = package.add("xl/worksheets/sheet1.xml", root, SPREADSHEET_TYPE.format("worksheet"))
    if sheet.charts:
        drawing = add_charts(package, markup, sheet.charts)
        add_child(root, "drawing").set(markup.id, markup.relate(package, part, drawing, "drawing"))
        package.replace(part, root)
    _list_sheet(book, sheet.name, markup.id, markup.relate(package, book.part, part, "worksheet"))
    _define_names(book, sheet)
    package.replace(book.part, book.root)
    return part


def _add_layout(root: Element, sheet: NewSheet) -> None:
    add_child(add_child(root, "sheetPr"), "pageSetUpPr", fitToPage=1)
    add_child(root, "dimension", ref="A1")
    add_child(add_child(root, "sheetViews"), "sheetView", showGridLines=0, workbookViewId=0)
    if sheet.widths:
        columns = add_child(root, "cols")
        for number, width in enumerate(sheet.widths, 1):
            add_child(columns, "col", min=number, max=number, width=width, customWidth=1)


def _add_cells(root: Element, sheet: NewSheet, styles: Mapping[Style, int]) -> None:
    cells: dict[int, dict[Cell, Entry]] = defaultdict(dict)
    for entry in sheet.entries:
        for cell in entry.area.cells():
            cells[cell.row][cell] = entry
    data = add_child(root, "sheetData")
    for number in sorted({*cells, *sheet.heights, *sheet.hidden_rows}):
        row = add_child(data, "row", r=number)
        if number in sheet.heights:
            row.attrib.update({"ht": str(sheet.heights[number]), "customHeight": "1"})
        if number in sheet.hidden_rows:
            row.set("hidden", "1")
        for cell, entry in sorted(cells[number].items()):
            element = add_child(row, "c", r=cell.a1, s=styles[entry.style])
            if entry.formula and cell == entry.area.first:
                array = {"t": "array", "ref": entry.area.a1} if entry.is_array else {}
                add_child(element, "f", **array).text = escape(entry.formula)
    patch = SheetPatch(root)
    for entry in sheet.entries:
        if entry.value is not None:
            patch.set_constant((entry.area.top, entry.area.left), entry.value)
    last = Cell("", max(cells, default=1), max((e.area.right for e in sheet.entries), default=1))
    root[1].set("ref", f"A1:{last.a1}")
    if merged := [e.area for e in sheet.entries if e.area.size > 1 and not e.is_array]:
        listing = add_child(root, "mergeCells", count=len(merged))
        for area in merged:
            add_child(listing, "mergeCell", ref=area.a1)


def _add_choices(root: Element, sheet: NewSheet) -> None:
    if sheet.choices:
        listing = add_child(root, "dataValidations", count=len(sheet.choices))
        for area, source in sheet.choices:
            rule = add_child(listing, "dataValidation", type="list", allowBlank=1, sqref=area.a1)
            add_child(rule, "formula1").text = (
                absolute(source) if isinstance(source, Area) else constant_formula(",".join(source))
            )


def _list_sheet(book: Book, name: str, id_attribute: str, identity: str) -> None:
    # The sheet is not made the active one: the old one would stay selected along with it, and
    # whatever the user typed would go into both.
    sheets = book.root.find("{*}sheets")
    assert sheets is not None
    numbers = [int(text) for other in sheets if (text := other.get("sheetId", "")).isdecimal()]
    listed = add_child(sheets, "sheet", name=escape(name), sheetId=max(numbers, default=0) + 1)
    listed.set(id_attribute, identity)


def _define_names(book: Book, sheet: NewSheet) -> None:
    for name, area, is_local in _names(book, sheet):
        listing = book.root.find("{*}definedNames")
        if listing is None:
            listing = etree.SubElement(book.root, namespace_of(book.root) + "definedNames")
            earlier = [book.root.find("{*}" + tag) for tag in _BEFORE_NAMES]
            [other for other in earlier if other is not None][-1].addnext(listing)
        scope = {"localSheetId": len(book.sheets)} if is_local else {}
        add_child(listing, "definedName", name=name, **scope).text = escape(qualified(area))


def _names(book: Book, sheet: NewSheet) -> Iterator[tuple[str, Area, bool]]:
    taken = {name for scope, name in book.names if not scope}
    taken |= {table.name.casefold() for table in book.tables.values()}
    for name, area in sheet.names.items():
        yield name, area, name.casefold() in taken
    if sheet.print_area:
        yield "_xlnm.Print_Area", sheet.print_area, True
