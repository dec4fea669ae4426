"""Excel's functions for which the engine needs help, or is known to be wrong."""

from collections.abc import Callable

from xl_uncert.formulas.engine import accuracy, criteria
from xl_uncert.formulas.engine.book import is_native
from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import Constant, Operand, UncomputableError, error
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import VALUE, ErrorValue

Correction = Callable[[EngineSession, str, list[Operand]], Operand]

# The engine has these, but not what they read, or not Excel's unpublished method.
_BEYOND_THE_ENGINE = ("GETPIVOTDATA", "PHONETIC", "FORECAST.ETS")


def is_reliable(name: str) -> bool:
    """Whether the engine, with our corrections, gives Excel's result for this function."""
    return is_native(name) and not name.startswith(_BEYOND_THE_ENGINE)


def corrected_call(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    correction = CORRECTIONS.get(name)
    return correction(session, name, operands) if correction else session.call(name, operands)


def _subtotal(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """The engine holds neither formulas nor hidden rows, so it gets only the cells that count."""
    settings = 1 if name == "SUBTOTAL" else 2
    if len(operands) <= settings:
        return error(VALUE)
    option = session.value(operands[settings - 1])
    if isinstance(option, ErrorValue):
        return Constant(option)
    if not isinstance(option, float | None):
        raise UncomputableError(f"gives {name} an option that is not one number")
    number = int(option or 0)
    hidden = number > 100 if name == "SUBTOTAL" else number % 2 == 1
    filtered, nested = name == "SUBTOTAL" or hidden, name == "SUBTOTAL" or number < 4
    # AGGREGATE's functions from 14 on end with a k, which is not data.
    takes_k = name == "AGGREGATE" and session.value(operands[0]) in range(14, 20)
    for position in range(settings, min(len(operands), 3) if takes_k else len(operands)):
        if isinstance(area := operands[position], Area):
            rows = session.sheets.subtotal_values(
                area, hidden=hidden, filtered=filtered, nested=nested
            )
            if rows is not None:
                operands[position] = session.range_code(rows, len(rows), len(rows[0]))
    return session.call(name, operands)


CORRECTIONS: dict[str, Correction] = {
    "SUBTOTAL": _subtotal,
    "AGGREGATE": _subtotal,
    **dict.fromkeys(criteria.FIRST_PAIR, criteria.conditional),
    **dict.fromkeys(criteria.LOOKUPS, criteria.lookup),
    "INT": accuracy.integer_part,
    "STEYX": accuracy.standard_error,
    **dict.fromkeys(("SIN", "COS", "TAN"), accuracy.trigonometric),
    **dict.fromkeys(accuracy.DISTRIBUTIONS, accuracy.distribution),
}
