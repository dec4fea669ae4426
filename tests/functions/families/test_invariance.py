"""Units, an offset, direction and order change a result only as the mathematics says.

Each result is converted back and compared with that of the original data, errors included.
"""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.measurements import (
    calibrations,
    coarse_groups,
    coarse_pairs,
    generators,
    replicate_groups,
)
from tests.support.reports import assert_items, plain
from xl_uncert.functions.calling import evaluate

pairs = calibrations() | coarse_pairs()
groups = replicate_groups() | coarse_groups()
factors = st.sampled_from([1e-18, 1.0, 1e18])
curves = st.sampled_from(["line", "origin", "quadratic", "cubic"])
laws = st.sampled_from([None, "1/x", "1/x^2"])

# The powers of the units of y, of x and of a weight that each item has. Others have none.
DIMENSIONS = {
    (1, 0, 0): "intercept se_intercept intercept_lower intercept_upper y_mean y y_lower y_upper "
    "fitted residual mean sd bias correction u_bias mean_first mean_second bias_lower bias_upper "
    "loa_lower loa_upper loa_half_width suspect repeatability between reproducibility "
    "repeatability_limit reproducibility_limit detection_signal quantification_signal "
    "repeatability_lower repeatability_upper reproducibility_lower reproducibility_upper",
    (0, 1, 0): "x u lower upper fieller_lower fieller_upper u_empirical x_mean critical_value "
    "detection_limit quantification_limit",
    (1, -1, 0): "slope se_slope slope_lower slope_upper",
    (1, -2, 0): "b2 se_b2",
    (1, -3, 0): "b3 se_b3",
    (2, -1, 0): "covariance",
    (2, 0, 0): "var_first var_second ss_between ss_within ss_total ms_between ms_within "
    "joint_statistic joint_limit",
    (1, 0, 0.5): "s_residual",
    (2, 0, 1): "ss_regression ss_residual",
    (0, 2, 1): "sxx",
}
POWERS = {key: powers for powers, keys in DIMENSIONS.items() for key in keys.split()}
COLUMNS = {
    "CAL_RESIDUALS": ("fitted", "residual", "studentised", "leverage", "outside"),
    "IDENTITY_ELLIPSE": ("intercept", "slope"),
    "MANDEL_HK": ("h", "k"),
}
SINGLE = {"CAL_Y": "y", "ANOVA_SR": "sd", "ANOVA_REPEATABILITY": "sd", "PI_OUTLIER": "outside"}
SINGLE |= {
    f"{kind}_{side}": f"y_{side.lower()}" for kind in ("PI", "CI") for side in ("LOWER", "UPPER")
}


def results(*calls):
    """Every value that the calls show, by (function, item, row)."""
    values = {}
    for name, *arguments in calls:
        result = plain(evaluate(name, arguments))
        assert result != "#VALUE!", evaluate(name, arguments).cause
        if not isinstance(result, list):
            values[name, SINGLE.get(name, "refused"), 0] = result
        elif name in COLUMNS:
            for number, row in enumerate(result):
                values |= {
                    (name, key, number): v for key, v in zip(COLUMNS[name], row, strict=False)
                }
        else:
            values |= {(name, key, 0): value for key, value, _ in result}
    return values


def of_curve(xs, ys, curve, weights, x, y, new_weight=None):
    fit = (0.95, curve, weights)
    return results(
        ("CAL_Y", x, ys, xs, curve, weights),
        *((name, x, ys, xs, *fit) for name in ("CI_LOWER", "CI_UPPER")),
        *((name, x, ys, xs, *fit, new_weight, 2) for name in ("PI_LOWER", "PI_UPPER")),
        ("PI_OUTLIER", x, y, ys, xs, *fit, new_weight),
        ("CAL_FIT", ys, xs, None, *fit),
        ("CAL_X", y, ys, xs, None, *fit, new_weight),
        ("CAL_RESIDUALS", ys, xs, *fit),
    )


def of_lines(xs, ys, x_unit=1.0, y_unit=1.0):
    return results(
        ("CAL_LINEARITY", ys, xs),
        ("LOD_CALIBRATION", ys, xs),
        ("DEMING_FIT", ys, xs, None, None, 1.7 * (x_unit / y_unit) ** 2),
        ("YORK_FIT", ys, xs, 0.1 * y_unit, 0.07 * x_unit),
    )


def of_two_methods(xs, ys):
    names = ("IDENTITY_TEST", "PAIRED_TEST", "BLAND_ALTMAN", "PASSING_BABLOK")
    return results(*((name, ys, xs) for name in names), ("IDENTITY_ELLIPSE", ys, xs, None, 6))


