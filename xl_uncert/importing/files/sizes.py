"""How large a data file may be."""

from collections.abc import Iterable

from xl_uncert.importing.data import DataError
from xl_uncert.importing.options import Options

MOST_BYTES = 20_000_000
MOST_ENTRIES = 5000
MOST_RECORDS = 200

_MOST_LINES = 50_000
_MOST_CELLS = 1_000_000
# Titles, settings and totals also hold digits.
_OTHER_LINES = 1000


def check_entries(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise DataError(f"it has {entries:,} entries, and a form takes at most {MOST_ENTRIES:,}.")


def check_lines(widths: Iterable[int], options: Options) -> None:
    """Stops at the first line too many. `widths` has about the number of cells in each line."""
    is_selected = options.where or options.by or options.skip
    most, cells = _MOST_LINES if is_selected else MOST_ENTRIES + _OTHER_LINES, 0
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
