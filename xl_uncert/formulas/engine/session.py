"""Operands as text for the engine, and their values."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, takewhile

from xl_uncert.formulas.engine.sheets import SCRATCH_SHEET, Sheets
from xl_uncert.formulas.operands import (
    SKIPPED,
    Closure,
    Constant,
    MultiArea,
    Operand,
    UncomputableError,
)
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area
from xl_uncert.formulas.values import (
    CALC,
    VALUE,
    ErrorValue,
    Result,
    Rows,
    Value,
    as_rows,
    simplified,
)

# The engine refuses long text, so such a part is worked out first and handed over as a value.
_LONGEST_CODE = 2_000
_LONGEST_STRING = 255
_MANY_ROWS = 10_000


class EngineSession:
    """The text that it writes has only plain functions and addresses."""

    def __init__(self, sheets: Sheets) -> None:
        self.sheets = sheets
        self.scratch = sheets.scratch

    def call(self, function: str, operands: Sequence[Operand]) -> str:
        """A call of the engine's function as it is, without our corrections."""
        codes = ["" if operand is SKIPPED else self.code(operand) for operand in operands]
        return f"{function}({','.join(codes)})"

    def code(self, operand: Operand) -> str:
        """Text for the engine, which from now on holds all that the text refers to."""
        if isinstance(operand, str):
            return operand if len(operand) < _LONGEST_CODE else self.code(self.settle(operand))
        if isinstance(operand, Area):
            self.sheets.load(operand)
            return self.sheets.engine.address(operand)
        if isinstance(operand, Constant):
            value = operand.value
            if not isinstance(value, list):
                return self._value_code(value)
            return self._array_code(value)
        if isinstance(operand, MultiArea):
            codes = [self.code(area) for area in operand.areas]
            first, last = operand.areas[0], operand.areas[-1]
            if first.sheet != last.sheet:
                return self.sheets.engine.address(first, last_sheet=last.sheet)
            return f"({','.join(codes)})"
        raise UncomputableError("hands a LAMBDA to a function that we cannot run it in")

    def range_code(self, rows: Rows, height: int, width: int) -> str:
        """Text for a range of this size that starts with these rows, and is otherwise empty."""
        scratch = self.scratch
        area = Area(SCRATCH_SHEET, 1, scratch.last_column + 1, height, scratch.last_column + width)
        scratch.last_column = area.right
        if area.right > LAST_COLUMN or height > LAST_ROW:
            raise UncomputableError("holds arrays that are too large")
        for across, column in enumerate(range(area.left, area.right + 1)):
            cells = [row[across] for row in rows if across < len(row)]
            stale = [None] * (min(scratch.heights[column], height) - len(cells))
            for row_number, value in enumerate(cells + stale, 1):
                self.sheets.engine.put(SCRATCH_SHEET, row_number, column, value)
            scratch.heights[column] = max(scratch.heights[column], len(cells))
        return self.sheets.engine.address(area)

    @contextmanager
    def temporary_cells(self) -> Iterator[None]:
        """Frees the scratch cells used inside, so no engine text may outlive the block."""
        marks = self.scratch.last_row, self.scratch.last_column
        try:
            yield
        finally:
            self.scratch.last_row, self.scratch.last_column = marks

    def value(self, operand: Operand) -> Result:
        """One value or rows of them, where None is a blank."""
        if isinstance(operand, str):
            return simplified(self.sheets.engine.evaluate_keeping_blanks(operand))
        if isinstance(operand, Area):
            return simplified(self._whole(operand))
        if isinstance(operand, Constant):
            return simplified(operand.value)
        return ErrorValue(CALC if isinstance(operand, Closure) else VALUE)

    def filled_rows(self, operand: Operand) -> Rows:
        """As `value`, but always rows, and a range may lack its empty ones at the end."""
        if isinstance(operand, Area):
            return self.sheets.values(operand)
        return as_rows(self.value(operand))

    def is_array(self, operand: Operand) -> bool:
        if isinstance(operand, str):
            return self.sheets.engine.gives_array(operand)
        if isinstance(operand, Area):
            return not operand.is_one_cell
        return isinstance(operand, Constant) and isinstance(self.value(operand), list)

    def settle(self, operand: Operand) -> Operand:
        """Work out engine text, to the cells that a function such as XLOOKUP returns if any."""
        if not isinstance(operand, str):
            return operand
        area = self.sheets.engine.reference(operand)
        on_a_sheet = area and area.sheet not in ("", SCRATCH_SHEET)
        return area if area and on_a_sheet else Constant(self.value(operand))

    def _array_code(self, rows: Rows) -> str:
        repeats = _repeats_of_last_row(rows)
        if repeats > _MANY_ROWS and len(rows) * len(rows[0]) <= LAST_ROW:
            head, last = self._array_code(rows[: 1 - repeats]), self._array_code(rows[-1:])
            return f"VSTACK({head},IF(SEQUENCE({repeats - 1}),{last}))"
        # The plus makes it an array: some functions treat a reference differently.
        return "+" + self.range_code(rows, len(rows), len(rows[0]))

    def _whole(self, area: Area) -> Result:
        if area.size > 4 * LAST_ROW:
            raise UncomputableError(f"gives an array of {area.size:,} cells")
        rows = self.sheets.values(area)
        filled = [row + [None] * (area.width - len(row)) for row in rows]
        return filled + [[None] * area.width] * (area.height - len(rows))

    def _value_code(self, value: Value) -> str:
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        if isinstance(value, str) and len(value) <= _LONGEST_STRING:
            return '"' + value.replace('"', '""') + '"'
        if isinstance(value, ErrorValue):
            return value.code
        if isinstance(value, float | int):
            # The engine reads 15 digits of a literal; a longer number goes through a cell.
            text = f"{value:.15G}"
            if float(text) == value and abs(value) < 1e300:
                return text if value >= 0 else f"({text})"
        row = self.scratch.last_row = self.scratch.last_row + 1
        self.sheets.engine.put(SCRATCH_SHEET, row, 1, value)
        return self.sheets.engine.address(Area(SCRATCH_SHEET, row, 1, row, 1))


def _repeats_of_last_row(rows: Rows) -> int:
    """What is calculated from a whole column ends in a million equal rows."""
    tail = list(takewhile(rows[-1].__eq__, reversed(rows)))
    # Python takes FALSE for 0, and the engine's IF takes an empty cell for it.
    kinds = set(map(type, chain.from_iterable(tail)))
    return len(tail) if len(kinds) == 1 and None not in rows[-1] else 1
