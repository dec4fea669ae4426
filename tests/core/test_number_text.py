import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_uncert.core.number_text import (
    AmbiguousNumberError,
    decimal_marks,
    is_heading,
    parse_number,
)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("2,5", 2.5),
        (" 2.5\u00a0", 2.5),
        ("−1,5E−3", -0.0015),
        ("0,123", 0.123),
        ("1.234", 1.234),
        ("1234,567", 1234.567),
        ("1 234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        (",5", 0.5),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["1,2,3", "1 2", "nan", "inf", "1e999", "1_0", "٣", "2.1 V", "-", ""]
)
def test_text_that_is_no_number(text):
    assert parse_number(text) is None


def test_neighbours_settle_a_comma_before_three_digits():
    assert parse_number("1,234", decimal_marks(["2,5", "x"])) == 1.234
    assert parse_number("1,234", decimal_marks(["2.5"])) == 1234
    for neighbours in ([], ["2,345"], ["2,5", "2.5"]):
        with pytest.raises(AmbiguousNumberError):
            parse_number("1,234", decimal_marks(neighbours))
    with pytest.raises(AmbiguousNumberError):
        parse_number("1.234", decimal_marks(["2,5"]))


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_every_number_is_read_back_exactly(number, mark):
    assert parse_number(repr(number).replace(".", mark), frozenset(mark)) == number


@pytest.mark.parametrize(
    "text", ["Signal (V)", "x", "1st run", "2-propanol", "Na", "Nd", "ρ", "Ca 422"]
)
def test_headings(text):
    assert is_heading(text)


@pytest.mark.parametrize(
    "text",
    ["<0.5", "<LOD", "2.1 V", "n.d.", "N/A", "≥5", "-", "~3", "1,2,3", "OL", "Overrange", "ca. 10"],
)
def test_results_are_no_headings(text):
    assert not is_heading(text)


@pytest.mark.parametrize(
    ("neighbours", "marks"),
    [
        (["1.234,5"], ","),
        (["1 234.5"], "."),
        (["1,234,567"], "."),
        (["1.234.567"], ","),
        (["1 234 567"], ""),
        (["2,345", "2,5"], ","),
    ],
    ids=str,
)
def test_the_decimal_mark_that_neighbours_show(neighbours, marks):
    assert decimal_marks(neighbours) == set(marks)


@pytest.mark.parametrize("text", ["12'", "12''", "1,5\u2019 "])
def test_minutes_and_seconds_of_arc_are_no_plain_numbers(text):
    assert parse_number(text) is None
