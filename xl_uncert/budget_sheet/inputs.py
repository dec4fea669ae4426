"""The inputs of a result: the typed numbers that it depends on, with replicates as one."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from xl_uncert.budget_sheet.labels import label_cells
from xl_uncert.budget_sheet.ranges import (
    as_ranges,
    averaged_ranges,
    cells_to_stop_at,
    listed,
    numbers_in,
    value_in,
)
from xl_uncert.core.errors import RefusalError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing import Found
from xl_uncert.formulas.values import FormulaError
from xl_uncert.formulas.workbook import WorkbookReader
from xl_uncert.functions.cell_models import find_numbers

MOST_INPUTS = 200
_MOST_SUGGESTED = 6


class NoBudgetError(Exception):
    """Why there is no budget, in whole sentences.

    `stop_at` is None unless stopping at a cell on the way may help. Where there are too many
    inputs, it has cells that would leave few enough, if we found any.
    """

    def __init__(self, message: str, stop_at: Sequence[Cell] | None = None) -> None:
        super().__init__(message)
        self.stop_at = stop_at


@dataclass(frozen=True)
class BudgetInput:
    """One row of the budget. Its value is that of `cell`, or else the mean of its `readings`.

    `readings` has the ranges of the replicates, if it has any. `scatters` is false where they are
    all equal, and so say nothing of the uncertainty.
    """

    name: str
    unit: str
    cell: Cell | None
    readings: tuple[Area, ...] = ()
    scatters: bool = False


@dataclass(frozen=True)
class BudgetPlan:
    """`notes` are sentences on what the budget leaves out."""

    result: Cell
    name: str
    unit: str
    inputs: tuple[BudgetInput, ...]
    notes: tuple[str, ...]


def plan_budget(
    workbook: WorkbookReader,
    result: Cell,
    stop_at: Collection[Cell] = (),
    exact: Collection[Area] = (),
) -> BudgetPlan:
    """Find and name the inputs of a result. Raises NoBudgetError.

    A cell in `stop_at` is an input although it holds a formula. Numbers in `exact` get no row.
    """
    try:
        _check_cells(workbook, result, stop_at)
        found = find_numbers(workbook, result, stop_at, exact)
        groups = _groups(found)
        if len(groups) > MOST_INPUTS:
            raise _too_many(workbook, result, groups, stop_at, exact)
        if groups in ([], [(result,)]):
            raise NoBudgetError(f"{result} depends on no typed number that could be an input.")
        if unmet := set(stop_at) - {*found.cells, *found.selectors}:
            raise NoBudgetError(f"{result} does not depend on {listed(unmet)}.")
        inputs = tuple(_inputs(workbook, groups, found))
        (label,) = label_cells(workbook, [result.area])
    except (RefusalError, FormulaError) as refusal:
        cause = refusal.cause if isinstance(refusal, FormulaError) else str(refusal)
        raise NoBudgetError(cause.replace("result: the ", "The ", 1), ()) from None
    notes = tuple(_notes(found, stop_at, exact))
    return BudgetPlan(result, *label, inputs, notes)


def _check_cells(workbook: WorkbookReader, result: Cell, stop_at: Collection[Cell]) -> None:
    if not workbook.formulas(result.area):
        raise NoBudgetError(f"{result} holds no formula. Choose the cell that calculates a result.")
    if result in stop_at:
        raise NoBudgetError(f"{result} is the result, so it cannot be an input too.")
    for cell in (result, *stop_at):
        if type(value := value_in(workbook, cell)) is not float:
            shown = f'the text "{value}"' if isinstance(value, str) else str(value).upper()
            raise NoBudgetError(f"{cell} shows {'nothing' if value is None else shown}, no number.")


def _groups(found: Found) -> list[tuple[Cell, ...]]:
    """The cells of each input, in the order of the workbook."""
    cells = set(found.cells)
    groups = []
    for average in found.averages:
        if not average.shared and cells.issuperset(average.cells):
            cells.difference_update(average.cells)
            groups.append(tuple(average.cells))
    return sorted([*groups, *((cell,) for cell in cells)])


def _inputs(
    workbook: WorkbookReader, groups: Sequence[tuple[Cell, ...]], found: Found
) -> Iterator[BudgetInput]:
    holders = {tuple(average.cells): average.cell for average in found.averages}
    readings = [_readings(workbook, cells, holders.get(cells)) for cells in groups]
    places = [as_ranges(cells)[0] if len(cells) > 1 else cells[0].area for cells in groups]
    for cells, areas, label in zip(groups, readings, label_cells(workbook, places), strict=True):
        numbers = [number for area in areas for number in numbers_in(workbook, area).values()]
        cell = cells[0] if len(cells) == 1 else None
        scatters = len(set(numbers)) > 1
        yield BudgetInput(*label, cell, tuple(areas) if len(numbers) > 1 else (), scatters)


def _readings(workbook: WorkbookReader, cells: tuple[Cell, ...], holder: Cell | None) -> list[Area]:
    """The ranges of an input's replicates. A cell that we stop at may be their mean."""
    if len(cells) == 1 or holder is None:
        return next(averaged_ranges(workbook, cells[0], whole=True), [])
    for areas in averaged_ranges(workbook, holder):
        if tuple(cell for area in areas for cell in numbers_in(workbook, area)) == cells:
            return areas
    areas = as_ranges(cells)
    in_order = tuple(cell for area in areas for cell in area.cells()) == cells
    return areas if in_order else [cell.area for cell in cells]


def _notes(found: Found, stop_at: Collection[Cell], exact: Collection[Area]) -> Iterator[str]:
    if exact:
        yield f"The typed numbers in {', '.join(map(str, exact))} were declared exact."
    if found.selectors:
        yield (
            "A small change in these numbers does not reach the result, so they count as exact: "
            f"{listed(found.selectors)}."
        )
    if stop_at:
        yield (
            f"The search for inputs stopped at {listed(stop_at)}. Inputs that are calculated "
            "from the same data, such as a slope and an intercept, need their correlation."
        )
    if shared := [c for average in found.averages if average.shared for c in average.cells]:
        yield (
            f"The readings in {listed(shared)} have a row each, since the result uses more of "
            "them than their mean."
        )
    if found.calculated_averages:
        yield (
            f"{listed(found.calculated_averages)} averages calculated values, whose own inputs "
            "have a row each. The scatter between those values is not added."
        )


def _too_many(
    workbook: WorkbookReader,
    result: Cell,
    groups: Sequence[tuple[Cell, ...]],
    stop_at: Collection[Cell],
    exact: Collection[Area],
) -> NoBudgetError:
    message = (
        f"{result} has {len(groups):,} inputs, and a budget holds {MOST_INPUTS}. They come from "
        f"{listed(cell for cells in groups for cell in cells)}."
    )
    for cells in cells_to_stop_at(workbook, result):
        if 0 < len(cells) <= _MOST_SUGGESTED:
            with suppress(RefusalError, FormulaError):
                found = find_numbers(workbook, result, [*stop_at, *cells], exact)
                if len(_groups(found)) <= MOST_INPUTS:
                    return NoBudgetError(message, [cell for cell in cells if cell in found.cells])
    return NoBudgetError(message, ())
