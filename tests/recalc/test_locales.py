import pytest

from tests.support.raw_sheets import cell, raw_workbook
from tests.support.sheets import recalculated
from xl_uncert import ErrorValue
from xl_uncert.recalc.calculation.entries import Typed


def test_text_made_under_a_decimal_comma_keeps_it_when_a_reading_changes():
    cells = {
        "A1": 2.5,
        "B1": cell("2,5 V", 'A1&" V"'),
        "B2": cell("2,50", 'TEXT(A1,"0,00")'),
        "B3": cell(1, 'COUNTIF(A1,">0,5")'),
    }
    done = recalculated(raw_workbook(cells), settings={"A1": Typed("0,25")})
    assert done["B1:B3"] == [["0,25 V"], ["0,25"], [0]]
    assert not done.findings


def test_a_comma_that_groups_thousands_is_no_decimal_comma():
    cells = {"A1": 1234.5, "B1": cell("1,234.50", 'TEXT(A1,"#,##0.00")'), "B2": cell("", 'A1&""')}
    assert recalculated(raw_workbook(cells))["B1:B2"] == [["1,234.50"], ["1234.5"]]


def test_without_evidence_a_decimal_comma_is_not_guessed_at():
    done = recalculated(
        {"A1": "2,5", "B1": "=A1*2", "B2": '=TEXT(1.5,"0,00")', "B3": "=U_RECT(A1)"}
    )
    assert list(done.findings) == ["B1", "B2"]
    assert "regional settings" in done.findings["B1"].message
    assert done["B3"] == 2.5 / 3**0.5


def test_a_date_in_text_is_read_as_it_was_when_the_file_was_saved():
    for saved in (45355, 45385):
        done = recalculated(raw_workbook({"A1": "03/04/2024", "B1": cell(saved, "A1+0")}))
        assert (done["B1"], done.findings) == (saved, {})
    assert recalculated({"A1": ["03/04/2024", '=A1&": "&2.5']})["A2"] == "03/04/2024: 2.5"


def test_a_saved_value_is_no_evidence_once_an_input_has_changed():
    source = raw_workbook({"A1": 0.25, "B1": cell(0, 'COUNTIF(A1,">0,5")')})
    assert "regional" in recalculated(source, settings={"A1": 1}).findings["B1"].message


def test_a_number_stored_as_text_is_read_as_it_was_when_the_file_was_saved():
    done = recalculated(raw_workbook({"A1": "2,5", "B1": cell(5, "A1*2"), "B2": cell(0, "A1*4")}))
    assert done["B1:B2"] == [[5], [10]]


@pytest.mark.parametrize("text", ["0.5", "-12.25", "0,5"])
def test_text_that_was_no_number_where_the_file_was_saved_is_kept_and_listed(text):
    cells = {"A1": text, "B1": cell(ErrorValue("#VALUE!"), "A1*2"), "B2": cell(7, "B1+1")}
    done = recalculated(raw_workbook(cells))
    assert done["B1:B2"] == [[ErrorValue("#VALUE!")], [7]]
    assert "regional settings" in done.findings["B1"].message


def test_a_criterion_with_a_point_matches_nothing_if_it_did_not_when_the_file_was_saved():
    cells = {"A1": 0.75, "B1": cell(0, 'COUNTIF(A1,">0.5")'), "B2": cell(0, 'A1&""')}
    done = recalculated(raw_workbook(cells))
    assert (done["B1:B2"], done.findings) == ([[0], ["0,75"]], {})


def test_text_with_a_point_is_a_number_where_nothing_says_otherwise():
    for saved in (1, None):
        done = recalculated(raw_workbook({"A1": "0.5", "B1": cell(saved, "A1*2")}))
        assert (done["B1"], done.findings) == (1, {})
