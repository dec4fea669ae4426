"""Excel's functions for which the engine needs help, or is known to be wrong."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from xl_uncert.formulas.evaluation import accuracy, criteria
from xl_uncert.formulas.evaluation.operands import Known, Operand, UncomputableError, error
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import VALUE, ErrorValue

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

Correction = Callable[["Evaluator", str, list[Operand]], Operand]


def _subtotal(evaluator: "Evaluator", name: str, operands: list[Operand]) -> Operand:
    """The engine holds neither formulas nor hidden rows, so it gets only the cells that count."""
    settings = 1 if name == "SUBTOTAL" else 2
    if len(operands) <= settings:
        return error(VALUE)
    option = evaluator.value(operands[settings - 1])
    if isinstance(option, ErrorValue):
        return Known(option)
    if not isinstance(option, float | None):
        raise UncomputableError(f"gives {name} an option that is not one number")
    number = int(option or 0)
    hidden = number > 100 if name == "SUBTOTAL" else number % 2 == 1
    filtered, nested = name == "SUBTOTAL" or hidden, name == "SUBTOTAL" or number < 4
    # AGGREGATE's functions from 14 on end with a k, which is not data.
    takes_k = name == "AGGREGATE" and evaluator.value(operands[0]) in range(14, 20)
    for position in range(settings, min(len(operands), 3) if takes_k else len(operands)):
        if isinstance(area := operands[position], Area):
            rows = evaluator.sheets.subtotal_values(
                area, hidden=hidden, filtered=filtered, nested=nested
            )
            if rows is not None:
                operands[position] = evaluator.range_code(rows, len(rows), len(rows[0]))
    return evaluator.native(name, operands)


CORRECTIONS: dict[str, Correction] = {
    "SUBTOTAL": _subtotal,
    "AGGREGATE": _subtotal,
    **dict.fromkeys(criteria.FIRST_PAIR, criteria.conditional),
    **dict.fromkeys(criteria.LOOKUPS, criteria.lookup),
    "LOOKUP": criteria.vector_lookup,
    "INT": accuracy.integer_part,
    "STEYX": accuracy.standard_error,
    **dict.fromkeys(("SIN", "COS", "TAN"), accuracy.trigonometric),
    **dict.fromkeys(accuracy.DISTRIBUTIONS, accuracy.distribution),
}