def of_groups(values, labels, unit=1.0):
    return results(
        *((name, values, labels) for name in ("ANOVA_SR", "ANOVA_REPEATABILITY", "MANDEL_HK")),
        *((name, values, None, None, labels) for name in ("ANOVA_REPORT", "COCHRAN_TEST")),
        ("GRUBBS_TEST", values),
        ("BIAS_TEST", values, 0.2 * unit),
    )


def in_columns(groups):
    return np.concatenate(groups), np.repeat(np.arange(len(groups)), list(map(len, groups)))


def changed(values, change):
    return {
        place: change(place[1], value) if isinstance(value, float) else value
        for place, value in values.items()
    }


def unscaled(values, *units):
    def unscale(key, value):
        return value / np.prod(np.power(units, POWERS.get(key, (0, 0, 0))[: len(units)]))

    return changed(values, unscale)


def without(values, *parts):
    """Without the functions, and the items, whose names contain one of `parts`."""
    return {p: v for p, v in values.items() if not any(w in p[0] or w in p[1] for w in parts)}


def assert_same(found, expected, tolerance=1e-7):
    assert_items(found, expected, tolerance, floor=tolerance)
    assert found.keys() == expected.keys()


def mirrored(values, negated, swapped):
    """What a change of sign does: these items change theirs, and these limits change places."""
    values = changed(values, lambda key, value: -value if key in negated.split() else value)
    other = {"LOWER": "UPPER", "UPPER": "LOWER", "lower": "upper", "upper": "lower"}

    def swap(name):
        return name[:-5] + other[name[-5:]] if name[-5:] in other else name

    return {
        (swap(name), swap(key), row) if key.endswith(swapped) else (name, key, row): value
        for (name, key, row), value in values.items()
    }


LINE_LIMITS = ("slope_lower", "slope_upper", "intercept_lower", "intercept_upper")
LINE = "slope intercept " + " ".join(LINE_LIMITS)


@given(pairs, curves, laws, factors, factors)
def test_a_curve_follows_the_units(data, curve, law, x_unit, y_unit):
    xs, ys = data
    x, y = 1.1, ys.mean() + 0.0123
    scaled = of_curve(xs * x_unit, ys * y_unit, curve, law, x * x_unit, y * y_unit)
    weight_unit = x_unit ** {None: 0, "1/x": -1, "1/x^2": -2}[law]
    expected = of_curve(xs, ys, curve, law, x, y)
    assert_same(unscaled(scaled, y_unit, x_unit, weight_unit), expected)


@given(pairs, curves, factors, generators)
def test_only_the_ratios_of_weights_matter(data, curve, unit, random):
    xs, ys = data
    weights, y = random.uniform(0.1, 10, xs.size), ys.mean() + 0.0123
    scaled = of_curve(xs, ys, curve, weights * unit, 1.1, y, 2 * unit)
    assert_same(unscaled(scaled, 1, 1, unit), of_curve(xs, ys, curve, weights, 1.1, y, 2))


@given(pairs, factors, factors)
def test_lines_follow_the_units(data, x_unit, y_unit):
    xs, ys = data
    scaled = of_lines(xs * x_unit, ys * y_unit, x_unit, y_unit)
    assert_same(unscaled(scaled, y_unit, x_unit), of_lines(xs, ys))


@given(pairs, st.sampled_from([1e-18, 1e18]))
def test_a_comparison_of_methods_follows_their_common_unit(data, unit):
    xs, ys = data
    scaled = of_two_methods(xs * unit, ys * unit)
    assert_same(unscaled(scaled, unit, unit), of_two_methods(xs, ys))


@given(groups, st.sampled_from([1e-18, 1e18]))
def test_groups_follow_the_unit(data, unit):
    values, labels = in_columns(data)
    scaled = of_groups(values * unit, labels, unit)
    assert_same(unscaled(scaled, unit, unit), of_groups(values, labels))


@given(pairs, factors, factors, st.sampled_from(["t", "3s"]))
def test_detection_limits_follow_the_units(data, x_unit, y_unit, method):
    def limits(x_unit, y_unit):
        line = (2 * y_unit / x_unit, 0.05 * y_unit)
        return results(
            ("LOD_BLANKS", data[1] * y_unit, *line, method),
            ("LOD_INTERCEPT", *line, 0.01 * y_unit, 7),
        )

    assert_same(unscaled(limits(x_unit, y_unit), y_unit, x_unit), limits(1, 1))


