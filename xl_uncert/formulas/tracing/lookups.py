"""Lookups by a name or by a reading. Each is a position in a list, and the entry there."""

import math
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.core.uncertainty.models.parametric import is_exact_match, step_function
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand
from xl_uncert.formulas.resolution import locating
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.tracing import arrays, scalars
from xl_uncert.formulas.tracing.assumptions import Assumption
from xl_uncert.formulas.tracing.choices import is_not_available
from xl_uncert.formulas.tracing.moving import pick, within
from xl_uncert.formulas.tracing.reading import OTHER_CELLS, Reader, Rule
from xl_uncert.formulas.tracing.scalars import Mixed, NoRuleError, Scalar, Untraced, varies
from xl_uncert.formulas.values import ErrorValue, Result, Value, as_rows

_ONE = Constant(1.0)
# How a key in the list must compare with the one sought, by the function and its mode.
_SIGNS = {
    **{("MATCH", mode): sign for mode, sign in ((1, "<="), (0, "="), (-1, ">="))},
    **{("XMATCH", mode): sign for mode, sign in ((-1, "<="), (0, "="), (1, ">="))},
}


class _Search:
    """MATCH or XMATCH in one list."""

    def __init__(self, reader: Reader, name: str, keys: Operand, modes: list[Operand]) -> None:
        self._reader, self._name = reader, name
        self._modes = [mode if mode is SKIPPED else Constant(reader.value(mode)) for mode in modes]
        self._cells = [cell for row in reader.table(keys) for cell in row]
        self._varies = reader.varies(keys)
        if any(isinstance(cell, Mixed | Untraced) for cell in self._cells):
            self._cells = [
                self._as_it_is_now(cell) if isinstance(cell, Mixed | Untraced) else cell
                for cell in self._cells
            ]
        self._keys = keys if isinstance(keys, Area) else Constant(self._rows_now(keys))

    def position(self, key: Scalar) -> Any:
        reader = self._reader
        if isinstance(key, Untraced) or (isinstance(key, Mixed) and (key.boolean or key.empty)):
            return self._now(reader.pinned(key, OTHER_CELLS, lambda value: repr(self._now(value))))
        if key is None and self._varies:
            raise NoRuleError
        if not varies(key) and not (self._varies and type(key) is float):
            return self._now(key)  # type: ignore[arg-type]
        number = scalars.number_of(key)
        found = self._among_terms(number) if self._varies else self._step_function()(number)
        self._remark(found)
        for text, flag in key.texts.items() if isinstance(key, Mixed) else ():
            found = scalars.either(flag, scalars.number_of(self._now(text)), found)
        return found

    def _as_it_is_now(self, cell: Mixed | Untraced) -> Scalar:
        if isinstance(cell, Mixed) and self._reader.counted(cell):
            return cell.number
        return self._reader.pinned(cell, OTHER_CELLS)

    def _rows_now(self, keys: Operand) -> list[list[Value]]:
        return [[*map(self._reader.probes.value, row)] for row in self._reader.table(keys)]

    def _now(self, key: Result) -> Any:
        """The engine's answer, with the list at its present values."""
        evaluator = self._reader.source.evaluator
        operands: list[Operand] = [Constant(key), self._keys, *self._modes]
        return evaluator.value(evaluator.function(self._name, operands))

    def _step_function(self) -> op.Operation:
        """The engine is asked on and between the keys, so its rules for a search are the only."""
        tables, key = self._reader.source.tables, (self._name, repr([self._keys, self._modes]))
        if key not in tables:
            edges = sorted({cell for cell in self._cells if type(cell) is float}) or [0.0]
            ends = [edges[0] - 1 - abs(edges[0]), *edges, edges[-1] + 1 + abs(edges[-1])]
            points = [x for low, high in pairwise(ends) for x in ((low + high) / 2, high)][:-1]
            found = as_rows(self._now([[x] for x in points]))
            levels = [row[0] if isinstance(row[0], float) else math.nan for row in found]
            if len(levels) != len(points):
                raise NoRuleError
            tables[key] = step_function("MATCH", tuple(edges), tuple(levels))
        operation: op.Operation = tables[key]
        return operation

    def _among_terms(self, number: Any) -> Any:
        """The position in a sorted list whose keys depend on the inputs themselves."""
        probes, modes = self._reader.probes, [mode.value for mode in self._modes] + [None] * 2
        default = int(self._name == "MATCH" and not self._modes)
        sign = _SIGNS.get((self._name, default if modes[0] is None else modes[0]))  # type: ignore[arg-type]
        keys = [(at, c) for at, c in enumerate(self._cells, 1) if isinstance(c, Term | float)]
        steps = np.diff([x for _, cell in keys if math.isfinite(x := probes.numbers(cell)[0])])
        rises = bool((steps >= 0).all())
        if sign is None or not (sign == "=" or rises or (steps <= 0).all()):
            raise NoRuleError
        if sign != "=":
            self._assume_no_errors(sign, number, [cell for _, cell in keys])
            self._assume_order([cell for _, cell in keys], "<" if rises else ">")
        takes_last = modes[1] == -1 if sign == "=" else rises == (sign == "<=")
        found: Any = scalars.NOT_AVAILABLE
        for at, cell in keys if takes_last else reversed(keys):
            holds = op.IFERROR(op.COMPARISONS[sign](cell, number), 0.0)
            found = scalars.either(holds, float(at), found)
        found = scalars.with_errors_of([number], found)
        expected = scalars.number_of(self._now(probes.value(number)))
        if not np.array_equal(probes.numbers(found)[0], expected, equal_nan=True):
            raise NoRuleError
        return found

    def _assume_no_errors(self, sign: str, number: Any, keys: list[Any]) -> None:
        """An error can lead Excel's search by halves astray, unless every other key will do.

        That is so in LOOKUP(2, 1/(A1:A9<=x), B1:B9).
        """
        beyond = total([0.0, *(op.IFERROR(1 - op.COMPARISONS[sign](k, number), 0.0) for k in keys)])
        failed = scalars.either(total([0.0, *map(scalars.is_error, self._cells)]), beyond, 0.0)
        if self._reader.probes.numbers(failed)[0]:
            raise NoRuleError
        self._reader.assume_never(failed, "searches a list that has an error in it")

    def _assume_order(self, keys: list[Any], sign: str) -> None:
        swaps = [op.IFERROR(op.COMPARISONS[sign](b, a), 0.0) for a, b in pairwise(keys)]
        self._reader.assume_never(total([0.0, *swaps]), "searches a list that is out of order")

    def _remark(self, found: Any) -> None:
        positions = np.nan_to_num(self._reader.probes.numbers(found))
        changes = positions != positions[0]
        # That an exact match is missed all around is said when the model is set up.
        if is_exact_match(getattr(found, "operation", None)):
            changes &= positions != 0
        event = "passes the edge of a band in its table"
        self._reader.assumptions.append(Assumption(self._reader.at, event, changes, followed=True))


