"""`--report`: a record of the batch, written as the files finish so that memory stays flat."""

import contextlib
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

from xl_uncert import atomic
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.reports.records import describe_run, is_report
from xl_uncert.recalc.results import FileResult, UsageError

_FORMATS = {".json": "as_json", ".csv": "as_csv", ".xlsx": "as_xlsx"}
_START_OF_REPORT = re.compile(rb'\xef\xbb\xbf"file","kind","cell"|\{"version": "[^"]*", "started"')


def check_report_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise UsageError(f"The report must end in .json, .csv or .xlsx, unlike {path.name}.")
    if path.exists() and not _may_be_replaced(path):
        raise UsageError(f"The report would overwrite {path}, which is not an earlier report.")


def _may_be_replaced(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            start = stream.read(100)
    except OSError:
        return False
    return not start or bool(_START_OF_REPORT.match(start)) or is_report(path)


@contextlib.contextmanager
def writing_report(options: Options) -> Iterator[Callable[[FileResult], None]]:
    """The report appears, whole, when the block ends. Raises UsageError if it cannot."""
    if options.report is None:
        yield lambda _: None
        return
    module = import_module(f"{__name__}.{_FORMATS[options.report.suffix.lower()]}")
    try:
        with (
            atomic.writing(options.report) as stream,
            module.writing(stream, describe_run(options)) as add,
        ):
            yield add
    except OSError as fault:
        raise UsageError(
            f"The report {options.report} could not be written: {atomic.cause(fault)}."
        ) from None
