"""A sheet that is yet to be written, as plain data. It says nothing of a file or of a host."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xl_uncert.formulas.syntax.addresses import Area, quote_sheet


@dataclass(frozen=True)
class Style:
    """Colours are RRGGBB. `lines` are thin and grey, and `number_format` is Excel's, in English."""

    size: float = 11
    bold: bool = False
    colour: str = "222222"
    fill: str = ""
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    shrink: bool = False
    lines: Literal["none", "below", "box"] = "none"
    number_format: str = "General"


FONT = "Calibri"
LINE_COLOUR = "D9DEE6"


class Entry(NamedTuple):
    """What one cell or range holds. A range is merged, unless it holds an array formula.

    A text `value` stays text, whatever it starts with. `formula` is English, in A1 notation and
    without the `=`, as a WorkbookReader gives it.
    """

    area: Area
    style: Style
    value: float | str | None = None
    formula: str = ""
    is_array: bool = False


class Choices(NamedTuple):
    """A drop-down list, of words or of a range's cells. Other entries are allowed too."""

    area: Area
    source: tuple[str, ...] | Area


class BarChart(NamedTuple):
    """Horizontal bars, the first on top. The chart covers `area`, and plots hidden cells too."""

    area: Area
    title: str
    labels: Area
    values: Area
    number_format: str
    colour: str


@dataclass
class NewSheet:
    """Widths are in characters, from column A on, and heights in points, by row.

    The sheet has no grid lines. `print_area` is printed in landscape, one page wide.
    """

    name: str
    entries: list[Entry] = field(default_factory=list)
    names: dict[str, Area] = field(default_factory=dict)
    choices: list[Choices] = field(default_factory=list)
    charts: list[BarChart] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    hidden_rows: range = range(0)
    print_area: Area | None = None


def absolute(area: Area) -> str:
    """Such as `$B$2:$B$6`."""
    return re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", area.a1)


def qualified(area: Area) -> str:
    """Such as `'Raw data'!$B$2:$B$6`."""
    return f"{quote_sheet(area.sheet)}!{absolute(area)}"
