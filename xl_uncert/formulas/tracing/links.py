"""Which cells stand for which input, and which inputs are calculated from others."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.formulas.evaluation.evaluator import FAULTS
from xl_uncert.formulas.operands import Scope
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import parse
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.translator import Translator
from xl_uncert.formulas.values import FormulaError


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


def derived_inputs(cells: Mapping[Cell, list[int]], source: Source) -> dict[int, int]:
    """For an input whose value is calculated from another's, the position of that other."""
    derived: dict[int, int] = {}
    searched: set[Cell] = set()
    for start, (position, *_) in cells.items():
        pending = [start] if source.formula(start) else []
        # This is only for a warning, so the search may end where it cannot go on.
        with suppress(*FAULTS, FormulaError, RefusalError):
            while pending and position not in derived and len(searched) < TRACED_CELLS.most:
                for area in source.precedents(pending.pop()).areas:
                    met = (
                        filter(area.holds, cells) if area.size > 1 else cells.keys() & {area.first}
                    )
                    for other in (other for other in met if position not in cells[other]):
                        derived[position] = cells[other][0]
                    new = [
                        c for c in source.formula_cells(area) if not (c in searched or c in cells)
                    ]
                    searched.update(new)
                    pending += new
    return derived


def _link_in(cell: Cell, source: Source) -> Cell | None:
    if (formula := source.formula(cell)) is None:
        return None
    translator = Translator(source, lambda area: {})
    # What an input's value is calculated from does not have to be traceable.
    with suppress(*FAULTS, FormulaError), translator.session.temporary_cells():
        area = translator.resolve(parse(formula.lstrip("+")), Scope(cell.area, array=False))
        if isinstance(area, Area):
            # A link to a range is an array formula if it fills the range's shape.
            if area.size > 1 and (place := source.place_in_array(cell, area.height, area.width)):
                return Cell(area.sheet, area.top + place[0], area.left + place[1])
            return area.intersect(cell)
    return None
