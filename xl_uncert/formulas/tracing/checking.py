"""The traced terms at the inputs' values, to be held against what each cell shows."""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from xl_uncert.core.uncertainty.models.model import Term, in_order
from xl_uncert.formulas.tracing.probes import Call
from xl_uncert.formulas.tracing.scalars import Scalar, Untraced, number_of, varies
from xl_uncert.formulas.values import Value

# Spreadsheets differ in the last digits of some functions, and set a tiny difference to zero.
_RELATIVE_TOLERANCE = 1e-10
_ROUNDOFF_MARGIN = 100


class Worked(NamedTuple):
    """Terms that calculate the same thing in the same way have the same `identity`."""

    value: Any
    roundoff: float
    identity: object


class Valuation:
    def __init__(self) -> None:
        self._worked: dict[Term, Worked] = {}
        self._identities: dict[object, int] = {}
        self._calls: dict[object, int] = {}

    def add(self, term: Term, value: float) -> None:
        """Give a bare term its value."""
        self._worked[term] = _given(value)._replace(identity=term)

    def work_out(self, value: Scalar) -> Worked:
        if isinstance(value, Untraced):
            identity = (self._call_identity(value.call), value.element) if value.call else value
            return _given(number_of(value.now))._replace(identity=identity)
        number = number_of(value)
        for term in in_order(number, known=self._worked):
            self._worked[term] = self._step(term)
        return self._known(number)

    def agrees(self, value: Scalar, shown: Value) -> bool:
        traced, expected = self.work_out(value), number_of(shown)
        if math.isnan(traced.value) or math.isnan(expected):
            return math.isnan(traced.value) and math.isnan(expected)
        tolerance = _RELATIVE_TOLERANCE * abs(expected) + _ROUNDOFF_MARGIN * traced.roundoff
        return bool(abs(traced.value - expected) <= tolerance)

    def _call_identity(self, call: Call) -> int:
        if call not in self._calls:
            parts = [
                tuple(self.work_out(v).identity if varies(v) else v for row in grid for v in row)
                if (grid := call.grids.get(at))
                else repr(operand)
                for at, operand in enumerate(call.operands)
            ]
            key = (call.name, *parts)
            self._calls[call] = self._identities.setdefault(key, len(self._identities))
        return self._calls[call]

    def _known(self, part: Any) -> Worked:
        return self._worked[part] if isinstance(part, Term) else _given(part)

    def _step(self, term: Term) -> Worked:
        assert term.operation is not None
        operands = [self._known(part) for part in term.operands]
        values = [operand.value for operand in operands]
        value = np.float64(term.operation(*values))
        effects = [sys.float_info.epsilon * abs(value)]
        for operand, partial in zip(operands, term.operation.partials, strict=True):
            if partial and (slope := partial(*values, value)) is not None:
                effects.append(abs(slope) * operand.roundoff)
        key = (term.operation, *(operand.identity for operand in operands))
        identity = self._identities.setdefault(key, len(self._identities))
        return Worked(value, sum(filter(math.isfinite, effects)), identity)


def _given(number: float) -> Worked:
    return Worked(np.float64(number), sys.float_info.epsilon * abs(number), repr(float(number)))
