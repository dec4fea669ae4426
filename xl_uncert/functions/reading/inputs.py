"""The table of a model's inputs: name, value, standard uncertainty, distribution and dof."""

import math
from dataclasses import dataclass

from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.limits import INPUTS
from xl_uncert.core.uncertainty import Input
from xl_uncert.core.uncertainty.inputs import DISTRIBUTIONS
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.number_text import tidy
from xl_uncert.functions.reading.scalars import as_key, choose, dof_at

_COLUMNS = ("name", "value", "standard uncertainty", "distribution", "degrees of freedom")
_NAME, _VALUE, _U, _DISTRIBUTION, _DOF = range(len(_COLUMNS))
_OTHER_WORDS = {
    "uniform": "rectangular",
    "u-shaped": "arcsine",
    "gaussian": "normal",
    "student": "t",
    "log-normal": "lognormal",
}


@dataclass(frozen=True)
class Places:
    """The rows that hold an input, counted from 0 below any header, and the range's size."""

    filled: list[int]
    rows: int


@dataclass(frozen=True)
class InputTable:
    block: Block
    inputs: list[Input]
    places: Places
    value_indices: list[int]

    @property
    def names(self) -> list[str]:
        return [quantity.name for quantity in self.inputs]

    @property
    def value_cells(self) -> list[Cell]:
        return [self.block.address(index) for index in self.value_indices]


def read_inputs(block: Block) -> InputTable:
    """A row with neither a value nor an uncertainty is skipped; one with only either is refused."""
    # A row and a column are the same list, so one input may stand either way.
    height, width = (1, block.size) if block.is_list else block.shape
    stride = max(len(block.cells), 1) if block.is_list else block.width
    if width <= _U:
        raise WrongKindError("inputs must have the columns name, value and standard uncertainty.")
    starts = range(0, len(block.cells), stride)
    heading = int(stride > _U and bool(starts) and _is_header(block))
    inputs: list[Input] = []
    filled = []
    for place, start in enumerate(starts[heading:]):
        row = block.cells[start : start + stride]
        if any(cell is not None for cell in row[_VALUE : _U + 1]):
            INPUTS.check(len(inputs) + 1, block.name)
            inputs.append(_read_row(block, start, row))
            filled.append(place)
    if not inputs:
        raise OutOfRangeError("inputs has no row with a name, a value and a standard uncertainty.")
    value_indices = [starts[heading + place] + _VALUE for place in filled]
    table = InputTable(block, inputs, Places(filled, height - heading), value_indices)
    if len(set(names := table.names)) < len(names):
        twice = next(at for at, name in enumerate(names) if name in names[:at])
        where = block.where(value_indices[twice] - _VALUE)
        raise WrongKindError(f"{where} is {quote(names[twice])}, which already names an input.")
    return table


def name_in(cell: Value) -> str:
    """A name as it is compared: without outer spaces. Rows may also be numbered."""
    return " ".join(cell.split()) if isinstance(cell, str) else quote(cell)


def _is_header(block: Block) -> bool:
    """Over the numbers it has words. A first input with `tbd` in both must not pass for one."""
    distribution = block.cells[_DISTRIBUTION] if block.width > _DISTRIBUTION else None
    if isinstance(distribution, str) and as_key(distribution) in (*DISTRIBUTIONS, *_OTHER_WORDS):
        return False
    words = {block.cells[_VALUE], block.cells[_U]}
    return block.is_heading(_VALUE) and block.is_heading(_U) and len(words) == 2


def _read_row(block: Block, start: int, row: list[Value]) -> Input:
    if any(cell is not None for cell in row[len(_COLUMNS) :]):
        raise WrongKindError(f"inputs has more than its five columns: {', '.join(_COLUMNS)}.")
    cells = [*row, *[None] * len(_COLUMNS)]
    for column in (_NAME, _VALUE, _U):
        if cells[column] is None:
            where = block.where(start + (column if column < len(row) else _VALUE))
            found = "is empty" if column < len(row) else "stands alone"
            raise WrongKindError(f"{where} {found}, but each input needs a {_COLUMNS[column]}.")
    value, u = block.number(start + _VALUE), block.number(start + _U)
    dof = math.inf if cells[_DOF] is None else dof_at(block, start + _DOF)
    distribution = _distribution(block, start + _DISTRIBUTION, cells[_DISTRIBUTION])
    try:
        return Input(name_in(cells[_NAME]), value, u, distribution, dof)
    except OutOfRangeError as refusal:
        column = _U if u < 0 else _DOF if dof <= 0 else _VALUE
        raise OutOfRangeError(f"{block.where(start + column)}: {refusal}") from None


def _distribution(block: Block, index: int, cell: Value) -> str:
    if cell is None:
        return "normal"
    word = as_key(tidy(cell)) if isinstance(cell, str) else ""
    if word in DISTRIBUTIONS:
        return word
    return _OTHER_WORDS.get(word) or choose(cell, DISTRIBUTIONS, block.where(index))
