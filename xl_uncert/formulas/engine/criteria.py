"""Functions that search by a criterion, where the engine would match other cells than Excel.

It takes the criterion `"<>#N/A"` for text, and beside a wildcard it tells Ø from ø.
"""

import re

from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import Constant, Operand, UncomputableError
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import ErrorValue, Value, as_rows

# Where each function's pairs of a range and a criterion start.
FIRST_PAIR = {
    **dict.fromkeys(("COUNTIF", "COUNTIFS", "SUMIF", "AVERAGEIF"), 0),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), 1),
}
LOOKUPS = ("HLOOKUP", "MATCH", "VLOOKUP", "XLOOKUP", "XMATCH")

_ERROR = re.compile(r"(?:=|<>)?#[A-Z/0]+[!?]?", re.I)


def conditional(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    for place in range(FIRST_PAIR[name], len(operands) - 1, 2):
        area, criteria = operands[place], as_rows(session.value(operands[place + 1]))
        values = [value for row in criteria for value in row]
        with_errors = any(isinstance(value, str) and _ERROR.fullmatch(value) for value in values)
        if isinstance(area, Area) and (with_errors or any(map(_is_cased_pattern, values))):
            rows = [[_plain(v, with_errors) for v in row] for row in session.sheets.values(area)]
            operands[place] = session.range_code(rows, area.height, area.width)
            operands[place + 1] = Constant(
                [[_plain(v, with_errors) for v in row] for row in criteria]
            )
    return session.call(name, operands)


def lookup(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    sought = as_rows(session.value(operands[0])) if operands else []
    if any(_is_cased_pattern(value) for row in sought for value in row):
        raise UncomputableError(f"gives {name} a wildcard beside letters beyond A to Z")
    return session.call(name, operands)


def _is_cased_pattern(value: Value) -> bool:
    if not isinstance(value, str) or not ("*" in value or "?" in value):
        return False
    return any(not letter.isascii() and letter.lower() != letter.upper() for letter in value)


def _plain(value: Value, errors_as_text: bool) -> Value:
    if isinstance(value, ErrorValue) and errors_as_text:
        value = value.code
    return value.lower() if isinstance(value, str) else value
