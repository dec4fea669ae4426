"""Functions whose arguments are mostly settings: units, levels and degrees of freedom."""

from functools import partial
from typing import Any

from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import NoRuleError, number_of

_QUANTILES = """TINV T.INV T.INV.2T NORMSINV NORM.S.INV FINV F.INV F.INV.RT CHIINV CHISQ.INV
    CHISQ.INV.RT"""


def _level(reader: Reader, operand: Operand) -> Constant:
    if isinstance(value := reader.contents(operand), list):
        raise NoRuleError
    return Constant(reader.setting(value))


def _count(reader: Reader, operand: Operand) -> Constant:
    """Excel cuts degrees of freedom to a whole number, so they have no slope."""
    if isinstance(value := reader.contents(operand), list):
        raise NoRuleError
    return Constant(reader.pinned(reader.whole(value), "has other degrees of freedom"))


def _quantile(name: str, reader: Reader, level: Operand, *dofs: Operand) -> Any:
    counts = [_count(reader, dof) for dof in dofs]
    return reader.value(reader.function(name, [_level(reader, level), *counts]))


def _confidence(name: str, reader: Reader, level: Operand, sd: Operand, size: Operand) -> Any:
    settings: list[Operand] = [_level(reader, level), Constant(1.0), _count(reader, size)]
    factor = number_of(reader.contents(reader.function(name, settings)))
    return reader.each(lambda each: factor * reader.number(each), sd)


def _convert(reader: Reader, number: Operand, unit: Operand, new_unit: Operand) -> Any:
    """Every change of unit is a straight line, which two points fix."""
    far, units = 2.0**20, [Constant(reader.value(each)) for each in (unit, new_unit)]
    at_zero, at_far = (
        number_of(reader.contents(reader.function("CONVERT", [Constant(x), *units])))
        for x in (0.0, far)
    )
    return reader.each(lambda x: at_zero + (at_far - at_zero) / far * reader.number(x), number)


RULES: dict[str, Rule] = {
    **{name: partial(_quantile, name) for name in _QUANTILES.split()},
    **{
        name: partial(_confidence, name)
        for name in ("CONFIDENCE", "CONFIDENCE.NORM", "CONFIDENCE.T")
    },
    "CONVERT": _convert,
}
