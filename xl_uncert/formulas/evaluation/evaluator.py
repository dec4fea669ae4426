"""Walks a formula's tree and hands the engine text that has only plain functions and addresses.

The engine has no callback, cannot tell which cells a formula reads, and intersects ranges where
Excel does not. So names, tables, branches, computed references and add-in calls are settled here.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from xl_uncert.formulas.engine import is_native
from xl_uncert.formulas.evaluation import branching, corrections, lambdas, locating, resolving
from xl_uncert.formulas.evaluation.operands import (
    SKIPPED,
    Closure,
    Known,
    Operand,
    Scope,
    Several,
    UncomputableError,
    variable_name,
)
from xl_uncert.formulas.evaluation.surroundings import SCRATCH_SHEET, AddIn, Sheets
from xl_uncert.formulas.resolution.parameters import parameter_kinds
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import (
    Application,
    ArrayLiteral,
    Call,
    Chain,
    Literal,
    Node,
    Reference,
    Unary,
    parse,
)
from xl_uncert.formulas.values import CALC, VALUE, ErrorValue, Result, Rows, Value
from xl_uncert.formulas.workbook import Range

# These get their arguments unevaluated.
_FORMS = {**branching.FORMS, **lambdas.FORMS, **locating.FORMS}
# The engine has these, but not what they read, or not Excel's unpublished method.
_BEYOND_THE_ENGINE = ("GETPIVOTDATA", "PHONETIC", "FORECAST.ETS")
_REFERENCE_OPERATORS = frozenset(":, ")
# The engine refuses long text, so such a part is worked out first and handed over as a value.
_LONGEST_CODE = 2_000
_LONGEST_STRING = 255


class Evaluator:
    """`failures` collects the errors that add-in functions gave and that nothing has caught."""

    def __init__(self, sheets: Sheets, add_in: AddIn) -> None:
        self.sheets = sheets
        sheets.evaluator = self
        self.failures: list[tuple[str, ErrorValue]] = []
        self._add_in = add_in
        self._scratch_row = self._scratch_column = 1
        self._scratch_heights: Counter[int] = Counter()

    def evaluate(self, formula: str | Node, scope: Scope) -> Result:
        """One value or rows of them, where None is a blank. Raises UncomputableError."""
        marks = self._scratch_row, self._scratch_column
        try:
            operand = self.as_value(parse(formula) if isinstance(formula, str) else formula, scope)
            if isinstance(operand, str):
                return self.sheets.engine.evaluate(operand)
            return self.value(operand)
        except FormulaSyntaxError as fault:
            raise UncomputableError(f"cannot be read: {fault}") from None
        except RecursionError:
            raise UncomputableError("has names or LAMBDAs that nest too deeply") from None
        finally:
            self._scratch_row, self._scratch_column = marks

    def lower(self, node: Node, scope: Scope) -> Operand:
        if isinstance(node, Reference):
            text = node.text if scope.moved == (0, 0) else shift(node.text, *scope.moved)
            return resolving.reference(self, text, scope)
        if isinstance(node, Literal):
            return SKIPPED if node.value is None else Known(node.value)
        if isinstance(node, Call):
            return self._call(node, scope)
        if isinstance(node, Chain):
            return self._chain(node, scope)
        if isinstance(node, Unary):
            return self._unary(node, scope)
        if isinstance(node, ArrayLiteral):
            return Known([list(row) for row in node.rows])
        assert isinstance(node, Application)
        return lambdas.call(self, self.lower(node.function, scope), node.arguments, scope)

    def as_value(self, node: Node, scope: Scope) -> Operand:
        """Lower a part that stands where one value is expected."""
        operand = self.lower(node, scope)
        if scope.array or not isinstance(operand, Area) or operand.is_one_cell:
            return operand
        return resolving.intersect(operand, scope.cell)

    def arguments(self, function: str, nodes: Sequence[Node], scope: Scope) -> list[Operand]:
        return [
            self.as_value(node, scope)
            if kind == "v"
            else self.lower(node, scope.in_array() if kind == "a" else scope)
            for node, kind in zip(nodes, parameter_kinds(function, len(nodes)), strict=True)
        ]

    def native(self, function: str, operands: Sequence[Operand]) -> str:
        codes = ["" if operand is SKIPPED else self.code(operand) for operand in operands]
        return f"{function}({','.join(codes)})"

    def code(self, operand: Operand) -> str:
        """Text for the engine, which from now on holds all that the text refers to."""
        if isinstance(operand, str):
            return operand if len(operand) < _LONGEST_CODE else self.code(self.settle(operand))
        if isinstance(operand, Area):
            self.sheets.load(operand)
            return self.sheets.engine.address(operand)
        if isinstance(operand, Known):
            value = operand.value
            if not isinstance(value, list):
                return self._value_code(value)
            # The plus makes it an array: some functions treat a reference differently.
            return "+" + self.range_code(value, len(value), len(value[0]))
        if isinstance(operand, Several):
            for area in operand.areas:
                self.sheets.load(area)
            return operand.code
        raise UncomputableError("hands a LAMBDA to a function that we cannot run it in")

    def range_code(self, rows: Rows, height: int, width: int) -> str:
        """Text for a range of this size that starts with these rows, and is otherwise empty."""
        area = Area(
            SCRATCH_SHEET, 1, self._scratch_column + 1, height, self._scratch_column + width
        )
        self._scratch_column = area.right
        if area.right > LAST_COLUMN or height > LAST_ROW:
            raise UncomputableError("holds arrays that are too large")
        for across, column in enumerate(range(area.left, area.right + 1)):
            cells = [row[across] for row in rows if across < len(row)]
            stale = [None] * (min(self._scratch_heights[column], height) - len(cells))
            for row_number, value in enumerate(cells + stale, 1):
                self.sheets.engine.put(SCRATCH_SHEET, row_number, column, value)
            self._scratch_heights[column] = max(self._scratch_heights[column], len(cells))
        return self.sheets.engine.address(area)

    def value(self, operand: Operand) -> Result:
        """The operand's value now. An array of one cell is that cell's value."""
        result: Result
        if isinstance(operand, str):
            result = self.sheets.engine.evaluate_keeping_blanks(operand)
        elif isinstance(operand, Area):
            result = self._whole(operand)
        elif isinstance(operand, Known):
            result = operand.value
        else:
            return ErrorValue(CALC if isinstance(operand, Closure) else VALUE)
        single = isinstance(result, list) and len(result) == 1 and len(result[0]) == 1
        return result[0][0] if single else result  # type: ignore[index]

    def is_array(self, operand: Operand) -> bool:
        if isinstance(operand, str):
            return self.sheets.engine.gives_array(operand)
        if isinstance(operand, Area):
            return not operand.is_one_cell
        return isinstance(operand, Known) and isinstance(self.value(operand), list)

    def settle(self, operand: Operand) -> Operand:
        """Work out engine text once, for a variable that may be used many times."""
        if not isinstance(operand, str):
            return operand
        return resolving.engine_reference(self, operand) or Known(self.value(operand))

    @contextmanager
    def passing_values(self) -> Iterator[None]:
        """Frees the scratch cells used inside, so no engine text may outlive the block."""
        marks = self._scratch_row, self._scratch_column
        yield
        self._scratch_row, self._scratch_column = marks

    @contextmanager
    def fresh_failures(self) -> Iterator[None]:
        """For a formula evaluated in the middle of another."""
        outer, self.failures = self.failures, []
        try:
            yield
        finally:
            self.failures = outer

    def _chain(self, node: Chain, scope: Scope) -> Operand:
        if node.operators[0] in _REFERENCE_OPERATORS:
            operands = [self.lower(operand, scope) for operand in node.operands]
            return resolving.combine(self, node.operators[0], operands)
        text = self.code(self.as_value(node.operands[0], scope))
        for operator, operand in zip(node.operators, node.operands[1:], strict=True):
            text = self.code(text) + operator + self.code(self.as_value(operand, scope))
        return text

    def _unary(self, node: Unary, scope: Scope) -> Operand:
        if node.operator == "()":
            return resolving.enclosed(self.lower(node.operand, scope))
        if node.operator in "@#":
            form = _FORMS["SINGLE" if node.operator == "@" else "ANCHORARRAY"]
            return form(self, (node.operand,), scope)
        text = self.code(self.as_value(node.operand, scope))
        return text + "%" if node.operator == "%" else node.operator + text

    def _call(self, node: Call, scope: Scope) -> Operand:
        if scope.variables and isinstance(
            variable := scope.variables.get(variable_name(node.written)), Closure
        ):
            return lambdas.call(self, variable, node.arguments, scope)
        name = function_name(node.written)
        if form := _FORMS.get(name):
            return form(self, node.arguments, scope)
        if is_native(name) and "!" not in node.written and not name.startswith(_BEYOND_THE_ENGINE):
            operands = self.arguments(name, node.arguments, scope)
            correction = corrections.CORRECTIONS.get(name)
            return correction(self, name, operands) if correction else self.native(name, operands)
        definition = self.sheets.definition(node.written, scope.cell)
        if definition and "LAMBDA" in definition.upper():
            named = resolving.reference(self, node.written, scope)
            return lambdas.call(self, named, node.arguments, scope)
        if not self._add_in.knows(node.written):
            raise UncomputableError(f"uses {name}, a function that xl-uncert cannot compute")
        inner = scope.in_array()
        result = self._add_in.call(name, [self._argument(part, inner) for part in node.arguments])
        if isinstance(result, ErrorValue):
            self.failures.append((name, result))
        return Known(result)

    def _argument(self, node: Node, scope: Scope) -> object:
        operand = self.lower(node, scope)
        if isinstance(operand, Area):
            return Range(self.sheets.values(operand), operand, self.sheets)
        if isinstance(operand, Several):
            return ErrorValue(VALUE, "it must be one range on one sheet.")
        return self.value(operand)

    def _whole(self, area: Area) -> Result:
        rows = self.sheets.values(area)
        if area.size == 1:
            return rows[0][0] if rows and rows[0] else None
        if area.size > 4 * LAST_ROW:
            raise UncomputableError(f"gives an array of {area.size:,} cells")
        filled = [row + [None] * (area.width - len(row)) for row in rows]
        return filled + [[None] * area.width for _ in range(area.height - len(rows))]

    def _value_code(self, value: Value) -> str:
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        if isinstance(value, str) and len(value) <= _LONGEST_STRING:
            return '"' + value.replace('"', '""') + '"'
        if isinstance(value, ErrorValue):
            return value.code
        if isinstance(value, float | int):
            # The engine reads 15 digits of a literal; a longer number goes through a cell.
            text = f"{value:.15G}"
            if float(text) == value and abs(value) < 1e300:
                return text if value >= 0 else f"({text})"
        self._scratch_row += 1
        self.sheets.engine.put(SCRATCH_SHEET, self._scratch_row, 1, value)
        return self.sheets.engine.address(
            Area(SCRATCH_SHEET, self._scratch_row, 1, self._scratch_row, 1)
        )
