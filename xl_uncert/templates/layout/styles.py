"""Colours and cell styles. Each style is a named one, which a lab can change in one place."""

from dataclasses import dataclass, replace
from typing import Literal

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

NAVY, BLUE, TEAL, ORANGE, RED = "1F3864", "2E75B6", "2A9D8F", "E08A1E", "C00000"
INK, GREY, RULE, WHITE = "222222", "666666", "D9DEE6", "FFFFFF"
PALE_BLUE, PALE_YELLOW, PALE_GREEN, PALE_AMBER, PALE_RED = (
    "E9F0F9",
    "FFFBE3",
    "E3F2E1",
    "FFE8BF",
    "FADADA",
)

STATUS_COLOURS = {"ok": PALE_GREEN, "attention": PALE_AMBER, "incomplete": PALE_RED}

_THIN = Side("thin", RULE)
BORDERS = {
    "none": Border(),
    "below": Border(bottom=_THIN),
    "box": Border(_THIN, _THIN, _THIN, _THIN),
    "accent": Border(bottom=Side("medium", NAVY)),
}


def solid(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


@dataclass(frozen=True)
class Style:
    name: str
    size: float = 11
    bold: bool = False
    italic: bool = False
    colour: str = INK
    fill: str = ""
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    shrink: bool = False
    upright: bool = False
    lines: Literal["none", "below", "box", "accent"] = "none"
    number_format: str = "General"

    def named(self) -> NamedStyle:
        return NamedStyle(
            self.name,
            font=Font("Calibri", self.size, self.bold, self.italic, color=self.colour),
            fill=solid(self.fill) if self.fill else PatternFill(),
            border=BORDERS[self.lines],
            alignment=Alignment(
                self.align,
                "center",
                wrap_text=self.wrap,
                shrink_to_fit=self.shrink,
                indent=int(self.align == "left" and not self.upright),
                textRotation=90 * self.upright,
            ),
            number_format=self.number_format,
        )


TEXT = Style("Plain text")
TITLE = Style("Page title", size=20, bold=True, colour=NAVY)
TABLE_TITLE = Style("Title of a table", size=16, bold=True, colour=NAVY, shrink=True)
REMARK = Style("Remark", size=10, colour=GREY, wrap=True)
MISPRINT = Style("Misprint", size=10, italic=True, colour=RED, wrap=True)
SECTION = Style("Section", size=12, bold=True, colour=NAVY, lines="accent", shrink=True)
HEADING = Style("Column heading", bold=True, colour=WHITE, fill=NAVY, align="right", wrap=True)
TEXT_HEADING = replace(HEADING, name="Text column heading", align="left")
SPAN_HEADING = replace(HEADING, name="Heading of columns", align="center")
LABEL = Style("Label", lines="below", shrink=True)
UNIT = replace(LABEL, name="Unit", colour=GREY)
# A number shrinks where it would otherwise turn into ####.
RESULT = Style("Result value", align="right", lines="below", shrink=True)
QUOTED = replace(RESULT, name="Quoted figure", colour=GREY)
CELL = Style("Table value", align="right", shrink=True)
TEXT_CELL = Style("Table text", shrink=True)
TABLE_UNIT = replace(TEXT_CELL, name="Table unit", colour=GREY)
FLAG = Style("Table note", size=10, colour=RED, shrink=True)
ENTRY = Style("Entry", colour=NAVY, fill=PALE_YELLOW, align="right", lines="box", shrink=True)
FIELD = replace(ENTRY, name="Field", align="left")
# With this format, Excel does not take "1-2" for a date or "-x^2" for a formula.
TEXT_ENTRY = replace(FIELD, name="Text entry", number_format="@")
LONG_ENTRY = replace(TEXT_ENTRY, name="Long text entry", shrink=False, wrap=True)
# Rows that wait for entries have neither fill nor lines, which would make them print.
SPARE_ENTRY = replace(ENTRY, name="Spare entry", fill="", lines="none")
SPARE_TEXT_ENTRY = replace(TEXT_ENTRY, name="Spare text entry", fill="", lines="none")
VERDICT = Style("Verdict", size=12, bold=True, colour=NAVY, fill=PALE_BLUE, wrap=True)
VERDICT_COPY = replace(VERDICT, name="Copy of the verdict", size=10)
LINK = Style("Link", bold=True, colour=BLUE, align="right", shrink=True)
SMALL_PRINT = Style("Small print", size=10, lines="below", wrap=True)
SIGNATURE = Style("Signature", lines="box")
SUBHEADING = Style("Subheading", size=10, colour=GREY, align="right", lines="accent", shrink=True)
X_TITLE = Style("Title of an x axis", size=10, align="center", shrink=True)
Y_TITLE = Style("Title of a y axis", size=10, upright=True)

PERCENT = "0.0%"
P_VALUE = "[<0.0001]0.0E+00;0.0000"
LEVEL = "0.0#%"
