"""Functions that search by a criterion, where the engine would match other cells than Excel.

It takes the criterion `"<>#N/A"` for text, and beside a wildcard it tells Ø from ø.
"""

import re
from typing import TYPE_CHECKING

from xl_uncert.formulas.evaluation.operands import Known, Operand, UncomputableError, as_rows
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area
from xl_uncert.formulas.values import ErrorValue, Value

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

# Where each function's pairs of a range and a criterion start.
FIRST_PAIR = {
    **dict.fromkeys(("COUNTIF", "COUNTIFS", "SUMIF", "AVERAGEIF"), 0),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), 1),
}
LOOKUPS = ("HLOOKUP", "MATCH", "VLOOKUP", "XLOOKUP", "XMATCH")

_ERROR = re.compile(r"(?:=|<>)?#[A-Z/0]+[!?]?", re.I)


def conditional(evaluator: "Evaluator", name: str, operands: list[Operand]) -> Operand:
    if name in ("SUMIF", "AVERAGEIF"):
        match operands:
            case [Area() as tested, criterion]:
                operands = [tested, criterion, tested]
            case [Area() as tested, criterion, Area() as summed]:
                # The range that is summed takes the size of the one tested.
                operands = [tested, criterion, _resized(summed, tested.height, tested.width)]
    for place in range(FIRST_PAIR[name], len(operands) - 1, 2):
        area, criteria = operands[place], as_rows(evaluator.value(operands[place + 1]))
        values = [value for row in criteria for value in row]
        with_errors = any(isinstance(value, str) and _ERROR.fullmatch(value) for value in values)
        if isinstance(area, Area) and (with_errors or any(map(_is_cased_pattern, values))):
            rows = [[_plain(v, with_errors) for v in row] for row in evaluator.sheets.values(area)]
            operands[place] = evaluator.range_code(rows, area.height, area.width)
            operands[place + 1] = Known([[_plain(v, with_errors) for v in row] for row in criteria])
    return evaluator.native(name, operands)


def lookup(evaluator: "Evaluator", name: str, operands: list[Operand]) -> Operand:
    sought = as_rows(evaluator.value(operands[0])) if operands else []
    if any(_is_cased_pattern(value) for row in sought for value in row):
        raise UncomputableError(f"gives {name} a wildcard beside letters beyond A to Z")
    return evaluator.native(name, operands)


def vector_lookup(evaluator: "Evaluator", name: str, operands: list[Operand]) -> Operand:
    """Excel's LOOKUP reads on past the end of a range of results that is too short."""
    match operands:
        case [_, Area() as searched, Area() as results] if results.size < searched.size:
            length = max(searched.height, searched.width)
            if results.height == 1:
                operands[2] = _resized(results, 1, max(length, results.width))
            elif results.width == 1:
                operands[2] = _resized(results, max(length, results.height), 1)
    return evaluator.native(name, operands)


def _is_cased_pattern(value: Value) -> bool:
    if not isinstance(value, str) or not ("*" in value or "?" in value):
        return False
    return any(not letter.isascii() and letter.lower() != letter.upper() for letter in value)


def _plain(value: Value, errors_as_text: bool) -> Value:
    if isinstance(value, ErrorValue) and errors_as_text:
        value = value.code
    return value.lower() if isinstance(value, str) else value


def _resized(area: Area, height: int, width: int) -> Area:
    bottom, right = area.top + height - 1, area.left + width - 1
    return area._replace(bottom=min(bottom, LAST_ROW), right=min(right, LAST_COLUMN))
