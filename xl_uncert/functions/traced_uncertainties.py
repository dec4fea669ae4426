"""U_RECT and its kin as parts of a traced model, where a result is a limit or an uncertainty."""

from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import NO_NUMBER, NoRuleError, either, number_of


def _proportional(name: str, reader: Reader, *operands: Operand) -> Any:
    """Each is its first argument times a factor, which the function itself gives."""
    if any(map(reader.varies, operands[1:])):
        raise NoRuleError
    factor = reader.contents(reader.add_in_function(name, [Constant(1.0), *operands[1:]]))
    if not isinstance(factor, float) or isinstance(size := reader.contents(operands[0]), list):
        raise NoRuleError
    number = number_of(size)
    return either(op.COMPARISONS["<"](number, 0.0), NO_NUMBER, factor * number)


RULES: dict[str, Rule] = {
    name: partial(_proportional, name)
    for name in ("U_RECT", "U_TRIANGULAR", "U_ARCSINE", "U_RESOLUTION", "U_CERTIFICATE")
}
