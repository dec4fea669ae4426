"""`--get`: the values of chosen cells, once the workbook is calculated."""

from collections.abc import Sequence
from datetime import datetime, time

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import Result, Value
from xl_uncert.recalc.calculation.calculator import Outcome
from xl_uncert.recalc.calculation.targets import NoTargetError, constant_of, find_target
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.patching import Patches
from xl_uncert.xlsx.sheet import Place

_MOST_CELLS = 100_000
# Up to the year 9999. Before March 1900, Excel's calendar is not the real one.
_DATE_SERIALS = (61, 2_957_000)


def collect(
    book: Book, patches: Patches, outcome: Outcome, references: Sequence[str]
) -> tuple[dict[str, Result], list[str]]:
    """The values by reference, and a message for each reference that gives none."""
    values: dict[str, Result] = {}
    missing = []
    date_styles = _date_styles(book) if references else set()
    for reference in references:
        try:
            target = find_target(book, reference)
            if isinstance(target, Area):
                values[reference] = _read(book, patches, outcome, target, date_styles)
            else:
                values[reference] = constant_of(target)
        except NoTargetError as reason:
            missing.append(f"{reference} {reason}.")
    return values, missing


def _read(
    book: Book, patches: Patches, outcome: Outcome, area: Area, date_styles: set[int]
) -> Result:
    cells = outcome.values[area.sheet]

    def shown(place: Place) -> Value:
        value = cells.get(place)
        if type(value) is not float or not _DATE_SERIALS[0] <= value <= _DATE_SERIALS[1]:
            return value
        if date_styles and patches.to_read(area.sheet).style(place) in date_styles:
            return _iso_date(value, book.date1904)
        return value

    if area.size == 1 or area in book.sheets[area.sheet].merged:
        return shown((area.top, area.left))
    if area.size > _MOST_CELLS:
        used = [place for place in cells if area.left <= place[1] <= area.right]
        bottom = min(area.bottom, max((row for row, _ in used), default=0))
        right = max((column for _, column in used), default=area.left)
        area = area._replace(bottom=max(bottom, area.top), right=right)
    if area.size > _MOST_CELLS:
        raise NoTargetError(f"has more than the {_MOST_CELLS:,} cells that can be collected")
    columns = range(area.left, area.right + 1)
    return [[shown((row, at)) for at in columns] for row in range(area.top, area.bottom + 1)]


def _date_styles(book: Book) -> set[int]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    found = set()
    for part in book.parts_of_kind("styles").values():
        root = book.package.parse(part)
        formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        for element in root.iterfind("{*}numFmts/{*}numFmt"):
            formats[element.get("numFmtId", "")] = element.get("formatCode", "")
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            code = formats.get(style.get("numFmtId", ""), "")
            if is_date_format(code) and {"d", "y"} & set(code.lower()):
                found.add(number)
    return found


def _iso_date(serial: float, date1904: bool) -> str:
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    moment = from_excel(serial, MAC_EPOCH if date1904 else WINDOWS_EPOCH)
    assert isinstance(moment, datetime)
    return (
        moment.date().isoformat() if moment.time() == time() else moment.isoformat(" ", "seconds")
    )
