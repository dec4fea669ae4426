"""From one formula to terms. It is the evaluator, but for the parts that an input reaches."""

import math
from collections.abc import Callable
from functools import cache, partial
from inspect import signature
from typing import Any

from xl_uncert.core.limits import Limit
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.core.uncertainty.models.operations import COMPARISONS, OPERATORS
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import (
    Constant,
    MultiArea,
    Operand,
    Scope,
    Traced,
    UncomputableError,
)
from xl_uncert.formulas.resolution.resolver import Locator
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.syntax.tree import Node, parse
from xl_uncert.formulas.tracing import (
    aggregates,
    arrays,
    choices,
    criteria,
    factors,
    lookups,
    moving,
    regression,
)
from xl_uncert.formulas.tracing.probes import Call
from xl_uncert.formulas.tracing.reading import Grid, Reader, Rule
from xl_uncert.formulas.tracing.scalars import NoRuleError, Scalar, Untraced, compare, filled
from xl_uncert.formulas.values import as_rows, each_element

_PARTS = Limit(100_000, "parts")

Apply = Callable[[Evaluator, str, list[Operand]], Operand]


def _on_numbers(build: Callable[..., Any], reader: Reader, *operands: Operand) -> Any:
    return reader.each(lambda *values: build(*map(reader.number, values)), *operands)


def _compare(sign: str, reader: Reader, *operands: Operand) -> Any:
    return reader.each(partial(compare, sign), *operands)


_MATHS = {
    name: partial(_on_numbers, known.build)
    for name, known in FUNCTIONS.items()
    if known.most is not None and name not in (*choices.RULES, "TRUE", "FALSE")
}
RULES: dict[str, Rule] = {
    **_MATHS,
    **aggregates.RULES,
    **arrays.RULES,
    **choices.RULES,
    **criteria.RULES,
    **lookups.RULES,
    **regression.RULES,
    **factors.RULES,
}
# By the sign and the number of operands.
_OPERATORS: dict[tuple[str, int], Rule] = {
    **{(sign, 2): partial(_on_numbers, operation) for sign, operation in OPERATORS.items()},
    **{(sign, 2): partial(_compare, sign) for sign in COMPARISONS},
    ("+", 1): lambda reader, operand: reader.contents(operand),
    ("-", 1): partial(_on_numbers, lambda x: -x),
    ("%", 1): partial(_on_numbers, lambda x: x / 100),
}


class Translator(Reader):
    """`met_range` says whether a range stood where one value belongs, so that reading the formula
    as an array formula may give something else. `recognise` sees each value that is calculated,
    and may put an input in its place.
    """

    met_range = False
    recognise: Callable[[Scalar], Scalar] | None = None
    _parts = 0

    def translate(self, formula: str, array: bool) -> Grid:
        with self.session.temporary_cells():
            try:
                operand = self.as_value(parse(formula), Scope(self.at.area, array))
            except NoRuleError as obstacle:
                return [[self._unknown(obstacle)]]
            return as_rows(each_element(filled, [self.contents(operand)]))

    def resolve(self, node: Node, scope: Scope) -> Operand:
        self.source.spend(1)
        self._parts += 1
        if self._parts > _PARTS.most:
            raise UncomputableError(f"is past the limit of {_PARTS}, with its names written out")
        return super().resolve(node, scope)

    def intersect(self, area: Area, scope: Scope) -> Operand:
        self.met_range = True
        return super().intersect(area, scope)

    def branch(self, node: Node, scope: Scope) -> Operand:
        try:
            return super().branch(node, scope)
        except (UncomputableError, NoRuleError) as obstacle:
            return Traced(self._unknown(obstacle))

    def is_one_value(self, operand: Operand, scope: Scope) -> bool:
        return not self.varies(operand) and super().is_one_value(operand, scope)

    def locate(self, name: str, rule: Locator, operands: list[Operand]) -> Operand:
        return moving.locate(self, name, rule, operands)

    def fixed(self, operand: Operand) -> Operand:
        if isinstance(operand, Traced) and operand.place:
            return moving.present_area(self, operand.place)
        return super().fixed(operand)

    def operator(self, sign: str, operands: list[Operand]) -> Operand:
        rule = _OPERATORS.get((sign, len(operands)))
        return self._apply(Evaluator.operator, sign, rule, operands, folds=True)

    def function(self, name: str, operands: list[Operand]) -> Operand:
        rule = RULES[name] if _takes(name, len(operands)) else None
        return self._apply(Evaluator.function, name, rule, operands, folds=name in _MATHS)

    def add_in_function(self, name: str, operands: list[Operand]) -> Operand:
        return self._apply(
            Evaluator.add_in_function, name, self.source.add_in_rules.get(name), operands
        )

    def _apply(
        self,
        apply: Apply,
        name: str,
        rule: Rule | None,
        operands: list[Operand],
        folds: bool = False,
    ) -> Operand:
        if not any(map(self.varies, operands)):
            folded = self._folded(rule, operands) if rule and folds else None
            return folded or apply(self, name, operands)
        assumed = len(self.assumptions)
        try:
            if rule is None:
                raise NoRuleError
            result = self.holding(rule(self, *operands))
        except NoRuleError as obstacle:
            del self.assumptions[assumed:]
            result = self._untraced(apply, name, operands, obstacle.reason)
        if self.recognise and isinstance(result, Traced):
            return result._replace(value=each_element(self.recognise, [result.value]))
        return result

    def _folded(self, rule: Rule, operands: list[Operand]) -> Operand | None:
        """Arithmetic on plain numbers, as in PI()/4, so that most traces never start the engine."""
        for operand in operands:
            is_cell = isinstance(operand, Area) and operand.is_one_cell
            single = is_cell or isinstance(operand, Constant)
            if not single or type(self.contents(operand)) is not float:
                return None
        result = rule(self, *operands)
        return self.holding(result) if math.isfinite(result) else None

    def _untraced(self, apply: Apply, name: str, operands: list[Operand], reason: str) -> Operand:
        """The call's present result, which can be calculated again for other values."""
        settled = [*map(self.session.settle, operands)]
        grids = {at: self.table(each) for at, each in enumerate(settled) if self.varies(each)}
        cells = [value for grid in grids.values() for row in grid for value in row]
        earlier = [value for value in cells if isinstance(value, Untraced)]
        said = f"uses {name} on a value that depends on an input, which cannot be traced"
        reason = reason or (earlier[0].reason if earlier else self.source.refusal(self.at, said))
        if any(isinstance(settled[at], MultiArea) for at in grids):
            raise NoRuleError(reason)
        call = Call(apply, name, settled, grids)
        rows = as_rows(self.probes.result(call, 0))
        self.source.spend(sum(map(len, rows)))
        return self.holding(
            [
                [Untraced(reason, value, call, (down, across)) for across, value in enumerate(row)]
                for down, row in enumerate(rows)
            ]
        )

    def _unknown(self, obstacle: Exception) -> Untraced:
        """A part that can be neither traced nor calculated."""
        if isinstance(obstacle, NoRuleError) and obstacle.reason:
            return Untraced(obstacle.reason, None)
        said = "lets an input decide which cells it reads, in a way that we cannot follow"
        own = isinstance(obstacle, UncomputableError)
        return Untraced(self.source.refusal(self.at, str(obstacle) if own else said), None)


@cache
def _takes(name: str, count: int) -> bool:
    """Whether there is a rule for a function with this number of arguments."""
    if name in _MATHS:
        return FUNCTIONS[name].takes(count)
    try:
        signature(RULES[name]).bind(*range(count + 1))
    except (KeyError, TypeError):
        return False
    return True
