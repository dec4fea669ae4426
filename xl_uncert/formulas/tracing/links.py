"""Which cells stand for which input, and which inputs are calculated from others."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.formulas.evaluation.resolving import intersect
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Unary
from xl_uncert.formulas.tracing.expansion import Cells, areas_in, expand
from xl_uncert.formulas.tracing.source import Source, UntraceableError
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
        with suppress(UntraceableError, FormulaError, RefusalError):
            while pending and position not in derived and len(searched) < TRACED_CELLS.most:
                cell = pending.pop()
                for area in areas_in(expand(source.formula(cell) or "", cell, source)):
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
    # What an input's value is calculated from does not have to be traceable.
    with suppress(UntraceableError, FormulaError):
        tree = expand(formula, cell, source)
        if isinstance(tree, Unary) and tree.operator == "@":
            tree = tree.operand
        if isinstance(tree, Cells) and len(tree.areas) == 1:
            return _cell_shown(tree.areas[0], cell, source)
    return None


def _cell_shown(area: Area, cell: Cell, source: Source) -> Cell | None:
    """A link to a range is an array formula if it fills the range's shape."""
    if area.size == 1:
        return area.first
    if place := source.place_in_array(cell, area.height, area.width):
        return Cell(area.sheet, area.top + place[0], area.left + place[1])
    met = intersect(area, cell)
    return met.first if isinstance(met, Area) else None
