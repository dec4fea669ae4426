"""The cells of a table of inputs, by row and column."""

from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import Block, quote

# Printed budgets have these in the cells that do not apply.
_DASHES = frozenset({"-", "–", "—", "−", "--", "---", "n/a", "N/A"})


def name_in(cell: Value) -> str:
    """A name as it is compared: without outer spaces. Rows may also be numbered."""
    return " ".join(cell.split()) if isinstance(cell, str) else quote(cell)


class Grid:
    """`height` and `width` are as selected; `rows` lacks the empty cells that a host left off."""

    def __init__(self, block: Block) -> None:
        self.block = block
        # A row and a column are the same list, so one input may stand either way.
        self.height, self.width = (1, block.size) if block.is_list else block.shape
        self.stride = max(len(block.cells), 1) if block.is_list else block.width
        cells = block.cells
        self.rows = [cells[at : at + self.stride] for at in range(0, len(cells), self.stride)]

    def clear_dashes(self, first_row: int) -> None:
        for row in self.rows[first_row:]:
            if not _DASHES.isdisjoint(row):
                row[:] = [None if cell in _DASHES else cell for cell in row]

    def cell(self, row: int, column: int | None) -> Value:
        return None if column is None or column >= self.stride else self.rows[row][column]

    def filled(self, column: int | None, first_row: int) -> list[Value]:
        """The cells of a column that are not empty."""
        if column is None or column >= self.stride:
            return []
        return [row[column] for row in self.rows[first_row:] if row[column] is not None]

    def index(self, row: int, column: int) -> int:
        return row * self.stride + column

    def where(self, row: int, column: int) -> str:
        """The place of a cell, or of the last before it if the host left that one off."""
        return self.block.where(self.index(row, min(column, self.stride - 1)))
