"""The one interface through which we look into a workbook, whichever host has it open."""

from dataclasses import dataclass
from typing import Protocol

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Rows


class WorkbookReader(Protocol):
    """Formula text is English, in A1 notation, as an .xlsx file holds it, without the `=`.

    A reader raises FormulaError for what it cannot look at, such as a sheet that does not exist.
    """

    def sheet_names(self) -> list[str]:
        """The sheets in their order, spelled as in the workbook."""

    def values(self, area: Area) -> Rows:
        """The values, row by row. Empty rows and columns at the end may be left off."""

    def formulas(self, area: Area) -> dict[Cell, str]:
        """The cells that hold a formula. Each cell of an array formula or a spill has its text."""

    def definition(self, name: str, at: Cell) -> str | None:
        """The formula that a defined name or a table reference stands for, when used in `at`."""

    def percent_cells(self, area: Area) -> set[Cell]:
        """The cells whose number format shows a percentage. Empty ones may be left out."""


@dataclass(frozen=True)
class Range:
    """An argument as a host passes it, where plain rows would not say enough.

    `rows` may leave off empty rows and columns at the end, as for a whole column; `area` has the
    full size. `workbook` is needed by the arguments whose `wants_reference` is set.
    """

    rows: Rows
    area: Area
    workbook: WorkbookReader | None = None
