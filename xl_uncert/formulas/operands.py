"""What a part of a formula stands for while the formula is being evaluated or traced."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import ErrorValue, Result


class UncomputableError(Exception):
    """We cannot be sure of Excel's value, or of a model. The message completes "The formula"."""


class Constant(NamedTuple):
    """A value that is already worked out."""

    value: Result


class Traced(NamedTuple):
    """A value, or rows of values, that depends on a model's inputs. Only the tracer makes these.

    `place` is where it was read from, if it is a reference that an input steers.
    """

    value: Any
    place: Any = None


class MultiArea(NamedTuple):
    """A union of areas on one sheet, or the same area on several sheets."""

    areas: tuple[Area, ...]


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
    """A LAMBDA, with the variables that it can see."""

    parameters: tuple[str, ...]
    body: Node
    scope: Scope


# A str is formula text that the engine has yet to evaluate.
Operand = str | Area | Constant | Traced | MultiArea | Closure

# An argument that was left out.
SKIPPED = Constant(None)


def error(code: str) -> Constant:
    return Constant(ErrorValue(code))


def enclosed(operand: Operand) -> Operand:
    """Engine text in brackets, so that it keeps its meaning inside other text."""
    return f"({operand})" if isinstance(operand, str) else operand


def areas_of(operand: Operand) -> tuple[Area, ...]:
    if isinstance(operand, MultiArea):
        return operand.areas
    return (operand,) if isinstance(operand, Area) else ()
