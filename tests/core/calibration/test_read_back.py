"""Standards read back, weights by y, and standard additions."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given

from tests.oracles.analysis import addition_items
from tests.support.measurements import calibrations
from tests.support.reports import assert_items, items, plain, refusal
from xl_uncert import call

NA = "#N/A"


@given(calibrations())
def test_the_standards_of_a_line_weighted_by_y(data):
    xs, ys = np.append(data[0], 0), np.append(data[1], 0.7)
    fit = sm.WLS(ys, sm.add_constant(xs), ys**-2).fit()
    intercept, slope = fit.params
    found = (ys - intercept) / slope
    errors = found[:-1] / xs[:-1] - 1
    *rows, blank = plain(call("CAL_BACK", ys, xs, "line", "1/y^2"))
    assert np.array(rows) == pytest.approx(np.column_stack([found[:-1], errors]), abs=1e-9)
    assert blank == [pytest.approx(found[-1], abs=1e-9), NA]
    rse = np.sqrt(errors @ errors / (errors.size - 2))
    assert call("CAL_FIT", ys, xs, "rse", None, None, "1/y²") == pytest.approx(rse)
    band = fit.get_prediction([[1, 3]], weights=(intercept + 3 * slope) ** -2).conf_int(obs=True)
    assert call("PI_UPPER", 3, ys, xs, None, None, "1/Y^2") == pytest.approx(band[0, 1])


def test_a_response_without_a_weight_is_an_error_in_its_own_cell():
    xs, ys = [1, 2, 3, 4], [1, 2.1, 2.9, 4]
    assert plain(call("PI_OUTLIER", [-5, 2], 2, ys, xs, None, None, "1/y")) == [["#NUM!"], [False]]
    assert "known_ys holds 0" in refusal("CAL_Y", 1, [0, 1, 2, 3], xs, None, "1/y^2")


def test_the_table_lines_up_with_the_data_and_marks_what_cannot_be_read():
    rows = plain(call("CAL_BACK", ["y", 1, None, 3, 2], ["x", 1, 5, 2, 3]))
    assert rows == [
        pytest.approx([0, -1]),
        ["", ""],
        pytest.approx([4, 1]),
        pytest.approx([2, -1 / 3]),
    ]
    xs, ys = [0, 0, 1, 2, 4, 8, 16], [0.08, 0.12, 0.5, 0.9, 1.4, 1.8, 1.93]
    assert plain(call("CAL_BACK", ys, xs, "4pl"))[0] == [NA, NA]
    # The blank that lies beyond the asymptote does not count in rse.
    assert 0 < call("CAL_FIT", ys, xs, "rse", None, "4pl") < 0.5
    assert "flat" in refusal("CAL_BACK", [1, 1, 1], [1, 2, 3])


@given(calibrations())
def test_standard_addition_follows_the_textbook_formula_in_any_unit_and_direction(data):
    xs, ys = data
    right = addition_items(ys, xs)
    for x_unit, y_unit in ((1, 1), (1e-18, -1e18)):
        found = items("STANDARD_ADDITION", ys[::-1] * y_unit, xs[::-1] * x_unit)
        expected = {key: right[key] for key in ("x", "u", "lower", "upper")}
        assert_items({key: found[key] / x_unit for key in expected}, expected, 1e-7)


def test_one_addition_gives_x_without_an_uncertainty():
    assert_items(items("STANDARD_ADDITION", [2, 3], [0, 5]), {"x": 10, "u": NA, "upper": NA})
    assert "added holds one amount" in refusal("STANDARD_ADDITION", [2, 3], [5, 5])
    assert "do not change with added" in refusal("STANDARD_ADDITION", [2, 2, 2], [0, 5, 9])
