"""The value of a formula: resolved here, with Excel's own functions left to the engine.

The engine has no callback, cannot tell which cells a formula reads, and intersects ranges where
Excel does not. So it gets text in which names, branches and add-in calls are already settled.
"""

from collections.abc import Sequence
from typing import Protocol

from xl_uncert.formulas.engine.corrections import corrected_call
from xl_uncert.formulas.engine.limits import EngineLimitError
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.operands import Constant, MultiArea, Operand, Scope, UncomputableError
from xl_uncert.formulas.resolution import dispatch
from xl_uncert.formulas.resolution.resolver import Resolver
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Node, parse
from xl_uncert.formulas.values import VALUE, ErrorValue, FormulaError, Result
from xl_uncert.formulas.workbook import Range


class AddIn(Protocol):
    """Our worksheet functions, which lie in a layer above this one."""

    def knows(self, written: str) -> bool:
        """Whether a call is the add-in's, given its name with whatever prefix it has."""

    def call(self, name: str, arguments: Sequence[object]) -> Result: ...


class Evaluator(Resolver):
    resolve = dispatch.resolve

    def __init__(self, sheets: Sheets, add_in: AddIn) -> None:
        super().__init__(sheets)
        self.add_in = add_in

    def evaluate(self, formula: str | Node, scope: Scope) -> Result:
        """One value or rows of them, where None is a blank. Raises UncomputableError."""
        try:
            with self.session.temporary_cells():
                tree = parse(formula) if isinstance(formula, str) else formula
                operand = self.as_value(tree, scope)
                if isinstance(operand, str):
                    return self.sheets.engine.evaluate(operand)
                return self.value(operand)
        except (FormulaSyntaxError, RecursionError) as fault:
            raise UncomputableError(reason_for(fault)) from None

    def function(self, name: str, operands: list[Operand]) -> Operand:
        return corrected_call(self.session, name, operands)

    def operator(self, sign: str, operands: list[Operand]) -> Operand:
        first = self.session.code(operands[0])
        if len(operands) == 2:
            return first + sign + self.session.code(operands[1])
        return first + sign if sign == "%" else sign + first

    def in_add_in(self, written: str) -> bool:
        return self.add_in.knows(written)

    def add_in_function(self, name: str, operands: list[Operand]) -> Operand:
        result = self.add_in.call(name, [self.as_argument(operand) for operand in operands])
        if isinstance(result, ErrorValue):
            self.failures.append((name, result))
        return Constant(result)

    def as_argument(self, operand: Operand) -> object:
        """The operand as a host would pass it to one of our functions."""
        if isinstance(operand, Area):
            try:
                return Range(self.sheets.values(operand), operand, self.sheets)
            except FormulaError as limit:
                return ErrorValue(limit.code, limit.cause)
        if isinstance(operand, MultiArea):
            return ErrorValue(VALUE, "it must be one range on one sheet.")
        return self.value(operand)


# What can end the resolution of a formula without a result.
FAULTS = (UncomputableError, FormulaSyntaxError, RecursionError)


def reason_for(fault: Exception) -> str:
    """One of FAULTS in words that complete "The formula"."""
    if isinstance(fault, RecursionError):
        return "has names or LAMBDAs that nest too deeply"
    if isinstance(fault, EngineLimitError):
        return f"cannot be calculated: {fault}"
    return f"cannot be read: {fault}" if isinstance(fault, FormulaSyntaxError) else str(fault)
