"""Which cells stand for which input, and what the value of an input is calculated from."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.evaluation.evaluator import FAULTS
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.references import area_of
from xl_uncert.formulas.tracing.scalars import Mixed, Scalar
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.tracer import Tracer
from xl_uncert.formulas.values import FormulaError

# What an input's value is calculated from does not have to be traceable.
OBSTACLES = (*FAULTS, FormulaError, RefusalError)
# The second operand with which each of these changes nothing.
_NEUTRAL: dict[Any, int] = {op.ADD: 0, op.SUBTRACT: 0, op.MULTIPLY: 1, op.DIVIDE: 1}
_MOST_CANDIDATES = 2000


class Behind(NamedTuple):
    """What an input is calculated from: the areas that are read, and another input if any."""

    areas: list[Area]
    other: int | None


def input_cells(value_cells: Sequence[Cell], source: Source) -> dict[Cell, list[int]]:
    """Each value cell and the cells that it only links to, with the positions of their inputs.

    Two inputs may link to one cell, but a value cell is always its own input alone.
    """
    found = {cell: [position] for position, cell in enumerate(value_cells)}
    own = set(value_cells)
    for position, cell in enumerate(value_cells):
        while (linked := _link_in(cell, source)) and linked not in own:
            if position in found.setdefault(linked, []):
                break
            found[linked].append(position)
            cell = linked
    return found


def behind_inputs(cells: Mapping[Cell, list[int]], source: Source) -> dict[int, Behind]:
    """For each input that is calculated, by its position."""
    found = {}
    budget = TRACED_CELLS.most
    for position in dict.fromkeys(positions[0] for positions in cells.values()):
        pending = [c for c, owners in cells.items() if position in owners and source.formula(c)]
        searched, other = set(pending), None
        areas: dict[Area, None] = {}
        while pending and budget > 0:
            budget -= 1
            with suppress(*OBSTACLES):
                for area in source.precedents(pending.pop()).areas:
                    met = (
                        filter(area.holds, cells) if area.size > 1 else cells.keys() & {area.first}
                    )
                    others = (cells[cell][0] for cell in met if position not in cells[cell])
                    other = next(others, other)
                    if not (area.size == 1 and area.first in cells):
                        areas[area] = None
                    new = [
                        c for c in source.formula_cells(area) if not (c in searched or c in cells)
                    ]
                    searched.update(new)
                    pending += new
        if areas or other is not None:
            found[position] = Behind(list(areas), other)
    return found


def unwrapped(value: Scalar, tracer: Tracer) -> Any:
    """What a formula passes on as it is: G1 in IF(G1="", "", G1), IFERROR(G1, 0) or G1*1."""
    term: Any = value.number if isinstance(value, Mixed) else value
    while isinstance(term, Term) and term.operation:
        first, *others = term.operands
        if term.operation in (op.ADD, op.MULTIPLY) and not isinstance(first, Term):
            first, others = others[0], [first]
        if term.operation is op.IF:
            term = others[0] if tracer.valuation.work_out(first).value else others[1]
        elif term.operation is op.NEGATE and first.operation is op.NEGATE:
            term = first.operands[0]
        elif term.operation is op.UNLESS_ERROR or others == [_NEUTRAL.get(term.operation)]:
            term = first
        else:
            break
    return term


def _link_in(cell: Cell, source: Source) -> Cell | None:
    """Trace this one formula, with every number that it reads as an input."""
    if (formula := source.formula(cell)) is None:
        return None
    if (area := area_of(formula, cell, source.sheets)) and area.size == 1:
        return area.first
    with suppress(*OBSTACLES):
        areas = source.precedents(cell).areas
        if sum(len(source.numbers_in(area)) for area in areas) <= _MOST_CANDIDATES:
            tracer = Tracer(source, ends_at=lambda _: True)
            term = unwrapped(tracer.translate(cell), tracer)
            return next((at for at, end in tracer.ends.items() if end is term), None)
    return None
