"""The functions that a compiled formula may call, on values and on ranges."""

from collections.abc import Callable
from functools import reduce
from itertools import accumulate

from xl_uncert.core.decimals import to_digits
from xl_uncert.formulas.compiling.rounding import add, divide, square_root
from xl_uncert.formulas.compiling.steps import (
    CANCELLED,
    Ask,
    Cells,
    UnsureError,
    as_number,
    is_ordinary,
    unsure,
)
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import ErrorValue, Value

# Each of these depends on its arguments alone: not on its cell, the time or regional settings.
OF_NUMBERS = frozenset(
    """ABS ACOS ASIN ATAN CHIINV CHISQ.INV.RT COS COSH DEGREES EXP F.INV.RT FDIST FINV INT LN LOG
    LOG10 MOD NA NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST NORMINV NORMSDIST NORMSINV
    PI POWER RADIANS ROUND ROUNDDOWN ROUNDUP SIGN SIN SINH SQRT T.INV T.INV.2T TAN TANH TINV
    TRUNC""".split()  # noqa: SIM905
)
OF_RANGES = frozenset(
    """AND AVERAGE CORREL COUNT COUNTA DEVSQ FORECAST FORECAST.LINEAR INTERCEPT MATCH MAX MEDIAN
    MIN NOT OR PRODUCT RSQ SLOPE STDEV STDEV.P STDEV.S STDEVP STEYX SUM SUMSQ VAR
    VAR.P VAR.S VARP""".split()  # noqa: SIM905
)
OF_ANY_VALUE: dict[str, Callable[[Value], Value]] = {
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: type(value) is ErrorValue,
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "N": lambda value: value if type(value) in (float, ErrorValue) else float(value is True),
}
# A larger range is quicker in the engine.
_FEW_CELLS = 64


def _total(numbers: list[float]) -> float | None:
    """Added from the left, as Excel does. Python's own `sum` is more exact than that."""
    if min(numbers) < 0:
        sums = zip(accumulate(numbers), numbers, strict=True)
        if any(0 < abs(so_far) < CANCELLED * abs(last) for so_far, last in sums):
            return None
    return reduce(add, numbers)


# Short cuts for plain numbers. Each gives None or NaN to leave the answer to the evaluator.
_OF_ONE_NUMBER: dict[str, Callable[[float], float | None]] = {
    "ABS": abs,
    "SQRT": square_root,
}
_OF_MANY_NUMBERS: dict[str, Callable[[list[float]], float | None]] = {
    "SUM": _total,
    "AVERAGE": lambda numbers: (total := _total(numbers)) and divide(total, len(numbers)),
    "MIN": min,
    "MAX": max,
    "COUNT": lambda numbers: float(len(numbers)),
}
_OF_TRUTHS = {"AND": all, "OR": any}


def _is_clear(count: float) -> bool:
    """Whether a number rounds to the same whole number whatever its last digits are."""
    return abs(count) < 1e9 and abs(count % 1 - 0.5) > 1e-4


def function_of_numbers(name: str, ask: Ask) -> Callable[..., Value]:
    short_cut = _OF_ONE_NUMBER.get(name)

    def calculate(*values: Value) -> Value:
        match values:
            case [float(x)] if short_cut and is_ordinary(result := short_cut(x)):
                return result
            case [float(x), float(n)] if (
                name == "ROUND" and n in range(10) and _is_clear(x * 10**n)
            ):
                return to_digits(x, int(n))  # type: ignore[no-any-return]
        return ask(name, *map(as_number, values))

    return calculate


def function_of_ranges(name: str, ask: Ask, cells: Callable[[str], Cells]) -> Callable[..., Value]:
    of_numbers, of_truths = _OF_MANY_NUMBERS.get(name), _OF_TRUTHS.get(name)

    def calculate(*given: Value | Area) -> Value:
        kinds = set(map(type, given))
        if of_truths and (values := _values_in(given, cells)) and set(map(type, values)) == {bool}:
            return of_truths(values)
        # Text and booleans count or not by whether they come from a cell, as IF(x, A1) may.
        if not kinds <= ({float, bool} if name == "NOT" else {float, Area}):
            raise UnsureError
        if of_numbers and ErrorValue not in map(type, values := _values_in(given, cells)):
            numbers = [value for value in values if type(value) is float]
            if numbers and is_ordinary(result := of_numbers(numbers)):
                return result
        return ask(name, *given)

    return calculate


def _values_in(given: tuple[Value | Area, ...], cells: Callable[[str], Cells]) -> list[Value]:
    """An empty list if any range is large."""
    values: list[Value] = []
    for item in given:
        if not isinstance(item, Area):
            values.append(item)
        elif item.size > _FEW_CELLS:
            return []
        else:
            grid, columns = cells(item.sheet), range(item.left, item.right + 1)
            values += [grid[row, at] for row in range(item.top, item.bottom + 1) for at in columns]
    return values


def index(cells: Callable[[str], Cells], area: Area, first: Value, second: Value) -> Value:
    """INDEX where it picks one cell of the range by whole numbers."""
    sheet, top, left, bottom, right = area
    if type(first) is not float or type(second) is not float or first % 1 or second % 1:
        raise UnsureError
    row, column = top + int(first) - 1, left + int(second) - 1
    if not (top <= row <= bottom and left <= column <= right):
        raise UnsureError
    return cells(sheet)[row, column]


def index_in_list(cells: Callable[[str], Cells], area: Area, position: Value) -> Value:
    if area.left == area.right:
        return index(cells, area, position, 1.0)
    return index(cells, area, 1.0, position) if area.top == area.bottom else unsure()
