"""The parts of a compiled formula. Each gives its value for the cell in a row and a column.

They do in Python only what has no rule of Excel's in it, such as the sum of two ordinary numbers.
For anything else they `ask` the evaluator about that one operation, or give up on the formula.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NoReturn

from xl_uncert.core.decimals import compare
from xl_uncert.formulas.compiling.rounding import add, divide, multiply, subtract
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import ErrorValue, Value

Step = Callable[[int, int], Value]
# The evaluator's value for an operator or a function, given its operands.
Ask = Callable[..., Value]
# A sheet's values by row and column. Reading one that is not calculated yet may raise.
Cells = Mapping[tuple[int, int], Value]

ARITHMETIC = {"+": add, "-": subtract, "*": multiply, "/": divide}
COMPARISONS = {
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "<>": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
}
# Beyond these lie overflow and underflow, for which Excel has rules. No NaN lies between them.
SMALLEST, LARGEST = 1e-250, 1e250
# Excel may make 0 of a sum that is a smaller part of its terms than this.
CANCELLED = 1e-14


class UnsureError(Exception):
    """The evaluator must take the whole formula, for this cell."""


def unsure(*_: object) -> NoReturn:
    raise UnsureError


def constant(value: Value) -> Step:
    return lambda row, column: value


def arithmetic(signs: Sequence[str], operands: Sequence[Step], ask: Ask, outermost: bool) -> Step:
    """Operators of one precedence. `outermost` if they are a whole formula, with no brackets."""
    first = operands[0]
    rest = [
        (sign, ARITHMETIC.get(sign), step) for sign, step in zip(signs, operands[1:], strict=True)
    ]

    def calculate(row: int, column: int) -> Value:
        a = first(row, column)
        for sign, operate, step in rest:
            b = step(row, column)
            if type(a) is float and type(b) is float and operate and (b or sign != "/"):
                result = operate(a, b)
                if SMALLEST < abs(result) < LARGEST or not result:
                    a = result
                    continue
            a = _unusual(sign, a, b, ask)
        return a

    if not outermost or signs[-1] not in "+-":
        return calculate
    sign, _, last = rest.pop()
    ask_outermost = partial(ask, outermost=True)

    def calculate_outermost(row: int, column: int) -> Value:
        a, b = calculate(row, column), last(row, column)
        if type(a) is float and type(b) is float:
            result = add(a, b if sign == "+" else -b)
            if CANCELLED * abs(a) + SMALLEST < abs(result) < LARGEST or not result:
                return result
        return _unusual(sign, a, b, ask_outermost)

    return calculate_outermost


def _unusual(sign: str, a: Value, b: Value, ask: Ask) -> Value:
    """Errors and empty cells are too common in filled-down rows to ask about each."""
    if type(a) is ErrorValue:
        return a
    if type(b) is ErrorValue and type(a) is not str:
        return b
    x, y = as_number(a), as_number(b)
    if None in (a, b) and sign in "+-*" and type(x) is float and type(y) is float:
        result = ARITHMETIC[sign](x, y)
        if is_ordinary(result):
            return result
    return ask(sign, x, y)


def is_ordinary(result: float | None) -> bool:
    return result is not None and (SMALLEST < abs(result) < LARGEST or not result)


def as_number(value: Value) -> Value:
    """An operand that reads alike under all regional settings, which text with digits does not."""
    if type(value) is str and any(character.isnumeric() for character in value):
        raise UnsureError
    return 0.0 if value is None else value


def negation(operand: Step, ask: Ask) -> Step:
    def calculate(row: int, column: int) -> Value:
        value = operand(row, column)
        return -value if type(value) is float else ask("-", as_number(value))

    return calculate


def comparison(sign: str, left: Step, right: Step, ask: Ask) -> Step:
    holds = COMPARISONS[sign]

    def calculate(row: int, column: int) -> Value:
        a: Any = left(row, column)
        b: Any = right(row, column)
        if a is None or b is None:
            a, b = _like(b) if a is None else a, _like(a) if b is None else b
        if type(a) is float and type(b) is float:
            if abs(a - b) > SMALLEST or a == b:
                return compare(holds, a, b)  # type: ignore[no-any-return]
        elif type(a) is not type(b):
            # Between kinds, which number it is plays no part; one answer serves for all.
            a, b = 0.0 if type(a) is float else a, 0.0 if type(b) is float else b
        elif type(a) is str and sign not in ("=", "<>"):
            # The order of texts depends on regional settings.
            raise UnsureError
        return ask(sign, a, b)

    return calculate


def _like(other: Value) -> Value:
    """What an empty cell is beside this value."""
    return "" if type(other) is str else False if type(other) is bool else 0.0


def choice(test: Step, then: Step, otherwise: Step) -> Step:
    def calculate(row: int, column: int) -> Value:
        decider = test(row, column)
        if type(decider) is ErrorValue:
            return decider
        if type(decider) is str:
            raise UnsureError
        return then(row, column) if decider else otherwise(row, column)

    return calculate


def if_error(tried: Step, fallback: Step) -> Step:
    def calculate(row: int, column: int) -> Value:
        value = tried(row, column)
        if type(value) is ErrorValue:
            value = fallback(row, column)
        return unsure() if value is None else value

    return calculate


def call(function: Callable[..., Value], *arguments: Callable[[int, int], Value | Area]) -> Step:
    if len(arguments) == 1:
        (only,) = arguments
        return lambda row, column: function(only(row, column))
    return lambda row, column: function(*[argument(row, column) for argument in arguments])
