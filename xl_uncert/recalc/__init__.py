"""Recalculating saved workbooks without Excel."""

from xl_uncert.recalc.batch.run import BatchRun, recalculate
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import (
    Batch,
    Change,
    FileResult,
    Finding,
    FindingKind,
    Status,
    UsageError,
)

__all__ = [
    "Batch",
    "BatchRun",
    "Change",
    "FileResult",
    "Finding",
    "FindingKind",
    "Options",
    "Status",
    "UsageError",
    "recalculate",
]
