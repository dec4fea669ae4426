"""What a cell can hold, and arrays of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

VALUE = "#VALUE!"
NUM = "#NUM!"
NA = "#N/A"
DIV0 = "#DIV/0!"
REF = "#REF!"
NAME = "#NAME?"
NULL = "#NULL!"
SPILL = "#SPILL!"
CALC = "#CALC!"


@dataclass(frozen=True)
class ErrorValue:
    """An error in a cell, such as `#NUM!`. Two are equal when their codes are.

    Parameters
    ----------
    code : str
        What the cell shows.
    cause : str, optional
        One sentence on why, if one of our functions gave the error.

    Examples
    --------
    >>> ErrorValue("#NUM!", "level must lie between 0 and 1.") == ErrorValue("#NUM!")
    True
    """

    code: str
    cause: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.code


class FormulaError(ValueError):
    """Raised where the cell would show an error value.

    Parameters
    ----------
    code : str
        What the cell would show, such as `#NUM!`.
    cause : str
        One sentence on why, which names the argument.

    Examples
    --------
    >>> str(FormulaError("#NUM!", "level must lie between 0 and 1."))
    '#NUM! level must lie between 0 and 1.'
    """

    def __init__(self, code: str, cause: str) -> None:
        super().__init__(code, cause)
        self.code = code
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.code} {self.cause}"


# None is an empty cell.
Value = float | str | bool | ErrorValue | None
Rows = list[list[Value]]
Result = Value | Rows

_BEYOND = [ErrorValue(NA)]


def as_rows(result: Any) -> list[list[Any]]:
    return result if isinstance(result, list) else [[result]]


def first_value(result: Result) -> Value:
    return result[0][0] if isinstance(result, list) else result


def simplified(result: Result) -> Result:
    """An array of one element is that element."""
    if isinstance(result, list) and len(result) == 1 and len(result[0]) == 1:
        return result[0][0]
    return result


def element_at(rows: Sequence[Sequence[Any]], down: int, across: int) -> Any:
    """A single row or column repeats over a larger array; beyond the rest is #N/A."""
    return _entry(_entry(rows, down, _BEYOND), across, _BEYOND[0])


def each_element(function: Callable[..., Any], values: Sequence[Any]) -> Any:
    """Apply a function of single values to arrays as Excel does, by the rule of `element_at`."""
    if not any(isinstance(value, list) for value in values):
        return function(*values)
    grids = [as_rows(value) for value in values]
    columns = range(max(len(grid[0]) for grid in grids))
    height = max(map(len, grids))
    filled = [g * height if len(g) == 1 else g + [_BEYOND] * (height - len(g)) for g in grids]
    rows: list[list[Any]] = []
    # The empty rest of a whole column is one row, a million times over.
    for _, alike in groupby(zip(*(map(id, grid) for grid in filled), strict=True)):
        lines = [grid[len(rows)] for grid in filled]
        row = [function(*(_entry(line, at, _BEYOND[0]) for line in lines)) for at in columns]
        rows += [row] * len(list(alike))
    return rows


def _entry(line: Sequence[Any], index: int, beyond: Any) -> Any:
    return line[0] if len(line) == 1 else line[index] if index < len(line) else beyond
