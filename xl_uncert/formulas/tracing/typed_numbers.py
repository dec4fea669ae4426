"""The typed numbers that a result depends on, for making its budget."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from xl_uncert.core.uncertainty.models.derivatives import adjoints_of
from xl_uncert.core.uncertainty.models.guards import look_past_guards
from xl_uncert.core.uncertainty.models.model import Term, assemble, in_order, substitute
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.models import result_in
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.tracer import Tracer


class Average(NamedTuple):
    """A call of AVERAGE in the formula of `cell`, whose numbers are all typed.

    It is `shared` if any of them also reaches the result in another way, as through STDEV.
    """

    cell: Cell
    cells: list[Cell]
    shared: bool


class Found(NamedTuple):
    """`cells` has the numbers whose small change reaches the result, in the order of their use.

    `selectors` has the others that it depends on: those in guards, keys and branches not taken.
    `calculated_averages` has the cells on the way that average calculated values.
    """

    cells: list[Cell]
    selectors: list[Cell]
    averages: list[Average]
    calculated_averages: list[Cell]


@np.errstate(all="ignore")
def typed_numbers(
    result: Cell, source: Source, stop_at: Collection[Cell] = (), exact: Collection[Area] = ()
) -> Found:
    """A formula that reads no cell, such as =12.3+0.4, counts as typed, and so does `stop_at`.

    Typed numbers in the `exact` areas are constants.
    """
    stops = set(stop_at)

    def is_input(cell: Cell) -> bool:
        return not any(area.holds(cell) for area in exact) and (
            cell in stops or source.is_typed(cell)
        )

    tracer = Tracer(source, ends_at=is_input)
    term = result_in(result, tracer)
    if term is None:
        return Found([], [], [], [])
    cell_of = {end: cell for cell, end in tracer.ends.items()}
    terms = in_order(term)
    carried, in_use = _carried(term, tracer), set(terms)
    means = [(cell, mean, values) for cell, mean, values in tracer.averages if mean in in_use]
    typed = [(cell, mean, values) for cell, mean, values in means if carried.issuperset(values)]
    stand_ins = {mean: Term() for _, mean, _ in typed}
    for mean, stand_in in stand_ins.items():
        tracer.valuation.add(stand_in, tracer.valuation.work_out(mean).value)
    past_the_means = _carried(substitute(term, stand_ins), tracer) if typed else set()
    uses = Counter(each for values in {tuple(values) for *_, values in typed} for each in values)
    averages = [
        Average(
            cell,
            [cell_of[each] for each in values],
            any(each in past_the_means or uses[each] > 1 for each in values),
        )
        for cell, _, values in typed
    ]
    calculated = [cell for cell, _, values in means if not all(each in cell_of for each in values)]
    return Found(
        [cell_of[each] for each in terms if each in carried],
        [cell_of[each] for each in terms if each in cell_of and each not in carried],
        averages,
        list(dict.fromkeys(calculated)),
    )


def _carried(result: Term, tracer: Tracer) -> set[Term]:
    """The bare terms whose small change reaches the result."""
    bare = [term for term in in_order(result) if term.operation is None]
    values = [tracer.valuation.work_out(term).value for term in bare]
    # At x = 0, IF(x=0, 0, a*x) depends on x too.
    nudges = [1e-4 * abs(value) or 1e-4 for value in values]
    model = look_past_guards(assemble(result, [""] * len(bare), bare), values, nudges)
    adjoints = adjoints_of(model, model.slots(values))
    return {term for term, adjoint in zip(bare, adjoints, strict=False) if adjoint is not None}
