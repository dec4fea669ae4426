"""A form with a bad entry names it, and shows no result."""

import pytest

from tests.support.forms import Filled, filled, in_state, sample_with
from tests.support.libreoffice import acted_out
from xl_uncert.importing.data import Data
from xl_uncert.templates.forms import TEMPLATES

BAD = {
    "text in the first row": ("bias", {}, {"Results": ["n.d.", 1, 2]}, "is the text “n.d.”"),
    "a number as text": ("bias", {}, {"Results": [1, "1,5", 2]}, "is the text “1,5”"),
    "too few": ("bias", {}, {"Results": [1]}, "at least 2 results on the sheet Data; it has 1"),
    "no scatter": ("bias", {}, {"Results": [1, 1, 1]}, "all the same"),
    "no reference": ("bias", {"Reference": None}, {}, "Fill in the field “Reference value”"),
    "an alpha": ("bias", {"Level": 0.05}, {}, "Confidence level must be from 50%"),
    "text in a field": ("bias", {"U_reference": "1 %"}, {}, "must be a number, 0 or more"),
    "half a pair": ("method-comparison", {}, {"Y_values": [1] * 11}, "y is missing"),
    "half a next point": ("prediction-interval", {"Next_x": None}, {}, "a y but no x"),
    "no addition": ("recovery", {"Added": None}, {}, "“Amount added”"),
    "one group": ("precision", {}, {"Groups": ["A"] * 20}, "at least 2 groups"),
    "an unknown input": ("uncertainty-budget", {"Model": "ms*g"}, {}, '"g"'),
    "a bare figure": (
        "uncertainty-budget",
        {},
        {"Input_distributions": ["normal", None]},
        "Sheet Data, row 7: choose the distribution",
    ),
    "a U without its k": ("uncertainty-budget", {}, {"Input_divisors": []}, "divisor"),
    "5 for 5%": ("bias", {"Max_RSD": 5}, {}, "below 100%, and look like this: 5%"),
    "90 for 90%": ("recovery", {"Min_recovery": 90}, {}, "and look like this: 90%"),
    "a range upside down": (
        "recovery",
        {"Min_recovery": 1.1, "Max_recovery": 0.9},
        {},
        "above the",
    ),
    "an unknown curve": ("calibration-curve", {"Curve": "spline"}, {}, "curve"),
    "a sample below the limit": (
        "calibration-curve",
        {},
        {"Readings_2": [0.3, "<LOD"]},
        "Sheet Samples, row 7: reading 2 is the text “<LOD”",
    ),
}


def assert_hint(form, hint):
    assert hint in form["Verdict"]
    assert form["Status"] == "incomplete"
    record = form.saved.book.sheets["Record"]
    results = {record.values[place] for place in record.formulas if place[1] > 1}
    # A budget's record repeats its entries, which are no results.
    entries = form.saved.book.sheets["Data"]
    results -= {value for place, value in entries.values.items() if place not in entries.formulas}
    assert all(isinstance(result, str) for result in results), results


@pytest.mark.parametrize(("name", "fields", "columns", "hint"), BAD.values(), ids=BAD)
def test_the_verdict_names_the_bad_entry(name, fields, columns, hint):
    assert_hint(filled(name, sample_with(name, fields, **columns)), hint)


def test_every_bad_row_has_a_note():
    data = Data({"X_values": [1, 2, None, 4], "Y_values": [1, "<LOD", 3, 4]})
    book = TEMPLATES["prediction-interval"].build(data)
    first = int(book.defined_names["X_values"].attr_text.rpartition("$")[2]) - 99
    book["Data"][f"B{first + 3}"] = "=1/0"
    form = Filled(book)
    notes = ["", "y is the text “<LOD”, not a number", "x is missing", "x is an error", ""]
    assert form.beside("X_values", "Note")[:5] == notes
    assert form["Verdict"].startswith(f"Sheet Data, row {first + 1}: y is the text")


def test_a_number_below_the_table_is_not_left_out_in_silence():
    book = TEMPLATES["bias"].with_sample()
    book["Data"][f"B{book['Data'].max_row + 1}"] = 0.02
    assert_hint(Filled(book), "outside the table")


def test_typing_deleting_and_inserting_in_libreoffice_with_a_decimal_comma(tmp_path):
    form = in_state("bias")
    first = int(form.workbook.defined_names["Results"].attr_text.split("$")[2].rstrip(":"))
    say = 'Say form.NamedRanges.getByName("Verdict").ReferredCells.getCellByPosition(0, 0).String'
    said = acted_out(
        tmp_path,
        f"""
        form = Book("form")
        entries = form.Sheets.getByName("Data")
        entries.getCellRangeByName("B{first}").setString("<LOD")
        {say}
        entries.Rows.removeByIndex({first - 1}, 1)
        {say}
        entries.Rows.insertByIndex({first + 1}, 1)
        entries.getCellRangeByName("B{first + 2}").FormulaLocal = "0,0137"
        {say}
        form.close(True)
        """,
        {"/org.openoffice.Setup/L10N/ooSetupSystemLocale": "de-DE"},
        form=form.content,
    )
    # Without the first result, 0.0137, the other nine sum to 0.1136.
    assert said == [
        f"Sheet Data, row {first}: result is the text “<LOD”, not a number. Correct it, or clear "
        "the row.",
        "The bias of 0,000622 g/kg is not significant at 95% confidence.",
        "The bias of 0,00073 g/kg is not significant at 95% confidence.",
    ]


def test_a_failed_simulation_leaves_the_gum_result_and_says_why():
    fields = {"Model": "SQRT(dm-0.01)+ms+dD+dC+dB", "Trials": 10_000}
    form = filled("uncertainty-budget", sample_with("uncertainty-budget", fields))
    assert form["Result"] == pytest.approx(10000.105, rel=1e-12)
    assert (form["MC_u"], form["Status"]) == ("–", "attention")
    assert "Monte Carlo gives no result: model has no value" in form["Verdict"]
