"""Functions that compute a reference."""

import re
from collections.abc import Sequence
from functools import partial

from xl_uncert.formulas.operands import (
    SKIPPED,
    Constant,
    Operand,
    Scope,
    UncomputableError,
    error,
)
from xl_uncert.formulas.resolution.arguments import resolve_arguments
from xl_uncert.formulas.resolution.references import area_behind
from xl_uncert.formulas.resolution.resolver import Form, Locator, Resolver
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Chain, Node, Reference, parse, walk
from xl_uncert.formulas.values import REF, VALUE, ErrorValue, Result, first_value

_R1C1 = re.compile(r"R(\d+|\[-?\d+\]|)C(\d+|\[-?\d+\]|)", re.I)


def _whole_number(resolver: Resolver, operand: Operand, is_size: bool = False) -> int | Result:
    """An index as Excel cuts it; otherwise the error or the array that stands in its place."""
    value = resolver.value(operand)
    if isinstance(value, str):
        value = resolver.value(resolver.operator("+", [Constant(value), Constant(0.0)]))
    if is_size and isinstance(value, float) and 0 < abs(value) < 1:
        return 1 if value > 0 else -1
    return int(value or 0) if value is None or isinstance(value, float | int) else value


def _located(
    name: str, rule: Locator, resolver: Resolver, nodes: Sequence[Node], scope: Scope
) -> Operand:
    return resolver.locate(name, rule, resolve_arguments(resolver, name, nodes, scope))


def index(resolver: Resolver, operands: list[Operand]) -> Operand:
    if operands and isinstance(operands[0], Constant) and isinstance(operands[0].value, ErrorValue):
        return operands[0]
    if len(operands) not in (2, 3) or not isinstance(area := operands[0], Area):
        return resolver.function("INDEX", operands)
    given = [_whole_number(resolver, operand) for operand in operands[1:]]
    places = [place for place in given if isinstance(place, int) and place >= 0]
    if len(places) < len(given) or (len(places) == 1 and min(area.height, area.width) > 1):
        return resolver.function("INDEX", operands)
    if len(places) == 1:
        places = [0, places[0]] if area.height == 1 else [places[0], 0]
    row, column = places
    if row > area.height or column > area.width:
        return error(REF)
    if row:
        area = area._replace(top=area.top + row - 1, bottom=area.top + row - 1)
    if column:
        area = area._replace(left=area.left + column - 1, right=area.left + column - 1)
    return area


def _offset(resolver: Resolver, operands: list[Operand]) -> Operand:
    if not 3 <= len(operands) <= 5:
        return error(VALUE)
    area = area_behind(resolver, operands[0])
    if not isinstance(area, Area):
        return area
    numbers = [0, 0, area.height, area.width]
    for position, operand in enumerate(operands[1:]):
        if operand is SKIPPED:
            continue
        number = _whole_number(resolver, operand, is_size=position > 1)
        if isinstance(number, list):
            raise UncomputableError("gives OFFSET an array")
        if not isinstance(number, int):
            return Constant(number)
        numbers[position] = number
    down, across, height, width = numbers
    top, bottom = _span(area.top + down, height)
    left, right = _span(area.left + across, width)
    if not (height and width) or min(top, left) < 1 or bottom > LAST_ROW or right > LAST_COLUMN:
        return error(REF)
    return Area(area.sheet, top, left, bottom, right)


def _span(start: int, length: int) -> tuple[int, int]:
    """A negative length runs up or to the left."""
    return (start, start + length - 1) if length > 0 else (start + length + 1, start)


def _indirect(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) not in (1, 2):
        return error(VALUE)
    text, *style = map(resolver.value, resolve_arguments(resolver, "INDIRECT", nodes, scope))
    for value in (text, *style):
        if isinstance(value, list):
            raise UncomputableError("gives INDIRECT an array")
        if isinstance(value, ErrorValue):
            return Constant(value)
    if not isinstance(text, str):
        return error(REF)
    try:
        tree = parse(_from_r1c1(text, scope.cell) if style and not style[0] else text)
    except FormulaSyntaxError:
        return error(REF)
    # The text is the user's data: it is followed as a reference, never run as a formula.
    if not all(isinstance(node, Reference | Chain) for node in walk(tree)):
        return error(REF)
    target = resolver.resolve(tree, Scope(scope.caller, array=True))
    return target if isinstance(target, Area) else error(REF)


def _from_r1c1(text: str, at: Cell) -> str:
    def place(written: str, own: int) -> int:
        return int(written) if written.isdigit() else own + int(written.strip("[]") or 0)

    sheet, mark, target = text.rpartition("!")
    corners = []
    for corner in target.split(":"):
        match = _R1C1.fullmatch(corner.strip())
        if not match:
            raise UncomputableError(f"has the R1C1 reference {target}, which we cannot follow")
        row, column = place(match[1], at.row), place(match[2], at.column)
        corners.append(Cell("", row, column).a1 if 0 < column <= LAST_COLUMN else REF)
    return sheet + mark + ":".join(corners)


def _single(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    operand = resolver.resolve(nodes[0], scope.in_array()) if nodes else error(VALUE)
    if isinstance(operand, Area):
        met = operand.intersect(scope.cell)
        return met.area if met else error(VALUE)
    return resolver.holding(first_value(resolver.contents(operand)))


FORMS: dict[str, Form] = {
    "INDEX": partial(_located, "INDEX", index),
    "OFFSET": partial(_located, "OFFSET", _offset),
    "INDIRECT": _indirect,
    "SINGLE": _single,
}
