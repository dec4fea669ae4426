"""The elementary operations of a model, each with its first derivatives.

They apply to numbers, to arrays and to any `Symbol`. Outside its domain an operation gives NaN,
which plays the part of Excel's error values. Call them under `np.errstate(all="ignore")`.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, SupportsIndex

import numpy as np
from scipy import special

from xl_uncert.core import decimals

# From the operands and the result to one partial derivative; None where the operand plays no part.
Partial = Callable[..., Any]


class Symbol:
    """What stands in for a number and does arithmetic like one."""

    __slots__ = ()
    __array_ufunc__ = None

    def apply(self, operation: "Operation", operands: Sequence[Any]) -> Any:
        raise NotImplementedError

    def __add__(self, other: Any) -> Any:
        return ADD(self, other)

    def __radd__(self, other: Any) -> Any:
        return ADD(other, self)

    def __sub__(self, other: Any) -> Any:
        return SUBTRACT(self, other)

    def __rsub__(self, other: Any) -> Any:
        return SUBTRACT(other, self)

    def __mul__(self, other: Any) -> Any:
        return MULTIPLY(self, other)

    def __rmul__(self, other: Any) -> Any:
        return MULTIPLY(other, self)

    def __truediv__(self, other: Any) -> Any:
        return DIVIDE(self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return DIVIDE(other, self)

    def __neg__(self) -> Any:
        return NEGATE(self)


@dataclass(frozen=True, eq=False)
class Operation:
    """`partials` has one entry an operand; None marks one that can only make the result jump."""

    name: str
    compute: Callable[..., Any]
    partials: tuple[Partial | None, ...]

    def __post_init__(self) -> None:
        _BY_NAME.setdefault(self.name, self)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """Pickled by name, since operations hold lambdas and are compared by identity."""
        if _BY_NAME[self.name] is self:
            return _operation_named, (self.name,)
        return super().__reduce_ex__(protocol)

    def __call__(self, *operands: Any) -> Any:
        for operand in operands:
            if isinstance(operand, Symbol):
                return operand.apply(self, operands)
        result = self.compute(*operands)
        # Infinity becomes NaN, or 1/(1/0) would pass for 0.
        return result + (result - result)

    def __repr__(self) -> str:
        return self.name


_BY_NAME: dict[str, Operation] = {}


def _operation_named(name: str) -> Operation:
    return _BY_NAME[name]


def _one(*_: Any) -> float:
    return 1.0


def _smooth(name: str, compute: Callable[..., Any], *partials: Partial) -> Operation:
    return Operation(name, compute, partials)


def _power_by_base(base: Any, exponent: Any, _: Any) -> Any:
    if not isinstance(exponent, Symbol) and exponent == 0:
        return None
    return exponent * POWER(base, exponent - 1)


def _power_by_exponent(base: Any, exponent: Any, result: Any) -> Any:
    return None if float(base) == 0 < float(exponent) else result * LN(base)


ADD = _smooth("+", np.add, _one, _one)
SUBTRACT = _smooth("-", np.subtract, _one, lambda *_: -1.0)
MULTIPLY = _smooth("*", np.multiply, lambda a, b, y: b, lambda a, b, y: a)
DIVIDE = _smooth("/", np.divide, lambda a, b, y: 1 / b, lambda a, b, y: -y / b)
POWER = _smooth("^", np.power, _power_by_base, _power_by_exponent)
NEGATE = _smooth("negation", np.negative, lambda x, y: -1.0)

SQRT = _smooth("SQRT", np.sqrt, lambda x, y: 0.5 / y)
EXP = _smooth("EXP", np.exp, lambda x, y: y)
LN = _smooth("LN", np.log, lambda x, y: 1 / x)
LOG10 = _smooth("LOG10", np.log10, lambda x, y: 1 / (x * math.log(10)))
SIN = _smooth("SIN", np.sin, lambda x, y: COS(x))
COS: Operation = _smooth("COS", np.cos, lambda x, y: -SIN(x))
TAN = _smooth("TAN", np.tan, lambda x, y: 1 + y * y)
ASIN = _smooth("ASIN", np.arcsin, lambda x, y: 1 / SQRT((1 - x) * (1 + x)))
ACOS = _smooth("ACOS", np.arccos, lambda x, y: -1 / SQRT((1 - x) * (1 + x)))
ATAN = _smooth("ATAN", np.arctan, lambda x, y: 1 / (1 + x * x))
ATAN2 = _smooth(
    "ATAN2",
    lambda x, y: np.where((x == 0) & (y == 0), np.nan, np.arctan2(y, x)),
    lambda x, y, angle: -y / (x * x + y * y),
    lambda x, y, angle: x / (x * x + y * y),
)
SINH = _smooth("SINH", np.sinh, lambda x, y: COSH(x))
COSH: Operation = _smooth("COSH", np.cosh, lambda x, y: SINH(x))
TANH = _smooth("TANH", np.tanh, lambda x, y: POWER(2 * EXP(-ABS(x)) / (1 + EXP(-2 * ABS(x))), 2.0))
ASINH = _smooth("ASINH", np.arcsinh, lambda x, y: 1 / COSH(y))
ACOSH = _smooth("ACOSH", np.arccosh, lambda x, y: 1 / SINH(y))
ATANH = _smooth("ATANH", np.arctanh, lambda x, y: 1 / ((1 - x) * (1 + x)))
ERFC = _smooth("ERFC", special.erfc, lambda x, y: -2 / math.sqrt(math.pi) * EXP(-x * x))
ERF = _smooth("ERF", special.erf, lambda x, y: 2 / math.sqrt(math.pi) * EXP(-x * x))

# At a corner the slope of one side is taken, since the mean of both could be a silent zero.
ABS: Operation = Operation("ABS", np.abs, (lambda x, y: -1.0 if float(x) < 0 else 1.0,))
MOD = Operation("MOD", np.mod, (_one, lambda a, b, y: -np.floor_divide(float(a), float(b))))
SIGN = Operation("SIGN", np.sign, (None,))


def _selection(name: str, compute: Callable[..., Any], first: Callable[..., bool]) -> Operation:
    """An operation that gives one of two operands; `first` says, from both, which."""
    return Operation(
        name,
        compute,
        (
            lambda a, b, y: 1.0 if first(float(a), float(b)) else None,
            lambda a, b, y: None if first(float(a), float(b)) else 1.0,
        ),
    )


MIN = _selection("MIN", np.minimum, lambda a, b: a <= b)
MAX = _selection("MAX", np.maximum, lambda a, b: a >= b)
IFERROR = _selection(
    "IFERROR", lambda a, b: np.where(np.isfinite(a), a, b), lambda a, b: math.isfinite(a)
)
IF = Operation(
    "IF",
    lambda test, a, b: np.where(test != 0, a, b) + 0 * test,
    (
        None,
        lambda test, a, b, y: 1.0 if float(test) else None,
        lambda test, a, b, y: None if float(test) else 1.0,
    ),
)
SELECTIONS = frozenset({MIN, MAX, IFERROR, IF})


def _comparison(name: str, holds: Callable[..., Any]) -> Operation:
    # The products hand on a NaN, which a comparison alone would turn into FALSE.
    return Operation(
        name, lambda a, b: decimals.compare(holds, a, b) + (0.0 * a + 0.0 * b), (None, None)
    )


COMPARISONS = {
    name: _comparison(name, holds)
    for name, holds in {
        "=": np.equal,
        "<>": np.not_equal,
        "<": np.less,
        "<=": np.less_equal,
        ">": np.greater,
        ">=": np.greater_equal,
    }.items()
}
ISERROR = Operation("ISERROR", lambda x: 1.0 - np.isfinite(x), (None,))
# The first operand, unless the second is an error.
UNLESS_ERROR = Operation("a test", lambda x, other: x + 0.0 * other, (_one, None))
OPERATORS = {op.name: op for op in (ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER)} | COMPARISONS


def _rounding(name: str, direction: decimals.Direction) -> Operation:
    """Rounding of the first operand to a multiple of the second. See `rounding` for its slope."""

    def compute(x: Any, multiple: Any) -> Any:
        step = np.abs(multiple)
        count = decimals.whole_number(np.divide(x, step), direction)
        # 3/10 is the 0.3 that a table holds, and 3*0.1 is not.
        parts = np.round(1 / step)
        return np.where(np.abs(parts * step - 1) < 1e-15, count / parts, count * step)[()]

    return Operation(name, compute, (_one, None))


ROUND = _rounding("ROUND", decimals.nearest)
ROUND_AWAY = _rounding("ROUNDUP", decimals.away_from_zero)
TRUNCATE = _rounding("ROUNDDOWN", decimals.towards_zero)
FLOOR = _rounding("FLOOR", decimals.down)
CEILING = _rounding("CEILING", decimals.up)
ROUNDINGS = frozenset({ROUND, ROUND_AWAY, TRUNCATE, FLOOR, CEILING})
