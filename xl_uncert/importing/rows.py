"""The rows of a data file, as the readers of text and of workbooks hand them on."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xl_uncert.functions.reading.block import quote
from xl_uncert.importing.vocabulary import Cell

# Invisible spaces, and the full-width digits and brackets of East Asian keyboards.
_PLAIN_FORMS = {0xFEFF: 0x20, 0x200B: 0x20, **{code + 0xFEE0: code for code in range(0x21, 0x7F)}}


class Row(NamedTuple):
    """`word` is `line` or `row`. An empty cell is "", and none is at the end."""

    word: str
    number: int
    cells: list[Cell]

    @property
    def place(self) -> str:
        return f"{self.word} {self.number}"

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class Rows:
    """`doubt` is a refusal that holds only for a template that could take a single column."""

    rows: list[Row]
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    doubt: str = ""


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
    return quote(as_text(cell))
