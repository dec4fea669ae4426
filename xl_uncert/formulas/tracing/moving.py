"""References that an input steers, such as INDEX(K1:K5, MATCH(t, J1:J5)) or an OFFSET by it."""

import math
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.core.uncertainty.models.parametric import levels_of, table_entry
from xl_uncert.formulas.operands import Constant, Operand, Traced
from xl_uncert.formulas.resolution.resolver import Locator
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area
from xl_uncert.formulas.tracing.reading import OTHER_CELLS, Reader
from xl_uncert.formulas.tracing.scalars import (
    NO_NUMBER,
    NoRuleError,
    Scalar,
    Untraced,
    choose,
    varies,
)
from xl_uncert.formulas.values import REF, ErrorValue

_MOST_TEXTS = 20
_MONOTONIC = {op.ADD, op.SUBTRACT, op.MULTIPLY, op.MIN, op.MAX, op.TRUNCATE}
_BELOW, _ABOVE, _EQUAL, _UNEQUAL = (op.COMPARISONS[sign] for sign in ("<", ">", "=", "<>"))


class Shift(NamedTuple):
    """A whole number of rows or columns, and the least and the most that we allow for."""

    amount: Any = 0.0
    least: int = 0
    most: int = 0

    def plus(self, other: "Shift") -> "Shift":
        return Shift(self.amount + other.amount, self.least + other.least, self.most + other.most)


class Place(NamedTuple):
    """The area `anchor`, shifted. The anchor itself may lie off the sheet."""

    anchor: Area
    down: Shift = Shift()
    across: Shift = Shift()


def pick(reader: Reader, position: Any, options: list[Scalar]) -> Scalar:
    """The option at a whole position, counted from 1."""
    now = reader.probes.numbers(position)[0]
    present = options[int(now) - 1] if 1 <= now <= len(options) else ErrorValue(REF)
    if not isinstance(position, Term):
        return position if math.isnan(position) else present
    labels = {repr(each): each for each in options if isinstance(each, str | bool | ErrorValue)}
    if len(labels) > _MOST_TEXTS:
        labels = {}

    def is_known(option: Scalar) -> bool:
        """A term can be neither empty nor untraced, nor any of very many texts."""
        if varies(option):
            return not isinstance(option, Untraced)
        return isinstance(option, float) or repr(option) in labels

    def marks(flags: Any) -> Any:
        return table_entry(tuple(map(float, flags)))(position)

    if 1 <= now <= len(options) and not is_known(present):
        reader.pinned(position, OTHER_CELLS)
        return present
    if not all(known := [*map(is_known, options)]):
        lands = op.IFERROR(marks(not each for each in known), 0.0)
        reader.assume_never(lands, "looks up a cell that is empty or cannot be traced")
    result: Scalar = marks(each if type(each) is float else math.nan for each in options)
    for key, label in labels.items():
        result = choose(marks(not varies(o) and repr(o) == key for o in options), label, result)
    for at, option in enumerate(options, 1):
        if varies(option) and is_known(option):
            result = choose(_EQUAL(position, float(at)), option, result)
    return result


def within(position: Any, size: int) -> Any:
    """A position in a table, which is an error outside it."""
    return op.IF(_BELOW(position, 1.0) + _ABOVE(position, float(size)), NO_NUMBER, position)


def locate(reader: Reader, name: str, rule: Locator, operands: list[Operand]) -> Operand:
    """Excel's `rule` gives the anchor; what the inputs do to it becomes its shifts."""
    places = [operand.place if isinstance(operand, Traced) else None for operand in operands]
    if name == ":" and len(places) == 2 and places[0] and places[1]:
        return _read(reader, _between(reader, rule, places[0], places[1]))
    steering = operands[1:]
    if name not in ("INDEX", "OFFSET") or not (
        any(places[:1]) or any(map(reader.varies, steering))
    ):
        return rule(reader, operands)
    start = reader.session.settle(operands[0])
    place = places[0] or (Place(start) if isinstance(start, Area) else None)
    if place is None or any(isinstance(reader.contents(each), list) for each in steering):
        return reader.function(name, operands) if name == "INDEX" else rule(reader, operands)
    shifts = [place.down, place.across]
    sideways = name == "INDEX" and len(steering) == 1 and place.anchor.height == 1
    for at, operand in enumerate(steering):
        if not reader.varies(operand):
            continue
        number = reader.whole(reader.contents(operand))
        if at > 1 or not isinstance(number, Term):
            steering[at] = Constant(reader.value(reader.holding(number)))
        elif name == "INDEX":
            size = (place.anchor.height, place.anchor.width)[at + sideways]
            steering[at] = Constant(1.0)
            shift = Shift(within(number, size) - 1, 0, size - 1)
            shifts[at + sideways] = shifts[at + sideways].plus(shift)
        else:
            steering[at] = Constant(0.0)
            shifts[at] = shifts[at].plus(Shift(number, *_span(reader, number)))
    anchor = rule(reader, [place.anchor, *steering])
    if not any(isinstance(shift.amount, Term) for shift in shifts):
        return anchor
    if not isinstance(anchor, Area):
        raise NoRuleError
    return _read(reader, Place(anchor, *shifts))


