"""A new sheet as a list of small orders, for XlUncertSheet.cls and basic/sheet.bas to carry out."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.hosts.actions.steps import Detail, Step
from xl_uncert.xlsx.new_sheet import FONT, LINE_COLOUR, NewSheet, Style, absolute

Order = list[Detail]


def add_sheet(sheet: NewSheet, taken: Collection[str], notation: Callable[[str], str]) -> Step:
    """The step that adds the sheet and shows it. Of its names, those `taken` hold on it alone.

    After the sheet's name, each order is its length, its kind, an address, and its details.
    If the host refuses an order, it takes the sheet away again. But past the order `finish` it
    goes on, and answers with the kind of each that it refused, and a semicolon.
    """
    orders: list[Order] = [
        *_contents(sheet, notation),
        *_looks(sheet),
        ["finish", "A1"],
        *_extras(sheet, taken),
    ]
    items = (item for order in orders for item in (len(order), *order))
    return Step("add sheet", [sheet.name, *(float(i) if type(i) is int else i for i in items)])


def _contents(sheet: NewSheet, notation: Callable[[str], str]) -> Iterator[Order]:
    for area, _, value, formula, is_array in sheet.entries:
        if formula:
            place = area if is_array else area.first
            yield ["array" if is_array else "formula", place.a1, f"={notation(formula)}"]
        elif value is not None:
            yield ["text" if isinstance(value, str) else "number", area.first.a1, value]
        if not (area.is_one_cell or is_array):
            yield ["merge", area.a1]


def _looks(sheet: NewSheet) -> Iterator[Order]:
    """They follow the contents, since a formula may bring the format of a cell that it reads."""
    areas: dict[Style, list[Area]] = defaultdict(list)
    for entry in sheet.entries:
        areas[entry.style].append(entry.area)
    for style, own in areas.items():
        for area in _joined_downwards(own):
            yield ["font", area.a1, FONT, style.size, style.bold, _rgb(style.colour)]
            yield ["layout", area.a1, style.align, style.wrap, style.shrink, style.number_format]
            if style.fill:
                yield ["fill", area.a1, _rgb(style.fill)]
            if style.lines != "none":
                yield ["lines", area.a1, style.lines, _rgb(LINE_COLOUR)]
    for column, width in enumerate(sheet.widths, 1):
        yield ["width", Area(sheet.name, 1, column, 1, column).a1, width]
    for row, height in sheet.heights.items():
        yield ["height", f"A{row}", height]
    if rows := sheet.hidden_rows:
        yield ["hide", f"A{rows[0]}:A{rows[-1]}"]


def _extras(sheet: NewSheet, taken: Collection[str]) -> Iterator[Order]:
    for name, area in sheet.names.items():
        yield ["names", absolute(area), name, name in taken]
    for area, source in sheet.choices:
        if isinstance(source, Area):
            yield ["list of inputs", area.a1, absolute(source)]
        else:
            yield ["list of words", area.a1, *source]
    for chart in sheet.charts:
        data = (chart.labels.a1, chart.values.a1)
        yield ["chart", chart.area.a1, chart.title, *data, chart.number_format, _rgb(chart.colour)]
    if sheet.print_area:
        yield ["page setup", absolute(sheet.print_area)]
    yield ["view", "A1"]


def _joined_downwards(areas: Iterable[Area]) -> list[Area]:
    joined: list[Area] = []
    for area in sorted(areas, key=lambda each: (each.left, each.right, each.top)):
        if joined and area == joined[-1]._replace(top=joined[-1].bottom + 1, bottom=area.bottom):
            joined[-1] = joined[-1]._replace(bottom=area.bottom)
        else:
            joined.append(area)
    return joined


def _rgb(colour: str) -> int:
    """As Calc takes it. Basic's RGB would swap red and blue after a cell has called us."""
    return int(colour, 16)
