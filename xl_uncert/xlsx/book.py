"""A workbook as it was saved: its sheets, names, tables and settings."""

from xl_uncert.formulas.syntax.addresses import Cell, parse_area
from xl_uncert.formulas.syntax.references import split_reference
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tables import Table, table_definition
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import (
    Element,
    Package,
    damaged,
    is_true,
    relation_id,
    unescape,
)
from xl_uncert.xlsx.sheet import Sheet, SheetReader, active_filter, rich_text


class Book:
    """`names` has each defined name's element by its sheet ("" for the workbook) and name."""

    def __init__(self, package: Package) -> None:
        self.package = package
        main = [to.part for to in package.relations("").values() if to.kind == "officeDocument"]
        self.part = main[0] if main else "xl/workbook.xml"
        root = package.parse(self.part) if self.part in package else None
        if root is None or not root.tag.endswith("}workbook"):
            raise FileError(
                "The file holds no workbook, or it is damaged. Check that it is the right file."
            )
        self.root = root
        self.relations = package.relations(self.part)
        self.date1904 = is_true(self._setting("workbookPr", "date1904"))
        self.precision_as_displayed = self._setting("calcPr", "fullPrecision") in ("0", "false")
        self.sheets: dict[str, Sheet] = {}
        self.tables: dict[str, Table] = {}
        self._read_sheets()
        self.sheet_names = list(self.sheets)
        self.names: dict[tuple[str, str], Element] = {}
        scopes = {str(number): name for number, name in enumerate(self.sheets)}
        for element in self.root.iterfind("{*}definedNames/{*}definedName"):
            scope = scopes.get(element.get("localSheetId", ""), "")
            self.names[scope.casefold(), unescape(element.get("name", "")).casefold()] = element

    def parts_of_kind(self, kind: str) -> dict[str, str]:
        """The workbook's own parts of one kind, such as `styles`, by their ids."""
        return {key: to.part for key, to in self.relations.items() if to.kind == kind}

    def name_element(self, reference: str, sheet: str) -> Element | None:
        """The definition that a name has when it is used on a sheet."""
        _, named_sheet, name = split_reference(reference)
        scope = "" if reference.startswith("[0]!") else named_sheet or sheet
        local = self.names.get((scope.casefold(), name.casefold()))
        return self.names.get(("", name.casefold())) if local is None else local

    def definition(self, reference: str, at: Cell) -> str | None:
        element = self.name_element(reference, at.sheet)
        if element is None:
            return table_definition(reference, at, self.tables.values()) if self.tables else None
        # A file holds a name's relative references as they are seen from A1.
        return shift(unescape(element.text or "").removeprefix("="), at.row - 1, at.column - 1)

    def _setting(self, tag: str, attribute: str) -> str | None:
        element = self.root.find("{*}" + tag)
        return None if element is None else element.get(attribute)

    def _read_sheets(self) -> None:
        strings = [
            rich_text(item)
            for part in self.parts_of_kind("sharedStrings").values()
            if part in self.package
            for item in self.package.parse(part).iterchildren("{*}si")
        ]
        for element in self.root.iterfind("{*}sheets/{*}sheet"):
            name = unescape(element.get("name", ""))
            relation = self.relations.get(relation_id(element))
            if not name or "[" in name or name.casefold() in map(str.casefold, self.sheets):
                raise damaged(f'it has a sheet named "{name}" that Excel would not accept')
            if relation is None and relation_id(element):
                raise damaged(f"its sheet {name} is missing")
            # Chart sheets and macro sheets stay empty here: they are counted, never run.
            is_worksheet = relation is not None and relation.kind == "worksheet"
            sheet = self.sheets[name] = Sheet(
                name, relation.part if relation and is_worksheet else ""
            )
            if is_worksheet:
                SheetReader(sheet, strings, self.date1904).read(self.package.parse(sheet.part))
                self._read_tables(sheet)
        if not self.sheets:
            raise damaged("it has no sheets")

    def _read_tables(self, sheet: Sheet) -> None:
        for relation in self.package.relations(sheet.part).values():
            if relation.kind != "table":
                continue
            root = self.package.parse(relation.part)
            area = parse_area(sheet.name, root.get("ref", ""))
            if area is None:
                raise damaged(f"a table on the sheet {sheet.name} has no range")
            columns = root.iterfind("{*}tableColumns/{*}tableColumn")
            self.tables[relation.part] = Table(
                unescape(root.get("displayName") or root.get("name") or ""),
                area,
                tuple(unescape(column.get("name", "")) for column in columns),
                header_rows=int(root.get("headerRowCount") != "0"),
                totals_rows=int(root.get("totalsRowCount", "0") != "0"),
            )
            sheet.filters += active_filter(root, sheet.name)
