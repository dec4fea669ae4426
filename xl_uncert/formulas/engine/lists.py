"""Corrections of the functions that make one number of many."""

from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import Constant, Operand, UncomputableError, error
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import NUM, VALUE, ErrorValue, Result

# To these it is all one whether cells come in one range or in several, and blanks play no part.
_OF_FILLED_CELLS = """SUM SUMSQ PRODUCT COUNT COUNTA AVERAGE AVERAGEA MIN MINA MAX MAXA MEDIAN
    AVEDEV GEOMEAN HARMEAN KURT SKEW SKEW.P STDEV STDEV.S STDEV.P STDEVP STDEVA STDEVPA VAR VAR.S
    VAR.P VARP VARA VARPA AND OR"""
_SMALL_AREA = 10_000
_MOST_ARGUMENTS = 255


def of_filled_cells(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """One stray cell far down the sheet would take SUM(E:Z) past the engine's limit."""
    parts: list[Operand] = []
    for operand in operands:
        if isinstance(operand, Area) and operand.size > _SMALL_AREA:
            session.sheets.load(operand)
            parts += session.sheets.engine.filled_parts(operand)
        else:
            parts.append(operand)
    return session.call(name, parts if len(parts) <= _MOST_ARGUMENTS else operands)


def squared_deviations(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """DEVSQ of no numbers is an error, not 0."""
    result = session.value(of_filled_cells(session, name, operands))
    empty = result == 0 and session.value(of_filled_cells(session, "COUNT", operands)) == 0
    return error(NUM) if empty else Constant(result)


def present_value(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """The engine passes over a rate that is no number, and takes the first cash flow for it."""
    return session.call(name, [*(f"({session.code(x)})+0" for x in operands[:1]), *operands[1:]])


def left_out_by(name: str, option: Result) -> dict[str, bool]:
    """The kinds of cell that SUBTOTAL or AGGREGATE passes over, for `Sheets.subtotal_values`."""
    if not isinstance(option, float | None):
        raise UncomputableError(f"gives {name} an option that is not one number")
    number, is_subtotal = int(option or 0), name == "SUBTOTAL"
    hidden = number > 100 if is_subtotal else number % 2 == 1
    return {
        "hidden": hidden,
        "filtered": is_subtotal or hidden,
        "nested": is_subtotal or number < 4,
    }


def subtotal(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """The engine holds neither formulas nor hidden rows, so it gets only the cells that count."""
    settings = 1 if name == "SUBTOTAL" else 2
    if len(operands) <= settings:
        return error(VALUE)
    option = session.value(operands[settings - 1])
    if isinstance(option, ErrorValue):
        return Constant(option)
    left_out = left_out_by(name, option)
    # AGGREGATE's functions from 14 on end with a k, which is not data.
    takes_k = name == "AGGREGATE" and session.value(operands[0]) in range(14, 20)
    for position in range(settings, min(len(operands), 3) if takes_k else len(operands)):
        area = operands[position]
        if isinstance(area, Area) and (rows := session.sheets.subtotal_values(area, **left_out)):
            operands[position] = session.range_code(rows, len(rows), len(rows[0]))
    return session.call(name, operands)


CORRECTIONS = {
    **dict.fromkeys(_OF_FILLED_CELLS.split(), of_filled_cells),
    "DEVSQ": squared_deviations,
    "NPV": present_value,
    "SUBTOTAL": subtotal,
    "AGGREGATE": subtotal,
}