def present_area(reader: Reader, place: Place) -> Operand:
    """For a use in which the reference cannot move, such as one end of a range."""
    down, across = (reader.pinned(shift.amount, OTHER_CELLS) for shift in place[1:])
    if not (isinstance(down, float) and isinstance(across, float)):
        return Constant(ErrorValue(REF))
    return _shifted(place.anchor, int(down), int(across))


def _shifted(area: Area, down: int, across: int) -> Area:
    sheet, top, left, bottom, right = area
    return Area(sheet, top + down, left + across, bottom + down, right + across)


def _between(reader: Reader, rule: Locator, first: Place, second: Place) -> Place:
    """A range whose ends move together, as in INDEX(K, i):INDEX(K, i+1)."""
    gaps, shifts = [], []
    for one, other in zip(first[1:], second[1:], strict=True):
        apart = other.amount - one.amount
        if math.isnan(now := reader.probes.numbers(apart)[0]):
            raise NoRuleError
        reader.assume_never(op.IFERROR(_UNEQUAL(apart, now), 0.0), OTHER_CELLS)
        gaps.append(gap := int(now))
        limits = max(one.least, other.least - gap), min(one.most, other.most - gap)
        shifts.append(Shift(op.UNLESS_ERROR(one.amount, apart), *limits))
    anchor = rule(reader, [first.anchor, _shifted(second.anchor, *gaps)])
    if not isinstance(anchor, Area):
        raise NoRuleError
    return Place(anchor, *shifts)


def _span(reader: Reader, number: Any, depth: int = 10) -> tuple[int, int]:
    """The bounds of a whole number: those of a lookup's table, or else as far as the probes go."""
    operation = number.operation if isinstance(number, Term) else None
    values: Any = levels_of(operation)
    if operation in _MONOTONIC and depth and _is_position(number, depth):
        spans = [_span(reader, operand, depth - 1) for operand in number.operands]
        values = [operation(*map(float, corner)) for corner in product(*spans)]
    values = np.array(values or reader.probes.numbers(number))
    values = values[np.isfinite(values)]
    return (math.floor(values.min()), math.ceil(values.max())) if values.size else (0, 0)


def _is_position(number: Any, depth: int) -> bool:
    """Whether it is made of lookups' positions and whole constants only."""
    if not isinstance(number, Term):
        return bool(number % 1 == 0)
    if number.operation in _MONOTONIC and depth:
        return all(_is_position(operand, depth - 1) for operand in number.operands)
    return bool(levels_of(number.operation))


def _read(reader: Reader, place: Place) -> Operand:
    sheet, top, left, bottom, right = anchor = place.anchor
    down = _on_the_sheet(reader, place.down, 1 - top, LAST_ROW - bottom)
    across = _on_the_sheet(reader, place.across, 1 - left, LAST_COLUMN - right)
    window = Area(
        sheet, top + down.least, left + across.least, bottom + down.most, right + across.most
    )
    grid = reader.rows(window)
    # All beyond the filled cells is alike, so one empty row and column stand for it.
    height = min(down.most - down.least, len(grid)) + 1
    width = min(across.most - across.least, len(grid[0])) + 1
    rows, columns = op.MIN(down.amount - down.least, height - 1.0), across.amount - across.least
    position = rows * width + op.MIN(columns, width - 1.0) + 1

    def element(row: int, column: int) -> Scalar:
        reader.source.spend(height * width)
        cells = product(range(row, row + height), range(column, column + width))
        options = [grid[i][j] if i < len(grid) and j < len(grid[0]) else None for i, j in cells]
        return pick(reader, position, options)

    heights = range(anchor.height if anchor.height < LAST_ROW else len(grid))
    widths = range(anchor.width if anchor.width < LAST_COLUMN else len(grid[0]))
    elements = [[element(row, column) for column in widths] for row in heights]
    return Traced(reader.contents(reader.holding(elements)), place)


def _on_the_sheet(reader: Reader, shift: Shift, least: int, most: int) -> Shift:
    """Off the sheet a reference is an error; beyond what we allow for, the trace does not hold."""
    if not isinstance(shift.amount, Term):
        return shift
    amount = within(shift.amount - least + 1, most - least + 1) + least - 1
    least, most = max(least, shift.least), min(most, shift.most)
    if least > most:
        raise NoRuleError
    beyond = _BELOW(amount, float(least)) + _ABOVE(amount, float(most))
    reader.assume_never(op.IFERROR(beyond, 0.0), OTHER_CELLS)
    return Shift(amount, least, most)
