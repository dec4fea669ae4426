"""What Excel's rules need from whoever applies them: the evaluator or the tracer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.operands import Constant, Operand, Scope, error
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import VALUE, ErrorValue, Result


class Resolver(ABC):
    """`failures` collects the errors that add-in functions gave and that nothing has caught.

    The methods with a body are right where nothing depends on an input; the tracer extends them.
    """

    def __init__(self, sheets: Sheets) -> None:
        self.sheets = sheets
        self.session = EngineSession(sheets)
        self.failures: list[tuple[str, ErrorValue]] = []

    @abstractmethod
    def resolve(self, node: Node, scope: Scope) -> Operand:
        """What a part of a formula stands for. See `dispatch`."""

    @abstractmethod
    def function(self, name: str, operands: list[Operand]) -> Operand:
        """Apply one of Excel's functions."""

    @abstractmethod
    def operator(self, sign: str, operands: list[Operand]) -> Operand:
        """Apply an operator to one operand or two."""

    @abstractmethod
    def in_add_in(self, written: str) -> bool:
        """Whether a call is the add-in's, given its name with whatever prefix it has."""

    @abstractmethod
    def add_in_function(self, name: str, operands: list[Operand]) -> Operand: ...

    def as_value(self, node: Node, scope: Scope) -> Operand:
        """Resolve a part that stands where one value is expected."""
        operand = self.resolve(node, scope)
        if scope.array or not isinstance(operand, Area) or operand.is_one_cell:
            return operand
        return self.intersect(operand, scope)

    def intersect(self, area: Area, scope: Scope) -> Operand:
        met = area.intersect(scope.cell)
        return met.area if met else error(VALUE)

    def locate(self, name: str, rule: "Locator", operands: list[Operand]) -> Operand:
        """Apply INDEX, OFFSET or a reference operator."""
        return rule(self, operands)

    def fixed(self, operand: Operand) -> Operand:
        """The operand as the area that it refers to, if it is a reference."""
        return self.session.settle(operand)

    def branch(self, node: Node, scope: Scope) -> Operand:
        """Resolve a branch that only some elements, or some values of the inputs, take."""
        return self.as_value(node, scope)

    def is_one_value(self, operand: Operand, scope: Scope) -> bool:
        """Whether a function that chooses by this operand takes one branch only."""
        return not (scope.array and self.session.is_array(operand))

    def value(self, operand: Operand) -> Result:
        """The value of an operand that steers the resolution, such as INDIRECT's text."""
        return self.session.value(operand)

    def contents(self, operand: Operand) -> Any:
        """The value or the rows of an operand, only to be passed on through `holding`."""
        return self.session.value(operand)

    def holding(self, contents: Any) -> Operand:
        return Constant(contents)


# A function that makes a reference of its operands.
Locator = Callable[[Resolver, list[Operand]], Operand]
# A function that gets its arguments unresolved.
Form = Callable[[Resolver, Sequence[Node], Scope], Operand]
