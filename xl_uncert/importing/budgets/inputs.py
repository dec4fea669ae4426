"""A file's table as the reader of `GUM_MODEL` takes it, with refusals that name its lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from xl_uncert.core.errors import RefusalError
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.headings import UNCERTAINTIES, read_heading
from xl_uncert.functions.reading.inputs import InputTable, read_inputs
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.budgets.body import are_headings
from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.files.rows import Percentage
from xl_uncert.importing.matching import match_columns
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import Cell, is_number

# The order of --columns, and of a file whose headings are unknown.
ROLES = (Role.NAME, Role.VALUE, Role.STANDARD, Role.DISTRIBUTION, Role.DOF, Role.UNIT)

_PLACE = re.compile(r"inputs at row (\d+), column (\d+)")
# Quoted text is matched too, so that the user's own words stay as they are.
_MENTION = re.compile(r'(?:inputs at row (\d+), )?column (\d+)(?: \("[^"]*"\))?|"[^"]*"')
_AMOUNTS = UNCERTAINTIES | {Role.VALUE, Role.SENSITIVITY}


@dataclass(frozen=True)
class Sheet:
    """The columns of the file that are handed over, each under the heading that it is given."""

    table: Table
    columns: Sequence[FileColumn]
    headings: Sequence[str]
    warnings: Sequence[str] = ()

    def read(self, without_model: bool) -> InputTable:
        pairs = zip(self.columns, self.headings, strict=True)
        cells = [self._cells(column, heading) for column, heading in pairs]
        try:
            return read_inputs(
                _FileBlock([self.headings, *zip(*cells, strict=True)]), without_model
            )
        except RefusalError as refusal:
            message, place = self.in_file(str(refusal)), _PLACE.search(str(refusal))
            if not place or place[1] == "1":
                raise DataError(message) from None
            row = self.table.rows[int(place[1]) - 2]
            raise AmbiguousDataError(message, self.table.without([row])) from None

    def in_file(self, sentence: str) -> str:
        """A sentence about the argument `inputs`, as one about the file."""

        def place(found: re.Match[str]) -> str:
            row, column = found.groups()
            if column is None or not 0 < int(column) <= len(self.columns):
                return found[0]
            start = f"{self.table.rows[int(row) - 2].place}, " if row and row != "1" else ""
            return f"{start}{self.columns[int(column) - 1]}"

        sentence = _MENTION.sub(place, sentence)
        return re.sub(r"(?<!its )(?<!the )\binputs\b", "the data file", sentence)

    def _cells(self, column: FileColumn, heading: str) -> list[Cell]:
        """Amounts are read here, where --decimal and the file's separator are known."""
        if read_heading(heading).role not in _AMOUNTS:
            return [*column.cells]
        return [
            self.table.number(row, column) if isinstance(cell, str) and is_number(cell) else cell
            for row, cell in enumerate(column.cells)
        ]


def as_sheet(table: Table, wanted: Sequence[Column]) -> Sheet:
    """`wanted` has a column for each of ROLES. It serves where the headings do not."""
    if are_headings(table.headings) and not table.chosen:
        picking = [each for each in table.columns if each.filled and each not in table.offered]
        columns = [
            each
            for each in table.columns
            if each not in picking or read_heading(each.heading).role not in (None, Role.NOT_READ)
        ]
        return Sheet(table, columns, [each.heading for each in columns])
    matched = match_columns(wanted, table).columns
    roles = {matched[c][0]: role for c, role in zip(wanted, ROLES, strict=True) if c in matched}
    headings = {column: _heading(column, role) for column, role in roles.items()}
    taken = {*roles.values(), *UNCERTAINTIES, Role.NOT_READ, None}
    # A divisor or a unit still belongs to the figure that --columns has named.
    for column in table.offered:
        if column not in roles and read_heading(column.heading).role not in taken:
            headings[column] = column.heading
    (u,) = matched[wanted[2]]
    is_known = table.chosen or not u.heading
    warnings = [f"The unknown {u} of the data file is read as the standard uncertainty."]
    return Sheet(table, [*headings], [*headings.values()], () if is_known else warnings)


def _heading(column: FileColumn, role: Role) -> str:
    """A heading that says what kind of uncertainty this is stays, even under --columns."""
    own = read_heading(column.heading)
    if own.role is role or (role is Role.STANDARD and own.role in UNCERTAINTIES):
        return column.heading
    return f"{role.value} [{own.unit}]" if own.unit and role in _AMOUNTS else role.value


class _FileBlock(Block):
    def __init__(self, rows: Sequence[Sequence[Cell]]) -> None:
        super().__init__("inputs", rows)
        cells = (cell for row in rows for cell in row)
        self._percentages = {at for at, cell in enumerate(cells) if isinstance(cell, Percentage)}

    def shows_percent(self, index: int) -> bool:
        return index in self._percentages
