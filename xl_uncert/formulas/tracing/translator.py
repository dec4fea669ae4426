"""From one formula to terms. It is the evaluator, but for the parts that an input reaches."""

import math
from collections.abc import Callable
from functools import partial
from inspect import signature
from typing import Any

from xl_uncert.core.limits import Limit
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.core.uncertainty.models.operations import COMPARISONS, OPERATORS
from xl_uncert.formulas.operands import Constant, Operand, Scope, UncomputableError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Node, parse
from xl_uncert.formulas.tracing import aggregates, choices
from xl_uncert.formulas.tracing.reading import Grid, Reader, Rule
from xl_uncert.formulas.tracing.scalars import as_boolean, compare
from xl_uncert.formulas.values import Result, as_rows

_PARTS = Limit(100_000, "parts")
_UNARY: dict[str, Callable[[Any], Any]] = {"-": lambda x: -x, "%": lambda x: x / 100}


def _on_numbers(build: Callable[..., Any], reader: Reader, *operands: Operand) -> Any:
    return reader.each(lambda *values: build(*map(reader.number, values)), *operands)


_MATHS = {
    name: partial(_on_numbers, known.build)
    for name, known in FUNCTIONS.items()
    if known.most is not None and name not in (*choices.RULES, "TRUE", "FALSE")
}
RULES: dict[str, Rule] = {**_MATHS, **aggregates.RULES, **choices.RULES}


class Translator(Reader):
    """`met_range` says whether a range stood where one value belongs, so that reading the formula
    as an array formula may give something else.
    """

    met_range = False
    _parts = 0

    def translate(self, formula: str, at: Cell, array: bool) -> Grid:
        with self.session.temporary_cells():
            return as_rows(self.contents(self.as_value(parse(formula), Scope(at.area, array))))

    def resolve(self, node: Node, scope: Scope) -> Operand:
        self.source.spend(1)
        self._parts += 1
        if self._parts > _PARTS.most:
            raise UncomputableError(f"is past the limit of {_PARTS}, with its names written out")
        return super().resolve(node, scope)

    def intersect(self, area: Area, scope: Scope) -> Operand:
        self.met_range = True
        return super().intersect(area, scope)

    def is_one_value(self, operand: Operand, scope: Scope) -> bool:
        return not self.varies(operand) and super().is_one_value(operand, scope)

    def value(self, operand: Operand) -> Result:
        if self.varies(operand):
            raise UncomputableError("lets an input decide which cells it reads")
        return super().value(operand)

    def operator(self, sign: str, *operands: Operand) -> Operand:
        traced = any([*map(self.varies, operands)])
        if len(operands) == 1 and sign == "+" and traced:
            return self.holding(self.contents(operands[0]))
        if sign in COMPARISONS and traced:
            return self.holding(self.each(partial(compare, sign), *operands))
        build = OPERATORS.get(sign) if len(operands) == 2 else _UNARY.get(sign)
        rule = partial(_on_numbers, build) if build else None
        if traced:
            return self._traced(sign, rule, operands)
        folded = self._folded(rule, operands)
        if folded is None:
            return super().operator(sign, *operands)
        return Constant(as_boolean(folded) if sign in COMPARISONS else folded)  # type: ignore[arg-type]

    def function(self, name: str, operands: list[Operand]) -> Operand:
        rule = RULES.get(name) if _takes(name, len(operands)) else None
        if any([*map(self.varies, operands)]):
            return self._traced(name, rule, operands)
        folded = self._folded(rule, operands) if name in _MATHS else None
        return super().function(name, operands) if folded is None else Constant(folded)

    def add_in_function(self, name: str, operands: list[Operand]) -> Operand:
        if not any([*map(self.varies, operands)]):
            return super().add_in_function(name, operands)
        return self._traced(name, self.source.add_in_rules.get(name), operands)

    def _traced(self, name: str, rule: Rule | None, operands: Any) -> Operand:
        result = rule(self, *operands) if rule else NotImplemented
        if result is NotImplemented:
            raise UncomputableError(
                f"uses {name} on a value that depends on an input, which cannot be traced"
            )
        return self.holding(result)

    def _folded(self, rule: Rule | None, operands: Any) -> float | None:
        """Arithmetic on plain numbers, as in PI()/4, so that most traces never start the engine."""
        for operand in operands:
            single = isinstance(operand, Constant) or (
                isinstance(operand, Area) and operand.is_one_cell
            )
            if not single or type(self.contents(operand)) is not float:
                return None
        result = rule(self, *operands) if rule else math.nan
        return float(result) if math.isfinite(result) else None


def _takes(name: str, count: int) -> bool:
    """Whether the rule for a function covers this number of arguments."""
    if name in _MATHS:
        return FUNCTIONS[name].takes(count)
    try:
        signature(RULES[name]).bind(*range(count + 1))
    except (KeyError, TypeError):
        return False
    return True
