"""Arithmetic on terms that have units, which converts them and checks their dimensions.

A refusal's text continues a sentence about the model.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.units.conversion import factor_between, measure
from xl_uncert.core.uncertainty.units.symbols import ANGLES, Unit, multiplied, raised, written
from xl_uncert.core.uncertainty.units.temperatures import (
    Temperatures,
    is_only,
    mentions,
    temperatures_of,
)

_OFFSET = "no offset is ever added, so write t + 273.15, or subtract another Celsius temperature"
_ALIKE = frozenset({op.MIN, op.MAX, op.IFERROR, op.MOD, *op.ROUNDINGS})


class UnitError(WrongKindError):
    """The units of a model do not fit."""


@dataclass(frozen=True, eq=False)
class Quantity(op.Symbol):
    """`term` is a number of `unit`, which a message calls `label`."""

    term: Any
    unit: Unit = ()
    label: str = "1"
    # The units that have met in it, if they leave open which one a number beside it has.
    mixed: str = ""
    # Whether a number has taken its unit, in a sum that is not yet closed.
    has_number: bool = False
    from_angle_input: bool = False
    temperatures: Temperatures = Temperatures()  # noqa: RUF009

    def apply(self, operation: op.Operation, operands: Sequence[Any]) -> "Quantity":
        if operation in (op.ADD, op.SUBTRACT):
            return _sum(operation, *operands)
        closed = [close(operand) for operand in operands]
        if operation in (op.MULTIPLY, op.DIVIDE):
            return _product(operation, *closed)
        if operation in (op.POWER, op.SQRT):
            return _power(operation, *closed)
        return _function(operation, closed)


def input_quantity(term: Any, unit: Unit, label: str) -> Quantity:
    is_angle = mentions(unit, *ANGLES)
    given = Quantity(term, unit, label, "", False, is_angle, temperatures_of(unit))
    return _simplified(given)


def close(operand: Any) -> Any:
    """An operand whose sum has ended, at a bracket or at another operation."""
    if not isinstance(operand, Quantity):
        return operand
    if operand.temperatures.is_kelvin_minus_celsius:
        raise UnitError(f"subtracts a temperature in °C from one in K; {_OFFSET}")
    return replace(operand, has_number=False, temperatures=operand.temperatures.closed())


def plain_number(operand: Any, use: str) -> Any:
    """The term of an operand without a dimension. An angle comes in radians."""
    if not isinstance(operand, Quantity):
        return operand
    if (factor := factor_between(operand.unit, ())) is None:
        raise UnitError(f"has {operand.label} in {use}, which must have the unit 1")
    return _scaled(operand.term, factor)


def result_in(result: Quantity, unit: Unit, label: str) -> Any:
    """The term that gives the result as a number of `unit`."""
    result = close(result)
    if (factor := factor_between(result.unit, unit)) is None:
        raise UnitError(f"gives a result in {result.label}, which cannot be converted to {label}")
    temperatures = result.temperatures
    if temperatures.is_celsius and mentions(unit, "kelvin"):
        raise UnitError(f"gives a temperature in °C, but unit is {label}; {_OFFSET}")
    if is_only(unit, "celsius") and temperatures.origin() == Temperatures():
        raise UnitError(
            "gives a result in K, but unit is °C; no offset is ever added, so subtract 273.15, or "
            "ask for a difference in K"
        )
    from_degrees = mentions(result.unit, "degree") and not result.from_angle_input
    if from_degrees and not mentions(unit, *ANGLES):
        raise UnitError(f"gives a result in ° by DEGREES, but unit is {label}")
    return _scaled(result.term, factor)


def _scaled(term: Any, factor: float) -> Any:
    return term if factor == 1 else term * factor


def _simplified(quantity: Quantity) -> Quantity:
    """A ratio becomes a plain number, since a number beside it is one too."""
    unit = quantity.unit
    if mentions(unit, *ANGLES) or measure(unit).dimension:
        return quantity
    temperatures = quantity.temperatures if quantity.temperatures.is_celsius else Temperatures()
    term = plain_number(quantity, "")
    return replace(quantity, term=term, unit=(), mixed="", temperatures=temperatures)


def _alike(left: Any, right: Any, verb: str) -> tuple[Any, Any, Quantity]:
    """The terms of two operands in one unit, and a quantity that describes that unit."""
    if not isinstance(left, Quantity):
        return left, right.term, _beside_number(right, left)
    if not isinstance(right, Quantity):
        return left.term, right, _beside_number(left, right)
    if (factor := factor_between(right.unit, left.unit)) is None:
        raise UnitError(f"{verb} {left.label} and {right.label}, which differ in dimension")
    mixed = f"{left.label} and {right.label}" if factor != 1 else left.mixed or right.mixed
    has_number = left.has_number or right.has_number
    if mixed and has_number:
        raise _unclear_number(mixed)
    is_angle = left.from_angle_input or right.from_angle_input
    common = replace(left, mixed=mixed, has_number=has_number, from_angle_input=is_angle)
    return left.term, _scaled(right.term, factor), common


def _beside_number(quantity: Quantity, number: float) -> Quantity:
    if not number:
        return quantity
    if quantity.mixed:
        raise _unclear_number(quantity.mixed)
    degrees = math.degrees(number)
    is_of_pi = math.isfinite(degrees) and math.isclose(degrees, round(degrees), rel_tol=1e-12)
    if is_of_pi and mentions(quantity.unit, *ANGLES) and measure(quantity.unit).size != 1:
        raise UnitError(
            f"has a multiple of pi beside an angle in {quantity.label}, but a number there is in "
            f"{quantity.label} too"
        )
    return replace(quantity, has_number=True)


def _unclear_number(mixed: str) -> UnitError:
    return UnitError(
        f"has a number beside {mixed}, so its unit is unclear; put it in brackets with the "
        "quantity whose unit it has, or make it an input with u = 0"
    )


def _sum(operation: op.Operation, left: Any, right: Any) -> Quantity:
    one, other, common = _alike(left, right, "adds" if operation is op.ADD else "subtracts")
    temperatures = Temperatures()
    is_temperature = mentions(common.unit, "celsius", "kelvin")
    for operand, sign in ((left, 1), (right, 1 if operation is op.ADD else -1)):
        if isinstance(operand, Quantity):
            part = operand.temperatures if sign > 0 else operand.temperatures.negated()
        else:
            subtracted = is_temperature and bool(sign * operand < 0)
            part = Temperatures(has_number=True, number_subtracted=subtracted)
        temperatures = temperatures.plus(part)
    # In R0 + A*t, with A in Ω/°C, the model itself says where the Celsius scale has its zero.
    if dict(measure(common.unit).dimension).get("[temperature]", 0) <= 0:
        temperatures = temperatures.origin() if common.unit else Temperatures()
    return replace(common, term=operation(one, other), temperatures=temperatures)


def _product(operation: op.Operation, left: Any, right: Any) -> Quantity:
    if not isinstance(right, Quantity) or (
        operation is op.MULTIPLY and not isinstance(left, Quantity)
    ):
        quantity, number = (left, right) if isinstance(left, Quantity) else (right, left)
        terms = (getattr(operand, "term", operand) for operand in (left, right))
        temperatures = quantity.temperatures.negated() if number < 0 else quantity.temperatures
        return replace(quantity, term=operation(*terms), temperatures=temperatures)
    left = left if isinstance(left, Quantity) else Quantity(left)
    if operation is op.DIVIDE and right.temperatures.is_celsius:
        raise UnitError(f"divides by a temperature in °C, where K is meant; {_OFFSET}")
    temperatures = left.temperatures.origin().plus(right.temperatures.origin())
    unit = multiplied(left.unit, raised(right.unit, 1 if operation is op.MULTIPLY else -1))
    for one, other in ((left, right), (right, left)):
        if one.temperatures.is_celsius and mentions(other.unit, "kelvin"):
            raise UnitError(f"combines a temperature in °C with {other.label}; {_OFFSET}")
        if one.temperatures.is_celsius or not other.unit:
            temperatures = temperatures.plus(one.temperatures)
    label = next((each.label for each in (left, right) if each.unit == unit != ()), written(unit))
    overlaps = bool(left.unit and right.unit) and _has_overlap(unit)
    mixed = left.mixed or right.mixed or (f"{left.label} and {right.label}" if overlaps else "")
    is_angle = left.from_angle_input or right.from_angle_input
    term = operation(left.term, right.term)
    return _simplified(Quantity(term, unit, label, mixed, False, is_angle, temperatures))


def _has_overlap(unit: Unit) -> bool:
    """Whether some of its parts would cancel but for a factor, as in g·L/mL or mm·ppm."""
    parts = [measure(((symbol, 1.0),)) for symbol, _ in unit]
    dimensions = [dict(part.dimension) for part in parts if part.dimension or part.size != 1]
    names = sorted({name for dimension in dimensions for name in dimension})
    powers = [[dimension.get(name, 0) for name in [*names, ""]] for dimension in dimensions]
    return len(powers) > 1 and int(np.linalg.matrix_rank(powers)) < len(powers)


def _power(operation: op.Operation, base: Any, exponent: Any = 0.5) -> Quantity:
    if isinstance(exponent, Quantity):
        power = plain_number(exponent, "an exponent")
        return Quantity(operation(plain_number(base, "the base of a varying exponent"), power))
    if not math.isfinite(exponent):
        return Quantity(operation(base.term, exponent))
    if exponent < 0 and base.temperatures.is_celsius:
        raise UnitError(f"divides by a temperature in °C, where K is meant; {_OFFSET}")
    term = operation(base.term) if operation is op.SQRT else operation(base.term, exponent)
    unit = raised(base.unit, float(exponent))
    return _simplified(replace(base, term=term, unit=unit, label=written(unit)))


def _function(operation: op.Operation, operands: list[Any]) -> Quantity:
    first: Quantity = operands[0]
    if operation in (op.NEGATE, op.ABS):
        temperatures = (
            first.temperatures.negated() if operation is op.NEGATE else first.temperatures
        )
        return replace(first, term=operation(first.term), temperatures=temperatures)
    if operation in (op.SIGN, op.ISERROR):
        return Quantity(operation(first.term))
    compares = operation is op.ATAN2 or operation in op.COMPARISONS.values()
    if not (compares or operation is op.IF or operation in _ALIKE):
        return Quantity(operation(*(plain_number(each, operation.name) for each in operands)))
    *test, left, right = operands
    test = [plain_number(each, "a condition") for each in test]
    quantities = [each for each in (left, right) if isinstance(each, Quantity)]
    if not quantities:
        return Quantity(operation(*test, left, right))
    one, other, common = _alike(left, right, "compares" if compares else "chooses between")
    temperatures = quantities[0].temperatures.plus(quantities[-1].temperatures)
    if temperatures.is_celsius and temperatures.kelvin_added:
        raise UnitError(f"sets a temperature in °C against one in K; {_OFFSET}")
    term = operation(*test, one, other)
    if compares:
        return Quantity(term)
    return replace(common, term=term, has_number=False, temperatures=temperatures)
