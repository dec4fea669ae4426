"""Functions that compute a reference, or ask about one without reading its cells."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from xl_uncert.formulas.evaluation import resolving
from xl_uncert.formulas.evaluation.branching import Form
from xl_uncert.formulas.evaluation.operands import (
    SKIPPED,
    Known,
    Operand,
    Scope,
    Several,
    UncomputableError,
    error,
    first_value,
)
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Chain, Node, Reference, parse, walk
from xl_uncert.formulas.values import NA, REF, VALUE, ErrorValue, Result

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

_R1C1 = re.compile(r"R(\d+|\[-?\d+\]|)C(\d+|\[-?\d+\]|)", re.I)
_FILE_PREFIXES = re.compile(r'("[^"]*")|_xl(?:fn|ws|pm|op|l|udf|eta)\.')


def _whole_number(evaluator: "Evaluator", operand: Operand) -> int | Result:
    """An index as Excel cuts it; otherwise the error or the array that stands in its place."""
    value = evaluator.value(operand)
    if isinstance(value, str):
        value = evaluator.value(evaluator.code(Known(value)) + "+0")
    return int(value or 0) if value is None or isinstance(value, float | int) else value


def _index(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    operands = evaluator.arguments("INDEX", nodes, scope)
    if len(operands) not in (2, 3) or not isinstance(area := operands[0], Area):
        return evaluator.native("INDEX", operands)
    given = [_whole_number(evaluator, operand) for operand in operands[1:]]
    places = [place for place in given if isinstance(place, int) and place >= 0]
    if len(places) < len(given) or (len(places) == 1 and min(area.height, area.width) > 1):
        return evaluator.native("INDEX", operands)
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


def _offset(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if not 3 <= len(nodes) <= 5:
        return error(VALUE)
    start, *operands = evaluator.arguments("OFFSET", nodes, scope)
    area = resolving.area_behind(evaluator, start)
    if not isinstance(area, Area):
        return area
    numbers = [0, 0, area.height, area.width]
    for position, operand in enumerate(operands):
        number = numbers[position] if operand is SKIPPED else _whole_number(evaluator, operand)
        if isinstance(number, list):
            raise UncomputableError("gives OFFSET an array")
        if not isinstance(number, int):
            return Known(number)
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


def _indirect(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) not in (1, 2):
        return error(VALUE)
    text, *style = map(evaluator.value, evaluator.arguments("INDIRECT", nodes, scope))
    for value in (text, *style):
        if isinstance(value, list):
            raise UncomputableError("gives INDIRECT an array")
        if isinstance(value, ErrorValue):
            return Known(value)
    if not isinstance(text, str):
        return error(REF)
    try:
        tree = parse(_from_r1c1(text, scope.cell) if style and not style[0] else text)
    except FormulaSyntaxError:
        return error(REF)
    # The text is the user's data: it is followed as a reference, never run as a formula.
    if not all(isinstance(node, Reference | Chain) for node in walk(tree)):
        return error(REF)
    target = evaluator.lower(tree, Scope(scope.caller, array=True))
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


Question = Callable[["Evaluator", Area, Scope], Operand]


def _about(
    question: Question, evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope
) -> Operand:
    """Put a question about the argument's area, or without one about the formula's own."""
    operand = evaluator.lower(nodes[0], scope) if nodes else scope.caller
    area = resolving.area_behind(evaluator, operand)
    return question(evaluator, area, scope) if isinstance(area, Area) else area


def _row(_: "Evaluator", area: Area, scope: Scope) -> Operand:
    if area.height == 1 or not scope.array:
        return Known(float(area.top))
    return f"SEQUENCE({area.height},1,{area.top})"


def _column(_: "Evaluator", area: Area, scope: Scope) -> Operand:
    if area.width == 1 or not scope.array:
        return Known(float(area.left))
    return f"SEQUENCE(1,{area.width},{area.left})"


def _sheet(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    operand = evaluator.lower(nodes[0], scope) if nodes else scope.caller
    name = operand.sheet if isinstance(operand, Area) else evaluator.value(operand)
    names = [sheet.casefold() for sheet in evaluator.sheets.sheet_names()]
    if isinstance(name, ErrorValue):
        return Known(name)
    known = isinstance(name, str) and name.casefold() in names
    return Known(names.index(str(name).casefold()) + 1.0) if known else error(NA)


def _sheets(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if not nodes:
        return Known(float(len(evaluator.sheets.sheet_names())))
    return evaluator.native("SHEETS", [evaluator.lower(nodes[0], scope)])


def _spill(evaluator: "Evaluator", area: Area, _: Scope) -> Operand:
    return evaluator.sheets.spill(area.first) or error(REF)


def _is_formula(evaluator: "Evaluator", area: Area, scope: Scope) -> Operand:
    area = area if scope.array else area.first.area
    formulas = evaluator.sheets.formulas(area)
    found = [cell in formulas for cell in area.cells()]
    return Known([[*found[at : at + area.width]] for at in range(0, area.size, area.width)])


def _formula_text(evaluator: "Evaluator", area: Area, _: Scope) -> Operand:
    formula = evaluator.sheets.formulas(area.first.area).get(area.first)
    if formula is None:
        return error(NA)
    return Known("=" + _FILE_PREFIXES.sub(lambda match: match[1] or "", formula))


def _size(name: str, evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    operands = [evaluator.lower(node, scope.in_array()) for node in nodes]
    if len(operands) == 1 and isinstance(area := operands[0], Area):
        return Known(float(area.height if name == "ROWS" else area.width))
    return evaluator.native(name, operands)


def _is_reference(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    operands = evaluator.arguments("ISREF", nodes, scope)
    if len(operands) == 1 and not isinstance(operands[0], str):
        return Known(isinstance(operands[0], Area | Several))
    return evaluator.native("ISREF", operands)


def _single(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    operand = evaluator.lower(nodes[0], scope.in_array()) if nodes else error(VALUE)
    if isinstance(operand, Area):
        return resolving.intersect(operand, scope.cell)
    return Known(first_value(evaluator.value(operand)))


FORMS: dict[str, Form] = {
    "INDEX": _index,
    "OFFSET": _offset,
    "INDIRECT": _indirect,
    "ROW": partial(_about, _row),
    "COLUMN": partial(_about, _column),
    "ROWS": partial(_size, "ROWS"),
    "COLUMNS": partial(_size, "COLUMNS"),
    "SHEET": _sheet,
    "SHEETS": _sheets,
    "ISREF": _is_reference,
    "ISFORMULA": partial(_about, _is_formula),
    "FORMULATEXT": partial(_about, _formula_text),
    "ANCHORARRAY": partial(_about, _spill),
    "SINGLE": _single,
}
