"""What a part of a formula stands for while the formula is being evaluated."""

from collections.abc import Mapping
from typing import NamedTuple

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import NA, ErrorValue, Result, Rows, Value


class UncomputableError(Exception):
    """We cannot be sure of Excel's value. The message completes "The formula ..."."""


class Known(NamedTuple):
    """A value that is already worked out."""

    value: Result


class Several(NamedTuple):
    """A union of areas, or one area on several sheets, with its text for the engine."""

    areas: tuple[Area, ...]
    code: str


class Scope(NamedTuple):
    """Where a part is evaluated. Outside an `array`, a range counts as its cell in our row.

    `moved` is how far down and across the caller lies from the cell that the text was written for.
    """

    caller: Area
    array: bool
    variables: Mapping[str, "Operand"] = {}
    moved: tuple[int, int] = (0, 0)

    @property
    def cell(self) -> Cell:
        return self.caller.first

    def in_array(self) -> "Scope":
        return self if self.array else Scope(self.caller, True, self.variables, self.moved)


class Closure(NamedTuple):
    parameters: tuple[str, ...]
    body: Node
    scope: Scope


# A str is formula text that the engine has yet to evaluate.
Operand = str | Area | Known | Several | Closure

SKIPPED = Known(None)


def error(code: str) -> Known:
    return Known(ErrorValue(code))


def as_rows(result: Result) -> Rows:
    return result if isinstance(result, list) else [[result]]


def first_value(result: Result) -> Value:
    return result[0][0] if isinstance(result, list) else result


def element_at(rows: Rows, down: int, across: int) -> Value:
    """A single row or column repeats over a larger array; beyond the rest is #N/A."""
    down, across = down * (len(rows) > 1), across * (len(rows[0]) > 1)
    return rows[down][across] if down < len(rows) and across < len(rows[0]) else ErrorValue(NA)


def variable_name(written: str) -> str:
    """A LET or LAMBDA variable without the prefix that files give it."""
    return written.casefold().removeprefix("_xlpm.").removeprefix("_xlop.").strip("[]")
