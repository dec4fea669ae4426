"""A formula's tree as closures, which then serve every cell that the formula was filled into.

No text of a workbook becomes Python code. A part that is not compiled raises UnsureError when it
is reached, and the evaluator then takes the whole formula.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from xl_uncert.formulas.compiling import functions, steps
from xl_uncert.formulas.compiling.references import cell_reader, locator
from xl_uncert.formulas.compiling.steps import Cells, Step, unsure
from xl_uncert.formulas.engine.corrections import CORRECTIONS
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.resolution.parameters import parameter_kinds
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Chain, Literal, Node, Reference, Unary, parse
from xl_uncert.formulas.values import FormulaError, Result, Value

# What the evaluator would hand straight to the engine.
_UNCORRECTED = {"^", *functions.OF_NUMBERS} - CORRECTIONS.keys()


class Compiler:
    """`evaluate` is the general path. Its answers are remembered, so cells must not change."""

    def __init__(
        self,
        workbook: Sheets,
        cells: Callable[[str], Cells],
        evaluate: Callable[[Node], Result],
    ) -> None:
        self._workbook, self._cells, self._evaluate = workbook, cells, evaluate
        self._ask = lru_cache(maxsize=65_536, typed=True)(self._answer)

    def compile(self, formula: str, at: Cell) -> Step:
        """The formula as it is written in the cell `at`, for that cell and for its copies."""
        try:
            return self._step(parse(formula), at, outermost=True)
        except (FormulaSyntaxError, FormulaError, RecursionError):
            return unsure

    def _step(self, node: Node, at: Cell, outermost: bool = False) -> Step:
        match node:
            case Reference():
                return cell_reader(node.text, at, self._workbook, self._cells)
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
            case _, 1 if name in functions.OF_ANY_VALUE:
                return steps.call(functions.OF_ANY_VALUE[name], *values)
            case "ROW", 0:
                return lambda row, column: float(row)
            case "ROWS", 1:
                return steps.call(
                    lambda area: float(area.height), self._argument(nodes[0], "a", at)
                )
            case "INDEX", 2 | 3:
                pick = functions.index if len(nodes) == 3 else functions.index_in_list
                positions = (self._step(node, at) for node in nodes[1:])
                area = self._argument(nodes[0], "a", at)
                return steps.call(partial(pick, self._cells), area, *positions)
        return unsure

    def _argument(self, node: Node, kind: str, at: Cell) -> Callable[[int, int], Value | Area]:
        """`kind` is a letter of `parameter_kinds`."""
        if kind != "v" and isinstance(node, Reference):
            return locator(node.text, at, self._workbook)
        return unsure if kind == "a" else self._step(node, at)

    def _answer(self, name: str, *given: Any, outermost: bool = False) -> Value:
        """The evaluator's value for one operator or function."""
        if name in _UNCORRECTED and set(map(type, given)) == {float}:
            result = self._workbook.engine.apply(name, given)
            if type(result) is float:
                return result
        parts = tuple(
            Reference(str(item), 0) if isinstance(item, Area) else Literal("", 0, item)
            for item in given
        )
        node: Node
        if name[0].isalpha():
            node = Call("", 0, name, parts)
        else:
            node = Chain("", 0, parts, (name,)) if len(parts) == 2 else Unary("", 0, name, parts[0])
        answer = self._evaluate(node if outermost else Unary("", 0, "()", node))
        return unsure() if isinstance(answer, list) else answer
