"""A formula's tree as closures, which then serve every cell that the formula was filled into.

No text of a workbook becomes Python code. A part that is not compiled raises UnsureError when it
is reached, and the evaluator then takes the whole formula.
"""

from collections.abc import Callable
from functools import lru_cache, partial

from xl_uncert.formulas.compiling import functions, steps
from xl_uncert.formulas.compiling.functions import Cells
from xl_uncert.formulas.compiling.steps import Step, UnsureError, unsure
from xl_uncert.formulas.resolution.parameters import parameter_kinds
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.references import area_of
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Chain, Literal, Node, Reference, Unary, parse
from xl_uncert.formulas.values import Result, Value
from xl_uncert.formulas.workbook import WorkbookReader


class Compiler:
    """`evaluate` is the general path. Its answers are remembered, so cells must not change."""

    def __init__(
        self,
        workbook: WorkbookReader,
        cells: Callable[[str], Cells],
        evaluate: Callable[[Node], Result],
    ) -> None:
        self._workbook, self._cells = workbook, cells
        self._ask = lru_cache(maxsize=65_536, typed=True)(partial(_ask, evaluate))

    def compile(self, formula: str, at: Cell) -> Step:
        """The formula as it is written in the cell `at`, for that cell and for its copies."""
        try:
            return self._step(parse(formula), at, outermost=True)
        except (FormulaSyntaxError, RecursionError):
            return unsure

    def _step(self, node: Node, at: Cell, outermost: bool = False) -> Step:
        match node:
            case Reference():
                return self._cell(node.text, at)
            case Literal() if node.value is not None:
                return steps.constant(node.value)
            case Unary(operator="()" | "+"):
                return self._step(node.operand, at)
            case Unary(operator="-"):
                return steps.negation(self._step(node.operand, at), self._ask)
            case Unary(operator="%"):
                operands = [self._step(node.operand, at), steps.constant(100.0)]
                return steps.arithmetic("/", operands, self._ask, outermost=False)
            case Chain(operators=[sign]) if sign in steps.COMPARISONS:
                left, right = (self._step(operand, at) for operand in node.operands)
                return steps.comparison(sign, left, right, self._ask)
            case Chain() if node.operators[0] in (*steps.ARITHMETIC, "^"):
                operands = [self._step(operand, at) for operand in node.operands]
                return steps.arithmetic(node.operators, operands, self._ask, outermost)
            case Call() if "!" not in node.written:
                return self._call(function_name(node.written), node.arguments, at)
        return unsure

    def _call(self, name: str, nodes: tuple[Node, ...], at: Cell) -> Step:
        if name in functions.OF_RANGES:
            kinds = parameter_kinds(name, len(nodes))
            arguments = [self._argument(*pair, at) for pair in zip(nodes, kinds, strict=True)]
            function = functions.function_of_ranges(name, self._ask, self._cells)
            return steps.call(function, *arguments)
        values = (self._step(node, at) for node in nodes)
        if name in functions.OF_NUMBERS:
            return steps.call(functions.function_of_numbers(name, self._ask), *values)
        match name, len(nodes):
            case "IF", 2 | 3:
                test, then, otherwise, *_ = *values, steps.constant(False)
                return steps.choice(test, then, otherwise)
            case "IFERROR", 2:
                return steps.if_error(*values)
            case _, 1 if name in functions.TESTS:
                return steps.call(functions.TESTS[name], *values)
        return unsure

    def _argument(self, node: Node, kind: str, at: Cell) -> Callable[[int, int], Value | Area]:
        """`kind` is a letter of `parameter_kinds`."""
        if kind != "v" and isinstance(node, Reference):
            return self._area(node.text, at)
        return unsure if kind == "a" else self._step(node, at)

    def _cell(self, text: str, at: Cell) -> Step:
        """The value of a reference that stands where one value is expected."""
        here = area_of(text, at, self._workbook)
        if here is None:
            return steps.call(self._value_in, self._area(text, at))
        moved = area_of(shift(text, 1, 1), at, self._workbook)
        if ":" in text or moved is None:
            return unsure
        cells, top, left = self._cells(here.sheet), here.top, here.left
        down, across = top - at.row, left - at.column
        match moved.top != top, moved.left != left:
            case True, True:
                return lambda row, column: cells[row + down, column + across]
            case True, False:
                return lambda row, column: cells[row + down, left]
            case False, True:
                return lambda row, column: cells[top, column + across]
        return lambda row, column: cells[top, left]

    def _value_in(self, area: Area) -> Value:
        return self._cells(area.sheet)[area.top, area.left] if area.is_one_cell else unsure()

    def _area(self, text: str, at: Cell) -> Callable[[int, int], Area]:
        """Where a range, a name or a table's column lies, as seen from each copy."""
        workbook = self._workbook
        plain = area_of(text, at, workbook)
        if plain and shift(text, 1, 1) == text:
            return lambda row, column: plain

        def locate(row: int, column: int) -> Area:
            cell = Cell(at.sheet, row, column)
            moved = shift(text, row - at.row, column - at.column)
            address = moved if plain else "!" not in text and workbook.definition(moved, cell)
            return (address and area_of(address, cell, workbook)) or unsure()

        return locate


def _ask(
    evaluate: Callable[[Node], Result], name: str, *given: Value | Area, outermost: bool = False
) -> Value:
    """The evaluator's value for one operator or function."""
    parts = tuple(
        Reference(str(item), 0) if isinstance(item, Area) else Literal("", 0, item)
        for item in given
    )
    node: Node
    if name[0].isalpha():
        node = Call("", 0, name, parts)
    else:
        node = Chain("", 0, parts, (name,)) if len(parts) == 2 else Unary("", 0, name, parts[0])
    result = evaluate(node if outermost else Unary("", 0, "()", node))
    if isinstance(result, list):
        raise UnsureError
    return result
