"""Calibration and validation from Python: plain results, masks, tables of groups, and pickles."""

import pickle
import warnings

import numpy as np
import pytest

from xl_uncert import call
from xl_uncert.core import calibration, validation
from xl_uncert.core.errors import WrongKindError

XS = np.array([1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64.0])
YS = np.array([1.2, 1.9, 3.2, 3.9, 6.1, 7.6, 11.2, 14.1, 19.9, 24.2, 30.8, 35.1])
EACH = np.linspace(0.1, 0.4, 12)
TABLE = np.array([[1, 2, 4.0], [2, 4, 9]])
FORMULA = "a*x/(b+x); a=70; b=60"

# Each takes three paired lists, of which it may use fewer.
JOBS = {
    "fit": lambda x, y, w: calibration.fit_curve(x, y, "quadratic", w),
    "4pl": lambda x, y, w: calibration.fit_curve(x, y, "4pl", w),
    "formula": lambda x, y, w: calibration.fit_curve(x, y, FORMULA, w),
    "summary": lambda x, y, w: calibration.summarise_fit(calibration.fit_curve(x, y)),
    "nonlinear": lambda x, y, w: calibration.summarise_fit(calibration.fit_curve(x, y, "power")),
    "sample": lambda x, y, w: calibration.predict_x(calibration.fit_curve(XS, YS, FORMULA), y),
    "standards": lambda x, y, w: calibration.read_back_standards(calibration.fit_curve(x, y)),
    "points": lambda x, y, w: calibration.diagnose_points(calibration.fit_curve(x, y))[0],
    "linearity": lambda x, y, w: calibration.check_linearity(x, y),
    "addition": lambda x, y, w: calibration.standard_addition(x, y),
    "blanks": lambda x, y, w: calibration.limits_from_blanks(y, 1, 0, "3s"),
    "din": lambda x, y, w: calibration.limits_from_calibration(x, y),
    "bias": lambda x, y, w: validation.bias_test(y, 5),
    "recovery": validation.recovery_test,
    "paired": lambda x, y, w: validation.paired_test(x, y),
    "agreement": lambda x, y, w: validation.bland_altman(x, y, scale="relative"),
    "identity": lambda x, y, w: validation.identity_test(x, y),
    "ellipse": lambda x, y, w: validation.joint_ellipse(x, y, points=5),
    "deming": lambda x, y, w: validation.deming_fit(x, y, scale="relative", at=5),
    "ranks": lambda x, y, w: validation.passing_bablok_fit(x, y, at=5),
    "york": lambda x, y, w: validation.york_fit(x, y, 0.1, w),
    "grubbs": lambda x, y, w: validation.grubbs_test(y),
    "anova": lambda x, y, w: validation.precision_anova([y, XS]),
    "cochran": lambda x, y, w: validation.cochran_test([y, XS]),
    "mandel": lambda x, y, w: validation.mandel_statistics([y, XS, EACH])[0],
    "nested": lambda x, y, w: validation.nested_precision(y, x > 9, np.asarray(w) % 0.1 > 0.05),
    "top_down": lambda x, y, w: validation.top_down_uncertainty(1, y, x, w, "rms"),
    "duplicates": lambda x, y, w: validation.u_duplicates(x, y),
    "equivalence": lambda x, y, w: validation.equivalence_test(y, x, 1),
    "welch": lambda x, y, w: validation.equivalence_test(y, XS, 1, design="welch"),
    "normality": lambda x, y, w: validation.normality_test(y),
    "tolerance": lambda x, y, w: validation.tolerance_interval(y),
}


@pytest.mark.parametrize("name", JOBS)
def test_a_masked_value_is_left_out_with_its_pair(name):
    masked = np.ma.masked_invalid(np.where(XS == 3, np.nan, YS))
    without = (np.delete(each, 2) for each in (XS, YS, EACH))
    assert repr(JOBS[name](XS, masked, EACH)) == repr(JOBS[name](*without))


@pytest.mark.parametrize("name", ["fit", "recovery", "york", "top_down"])
def test_a_masked_weight_or_uncertainty_takes_its_pair_along(name):
    without = (np.delete(each, 2) for each in (XS, YS, EACH))
    assert repr(JOBS[name](XS, YS, np.ma.masked_where(XS == 3, EACH))) == repr(JOBS[name](*without))


def test_a_mask_is_refused_where_each_value_needs_its_own_result():
    line, masked = calibration.fit_curve(XS, YS), np.ma.masked_equal([1, 2], 1)
    for job in (line.predict, line.prediction_interval, line.confidence_interval([1, 2]).excludes):
        with pytest.raises(WrongKindError, match="masked"):
            job(masked)
    with pytest.raises(WrongKindError, match="masked"):
        calibration.predict_each_x(line, masked)


@pytest.mark.parametrize("name", JOBS)
def test_results_pickle_and_have_short_reprs(name):
    result = JOBS[name](XS, YS, EACH)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert len(repr(result)) <= 200


def test_an_unpickled_sample_still_finds_its_limits():
    sample = JOBS["sample"](XS, YS, EACH)
    assert pickle.loads(pickle.dumps(sample)).fieller_upper == sample.fieller_upper


def test_a_polynomial_has_plain_coefficients():
    fit, expected = calibration.fit_curve(XS, YS, "cubic"), np.polyfit(XS, YS, 3)[::-1]
    assert fit.plain_coefficients == pytest.approx(expected)
    assert (fit.intercept, fit.slope) == pytest.approx(expected[:2])
    origin = calibration.fit_curve(XS, YS, "origin")
    assert origin.plain_coefficients == pytest.approx([0, XS @ YS / (XS @ XS)])


@pytest.mark.parametrize(
    "job", [validation.precision_anova, validation.cochran_test, validation.mandel_statistics]
)
def test_an_array_must_say_where_its_groups_are_or_be_warned(job):
    with pytest.warns(UserWarning, match="its ROWS are taken as the groups") as caught:
        by_default = job(TABLE)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert by_default == job(TABLE, groups_in="rows") == job(TABLE.tolist())
        assert by_default == job(TABLE.T, groups_in="columns") == job(dict(enumerate(TABLE)))


def test_columns_are_the_groups_of_a_worksheet_a_masked_table_and_a_data_frame():
    pandas = pytest.importorskip("pandas")
    rows = [[1, 2, 4], [2, 4, 9], [3, None, 5]]
    table, expected = np.array(rows, dtype=float), call("ANOVA_SR", rows)
    masked = validation.precision_anova(np.ma.masked_invalid(table), groups_in="columns")
    assert masked.reproducibility == pytest.approx(expected)
    assert validation.precision_anova(pandas.DataFrame(table)) == masked
