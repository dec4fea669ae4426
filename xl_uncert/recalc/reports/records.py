"""What a report says, whatever its format."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from xl_uncert._version import __version__
from xl_uncert.formulas.values import Value
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import FileResult

REPORT_CREATOR = "xl-uncert report"


@dataclass(frozen=True)
class Run:
    version: str
    started: str
    mode: str
    frozen: bool
    get: tuple[str, ...]


class Detail(NamedTuple):
    """One line about one cell. `kind` is a finding's, or `set`, `changed` or `get`."""

    kind: str
    cell: str
    old: Value = None
    new: Value = None
    message: str = ""


def describe_run(options: Options) -> Run:
    mode = "check" if options.check else "in-place" if options.in_place else "copy"
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    return Run(__version__, started, mode, options.freeze, options.get)


def is_report(path: Path) -> bool:
    """Whether a workbook is one of our reports."""
    try:
        if not path.is_file():
            return False
        with zipfile.ZipFile(path) as package, package.open("docProps/core.xml") as properties:
            return f">{REPORT_CREATOR}<".encode() in properties.read(10_000)
    except Exception:
        # Whatever is wrong with the file is found, and said, when it is recalculated.
        return False


def status_text(result: FileResult) -> str:
    return "not done" if result.interrupted else result.status.name.lower()


def path_text(path: Path | None) -> str:
    """A file name may hold bytes that are no text."""
    return re.sub(r"[\ud800-\udfff]", "\ufffd", str(path or ""))


def details(result: FileResult) -> Iterator[Detail]:
    for setting in result.settings:
        yield Detail("set", setting.cell, setting.old, setting.new)
    for finding in result.findings:
        yield Detail(finding.kind.value, finding.cell, message=finding.message)
    for change in result.changes:
        yield Detail("changed", change.cell, change.old, change.new)
    for reference, value in result.values.items():
        if not isinstance(value, list):
            yield Detail("get", reference, new=value)
            continue
        for row_number, row in enumerate(value, 1):
            for column, cell in enumerate(row, 1):
                yield Detail(
                    "get", reference, new=cell, message=f"row {row_number}, column {column}"
                )
