"""SUMIF and its kin. The engine says which cells match, unless an input decides that."""

import math
import re
from functools import partial, reduce
from typing import Any, NamedTuple

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.aggregates import of_values
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import (
    NoRuleError,
    Untraced,
    choose,
    fails,
    number_of,
    varies,
)
from xl_uncert.formulas.values import Value

_CRITERION = re.compile(r"(<>|<=|>=|<|>|=|)(.*)", re.S)


class Test(NamedTuple):
    """A range and its criterion as it is now. In `"<="&B1`, `limit` is the term for B1."""

    area: Area
    criterion: Value
    limit: Term | None


def _test(reader: Reader, area: Operand, given: Operand) -> Test:
    criterion = reader.contents(given)
    if not isinstance(area, Area) or isinstance(criterion, list):
        raise NoRuleError
    limit = criterion
    if isinstance(criterion, Untraced) and (call := criterion.call) and call.name == "&":
        sign = None if 0 in call.grids else reader.value(call.operands[0])
        if isinstance(sign, str) and sign in op.COMPARISONS:
            limit = call.grids[1][0][0] if criterion.element == (0, 0) else limit
    if varies(limit) and not isinstance(limit, Term):
        raise NoRuleError
    return Test(area, reader.probes.value(criterion), limit if varies(limit) else None)


def _tests(reader: Reader, operands: tuple[Operand, ...]) -> list[Test]:
    tests = [_test(reader, *pair) for pair in zip(operands[::2], operands[1::2], strict=False)]
    if len(operands) % 2 or len({reader.shape(test.area) for test in tests}) != 1:
        raise NoRuleError
    return tests


def _count_now(reader: Reader, tests: list[Test]) -> Any:
    evaluator = reader.source.evaluator
    operands = [part for test in tests for part in (test.area, Constant(test.criterion))]
    reader.source.spend(10)
    return number_of(evaluator.contents(evaluator.function("COUNTIFS", [*operands])))


def _cells_at(tests: list[Test], down: int, across: int) -> list[Test]:
    return [
        Test(Cell(area.sheet, area.top + down, area.left + across).area, criterion, limit)
        for area, criterion, limit in tests
    ]


def _matches(reader: Reader, test: Test) -> Any:
    """1 where one cell meets the criterion."""
    now, value = _count_now(reader, [test]), reader.contents(test.area)
    if not varies(value) and (test.limit is None or type(value) is not float):
        return now
    if not isinstance(value, Term | float):
        raise NoRuleError
    sign, limit = "", test.criterion
    if isinstance(limit, str) and (parts := _CRITERION.fullmatch(limit)):
        sign, limit = parts[1], float(reader.number(parts[2]))
    if type(limit) is not float or math.isnan(limit):
        # Text matches all numbers or none.
        reader.assume_never(fails(value), "tests a cell that has become an error")
        return now
    holds = op.COMPARISONS[sign or "="](value, test.limit or limit)
    flag = op.IFERROR(holds, float(sign == "<>"))
    if reader.probes.numbers(flag)[0] != now:
        raise NoRuleError
    return flag


def _all_match(reader: Reader, cells: list[Test]) -> Any:
    return reduce(op.MULTIPLY, [_matches(reader, test) for test in cells])


def _count(reader: Reader, *operands: Operand) -> Any:
    """The count as it is now, corrected for each place whose match an input decides."""
    tests = _tests(reader, operands)
    places = {
        (cell.row - area.top, cell.column - area.left)
        for area, _, limit in tests
        for cell in (*reader.varying_in(area), *(reader.source.numbers_in(area) if limit else ()))
    }
    rows = [_cells_at(tests, *place) for place in sorted(places)]
    changes = [_all_match(reader, cells) - _count_now(reader, cells) for cells in rows]
    return total([_count_now(reader, tests), *changes])


def _of_matching(name: str, reader: Reader, data: Operand, *operands: Operand) -> Any:
    tests = _tests(reader, operands)
    if not isinstance(data, Area) or reader.shape(data) != reader.shape(tests[0].area):
        raise NoRuleError
    values = [
        choose(_all_match(reader, _cells_at(tests, down, across)), value, "")
        for down, row in enumerate(reader.rows(data))
        for across, value in enumerate(row)
        if not isinstance(value, str | bool | None)
    ]
    return of_values(name, reader, values)


def _of_one_test(
    name: str, reader: Reader, tested: Operand, criterion: Operand, data: Operand
) -> Any:
    return _of_matching(name, reader, data, tested, criterion)


RULES: dict[str, Rule] = {
    **dict.fromkeys(("COUNTIF", "COUNTIFS"), _count),
    **{f"{name}IF": partial(_of_one_test, name) for name in ("SUM", "AVERAGE")},
    **{f"{name}IFS": partial(_of_matching, name) for name in ("SUM", "AVERAGE", "MIN", "MAX")},
}
