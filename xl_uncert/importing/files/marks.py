"""What calamine does not tell of a sheet.

It gives an error such as #DIV/0! as an empty cell, so a failed result would be lost unnoticed.
A scanner for each file format looks for such cells.
"""

from dataclasses import dataclass, field
from typing import Protocol

from xl_uncert.importing.data import DataError
from xl_uncert.importing.options import Options

Place = tuple[int, int]

_LARGEST_AREA = 5_000_000


@dataclass
class Marks:
    """Places are rows and columns from 1. `texts` has errors and truth values as they are shown."""

    texts: dict[Place, str] = field(default_factory=dict)
    percentages: list[Place] = field(default_factory=list)
    unsaved: list[Place] = field(default_factory=list)
    has_hidden_rows: bool = False


class Scanner(Protocol):
    def check_size(self, title: str, options: Options) -> None:
        """Refuse an oversized sheet before calamine spends time and memory on it."""

    def marks(self, title: str) -> Marks: ...


def check_area(rows: int, columns: int) -> None:
    """calamine keeps the whole rectangle in memory, however few cells are filled."""
    if rows * columns > _LARGEST_AREA:
        raise DataError(
            f"its cells reach down to row {rows:,} and out to column {columns:,}. Delete what "
            "stands far from the data."
        )
