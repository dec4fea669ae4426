"""Errors, percentages and hidden rows in an .xlsx file."""

import re
from collections.abc import Iterator

from xl_uncert.formulas.syntax.addresses import column_number
from xl_uncert.importing.files.marks import Marks, check_area
from xl_uncert.importing.files.sizes import check_lines
from xl_uncert.importing.options import Options
from xl_uncert.xlsx.number_formats import percent_styles
from xl_uncert.xlsx.package import Package, damaged, is_true, relation_id, unescape
from xl_uncert.xlsx.sheet import cells_of, rows_of

_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_VALUE_END = re.compile(rb"</(?:\w+:)?(?:v|is)>")
_FILLED_CELL = re.compile(rb"""c r=["']([A-Z]{1,3})(\d{1,7})["'][^>/]*>""")
_MAY_MATTER = re.compile(rb"""t=["']e["']|hidden=["'][1t]|[<:]f[ >/]""")


class XlsxScanner:
    def __init__(self, content: bytes) -> None:
        self._package = package = Package(content)
        parts = [
            each.part for each in package.relations("").values() if each.kind == "officeDocument"
        ]
        if not parts:
            raise damaged("it holds no workbook")
        relations = package.relations(parts[0])
        self._styles = [each.part for each in relations.values() if each.kind == "styles"]
        self._parts = {
            unescape(sheet.get("name", "")): relations[relation_id(sheet)].part
            for sheet in package.parse(parts[0]).iterfind("{*}sheets/{*}sheet")
            if relation_id(sheet) in relations
        }

    def check_size(self, title: str, options: Options) -> None:
        part, rows, columns = self._part(title), 0, {b"A"}

        def widths() -> Iterator[int]:
            nonlocal rows
            rest = b""
            for piece in self._package.pieces(part):
                *whole, rest = _ROW_END.split(rest + piece)
                for row in whole:
                    if cells := _FILLED_CELL.findall(row):
                        rows = max(rows, int(cells[-1][1]))
                        columns.add(cells[-1][0])
                    if width := len(_VALUE_END.findall(row)):
                        yield width

        check_lines(widths(), options)
        check_area(rows, max(column_number(letters.decode()) for letters in columns))

    def marks(self, title: str) -> Marks:
        package, part, marks = self._package, self._part(title), Marks()
        styles = {style for each in self._styles for style in percent_styles(package.parse(each))}
        if not styles and not _MAY_MATTER.search(package.read(part)):
            return marks
        for number, row in rows_of(package.parse(part)):
            marks.has_hidden_rows |= is_true(row.get("hidden"))
            for column, cell in cells_of(number, row):
                value, kind = cell.findtext("{*}v"), cell.get("t")
                if kind == "e" and value:
                    marks.texts[number, column] = value
                elif value and cell.get("s", "0") in styles:
                    marks.percentages.append((number, column))
                elif not value and kind not in ("str", "inlineStr") and len(cell.findall("{*}f")):
                    marks.unsaved.append((number, column))
        return marks

    def _part(self, title: str) -> str:
        if (part := self._parts.get(unescape(title))) is None:
            raise damaged(f"its sheet {title} is missing")
        return part
