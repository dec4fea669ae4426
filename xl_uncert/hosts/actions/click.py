"""Where the user was when an action was chosen."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_documents_path

from xl_uncert.formulas.syntax.addresses import Cell


class Click(NamedTuple):
    """`file` is the workbook's path, address or mere title, and empty if none is open.

    `cell` is None if no cell is selected. `obstacle` is the host's word for what keeps a sheet from
    being added, if anything does.
    """

    in_excel: bool
    file: str
    cell: Cell | None = None
    obstacle: str = ""

    @classmethod
    def read(cls, in_excel: bool, sent: Sequence[Any]) -> "Click":
        file, sheet, row, column, obstacle = sent
        cell = Cell(sheet, int(row), int(column)) if sheet else None
        return cls(in_excel, file or "", cell, obstacle or "")

    @property
    def program(self) -> str:
        return "Excel" if self.in_excel else "Calc"

    @property
    def folder(self) -> Path:
        """Where a dialog for files starts."""
        beside = [Path(self.file).parent] if Path(self.file).is_absolute() else []
        return next(filter(Path.is_dir, [*beside, user_documents_path()]), Path.home())
