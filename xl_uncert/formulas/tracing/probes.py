"""Traced values at points around the inputs' values, to see what their uncertainty can reach."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Term, in_order
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.tracing.scalars import (
    Mixed,
    NoRuleError,
    Scalar,
    Untraced,
    varies,
)
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.values import NUM, ErrorValue, Result, Value, as_rows, element_at

# In standard uncertainties: how far a warning looks, and how far a million trials go.
_NEAR, _FAR = 3.0, 5.0
_RANDOM_POINTS = 64
_MOST_MOVED_ALONE = 50
# One call of the engine takes as long as this many operations on terms.
_ENGINE_WORK = 10


@dataclass(frozen=True, eq=False)
class Call:
    """A call that only the evaluator can make. `grids` has the contents of what varies."""

    apply: Callable[[Evaluator, str, list[Operand]], Operand]
    name: str
    operands: Sequence[Operand]
    grids: dict[int, list[list[Scalar]]]


class Probes:
    """Point 0 is the inputs' values. The `near` points come next, and then the far ones."""

    def __init__(self, source: Source, terms: Sequence[Term], inputs: Sequence[Input]) -> None:
        self._source = source
        self._inputs = dict(zip(terms, inputs, strict=True))
        self._samples: dict[Term, Any] = {}
        self._results: dict[object, Result] = {}
        self._at_point: dict[tuple[Call, int], Result] = {}

    def hold(self, term: Term, value: float) -> None:
        """Add a bare term that has no uncertainty."""
        self._samples[term] = np.float64(value)

    @cached_property
    def _moved(self) -> dict[Term, Floats]:
        """Random directions, and each input alone unless there are many."""
        uncertain = {term: quantity for term, quantity in self._inputs.items() if quantity.u}
        count = len(uncertain)
        if not count:
            return {}
        random = np.random.default_rng(0).standard_normal((count, _RANDOM_POINTS)) / _NEAR
        alone = np.eye(count)[:, : count if count <= _MOST_MOVED_ALONE else 0]
        directions = np.hstack([random.clip(-1, 1), alone, -alone])
        moved = {}
        for (term, quantity), row in zip(uncertain.items(), directions, strict=True):
            end = HALF_WIDTHS.get(quantity.distribution, _FAR)
            steps = np.concatenate([[0], _NEAR * row, _FAR * row]).clip(-end, end)
            moved[term] = quantity.value + quantity.u * steps
        return moved

    @property
    def count(self) -> int:
        return next((row.size for row in self._moved.values()), 1)

    def is_near(self, flags: Any) -> bool:
        """Whether a flag, given for every point, is set at one of the near ones."""
        return bool(flags[: self.count // 2 + 1].any())

    def numbers(self, number: Any) -> Floats:
        """A term or a plain number at every point."""
        for term in in_order(number, known=self._samples):
            if term.operation:
                self._samples[term] = term.operation(*map(self._known, term.operands))
            else:
                self._samples[term] = self._moved.get(term, np.float64(self._inputs[term].value))
        return np.broadcast_to(self._known(number), self.count)

    def value(self, value: Scalar, point: int = 0) -> Value:
        """What a cell would show at one point."""
        if isinstance(value, Untraced):
            if not point:
                return value.now
            if value.call is None:
                raise NoRuleError(value.reason)
            element: Value = element_at(as_rows(self.result(value.call, point)), *value.element)
            return element
        if isinstance(value, Term):
            number = float(self.numbers(value)[point])
            return ErrorValue(NUM) if math.isnan(number) else number
        if not isinstance(value, Mixed):
            return value
        if self.numbers(value.empty)[point]:
            return None
        for text, flag in value.texts.items():
            if self.numbers(flag)[point]:
                return text
        shown = self.value(value.number, point)
        is_boolean = isinstance(shown, float) and self.numbers(value.boolean)[point]
        return bool(shown) if is_boolean else shown

    def result(self, call: Call, point: int) -> Result:
        if (call, point) not in self._at_point:
            cells = [v for grid in call.grids.values() for row in grid for v in row if varies(v)]
            self._source.spend(len(cells))
            # Most points leave the few inputs of one call where another point had them.
            key = call, repr([self.value(cell, point) for cell in cells])
            if key not in self._results:
                self._results[key] = self._calculate(call, point)
            self._at_point[call, point] = self._results[key]
        return self._at_point[call, point]

    def _calculate(self, call: Call, point: int) -> Result:
        self._source.spend(_ENGINE_WORK)
        evaluator, operands = self._source.evaluator, list(call.operands)
        with evaluator.session.temporary_cells():
            for at, grid in call.grids.items():
                area = operands[at]
                if isinstance(area, Area) and not point:
                    continue
                rows = [[self.value(value, point) for value in row] for row in grid]
                if isinstance(area, Area) and call.apply is not Evaluator.add_in_function:
                    operands[at] = evaluator.session.range_code(rows, area.height, area.width)
                else:
                    operands[at] = Constant(rows if len(rows) * len(rows[0]) > 1 else rows[0][0])
            return evaluator.value(call.apply(evaluator, call.name, operands))

    def _known(self, part: Any) -> Any:
        return self._samples[part] if isinstance(part, Term) else np.float64(part)
