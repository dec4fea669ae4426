"""A model that gets at what an input is calculated from, past the input's own cell.

That part of the model would count as exact. Where it repeats the input's formula, it is the input;
where it reads those cells in another way, the user is told.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.derivatives import linearise
from xl_uncert.core.uncertainty.models.model import Term, assemble, in_order
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.assumptions import Caveats
from xl_uncert.formulas.tracing.links import OBSTACLES, Behind, unwrapped
from xl_uncert.formulas.tracing.scalars import Untraced
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.tracer import Tracer


class Shared(NamedTuple):
    """The numbers behind one input that the model may read too.

    `total` is how many there are behind it in all, and `in_ranges` has those that are readings in
    a range, rather than single constants.
    """

    cells: dict[Cell, float]
    total: int
    in_ranges: set[Cell]


def shared_numbers(
    behind: Mapping[int, Behind], read: Sequence[Area], ends: Mapping[Cell, object], source: Source
) -> dict[int, Shared]:
    single = {area.first for area in read if area.size == 1}
    ranges = [area for area in read if area.size > 1]
    found = {}
    for position, (areas, _) in behind.items():
        numbers: dict[Cell, float] = {}
        in_ranges: set[Cell] = set()
        with suppress(*OBSTACLES):
            for area in areas:
                formulas = {c for c in source.formula_cells(area) if not source.is_typed(c)}
                shown = source.numbers_in(area).items()
                typed = {c: x for c, x in shown if c not in ends and c not in formulas}
                numbers |= typed
                in_ranges.update(typed if area.size > 1 else ())
        near = [each for each in ranges if any(map(each.overlaps, areas))]
        cells = {c: x for c, x in numbers.items() if c in single or any(a.holds(c) for a in near)}
        if cells:
            found[position] = Shared(cells, len(numbers), in_ranges)
    return found


def learn_repeats(tracer: Tracer, cells: Mapping[Cell, list[int]], source: Source) -> None:
    """Have the tracer recognise the formulas in these cells of the inputs."""
    owners: dict[object, set[int]] = {}
    inputs = set(tracer.terms)
    for cell, positions in cells.items():
        with suppress(*OBSTACLES):
            value = tracer.translate(cell) if source.formula(cell) else None
            for each in (value, unwrapped(value, tracer)):
                calculated = isinstance(each, Term) and each.operation is not None
                if isinstance(each, Untraced) or (calculated and inputs.isdisjoint(in_order(each))):  # type: ignore[arg-type]
                    owners.setdefault(tracer.valuation.work_out(each).identity, set()).update(
                        positions
                    )
    tracer.assumptions = [each for each in tracer.assumptions if each.cell not in cells]
    tracer.repeats = {key: tracer.terms[min(at)] for key, at in owners.items() if len(at) == 1}


def with_a_slope(result: Term, tracer: Tracer, numbers: Mapping[Cell, Term]) -> set[Cell]:
    """The cells whose small change would change the result. COUNT, for one, has no slope."""
    terms = [*numbers.values(), *tracer.terms]
    model = assemble(result, [""] * len(terms), terms)
    slopes = linearise(model, [tracer.valuation.work_out(term).value for term in terms]).gradient
    return {
        cell for cell, slope in zip(numbers, np.nan_to_num(slopes, nan=1), strict=False) if slope
    }


def caveats(
    shared: Mapping[int, Shared], used: set[Cell], inputs: Sequence[Input], subject: str
) -> Caveats:
    """A constant that both use, such as a molar mass, is worth a warning but no refusal."""
    notes, obstacle = [], ""
    for position, (cells, total, in_ranges) in shared.items():
        if not (read := [cell for cell in cells if cell in used]):
            continue
        name = inputs[position].name
        said = (
            f"reads {read[0]}, from which {name} is calculated, and takes it as exact there; make "
            f"the formulas use the cell of {name}, or make {read[0]} an input."
        )
        notes.append(f"The model {said}")
        if not obstacle and (len(read) == total or in_ranges.intersection(read)):
            obstacle = f"{subject} {said}"
    return Caveats(notes, obstacle)