@given(pairs, factors)
def test_a_recovery_has_no_unit(data, unit):
    xs, ys = data
    scaled = results(("RECOVERY_TEST", xs * unit, (xs + ys) * unit, 0.3 * unit))
    assert_same(scaled, results(("RECOVERY_TEST", xs, xs + ys, 0.3)))


@given(pairs, st.sampled_from(["line", "quadratic", "cubic"]))
def test_a_curve_moves_with_x(data, curve):
    xs, ys = data
    y = ys.mean() + 0.0123
    moved = of_curve(xs + 1e9, ys, curve, None, 1.125 + 1e9, y)
    positions = ("x", "lower", "upper", "fieller_lower", "fieller_upper", "x_mean")
    moved = changed(moved, lambda key, value: value - 1e9 * (key in positions))
    # What is said of x = 0 now lies 10⁹ away: the intercept, and a polynomial's lower powers.
    at_zero = {"line": (), "quadratic": ("slope",), "cubic": ("slope", "b2")}[curve]
    at_zero += ("intercept", "covariance", "rse")
    expected = without(of_curve(xs, ys, curve, None, 1.125, y), *at_zero)
    assert_same(without(moved, *at_zero), expected, 1e-6)


@given(pairs)
def test_slopes_do_not_move_with_x(data):
    xs, ys = data
    moved, expected = of_lines(xs + 1e9, ys), of_lines(xs, ys)
    at_zero = ("intercept", "covariance", "LOD_CALIBRATION")
    assert_same(without(moved, *at_zero), without(expected, *at_zero))


@given(pairs)
def test_differences_do_not_move_with_both_methods(data):
    xs, ys = data[0], np.round(data[1] * 1024) / 1024
    moved, expected = of_two_methods(xs + 1e9, ys + 1e9), of_two_methods(xs, ys)
    at_zero = ("intercept", "constant_bias", "mean_")
    assert_same(without(moved, *at_zero), without(expected, *at_zero))


@given(groups)
def test_scatter_does_not_move_with_the_level(data):
    values, labels = in_columns(data)
    values = np.round(values * 1280) / 1024
    moved, expected = of_groups(values + 1e9, labels), of_groups(values, labels)
    levels = ("mean", "suspect", "BIAS_TEST", "cv_")
    assert_same(without(moved, *levels), without(expected, *levels))


@given(pairs, curves, laws)
def test_a_falling_curve_mirrors_a_rising_one(data, curve, law):
    xs, ys = data
    y = ys.mean() + 0.0123
    falling = of_curve(xs, -ys, curve, law, 1.1, -y) | of_lines(xs, -ys)
    rising = of_curve(xs, ys, curve, law, 1.1, y) | of_lines(xs, ys)
    negated = (
        f"{LINE} t_slope t_intercept b2 b3 y y_lower y_upper y_mean fitted residual studentised"
    )
    assert_same(mirrored(falling, negated, (*LINE_LIMITS, "y_lower", "y_upper")), rising)


@given(calibrations(least=10))
def test_passing_bablok_mirrors_falling_data(data):
    xs, ys = data
    falling = results(("PASSING_BABLOK", -ys, xs))
    assert_same(mirrored(falling, LINE, LINE_LIMITS), results(("PASSING_BABLOK", ys, xs)))


@settings(max_examples=40)
@given(pairs, curves, generators)
def test_the_order_of_points_does_not_matter(data, curve, random):
    xs, ys = data
    weights, order = random.uniform(0.1, 10, xs.size), random.permutation(xs.size)

    def everything(xs, ys, weights):
        fitted = of_curve(xs, ys, curve, weights, 1.1, data[1].mean() + 0.0123, 2)
        return fitted | of_lines(xs, ys) | of_two_methods(xs, ys)

    shuffled = {
        (name, key, order[row] if name == "CAL_RESIDUALS" and key != "refused" else row): value
        for (name, key, row), value in everything(xs[order], ys[order], weights[order]).items()
    }
    assert_same(shuffled, everything(xs, ys, weights))


@given(groups, generators)
def test_the_order_of_labelled_values_does_not_matter(data, random):
    values, labels = in_columns(data)
    order = random.permutation(values.size)
    first_seen = list(dict.fromkeys(labels[order].tolist()))
    shuffled = {
        (name, key, first_seen[row] if key in ("h", "k") else row): value
        for (name, key, row), value in of_groups(values[order], labels[order]).items()
    }
    assert_same(shuffled, of_groups(values, labels))
