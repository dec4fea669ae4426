"""What a recalculation found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from pathlib import Path

from xl_uncert.formulas.values import Result, Value


class Status(IntEnum):
    """Also the exit status of the command."""

    OK = 0
    ATTENTION = 1
    FAILED = 2


class FindingKind(StrEnum):
    ERROR = "error"  # one of our functions gives an error value
    KEPT = "kept"  # the cell cannot be computed, and keeps its saved value
    DEPENDENT = "dependent"  # it keeps its saved value, because a cell that it reads does
    NOTE = "note"  # about the whole file


@dataclass(frozen=True, slots=True)
class Finding:
    """`origin` is, for a dependent cell, the cell that cannot be computed."""

    kind: FindingKind
    cell: str
    message: str
    origin: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """A saved value and the one that replaces it. None is no value."""

    cell: str
    old: Value
    new: Value


@dataclass(frozen=True)
class FileResult:
    """`failure` says why the file was left alone. `target` is None if nothing was written."""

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


@dataclass(frozen=True)
class Batch:
    files: tuple[FileResult, ...]

    @property
    def status(self) -> Status:
        return max((file.status for file in self.files), default=Status.OK)


class UsageError(ValueError):
    """The request makes no sense, and no file was touched."""
