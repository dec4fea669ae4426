"""How large a data file may be."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Row
from xl_uncert.importing.options import Options
from xl_uncert.importing.vocabulary import is_number

MOST_BYTES = 20_000_000
MOST_ENTRIES = 5000
MOST_RECORDS = 200

_MOST_LINES = 50_000
_MOST_CELLS = 1_000_000
# Titles, settings and totals also hold digits.
_OTHER_LINES = 1000
_SUMMARY_LINES = 10


def check_entries(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise DataError(f"it has {entries:,} entries, and a form takes at most {MOST_ENTRIES:,}.")


def check_lines(widths: Iterable[int], options: Options) -> None:
    """Stops at the first line too many. `widths` has the number of cells in each, if known."""
    most, cells = _MOST_LINES if _picks_rows(options) else MOST_ENTRIES + _OTHER_LINES, 0
    for count, width in enumerate(widths, 1):
        cells += width
        if count > most:
            raise DataError(
                f"it has more than {most:,} lines of data. A form takes at most {MOST_ENTRIES:,}, "
                f"which --where or --by can pick from a file of up to {_MOST_LINES:,}."
            )
        if cells > _MOST_CELLS:
            raise DataError(
                f"it has more than {_MOST_CELLS:,} cells. Save only the columns that you need."
            )


def check_table(rows: Sequence[Row], options: Options) -> None:
    """Refuses a table that is only a little too long, before any time goes into judging it."""
    if len(rows) > MOST_ENTRIES and not _picks_rows(options):
        for has_numbers, run in groupby(rows, lambda row: any(map(is_number, row.cells))):
            if has_numbers and (count := len([*run])) > MOST_ENTRIES + _SUMMARY_LINES:
                check_entries(count)


def _picks_rows(options: Options) -> bool:
    return bool(options.where or options.by or options.skip)
