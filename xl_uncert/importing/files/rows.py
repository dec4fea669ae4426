"""The rows of a data file, as the readers of text and of workbooks hand them on."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.vocabulary import Cell

# Invisible spaces, and the full-width digits and brackets of East Asian keyboards.
_PLAIN_FORMS = {0xFEFF: 0x20, 0x200B: 0x20, **{code + 0xFEE0: code for code in range(0x21, 0x7F)}}
# A workbook cannot hold control characters, and a terminal would obey them.
_PLAIN_FORMS |= dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), 0xFFFE, 0xFFFF], 0x20)
_LONGEST_QUOTE = 40


class Percentage(float):
    """The fraction in a cell that is shown as a percentage."""

    @property
    def in_percent(self) -> float:
        return float(f"{100 * self:.15g}")


class Row(NamedTuple):
    """`word` is `line` or `row`. An empty cell is "", and none is at the end."""

    word: str
    number: int
    cells: list[Cell]

    @property
    def place(self) -> str:
        return f"{self.word} {self.number}"

    @property
    def start(self) -> str:
        """Its first cells, in quotation marks."""
        return quoted(" ".join(as_text(cell) for cell in self.cells if cell != ""))

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class Rows:
    """`doubt` arises only for a template that could take a single column.

    `sheet` is the name of the sheet that was read, where a workbook has several.
    """

    rows: list[Row]
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    doubt: AmbiguousDataError | None = None
    sheet: str = ""


def tidy_row(word: str, number: int, cells: list[Cell]) -> Row:
    tidied = [
        " ".join(cell.translate(_PLAIN_FORMS).split()) if isinstance(cell, str) else cell
        for cell in cells
    ]
    while tidied and tidied[-1] == "":
        tidied.pop()
    return Row(word, number, tidied)


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def quoted(cell: Cell) -> str:
    """A cell's content, short enough for a message."""
    if isinstance(cell, float):
        return as_text(cell)
    return f'"{cell}"' if len(cell) <= _LONGEST_QUOTE else f'"{cell[:_LONGEST_QUOTE]}…"'
