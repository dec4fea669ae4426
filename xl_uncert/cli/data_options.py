"""The options of `new` that concern the data file, from the command line and back to it."""

import re
from collections.abc import Sequence

from xl_uncert.importing.options import Options, as_ranges
from xl_uncert.recalc.results import UsageError

_MARKS = {"comma": ",", "point": "."}
_RANGE = re.compile(r"\s*(\d{1,6})\s*(?:-\s*(\d{1,6})\s*)?")


def decimal_mark(text: str | None) -> str | None:
    if text not in (None, *_MARKS, *_MARKS.values()):
        raise UsageError("--decimal must be comma or point.")
    return _MARKS.get(text or "", text)


def date_order(text: str | None) -> str | None:
    if text not in (None, "dmy", "mdy"):
        raise UsageError("--dates must be dmy or mdy.")
    return text


def conditions(texts: Sequence[str]) -> tuple[tuple[str, str], ...]:
    parts = [text.partition("=") for text in texts]
    if not all(column.strip() and sign for column, sign, _ in parts):
        raise UsageError("--where needs a column and a value, such as --where Analyte=zinc.")
    return tuple((column, value) for column, _, value in parts)


def line_numbers(texts: Sequence[str], flag: str) -> frozenset[int]:
    numbers: set[int] = set()
    for part in (part for text in texts for part in text.split(",")):
        found = _RANGE.fullmatch(part)
        if not found or not 0 < int(found[1]) <= int(found[2] or found[1]):
            raise UsageError(f"{flag} needs the numbers of lines, such as {flag} 5,9-12.")
        numbers.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return frozenset(numbers)


def as_arguments(options: Options) -> list[str]:
    mark = {mark: word for word, mark in _MARKS.items()}.get(options.decimal or "")
    values = [
        ("--sheet", options.sheet),
        ("--encoding", options.encoding),
        ("--decimal", mark),
        ("--dates", options.dates),
        ("--skip", as_ranges(options.skip)),
        ("--keep", as_ranges(options.keep)),
        ("--columns", ",".join(options.columns)),
        *(("--where", f"{column}={value}") for column, value in options.where),
        *(("--by", column) for column in options.by),
    ]
    switches = ["--across"] * options.across + ["--pool"] * options.pool
    return [word for flag, value in values if value for word in (flag, value)] + switches