def _match(name: str, reader: Reader, key: Operand, keys: Operand, *modes: Operand) -> Operand:
    if not (reader.varies(keys) or any(map(reader.varies, [key, *modes]))):
        return Constant(reader.value(reader.function(name, [key, keys, *modes])))
    return reader.holding(reader.each(_Search(reader, name, keys, [*modes]).position, key))


def _entry(reader: Reader, table: Operand, row: Operand, column: Operand) -> Operand:
    for position in (row, column):
        if isinstance(position, Constant) and isinstance(position.value, ErrorValue):
            return position
    found = reader.locate("INDEX", locating.index, [table, row, column])
    return reader.session.settle(found)


def _line(reader: Reader, table: Operand, number: int, is_row: bool) -> Operand:
    """One row or column of a table."""
    places = [Constant(float(number)), Constant(0.0)]
    return _entry(reader, table, *(places if is_row else places[::-1]))


def _table_lookup(
    is_row: bool,
    reader: Reader,
    key: Operand,
    table: Operand,
    line: Operand,
    by_band: Operand = _ONE,
) -> Operand:
    """VLOOKUP, or HLOOKUP if the keys are a row."""
    mode = scalars.condition(reader.value(by_band))  # type: ignore[arg-type]
    if math.isnan(mode) or (not reader.varies(line) and not reader.value(line)):
        raise NoRuleError
    keys = _line(reader, table, 1, is_row)
    position = _match("MATCH", reader, key, keys, Constant(float(bool(mode))))
    return _entry(reader, table, *((line, position) if is_row else (position, line)))


def _lookup(reader: Reader, key: Operand, keys: Operand, results: Operand | None = None) -> Operand:
    if results is None:
        height, width = reader.shape(keys)
        results = _line(reader, keys, min(height, width), width > height)
        keys = _line(reader, keys, 1, width > height)
    position = _match("MATCH", reader, key, keys, _ONE)
    is_row = reader.shape(results)[0] == 1
    return _entry(reader, results, *((_ONE, position) if is_row else (position, _ONE)))


def _x_lookup(
    reader: Reader,
    key: Operand,
    keys: Operand,
    results: Operand,
    missing: Operand = SKIPPED,
    *modes: Operand,
) -> Any:
    position = _match("XMATCH", reader, key, keys, *modes)
    is_row = reader.shape(keys)[1] > 1
    if reader.shape(keys)[is_row] != reader.shape(results)[is_row]:
        raise NoRuleError
    # One key gives a whole row or column of the results, and several give one entry each.
    other = _ONE if isinstance(reader.contents(position), list) else Constant(0.0)
    found = _entry(reader, results, *((other, position) if is_row else (position, other)))
    if missing is SKIPPED:
        return found

    def or_else(sought: Scalar, at: Scalar, entry: Scalar, otherwise: Scalar) -> Scalar:
        failed = 0.0 if isinstance(sought, Untraced) else scalars.is_error(sought)
        return reader.choose(scalars.either(failed, 0.0, is_not_available(at)), otherwise, entry)

    return reader.each(or_else, key, position, found, missing)


def _index(reader: Reader, table: Operand, *positions: Operand) -> Any:
    """In an array, or at an array of positions. The rest is a reference: see `moving`."""
    if not any(map(reader.varies, positions)):
        return arrays.rearranged("INDEX", reader, table, *positions)
    grid = reader.table(table)
    height, width = len(grid), len(grid[0])
    if len(positions) > 2 or (len(positions) == 1 and min(height, width) > 1):
        raise NoRuleError
    cells = [cell for row in grid for cell in row]

    def entry(*given: Scalar) -> Scalar:
        position, *others = map(reader.whole, given)
        if any(not varies(each) and each == 0 for each in (position, *others)):
            if min(height, width) > 1 or not others:
                raise NoRuleError
            position, others = position + others[0], []
        if others:
            position = (within(position, height) - 1) * width + within(others[0], width)
        reader.source.spend(len(cells))
        return pick(reader, position, cells)

    return reader.each(entry, *positions)


RULES: dict[str, Rule] = {
    "MATCH": partial(_match, "MATCH"),
    "XMATCH": partial(_match, "XMATCH"),
    "VLOOKUP": partial(_table_lookup, False),
    "HLOOKUP": partial(_table_lookup, True),
    "LOOKUP": _lookup,
    "XLOOKUP": _x_lookup,
    "INDEX": _index,
}
