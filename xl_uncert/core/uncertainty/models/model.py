"""A model as a list of steps, in which each shared part is calculated once."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.operations import Operation, Symbol

# These have a value for all numbers.
_TOTAL = {op.ADD, op.SUBTRACT, op.MULTIPLY, op.NEGATE, op.ABS, op.UNLESS_ERROR}
_TOTAL |= {*op.SELECTIONS, *op.COMPARISONS.values()}


class Term(Symbol):
    """A quantity that depends on the inputs, while a model is being built.

    Arithmetic on terms gives terms, and on plain numbers a plain number, so constants fold.
    """

    __slots__ = ("can_fail", "operands", "operation", "origin")

    def __init__(self, operation: Operation | None = None, operands: Sequence[Any] = ()) -> None:
        self.operation = operation
        self.operands = operands
        self.origin = ""
        # Whether it may be an error for some values of the inputs. Overflow is left aside.
        self.can_fail: bool = operation is not None and _can_fail(operation, operands)

    def apply(self, operation: Operation, operands: Sequence[Any]) -> "Term":
        return Term(operation, operands)

    def label(self, origin: str) -> None:
        """Say where this term, and all below it that have no origin yet, were written."""
        pending = [self]
        while pending:
            term = pending.pop()
            if not term.origin:
                term.origin = origin
                pending.extend(part for part in term.operands if isinstance(part, Term))


def _can_fail(operation: Operation, operands: Sequence[Any]) -> bool:
    if operation is op.ISERROR:
        return False
    failing = [part.can_fail if isinstance(part, Term) else math.isnan(part) for part in operands]
    if operation is op.IFERROR:
        return all(failing)
    by_a_constant = operation is op.DIVIDE and not isinstance(operands[1], Term) and operands[1]
    return any(failing) or not (operation in _TOTAL or by_a_constant)


class Step(NamedTuple):
    """One operation of a model, on the contents of these slots."""

    operation: Operation
    operands: tuple[int, ...]


@dataclass(frozen=True)
class Model:
    """A measurement model (GUM 4.1.1), from `parse_model` or traced from cells.

    Slots are numbered through the inputs, then the constants, then the results of the steps.
    `notes` are sentences for the warning, on what the steps cannot show.
    `obstacle` says why Monte Carlo trials of the steps would mislead, if they would.
    """

    names: tuple[str, ...]
    constants: tuple[float, ...]
    steps: tuple[Step, ...]
    output: int
    origins: tuple[str, ...]
    notes: tuple[str, ...] = ()
    obstacle: str = ""

    @property
    def first_step(self) -> int:
        return len(self.names) + len(self.constants)

    @cached_property
    def used(self) -> tuple[int, ...]:
        """The positions of the inputs that the model refers to."""
        slots = {self.output}.union(*(step.operands for step in self.steps))
        return tuple(sorted(slot for slot in slots if slot < len(self.names)))

    def slots(self, values: Sequence[Any]) -> list[Any]:
        """The content of every slot, for these values of the inputs."""
        slots = [*values, *map(np.float64, self.constants)]
        for operation, operands in self.steps:
            slots.append(operation(*[slots[slot] for slot in operands]))
        return slots

    def step(self, slot: int) -> Step:
        return self.steps[slot - self.first_step]

    def carried(self, slot: int) -> list[int]:
        """The operands of a step whose small changes go on into its result."""
        if slot < self.first_step:
            return []
        operation, operands = self.step(slot)
        constants = range(len(self.names), self.first_step)
        pairs = zip(operands, operation.partials, strict=True)
        return list({part for part, partial in pairs if partial and part not in constants})

    def carrying_steps(self) -> list[int]:
        """The slots of the steps whose small changes reach the output, in order."""
        reached = {self.output}
        for slot in range(self.output, self.first_step - 1, -1):
            if slot in reached:
                reached.update(self.carried(slot))
        return sorted(slot for slot in reached if slot >= self.first_step)

    def describe(self, slot: int) -> str:
        """A step in words, such as `SQRT in Sheet1!B5`."""
        index = slot - self.first_step
        name, origin = self.steps[index].operation.name, self.origins[index]
        return (name if name[0].isalpha() else f'"{name}"') + (f" in {origin}" if origin else "")


def assemble(result: Term | float, names: Sequence[str], inputs: Sequence[Term]) -> Model:
    """The model that calculates `result` from `inputs`, which are bare terms."""
    terms = in_order(result)
    parts = [result, *(part for term in terms for part in term.operands)]
    # By their text, because NaN does not equal itself.
    constants = {repr(float(part)): float(part) for part in parts if not isinstance(part, Term)}
    slots: dict[object, int] = {key: slot for slot, key in enumerate([*inputs, *constants])}
    first_step = len(slots)

    def slot_of(part: Term | float) -> int:
        return slots[part if isinstance(part, Term) else repr(float(part))]

    steps: dict[Step, int] = {}
    origins = []
    for term in terms:
        if term.operation:
            step = Step(term.operation, tuple(map(slot_of, term.operands)))
            if step not in steps:
                steps[step] = first_step + len(steps)
                origins.append(term.origin)
            slots[term] = steps[step]
    return Model(
        tuple(names), tuple(constants.values()), tuple(steps), slot_of(result), tuple(origins)
    )


def substitute(result: Term, replacements: Mapping[Term, Any]) -> Any:
    """The result with some terms replaced. What becomes constant is worked out."""
    new = dict(replacements)
    for term in in_order(result, known=replacements):
        operands = [
            new.get(part, part) if isinstance(part, Term) else part for part in term.operands
        ]
        new[term] = term.operation(*operands) if term.operation else term
        if isinstance(new[term], Term):
            new[term].origin = term.origin
    return new[result]


def in_order(result: Term | float, known: Container[Term] = ()) -> list[Term]:
    """Each new term after its operands. No recursion, for a chain may be 10,000 cells long."""
    ordered: list[Term] = []
    seen: set[Term] = set()
    pending = [(result, False)]
    while pending:
        term, ready = pending.pop()
        if not isinstance(term, Term):
            continue
        if ready:
            ordered.append(term)
        elif term not in seen and term not in known:
            seen.add(term)
            pending.append((term, True))
            pending.extend((part, False) for part in reversed(term.operands))
    return ordered
