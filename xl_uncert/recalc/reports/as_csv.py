"""The report as CSV: one row a file, then one for each cell that there is something to say of."""

import codecs
import csv
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from xl_uncert.formulas.values import Value
from xl_uncert.recalc.reports.records import Run, details, path_text, status_text
from xl_uncert.recalc.results import FileResult

_COLUMNS = "file kind cell old new message sha256 output output_sha256 version started".split()  # noqa: SIM905


@contextmanager
def writing(stream: BinaryIO, run: Run) -> Iterator[Callable[[FileResult], None]]:
    # The byte-order mark tells Excel the encoding. With text in quotes, a semicolon in it does
    # not start a new cell where the semicolon is the list separator.
    text = codecs.getwriter("utf-8-sig")(stream, "replace")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_COLUMNS)

    def write(*row: Value) -> None:
        writer.writerow([*map(_field, row), *[""] * (len(_COLUMNS) - len(row))])

    def add(result: FileResult) -> None:
        file, output = path_text(result.source), path_text(result.target)
        hashes = (result.source_sha256, output, result.target_sha256)
        status = status_text(result)
        write(file, status, "", "", "", result.failure, *hashes, run.version, run.started)
        for detail in details(result):
            write(file, *detail)

    yield add


def _field(value: Value) -> float | str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return value
    text = "" if value is None else str(value)
    # A spreadsheet would run such text as a formula.
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
