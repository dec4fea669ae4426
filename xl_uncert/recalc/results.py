"""What a recalculation found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from pathlib import Path

from xl_uncert.formulas.values import Result, Value

NO_MEMORY = "There is not enough memory for it. Close other programs, or use --jobs 1."


class Status(IntEnum):
    """How a file or a batch came out, which is also the exit status of the command.

    Examples
    --------
    >>> max(Status.OK, Status.ATTENTION)
    <Status.ATTENTION: 1>
    """

    OK = 0
    ATTENTION = 1
    FAILED = 2


class FindingKind(StrEnum):
    """What a `Finding` is about.

    Attributes
    ----------
    ERROR
        One of our functions gives an error value.
    KEPT
        The cell cannot be computed, and keeps its saved value.
    DEPENDENT
        The cell keeps its saved value, because a cell that it reads does.
    NOTE
        Anything else, usually about the whole file.

    Examples
    --------
    >>> FindingKind.KEPT == "kept"
    True
    """

    ERROR = "error"
    KEPT = "kept"
    DEPENDENT = "dependent"
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class Finding:
    """Something in a workbook that needs attention.

    Parameters
    ----------
    kind : FindingKind
    cell : str
        The cell with its sheet, or nothing for a note about the whole file.
    message : str
        The cause, as a sentence.
    origin : str
        For a dependent cell, the cell that cannot be computed.

    Examples
    --------
    >>> Finding(FindingKind.KEPT, "Data!B2", "The formula links to another file.").cell
    'Data!B2'
    """

    kind: FindingKind
    cell: str
    message: str
    origin: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """A saved value and the one that replaces it.

    Parameters
    ----------
    cell : str
        The cell with its sheet, or a defined name.
    old, new : float, str, bool, error value or None
        None is an empty cell.

    Examples
    --------
    >>> Change("Data!B2", 1.0, 1.5)
    Change(cell='Data!B2', old=1.0, new=1.5)
    """

    cell: str
    old: Value
    new: Value


@dataclass(frozen=True)
class FileResult:
    """What became of one file.

    Parameters
    ----------
    source : Path
    status : Status
    target : Path or None
        The file that holds the new values, or None if none was written.
    failure : str
        Why the file was left alone, if it was.
    source_sha256, target_sha256 : str
    formulas : int
        How many formulas the workbook has.
    findings : tuple of Finding
    changes, settings : tuple of Change
        The values that recalculation changed, and those that were set.
    values : mapping
        What `get` collected, by reference.
    converted : bool
        Whether it is an .ods or .xls file, which LibreOffice converted.
    interrupted : bool
        Whether the batch was stopped before this file was done. Its status is then FAILED.

    Examples
    --------
    >>> FileResult(Path("a.xlsx"), Status.OK, formulas=12)
    FileResult('a.xlsx', OK, formulas=12, findings=0, changes=0)
    """

    source: Path
    status: Status
    target: Path | None = None
    failure: str = ""
    source_sha256: str = ""
    target_sha256: str = ""
    formulas: int = 0
    findings: tuple[Finding, ...] = ()
    changes: tuple[Change, ...] = ()
    settings: tuple[Change, ...] = ()
    values: Mapping[str, Result] = field(default_factory=dict)
    converted: bool = False
    interrupted: bool = False

    def __repr__(self) -> str:
        counts = f"formulas={self.formulas}, findings={len(self.findings)}"
        rest = f"{self.failure!r}" if self.failure else f"{counts}, changes={len(self.changes)}"
        return f"FileResult({str(self.source)!r}, {self.status.name}, {rest})"


@dataclass(frozen=True)
class Batch:
    """The results of `recalculate`.

    Parameters
    ----------
    files : tuple of FileResult
        In the order in which the files were named or found.

    Examples
    --------
    >>> Batch((FileResult(Path("a.xlsx"), Status.ATTENTION),))
    Batch(ATTENTION, files=1)
    """

    files: tuple[FileResult, ...]

    @property
    def status(self) -> Status:
        """The worst status of any file."""
        return max((file.status for file in self.files), default=Status.OK)

    def __repr__(self) -> str:
        return f"Batch({self.status.name}, files={len(self.files)})"


class UsageError(ValueError):
    """The request makes no sense, and no file was touched; or the report cannot be written.

    Examples
    --------
    >>> from xl_uncert.recalc import Options
    >>> Options(check=True, in_place=True)
    Traceback (most recent call last):
    xl_uncert.recalc.results.UsageError: Choose one of --out, --in-place and --check.
    """
