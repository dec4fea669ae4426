"""`call` and `report`, as a script uses them."""

import pickle
from datetime import date

import numpy as np
import pandas as pd
import pytest

from xl_uncert import ErrorValue, FormulaError, RefusalError, call, report
from xl_uncert.core.uncertainty import u_type_a

SENSOR = pd.DataFrame({"bar": [0, 5, 7, 10, 15, 20], "volt": [1, 2.5, None, 3.1, 3.7, 5]})


def test_keywords_skip_arguments_and_a_missing_value_is_an_empty_cell():
    lower = call("pi_lower", 10, known_xs=SENSOR.bar, known_ys=SENSOR.volt, replicates=1)
    assert lower == pytest.approx(2.01802217)


@pytest.mark.parametrize(
    "values",
    [
        pd.Series([1, 2, pd.NA, 3], dtype="Int64"),
        pd.Series([1, 2, np.nan, 3], name="17"),
        pd.DataFrame({"17": [1, 2, np.nan, 3]}),
        np.ma.masked_greater([1, 2, 99, 3], 50),
    ],
)
def test_every_kind_of_missing_value_is_left_out(values):
    assert call("U_TYPEA", values) == pytest.approx(3**-0.5)


def test_the_core_leaves_out_a_masked_value_too():
    assert u_type_a(np.ma.masked_greater([1, 2, 99, 3], 50)) == pytest.approx(3**-0.5)
    with pytest.raises(RefusalError):
        u_type_a([1])


@pytest.mark.parametrize("labels", [["Mon", "Tue"], [0, 1], ["2025", "2026"]])
def test_a_dataframes_columns_are_groups_and_its_labels_are_never_data(labels):
    found = report("ANOVA_REPORT", pd.DataFrame([[1, 5], [2, 6], [3, None]], columns=labels))
    assert (found["groups"], found["n"], found["mean"]) == (2, 5, pytest.approx(3.4))


def test_a_budgets_headings_are_read():
    inputs = pd.DataFrame({"Half-width": [3**0.5], "Name": ["x"], "Value": [5]})
    assert call("GUM_MODEL", "2*x", inputs, item="u") == pytest.approx(2)


@pytest.mark.parametrize(
    "pair", [(SENSOR.volt[::-1], SENSOR.bar), (SENSOR.volt.dropna(), SENSOR.bar.drop(0))]
)
def test_series_that_pandas_would_pair_otherwise_are_refused(pair):
    with pytest.raises(FormulaError, match="not in the same rows"):
        call("CAL_FIT", *pair)


@pytest.mark.parametrize("kind", [list, pd.Series, pd.DatetimeIndex, np.array])
def test_dates_are_the_spreadsheets_days(kind):
    days = pd.to_datetime(["2024-01-01", "2024-01-11", "2024-01-21"]).as_unit("ns")
    found = report("DRIFT_FIT", date(2024, 1, 31), [1, 2, 3], kind(days), upper=4.05)
    assert (found["value"], found["limit_date"]) == (pytest.approx(4), 45323)  # 1 February


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (lambda: call("U_RECT", halfwidth=1), "has no argument halfwidth"),
        (lambda: call("U_RECT", 1, half_width=1), "half_width twice"),
        (lambda: report("U_RECT", 1), "has no items"),
        (lambda: report("GRUBBS_TEST", [1, 2, 4], "g"), "for one item"),
    ],
)
def test_a_call_that_fits_no_signature_is_a_type_error(wrong, cause):
    with pytest.raises(TypeError, match=cause):
        wrong()


def test_errors_keep_their_cause_when_pickled():
    with pytest.raises(FormulaError) as raised:
        call("NO_SUCH", x=1)
    for error in (raised.value, ErrorValue("#N/A", "Why.")):
        again = pickle.loads(pickle.dumps(error))
        assert (again.code, again.cause) == (error.code, error.cause)
