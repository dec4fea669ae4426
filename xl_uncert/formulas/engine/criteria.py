"""Functions that search, where the engine would match other cells than Excel.

It takes the criteria `"<>#N/A"` and `"<=TRUE"` for text, and beside a wildcard it tells Ø from ø.
So it gets a copy of the range, in which it matches the cells that Excel would.
"""

import re
import sys
from collections.abc import Callable

from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import Constant, Operand, UncomputableError
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import ErrorValue, Value, as_rows, each_element

# Where each function's pairs of a range and a criterion start.
FIRST_PAIR = {
    **dict.fromkeys(("COUNTIF", "COUNTIFS", "SUMIF", "AVERAGEIF"), 0),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), 1),
}
# The position of each one's match mode.
_MODES = {"XMATCH": 2, "XLOOKUP": 4}

_ERROR = re.compile(r"(=|<>|)(#(?:N/A|(?:NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC)!|NAME\?))", re.I)
_BOOLEAN_ORDER = re.compile(r"([<>]=?)(TRUE|FALSE)", re.I)

Recoding = Callable[[Value], Value]


def conditional(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    criteria = range(FIRST_PAIR[name] + 1, len(operands), 2)
    recodings: dict[int, Recoding] = {}
    for at in criteria:
        criterion = session.value(operands[at])
        if isinstance(operands[at - 1], Area) and (found := _recodings(as_rows(criterion))):
            recodings[at - 1] = found[0]
            operands[at] = Constant(each_element(found[1], [criterion]))
    for at, area in enumerate(list(operands) if recodings else ()):
        if isinstance(area, Area) and at not in criteria:
            operands[at] = _copy(session, area, recodings.get(at))
    return session.call(name, operands)


def _recodings(rows: list[list[Value]]) -> tuple[Recoding, Recoding] | None:
    """What must become of the cells and of the criteria, if anything."""
    criteria = [value for row in rows for value in row]
    texts = [value for value in criteria if isinstance(value, str)]
    if orders := [text for text in texts if _BOOLEAN_ORDER.fullmatch(text)]:
        if len(orders) < len(criteria):
            raise UncomputableError("mixes a criterion such as <=TRUE with others in one array")
        return (
            lambda cell: float(cell) if isinstance(cell, bool) else None,
            lambda text: str(text).upper().replace("TRUE", "1").replace("FALSE", "0"),
        )
    if any(map(_ERROR.fullmatch, texts)):
        return (
            lambda cell: _error_text(cell.code) if isinstance(cell, ErrorValue) else _lower(cell),
            _error_criterion,
        )
    return (_lower, _lower) if any(map(_is_cased_pattern, texts)) else None


def _error_criterion(criterion: Value) -> Value:
    if isinstance(criterion, ErrorValue):
        return _error_text(criterion.code)
    match = _ERROR.fullmatch(criterion) if isinstance(criterion, str) else None
    return match[1] + _error_text(match[2]) if match else _lower(criterion)


def _error_text(code: str) -> str:
    """Text that no cell holds, since the criterion #N/A does not match the text "#N/A"."""
    return "\ufdd0" + code.lower().rstrip("?")


def _lower(value: Value) -> Value:
    return value.lower() if isinstance(value, str) else value


def _copy(session: EngineSession, area: Area, recode: Recoding | None) -> Operand:
    """Wide ranges are all turned upright, since a whole row leaves no room for a second."""
    upright = area.width <= area.height
    if upright and recode is None:
        return area
    rows = [[*map(recode, row)] if recode else row for row in session.sheets.values(area)]
    if upright:
        return session.range_code(rows, area.height, area.width)
    columns = range(max(map(len, rows), default=0))
    turned = [[row[at] if at < len(row) else None for row in rows] for at in columns]
    return session.range_code(turned, area.width, area.height)


def lookup(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    key = session.value(operands[0]) if len(operands) > 1 else ""
    keys = [value for row in as_rows(key) for value in row]
    if any(map(_is_cased_pattern, keys)):
        raise UncomputableError(f"gives {name} a wildcard beside letters beyond A to Z")
    if None in keys and (blank := _blank_key(session, name, operands)) is not None:
        operands[0] = Constant(each_element(lambda each: blank if each is None else each, [key]))
    return session.call(name, operands)


def _blank_key(session: EngineSession, name: str, operands: list[Operand]) -> float | None:
    """A number that finds what an empty key does, where the engine would find something else.

    To LOOKUP an empty key is 0. To XMATCH and XLOOKUP it equals an empty cell, and is above all.
    """
    if name not in _MODES:
        return 0.0 if name == "LOOKUP" else None
    searched, at = operands[1], _MODES[name]
    cells = [value for row in session.filled_rows(searched) for value in row]
    if isinstance(searched, Area) and len(cells) < searched.size:
        cells.append(None)
    if all(type(cell) is float for cell in cells):
        return sys.float_info.max
    if 0.0 in cells or (len(operands) > at and session.value(operands[at]) in (1, -1)):
        raise UncomputableError(f"gives {name} an empty key among cells of several kinds")
    return None


def _is_cased_pattern(value: Value) -> bool:
    if not isinstance(value, str) or not ("*" in value or "?" in value):
        return False
    return any(not letter.isascii() and letter.lower() != letter.upper() for letter in value)


CORRECTIONS = {
    **dict.fromkeys(FIRST_PAIR, conditional),
    **dict.fromkeys(("LOOKUP", "HLOOKUP", "VLOOKUP", "MATCH", "XLOOKUP", "XMATCH"), lookup),
}
