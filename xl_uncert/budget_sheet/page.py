"""The look of the budget's sheet, and a short way to put things on it."""

from dataclasses import replace

from xl_uncert.formulas.syntax.addresses import Area, parse_area
from xl_uncert.xlsx.new_sheet import Entry, NewSheet, Style

NAVY, BLUE, GREY, RED, YELLOW = "1F3864", "2E75B6", "666666", "C00000", "FFF9CC"

TITLE = Style(size=20, bold=True, colour=NAVY)
REMARK = Style(size=10, colour=GREY, wrap=True)
STATEMENT = Style(size=12, bold=True, colour=NAVY, fill="E9F0F9", wrap=True)
WARNING = Style(size=10, colour=RED, wrap=True)
HEADING = Style(bold=True, colour="FFFFFF", fill=NAVY, align="right", wrap=True)
TEXT_HEADING = replace(HEADING, align="left")
TEXT = Style(lines="below", shrink=True)
SOURCE = replace(TEXT, size=10, colour=GREY)
NUMBER = replace(TEXT, align="right", shrink=False)
# The sizes of these are not known beforehand.
SENSITIVITY = replace(NUMBER, number_format="0.000E+00")
UNCERTAINTY = replace(NUMBER, shrink=True, number_format="[>=1]0.00;[>=0.01]0.0000;0.00E+00")
FACTOR = replace(NUMBER, number_format="0.00")
DEGREES = replace(NUMBER, number_format="0.0")
SHARE = replace(NUMBER, number_format="0.0%")
ENTRY = Style(colour=NAVY, fill=YELLOW, align="right", lines="box", shrink=True)
TEXT_ENTRY = replace(ENTRY, align="left")
WORKING = Style()


class Page:
    """Fills a NewSheet. Places are in A1 notation."""

    def __init__(self, name: str) -> None:
        self.sheet = NewSheet(name)

    def area(self, place: str) -> Area:
        area = parse_area(self.sheet.name, place)
        assert area is not None, place
        return area

    def value(self, place: str, style: Style, value: float | str | None = None) -> None:
        self.sheet.entries.append(Entry(self.area(place), style, None if value == "" else value))

    def formula(self, place: str, style: Style, formula: str, name: str = "") -> None:
        self.sheet.entries.append(Entry(self.area(place), style, formula=formula))
        if name:
            self.sheet.names[name] = self.area(place).first.area

    def array(self, place: str, formula: str) -> None:
        self.sheet.entries.append(Entry(self.area(place), WORKING, formula=formula, is_array=True))
