"""What the evaluator needs from outside: the cells, and the add-in's functions."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from xl_uncert.formulas.engine import EngineBook
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Result, Rows
from xl_uncert.formulas.workbook import WorkbookReader

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

# A sheet of the engine for values that we hand to it. No sheet of a workbook can have this name.
SCRATCH_SHEET = "[scratch]"


class AddIn(Protocol):
    def knows(self, written: str) -> bool:
        """Whether a call is the add-in's, given its name with whatever prefix it has."""

    def call(self, name: str, arguments: Sequence[object]) -> Result: ...


class Sheets(WorkbookReader):
    """A workbook whose values are mirrored in the engine, where it also has SCRATCH_SHEET."""

    engine: EngineBook
    evaluator: "Evaluator"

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
