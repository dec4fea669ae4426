"""The model that a cell calculates, with all that the user should know about the trace."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble, substitute
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.tracing import assumptions, bypass, links
from xl_uncert.formulas.tracing.scalars import Untraced, number_of
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.tracer import Tracer

_MOST_NOTES = 3


@np.errstate(all="ignore")
def trace(
    cell: Cell, inputs: Sequence[Input], value_cells: Sequence[Cell], source: Source
) -> Model:
    """The model that `cell` calculates from the inputs, whose values stand in `value_cells`."""
    cells = links.input_cells(value_cells, source)
    tracer = _tracer(inputs, cells, source)
    result = result_in(cell, tracer)
    behind = links.behind_inputs(cells, source)
    shared = bypass.shared_numbers(behind, tracer.areas, cells, source)
    used = {at for each in shared.values() for at in each.cells}
    if shared:
        # Once more, with the shared numbers as terms, to see what the model does with them.
        with suppress(*links.OBSTACLES):
            second = _tracer(inputs, cells, source)
            values = {at: x for each in shared.values() for at, x in each.cells.items()}
            numbers = {at: second.end_at(at, x) for at, x in values.items()}
            own = {at: owners for at, owners in cells.items() if shared.keys() & owners}
            bypass.learn_repeats(second, own, source)
            found = result_in(cell, second)
            used = bypass.with_a_slope(found, second, numbers) if found else set()
            exact = {term: np.float64(values[at]) for at, term in numbers.items()}
            result, tracer = found and substitute(found, exact), second
    if not isinstance(result, Term):
        raise WrongKindError(
            f"{source.subject} ({cell}) depends on none of the inputs: its formula, or one behind "
            "it, must use a cell of their value column."
        )
    model = assemble(result, [quantity.name for quantity in inputs], tracer.terms)
    uncertain = {position: each for position, each in shared.items() if inputs[position].u}
    first = bypass.caveats(uncertain, used, inputs, source.subject)
    then = assumptions.caveats(tracer.assumptions, tracer.probes, source.subject)
    derived = [
        f"The value of {inputs[one].name} is calculated from {inputs[other].name}, but it counts "
        "as an input of its own: give their correlation, or take it out of inputs."
        for one, (_, other) in behind.items()
        if other is not None and one in model.used and inputs[other].u
    ]
    notes = [[*dict.fromkeys(kind)][:_MOST_NOTES] for kind in (first.notes, then.notes, derived)]
    return replace(model, notes=tuple(chain(*notes)), obstacle=first.obstacle or then.obstacle)


def result_in(cell: Cell, tracer: Tracer) -> Term | None:
    """None if the cell depends on no input."""
    value = tracer.varying_in(cell.area).get(cell)
    if isinstance(value, Untraced):
        raise WrongKindError(value.reason)
    return None if value is None else assumptions.guarded(number_of(value), tracer.assumptions)


def _tracer(inputs: Sequence[Input], cells: Mapping[Cell, list[int]], source: Source) -> Tracer:
    tracer = Tracer(source, inputs)
    for cell, (position, *others) in cells.items():
        tracer.ends[cell] = tracer.terms[position]
        if others:
            tracer.ends[cell] = Untraced(
                f"{source.subject} uses {cell}, to which both {inputs[position].name} and "
                f"{inputs[others[0]].name} link; use their own value cells instead.",
                source.value(cell),
            )
    return tracer
