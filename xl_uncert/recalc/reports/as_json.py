"""The report as JSON. An error value is `{"error": "#N/A"}`, so that it differs from text."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import BinaryIO

from xl_uncert.formulas.values import ErrorValue
from xl_uncert.recalc.reports.records import Run, path_text, status_text
from xl_uncert.recalc.results import Change, FileResult


@contextmanager
def writing(stream: BinaryIO, run: Run) -> Iterator[Callable[[FileResult], None]]:
    separator = b"\n"

    def add(result: FileResult) -> None:
        nonlocal separator
        stream.write(separator + _encode(_record(result)))
        separator = b",\n"

    stream.write(_encode(asdict(run)).removesuffix(b"}") + b', "files": [')
    yield add
    stream.write(b"\n]}\n")


def _record(result: FileResult) -> dict[str, object]:
    return {
        "file": path_text(result.source),
        "status": status_text(result),
        "failure": result.failure,
        "sha256": result.source_sha256,
        "output": path_text(result.target),
        "output_sha256": result.target_sha256,
        "formulas": result.formulas,
        "set": [_change(setting) for setting in result.settings],
        "findings": [asdict(finding) for finding in result.findings],
        "changes": [_change(change) for change in result.changes],
        "values": result.values,
    }


def _change(change: Change) -> dict[str, object]:
    return {"cell": change.cell, "old": change.old, "new": change.new}


def _encode(record: object) -> bytes:
    def error(value: ErrorValue) -> dict[str, str]:
        return {"error": value.code}

    return json.dumps(record, ensure_ascii=False, default=error).encode("utf-8", "replace")
