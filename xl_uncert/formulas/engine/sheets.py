"""A workbook whose values are mirrored in the engine."""

from abc import abstractmethod
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from xl_uncert.formulas.engine.book import EngineBook
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Rows
from xl_uncert.formulas.workbook import WorkbookReader

# A sheet of the engine for values that we hand to it. No sheet of a workbook can have this name.
SCRATCH_SHEET = "[scratch]"


@dataclass
class Scratch:
    """How much of the scratch sheet is in use. Column A has single values, and the rest arrays."""

    last_row: int = 1
    last_column: int = 1
    # For each column, how far down earlier arrays have left values behind.
    heights: Counter[int] = field(default_factory=Counter)


class Sheets(WorkbookReader):
    """`engine` has the workbook's sheets and SCRATCH_SHEET."""

    engine: EngineBook

    @cached_property
    def scratch(self) -> Scratch:
        return Scratch()

    @abstractmethod
    def load(self, area: Area) -> None:
        """See to it that the engine holds the current values of the area."""

    @abstractmethod
    def spill(self, anchor: Cell) -> Area | None:
        """The area that the array formula in this cell fills, if it has one."""

    @abstractmethod
    def subtotal_values(
        self, area: Area, *, hidden: bool, filtered: bool, nested: bool
    ) -> Rows | None:
        """The values with the named kinds of cell blanked, or None if the area has none such."""
