"""SUMIF and its kin. The engine says which cells match, unless an input decides that."""

import re
from functools import partial, reduce
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.aggregates import of_values
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import NoRuleError, choose, number_of
from xl_uncert.formulas.values import Value

_CRITERION = re.compile(r"(<>|<=|>=|<|>|=|)(.*)", re.S)

Test = tuple[Area, Value]


def _tests(reader: Reader, operands: tuple[Operand, ...]) -> list[Test]:
    tests = []
    for area, given in zip(operands[::2], operands[1::2], strict=False):
        if reader.varies(given) or not isinstance(area, Area):
            raise NoRuleError
        if isinstance(criterion := reader.value(given), list):
            raise NoRuleError
        tests.append((area, criterion))
    if len(operands) % 2 or len({(area.height, area.width) for area, _ in tests}) != 1:
        raise NoRuleError
    return tests


def _count_now(reader: Reader, tests: list[Test]) -> Any:
    evaluator = reader.source.evaluator
    operands = [part for area, criterion in tests for part in (area, Constant(criterion))]
    reader.source.spend(10)
    return number_of(evaluator.contents(evaluator.function("COUNTIFS", [*operands])))


def _cells_at(tests: list[Test], down: int, across: int) -> list[Test]:
    return [(Cell(a.sheet, a.top + down, a.left + across).area, given) for a, given in tests]


def _matches(reader: Reader, cell: Area, criterion: Value) -> Any:
    """1 where one cell meets the criterion."""
    now, value = _count_now(reader, [(cell, criterion)]), reader.contents(cell)
    if not reader.varies(cell):
        return now
    if not isinstance(value, Term):
        raise NoRuleError
    sign, limit = "", criterion
    if isinstance(criterion, str) and (parts := _CRITERION.fullmatch(criterion)):
        sign, limit = parts[1], float(reader.number(parts[2]))
    if type(limit) is not float or limit != limit:
        # No number is matched by text, unless the criterion is an inequality.
        reader.assume_never(op.ISERROR(value), "tests a cell that has become an error")
        return now
    flag = op.IFERROR(op.COMPARISONS[sign or "="](value, limit), float(sign == "<>"))
    if reader.probes.numbers(flag)[0] != now:
        raise NoRuleError
    return flag


def _all_match(reader: Reader, cells: list[Test]) -> Any:
    return reduce(op.MULTIPLY, [_matches(reader, *test) for test in cells])


def _count(reader: Reader, *operands: Operand) -> Any:
    tests = _tests(reader, operands)
    places = {(c.row - a.top, c.column - a.left) for a, _ in tests for c in reader.varying_in(a)}
    rows = [_cells_at(tests, *place) for place in sorted(places)]
    changes = [_all_match(reader, cells) - _count_now(reader, cells) for cells in rows]
    return total([_count_now(reader, tests), *changes])


def _of_matching(name: str, reader: Reader, data: Operand, *operands: Operand) -> Any:
    tests = _tests(reader, operands)
    if not isinstance(data, Area) or reader.shape(data) != reader.shape(tests[0][0]):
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
