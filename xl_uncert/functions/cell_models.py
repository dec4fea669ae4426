"""A model: text, or a cell whose formula is traced back to the inputs."""

from collections.abc import Collection

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty import Model, parse_model
from xl_uncert.formulas.evaluation.hosted import mirrored
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing import Found, Source, trace, typed_numbers
from xl_uncert.formulas.workbook import WorkbookReader
from xl_uncert.functions import traced_curves, traced_uncertainties
from xl_uncert.functions.calling import Functions
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.inputs import InputTable

RULES = {**traced_curves.RULES, **traced_uncertainties.RULES}


def read_model(block: Block, table: InputTable) -> Model:
    cell = block.single()
    if isinstance(cell, str):
        return parse_model(cell, table.names, block.name)
    if cell is None or block.area is None or block.workbook is None:
        found = "empty" if cell is None else quote(cell)
        raise WrongKindError(
            f"{block.where(0)} is {found}, but must be the cell that calculates the result, or a "
            "formula in quotes."
        )
    if table.block.area is None:
        raise WrongKindError(f"inputs must be a range of cells, since {block.name} is a cell.")
    with mirrored(block.workbook) as sheets:
        source = Source(sheets, Functions(), RULES, block.name)
        return trace(block.area.first, table.inputs, table.value_cells, source)


def find_numbers(
    workbook: WorkbookReader,
    result: Cell,
    stop_at: Collection[Cell] = (),
    exact: Collection[Area] = (),
) -> Found:
    """The typed numbers that a result depends on. See `typed_numbers`."""
    with mirrored(workbook) as sheets:
        return typed_numbers(result, Source(sheets, Functions(), RULES, "result"), stop_at, exact)
