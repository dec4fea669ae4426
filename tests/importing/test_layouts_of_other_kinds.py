"""A layout with a date, a label and repeated readings, as a further template would define it."""

from functools import partial

import pytest

from tests.support.data_files import choices, read, refusal
from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column
from xl_uncert.importing.layouts.layout import Layout

COLUMNS = (
    Column("Dates", "date", kind="date"),
    Column("Runs", "run", r"^run\b", kind="text"),
    Column("Readings", "reading", r"^result", unit_field="Unit", repeats="columns"),
)
LAYOUT = Layout("date, run, readings", partial(take_columns, COLUMNS))
# Excel's number for 2026-01-01 is 46023.
FIRST_OF_MARCH = 46023 + 31 + 28


def test_each_column_is_known_by_its_contents():
    content = "a,b,Rep 1 (g),Rep 2 (g)\n" + "".join(
        f"{run},2026-03-0{day},5.{day}1,5.{day}7\n" for day, run in enumerate((7, 7, 8, 8), 1)
    )
    data = read(LAYOUT, content)
    assert data.columns == {
        "Dates": [FIRST_OF_MARCH + day for day in range(4)],
        "Runs": ["7", "7", "8", "8"],
        "Readings_1": [5.11, 5.21, 5.31, 5.41],
        "Readings_2": [5.17, 5.27, 5.37, 5.47],
    }
    assert data.fields == {"Unit": "g"}


@pytest.mark.parametrize(
    ("first", "second", "days"),
    [
        ("01.03.2026", "2.3.26 06:00", 1.25),
        ("1/3/2026", "13/3/2026", 12),
        ("3/1/2026", "3/13/2026 6:00 PM", 12.75),
        ("01-Mar-2026", "2026-03-02T12:00:00", 1.5),
    ],
)
def test_dates(first, second, days):
    data = read(LAYOUT, f"Date;Run;Result\n{first};A;1,5\n{second};B;2,5\n")
    assert data.columns["Dates"] == [FIRST_OF_MARCH, FIRST_OF_MARCH + days]


def test_a_date_that_reads_both_ways_is_asked_about():
    content = "Date;Run;Result\n01/03/2026;A;1,5\n"
    days = [read(LAYOUT, content, **each).columns["Dates"] for each in choices(LAYOUT, content)]
    assert days == [[FIRST_OF_MARCH], [46025]]


def test_a_date_that_does_not_exist_is_refused():
    assert "is not a date" in refusal(LAYOUT, "Date;Run;Result\n31.02.2026;A;1,5\n")
