"""From one expanded formula to terms. A part that no input reaches goes to the evaluator."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.core.uncertainty.models.operations import COMPARISONS, OPERATORS
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.tree import Call, Chain, Literal, Node, Reference, Unary
from xl_uncert.formulas.tracing import aggregates, choices
from xl_uncert.formulas.tracing.expansion import Cells, areas_in
from xl_uncert.formulas.tracing.operands import Grid, Operand, Operands, as_grid
from xl_uncert.formulas.tracing.scalars import Scalar, as_boolean, compare
from xl_uncert.formulas.tracing.source import UntraceableError
from xl_uncert.formulas.values import VALUE, ErrorValue
from xl_uncert.formulas.workbook import Range

# Each gets its arguments untranslated, and gives NotImplemented for a use that it does not cover.
_FORMS = {**aggregates.FORMS, **choices.FORMS}
_GIVING_BOOLEANS = frozenset({"NOT", "TRUE", "FALSE"})


class Translator(Operands):
    def translate(self, node: Node) -> Operand:
        match node:
            case Cells():
                return self._cells(node)
            case Literal():
                return node.value
            case Unary(operator="()"):
                return self.translate(node.operand)
            case Unary():
                return self._unary(node)
            case Chain() if node.operators[0] in OPERATORS:
                return self._chain(node)
            case Chain() if node.operators[0] == ",":
                return self._union(node)
            case Call():
                called: Operand = self._call(node)
                return called
            case Chain():
                return self._constant(node, node.operators[0])
            case Reference() if "[" not in node.text:
                raise UntraceableError("uses a LAMBDA on a value that depends on an input")
        return self._constant(node, "LAMBDA")

    def translate_array(self, node: Node) -> Operand:
        with self._in_array():
            return self.translate(node)

    def is_reached(self, node: Node) -> bool:
        """Whether this part names a cell that depends on an input."""
        return any(self.varying[area] for area in areas_in(node))

    def is_constant(self, node: Node) -> bool:
        """A part may name an input and still not depend on it, as IF(B1="", 1, 2) does not."""
        return not (self.is_reached(node) and self.varies(self.translate_array(node)))

    @contextmanager
    def _in_array(self) -> Iterator[None]:
        outer, self.array = self.array, True
        try:
            yield
        finally:
            self.array = outer

    def _cells(self, node: Cells) -> Cells:
        if node.finder and (self.varies(node) or not all(map(self.is_constant, node.steering))):
            raise UntraceableError(
                f"reaches an input through {node.finder}; refer to the cell directly"
            )
        return node

    def _unary(self, node: Unary) -> Operand:
        if node.operator == "@":
            operand = self.translate_array(node.operand)
            if isinstance(operand, Cells) and len(operand.areas) == 1:
                return self.own_cell(operand.areas[0])
            return as_grid(self.value(operand))[0][0]
        operand = self.translate(node.operand)
        if node.operator == "%":
            return self.each(lambda value: self.number(value) / 100, operand)
        return self.each(lambda value: -self.number(value), operand)

    def _chain(self, node: Chain) -> Operand:
        result = self.translate(node.operands[0])
        for sign, operand in zip(node.operators, node.operands[1:], strict=True):
            function = partial(compare, sign) if sign in COMPARISONS else self._on_numbers(sign)
            result = self.each(function, result, self.translate(operand))
        return result

    def _union(self, node: Chain) -> Operand:
        parts = [part for part in map(self.translate, node.operands) if isinstance(part, Cells)]
        if len(parts) < len(node.operands):
            return ErrorValue(VALUE)
        return Cells(node.text, node.start, tuple(area for part in parts for area in part.areas))

    def _on_numbers(self, name: str) -> Any:
        build = OPERATORS.get(name) or FUNCTIONS[name].build
        return lambda *values: build(*map(self.number, values))

    def _call(self, node: Call) -> Any:
        name, arguments = function_name(node.written), node.arguments
        reached = self.is_reached(node)
        if name in _FORMS and (reached or name in choices.FORMS):
            if (result := _FORMS[name](self, arguments)) is not NotImplemented:
                return result
        elif name in FUNCTIONS and FUNCTIONS[name].most is not None:
            if FUNCTIONS[name].takes(len(arguments)):
                result = self.each(self._on_numbers(name), *map(self.translate, arguments))
                if name in _GIVING_BOOLEANS:
                    return self.each(as_boolean, result)
                return result
        elif name in self.source.add_in and arguments and self.is_reached(arguments[0]):
            return self._add_in(name, node)
        return self._constant(node, name)

    def _add_in(self, name: str, node: Call) -> Scalar | Grid:
        first, *others = node.arguments
        if not all(map(self.is_constant, others)):
            raise UntraceableError(f"gives {name} an input other than in its first argument")
        function = self.source.add_in[name]([self._given(other) for other in others])
        with self._in_array():
            return self.each(
                lambda x: "" if x is None or x == "" else function(self.number(x)),
                self.translate(first),
            )

    def _given(self, node: Node) -> object:
        """A constant argument, as a host would pass it."""
        operand = self.translate_array(node)
        if isinstance(operand, Cells) and len(operand.areas) == 1:
            return Range(self.source.values(operand.areas[0]), operand.areas[0])
        return self.value(operand)

    def _constant(self, node: Node, name: str) -> Scalar | Grid:
        if not all(map(self.is_constant, node.children)):
            raise UntraceableError(
                f"uses {name} on a value that depends on an input, which cannot be traced"
            )
        result = self.source.evaluate(node, self.at)
        return as_grid(result) if isinstance(result, list) else result
